"""An automaton in coded form: the few products that the constructions are written in."""

from collections.abc import Callable
from functools import cache, cached_property

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coding import Coding, Map
from fuzzyda.engine.finite import Bits, Indices, Numerators, Ranks
from fuzzyda.engine.interned import Interned


def coding_for(structure: Structure, weights: set[Weight]) -> Coding:
    """The quickest coding that holds all that can be computed from some weights."""
    one = structure.one
    if weights <= {structure.zero, one} and structure.add(one, one) == one:
        return Bits(structure)
    if structure is named("godel"):
        return Ranks(structure, weights)
    small = Numerators.LARGEST_DENOMINATOR
    if structure is named("lukasiewicz") and Numerators.common_denominator(weights) <= small:
        return Numerators(structure, weights)
    return Indices(structure) if structure.tables else Interned(structure, weights)


def weights_in(part: Automaton | Matrix) -> set[Weight]:
    """The weights that an automaton or a relation uses."""
    if isinstance(part, Matrix):
        return {weight for _, _, weight in part.support()}
    if isinstance(part, DeterministicAutomaton):
        return set(part.tree.final.values)
    ends = {weight for vector in (part.initial, part.final) for _, weight in vector.support()}
    return ends.union(*map(weights_in, part.transitions.values()))


class Coded:
    """An automaton whose products take and give batches of coded vectors.

    The coding also holds the weights of the `others`, which are to be used with it.
    """

    def __init__(self, A: Automaton, *others: Automaton | Matrix, coding: Coding | None = None):
        self.automaton = an_automaton(A)
        self.coding = coding or coding_for(A.structure, set().union(*map(weights_in, (A, *others))))
        self.letters = range(len(A.alphabet))
        self._forwards: Callable[[int], Map] = cache(lambda x: self.coding.times(self.delta(x)))
        self._backwards: Callable[[int], Map] = cache(
            lambda x: self.coding.times(self.delta(x).T, on_left=True)
        )

    def delta(self, x: int) -> Integers:
        """The entries of the matrix of letter number x."""
        return self.coding.entries(self.automaton.transitions[self.automaton.alphabet[x]])

    @cached_property
    def initial(self) -> Integers:
        """σ, as a batch of one."""
        return self.coding.pack(self.coding.entries(self.automaton.initial))

    @cached_property
    def final(self) -> Integers:
        """τ, as a batch of one."""
        A, coding = self.automaton, self.coding
        if isinstance(A, DeterministicAutomaton):
            entries = np.array([coding.entry(w) for w in A.tree.final.values], coding.dtype)
            return coding.pack(entries[None, A.tree.final.codes])
        return coding.pack(coding.entries(A.final))

    def times_delta(self, batch: Integers, x: int) -> Integers:
        """v ∘ δₓ"""
        return self._forwards(x)(batch)

    def delta_times(self, batch: Integers, x: int) -> Integers:
        """δₓ ∘ v"""
        if isinstance(self.automaton, DeterministicAutomaton):
            # Each row of δₓ has a single one, so the product only picks entries.
            return self.coding.pack(self.entries(batch)[:, self.automaton.successors[:, x]])
        return self._backwards(x)(batch)

    @cached_property
    def _times_final(self) -> Map:
        return self.coding.times(self.entries(self.final).T)

    @cached_property
    def _initial_times(self) -> Map:
        return self.coding.times(self.entries(self.initial).T, on_left=True)

    def times_final(self, batch: Integers) -> Integers:
        """The entry v ∘ τ of each vector."""
        return self.coding.unpack(self._times_final(batch), 1)[:, 0]

    def initial_times(self, batch: Integers) -> Integers:
        """The entry σ ∘ v of each vector."""
        if isinstance(self.automaton, DeterministicAutomaton):
            return self.coding.unpack(batch[:, :1], 1)[:, 0]
        return self.coding.unpack(self._initial_times(batch), 1)[:, 0]

    def entries(self, batch: Integers) -> Integers:
        """The entries of vectors over this automaton's states."""
        return self.coding.unpack(batch, len(self.automaton))

    def vector(self, codes: Integers) -> Vector:
        """One vector over this automaton's states, decoded."""
        return self.coding.vector(codes, len(self.automaton), self.automaton.states)
