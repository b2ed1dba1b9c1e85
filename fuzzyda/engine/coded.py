"""An automaton in coded form: the few products that the constructions are written in."""

from functools import cached_property

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Law, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.bits import Bits
from fuzzyda.engine.coding import Coding, Map
from fuzzyda.engine.finite import Indices, Numerators, Ranks
from fuzzyda.engine.interned import Interned


def coding_for(structure: Structure, weights: set[Weight]) -> Coding:
    """The quickest coding that holds all that can be computed from some weights."""
    one = structure.one
    is_crisp = not weights or weights <= {structure.zero, one}
    if is_crisp and (Law.IDEMPOTENT in structure.laws or structure.add(one, one) == one):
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
        # A fraction is slow to hash, and most are the same few objects.
        return set({id(w): w for row in part.supports().values() for w in row.values()}.values())
    if isinstance(part, DeterministicAutomaton):
        return set(part.tree.final.values)
    ends = {weight for vector in (part.initial, part.final) for _, weight in vector.support()}
    return ends.union(*map(weights_in, part.transitions.values()))


def coding_of(*parts: Automaton | Matrix) -> Coding:
    structure = parts[0].structure
    if structure is named("boolean"):
        return coding_for(structure, set())
    return coding_for(structure, set().union(*map(weights_in, parts)))


class Coded:
    """An automaton whose products take and give batches of coded vectors.

    The coding also holds the weights of the `others`, which are to be used with it.
    """

    def __init__(self, A: Automaton, *others: Automaton | Matrix, coding: Coding | None = None):
        self.automaton = an_automaton(A)
        self.coding = coding or coding_of(A, *others)
        self.letters = range(len(A.alphabet))

    def delta(self, x: int) -> Integers:
        """The entries of the matrix of letter number x."""
        return self.coding.entries(self.automaton.transitions[self.automaton.alphabet[x]])

    @cached_property
    def initial(self) -> Integers:
        """σ, as a batch of one."""
        return self.coding.coded(self.automaton.initial)

    @cached_property
    def final(self) -> Integers:
        """τ, as a batch of one."""
        A, coding = self.automaton, self.coding
        if isinstance(A, DeterministicAutomaton):
            entries = np.array([coding.entry(w) for w in A.tree.final.values], coding.dtype)
            return coding.pack(entries[None, A.tree.final.codes])
        return coding.coded(A.final)

    @cached_property
    def times_each_delta(self) -> Map:
        """v ∘ δₓ for each letter x, vector after vector."""
        return self._times_each(list(self.automaton.transitions.values()), on_left=False)

    @cached_property
    def each_delta_times(self) -> Map:
        """δₓ ∘ v for each letter x, vector after vector."""
        A = self.automaton
        if not isinstance(A, DeterministicAutomaton):
            return self._times_each([matrix.T for matrix in A.transitions.values()], on_left=True)
        picks = A.successors.T.astype(np.intp).ravel()

        def picked(batch: Integers) -> Integers:
            # Each row of δₓ has a single one, so the product only picks entries.
            self.coding.work += len(batch) * len(picks) // 30
            return self.coding.pack(self.entries(batch).take(picks, axis=1).reshape(-1, len(A)))

        return picked

    def _times_each(self, matrices: list[Matrix], on_left: bool) -> Map:
        if not matrices:
            return lambda batch: batch[:0]
        return self.coding.times_each(matrices, len(self.automaton), on_left)

    @cached_property
    def times_final(self) -> Map:
        """The entry v ∘ τ of each vector."""
        return self.coding.dot(self.final, len(self.automaton))

    @cached_property
    def initial_times(self) -> Map:
        """The entry σ ∘ v of each vector."""
        if isinstance(self.automaton, DeterministicAutomaton):
            return lambda batch: self.coding.unpack(batch[:, :1], 1)[:, 0]
        return self.coding.dot(self.initial, len(self.automaton), on_left=True)

    def entries(self, batch: Integers) -> Integers:
        """The entries of vectors over this automaton's states."""
        return self.coding.unpack(batch, len(self.automaton))

    def vector(self, codes: Integers) -> Vector:
        """One vector over this automaton's states, decoded."""
        return self.coding.vector(codes, len(self.automaton), self.automaton.states)
