"""Running other people's code so that its endless loops stop."""

import dis
import signal
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from copy import copy
from itertools import islice
from types import FrameType
from typing import Any

MOST_STEPS, _MOST_YIELDED = 1_000_000, 10_000
_TRUSTED = {"fuzzyda", "fractions", "numbers", "abc", "numpy", "contextlib"}


class Endless(BaseException):
    """Not an `Exception`, so that the learner's own `except Exception` lets it pass."""


@contextmanager
def limited() -> Iterator[None]:
    """Raise `Endless` in code that takes too many steps of its own.

    Counting steps, unlike a clock, is the same on any machine.
    """
    taken, before = 0, sys.gettrace()

    def count(frame: FrameType, *_: Any) -> Any:
        nonlocal taken
        if (taken := taken + 1) > MOST_STEPS:
            # Tracing ends with the first exception. So wait, if possible, for the jump back to the
            # top of the loop, which lies outside any bare `except` in its body.
            is_turning = "JUMP_BACKWARD" in dis.opname[frame.f_code.co_code[frame.f_lasti]]
            if is_turning or taken > 2 * MOST_STEPS:
                raise Endless
        return count

    def enter(frame: FrameType, *_: Any) -> Any:
        if str(frame.f_globals.get("__name__")).partition(".")[0] in _TRUSTED:
            return None
        frame.f_trace = count
        frame.f_trace_opcodes = True  # A loop on a single line has no other events.
        return count

    sys._getframe().f_trace_opcodes = True  # Python 3.12 needs one such frame beforehand.
    sys.settrace(enter)
    try:
        yield
    finally:
        sys.settrace(before)


def call(function: Callable[..., Any], arguments: Iterable[Any]) -> Any:
    """A learner's function on copies of the arguments that it could change, within the limit."""
    with limited():
        result = function(*(copy(a) if isinstance(a, list | dict | set) else a for a in arguments))
        return list(islice(result, _MOST_YIELDED)) if isinstance(result, Iterator) else result


@contextmanager
def time_limit(seconds: int) -> Iterator[None]:
    """Windows has no alarm signal, so there only Ctrl-C stops the block."""

    def stop(*_: object) -> None:
        raise TimeoutError(f"it took over {seconds} s")

    if alarm := getattr(signal, "alarm", None):
        signal.signal(signal.SIGALRM, stop)
        alarm(seconds)
    try:
        yield
    finally:
        if alarm:
            alarm(0)
