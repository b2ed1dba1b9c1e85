"""Counted runs as vectors of integers, with a place for each way in which a run can end."""

from functools import reduce

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coded import coding_of
from fuzzyda.engine.coding import require_matrices
from fuzzyda.engine.process import Process, Progress
from fuzzyda.formulas.runs import Counting, Runs

Ends = list[tuple[int, Weight]]
Moves = list[tuple[int, int, int]]


class CountedRuns:
    """The products of `Coded` that go forwards, on counts. `moves` lead from end to end."""

    def __init__(self, A: Automaton, ends: Ends, moves: Moves) -> None:
        s, coding, width = A.structure, coding_of(A), max(1, len(ends))
        terms = [s.mul(product, A.final[q]) for q, product in ends]
        self._counting = Counting.of(s, s.elements or [s.one, *terms])
        counts = sum(self._counting)
        budget.require_memory(counts * width * 40, f"sums repeat only after {counts:,} terms")
        self.automaton, self.weights = A, coding.values
        self._add, self._ends = coding.add, ends
        starts = np.arange(width) < len(list(A.initial.support()))
        self.initial: Integers = starts.astype(np.min_scalar_type(counts))[None]
        # The moves in the order of where they arrive, in the child for their letter.
        arrivals = np.array(sorted((x * width + end, start) for start, x, end in moves), np.intp)
        self._arrivals, self._starts = arrivals.reshape(-1, 2).T.copy()
        self._is_final = np.array([term != s.zero for term in terms] or [False])
        # The sum of so many runs to each end, with the final weight there.
        self._sums = sums = np.full((width, counts), coding.zero, coding.dtype)
        for at, term in enumerate(terms):
            for count in range(1, counts):
                sums[at, count] = coding.entry(s.add(coding.values[sums.item(at, count - 1)], term))

    def times_each_delta(self, states: Integers) -> Integers:
        width, letters = states.shape[1], len(self.automaton.alphabet)
        children = np.zeros((len(states), letters * width), states.dtype)
        taken = states.any(axis=0).take(self._starts).nonzero()[0]
        places, groups = np.unique(self._arrivals[taken], return_index=True)
        counts = np.add.reduceat(states[:, self._starts[taken]], groups, axis=1, dtype=np.int64)
        children[:, places] = self._counting.reduced(counts)
        return children.reshape(-1, width)

    def times_final(self, states: Integers) -> Integers:
        ends = np.flatnonzero(states.any(axis=0) & self._is_final).tolist() or [0]
        return reduce(self._add, self._sums[ends, states[:, ends]].T)

    def vector(self, state: Integers) -> Runs:
        A = self.automaton
        found = [(*self._ends[at], state.item(at)) for at in state.nonzero()[0]]
        found.sort(key=lambda each: each[0])
        counts = (((A.states[q], product), count) for q, product, count in found)
        return Runs(A.structure, self._counting, counts)


def counted_runs(A: Automaton) -> Process[CountedRuns]:
    """Find every state and product in which a run can end."""
    s, letters = A.structure, len(A.alphabet)
    ends = sorted(A.initial.support(), key=lambda end: end[0])
    place, moves = {end: at for at, end in enumerate(ends)}, []
    for at, (p, product) in enumerate(ends):
        for x, matrix in enumerate(A.transitions.values()):
            for q, weight in matrix[p].support():
                if (end := (q, s.mul(product, weight)))[1] != s.zero:
                    if place.setdefault(end, len(ends)) == len(ends):
                        ends.append(end)
                    moves.append((at, x, place[end]))
        require_matrices(100 * len(moves), len(A))
        # More ends than states come from the weights, which may have very many products.
        yield Progress(10 * letters + 30, is_open=len(ends) > 10 * len(A))
    return CountedRuns(A, ends, moves)
