"""Why a factorization does not end: two states that are not twins, whose entries drift apart."""

from contextlib import suppress

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.graphs import reachable_from, turned
from fuzzyda.automata.remembering import remembered
from fuzzyda.automata.words import read_word
from fuzzyda.constructions.certificates import Certificate, after
from fuzzyda.constructions.twins import Twins, twins
from fuzzyda.engine.process import budgeted, finish, stepwise
from fuzzyda.errors import LimitExceeded

_SHARE_OF_WORK, _MOST_STATES = 1 / 10, 20


@remembered
def _twins_soon(A: Automaton, work: int) -> Twins | None:
    with suppress(LimitExceeded):
        return finish(budgeted(stepwise(twins)(A), None, _SHARE_OF_WORK))
    return None


def what_twins_say(A: Automaton) -> str:
    """A sentence on a factorization that has stopped without a proof."""
    if (verdict := _twins_soon(A, limits.work)) is None:
        return ""
    if verdict:
        return "The twins property holds, so it does end."
    return f"The likely cause is that the twins property fails: {verdict.evidence}."


def drifting(A: Automaton) -> Certificate | None:
    """The proof that the vectors σ_uvᵏ are infinitely many, even up to a factor.

    The entry of the better state keeps pace with the powers of its loop. That of the other falls
    behind them for good, if every cycle of δ_v that leads to it is worse than that loop.
    """
    verdict, s = _twins_soon(A, limits.work), A.structure
    if verdict is None or not (verdict.states and verdict.witness and verdict.weights):
        return None
    (u, v), best = verdict.witness, s.sum(verdict.weights)
    worse = A.index(verdict.states[1] if verdict.weights[0] == best else verdict.states[0])
    if len(A) * len(v) > 100 * _MOST_STATES:
        return None
    loop = read_word(v, A.alphabet)
    delta = [after(A, Vector.of(s, len(A), {p: s.one}), loop) for p in range(len(A))]
    graph = [[q for q, _ in row.support()] for row in delta]
    starts = (p for p, _ in A.derivative(u).initial.support())
    feeding = reachable_from(starts, graph) & reachable_from([worse], turned(graph))
    if len(feeding) > _MOST_STATES:
        return None
    entries = ((p, q, w) for p in feeding for q, w in delta[p].support() if q in feeding)
    power = matrix = Matrix.of(s, (len(A), len(A)), entries)
    pace = best
    for _ in feeding:
        if any(s.leq(pace, power[p, p]) for p in feeding):
            return None
        power, pace = power @ matrix, s.mul(pace, best)
    return Certificate(s, "factorization", u, v, None, verdict.states, verdict.weights)
