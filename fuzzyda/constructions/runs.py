"""The run automaton, which keeps the run semantics by counting runs."""

from collections.abc import Hashable, Iterable
from functools import reduce
from math import lcm

import numpy as np

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.engine.coded import coding_of
from fuzzyda.engine.coding import require_memory
from fuzzyda.engine.process import Process, Progress, construction
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build
from fuzzyda.errors import LimitExceeded, StructureError

RUNS = Legend(
    "Run automaton", "π_[{u}]", "the empty runs", "π_[{u}] continued on {x}", "⨁ runs ⊗ τ"
)


class Runs(dict[tuple[Hashable, Weight], int]):
    """For a state and a product of weights, how many runs end there with that product."""

    def __init__(self, structure: Structure, counts: Iterable[tuple[tuple[Hashable, Weight], int]]):
        super().__init__(counts)
        self.structure = structure

    def __repr__(self) -> str:
        each = (f"{q}: {n}×{self.structure.show(c)}" for (q, c), n in self.items())
        return "{" + ", ".join(each) + "}"


def index_and_period(structure: Structure) -> tuple[int, int]:
    """The least i, and then p, for which i and i + p copies of any weight have the same sum."""
    index, period = 0, 1
    for weight in structure.elements or [structure.one]:
        copies, total = dict[Weight, int](), structure.zero
        while total not in copies:
            copies[total] = len(copies)
            total = structure.add(total, weight)
        index, period = max(index, copies[total]), lcm(period, len(copies) - copies[total])
    return index, period


@construction
def run_automaton(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The deterministic automaton that keeps the run semantics.

    State π_u says, for each state of A and each product of weights other than zero, how many runs
    on u end there with that product. A count is reduced by the index and period of repeated
    addition, which changes no sum. Needs a finite strong bimonoid, or Gödel or Łukasiewicz
    weights, and always ends.

    >>> run_automaton(fz.examples.interior_2).labels[1]
    {a1: 1×0.5, a2: 1×0.5}
    """
    coding, s, letters = coding_of(an_automaton(A)), A.structure, len(A.alphabet)
    if coding.is_open:
        lack = f"needs finitely many weights, and {s.name} is infinite"
        raise StructureError(f"fz.run_automaton {lack}. Use fz.determinize.", lack=lack)
    index, period = index_and_period(s)
    ends = sorted(A.initial.support(), key=lambda end: end[0])
    place, moves = {end: at for at, end in enumerate(ends)}, []
    for at, (p, product) in enumerate(ends):
        for x, matrix in enumerate(A.transitions.values()):
            for q, weight in matrix[p].support():
                if (end := (q, s.mul(product, weight)))[1] != s.zero:
                    if place.setdefault(end, len(ends)) == len(ends):
                        ends.append(end)
                    moves.append((at, x, place[end]))
        require_memory(8 * letters * len(ends) ** 2, len(ends))
        yield Progress(40 * len(A) * letters)
    width, dtype = max(1, len(ends)), np.min_scalar_type(index + period)
    if (index + period) * width * 40 > limits.memory:
        raise LimitExceeded(f"sums repeat only after {index + period:,} terms", limit="memory")
    continued = np.zeros((width, letters, width), np.int64)
    for move in moves:
        continued[move] = 1
    # The sum of so many runs to each end, with the final weight there.
    sums = np.full((width, index + period), coding.zero, coding.dtype)
    for at, (q, product) in enumerate(ends):
        term = s.mul(product, A.final[q])
        for count in range(1, index + period):
            sums[at, count] = coding.entry(s.add(coding.values[sums.item(at, count - 1)], term))

    def children(states: Integers) -> Integers:
        counts = (states @ continued.reshape(width, -1)).reshape(-1, width)
        return np.where(counts < index, counts, index + (counts - index) % period).astype(dtype)

    def final(states: Integers) -> Integers:
        return reduce(coding.add, sums[np.arange(width), states].T)

    def label(state: Integers) -> Runs:
        found = sorted(zip(ends, state.tolist(), strict=False), key=lambda each: each[0][0])
        return Runs(s, (((A.states[q], c), count) for (q, c), count in found if count))

    root = (np.arange(width) < len(list(A.initial.support()))).astype(dtype)[None]
    return (
        yield from build(Recipe(RUNS, A, coding.values, root, children, final, label), max_states)
    )
