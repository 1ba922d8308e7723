"""Times `opra track` beside a vectorised NumPy script that writes the same episodes.

Usage: python3 benches/track_versus_numpy.py target/release/opra [SEED...]

Both read a CSV file and write one, on one thread. The time of `opra` includes starting the
process; NumPy's leaves out starting Python and importing. Times are the median CPU time of some runs.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

M = 4
OBJECTS = 100
FRAMES = 1000
RUNS = 7
# NumPy runs on all frames at once, and tuned: on so many at a time that its arrays stay in the cache.
BLOCK = 8


def write_log(path: Path, frames: int, seed: int) -> None:
    """People who walk about a square of 100 m at 1.4 m/s, seen ten times a second."""
    random = np.random.default_rng(seed)
    heading = random.uniform(0, 360, OBJECTS)
    turn = np.zeros(OBJECTS)
    x, y = random.uniform(0, 100, (2, OBJECTS))
    with path.open("w") as file:
        file.write("frame,id,x,y,heading\n")
        for frame in range(frames):
            turn = 0.9 * turn + random.normal(0, 0.3, OBJECTS)
            heading = (heading + turn) % 360
            x = (x + 0.14 * np.cos(np.radians(heading))) % 100
            y = (y + 0.14 * np.sin(np.radians(heading))) % 100
            for number in range(OBJECTS):
                file.write(f"{frame},{number},{x[number]:.3f},{y[number]:.3f},{heading[number]:.2f}\n")


def numpy_episodes(log: Path, out: Path, block: int) -> None:
    """It takes every object to be in every frame, and nothing to lie on a ray."""
    rows = np.loadtxt(log, delimiter=",", skiprows=1)
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))].reshape(-1, OBJECTS, 5)
    # By frame and object. Angles are counted in rays, so that their whole part names a sector.
    x = rows[:, :, 2].copy()
    y = rows[:, :, 3].copy()
    rays = rows[:, :, 4] * (M / 180)
    a, b = np.triu_indices(OBJECTS, 1)
    codes = np.empty((len(rows), len(a)), np.int8)
    for first in range(0, len(rows), block):
        xs, ys, hs = (values[first : first + block] for values in (x, y, rays))
        line = np.arctan2(ys[:, b] - ys[:, a], xs[:, b] - xs[:, a]) * (M / np.pi)
        i = np.floor(line - hs[:, a]).astype(np.int8) % (2 * M)
        j = np.floor(line + M - hs[:, b]).astype(np.int8) % (2 * M)
        codes[first : first + block] = i * (2 * M) + j

    # An episode begins where a pair's code changes, and ends before the next begins.
    begins = np.ones(codes.shape, bool)
    begins[1:] = codes[1:] != codes[:-1]
    pair, start = np.nonzero(begins.T)
    end = (np.roll(start, -1) - 1) % len(rows)
    pairs = np.array([f"{p},{q}" for p, q in zip(a.tolist(), b.tolist(), strict=True)], object)
    times = np.array([f"{frame:.0f}" for frame in rows[:, 0, 0].tolist()], object)
    names = np.array([f"{i}_{j}" for i in range(1, 4 * M, 2) for j in range(1, 4 * M, 2)], object)
    columns = (pairs[pair], times[start], times[end], names[codes[start, pair]])
    lines = map(",".join, zip(*(column.tolist() for column in columns), strict=True))
    out.write_text("from,to,start,end,relations\n" + "\n".join(lines) + "\n")


def time_numpy(log: Path, out: Path, block: int) -> float:
    start = time.process_time()
    numpy_episodes(log, out, block)
    return time.process_time() - start


def time_opra(opra: str, log: Path, out: Path) -> float:
    with out.open("w") as file:
        process = subprocess.Popen([opra, "track", "--m", str(M), str(log)], stdout=file)
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit("opra failed")
    return usage.ru_utime + usage.ru_stime


def peak_memory(opra: str, log: Path) -> float:
    """In MB, on Linux. A child's `ru_maxrss` would start at this process's own."""
    peak = 0
    with subprocess.Popen([opra, "track", "--m", str(M), str(log)], stdout=subprocess.PIPE) as process:
        while process.stdout and process.stdout.read(1 << 18):
            for line in Path(f"/proc/{process.pid}/status").read_text().splitlines():
                if line.startswith("VmHWM"):
                    peak = int(line.split()[1])
    return peak / 1000


def print_comparison(opra: str, folder: Path, seed: int) -> None:
    log = folder / "log.csv"
    ours = folder / "ours.csv"
    theirs = folder / "theirs.csv"
    write_log(log, FRAMES, seed)
    # The three take turns, so that all meet the same machine.
    runs = [
        (time_opra(opra, log, ours), time_numpy(log, theirs, FRAMES), time_numpy(log, theirs, BLOCK))
        for _ in range(RUNS)
    ]
    fast, *slow = map(statistics.median, zip(*runs, strict=True))
    ratios = " | ".join(f"{seconds:.3f} s, {seconds / fast:.1f}×" for seconds in slow)
    exact = set(ours.read_text().splitlines())
    rounded = set(theirs.read_text().splitlines())
    print(f"| {seed} | {len(exact) - 1} | {len(exact - rounded)} | {fast:.3f} s | {ratios} |")


def print_growth(opra: str, folder: Path, seed: int, frames: int) -> None:
    log = folder / "log.csv"
    write_log(log, frames, seed)
    seconds = statistics.median(time_opra(opra, log, folder / "ours.csv") for _ in range(RUNS))
    print(f"| {frames} | {seconds:.3f} s | {peak_memory(opra, log):.1f} MB |")


def main() -> None:
    opra = sys.argv[1]
    seeds = [int(seed) for seed in sys.argv[2:]] or [1]
    with tempfile.TemporaryDirectory() as folder:
        print("| seed | episodes | rows that differ | opra | NumPy | tuned |\n" + "| ---: " * 6 + "|")
        for seed in seeds:
            print_comparison(opra, Path(folder), seed)
        print("\n| frames | opra | memory |\n" + "| ---: " * 3 + "|")
        for frames in (FRAMES, 10 * FRAMES):
            print_growth(opra, Path(folder), seeds[0], frames)


if __name__ == "__main__":
    main()
