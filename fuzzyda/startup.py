"""Ctrl-C for the `fuzzyda` command, from before its first line runs.

Python imports the whole package before it calls the command, and that takes most of a short run.
So the package imports this first. A program that only uses the library is left as it is.
"""

import os
import signal
import sys
from contextlib import suppress

_INTERRUPTED = 130


def interrupted() -> int:
    """Say that the command was interrupted, and give the exit status for that."""
    if sys.stderr:
        with suppress(OSError):
            print("\nfuzzyda: interrupted", file=sys.stderr, flush=True)
    return _INTERRUPTED


def finish() -> None:
    """From here on Ctrl-C is an exception again, so that unfinished files are cleared away."""
    if signal.getsignal(signal.SIGINT) is _leave_at_once:
        signal.signal(signal.SIGINT, signal.default_int_handler)


def _leave_at_once(*_: object) -> None:
    # An exception would not do: a library that is being imported may turn it into another.
    os._exit(interrupted())


def _is_the_command() -> bool:
    if sys.argv[:1] == ["-m"]:  # Python is still looking for the module that -m names.
        return sys.orig_argv[-len(sys.argv)] in ("fuzzyda", "-mfuzzyda")
    return bool(sys.argv) and os.path.basename(sys.argv[0]) in ("fuzzyda", "fuzzyda.exe")


if _is_the_command() and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
    signal.signal(signal.SIGINT, _leave_at_once)
