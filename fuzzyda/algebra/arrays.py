"""Immutable vectors and matrices of weights: fuzzy sets and fuzzy relations."""

import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence, Set
from itertools import repeat
from typing import Any, Self, overload

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra import budget
from fuzzyda.algebra.frames import as_plain, as_plain_row, labels_of
from fuzzyda.algebra.laws import ORDERED, Operation, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.errors import InputError, bad_value, counted, listed
from fuzzyda.rich import Rich

Names = Sequence[Hashable] | None
Support = dict[int, Weight]
"""The weights other than zero, by position. Large automata are mostly zeros."""

_MOST_PRINTED, _BYTES_OF_AN_ENTRY = 12, 100


class _Array(Rich):
    """What vectors and matrices share: a structure, and order and lattice operations by entry."""

    __slots__ = ("_names", "_structure")
    __array_ufunc__ = None  # NumPy then leaves `@` and `==` to this class.
    _structure: Structure
    _names: Names

    @property
    def structure(self) -> Structure:
        return self._structure

    @property
    def names(self) -> Names:
        """The states that the positions stand for, if known. They serve as headers."""
        return self._names

    def _position(self, at: Any, length: int) -> int:
        """An index, or the name of a state."""
        try:
            return range(length)[operator.index(at)]
        except TypeError:
            if self.names is None or at not in self.names:
                names = f", or one of {listed(self.names)}" if self.names else ""
                raise bad_value("The index", at, f"Give a number{names}.") from None
            return self.names.index(at)

    def entrywise(self, operation: Operation, other: Any) -> Self:
        raise NotImplementedError

    def __or__(self, other: Any) -> Self:
        return self.entrywise(self.structure.add, other)

    def __and__(self, other: Any) -> Self:
        return self.entrywise(self.structure.meet, other)

    def __rmatmul__(self, other: Any) -> Any:
        return as_array(self.structure, other) @ self

    def __le__(self, other: Any) -> bool:
        self.structure.require(ORDERED, "Comparing by ≤")
        return bool(self | other == other)

    def __ge__(self, other: Any) -> bool:
        self.structure.require(ORDERED, "Comparing by ≥")
        return bool(self | other == self)

    def __getnewargs__(self) -> tuple[Structure, tuple[()]]:
        return self.structure, ()


class Vector(_Array, Sequence[Weight]):
    """A row or column of weights; over a lattice, a fuzzy set.

    `@` composes, `|` and `&` are join and meet by entry, and `<=` is inclusion.

    >>> Vector("godel", [1, 0.5]) @ Vector("godel", [0.2, "2/3"])
    0.5
    """

    __slots__ = ("_length", "_support")
    _length: int
    _support: Support

    def __new__(
        cls, structure: str | Structure, weights: Any, names: Names = None, place: str = "vector"
    ) -> "Vector":
        structure = named(structure)
        if isinstance(weights, Vector):
            same_structure(structure, weights.structure)
            names = weights.names if names is None else names
            if names is None or len(names) == len(weights):
                return cls.of(structure, len(weights), dict(sorted(weights.support())), names)
        names = labels_of(weights) if names is None else names
        typed = as_list(as_plain_row(weights, names, place), place, "a list of weights")
        if names is not None and len(names) != len(typed):
            raise InputError(
                f"{place} has {counted(len(typed), 'entry', 'entries')}, but there "
                f"{'is' if len(names) == 1 else 'are'} {counted(len(names), 'state')}. "
                "Give one weight for each state."
            )
        read = [structure.weight(value, f"{place}[{at}]") for at, value in enumerate(typed)]
        return cls.of(structure, len(read), enumerate(read), names)

    @classmethod
    def of(
        cls,
        structure: Structure,
        length: int,
        entries: Iterable[tuple[int, Weight]] | dict[int, Weight],
        names: Names = None,
    ) -> "Vector":
        """A vector from positions and weights that are known to be valid, or from its `Support`."""
        self = object.__new__(cls)
        self._structure, self._length, self._names = structure, length, names
        if not isinstance(entries, dict):
            one, zero = structure.one, structure.zero
            entries = {at: w for at, w in entries if w is one or (w is not zero and w != zero)}
        self._support = entries
        return self

    def support(self) -> Iterable[tuple[int, Weight]]:
        """The positions whose weight is not zero, each with its weight."""
        return self._support.items()

    def __len__(self) -> int:
        return self._length

    def __iter__(self) -> Iterator[Weight]:
        return map(self._support.get, range(self._length), repeat(self.structure.zero))

    def __getitem__(self, at: Any) -> Any:
        if isinstance(at, slice):
            return tuple(self[position] for position in range(self._length)[at])
        return self._support.get(self._position(at, self._length), self.structure.zero)

    def entrywise(self, operation: Operation, other: Any) -> "Vector":
        """The vector of an operation's results on this vector's entries and the other's."""
        first, second, zero = self._support, self.partner(other)._support, self.structure.zero
        places: Iterable[int] = range(len(self))
        if len(first) + len(second) < len(self) and operation(zero, zero) == zero:
            places = sorted(first.keys() | second.keys())
        results = ((at, operation(first.get(at, zero), second.get(at, zero))) for at in places)
        return Vector.of(self.structure, len(self), results, self.names)

    def partner(self, other: Any) -> "Vector":
        """The other operand of an operation, as a vector of this structure and length."""
        vector = other if isinstance(other, Vector) else Vector(self.structure, other)
        same_structure(self.structure, vector.structure)
        _same_size(len(self), len(vector))
        return vector

    def __matmul__(self, other: Any) -> Any:
        if _is_formula(other):
            return NotImplemented
        other = as_array(self.structure, other)
        add, mul = self.structure.add, self.structure.mul
        if isinstance(other, Vector):
            column = self.partner(other)._support
            return self.structure.sum(
                mul(w, column[at]) for at, w in self.support() if at in column
            )
        _same_size(len(self), len(other))
        sums: dict[int, Weight] = {}
        for row, weight in self.support():
            for at, entry in other._rows.get(row, {}).items():
                term = mul(weight, entry)
                sums[at] = add(sums[at], term) if at in sums else term
        return Vector.of(self.structure, other.shape[1], sums.items(), other.names)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Vector):
            mine = self.structure, self._length, self._support
            return mine == (other.structure, other._length, other._support)
        try:
            return self == Vector(self.structure, other)
        except InputError:
            return False

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        # `fromiter` keeps a weight that is itself a tuple in one piece.
        return np.fromiter(self, object, len(self)).astype(dtype or object)

    @property
    def is_set(self) -> bool:
        # A Boolean vector that has names is shown as the set of its states.
        return self.names is not None and self.structure is named("boolean")

    def __repr__(self) -> str:
        most, names = 4 * _MOST_PRINTED, self.names or ()
        if self.is_set:
            count, brackets = len(self._support), "{}"
            shown = [str(names[at]) for at in sorted(self._support)[:most]]
        else:
            count, brackets = len(self), "()"
            shown = [self.structure.show(weight) for weight in self[:most]]
        rest = [f"… {count - most:,} more"] if count > most else []
        return brackets[0] + ", ".join(shown + rest) + brackets[1]


