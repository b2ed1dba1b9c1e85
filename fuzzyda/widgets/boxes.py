"""The boxes in which a quiz or a form takes its answer."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from fuzzyda.algebra.arrays import Names
from fuzzyda.algebra.structure import Structure
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError
from fuzzyda.widgets.pasting import block_of


@dataclass(frozen=True)
class Boxes:
    """Rows of boxes, each with one of the `labels`, under the heads `columns` and beside `rows`."""

    kind: Literal["weight", "word", "line", "tick"]
    labels: Sequence[Sequence[str]]
    columns: Sequence[Hashable] = ()
    rows: Sequence[Hashable] = ()
    placeholder: str = ""

    @staticmethod
    def for_weights(rows: Names, columns: Names) -> "Boxes":
        """For a weight, a vector or a matrix. A vector lies, whichever way it is written."""
        if rows and columns:
            labels = [[f"Entry {row}, {column}" for column in columns] for row in rows]
            return Boxes("weight", labels, columns, rows)
        names = rows or columns or ()
        return Boxes("weight", [[f"Entry {name}" for name in names] or ["Your answer"]], names)

    def __len__(self) -> int:
        return sum(map(len, self.labels))

    def view(self) -> dict[str, Any]:
        heads = {"rows": [*map(m.symbol, self.rows)], "columns": [*map(m.symbol, self.columns)]}
        return vars(self) | heads

    def as_table(self, texts: Sequence[str]) -> Html:
        """The texts of the boxes under their heads, to be read and not edited."""
        width, corner = len(self.columns), [Html()] if self.rows else []
        rows = [m.row(m.cell(name, head=True) for name in (*corner, *map(m.symbol, self.columns)))]
        for at in range(len(self.labels)):
            head = [m.cell(m.symbol(self.rows[at]), head=True)] if self.rows else []
            rows.append(m.row([*head, *map(m.cell, texts[at * width : (at + 1) * width])]))
        return m.table(rows)

    def pasted(self, structure: Structure, at: int, text: str) -> dict[int, str]:
        """The texts of the boxes, by their numbers, that a block pasted into one of them fills."""
        block, height, width = block_of(structure, text), len(self.labels), len(self.labels[0])
        if height == 1 and all(len(line) == 1 for line in block):
            block = [[entry for [entry] in block]]
        row, column = divmod(at, width)
        longest = max(map(len, block))
        if row + len(block) > height or column + longest > width:
            raise InputError(
                f"That is {len(block)} × {longest} entries, and from this box there is room for "
                f"{height - row} × {width - column}. Paste fewer, or into an earlier box."
            )
        return {
            at + i * width + j: entry.strip()
            for i, line in enumerate(block)
            for j, entry in enumerate(line)
        }
