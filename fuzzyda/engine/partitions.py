"""The arrays under the minimizers: the reachable states, their partitions, and the quotient."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.graphs import reachable_from
from fuzzyda.automata.lazy import Integers, Weights
from fuzzyda.automata.partition import Block, Partition, blocks_of
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.engine.coding import LARGEST_CHUNK
from fuzzyda.engine.grouping import first_equals
from fuzzyda.engine.process import Process, Progress, finish
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build, explore, steps_of
from fuzzyda.engine.step import Step
from fuzzyda.engine.walks import Successors, walk
from fuzzyda.errors import InputError, quoted
from fuzzyda.formulas.working import Scope
from fuzzyda.rich import Notation

FEW_EDGES = 300
"""Array operations do not pay for an automaton with fewer edges than this."""

Classes = Sequence[int] | Integers
"""For each reachable state a number for its class, less than the number of states."""


@dataclass(frozen=True, repr=False, kw_only=True)
class Grouping(Step):
    """A step that groups some `states`, by a `line` of its algorithm, which are counted from 0."""

    states: "Reachable" = field(compare=False)
    line: int = 0
    letter: str | None = None
    same_as: Hashable | None = None


class Reachable:
    """The reachable states of a deterministic automaton, numbered afresh in their own order."""

    def __init__(self, D: DeterministicAutomaton) -> None:
        self.automaton = D
        self.successors: Integers = D.successors
        self.by_final_weight: Integers = D.tree.final.codes
        self.members: Integers = np.arange(len(D))
        if not D.tree.has_only_reachable and len(reached := _reached(D)) < len(D):
            number = np.empty(len(D), np.intp)
            number[reached] = self.members[: len(reached)]
            self.members, self.successors = reached, number.take(D.successors.take(reached, axis=0))
            self.by_final_weight = self.by_final_weight.take(reached)

    @property
    def unreachable(self) -> Integers:
        return np.setdiff1d(np.arange(len(self.automaton)), self.members)

    def __len__(self) -> int:
        return len(self.members)

    def name(self, state: int) -> Hashable:
        return self.automaton.states[self.members.item(state)]

    def number(self, name: Hashable) -> int:
        position = self.automaton.index(name)
        if position in self.unreachable:
            raise InputError(f"No word reaches the state {quoted(name)}. Name a reachable one.")
        return int(np.searchsorted(self.members, position))

    def final(self, state: int) -> Weight:
        return self.automaton.tree.final[self.members.item(state)]

    def block(self, states: Any) -> Block:
        return Block(self.automaton.states, np.sort(self.members[list(states)]))

    def partition(self, classes: Any, among: Any = slice(None)) -> Partition:
        return Partition(self.automaton.states, self.members[among], classes)

    def step(self, phase: str, name: str, value: Any, remark: str, **more: Any) -> Step:
        """A step that is told in words. `name` is a template, and must hold no user's text."""
        told = Notation(name), Notation(""), value
        return Grouping(self.automaton.structure, phase, *told, remark, states=self, **more)

    def progress(
        self, steps: Callable[[], Iterable[Step]], status: tuple[str, int, int] | None = None
    ) -> Progress:
        """A stretch of a minimizer, which looks at each edge about once."""
        return Progress(200 + self.successors.size, False, steps, status)

    @property
    def are_few(self) -> bool:
        return self.successors.size < FEW_EDGES

    def require_room_for_pairs(self) -> None:
        size, letters = self.successors.shape
        reason = f"a table of {size:,} × {size:,} states does not fit the limit on memory"
        budget.require_memory(size * size * (100 + 70 * letters), reason, 'use method="hopcroft"')

    def is_congruence(self, firsts: Integers) -> bool:
        """Whether each state has its successors in the same classes as the first of its class."""
        later = np.flatnonzero(firsts != np.arange(len(self)))
        for part in np.array_split(
            later, 1 + len(later) * self.successors[0].nbytes // LARGEST_CHUNK
        ):
            own, due = (self.successors.take(each, axis=0) for each in (part, firsts.take(part)))
            differ = own != due
            if not np.array_equal(firsts.take(own[differ]), firsts.take(due[differ])):
                return False
        return True

    def merged(self, classes: Classes) -> Partition:
        """The classes that have more than one member."""
        shared = np.bincount(classes)[classes] > 1
        return self.partition(np.asarray(classes)[shared], among=shared)

    def quotient(
        self, classes: Classes, legend: Legend, max_states: int | None
    ) -> Process[DeterministicAutomaton]:
        """The automaton whose states are the classes."""
        D, numbers, members = self.automaton, np.asarray(classes), np.empty(len(self), np.intp)
        everyone = np.arange(len(self))
        members[numbers[::-1]] = everyone[::-1]
        # Where the states are in the order of their first words, the first members are too.
        is_first = members.take(numbers) == everyone
        firsts, place = np.flatnonzero(is_first), (np.cumsum(is_first) - 1).astype(np.int32)
        table = place.take(members.take(numbers)).take(self.successors.take(firsts, axis=0))
        block, codes = blocks_of(D.states, self.members, numbers), self.by_final_weight.take(firsts)

        def label(at: int) -> Block:
            return block(numbers[firsts[at]])

        recipe = Recipe(
            legend,
            Scope(D),
            D.tree.final.values,
            root=np.zeros((1, 1), table.dtype),
            children=Successors(table),
            final=lambda blocks: codes.take(blocks[:, 0]),
            label=lambda at: label(at.item()),
        )
        if len(firsts) > budget.most_states(max_states, False) or not _is_breadth_first(table):
            return (yield from build(recipe, max_states))
        yield Progress(table.size, steps=partial(steps_of, recipe))
        final = Weights.among(codes, D.tree.final.values)
        tree = TransitionTree(D.structure, D.alphabet, table, final, legend, label)
        return DeterministicAutomaton.from_tree(tree)


