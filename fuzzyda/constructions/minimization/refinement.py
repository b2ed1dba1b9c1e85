"""What every minimizer starts from: the reachable states, split by their final weights."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.partition import Block, Partition
from fuzzyda.automata.reshape import reachable_from
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.nerode import walk_recipe
from fuzzyda.engine.process import Process, finish
from fuzzyda.engine.search import explore
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, quoted
from fuzzyda.rich import Notation

FEW_EDGES = 300
"""Array operations do not pay for an automaton with fewer edges than this."""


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
        return Step(self.automaton.structure, phase, *told, remark=remark, scene=self, **more)


Minimizer = Callable[[Reachable], Process[Integers]]
"""Gives each reachable state a number for its class, less than the number of states."""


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
    found = finish(explore(walk_recipe(D, Legend()), len(D))).states[:, 0]
    return np.sort(found).astype(np.intp)
