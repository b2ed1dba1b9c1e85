"""The random choices from which a kind of exercise makes its problems."""

from collections.abc import Iterable, Mapping, Sequence
from random import Random
from typing import Any, TypeVar

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, listed, whole_number
from fuzzyda.examples import random_automaton

Thing = TypeVar("Thing")

T_NORMS = "godel", "lukasiewicz", "product"
DEGREES = "boolean", *T_NORMS
MOST_BY_HAND = 30
"""The largest tree that is asked for on someone's own automaton."""

_MOST_TRIES = 10_000
# Łukasiewicz products of low degrees are all zero, and long decimals are no fun by hand.
_TENTHS = {"godel": range(1, 10), "lukasiewicz": range(5, 10), "product": (2, 4, 5, 6, 8)}


class Unsuitable(InputError):
    """The things that were drawn or given make no problem of a kind."""


class Dice:
    """Random choices that are the same on every machine, and in every version of Python.

    A kind of exercise is a function that takes these, and returns a `Problem`, or None to have
    them thrown again.
    """

    def __init__(
        self, kind: str, seed: int, fixed: Mapping[str, Any] | None = None, skip: int = 0
    ) -> None:
        # Python promises that for `random()` alone, so everything else is built on it.
        self._random, self.draws = Random(f"{kind} {seed}").random, 0
        self.fixed, self.asked_for = fixed or {}, set[str]()
        self.is_fussy = True
        """False when what the user gave must be taken, even if the problem is dull or long."""
        for _ in range(skip):
            self._chance()

    def _chance(self) -> float:
        self.draws += 1
        return self._random()

    def given(self, name: str, drawn: Thing) -> Thing:
        """What was drawn, unless `exercise` was given something else under that name."""
        self.asked_for.add(name)
        found: Thing = self.fixed.get(name, drawn)
        return found

    def needs(self, condition: object, reason: str) -> None:
        """Throw again unless a condition holds. If it never does, the reason goes to the user."""
        if not condition:
            raise Unsuitable(reason)

    def needs_structure(self, structure: Structure, *names: str) -> None:
        self.needs(
            structure in map(named, names),
            f"Its weights are in {structure.name}. Use {listed(names)}.",
        )

    def most(self, states: int) -> int:
        # How large a tree may grow.
        return states if self.is_fussy else max(states, MOST_BY_HAND)

    def below(self, bound: int) -> int:
        """A whole number from 0 to one less than the bound."""
        return int(self._chance() * whole_number(bound, "The number of choices"))

    def pick(self, choices: Sequence[Thing]) -> Thing:
        """One of some choices."""
        return choices[self.below(len(choices))]

    def shuffled(self, things: Iterable[Thing]) -> list[Thing]:
        """The things in a random order."""
        return sorted(things, key=lambda _: self._chance())

    def word(self, alphabet: Sequence[str], *lengths: int) -> str:
        """A word of one of some lengths."""
        return "".join(self.pick(alphabet) for _ in range(self.pick(lengths)))

    def structure(self, *names: str) -> Structure:
        """One of the named structures, by default Gödel, Łukasiewicz or product."""
        drawn = named(self.pick(names or T_NORMS))
        return self.given("structure", self._arrays()[0].structure if self._arrays() else drawn)

    def names(self, usual: Sequence[str]) -> Sequence[Any]:
        # What the entries of vectors and matrices are called.
        return self._arrays()[0].names or usual if self._arrays() else usual

    def _arrays(self) -> list[Vector | Matrix]:
        return [each for each in self.fixed.values() if isinstance(each, Vector | Matrix)]

    def degrees(self, structure: Structure | str, count: int) -> list[Exact]:
        """Different degrees strictly between 0 and 1. Only the three fuzzy structures have any."""
        tenths = self.shuffled(_TENTHS.get(named(structure).name, ()))
        return [Exact(k, 10) for k in tenths[:count]]

    def rows(self, structure: Structure | str, height: int, width: int) -> list[list[Any]]:
        """The rows of a matrix of zeros, ones and degrees."""
        structure = named(structure)
        pool = [structure.zero, structure.one, *self.degrees(structure, 5)]
        return [[self.pick(pool) for _ in range(width)] for _ in range(height)]

    def automaton(
        self, structure: Structure | str, states: int = 3, degrees: int = 2, density: float = 0.5
    ) -> Automaton:
        """An automaton over x and y with no idle state, whose weights are 0, 1 and some `degrees`.

        Over a structure that is not fuzzy, the weights are its samples.
        """
        is_fuzzy = named(structure).name in DEGREES
        weights = [1, *self.degrees(structure, degrees)] if is_fuzzy else None
        for _ in range(_MOST_TRIES):
            seed = self.below(2**32)
            A = random_automaton(structure, states, seed=seed, density=density, weights=weights)
            edges, reached = list(A.edges()), {A.states[0]}
            for _ in A.states:
                reached |= {q for p, _, q, _ in edges if p in reached}
            letters = [edge[1] for edge in edges]
            if len(reached) == states and min(map(letters.count, "xy")) > min(1, states - 1):
                return A
        raise InputError(f"At the density {density}, some state always stays idle. Raise it.")
