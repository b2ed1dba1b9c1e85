"""The vectors of a deterministic automaton have a single one, so each is kept as its position."""

from collections.abc import Callable, Hashable, Iterable
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Vector
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.engine.recipe import Recipe
from fuzzyda.formulas.working import Scope


class Successors:
    """The children in a table of successors, where a state is its number."""

    def __init__(self, table: Integers) -> None:
        self._table, self.bound = table, len(table)

    def __call__(self, states: Integers) -> Integers:
        return self._table.take(states[:, 0], axis=0).reshape(-1, 1)

    def on_integers(self) -> Callable[[int], Iterable[int]]:
        letters = self._table.shape[1]
        cells = np.ascontiguousarray(self._table).ravel().data
        return lambda state: cells[state * letters : (state + 1) * letters]


class Walks:
    """The products of `Coded` that go forwards. A vector is decoded `by_name`, or in full."""

    def __init__(self, D: DeterministicAutomaton, by_name: bool = True) -> None:
        self.automaton, self.weights, self._by_name = D, D.tree.final.values, by_name
        self.initial: Integers = np.zeros((1, 1), np.int32)
        self.times_each_delta = Successors(D.successors)

    def times_final(self, states: Integers) -> Integers:
        return self.automaton.tree.final.codes.take(states[:, 0])

    def vector(self, state: Integers) -> Hashable:
        D = self.automaton
        if self._by_name:
            return D.states[state.item()]
        return Vector.of(D.structure, len(D), [(state.item(), D.structure.one)], D.states)


def walk(D: DeterministicAutomaton, legend: Legend) -> Recipe:
    """The tree of the reachable states of a deterministic automaton."""
    a: Any = Walks(D)
    return Recipe(
        legend, Scope(D), a.weights, a.initial, a.times_each_delta, a.times_final, a.vector
    )
