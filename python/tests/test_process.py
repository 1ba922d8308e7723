"""The package beside threads, signals and forks, and the command that it installs."""

import multiprocessing
import os
import pathlib
import subprocess
import sys
import threading

import pytest

import opra

COMMAND = pathlib.Path(sys.executable).with_name("opra")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs signals and fork")

# Counting these scenarios would take for ever.
INTERRUPTED = """
import os, signal, threading, time, opra
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    opra.Network(2, nodes=range(12)).solve(count=True)
except KeyboardInterrupt:
    time.sleep(1)
    before = time.process_time()
    time.sleep(0.5)
    print("idle" if time.process_time() - before < 0.05 else "busy")
"""


def test_the_command_is_installed():
    run = subprocess.run([COMMAND, "close", "--m", "2", "-q", "-"], input=b"((A () B))", capture_output=True)
    assert (run.returncode, run.stdout) == (1, b"input: inconsistent\n")
    assert subprocess.run([COMMAND, "compose"], capture_output=True).returncode == 2


def test_other_threads_run_during_a_long_call():
    network, answers = opra.Network(2, nodes=range(12)), []
    worker = threading.Thread(target=lambda: answers.append(network.solve(count=True, timeout=1)))
    worker.start()
    turns = 0
    while worker.is_alive():
        worker.join(0.01)
        network.add(0, "?", 1)
        turns += 1
    assert turns > 5 and answers[0].verdict == "unknown"


@posix_only
def test_ctrl_c_ends_a_call_and_its_work():
    run = subprocess.run([sys.executable, "-c", INTERRUPTED], capture_output=True, text=True, timeout=60)
    assert run.stdout == "idle\n", run.stderr


def close_a_long_queue():
    assert opra.Network(2, [(node, "0_4", node + 1) for node in range(80)]).close()[0, 80] == {"0_4"}


@posix_only
@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_forked_process_can_still_use_all_cores():
    close_a_long_queue()
    child = multiprocessing.get_context("fork").Process(target=close_a_long_queue, daemon=True)
    child.start()
    child.join(60)
    assert child.exitcode == 0
