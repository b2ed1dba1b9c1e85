"""What a kind of exercise is, and the dice from which it makes its problems."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from random import Random
from typing import Any, TypeVar

from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, LimitExceeded
from fuzzyda.examples import random_automaton
from fuzzyda.practice.forms import Form

Thing = TypeVar("Thing")

T_NORMS = "godel", "lukasiewicz", "product"
LEVELS = WARM_UP, STANDARD, HARD = "warm-up", "standard", "hard"

_MOST_THROWS = 5000
# Łukasiewicz products of low degrees are all zero, and long decimals are no fun by hand.
_TENTHS = {"godel": range(1, 10), "lukasiewicz": range(5, 10), "product": (2, 4, 5, 6, 8)}


class Dice:
    """Random choices that are the same on every machine, and in every version of Python."""

    def __init__(self, kind: str, seed: int) -> None:
        # Python promises that for `random()` alone, so everything else is built on it.
        self._chance = Random(f"{kind} {seed}").random

    def below(self, bound: int) -> int:
        return int(self._chance() * bound)

    def pick(self, choices: Sequence[Thing]) -> Thing:
        return choices[self.below(len(choices))]

    def shuffled(self, things: Iterable[Thing]) -> list[Thing]:
        return sorted(things, key=lambda _: self._chance())

    def word(self, alphabet: str, *lengths: int) -> str:
        return "".join(self.pick(alphabet) for _ in range(self.pick(lengths)))

    def structure(self, *names: str) -> Structure:
        return named(self.pick(names or T_NORMS))

    def degrees(self, structure: Structure, count: int) -> list[Exact]:
        """Different degrees strictly between 0 and 1. The Booleans have none."""
        tenths = self.shuffled(_TENTHS.get(structure.name, ()))
        return [Exact(k, 10) for k in tenths[:count]]

    def rows(self, structure: Structure, height: int, width: int) -> list[list[Any]]:
        pool = [structure.zero, structure.one, *self.degrees(structure, 5)]
        return [[self.pick(pool) for _ in range(width)] for _ in range(height)]

    def automaton(
        self, structure: Structure, states: int = 3, degrees: int = 2, density: float = 0.5
    ) -> Automaton:
        """An automaton with no idle state or letter, whose weights are 0, 1 and some `degrees`."""
        weights = [1, *self.degrees(structure, degrees)]
        while True:
            seed = self.below(2**32)
            A = random_automaton(structure, states, seed=seed, density=density, weights=weights)
            edges, reached = list(A.edges()), {A.states[0]}
            for _ in A.states:
                reached |= {q for p, _, q, _ in edges if p in reached}
            letters = [edge[1] for edge in edges]
            if len(reached) == states and min(map(letters.count, "xy")) > 1:
                return A


@dataclass(frozen=True)
class Problem:
    """One instance. `form` reads a learner's answer, and `fault` says what is wrong with that.

    The statement and the working are made on demand, since diagrams are slow to draw.
    """

    statement: Callable[[], Html]
    given: Mapping[str, Any]
    answer: Any
    form: Form
    fault: Callable[[Any], Html | str | None]
    hints: Sequence[Html | str]
    working: Callable[[], Html]


Maker = Callable[[Dice], Problem | None]
"""Makes a problem from one throw of the dice, or None if that one is trivial or too large."""


@dataclass(frozen=True)
class Kind:
    """A kind of exercise, with the `chapter` that teaches it and its `level` of difficulty."""

    name: str
    chapter: int
    level: str
    title: str
    make: Maker = field(repr=False)

    def problem(self, seed: int) -> Problem:
        dice = Dice(self.name, seed)
        for _ in range(_MOST_THROWS):
            try:
                if problem := self.make(dice):
                    return problem
            except LimitExceeded as error:
                stop: LimitExceeded | None = error  # Its text is slow to make, so that waits.
            else:
                stop = None
        reason = f" {stop}" if stop else ""
        raise FuzzydaError(f"The seed {seed} gives no {self.name} exercise.{reason} Try another.")
