"""Codings for the cases where only finitely many weights can arise, which NumPy can multiply."""

from abc import abstractmethod
from collections.abc import Callable, Iterable
from math import lcm
from typing import Any

import numpy as np

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers, Lazy
from fuzzyda.engine.coding import Coding, Map

Binary = Callable[[Integers, Integers], Integers]

# As methods these stay ufuncs, so that `_combined` can have NumPy reduce with them.
_MAXIMUM: Any = np.maximum
_MINIMUM: Any = np.minimum
_OR: Any = np.bitwise_or
_AND: Any = np.bitwise_and

_LARGEST_TABLE = 1 << 22
_LARGEST_CHUNK = 1 << 19  # Codes handled in one go: few enough to stay in the cache.


class Finite(Coding):
    """Every product with a matrix is a fold over the places of the vector, of one row for each."""

    @abstractmethod
    def mul(self, a: Integers, b: Integers) -> Integers:
        """The products of entries, place by place."""

    @abstractmethod
    def residuum(self, a: Integers, b: Integers) -> Integers:
        """The residua of entries, place by place."""

    def times(self, matrix: Integers, on_left: bool = False) -> Map:
        term = (lambda v, rows: self.mul(rows, v)) if on_left else self.mul
        return self._fold(matrix, term, self.add, len(self.values))

    def implies(self, matrix: Integers) -> Map:
        term: Binary = lambda v, rows: self.residuum(rows, v)  # noqa: E731
        return self._fold(matrix, term, self.meet, len(self.values))

    def _fold(self, rows: Integers, term: Binary, combine: Binary, code_count: int) -> Map:
        """v ↦ the combination over all places i of term(v[i], rows[i])."""
        # A row of zeros changes neither a sum of products nor a meet of residua.
        places = np.flatnonzero((rows != self.zero).reshape(len(rows), -1).any(axis=1))
        places = places if len(places) else np.array([0])
        rows, width = rows[places, None], rows.shape[-1]
        offsets = np.arange(len(places))[:, None] * code_count
        chunk = max(1, _LARGEST_CHUNK // (len(places) * width))
        fits = len(places) * code_count * width <= _LARGEST_TABLE
        table: Integers | None = None
        served = 0

        def apply(batch: Integers) -> Integers:
            nonlocal table, served
            served += len(batch)
            if table is None and fits and served > code_count:
                # By now a table of every possible term has cost less than computing them.
                every_code = np.arange(code_count, dtype=self.dtype)[None, :, None]
                table = term(every_code, rows).reshape(-1, width)
            result = np.empty((len(batch), width), self.dtype)
            for start in range(0, len(batch), chunk):
                codes = batch[start : start + chunk].T[places]
                if table is None:
                    terms = term(codes[:, :, None], rows)
                else:
                    terms = table.take(codes.astype(np.intp) + offsets, axis=0)
                result[start : start + chunk] = _combined(terms, combine)
            self.work += 100 + len(batch) * len(places) * (width + 30) // 500
            return result

        return apply


def _combined(terms: Integers, combine: Binary) -> Integers:
    """Combine along the first axis. Halving is sound: sums and meets associate and commute."""
    if isinstance(combine, np.ufunc):
        reduced: Integers = combine.reduce(terms, axis=0)
        return reduced
    while len(terms) > 1:
        half = len(terms) // 2
        terms[:half] = combine(terms[:half], terms[-half:])
        terms = terms[: len(terms) - half]
    first: Integers = terms[0]
    return first


class Chain(Finite):
    """A chain of degrees whose entries are in the same order as the degrees."""

    add, meet = _MAXIMUM, _MINIMUM


class Ranks(Chain):
    """Gödel degrees by rank: min, max and → only ever return an operand, or 1."""

    mul = _MINIMUM

    def __init__(self, structure: Structure, weights: Iterable[Weight]) -> None:
        values = sorted({structure.zero, structure.one, *weights})
        self._rank = {weight: rank for rank, weight in enumerate(values)}
        super().__init__(structure, values, np.min_scalar_type(len(values)))

    def entry(self, weight: Weight) -> int:
        return self._rank[weight]

    def residuum(self, a: Integers, b: Integers) -> Integers:
        return np.where(a <= b, self.dtype.type(self.one), b)


class Numerators(Chain):
    """Łukasiewicz degrees over their common denominator, which no operation leaves."""

    LARGEST_DENOMINATOR = 1 << 40

    def __init__(self, structure: Structure, weights: Iterable[Weight]) -> None:
        self._denominator = denominator = self.common_denominator(weights)
        values = Lazy(denominator + 1, lambda numerator: Exact(numerator, denominator))
        # The type must hold the sum of two numerators.
        super().__init__(structure, values, np.min_scalar_type(2 * denominator))

    @staticmethod
    def common_denominator(weights: Iterable[Weight]) -> int:
        return lcm(*(weight.denominator for weight in weights))

    def entry(self, weight: Weight) -> int:
        return int(weight.numerator * (self._denominator // weight.denominator))

    def mul(self, a: Integers, b: Integers) -> Integers:
        product: Integers = np.maximum(a + b, self.one) - self.one
        return product

    def residuum(self, a: Integers, b: Integers) -> Integers:
        implied: Integers = np.minimum(self.one - a + b, self.one)
        return implied


class Indices(Finite):
    """The elements of a finite structure by their place in its tables."""

    def __init__(self, structure: Structure) -> None:
        assert structure.tables
        self._tables = structure.tables
        super().__init__(structure, self._tables.elements, np.uint8)

    def entry(self, weight: Weight) -> int:
        return self._tables.index[weight]

    def add(self, a: Integers, b: Integers) -> Integers:
        return self._tables.add[a, b]

    def mul(self, a: Integers, b: Integers) -> Integers:
        return self._tables.mul[a, b]

    def meet(self, a: Integers, b: Integers) -> Integers:
        assert self._tables.meet is not None
        return self._tables.meet[a, b]

    def residuum(self, a: Integers, b: Integers) -> Integers:
        assert self._tables.residuum is not None
        return self._tables.residuum[a, b]


class Bits(Finite):
    """Zero and one, eight to a byte. A place of the fold is a byte, and stands for eight rows."""

    add, mul, meet = _OR, _AND, _AND

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure, (structure.zero, structure.one), np.uint8)

    def entry(self, weight: Weight) -> int:
        return int(weight != self.structure.zero)

    def pack(self, entries: Integers) -> Integers:
        return np.packbits(entries, axis=-1, bitorder="little")

    def unpack(self, codes: Integers, length: int) -> Integers:
        return np.unpackbits(codes.astype(np.uint8, copy=False), -1, length, "little")

    def residuum(self, a: Integers, b: Integers) -> Integers:
        return (a ^ 1) | b

    def times(self, matrix: Integers, on_left: bool = False) -> Map:
        rows = np.pad(self.pack(matrix), [(0, -len(matrix) % 8), (0, 0)])
        shifts = np.arange(8, dtype=np.uint8)

        def term(byte: Integers, eight_rows: Integers) -> Integers:
            chosen = (byte >> shifts & 1)[..., None] * eight_rows
            return _combined(np.moveaxis(chosen, 2, 0), _OR)

        return self._fold(rows.reshape(-1, 8, rows.shape[1]), term, self.add, 256)

    def implies(self, matrix: Integers) -> Map:
        # Every M(i, a) → v(i) holds just when no i has M(i, a) without v(i).
        some, everything = self.times(matrix), self.pack(np.ones_like(matrix[:1]))
        return lambda batch: some(~batch) ^ everything
