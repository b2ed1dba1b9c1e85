"""The budget of a call: its states, work and memory. Nothing else stops a call at a limit.

All that a call does shares one budget, also the routes that race. The functions here use the budget
of the call that is running, which `engine.process.budgeted` sets.
"""

from contextvars import ContextVar
from math import inf
from typing import NoReturn
from weakref import WeakKeyDictionary

from fuzzyda.algebra.limits import limits
from fuzzyda.errors import LimitExceeded, whole_number

MEMORY_IS_FULL = "they fill the memory that is allowed"
_BYTES_BETWEEN_CHECKS = 1 << 20
_NEGLIGIBLE = 10_000
"""So small a part of the memory is not noted, which keeps a call on a small automaton quick."""


class Budget:
    """What a call may still use. `max_states` lifts its limits on work.

    One of several methods in a call gets a `share` of the work for open searches, and must be quick
    even where it is sure to end. It has work of its own, and the same memory as the others.
    """

    def __init__(self, max_states: object = None, share: float | None = None) -> None:
        work = limits.work if max_states is None else inf
        self._left = {True: work * (share or 1), False: work if share else inf}
        self.arithmetic = 0
        """The work so far of the parts that are sure to end, less what their results justify."""
        outer = RUNNING.get()
        self.held: WeakKeyDictionary[object, int] = outer.held if outer else WeakKeyDictionary()

    def charge(self, work: int, is_open: bool) -> None:
        self._left[is_open] -= work
        if self._left[is_open] < 0:
            refuse("work")


RUNNING: ContextVar[Budget | None] = ContextVar("budget", default=None)


def refuse(limit: str, reason: str = "", instead: str = "") -> NoReturn:
    """Stop at a field of `fz.limits`. The user could do something else `instead` of raising it."""
    raise LimitExceeded(reason, limit=limit, instead=instead)


def most_states(max_states: int | None, is_open: bool) -> int:
    if max_states is not None:
        return whole_number(max_states, "max_states")
    return limits.open_states if is_open else limits.states


def spend(work: int, max_states: int | None, to_come: int = 0, reason: str = "") -> None:
    """Count work that is sure to end. Stop if it is too much, with what is known `to_come`."""
    total = work
    if budget := RUNNING.get():
        total = budget.arithmetic = budget.arithmetic + work
    if max_states is None and total + to_come > 10 * limits.work:
        refuse("work", reason)


def memory_left(owner: object = None) -> int:
    """The bytes that the searches of this call do not hold, apart from those of the `owner`."""
    budget = RUNNING.get()
    if not budget or not budget.held:
        return limits.memory
    return limits.memory - sum(size for other, size in budget.held.items() if other is not owner)


def hold_memory(owner: object, size: int) -> None:
    """Note the bytes of an `owner`. They are free again when it is gone."""
    if size > limits.memory // _NEGLIGIBLE and (budget := RUNNING.get()):
        budget.held[owner] = size


def require_memory(size: int, reason: str = MEMORY_IS_FULL, instead: str = "") -> None:
    if size > memory_left():
        refuse("memory", reason, instead)


def grow_to(owner: object, size: int) -> None:
    """Hold more memory, or stop if there is none. This is quick enough to call for each state."""
    budget = RUNNING.get()
    held = budget.held.get(owner, 0) if budget else size
    if size > min(held + _BYTES_BETWEEN_CHECKS, limits.memory):
        hold_memory(owner, size)
        if size > memory_left(owner):
            refuse("memory", MEMORY_IS_FULL)
