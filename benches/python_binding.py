"""What Python costs: `relate` against the plain NumPy formula, and `close` against the command's own time.

python benches/python_binding.py [FIRST_SEED]
"""

import math
import pathlib
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial

import numpy as np
from numpy.typing import NDArray

import opra

M = 4
PAIRS = 1_000_000
NODES, DEGREE = 200, 8
SEEDS, REPEATS = 5, 5

Poses = NDArray[np.float64]


def formula(a: Poses, b: Poses) -> list[NDArray[np.int32]]:
    """It is wrong on and near rays, and for shared positions."""
    line = np.arctan2(b[:, 1] - a[:, 1], b[:, 0] - a[:, 0])
    angles = (line - a[:, 2], line + np.pi - b[:, 2])
    return [(2 * np.floor(angle * (M / np.pi)).astype(np.int32) + 1) % (4 * M) for angle in angles]


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best_ratio(first: Callable[[], float], second: Callable[[], float]) -> float:
    """They take turns, so that both meet the same machine."""
    firsts, seconds = zip(*((first(), second()) for _ in range(REPEATS)), strict=True)
    return float(min(firsts) / min(seconds))


def poses(random: np.random.Generator, count: int) -> Poses:
    return random.uniform([0, 0, -math.pi], [100, 100, math.pi], (count, 3))


def relate_ratio(random: np.random.Generator) -> float:
    a, b = poses(random, PAIRS), poses(random, PAIRS)
    related, (i, j) = opra.relate(M, a, b), formula(a, b)
    assert (related.i == i).all() and (related.j == j).all()
    return best_ratio(partial(seconds, partial(formula, a, b)), partial(seconds, partial(opra.relate, M, a, b)))


def reasoning_time(path: pathlib.Path) -> float:
    command = [sys.executable, "-m", "opra", "close", "--m", str(M), "--quiet", "--time", str(path)]
    return float(subprocess.run(command, capture_output=True, check=True, text=True).stderr.split()[-2])


def close_ratio(random: np.random.Generator) -> float:
    scene, (x, y) = poses(random, NODES), random.integers(NODES, size=(2, NODES * DEGREE // 2))
    labels = (opra.neighbors(M, relation, steps=2) for relation in opra.relate(M, scene[x], scene[y]))
    network = opra.Network(M, zip(x, labels, y, strict=True), nodes=range(NODES))
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "planted.csp")
        network.write(path)
        return best_ratio(partial(seconds, network.close), partial(reasoning_time, path))


def main() -> None:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    for name, measure in [("NumPy's time over relate's", relate_ratio), ("close's time over Rust's", close_ratio)]:
        ratios = [measure(np.random.default_rng(seed)) for seed in range(first, first + SEEDS)]
        print(f"{name}: {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
