"""The transition-tree search. A construction gives its root, its children and its final weights."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import Overrun, limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers, Weights
from fuzzyda.automata.tree import NOT_COMPUTED, Legend, TransitionTree
from fuzzyda.automata.words import Word, as_word
from fuzzyda.engine.coding import Coding
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Step
from fuzzyda.errors import counted

BATCH_WORK = 100_000
"""Batches grow until each is about this much work. The result does not depend on it."""

_BYTES_TO_INDEX_A_STATE = 150


@dataclass(frozen=True)
class Recipe:
    """What a construction says about its tree. A state is a row of integers.

    `child` takes a batch of states and the number of a letter. `final` gives for each state an
    index into the `weights`, which are a coding's if the search does arithmetic. `label` decodes
    one state. `ends` is a promise that the tree is finite whatever the coding. `given` is what the
    formulas use besides the automaton, for those who spell them out.
    """

    legend: Legend
    source: Automaton
    weights: Coding | Sequence[Weight]
    root: Integers
    child: Callable[[Integers, int], Integers]
    final: Callable[[Integers], Integers]
    label: Callable[[Integers], Any] | None = None
    ends: bool = False
    given: Any = None


@dataclass(frozen=True)
class Growth:
    """The scene of a step in a tree: the state that it starts from, and whether it is the last."""

    search: "Search"
    parent: int | None
    is_last: bool


class _Growing:
    """An array that is appended to, a batch at a time."""

    def __init__(self, dtype: Any, *shape: int) -> None:
        self._room: Integers = np.empty((16, *shape), dtype)
        self.all = self._room[:0]

    def extend(self, rows: Integers) -> None:
        start, end = len(self.all), len(self.all) + len(rows)
        if end > len(self._room):
            self._room = np.empty((2 * end, *self._room.shape[1:]), self._room.dtype)
            self._room[:start] = self.all
        self._room[start:end] = rows
        self.all = self._room[:end]


class Search:
    """Finds the states of a recipe breadth-first, and numbers them in the order found."""

    def __init__(self, recipe: Recipe, max_states: int | None) -> None:
        self.recipe, self.alphabet = recipe, recipe.source.alphabet
        self._coding = recipe.weights if isinstance(recipe.weights, Coding) else None
        self._values = (
            recipe.weights.values if isinstance(recipe.weights, Coding) else recipe.weights
        )
        self._is_open = bool(self._coding and self._coding.is_open and not recipe.ends)
        self._most_states = limits.most_states(max_states, self._is_open)
        self._numbers: dict[bytes, int] = {}
        self._states = _Growing(recipe.root.dtype, recipe.root.shape[1])
        self._finals = _Growing(np.int64)
        self._targets = _Growing(np.int32)  # Of each edge, in the order of states and letters.
        self._first_edges = _Growing(np.int64)  # For each state, the edge that found it.

    @property
    def states(self) -> Integers:
        """The states found so far."""
        return self._states.all

    def run(
        self, until: Callable[[Integers], NDArray[np.bool_]] | None = None
    ) -> Process[int | None]:
        """Search to the end, or up to the first state that `until` marks, and give its number."""
        letters, expanded, checked, size = len(self.alphabet), 0, 0, 1
        try:
            self._numbers[self.recipe.root.tobytes()] = 0
            self._admit(self.recipe.root, np.array([-1]))
            work, edges, overrun = 0, range(-1, 0), None
            while True:
                if until and (marked := np.flatnonzero(until(self.states[checked:]))).size:
                    return checked + int(marked[0])
                checked = len(self.states)
                yield Progress(work, self._is_open, partial(self._steps, edges))
                if overrun:
                    raise overrun
                if expanded == len(self.states) or not letters:
                    return None
                batch = self.states[expanded : expanded + size]
                overrun = self._expand(batch)
                edges = range(expanded * letters, len(self._targets.all))
                expanded += len(batch)
                work = 100 + len(edges) * (2 + batch.shape[1] // 50)
                work += self._coding.take_work() if self._coding else 0
                size = max(1, min(4 * size, len(batch) * BATCH_WORK // work))
        except Overrun as error:
            stopped = f"{self.recipe.legend.title} stopped at {counted(len(self.states), 'state')}"
            raise error.explained(stopped, self._is_open, self.tree()) from None

    def _expand(self, batch: Integers) -> Overrun | None:
        """Record the children of a batch, or as many as the limits allow."""
        by_letter = np.empty((len(batch), len(self.alphabet), batch.shape[1]), batch.dtype)
        for letter in range(len(self.alphabet)):
            by_letter[:, letter] = self.recipe.child(batch, letter)
        children = by_letter.reshape(-1, batch.shape[1])
        numbers, known = self._numbers, len(self.states)
        keys = children.view(f"V{children[0].nbytes}").ravel().tolist()
        targets = np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)
        # New numbers come in increasing order, so a new state is a new running maximum.
        highest = np.maximum.accumulate(np.concatenate([[known - 1], targets]))
        new = np.flatnonzero(highest[1:] > highest[:-1])
        room, overrun = self._room(children[0].nbytes)
        if fits := len(new) <= room:
            room = len(new)
        if room:
            self._admit(children[new[:room]], len(self._targets.all) + new[:room])
        self._targets.extend(targets if fits else targets[: new[room]])
        return None if fits else overrun

    def _room(self, state_bytes: int) -> tuple[int, Overrun]:
        """How many more states are allowed, and the limit that says so."""
        each = 3 * state_bytes + 8 * len(self.alphabet) + _BYTES_TO_INDEX_A_STATE
        affordable = (limits.memory - (self._coding.memory if self._coding else 0)) // each
        if affordable < self._most_states:
            overrun = Overrun("they fill the memory that is allowed", "raise fz.limits.memory")
            return max(0, affordable - len(self.states)), overrun
        overrun = Overrun("that is the limit", "pass a larger max_states")
        return self._most_states - len(self.states), overrun

    def _admit(self, states: Integers, edges: Integers) -> None:
        self._finals.extend(self.recipe.final(states))
        self._states.extend(states)
        self._first_edges.extend(edges)

    def word(self, state: int) -> Word:
        """The first word that reaches a state."""
        letters = []
        while state:
            state, letter = divmod(self._first_edges.all.item(state), len(self.alphabet))
            letters.append(letter)
        return as_word(reversed(letters), self.alphabet)

    def tree(self) -> TransitionTree:
        """The tree as far as it is known."""
        states, label = self.states.copy(), self.recipe.label
        successors = np.full((len(states), len(self.alphabet)), NOT_COMPUTED, np.int32)
        successors.ravel()[: len(self._targets.all)] = self._targets.all
        used, codes = np.unique(self._finals.all, return_inverse=True)
        return TransitionTree(
            self.recipe.source.structure,
            self.alphabet,
            successors,
            Weights(codes.astype(np.int32), tuple(self._values[code] for code in used.tolist())),
            self.recipe.legend,
            (lambda at: label(states[at])) if label else None,
        )

    def _steps(self, edges: range) -> Iterator[Step]:
        legend, label = self.recipe.legend, self.recipe.label or (lambda state: None)
        step = partial(Step, self.recipe.source.structure, legend.title)
        name = partial(legend.write, legend.state)
        for edge in edges:
            state = self._targets.all.item(edge) if edge >= 0 else 0
            found = {"state": state, "final": self._values[self._finals.all.item(state)]}
            value = label(self.states[state])
            parent, at = divmod(edge, len(self.alphabet) or 1)
            is_last = edge + 1 == len(self.states) * len(self.alphabet)
            found["scene"] = Growth(self, parent if edge >= 0 else None, is_last)
            if edge < 0:
                yield step(name(""), legend.write(legend.root, ""), value, **found)
                continue
            word: Any = self.word(parent)
            yield step(
                name(word + as_word([at], self.alphabet)),
                legend.write(legend.child, word, self.alphabet[at]),
                value,
                same_as=None if self._first_edges.all[state] == edge else name(self.word(state)),
                source=name(word),
                operand=label(self.states[parent]),
                letter=self.alphabet[at],
                **found,
            )


def explore(recipe: Recipe, max_states: int | None) -> Process[Search]:
    """The finished search of a recipe, for a construction that needs its coded states."""
    search = Search(recipe, max_states)
    yield from search.run()
    return search


def build(recipe: Recipe, max_states: int | None) -> Process[DeterministicAutomaton]:
    """The deterministic automaton of a recipe."""
    search = yield from explore(recipe, max_states)
    return DeterministicAutomaton.from_tree(search.tree())
