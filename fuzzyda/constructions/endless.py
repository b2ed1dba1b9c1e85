"""What a construction says at its limit: a proof that it is infinite, and what does end."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial, wraps
from typing import Any

from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.constructions.certificates import Kind, certificate
from fuzzyda.engine.process import Arguments, Process, Result
from fuzzyda.errors import LimitExceeded, StructureError, counted, option

WAYS_OUT: dict[str, Callable[[Automaton], Automaton]] = {}
"""The methods that are tried in place of one that has stopped. `comparison` lists them."""

_SMALL_LIMITS = {"states": 2000, "open_states": 200, "work": 150_000, "digits": 60}

Kinds = tuple[Kind, ...]


def infinite_with(
    *kinds: Kind, unless: Callable[..., Kinds] | None = None
) -> Callable[[Callable[Arguments, Process[Result]]], Callable[Arguments, Process[Result]]]:
    """Declare that a construction never ends if one of some things is infinite.

    Where that depends on its arguments, `unless` gives the kinds that do not count for them.
    """

    def decorate(
        process: Callable[Arguments, Process[Result]],
    ) -> Callable[Arguments, Process[Result]]:
        def explained(
            error: LimitExceeded, A: Automaton, *more: Any, **options: Any
        ) -> LimitExceeded:
            options.pop("max_states", None)
            spared = unless(*more, **options) if unless else ()
            with suppress(LimitExceeded):  # The values of a proof may be too long to compute.
                error.certificate = certificate(A, [kind for kind in kinds if kind not in spared])
            error.advice = partial(way_out, A)
            return error

        @wraps(process)
        def run(*arguments: Arguments.args, **options: Arguments.kwargs) -> Process[Result]:
            try:
                return (yield from process(*arguments, **options))
            except LimitExceeded as error:
                error.certificate = None
                explained(error, *arguments, **options)  # type: ignore[arg-type]
                raise

        vars(run)["explained"] = explained
        return run

    return decorate


def way_out(A: Automaton) -> str:
    """A sentence that names a method which ends soon on A, or nothing."""
    with limits.changed(**_SMALL_LIMITS):
        for call, method in WAYS_OUT.items():
            with suppress(LimitExceeded, StructureError):
                size = counted(len(method(A)), "state")
                return option("method", call.removeprefix("fz.")) + f" does end, with {size}."
    return ""
