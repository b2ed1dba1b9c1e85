"""The coding for large automata with few edges, in which a vector costs only what it holds."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from functools import reduce

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Names, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coding import Map
from fuzzyda.engine.interned import Interned, OnEntries

Support = tuple[tuple[int, int], ...]
"""The places of a vector that are not zero, in order, each with its entry."""


class Sparse(Interned):
    """Vectors are numbered as they arise, like weights, and a code is one such number.

    The vector of zeros is number 0. The only products are those with the automaton's δ, σ and τ.
    """

    def __init__(self, structure: Structure, weights: Iterable[Weight], is_open: bool) -> None:
        super().__init__(structure, weights)
        self.is_open = is_open
        self._supports: list[Support] = [()]
        self._numbers: dict[Support, int] = {(): 0}

    def _number(self, entries: dict[int, int]) -> int:
        if self.zero in entries.values():
            entries = {at: entry for at, entry in entries.items() if entry != self.zero}
        support = tuple(sorted(entries.items()))
        number = self._numbers.setdefault(support, len(self._supports))
        if number == len(self._supports):
            self._supports.append(support)
            self.memory += 150 + 100 * len(support)
            budget.grow_to(self, self.memory)
        return number

    def _batch(self, vectors: Iterable[dict[int, int]]) -> Integers:
        return np.array([*map(self._number, vectors)], self.dtype).reshape(-1, 1)

    def _each(self, batch: Integers) -> Iterable[Support]:
        return map(self._supports.__getitem__, batch[:, 0].tolist())

    def _product(self, on_left: bool) -> OnEntries:
        return (lambda v, m: self._mul(m, v)) if on_left else self._mul

    def coded(self, vector: Vector) -> Integers:
        return self._batch([{at: self.entry(weight) for at, weight in vector.support()}])

    def vector(self, codes: Integers, length: int, names: Names = None) -> Vector:
        support = ((at, self.values[entry]) for at, entry in self._supports[codes.item()])
        return Vector.of(self.structure, length, support, names)

    def times_each(self, matrices: Sequence[Matrix], size: int, on_left: bool = False) -> Map:
        one, add, mul = self.one, self._add, self._product(on_left)
        edges: list[list[tuple[int, int, int]]] = [[] for _ in range(size)]
        for x, matrix in enumerate(matrices):
            for p, q, weight in matrix.support():
                edges[p].append((x, q, one if weight is self.structure.one else self.entry(weight)))

        def children(number: int) -> list[int]:
            products: defaultdict[int, dict[int, int]] = defaultdict(dict)
            for p, v in self._supports[number]:
                self.work += 1 + 2 * len(edges[p])
                for x, q, m in edges[p]:
                    term, sums = v if m == one else mul(v, m), products[x]
                    sums[q] = add(sums[q], term) if q in sums else term
            numbers = [0] * len(matrices)
            for x, sums in products.items():
                numbers[x] = self._number(sums)
            self.work += 5 * len(products)
            return numbers

        return _OneAtATime(children)

    def dot(self, codes: Integers, length: int, on_left: bool = False) -> Map:
        other, mul = dict(self._supports[codes.item()]), self._product(on_left)

        def entry(support: Support) -> int:
            terms = [mul(v, other[at]) for at, v in support if at in other]
            return reduce(self._add, terms) if terms else self.zero

        return lambda batch: np.array([*map(entry, self._each(batch))], self.dtype)

    def sums(self, batch: Integers) -> list[int]:
        """A row may hold several vectors, which then share their factor."""
        sums = [self.zero] * len(batch)
        for row, column in np.argwhere(batch).tolist():
            entries = (v for _, v in self._supports[batch.item(row, column)])
            sums[row] = reduce(self._add, entries, sums[row])
        return sums

    def divided(self, batch: Integers, factors: Integers) -> Integers:
        sums, result = factors.tolist(), batch.copy()
        for row, column in np.argwhere(batch).tolist():
            support = self._supports[batch.item(row, column)]
            result[row, column] = self._number({p: self._divide(v, sums[row]) for p, v in support})
        return result


class _OneAtATime:
    """The children of a batch, from those of a single state."""

    def __init__(self, children: Callable[[int], list[int]]) -> None:
        self._children = children

    def __call__(self, batch: Integers) -> Integers:
        return np.array([*map(self._children, batch[:, 0].tolist())], np.int32).reshape(-1, 1)

    def on_integers(self) -> Callable[[int], list[int]]:
        return self._children
