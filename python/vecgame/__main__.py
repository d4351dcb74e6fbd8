"""The `vecgame` command, which is also `python -m vecgame`."""

import signal
import sys

from vecgame import _core


def main() -> int:
    """Runs the command on this process's arguments, and returns its exit code."""
    # Python's own handling would hold Ctrl-C back until the end, and make `| head` an error.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    return _core.run_command(sys.argv[1:])


if __name__ == "__main__":
    sys.exit(main())
