"""Making an automaton smaller without determinizing it."""

from collections.abc import Callable

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import RESIDUATED_LATTICE, SEMIRING
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.reshape import trim
from fuzzyda.constructions.reduction.bisimulation import bisimulation_quotient
from fuzzyda.constructions.reduction.in_turns import in_turns
from fuzzyda.constructions.reduction.linear import linear
from fuzzyda.constructions.reduction.pushing import pushed_and_merged, why_not_sequential
from fuzzyda.engine.process import Process, budgeted, construction, told
from fuzzyda.engine.step import Step
from fuzzyda.errors import LimitExceeded, chosen
from fuzzyda.rich import Notation

REDUCTIONS: dict[str, Callable[[Automaton, int | None], Process[Automaton]]] = {
    "bisimulation": bisimulation_quotient,
    "quasi-orders": in_turns,
    "push": pushed_and_merged,
    "linear": linear,
}

# The default method has a result by then, and should not take long to try for a better one.
_SHARE_OF_WORK = 1 / 5


@construction
def reduce(
    A: Automaton, method: str | None = None, *, max_states: int | None = None
) -> Process[Automaton]:
    """An automaton with the language of A, and no more states. Nothing is determinized.

    The `method` "bisimulation" gives the coarsest quotient, over any semiring. "quasi-orders" takes
    afterset and foreset automata in turns, over a residuated lattice, and ends if the quasi-orders
    do. "push" needs a division, one initial state, and at most one edge for each state and letter.
    It gives the smallest such automaton. "linear" gives the smallest of all, over the rationals.

    By default A is trimmed, and the last of them that applies is used. Quasi-orders are then tried
    after bisimulation, and only as far as they end soon.

    >>> len(reduce(fz.regex("<2>(<3>a + <5>b + <7>a)*<11>", structure="rational")))
    1
    >>> len(fz.examples.thesis_5_5), len(reduce(fz.examples.thesis_5_5, "quasi-orders"))
    (5, 4)
    """
    budget.most_states(max_states, is_open=False)  # It refuses a bad number.
    if method is None:
        return _best(an_automaton(A), max_states)
    return REDUCTIONS[chosen(method, "method", REDUCTIONS)](an_automaton(A), max_states)


def _best(whole: Automaton, max_states: int | None) -> Process[Automaton]:
    s, A = whole.structure, trim(whole)
    s.require(SEMIRING, "fz.reduce", "fz.trim does apply.")
    if s.arithmetic == "rational":
        return (yield from linear(A, max_states))
    if s.has_division and not why_not_sequential(A):
        return (yield from pushed_and_merged(A, max_states))
    A = yield from bisimulation_quotient(A, max_states)
    if not s.laws >= RESIDUATED_LATTICE:
        return A
    try:
        return (yield from budgeted(in_turns(A, max_states), max_states, _SHARE_OF_WORK))
    except LimitExceeded as error:
        A = error.partial if isinstance(error.partial, Automaton) else A
    remark = "the quasi-order has not ended soon, so the automaton stays as it is"
    yield told([Step(s, "Merging", Notation("Result"), Notation(""), None, remark)])
    return A
