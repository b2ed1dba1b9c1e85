"""Arithmetic spelled out: each term of a composition or residual, under rules that can be bent."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, reduce
from itertools import compress, product
from typing import Literal

from fuzzyda.algebra.arrays import Matrix, Names, Vector
from fuzzyda.algebra.laws import Operation, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.rich import Notation

Rows = Sequence[Sequence[Weight]]


@dataclass(frozen=True)
class Rules:
    """The operations to compute with: a structure's own, or those of someone who slips."""

    structure: Structure
    add: Operation
    mul: Operation
    residuum: Operation
    meet: Operation

    @staticmethod
    def of(structure: Structure) -> "Rules":
        """The right rules. They remember their results, since one step repeats many terms."""
        operations = structure.add, structure.mul, structure.residuum, structure.meet
        add, mul, residuum, meet = map(cache, operations)
        return Rules(structure, add, mul, residuum, meet)


@dataclass(frozen=True)
class Table:
    """Rows of weights with a name, and names for the rows and columns if they stand for things."""

    name: Notation
    rows: Rows
    row_names: Names = None
    column_names: Names = None

    @staticmethod
    def of(name: Notation, array: Vector | Matrix, names: Names) -> "Table":
        """A matrix, or a vector as a row."""
        if isinstance(array, Matrix):
            return Table(name, [list(row) for row in array], names, names)
        return Table(name, [list(array)], None, names)

    @property
    def lying(self) -> "Table":
        """A vector as a row. Anything else stays as it is."""
        return self.T if self.column_names is None else self

    @property
    def upright(self) -> "Table":
        """A vector as a column."""
        return self.T if self.row_names is None else self

    @property
    def T(self) -> "Table":
        return Table(
            self.name, list(zip(*self.rows, strict=True)), self.column_names, self.row_names
        )

    @property
    def entries(self) -> list[Weight]:
        return [weight for row in self.rows for weight in row]

    @property
    def places(self) -> list[tuple[Hashable, ...]]:
        """For each entry, the names of its row and column, where they have names."""
        return list(product(*filter(None, (self.row_names, self.column_names))))


@dataclass(frozen=True)
class Calculation:
    """Entry (i, j) of the result pairs line i of `first` with line j of `second`, term by term.

    `lines` says for each whether its lines are rows or columns. Products are summed. Residua, from
    the first to the second (→) or the other way (←), are met. A quotient (÷) has a single term.
    """

    rules: Rules
    name: Notation
    first: Table
    second: Table
    sign: Literal["⊗", "→", "←", "÷"] = "⊗"
    lines: tuple[str, str] = "rows", "columns"

    @property
    def operands(self) -> list[Table]:
        """What a reader is given. Finding the factor to divide by is part of the task."""
        return [self.first] if self.sign == "÷" else [self.first, self.second]

    @cached_property
    def _lined_up(self) -> list[Table]:
        both = zip((self.first, self.second), self.lines, strict=True)
        return [table if lines == "rows" else table.T for table, lines in both]

    def pairs(self, i: int, j: int) -> list[tuple[Weight, Weight]]:
        """The operands of each term of an entry, in the order in which they are written."""
        first, second = self._lined_up[0].rows[i], self._lined_up[1].rows[j]
        return list(zip(*((second, first) if self.sign == "←" else (first, second)), strict=True))

    def terms(self, i: int, j: int) -> list[Weight]:
        others: dict[str, Operation] = {"⊗": self.rules.mul, "÷": self.rules.structure.divide}
        operation = others.get(self.sign, self.rules.residuum)
        return [operation(a, b) for a, b in self.pairs(i, j)]

    @cached_property
    def result(self) -> Table:
        first, second = self._lined_up
        combine = self.rules.add if self.sign == "⊗" else self.rules.meet
        rows = [
            [reduce(combine, self.terms(i, j)) for j in range(len(second.rows))]
            for i in range(len(first.rows))
        ]
        return Table(self.name, rows, first.row_names, second.row_names)


@dataclass(frozen=True)
class Gathering:
    """The join, meet or residuum, entry by entry, of those `operands` that are `chosen`.

    If some may not be, `evidence` has a row for each that shows why, and the bound for those rows.
    """

    rules: Rules
    name: Notation
    operands: Sequence[Table]
    sign: str
    chosen: Sequence[bool] | None = None
    evidence: tuple[Table, Table] | None = None

    @cached_property
    def result(self) -> Table:
        rules, first = self.rules, self.operands[0]
        combine = {"∨": rules.add, "∧": rules.meet, "→": rules.residuum}[self.sign]
        taken = compress(self.operands, self.chosen) if self.chosen else self.operands
        nothing = [[rules.structure.zero] * len(row) for row in first.rows]
        rows = [
            [reduce(combine, entries) for entries in zip(*lines, strict=True)]
            for lines in zip(*[table.rows for table in taken] or [nothing], strict=True)
        ]
        return Table(self.name, rows, first.row_names, first.column_names)


@dataclass(frozen=True)
class Account:
    """Arithmetic that is no table of terms, told in `lines` of a heading and a text."""

    rules: Rules
    name: Notation
    operands: Sequence[Table]
    lines: Sequence[tuple[Hashable, Notation]]
    result: Table


@dataclass(frozen=True)
class Lookup:
    """δₓ ∘ v for a deterministic δₓ: each state takes the entry of its successor in v."""

    rules: Rules
    name: Notation
    letter: str
    successors: Sequence[int]
    vector: Table

    @property
    def operands(self) -> list[Table]:
        return [self.vector]

    @cached_property
    def result(self) -> Table:
        entries = self.vector.entries
        rows = [[entries[successor] for successor in self.successors]]
        return Table(self.name, rows, None, self.vector.column_names)


Part = Calculation | Gathering | Account | Lookup


def given_tables(parts: Sequence[Part]) -> list[Table]:
    """What a reader needs in order to do some arithmetic, and none of its results."""
    computed, given = set(), dict[str, Table]()
    for part in parts:
        given |= {table.name: table for table in part.operands if table.name not in computed}
        computed.add(part.name)
    return list(given.values())
