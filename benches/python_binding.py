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

import numpy as np
from numpy.typing import NDArray

import opra

M = 4
PAIRS = 1_000_000
NODES = 200
DEGREE = 8
SEEDS = 5
REPEATS = 5

Poses = NDArray[np.float64]


def formula(a: Poses, b: Poses) -> list[NDArray[np.int32]]:
    """It is wrong on and near rays, and for shared positions."""
    line = np.arctan2(b[:, 1] - a[:, 1], b[:, 0] - a[:, 0])
    angles = (line - a[:, 2], line + np.pi - b[:, 2])
    return [(2 * np.floor(angle * (M / np.pi)).astype(np.int32) + 1) % (4 * M) for angle in angles]


def timer(work: Callable[[], object]) -> Callable[[], float]:
    """A function that does the work, and gives the seconds that it took."""

    def seconds() -> float:
        start = time.perf_counter()
        work()
        return time.perf_counter() - start

    return seconds


def best_ratio(first: Callable[[], float], second: Callable[[], float]) -> float:
    """They take turns, so that both meet the same machine."""
    best_first = best_second = math.inf
    for _ in range(REPEATS):
        best_first = min(best_first, first())
        best_second = min(best_second, second())
    return best_first / best_second


def poses(random: np.random.Generator, count: int) -> Poses:
    return random.uniform([0, 0, -math.pi], [100, 100, math.pi], (count, 3))


def relate_ratio(random: np.random.Generator) -> float:
    a = poses(random, PAIRS)
    b = poses(random, PAIRS)
    related = opra.relate(M, a, b)
    i, j = formula(a, b)
    assert (related.i == i).all() and (related.j == j).all()
    return best_ratio(timer(lambda: formula(a, b)), timer(lambda: opra.relate(M, a, b)))


def reasoning_time(path: pathlib.Path) -> float:
    command = [sys.executable, "-m", "opra", "close", "--m", str(M), "--quiet", "--time", str(path)]
    return float(subprocess.run(command, capture_output=True, check=True, text=True).stderr.split()[-2])


def close_ratio(random: np.random.Generator) -> float:
    scene = poses(random, NODES)
    x, y = random.integers(NODES, size=(2, NODES * DEGREE // 2))
    labels = (opra.neighbors(M, relation, steps=2) for relation in opra.relate(M, scene[x], scene[y]))
    network = opra.Network(M, zip(x, labels, y, strict=True), nodes=range(NODES))
    with tempfile.TemporaryDirectory() as folder:
        path = pathlib.Path(folder, "planted.csp")
        network.write(path)
        return best_ratio(timer(network.close), lambda: reasoning_time(path))


def main() -> None:
    first = int(sys.argv[1]) if len(sys.argv) > 1 else 1
    for name, measure in [("NumPy's time over relate's", relate_ratio), ("close's time over Rust's", close_ratio)]:
        ratios = [measure(np.random.default_rng(seed)) for seed in range(first, first + SEEDS)]
        print(f"{name}: {min(ratios):.2f} to {max(ratios):.2f}")


if __name__ == "__main__":
    main()
