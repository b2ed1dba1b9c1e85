"""Zero and one as bits, so that a set of states is a few machine words or one Python integer."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coding import LARGEST_CHUNK, Coding, Map, require_matrices

WORD = np.dtype("<u8")

_WITHOUT_A_TABLE, _LARGEST_TABLE = 32, 1 << 23
_OR: Any = np.bitwise_or
_AND: Any = np.bitwise_and


def _words(bits: int) -> int:
    return -(-bits // 64)


def _bytes(codes: Integers) -> NDArray[np.uint8]:
    return np.ascontiguousarray(codes, WORD).view(np.uint8)


class Bits(Coding):
    """An entry is 0 or 1, and a code is a word of 64 entries."""

    add, meet = _OR, _AND
    terms_in_a_unit, kept_whole = 6000, 1280

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure, (structure.zero, structure.one), np.uint8)

    def entry(self, weight: Weight) -> int:
        zero = self.structure.zero
        return int(weight is self.structure.one or (weight is not zero and weight != zero))

    def pack(self, entries: Integers) -> Integers:
        length = entries.shape[-1]
        octets = np.zeros((*entries.shape[:-1], 8 * _words(length)), np.uint8)
        octets[..., : -(-length // 8)] = np.packbits(entries, axis=-1, bitorder="little")
        return octets.view(WORD)

    def unpack(self, codes: Integers, length: int) -> Integers:
        return np.unpackbits(_bytes(codes), -1, length, "little")

    def residuum(self, a: Integers, b: Integers) -> Integers:
        return np.asarray(a <= b, self.dtype)

    def coded(self, vector: Vector) -> Integers:
        members = sum(1 << at for at, _ in vector.support())
        return np.frombuffer(members.to_bytes(8 * _words(len(vector)), "little"), WORD)[None]

    def dot(self, codes: Integers, length: int, on_left: bool = False) -> Map:
        return lambda batch: np.asarray((batch & codes).any(axis=1)).view(np.uint8)

    def times(self, matrix: Integers, on_left: bool = False) -> Map:
        return Unions(self, self.pack(matrix), matrix.shape[1])

    def times_each(self, matrices: Sequence[Matrix], size: int, on_left: bool = False) -> Map:
        width, letters = 8 * _words(size), len(matrices)
        require_matrices(size * letters * width, size)
        rows = bytearray(size * letters * width)
        for x, matrix in enumerate(matrices):
            for p, row in matrix.supports().items():
                start = (p * letters + x) * width
                for q in row:
                    rows[start + (q >> 3)] |= 1 << (q & 7)
        return Unions(self, np.frombuffer(rows, WORD).reshape(size, -1), size)

    def implies(self, matrix: Integers) -> Map:
        # Every M(i, a) → v(i) holds just when no i has M(i, a) without v(i).
        some, everything = self.times(matrix), self.pack(np.ones_like(matrix[:1]))
        return lambda batch: some(~batch) ^ everything


class Unions:
    """For each set, the union of the `rows` of its members, cut into sets of `size` bits."""

    def __init__(self, coding: Coding, rows: Integers, size: int) -> None:
        width = _words(size)
        self._coding, self._rows, self._width, self._served = coding, rows, width, 0
        self.bound = 1 << min(size, 64)

    def __call__(self, batch: Integers) -> Integers:
        rows, places = self._rows, -(-len(self._rows) // 8)
        self._served += len(batch)
        # By then, a table of the unions for each value of each byte has paid for itself.
        has_table = self._served > _WITHOUT_A_TABLE and 32 * rows.nbytes <= _LARGEST_TABLE
        octets = _bytes(batch)[:, :places]
        result = np.zeros((len(batch), rows.shape[1]), WORD)
        if has_table:
            chunk = max(1, LARGEST_CHUNK // (places * rows[0].nbytes))
            offsets = np.arange(0, 256 * places, 256)[:, None]
            for start in range(0, len(batch), chunk):
                terms = self._table.take(octets[start : start + chunk].T + offsets, axis=0)
                _OR.reduce(terms, axis=0, out=result[start : start + chunk])
            self._coding.work += 100 + result.size * places // 30
        else:
            for union, members in zip(
                result, np.unpackbits(octets, 1, len(rows), "little"), strict=True
            ):
                chosen = rows[members.view(bool)]
                _OR.reduce(chosen, axis=0, out=union)
                self._coding.work += 100 + (len(rows) + chosen.size) // 30
        return result.reshape(-1, self._width)

    @cached_property
    def _table(self) -> Integers:
        size, words = self._rows.shape
        eights = np.zeros((-(-size // 8), 8, words), WORD)
        eights.reshape(-1, words)[:size] = self._rows
        table = np.zeros((len(eights), 256, words), WORD)
        for bit in range(8):
            _OR(table[:, : 1 << bit], eights[:, bit, None], out=table[:, 1 << bit : 2 << bit])
        return table.reshape(-1, words)

    def on_integers(self) -> Callable[[int], list[int]] | None:
        """The same for one set as a Python integer, unless those would be too long to be quick."""
        length = 8 * self._rows.shape[1]
        if length > 512:
            return None
        content, bits = self._rows.tobytes(), 64 * self._width
        starts, shifts = range(0, len(content), length), range(0, 8 * length, bits)
        rows = [0, *[int.from_bytes(content[at : at + length], "little") for at in starts]]
        mask = (1 << bits) - 1

        def unions(members: int) -> list[int]:
            union = 0
            while members:
                last = members.bit_length()
                union |= rows[last]
                members ^= 1 << (last - 1)
            return [union >> shift & mask for shift in shifts]

        return unions
