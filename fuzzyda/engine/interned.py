"""The coding that serves any structure: weights are numbered as they arise."""

from collections.abc import Callable, Iterable
from functools import lru_cache, reduce

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Operation, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.numbers import digits
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coding import Coding, Map

OnEntries = Callable[[int, int], int]

_REMEMBERED_RESULTS = 1 << 16


class Interned(Coding):
    """Computes with the structure's own operations, and remembers the results."""

    is_growing = True

    def __init__(self, structure: Structure, weights: Iterable[Weight] = ()) -> None:
        self._values = list(dict.fromkeys([structure.zero, structure.one, *weights]))
        self._entries = {weight: entry for entry, weight in enumerate(self._values)}
        self._digits = list(map(digits, self._values))
        super().__init__(structure, self._values, np.int32)
        self._add, self._mul = self._on_entries(structure.add), self._on_entries(structure.mul)
        self._meet = self._on_entries(structure.meet)
        self._residuum = self._on_entries(structure.residuum)
        self._divide = self._on_entries(structure.divide)
        self.is_open = not structure.is_locally_finite

    def entry(self, weight: Weight) -> int:
        entry = self._entries.setdefault(weight, len(self._values))
        if entry == len(self._values):
            size = digits(weight)
            self._values.append(weight)
            self._digits.append(size)
            self.memory += 200 + size
            if size > (most := limits.digits * (20 if self.structure.is_locally_finite else 1)):
                reason = f"a weight has grown longer than {most:,} digits"
                budget.refuse("digits", reason)
        return entry

    def _on_entries(self, operation: Operation) -> OnEntries:
        @lru_cache(_REMEMBERED_RESULTS)
        def apply(a: int, b: int) -> int:
            length = self._digits[a] + self._digits[b]
            self.work += 40 + length // 4 + 100 * (length // 2000) ** 2
            return self.entry(operation(self._values[a], self._values[b]))

        return apply

    def _place_by_place(self, operation: OnEntries, a: Integers, b: Integers) -> Integers:
        results: Integers = np.asarray(np.frompyfunc(operation, 2, 1)(a, b), self.dtype)
        self.work += results.size
        return results

    def add(self, a: Integers, b: Integers) -> Integers:
        return self._place_by_place(self._add, a, b)

    def meet(self, a: Integers, b: Integers) -> Integers:
        return self._place_by_place(self._meet, a, b)

    def residuum(self, a: Integers, b: Integers) -> Integers:
        return self._place_by_place(self._residuum, a, b)

    def sums(self, batch: Integers) -> list[int]:
        """The ⊕ of the entries of each vector."""
        self.work += 2 * batch.size
        return [reduce(self._add, vector) for vector in batch.tolist()]

    def divided(self, batch: Integers, factors: Integers) -> Integers:
        """Each vector divided by its factor, in a structure that has division."""
        return self._place_by_place(self._divide, batch, factors[:, None])

    def times(self, matrix: Integers, on_left: bool = False) -> Map:
        mul = self._mul
        term = (lambda v, m: mul(m, v)) if on_left else mul
        return self._fold(matrix, term, self._add, self.zero)

    def implies(self, matrix: Integers) -> Map:
        residuum = self._residuum
        return self._fold(matrix, lambda v, m: residuum(m, v), self._meet, self.one)

    def _fold(self, matrix: Integers, term: OnEntries, combine: OnEntries, neutral: int) -> Map:
        """v ↦ the combination over all places i of term(v[i], matrix[i]).

        A term is neutral if v[i] is, or if the matrix has zero there, so both are skipped.
        """
        width = matrix.shape[1]
        rows = [[(j, m) for j, m in enumerate(row) if m != self.zero] for row in matrix.tolist()]
        cost = 10 + 2 * sum(map(len, rows)) + len(rows)

        def apply(batch: Integers) -> Integers:
            results = []
            for vector in batch.tolist():
                result = [neutral] * width
                for v, row in zip(vector, rows, strict=True):
                    if v != neutral:
                        for j, m in row:
                            so_far = result[j]
                            new = term(v, m)
                            result[j] = new if so_far == neutral else combine(so_far, new)
                results.append(result)
            self.work += cost * len(batch)
            return np.array(results, self.dtype).reshape(len(batch), width)

        return apply
