"""A construction is a generator of progress. Run it to its end, step through it, or race it."""

import inspect
import time
from collections.abc import Callable, Generator, Iterable
from functools import partial, wraps
from types import MethodType
from typing import Any, NamedTuple, ParamSpec, TypeVar

from fuzzyda.algebra.budget import RUNNING, Budget
from fuzzyda.automata.automaton import Automaton
from fuzzyda.engine import waiting
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, LimitExceeded, quoted

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

GIVES_UP = object()

_LONG_STRETCH = 500_000


class Progress(NamedTuple):
    """A short stretch of a computation.

    `work` is its cost in units of about one table look-up, counted and not timed so that every
    run behaves alike. `steps` spells it out, and must be used before the process goes on. `status`
    is for a progress bar: a title, and how much is done of how much there is.
    """

    work: int
    is_open: bool = False
    steps: Callable[[], Iterable[Step]] = tuple
    status: tuple[str, int, int] | None = None


Process = Generator[Progress, None, Result]


def told(steps: list[Step]) -> Progress:
    """The progress of some steps that took little work."""
    return Progress(100 * len(steps), steps=steps.copy)


def construction(process: Callable[Arguments, Process[Result]]) -> Callable[Arguments, Result]:
    """Turn a process into the function that runs it to its end, and keeps it as `.process`."""

    @wraps(process)
    def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Result:
        return finish(budgeted(process(*arguments, **options), options.get("max_states")))

    signature = inspect.signature(process).replace(return_annotation=inspect.Signature.empty)
    vars(run).update(__signature__=signature, process=process)
    return run


def stepwise(function: Callable[Arguments, Result]) -> Callable[Arguments, Process[Result]]:
    """The process behind a function, which may be a method, a callable object or a `partial`."""
    if isinstance(function, partial):
        return partial(stepwise(function.func), *function.args, **function.keywords)
    routine: Any = function
    if not hasattr(routine, "process") and callable(routine):
        routine = routine.__call__
    if not (process := getattr(routine, "process", None)):
        name = getattr(function, "__name__", None) or quoted(function)
        raise InputError(f"{name} has no steps. Give a construction itself, such as fz.nerode.")
    return partial(process, routine.__self__) if isinstance(routine, MethodType) else process


def finish(process: Process[Result]) -> Result:
    """Run a process to its end, with a progress bar if that takes long."""
    bar: waiting.Bar | None = None
    due = time.monotonic() + waiting.PATIENCE
    try:
        while True:
            status = next(process).status
            if status and time.monotonic() >= due and waiting.Bar.would_be_seen():
                bar, due = bar or waiting.Bar(), time.monotonic() + 0.2
                bar.show(*status)
    except StopIteration as end:
        result: Result = end.value
        return result
    finally:
        if bar is not None:
            bar.close()


Relay = Callable[[Progress], Iterable[Progress]]


def _next_stretch(process: Process[Result], relay: Relay) -> Process[list[Result]]:
    """Pass on the next stretch of a process, and give its result in a list if it has ended.

    A limit that is reached meanwhile is thrown into the process, which knows what it has built.
    """
    try:
        progress = next(process)
        while True:
            try:
                yield from relay(progress)
                return []
            except LimitExceeded as error:
                progress = process.throw(error)
    except StopIteration as end:
        return [end.value]


def relayed(process: Process[Result], relay: Relay) -> Process[Result]:
    """A process whose progress goes through a function, which may stop it at a limit."""
    while True:
        for result in (yield from _next_stretch(process, relay)):
            return result


def quietly(process: Process[Result]) -> Process[Result]:
    """A process whose steps are left out of traces."""
    return relayed(process, lambda progress: [progress._replace(steps=tuple)])


def retold(process: Process[Result], change: Callable[[Any], Step]) -> Process[Result]:
    """A process each of whose steps is changed."""

    def changed(progress: Progress) -> list[Progress]:
        return [progress._replace(steps=lambda: map(change, progress.steps()))]

    return relayed(process, changed)


def budgeted(
    process: Process[Result], max_states: object, share: float | None = None
) -> Process[Result]:
    """A process with a `Budget`, which is charged for each stretch.

    The budget is set only while the process runs, since others may run between its stretches.
    """
    budget = Budget(max_states, share)

    def advance(method: Callable[..., Progress], *arguments: Any) -> Progress:
        token = RUNNING.set(budget)
        try:
            return method(*arguments)
        finally:
            RUNNING.reset(token)

    try:
        progress = advance(next, process)
        while True:
            try:
                yield progress
                budget.charge(progress.work, progress.is_open)
            except LimitExceeded as error:
                progress = advance(process.throw, error)
            else:
                progress = advance(next, process)
    except StopIteration as end:
        result: Result = end.value
        return result


def head_start(A: Automaton) -> int:
    """Work for about as many states as A has. A rival costs that much to set up."""
    return 40_000 + 25 * len(A) * (2 + len(A.alphabet))


class Entrant(NamedTuple):
    """A route in a race. It `waits` for so much work of the others, and its own counts extra.

    But that counts nothing while the tree that it grows is `small`, and so may be about to end.
    """

    process: Process[Any]
    waits: int = 0
    handicap: int = 1
    small: int = -1


def race(entrants: list[Entrant], failure: str, speaker: int = 0) -> Process[Any]:
    """The result of the route that ends first, when they take turns by the work they have done.

    A route that ends with `GIVES_UP` drops out. If the rest all reach a limit, the error of the one
    at the place `speaker` is raised, with `failure` as its context.
    """
    spent = {entrant: entrant.waits for entrant in entrants}
    errors: dict[Entrant, LimitExceeded] = {}

    def charged(progress: Progress) -> list[Progress]:
        if not progress.status or progress.status[2] > entrant.small:
            spent[entrant] += progress.work * entrant.handicap
        # A route that runs far ahead then waits, and must not use up the limit of the others.
        is_far_ahead = progress.work > _LONG_STRETCH and len(spent) > 1
        return [progress._replace(work=_LONG_STRETCH) if is_far_ahead else progress]

    while spent:
        entrant = min(spent, key=spent.__getitem__)
        try:
            for result in (yield from _next_stretch(entrant.process, charged)):
                if result is not GIVES_UP:
                    return result
                del spent[entrant]
        except LimitExceeded as error:
            errors[entrant] = error.with_traceback(None)  # The frames would keep its states alive.
            del spent[entrant]
    last_word = errors[entrants[speaker]]
    last_word.context, last_word.certificate, last_word.advice = failure, None, ""
    raise last_word