class Matrix(_Array, Sequence[Vector]):
    """Rows of weights; over a lattice, a fuzzy relation. It has the operators of `Vector`.

    >>> R = Matrix("product", [[1, 0.5], [0, 0.5]])
    >>> R @ R
    [1   0.5]
    [0  0.25]
    """

    __slots__ = ("_rows", "_shape")
    _rows: dict[int, Support]
    _shape: tuple[int, int]

    def __new__(
        cls, structure: str | Structure, rows: Any, names: Names = None, place: str = "matrix"
    ) -> "Matrix":
        structure = named(structure)
        if names is None:
            names = rows.names if isinstance(rows, Matrix) else labels_of(rows, if_square=True)
        typed = as_list(as_plain(rows, names, place), place, "a list of rows")
        if names is not None and len(names) != len(typed):
            raise InputError(
                f"{place} has {counted(len(typed), 'row')}, but it must be {len(names)} × "
                f"{len(names)}. Give one row for each state."
            )
        read = [Vector(structure, row, names, f"{place}[{at}]") for at, row in enumerate(typed)]
        width = len(read[0]) if read else 0
        for at, row in enumerate(read):
            if len(row) != width:
                raise InputError(
                    f"{place}[{at}] has {counted(len(row), 'entry', 'entries')}, but "
                    f"{place}[0] has {width}. Make all rows the same length."
                )
        entries = ((i, j, weight) for i, row in enumerate(read) for j, weight in row.support())
        return cls.of(structure, (len(read), width), entries, names)

    @classmethod
    def of(
        cls,
        structure: Structure,
        shape: tuple[int, int],
        entries: Iterable[tuple[int, int, Weight]],
        names: Names = None,
    ) -> "Matrix":
        """A matrix from rows, columns and weights that are known to be valid."""
        rows: dict[int, Support] = {}
        one, zero = structure.one, structure.zero
        for row, column, weight in entries:
            if weight is one or (weight is not zero and weight != zero):
                rows.setdefault(row, {})[column] = weight
        self = object.__new__(cls)
        self._structure, self._shape, self._names, self._rows = structure, shape, names, rows
        return self

    @classmethod
    def identity(cls, structure: str | Structure, size: int, names: Names = None) -> "Matrix":
        """The matrix with one on its diagonal and zero elsewhere: the relation of equality."""
        structure = named(structure)
        diagonal = ((at, at, structure.one) for at in range(size))
        return cls.of(structure, (size, size), diagonal, names)

    @property
    def shape(self) -> tuple[int, int]:
        return self._shape

    @property
    def T(self) -> "Matrix":
        """The transpose; for a relation R, its inverse R⁻¹."""
        entries = ((column, row, weight) for row, column, weight in self.support())
        return Matrix.of(self.structure, (self.shape[1], self.shape[0]), entries, self.names)

    def support(self) -> Iterator[tuple[int, int, Weight]]:
        """The row, column and weight of each entry that is not zero."""
        return ((i, j, weight) for i, row in self._rows.items() for j, weight in row.items())

    def supports(self) -> Mapping[int, Mapping[int, Weight]]:
        """The same by rows, for those that are not all zero. It is not to be changed."""
        return self._rows

    def __len__(self) -> int:
        return self.shape[0]

    @overload
    def __getitem__(self, at: int) -> Vector: ...
    @overload
    def __getitem__(self, at: slice) -> tuple[Vector, ...]: ...
    @overload
    def __getitem__(self, at: tuple[Any, Any]) -> Any: ...
    def __getitem__(self, at: int | slice | tuple[Any, Any]) -> Any:
        if isinstance(at, tuple):
            rows, columns = at
            if isinstance(rows, slice):
                return tuple(row[columns] for row in self[rows])
            return self[rows][columns]
        if isinstance(at, slice):
            return tuple(self[row] for row in range(len(self))[at])
        row = self._rows.get(self._position(at, len(self)), {})
        return Vector.of(self.structure, self.shape[1], row, self.names)

    def with_rows(self, rows: Iterable[Vector], width: int) -> "Matrix":
        """A matrix of this one's height, from rows that are known to be valid."""
        names = self.names if width == len(self) else None
        new = Matrix.of(self.structure, (len(self), width), (), names)
        entries = 0
        for at, row in enumerate(rows):
            if row._support:
                new._rows[at] = row._support
                require_entries(entries := entries + len(row._support), new.shape)
        return new

    def entrywise(self, operation: Operation, other: Any) -> "Matrix":
        """The matrix of an operation's results on this matrix's entries and the other's."""
        other = other if isinstance(other, Matrix) else Matrix(self.structure, other)
        _same_size(len(self), len(other))
        rows = (mine.entrywise(operation, its) for mine, its in zip(self, other, strict=True))
        return self.with_rows(rows, self.shape[1])

    def __matmul__(self, other: Any) -> Any:
        if _is_formula(other):
            return NotImplemented
        other = as_array(self.structure, other)
        _same_size(self.shape[1], len(other))
        if isinstance(other, Matrix):
            return self.with_rows((row @ other for row in self), other.shape[1])
        places = other._support.keys()
        entries = (
            (p, self[p] @ other) for p, row in self._rows.items() if not places.isdisjoint(row)
        )
        return Vector.of(self.structure, len(self), entries, self.names)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Matrix):
            mine = self.structure, self.shape, self._rows
            return mine == (other.structure, other.shape, other._rows)
        try:
            return self == Matrix(self.structure, other)
        except InputError:
            return False

    def __hash__(self) -> int:
        return hash(tuple(self))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.array([np.asarray(row, dtype) for row in self], dtype).reshape(self.shape)

    def __repr__(self) -> str:
        corner = self[:_MOST_PRINTED, :_MOST_PRINTED]
        cells = [list(map(self.structure.show, row)) for row in corner]
        widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
        lines = [f"[{'  '.join(map(str.rjust, row, widths))}]" for row in cells]
        if max(self.shape) > _MOST_PRINTED:
            lines.append(f"(a corner of {self.shape[0]:,} × {self.shape[1]:,})")
        return "\n".join(lines) or "[]"


