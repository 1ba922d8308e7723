"""The `opra` command."""

import signal
import sys

from . import _opra


def main() -> int:
    """Runs the command on this process's arguments, and returns its exit status."""
    # Python's own handler would wait for the command to end.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _opra.command(["opra", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
