#!/usr/bin/env python3
"""Gives the files of `validator --m all --smt-dir DIR` to Z3 (`pip install z3-solver`).

Each has to be unsatisfiable. Without its last assertion, the negated claim, each has to be
satisfiable at large m, or it would hold for want of premises that can be met.
"""

import argparse
import sys
import time
from pathlib import Path

import z3  # type: ignore[import-untyped]

LARGE_GRANULARITIES = (1_000_000, 10**12 + 1)
# Z3's search over whole numbers mostly ends within seconds, or else goes astray for minutes.
# So it starts afresh, with another seed, after each of these times.
SECONDS_OF_ATTEMPTS = (2, 4, 8, 16, 32, 64, 174)


def answer(assertions: list[z3.BoolRef]) -> str:
    for seed, seconds in enumerate(SECONDS_OF_ATTEMPTS):
        solver = z3.Solver()
        solver.set(timeout=1000 * seconds, random_seed=seed)
        solver.add(assertions)
        if (found := solver.check()) != z3.unknown:
            return str(found)
    return "unknown"


def objection(file: Path) -> str | None:
    try:
        assertions = list(z3.parse_smt2_file(str(file)))
    except z3.Z3Exception as error:
        return f"Z3 cannot read it: {error}"
    if (whole := answer(assertions)) != "unsat":
        return f"Z3 answers {whole}"
    for m in LARGE_GRANULARITIES:
        if (premises := answer([*assertions[:-1], z3.Int("m") == m])) != "sat":
            return f"for the premises alone at m = {m}, Z3 answers {premises}"
    return None


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, metavar="DIR")
    folder: Path = parser.parse_args().folder
    files = sorted(folder.glob("*.smt2"))
    if not files:
        parser.error(f"{folder} has no .smt2 files")
    confirmed = 0
    for file in files:
        start = time.monotonic()
        found = objection(file)
        confirmed += found is None
        verdict = f"FAIL: {found}" if found else "unsat, and the premises can be met"
        print(f"{file.stem:36} {time.monotonic() - start:6.2f} s  {verdict}", flush=True)
    print(f"Z3 {z3.get_version_string()} confirms {confirmed} of {len(files)} obligations.")
    return 0 if confirmed == len(files) else 1


if __name__ == "__main__":
    sys.exit(main())
