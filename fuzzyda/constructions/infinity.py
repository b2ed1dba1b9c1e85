"""Whether a language takes infinitely many weights, and other proofs that a method never ends."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import accumulate
from numbers import Number

from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.truncation import can_be_truncated
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import why_not_deterministic
from fuzzyda.automata.remembering import remembered
from fuzzyda.automata.reshape import trim
from fuzzyda.constructions import fading
from fuzzyda.constructions.certificates import VALUES_SHOWN, Certificate, Infinite
from fuzzyda.constructions.drifting import drifting
from fuzzyda.constructions.growing import growing
from fuzzyda.engine.coded import weights_in
from fuzzyda.engine.paths import Paths
from fuzzyda.engine.process import Process, budgeted, finish
from fuzzyda.engine.stabilization import fading_pattern
from fuzzyda.errors import LimitExceeded

# Where a method has stopped, the explanation should not take as long again.
_SHARE_OF_WORK = 1 / 10
_QUICKLY_STABILIZED = 30


def infinite_language(A: Automaton) -> Process[Certificate | None]:
    """The proof that A gives its words infinitely many weights, or None if it does not.

    This always ends, for a structure that can be truncated.
    """
    if not A.structure.has_division:
        return (yield from growing(A))
    useful = trim(A)
    if all(weight == A.structure.one for *_, weight in Paths(useful).edges_on_cycles()):
        return None
    if len(useful) > _QUICKLY_STABILIZED and (found := (yield from fading.by_any_cycle(useful))):
        return found
    pattern = yield from fading_pattern(useful)
    if pattern is None:
        return None
    # A single pump is easier to check.
    return (yield from fading.by_a_pump(A)) or (yield from fading.by_kinds(A, pattern))


def certificate(A: Automaton, kinds: Sequence[Infinite]) -> Certificate | None:
    """A certificate of the first of some kinds for which a short search finds one."""
    for kind in kinds:
        with suppress(LimitExceeded):  # The values of a proof may be too long to compute.
            if found := _of_kind(A, kind, limits.work):
                return found
    return None


@remembered  # A comparison asks once for each method.
def _of_kind(A: Automaton, kind: Infinite, work: int) -> Certificate | None:
    s = A.structure
    if kind == "factorization":
        return drifting(A)
    if not can_be_truncated(s):
        return None
    if kind == "values":
        graded = weights_in(A) - {s.zero, s.one}
        if not graded or not s.has_division:
            return None
        weight = max(graded) if isinstance(s.one, Number) else s.sum(graded)
        powers = tuple(accumulate([weight] * VALUES_SHOWN, s.mul))
        return Certificate(s, kind, "", "", None, None, powers)
    if why_not_deterministic(A) is None:
        return None
    if kind != "language":
        return fading.of_a_tree(A, kind) if s.has_division else None
    with suppress(LimitExceeded):
        by_a_pump = finish(fading.by_a_pump(A)) if s.has_division else None
        return by_a_pump or finish(budgeted(infinite_language(A), None, _SHARE_OF_WORK))
    return None