def _is_breadth_first(table: Integers) -> bool:
    """Whether a table of reachable states names each new one in its turn."""
    highest = np.maximum.accumulate(table.ravel())
    return bool(not table.size or (highest[0] <= 1 and (highest[1:] - highest[:-1] <= 1).all()))


class Rounds:
    """Classes that start by final weight. Each goes by the number of its first state."""

    def __init__(self, states: Reachable) -> None:
        self.classes, self._shared = first_equals(states.by_final_weight[None])
        # A column for each state that still takes part: itself, and then its successors.
        self._columns = np.ascontiguousarray(
            np.vstack([np.arange(len(states)), states.successors.T])
        )
        self._signatures = np.empty(self._columns.shape, self.classes.dtype)

    def refine(self) -> bool:
        """Split the classes by the classes of their successors, and say whether any did split."""
        # A state that is alone in its class takes no further part.
        if np.count_nonzero(self._shared) < 0.8 * len(self._shared):
            self._columns = self._columns.compress(self._shared, axis=1)
            self._signatures = np.empty(self._columns.shape, self.classes.dtype)
        # Fresh arrays of this size would cost more than the work that is done in them.
        signatures = self.classes.take(self._columns, out=self._signatures, mode="clip")
        firsts, self._shared = first_equals(signatures)
        active, before, self.classes = self._columns[0], signatures[0], self.classes.copy()
        self.classes[active] = after = active.take(firsts)
        return bool((after != before).any())

    @property
    def settled(self) -> int:
        """How many states are alone in their class."""
        return len(self.classes) - int(np.count_nonzero(self._shared))


def _reached(D: DeterministicAutomaton) -> Integers:
    if D.successors.size < FEW_EDGES:
        return np.array(sorted(reachable_from([0], D.successors.tolist())))
    numbers = np.arange(len(D))
    # A state entered from an earlier one is reachable if all earlier ones are.
    is_entered = numbers == 0
    for targets in D.successors.T:
        is_entered[targets * (targets > numbers)] = True
    if is_entered.all():
        return numbers
    found = finish(explore(walk(D, Legend()), len(D))).states[:, 0]
    return np.sort(found).astype(np.intp)
