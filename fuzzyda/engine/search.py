"""The transition-tree search. It is the same for every construction, and at every batch size."""

import sys
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.factored import Factored
from fuzzyda.automata.lazy import Integers, Rows, Weights
from fuzzyda.automata.tree import NOT_COMPUTED, TransitionTree
from fuzzyda.automata.words import Word, as_word
from fuzzyda.engine.coding import Coding
from fuzzyda.engine.index import Growing, Index, index_for, is_long
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.recipe import Recipe, Recode
from fuzzyda.engine.step import Step, Vertex
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.formulas.working import Instance
from fuzzyda.rich import Notation

BATCH_WORK = 100_000
"""Batches grow until each is about this much work. The result does not depend on it."""

NARROW = 100
"""While no more edges than this wait, Python's integers are quicker than NumPy's arrays."""

_BYTES_TO_INDEX_A_STATE, _WORK_FOR_AN_EDGE = 150, 2000
_STATES_IN_A_STRETCH, _STATES_AT_ONCE, _BYTES_AT_ONCE = 2000, 16_384, 1 << 20
_REASONS = {"states": "", "memory": budget.MEMORY_IS_FULL}
_NO_CODES, _NO_TARGETS = np.empty(0, np.int64), np.empty(0, np.int32)


class Search:
    """Finds the states of a recipe breadth-first, and numbers them in the order found."""

    def __init__(self, recipe: Recipe, max_states: int | None) -> None:
        self.recipe, self.alphabet = recipe, recipe.scope.automaton.alphabet
        weights = recipe.weights
        self._coding = weights if isinstance(weights, Coding) else None
        self._values = weights.values if isinstance(weights, Coding) else weights
        self._is_open = bool(self._coding and self._coding.is_open and not recipe.ends)
        self._most_states = budget.most_states(max_states, self._is_open)
        self._max_states, self._spent, self._paid = max_states, 0, 0
        self._states, self._finals = Growing(recipe.root[:0]), Growing(_NO_CODES)
        self._targets = Growing(_NO_TARGETS)  # Of each edge, in the order of states and letters.
        self._factors = Growing(
            recipe.factors() if recipe.factors else _NO_TARGETS
        )  # From the root.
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
                    at = checked + int(marked[0])
                    yield Progress(0, steps=partial(self._steps_to, at, told))
                    return at
                checked, edges = len(self.states), range(told, told := len(self._targets.all))
                status = title, expanded, checked
                yield Progress(work, self._is_open, partial(self._steps, edges), status)
        except LimitExceeded as error:
            error.stops(
                title, f"at {counted(len(self.states), 'state')}", self._is_open, self.tree()
            )
            raise
        return None

    def run_until_final(self, weight: Weight) -> Process[int | None]:
        """Search to the end, or up to the first state of some final weight."""

        def has_weight(newest: Integers) -> NDArray[np.bool_]:
            codes = self._final_codes()[len(self.states) - len(newest) :].tolist()
            return np.array([self._values[code] is weight for code in codes], bool)

        return self.run(until=has_weight)

    def _stretches(self) -> Iterator[tuple[int, int]]:
        """Grow the tree. After each stretch, give its work and how many states are expanded."""
        children, letters, expanded, size = self.recipe.children, len(self.alphabet), 0, 1
        if letters and (each := getattr(children, "on_integers", lambda: None)()):
            expanded, size = (yield from self._one_by_one(each)), NARROW + 1
        else:
            self._admit(self.recipe.root)
            reason = "the children of one state fill the memory"
            budget.require_memory(8 * letters * self.recipe.root.nbytes, reason)
            self._pay(letters * self.recipe.root.size)
            yield 0, 0
        while letters and expanded < len(self.states):
            self._pay()
            batch = self.states[expanded : expanded + size]
            overrun = self._expand(batch)
            expanded += len(batch)
            work = 100 + len(batch) * letters * (2 + batch.shape[1] // 50)
            work += self._arithmetic()
            yield work, expanded
            if overrun:
                budget.refuse(overrun, _REASONS[overrun])
            size = max(1, min(4 * size, len(batch) * BATCH_WORK // work))

    def _arithmetic(self) -> int:
        work = self._coding.take_work() if self._coding else 0
        self._spent += work
        return work

    def _pay(self, to_come: int = 0) -> None:
        """Many states are no reason to stop, but states that each take very long are."""
        if self._coding and not self._is_open and self._spent + to_come > limits.work:
            unit = 10 if self._coding.is_open else 1  # Fractions take far longer than an array.
            net = unit * self._spent - _WORK_FOR_AN_EDGE * len(self._targets.all)
            due, paid = max(0, net), self._paid
            self._paid = due
            budget.spend(due - paid, self._max_states, max(0, net + unit * to_come) - due)

    def _one_by_one(
        self, children: Callable[[int], Iterable[int]]
    ) -> Generator[tuple[int, int], None, int]:
        """Expand states singly, until the tree is wide or a limit is near. Give how many."""
        root, letters = self.recipe.root, len(self.alphabet)
        width, most_waiting = root.nbytes, NARROW // letters
        keys = [int.from_bytes(root.tobytes(), "little")]
        numbers, expanded = {keys[0]: 0}, 0
        stretch = 1 if self._coding and self._coding.is_growing else _STATES_IN_A_STRETCH
        while True:
            known = len(self.states)
            most = known + self._room(width)[0] - letters
            targets, end = [], expanded + stretch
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
            if new := keys[known:]:
                content = b"".join([key.to_bytes(width, "little") for key in new])
                self._admit(np.frombuffer(content, root.dtype).reshape(len(new), -1))
            self._targets.extend(np.array(targets, np.int32))
            work = 100 + 20 * len(targets) + self._arithmetic()
            yield work, expanded
            if expanded < end:
                return expanded
            self._pay()
            stretch = max(1, min(_STATES_IN_A_STRETCH, 4 * stretch, stretch * BATCH_WORK // work))

    def _expand(self, batch: Integers) -> str:
        """Record the children of a batch. If a limit allows only some, give its name."""
        children = self._children(batch)
        targets, new = self._index_for(len(children)).add(children)
        room, limit = self._room(children[0].nbytes)
        if fits := len(new) <= room:
            room = len(new)
        if room:
            self._admit(children.take(new[:room], axis=0))
        self._targets.extend(targets := targets if fits else targets[: new[room]])
        if self.recipe.factors:
            self._factors.extend(self.recipe.factors()[: len(targets)])
        return "" if fits else limit

    def _children(self, batch: Integers) -> Integers:
        """The children of the first states that are not yet expanded."""
        start = len(self._targets.all) // len(self.alphabet)
        while True:
            try:
                return self.recipe.children(self.states[start : start + len(batch)])
            except Recode as change:
                self.recipe, states = change.recoded(self.states)
                self._states, self._index = Growing(states), None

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
        each = 4 * state_bytes + 8 * len(self.alphabet) + _BYTES_TO_INDEX_A_STATE
        if self._coding:
            budget.hold_memory(self._coding, self._coding.memory)
        budget.hold_memory(self, each * len(self.states))
        affordable = budget.memory_left(self) // each
        if affordable < self._most_states:
            return max(0, affordable - len(self.states)), "memory"
        return self._most_states - len(self.states), "states"

    def _admit(self, states: Integers) -> None:
        if self._coding and self._coding.is_growing:  # A final weight may pass a limit too.
            self._finals.extend(self.recipe.final(states))
        self._states.extend(states)

    def _final_codes(self) -> Integers:
        """Where they can wait, the final weights are computed in long batches."""
        states = self.states
        size = min(_STATES_AT_ONCE, 1 + _BYTES_AT_ONCE // self.recipe.root.nbytes)
        for start in range(len(self._finals.all), len(states), size):
            self._finals.extend(self.recipe.final(states[start : start + size]))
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

    def name(self, state: int) -> Notation:
        legend = self.recipe.legend
        return legend.write(legend.state, self.word(state))

    def tree(self) -> TransitionTree:
        """The tree as far as it is known."""
        states, targets = self.states, self._targets.all
        label, factors = self.recipe.label, None
        if missing := len(states) * len(self.alphabet) - len(targets):
            targets = np.concatenate([targets, np.full(missing, NOT_COMPUTED, np.int32)])
        if self.recipe.factors and self._coding:
            codes = np.concatenate([self._factors.all[1:], np.full(missing, self._coding.zero)])
            factors = Rows(Weights.among(codes, self._values), len(states))

        def label_of(at: int) -> Any:
            return label(states[at])

        budget.hold_memory(label_of, states.nbytes + targets.nbytes)  # As long as the tree is kept.
        return TransitionTree(
            self.recipe.scope.automaton.structure,
            self.alphabet,
            targets.reshape(len(states), len(self.alphabet)),
            Weights.among(self._final_codes(), self._values),
            self.recipe.legend,
            label_of,
            factors=factors,
        )

    def glued(self) -> Any:
        """The automaton of the finished tree."""
        if self.recipe.factors:
            return Factored(self.tree(), self._values[self._factors.all.item(0)])
        return DeterministicAutomaton.from_tree(self.tree())

    def _steps(self, edges: range) -> Iterator[Vertex]:
        return map(self._vertex, edges)

    def _steps_to(self, state: int, first_edge: int) -> Iterator[Vertex]:
        return self._steps(range(first_edge, self._first_edge(state) + 1))

    def _vertex(self, edge: int) -> Vertex:
        """The vertex at the end of an edge. The root is at the end of edge -1."""
        recipe, legend, scope = self.recipe, self.recipe.legend, self.recipe.scope
        parent, at = divmod(edge, len(self.alphabet)) if edge >= 0 else (None, 0)
        state, operand, letter = 0, None, ""
        before: Any = as_word((), self.alphabet)
        word, formula = before, legend.write(legend.root, before)
        if parent is not None:
            state, letter = self._targets.all.item(edge), self.alphabet[at]
            before, operand = self.word(parent), recipe.label(self.states[parent])
            word = before + as_word([at], self.alphabet)
            formula = legend.write(legend.child, before, letter)
        value, is_new = recipe.label(self.states[state]), self._first_edge(state) == edge
        final, arithmetic = self._values[self._final_codes().item(state)], []
        if recipe.formulas:
            root, child, weight = recipe.formulas
            own = Instance(
                child if letter else root, scope, operand, legend.spelled(before), letter, value
            )
            arithmetic = [own, Instance(weight, scope, value, legend.spelled(word), "", final)]
            formula = own.written if isinstance(value, tuple) else formula
        return Vertex(
            scope.automaton.structure,
            legend.title,
            legend.write(legend.state, word),
            formula,
            value,
            state=state,
            final=final,
            parent=parent,
            source=legend.write(legend.state, before) if letter else None,
            operand=operand,
            letter=letter or None,
            same_as=None if is_new else self.name(state),
            factor=self._values[self._factors.all.item(edge + 1)] if recipe.factors else None,
            glued=self.glued() if edge + 1 == len(self.states) * len(self.alphabet) else None,
            legend=legend,
            scope=scope,
            arithmetic=tuple(arithmetic if is_new else arithmetic[:1]),
        )


def explore(recipe: Recipe, max_states: int | None) -> Process[Search]:
    """The finished search of a recipe."""
    search = Search(recipe, max_states)
    yield from search.run()
    return search


def build(recipe: Recipe, max_states: int | None) -> Process[DeterministicAutomaton]:
    """The automaton of a recipe."""
    automaton: DeterministicAutomaton = (yield from explore(recipe, max_states)).glued()
    return automaton


def steps_of(recipe: Recipe) -> Iterator[Step]:
    """The steps of a search whose result is known without it."""
    for progress in Search(recipe, sys.maxsize).run():
        yield from progress.steps()