def require_entries(count: int, shape: tuple[int, int]) -> None:
    """Refuse a matrix with so many entries other than zero that they would fill the memory."""
    if _BYTES_OF_AN_ENTRY * count > budget.memory_left():
        reason = f"a matrix of {shape[0]:,} × {shape[1]:,} has too few zeros to fit in memory"
        budget.refuse("memory", reason)


def as_list(values: Any, place: str, wanted: str = "a list") -> list[Any]:
    """The members of an ordered collection. Text, sets and mappings are mistakes for one."""
    if type(values) in (list, tuple) or not isinstance(values, str | bytes | Set | Mapping):
        try:
            return list(values)
        except TypeError:
            pass
    raise bad_value(place, values, f"Give {wanted}.")


def _is_formula(operand: object) -> bool:
    """Whether an operand says, as NumPy would have it, that it does the arithmetic itself."""
    is_array = isinstance(operand, Vector | Matrix)
    return not is_array and getattr(operand, "__array_ufunc__", True) is None


def as_array(structure: Structure, values: Any) -> Vector | Matrix:
    """A vector or matrix over a structure, from one or from nested lists."""
    if isinstance(values, Vector | Matrix):
        same_structure(structure, values.structure)
        return values
    typed = as_list(as_plain(values, None, ""), "The operand", "a vector or a matrix")
    rows = (list,) if isinstance(structure.one, tuple) else (list, tuple)
    nested = typed and isinstance(typed[0], (*rows, np.ndarray, Vector))
    return Matrix(structure, typed) if nested else Vector(structure, typed)


def same_structure(first: Structure, second: Structure) -> None:
    """Raise `InputError` unless two things have their weights in one structure."""
    if first is not second:
        other = "another structure of that name" if first.name == second.name else second.name
        raise InputError(
            f"One has weights in {first.name} and the other in {other}. "
            "Build both over the same structure."
        )


def _same_size(first: int, second: int) -> None:
    if first != second:
        raise InputError(f"The sizes {first} and {second} do not match. Make them equal.")
