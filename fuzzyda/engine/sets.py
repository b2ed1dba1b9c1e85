"""The coding for large classical automata with few edges, in which a set costs what it holds."""

from array import array
from collections import defaultdict
from collections.abc import Callable
from itertools import count, pairwise

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Names, Vector
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coding import Map
from fuzzyda.engine.index import ANY_NUMBER
from fuzzyda.engine.sparse import Sparse

_FEW, _MOST_TERMS = 100, 1 << 20


class Sets(Sparse):
    """A set is numbered by the bytes of its members in order. The empty one is number 0."""

    def __init__(self, structure: Structure) -> None:
        super().__init__(structure, (), is_open=False)
        self._sets, self._number_of = [b""], {b"": 0}

    def numbered(self, sets: list[bytes]) -> list[int]:
        """A new set takes the number of its place in a list of all that were ever asked for."""
        known, first = len(self._number_of), len(self._sets)
        numbers = [*map(self._number_of.setdefault, sets, count(first))]
        if len(self._number_of) - known < len(sets):
            sets = [each if n == at else b"" for at, n, each in zip(count(first), numbers, sets)]
        self._sets += sets
        self.memory += 150 * (len(self._number_of) - known) + sum(map(len, sets)) + 16 * len(sets)
        budget.grow_to(self, self.memory)
        return numbers

    def members(self, number: int) -> memoryview:
        return memoryview(self._sets[number]).cast("i")

    def all_members(self, batch: Integers) -> tuple[Integers, Integers]:
        """The members of all the sets of a batch, and for each the place of its set."""
        sets = [*map(self._sets.__getitem__, batch[:, 0].tolist())]
        sizes = np.fromiter(map(len, sets), np.intp, len(sets)) // 4
        return np.frombuffer(b"".join(sets), np.int32), np.repeat(np.arange(len(sets)), sizes)

    def coded(self, vector: Vector) -> Integers:
        members = array("i", sorted(at for at, _ in vector.support()))
        return np.array([self.numbered([members.tobytes()])], self.dtype)

    def vector(self, codes: Integers, length: int, names: Names = None) -> Vector:
        support = dict.fromkeys(self.members(codes.item()), self.structure.one)
        return Vector.of(self.structure, length, support, names)

    def dot(self, codes: Integers, length: int, on_left: bool = False) -> Map:
        is_member = np.zeros(length, bool)
        is_member[self.all_members(codes)[0]] = True

        def meets(batch: Integers) -> Integers:
            members, owners = self.all_members(batch)
            entries = np.full(len(batch), self.zero, self.dtype)
            entries[owners[is_member.take(members)]] = self.one
            return entries

        return meets

    def along(self, edges: EdgeArrays, on_left: bool) -> Map:
        return _Moves(self, edges, on_left)


class _Moves:
    """For each set of a batch and each letter, the set that the edges lead to."""

    bound = ANY_NUMBER

    def __init__(self, sets: Sets, edges: EdgeArrays, is_backwards: bool) -> None:
        ends = edges.sources, edges.targets
        sources, targets = ends[::-1] if is_backwards else ends
        order = np.argsort(sources, kind="stable")
        self._sets, self._letters = sets, len(edges.alphabet)
        self._degrees = np.bincount(sources, minlength=len(edges.states))
        self._starts = np.cumsum(self._degrees) - self._degrees
        # An edge is one number, with its letter above its target, so that one sort groups them.
        self._moves = (edges.letters.astype(np.int64) << 32 | targets).take(order)

    def __call__(self, batch: Integers) -> Integers:
        members, owners = self._sets.all_members(batch)
        degrees = self._degrees.take(members)
        if len(batch) > 1 and degrees.sum() > _MOST_TERMS:
            return np.vstack([*map(self, np.array_split(batch, 2))])
        before = np.cumsum(degrees) - degrees
        edges = np.repeat(self._starts.take(members) - before, degrees) + np.arange(degrees.sum())
        rows = owners.astype(np.int64) * self._letters << 32  # In a browser an index has 32 bits.
        terms = np.sort(self._moves.take(edges) + np.repeat(rows, degrees), kind="stable")
        terms = terms[np.diff(terms, prepend=-1) != 0]
        firsts = np.flatnonzero(np.diff(terms >> 32, prepend=-1))
        content, cuts = terms.astype(np.int32).tobytes(), [*(4 * firsts).tolist(), 4 * len(terms)]
        children = np.zeros((len(batch) * self._letters, 1), self._sets.dtype)
        sets = [content[start:end] for start, end in pairwise(cuts)]
        children[terms.take(firsts) >> 32, 0] = self._sets.numbered(sets)
        self._sets.work += 500 + len(edges) // 3 + 3 * len(sets)
        return children

    def on_integers(self) -> Callable[[int], list[int]]:
        starts, degrees, moves = self._starts.data, self._degrees.data, self._moves.data

        def children(number: int) -> list[int]:
            targets: defaultdict[int, set[int]] = defaultdict(set)
            members = self._sets.members(number)
            if len(members) > _FEW or sum(map(degrees.__getitem__, members)) > _FEW:
                numbers: list[int] = self(np.array([[number]]))[:, 0].tolist()
                return numbers
            for p in members:
                self._sets.work += 1 + 2 * degrees[p]
                for move in moves[starts[p] : starts[p] + degrees[p]]:
                    targets[move >> 32].add(move & 0xFFFFFFFF)
            sets = [array("i", sorted(each)).tobytes() for each in targets.values()]
            numbers = [0] * self._letters
            for x, child in zip(targets, self._sets.numbered(sets), strict=True):
                numbers[x] = child
            return numbers

        return children
