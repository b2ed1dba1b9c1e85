"""The steps of a construction, computed as they are asked for."""

import inspect
from collections.abc import Callable, Iterator
from itertools import count, islice
from typing import Any, Generic, overload

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.automata.automaton import Automaton
from fuzzyda.engine.process import Process, Result, budgeted, finish, stepwise
from fuzzyda.engine.step import Step
from fuzzyda.errors import (
    FormulaError,
    FuzzydaError,
    InputError,
    LimitExceeded,
    briefly,
    whole_number,
)
from fuzzyda.rich import Value, steppable

NO_STEPS = "There are no steps: the answer needs no computation."

_MOST_PRINTED = 30
_WORK_FOR_A_GLANCE = 10_000_000


class Trace(Value, Generic[Result]):
    """A lazy sequence of `Step`s. Going past a limit raises `LimitExceeded`, as the run would."""

    def __init__(
        self, method: Callable[..., Result], arguments: tuple[Any, ...], options: dict[str, Any]
    ) -> None:
        self._call = method, arguments, options
        try:
            inspect.signature(stepwise(method)).bind(*arguments, **options)
        except TypeError as error:
            if isinstance(method, Automaton):
                raise InputError(
                    'fz.steps of an automaton needs one word, as in fz.steps(A, "xy"). For the '
                    "steps of a construction, give that first: fz.steps(fz.nerode, A)."
                ) from None
            name = getattr(method, "__name__", "The construction in fz.steps")
            raise briefly(TypeError(f"{name}: {error}")) from None
        self._known: list[Step] = []
        self._ending: list[Result] = []
        self._work = 0
        self._rest = self._all_steps()
        _, more = self.first(1)  # Bad input is reported now, and not at the first use.
        if isinstance(more, FormulaError):
            raise more

    def _start(self) -> Process[Result]:
        method, arguments, options = self._call
        return budgeted(stepwise(method)(*arguments, **options), options.get("max_states"))

    def _parts(self) -> tuple[Any, ...]:
        method, arguments, options = self._call
        owner = getattr(method, "__self__", None)
        return getattr(method, "__func__", method), owner, arguments, options

    def __reduce__(self) -> tuple[Any, ...]:
        return Trace, self._call

    def _all_steps(self) -> Iterator[Step]:
        process = self._start()
        try:
            while True:
                progress = next(process)
                self._work += progress.work
                for step in progress.steps():
                    # Decoding a matrix can cost more than finding it.
                    if isinstance(step.value, Matrix):
                        self._work += 50 * len(step.value) ** 2
                    yield step
        except StopIteration as end:
            self._ending.append(end.value)

    def _reaches(self, at: int) -> bool:
        try:
            while len(self._known) <= at and (step := next(self._rest, None)):
                self._known.append(step)
        except BaseException:
            # A generator dies with its exception. Replaying it lets an interrupted trace go on,
            # and makes one that reached a limit say so again.
            self._rest = islice(self._all_steps(), len(self._known), None)
            raise
        return at < len(self._known)

    def __iter__(self) -> Iterator[Step]:
        for at in count():
            if not self._reaches(at):
                return
            yield self._known[at]

    @overload
    def __getitem__(self, at: int) -> Step: ...
    @overload
    def __getitem__(self, at: slice) -> list[Step]: ...
    def __getitem__(self, at: int | slice) -> Step | list[Step]:
        ends = [at.start or 0, at.stop] if isinstance(at, slice) else [at, at + 1]
        if ends[1] is None or min(ends) < 0:
            return list(self)[at]
        self._reaches(max(ends) - 1)
        return self._known[at]

    def first(self, how_many: int) -> tuple[list[Step], bool | FuzzydaError]:
        """Up to so many steps, and then whether more follow, or the error that cut them off.

        It is meant for displays, and gives fewer steps if they are slow to compute.
        """
        allowed = self._work + _WORK_FOR_A_GLANCE
        try:
            for at in range(how_many + 1):
                if not self._reaches(at):
                    return self._known[:at], False
                if at and self._work > allowed:
                    break
        except (LimitExceeded, FormulaError) as error:
            return self._known[:], error
        return self._known[:at], True

    def cut_short(self, how_far: str) -> LimitExceeded:
        """What to tell a reader who stops before the end, with a proof if there is no end."""
        error = LimitExceeded().stops("The construction", how_far, True, None)
        method, arguments, options = self._call
        if arguments and hasattr(method, "explain"):
            method.explain(error, *arguments, **options)
        return error

    @property
    def result(self) -> Result:
        """What the construction returns."""
        if not self._ending:
            self._ending.append(finish(self._start()))
        return self._ending[0]

    def to_html(self, most_steps: int = 60) -> str:
        """Self-contained HTML that steps through the trace, with no kernel and no network.

        A notebook shows the result as it is. It says so if it holds only the first `most_steps`.
        """
        return steppable(self, whole_number(most_steps, "most_steps"))

    def __repr__(self) -> str:
        shown, more = self.first(_MOST_PRINTED)
        lines, phase = [], None
        for number, step in enumerate(shown, 1):
            if step.phase != phase:
                lines.append(step.phase)
            lines.append(f"{number:>4}. {step!r}")
            phase = step.phase
        if more:
            lines.append("   …" if more is True else str(more))
        return "\n".join(lines) or NO_STEPS


def steps(method: Callable[..., Result], /, *arguments: Any, **options: Any) -> Trace[Result]:
    """The trace of `method(*arguments, **options)`. It is lazy, so an endless one can be read too.

    >>> fz.steps(fz.nerode, fz.examples.thesis_4_1)[2]
    σ_xx = σ_x ∘ δ_x = (0, 1, 0.5), a new state of final weight 1
    """
    return Trace(method, arguments, options)
