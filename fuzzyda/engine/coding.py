"""Weights as small integers, so that whole batches of vectors are multiplied at once.

A coding turns each weight into an *entry*, and a vector of entries into a row of *codes*. The two
differ only where entries are packed as bits. Equal vectors always have equal codes.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Names, Vector, require_entries
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers

Map = Callable[[Integers], Integers]
"""A function from a batch of coded vectors, one to a row, to another."""

LARGEST_CHUNK = 1 << 19
"""The bytes that a kernel handles in one go: few enough to stay in the cache."""


def require_matrices(size_in_bytes: int, states: int) -> None:
    reason = f"the matrices of {states:,} states do not fit the limit on memory"
    budget.require_memory(4 * size_in_bytes, reason)


class Coding(ABC):
    """The arithmetic of a structure on entries. `values[entry]` is the weight of an entry."""

    is_open = False
    """Whether there may be no end to the weights that arise."""
    is_growing = False
    """Whether weights are numbered as they arise, so that any of them may pass a limit."""
    terms_in_a_unit = 1
    """About how many terms of a product make one unit of work."""
    kept_whole = 64
    """The length up to which a vector is quicker with its zeros than without."""
    bound: int | None = None
    """What no code reaches, if that is known."""

    def __init__(self, structure: Structure, values: Sequence[Weight], dtype: Any) -> None:
        self.structure, self.values, self.dtype = structure, values, np.dtype(dtype)
        self.zero, self.one = self.entry(structure.zero), self.entry(structure.one)
        self.work = 0
        self.memory = 0

    @abstractmethod
    def entry(self, weight: Weight) -> int:
        """The entry for a weight."""

    @abstractmethod
    def add(self, a: Integers, b: Integers) -> Integers:
        """The sums of codes, place by place."""

    @abstractmethod
    def meet(self, a: Integers, b: Integers) -> Integers:
        """The meets of codes, place by place."""

    @abstractmethod
    def residuum(self, a: Integers, b: Integers) -> Integers:
        """The residua of entries, place by place."""

    @abstractmethod
    def times(self, matrix: Integers, on_left: bool = False) -> Map:
        """v ↦ ⨁ᵢ v(i) ⊗ M(i, ·) for a matrix of entries; `on_left` makes it M(i, ·) ⊗ v(i)."""

    @abstractmethod
    def implies(self, matrix: Integers) -> Map:
        """v ↦ ⋀ᵢ M(i, ·) → v(i) for a matrix of entries."""

    def times_each(self, matrices: Sequence[Matrix], size: int, on_left: bool = False) -> Map:
        """The products with each of some square matrices, vector after vector."""
        require_matrices(len(matrices) * size * size * self.dtype.itemsize, size)
        side_by_side = self.times(np.hstack([self.entries(M) for M in matrices]), on_left)
        return lambda batch: side_by_side(batch).reshape(-1, size)

    def dot(self, codes: Integers, length: int, on_left: bool = False) -> Map:
        """The entry v ∘ w of each vector, for one coded vector w; `on_left` makes it w ∘ v."""
        product = self.times(self.unpack(codes, length).T, on_left)
        return lambda batch: product(batch)[:, 0]

    def coded(self, vector: Vector) -> Integers:
        """A vector as a batch of one."""
        return self.entries(vector)

    def pack(self, entries: Integers) -> Integers:
        """Codes from entries."""
        return entries

    def unpack(self, codes: Integers, length: int) -> Integers:
        """The entries of coded vectors of a given length."""
        return codes

    def entries(self, array: Vector | Matrix) -> Integers:
        """A matrix as entries, or a vector as a matrix of one row."""
        shape = array.shape if isinstance(array, Matrix) else (1, len(array))
        require_matrices(shape[0] * shape[1] * self.dtype.itemsize, shape[1])
        table = np.full(shape, self.zero, self.dtype)
        if isinstance(array, Vector):
            for column, weight in array.support():
                table[0, column] = self.entry(weight)
        else:
            for row, column, weight in array.support():
                table[row, column] = self.entry(weight)
        return table

    def vector(self, codes: Integers, length: int, names: Names = None) -> Vector:
        """One coded vector, decoded."""
        entries = self.unpack(codes, length)
        places = np.flatnonzero(entries != self.zero)
        weights = map(self.values.__getitem__, entries[places].tolist())
        support = dict(zip(places.tolist(), weights, strict=True))
        return Vector.of(self.structure, length, support, names)

    def matrix(self, codes: Integers, names: Names = None) -> Matrix:
        """The square matrix whose rows are some coded vectors."""
        size = len(codes)
        if size > 1000:  # Decoding would find out too, but slowly.
            entries = np.count_nonzero(self.unpack(codes, size) != self.zero)
            require_entries(int(entries), (size, size))
        blank = Matrix.of(self.structure, (size, size), (), names)
        return blank.with_rows((self.vector(row, size) for row in codes), size)

    def take_work(self) -> int:
        """The work done since this was last asked."""
        work, self.work = self.work, 0
        return work
