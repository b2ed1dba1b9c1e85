"""Moves on the empty word, which an automaton has only while it is being put together."""

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from functools import cache

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Support, Vector
from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.series import matrix_star, no_sum
from fuzzyda.automata.graphs import components, reachable_from
from fuzzyda.errors import StructureError, quoted

EMPTY = ""
"""The letter of an empty move."""

Parts = tuple[Sequence[Hashable], Vector, Mapping[str, Matrix], Vector]
"""The states, σ, δ and τ, as `Automaton.of` takes them."""


def without_empty_moves(parts: Parts, is_checked: bool = False) -> Parts:
    """The same states and language, with δₓ replaced by E* ∘ δₓ and τ by E* ∘ τ.

    E is the matrix of the letter `EMPTY`. That its cycles have a sum may be `is_checked` already.
    """
    states, initial, moves, final = parts
    if EMPTY not in moves:
        return parts
    s, transitions = initial.structure, dict(moves)
    if not transitions.pop(EMPTY).supports():
        return states, initial, transitions, final
    s.require(SEMIRING, "Removing empty moves", "Let every edge read a letter.")
    closure = _Closure(moves[EMPTY], states, is_checked)
    for letter, matrix in transitions.items():
        columns = matrix.T.supports()
        entries = ((p, q, w) for q in columns for p, w in closure.times(columns[q]).items())
        transitions[letter] = Matrix.of(s, matrix.shape, entries, states)
    ends = closure.times(dict(final.support())).items()
    return states, initial, transitions, Vector.of(s, len(states), ends, states)


class _Closure:
    """E* = I ⊕ E ⊕ E² ⊕ …, as far as further terms still change the sum.

    Over the rational numbers every term changes it. There the moves within each set of states on a
    cycle are summed by linear algebra, and only those between such sets are followed.
    """

    def __init__(self, E: Matrix, names: Sequence[Hashable], is_checked: bool) -> None:
        self._structure, self._names, self._is_checked = E.structure, names, is_checked
        self._entering: defaultdict[int, Support] = defaultdict(dict)
        self._cycles: defaultdict[int, dict[tuple[int, int], Weight]] = defaultdict(dict)
        self._component: Sequence[int] = ()
        if E.structure.arithmetic == "rational":
            self._component = components([E.supports().get(p, ()) for p in range(len(E))])
        for p, q, weight in E.support():
            if self._component and self._component[p] == self._component[q]:
                self._cycles[self._component[p]][p, q] = weight
            else:
                self._entering[q][p] = weight
        self._summed = cache(self._sum_within)
        self._edges_left, one = limits.edges, E.structure.one
        self._only_links = E.structure.add(one, one) == one and all(
            weight == one for _, _, weight in E.support()
        )

    def _add_edges(self, count: int) -> None:
        self._edges_left -= count
        if self._edges_left < 0:
            reason = f"removing the empty moves would add more than {limits.edges:,} edges"
            budget.refuse("edges", reason)

    def times(self, column: Mapping[int, Weight]) -> Support:
        s, term = self._structure, self._round_the_cycles(dict(column))
        if self._only_links and all(weight is s.one for weight in column.values()):
            total = dict.fromkeys(reachable_from(column, self._entering), s.one)
            self._add_edges(len(total) - len(column))
            return total
        total = dict(term)
        # A longer path goes round a cycle. An entry that grows by one can still settle: at ∞, or at
        # the top of a finite structure.
        for _ in range(1 + len(self._names) * len(s.elements or range(3))):
            term = self._round_the_cycles(self._product(self._entering, term))
            for state, weight in list(term.items()):
                if state not in total:
                    total[state] = weight
                elif (larger := s.add(total[state], weight)) != total[state]:
                    total[state] = larger
                else:
                    del term[state]  # What the sum absorbs adds nothing further on either.
            self._add_edges(len(term))
            if all(weight is not s.one and weight == s.zero for weight in term.values()):
                return total
        raise self._refusal("lies at or beyond", min(term))

    def _product(self, columns: Mapping[int, Support], vector: Support) -> Support:
        s, sums = self._structure, Support()
        for target, rest in vector.items():
            for source, weight in columns.get(target, {}).items():
                path = rest if weight is s.one else s.mul(weight, rest)
                sums[source] = s.add(sums[source], path) if source in sums else path
        return sums

    def _round_the_cycles(self, vector: Support) -> Support:
        if not self._cycles:
            return vector
        staying = {q: {q: self._structure.one} for q in vector}
        columns = {q: self._summed(self._component[q]).get(q, staying[q]) for q in vector}
        return self._product(columns, vector)

    def _sum_within(self, component: int) -> dict[int, Support]:
        """The columns of E* for the moves within one set of states."""
        if not (moves := self._cycles.get(component)):
            return {}
        members = sorted({p for p, _ in moves})
        place = {state: at for at, state in enumerate(members)}
        entries = {(place[p], place[q]): weight for (p, q), weight in moves.items()}
        if (rows := matrix_star(entries, len(members), self._is_checked)) is None:
            raise self._refusal("passes", members[0])
        return {q: {p: rows[place[p]][place[q]] for p in members} for q in members}

    def _refusal(self, verb: str, state: int) -> StructureError:
        fault = f"A cycle that reads nothing {verb} state {quoted(self._names[state])}"
        remedy = "Change its weights, or let every cycle read a letter."
        return no_sum(self._structure, fault, remedy)
