"""The transition-tree search. It is the same for every construction, and at every batch size."""

from collections.abc import Callable, Generator, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.limits import limits
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers, Lazy, Weights
from fuzzyda.automata.tree import NOT_COMPUTED, TransitionTree
from fuzzyda.automata.words import Word, as_word
from fuzzyda.engine.coding import Coding
from fuzzyda.engine.index import Growing, Index, index_for, is_long
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.step import Step
from fuzzyda.errors import LimitExceeded, counted

BATCH_WORK = 100_000
"""Batches grow until each is about this much work. The result does not depend on it."""

NARROW = 300
"""While no more edges than this wait, Python's integers are quicker than NumPy's arrays."""

_BYTES_TO_INDEX_A_STATE = 150
_STATES_IN_A_STRETCH, _STATES_AT_ONCE = 2000, 16_384
_REASONS = {"states": "", "memory": "they fill the memory that is allowed"}
_NO_CODES, _NO_TARGETS = np.empty(0, np.int64), np.empty(0, np.int32)


@dataclass(frozen=True)
class Growth:
    """The scene of a step in a tree: the state that it starts from, and whether it is the last."""

    search: "Search"
    parent: int | None
    is_last: bool


class Search:
    """Finds the states of a recipe breadth-first, and numbers them in the order found."""

    def __init__(self, recipe: Recipe, max_states: int | None) -> None:
        self.recipe, self.alphabet = recipe, recipe.source.alphabet
        weights = recipe.weights
        self._coding = weights if isinstance(weights, Coding) else None
        self._values = weights.values if isinstance(weights, Coding) else weights
        self._is_open = bool(self._coding and self._coding.is_open and not recipe.ends)
        self._most_states = limits.most_states(max_states, self._is_open)
        self._states, self._finals = Growing(recipe.root[:0]), Growing(_NO_CODES)
        self._targets = Growing(_NO_TARGETS)  # Of each edge, in the order of states and letters.
        self._first_edges, self._edges_seen = [-1], 0
        self._index: Index | None = None
        self._has_long_batches = False

    @property
    def states(self) -> Integers:
        """The states found so far."""
        return self._states.all

    def run(
        self, until: Callable[[Integers], NDArray[np.bool_]] | None = None
    ) -> Process[int | None]:
        """Search to the end, or up to the first state that `until` marks, and give its number."""
        title, checked, told = self.recipe.legend.title, 0, -1
        try:
            for work, expanded in self._stretches():
                if until and (marked := np.flatnonzero(until(self.states[checked:]))).size:
                    return checked + int(marked[0])
                checked, edges = len(self.states), range(told, told := len(self._targets.all))
                status = title, expanded, checked
                yield Progress(work, self._is_open, partial(self._steps, edges), status)
        except LimitExceeded as error:
            error.stops(
                title, f"at {counted(len(self.states), 'state')}", self._is_open, self.tree()
            )
            raise
        return None

    def _stretches(self) -> Iterator[tuple[int, int]]:
        """Grow the tree. After each stretch, give its work and how many states are expanded."""
        children, letters, expanded, size = self.recipe.children, len(self.alphabet), 0, 1
        if letters and (each := getattr(children, "on_integers", lambda: None)()):
            expanded, size = (yield from self._one_by_one(each)), NARROW + 1
        else:
            self._admit(self.recipe.root)
            yield 0, 0
        while letters and expanded < len(self.states):
            batch = self.states[expanded : expanded + size]
            overrun = self._expand(batch)
            expanded += len(batch)
            work = 100 + len(batch) * letters * (2 + batch.shape[1] // 50)
            work += self._coding.take_work() if self._coding else 0
            yield work, expanded
            if overrun:
                raise overrun
            size = max(1, min(4 * size, len(batch) * BATCH_WORK // work))

    def _one_by_one(
        self, children: Callable[[int], Iterable[int]]
    ) -> Generator[tuple[int, int], None, int]:
        """Expand states singly, until the tree is wide or a limit is near. Give how many."""
        root, letters = self.recipe.root, len(self.alphabet)
        width, most_waiting = root.nbytes, NARROW // letters
        keys = [int.from_bytes(root.tobytes(), "little")]
        numbers, expanded = {keys[0]: 0}, 0
        most = self._room(width)[0] - letters
        while True:
            targets, end = [], expanded + _STATES_IN_A_STRETCH
            while expanded < (count := len(keys)) <= most:
                if expanded == end or count - expanded > most_waiting:
                    break
                for child in children(keys[expanded]):
                    number = numbers.setdefault(child, count)
                    if number == count:
                        keys.append(child)
                        count += 1
                    targets.append(number)
                expanded += 1
            if new := keys[len(self.states) :]:
                content = b"".join([key.to_bytes(width, "little") for key in new])
                self._admit(np.frombuffer(content, root.dtype).reshape(len(new), -1))
            self._targets.extend(np.array(targets, np.int32))
            yield 100 + 20 * len(targets), expanded
            if expanded < end:
                return expanded

    def _expand(self, batch: Integers) -> LimitExceeded | None:
        """Record the children of a batch, or as many as the limits allow."""
        children = self.recipe.children(batch)
        targets, new = self._index_for(len(children)).add(children)
        room, limit = self._room(children[0].nbytes)
        if fits := len(new) <= room:
            room = len(new)
        if room:
            self._admit(children.take(new[:room], axis=0))
        self._targets.extend(targets if fits else targets[: new[room]])
        return None if fits else LimitExceeded(_REASONS[limit], limit=limit)

    def _index_for(self, batch: int) -> Index:
        """The index of the states, which gives way to a better one when the batches grow long."""
        if self._index is None or (is_long(batch) and not self._has_long_batches):
            self._has_long_batches = is_long(batch)
            bound = getattr(self.recipe.children, "bound", getattr(self._coding, "bound", None))
            self._index = index_for(self.recipe.root, bound, batch)
            self._index.add(self.states)
        return self._index

    def _room(self, state_bytes: int) -> tuple[int, str]:
        """How many more states are allowed, and by which limit."""
        each = 3 * state_bytes + 8 * len(self.alphabet) + _BYTES_TO_INDEX_A_STATE
        affordable = (limits.memory - (self._coding.memory if self._coding else 0)) // each
        if affordable < self._most_states:
            return max(0, affordable - len(self.states)), "memory"
        return self._most_states - len(self.states), "states"

    def _admit(self, states: Integers) -> None:
        if self._coding and self._coding.is_open:  # A final weight may pass a limit too.
            self._finals.extend(self.recipe.final(states))
        self._states.extend(states)

    def _final_codes(self) -> Integers:
        """Where they can wait, the final weights are computed in long batches."""
        for start in range(len(self._finals.all), len(self.states), _STATES_AT_ONCE):
            self._finals.extend(self.recipe.final(self.states[start : start + _STATES_AT_ONCE]))
        return self._finals.all

    def _first_edge(self, state: int) -> int:
        """The edge that found a state. Only steps and witnesses ask, so a run does not note it."""
        while len(self._first_edges) <= state:
            if self._targets.all.item(self._edges_seen) == len(self._first_edges):
                self._first_edges.append(self._edges_seen)
            self._edges_seen += 1
        return self._first_edges[state]

    def word(self, state: int) -> Word:
        """The first word that reaches a state."""
        letters = []
        while state:
            state, letter = divmod(self._first_edge(state), len(self.alphabet))
            letters.append(letter)
        return as_word(reversed(letters), self.alphabet)

    def tree(self) -> TransitionTree:
        """The tree as far as it is known."""
        states, label, targets = self.states, self.recipe.label, self._targets.all
        factors = self.recipe.factors
        if missing := len(states) * len(self.alphabet) - len(targets):
            targets = np.concatenate([targets, np.full(missing, NOT_COMPUTED, np.int32)])
        return TransitionTree(
            self.recipe.source.structure,
            self.alphabet,
            targets.reshape(len(states), len(self.alphabet)),
            Weights.among(self._final_codes(), self._values),
            self.recipe.legend,
            (lambda at: label(states[at])) if label else None,
            factors=factors and Lazy(len(states), lambda at: factors.of(states[[at]])),
        )

    def _steps(self, edges: range) -> Iterator[Step]:
        legend, label = self.recipe.legend, self.recipe.label or (lambda state: None)
        step = partial(Step, self.recipe.source.structure, legend.title)
        name = partial(legend.write, legend.state)
        for edge in edges:
            state = self._targets.all.item(edge) if edge >= 0 else 0
            found = {"state": state, "final": self._values[self._final_codes().item(state)]}
            value = label(self.states[state])
            parent, at = divmod(edge, len(self.alphabet) or 1)
            is_last = edge + 1 == len(self.states) * len(self.alphabet)
            found["scene"] = Growth(self, parent if edge >= 0 else None, is_last)
            if factors := self.recipe.factors:
                found["factor"] = (
                    factors.of(None)[0] if edge < 0 else factors.of(self.states[[parent]])[at]
                )
            if edge < 0:
                yield step(name(""), legend.write(legend.root, ""), value, **found)
                continue
            word: Any = self.word(parent)
            yield step(
                name(word + as_word([at], self.alphabet)),
                legend.write(legend.child, word, self.alphabet[at]),
                value,
                same_as=None if self._first_edge(state) == edge else name(self.word(state)),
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
