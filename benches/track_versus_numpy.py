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
            rows = enumerate(zip(x.tolist(), y.tolist(), heading.tolist(), strict=True))
            file.writelines(f"{frame},{k},{a:.3f},{b:.3f},{c:.2f}\n" for k, (a, b, c) in rows)


def numpy_episodes(log: Path, out: Path, block: int) -> None:
    """It takes every object to be in every frame, and nothing to lie on a ray."""
    rows = np.loadtxt(log, delimiter=",", skiprows=1)
    rows = rows[np.lexsort((rows[:, 1], rows[:, 0]))].reshape(-1, OBJECTS, 5)
    x, y, rays = rows[:, :, 2].copy(), rows[:, :, 3].copy(), rows[:, :, 4] * (M / 180)
    a, b = np.triu_indices(OBJECTS, 1)
    codes = np.empty((len(rows), len(a)), np.int8)
    for first in range(0, len(rows), block):
        xs, ys, hs = (values[first : first + block] for values in (x, y, rays))
        line = np.arctan2(ys[:, b] - ys[:, a], xs[:, b] - xs[:, a]) * (M / np.pi)
        i = np.floor(line - hs[:, a]).astype(np.int8) % (2 * M)
        j = np.floor(line + M - hs[:, b]).astype(np.int8) % (2 * M)
        codes[first : first + block] = i * (2 * M) + j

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


def main() -> None:
    opra, seeds = sys.argv[1], [int(seed) for seed in sys.argv[2:]] or [1]
    with tempfile.TemporaryDirectory() as folder:
        log, ours, theirs = (Path(folder, name) for name in ("log.csv", "ours.csv", "theirs.csv"))
        print("| seed | episodes | rows that differ | opra | NumPy | tuned |\n" + "| ---: " * 6 + "|")
        for seed in seeds:
            write_log(log, FRAMES, seed)
            runs = [
                (time_opra(opra, log, ours), time_numpy(log, theirs, FRAMES), time_numpy(log, theirs, BLOCK))
                for _ in range(RUNS)
            ]
            fast, *slow = map(statistics.median, zip(*runs, strict=True))
            ratios = " | ".join(f"{seconds:.3f} s, {seconds / fast:.1f}×" for seconds in slow)
            exact, rounded = (set(path.read_text().splitlines()) for path in (ours, theirs))
            counts = f"{len(exact) - 1} | {len(exact - rounded)}"
            print(f"| {seed} | {counts} | {fast:.3f} s | {ratios} |")

        print("\n| frames | opra | memory |\n" + "| ---: " * 3 + "|")
        for frames in (FRAMES, 10 * FRAMES):
            write_log(log, frames, seeds[0])
            seconds = statistics.median(time_opra(opra, log, ours) for _ in range(RUNS))
            print(f"| {frames} | {seconds:.3f} s | {peak_memory(opra, log):.1f} MB |")


if __name__ == "__main__":
    main()
