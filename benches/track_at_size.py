"""Measures `opra track --svg` on a long log, and Python's `track` beside the command.

Usage: python3 benches/track_at_size.py target/release/opra

It needs Linux, and the package `opra` installed. Times are the least CPU time of some runs.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from track_versus_numpy import M, write_log

RUNS = 3
PRESENT = 100
LIFE = 20
FRAMES = 18_500
# It prints the CPU time of one call, the bytes that it added to the peak, and its episodes.
ONE_CALL = f"""
import sys, time, opra
peak = lambda: int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) * 1024
before, start = peak(), time.process_time()
episodes = opra.track({M}, sys.argv[1])
print(time.process_time() - start, peak() - before, len(episodes["from"]))
"""


def write_traffic(path: Path) -> None:
    """Objects that each go straight on for a few frames, and are then replaced by new ones."""
    random = np.random.default_rng(1)
    ids = np.arange(PRESENT)
    x, y, heading = random.uniform(0, 360, (3, PRESENT))
    with path.open("w") as file:
        file.write("frame,id,x,y,heading\n")
        for frame in range(FRAMES):
            is_new = (frame + np.arange(PRESENT)) % LIFE == 0
            ids[is_new] = ids.max() + 1 + np.arange(is_new.sum())
            x[is_new], y[is_new], heading[is_new] = random.uniform(0, 360, (3, is_new.sum()))
            x += np.cos(np.radians(heading))
            y += np.sin(np.radians(heading))
            rows = zip(ids.tolist(), x.tolist(), y.tolist(), heading.tolist(), strict=True)
            file.writelines(f"{frame},{row[0]},{row[1]:.2f},{row[2]:.2f},{row[3]:.1f}\n" for row in rows)


def run_command(opra: str, *arguments: str | Path) -> tuple[float, float]:
    """The CPU time, and the peak of memory in MB. A child's `ru_maxrss` would start at this process's own."""
    process = subprocess.Popen([opra, "track", "--m", str(M), *arguments], stdout=subprocess.DEVNULL)
    peak = 0
    while True:
        time.sleep(0.02)
        with contextlib.suppress(IndexError):
            peak = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0])
        ended, status, usage = os.wait4(process.pid, os.WNOHANG)
        if ended and status != 0:
            sys.exit("opra failed")
        if ended:
            return usage.ru_utime + usage.ru_stime, peak / 1000


def main() -> None:
    opra = sys.argv[1]
    with tempfile.TemporaryDirectory() as folder:
        log = Path(folder, "log.csv")
        write_traffic(log)
        print(f"{log.stat().st_size / 1e6:.0f} MB of short-lived objects")
        for flags in ([], ["--svg", Path(folder, "log.svg")]):
            seconds, peak = run_command(opra, log, *flags)
            print(f"track {' '.join(map(str, flags[:1]))}: {seconds:.1f} s, {peak:.0f} MB")

        write_log(log, 20_000, seed=1)
        command = min(run_command(opra, log)[0] for _ in range(RUNS))
        calls = [subprocess.check_output([sys.executable, "-c", ONE_CALL, log]).split() for _ in range(RUNS)]
        seconds, added, episodes = min(tuple(map(float, call)) for call in calls)
        print(f"Python: {episodes:.0f} episodes, {added / episodes:.0f} bytes each, {seconds / command:.2f} times")


if __name__ == "__main__":
    main()
