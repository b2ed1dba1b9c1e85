"""What every minimizer starts from: the reachable states, split by their final weights."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.partition import Block, Partition
from fuzzyda.automata.reshape import reachable_from
from fuzzyda.engine.process import Process
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, quoted
from fuzzyda.rich import Notation


class Reachable:
    """The reachable states of a deterministic automaton, numbered afresh in their own order."""

    def __init__(self, D: DeterministicAutomaton) -> None:
        self.automaton = D
        seen = _reached(D.successors)
        self.members, self.unreachable = np.flatnonzero(seen), np.flatnonzero(~seen)
        self.successors: Integers = (np.cumsum(seen) - 1)[D.successors[self.members]]
        self.by_final_weight: Integers = ranks(D.tree.final.codes[self.members])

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
        return Step(self.automaton.structure, phase, *told, remark=remark, scene=self, **more)


Minimizer = Callable[[Reachable], Process[Integers]]
"""Gives each reachable state the number of its class, counting from 0 without gaps."""


def ranks(keys: Integers) -> Integers:
    """Numbers from 0 that are equal where the keys are equal."""
    numbers: Integers = np.unique(keys, return_inverse=True)[1]
    return numbers


def _reached(successors: Integers) -> NDArray[np.bool_]:
    numbers = np.arange(len(successors))
    # A state entered from an earlier one is reachable if all earlier ones are. That settles
    # every automaton that a construction made, since they are numbered breadth-first.
    seen: NDArray[np.bool_] = numbers == 0
    seen[successors[successors > numbers[:, None]]] = True
    if seen.all():
        return seen
    return np.isin(numbers, list(reachable_from([0], successors.tolist())))
