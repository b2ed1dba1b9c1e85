"""Arithmetic spelled out: each term of a composition or residual, under rules that can be bent."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial, reduce
from itertools import product
from typing import Literal

from fuzzyda.algebra.arrays import Matrix, Names, Vector
from fuzzyda.algebra.laws import Operation, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import divided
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
    transposes: bool = False
    """Whether δ is used on the wrong side."""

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
    def of(name: Notation, array: Vector | Matrix, names: Names, upright: bool = False) -> "Table":
        """A matrix, or a vector as a row or `upright` as a column."""
        if isinstance(array, Matrix):
            return Table(name, [list(row) for row in array], names, names)
        lying = Table(name, [list(array)], None, names)
        return lying.T if upright else lying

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

    @cached_property
    def _lined_up(self) -> list[Table]:
        both = zip((self.first, self.second), self.lines, strict=True)
        return [table if lines == "rows" else table.T for table, lines in both]

    def pairs(self, i: int, j: int) -> list[tuple[Weight, Weight]]:
        """The operands of each term of an entry, in the order in which they are written."""
        first, second = self._lined_up[0].rows[i], self._lined_up[1].rows[j]
        return list(zip(*((second, first) if self.sign == "←" else (first, second)), strict=True))

    def terms(self, i: int, j: int) -> list[Weight]:
        others: dict[str, Operation] = {
            "⊗": self.rules.mul,
            "÷": partial(divided, self.rules.structure),
        }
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
    """The join or meet, entry by entry, of those `parts` that are `chosen`.

    If some are not, `evidence` has a row for each part that shows why.
    """

    rules: Rules
    name: Notation
    parts: Sequence[Table]
    is_join: bool = False
    chosen: Sequence[bool] | None = None
    evidence: tuple[Table, Table] | None = None

    @cached_property
    def result(self) -> Table:
        combine, first = self.rules.add if self.is_join else self.rules.meet, self.parts[0]
        taken = [
            part.rows for at, part in enumerate(self.parts) if not self.chosen or self.chosen[at]
        ]
        nothing = [[[self.rules.structure.zero] * len(row) for row in first.rows]]
        rows = [
            [reduce(combine, entries) for entries in zip(*lines, strict=True)]
            for lines in zip(*taken or nothing, strict=True)
        ]
        return Table(self.name, rows, first.row_names, first.column_names)
