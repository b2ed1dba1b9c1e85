"""What a construction says about its transition tree."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.engine.coding import Coding, Map


class Factors(NamedTuple):
    """For a tree with weights on its edges: those `of` the edges that leave some states, or of the
    root for None, and the automaton that the finished search is `glued` into.
    """

    of: Callable[[Integers | None], list[Weight]]
    glued: Callable[[Any], Automaton]


class Recipe(NamedTuple):
    """What a construction says about its tree. A state is a row of integers.

    `children` takes a batch of states, and gives the child for each letter, state after state.
    `final` gives for each state an index into the `weights`, which are a coding only if the states
    are its codes. `label` decodes one state. `ends` is a promise that the tree is finite whatever
    the coding. `given` is what the formulas use besides the automaton, to spell them out.

    For speed, `children` may have a `bound` on the numbers in a state, and `on_integers()`, which
    gives the same function on one state as the Python integer with the same bytes.
    """

    legend: Legend
    source: Automaton
    weights: Coding | Sequence[Weight]
    root: Integers
    children: Map
    final: Map
    label: Callable[[Integers], Any] | None = None
    ends: bool = False
    given: Any = None
    factors: Factors | None = None


class Walk:
    """The children in a table of successors, where a state is its number."""

    def __init__(self, successors: Integers) -> None:
        self._successors, self.bound = successors, len(successors)

    def __call__(self, states: Integers) -> Integers:
        return self._successors.take(states[:, 0], axis=0).reshape(-1, 1)

    def on_integers(self) -> Callable[[int], Iterable[int]]:
        letters = self._successors.shape[1]
        cells = np.ascontiguousarray(self._successors).ravel().data
        return lambda state: cells[state * letters : (state + 1) * letters]
