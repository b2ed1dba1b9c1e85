"""A small table of any values, for a notebook."""

import re
from collections.abc import Iterable, Sequence


class Table(str):
    def _repr_markdown_(self) -> str:
        return str(self)


def table(head: Sequence[object], rows: Iterable[Iterable[object]]) -> Table:
    """Rows under their headings. A cell is Markdown, with TeX between dollar signs.

    >>> table(["state", "$n_1$"], [["σ_xy", 2]]).splitlines()
    ['| state | $n_1$ |', '| :-: | :-: |', '| σ<sub>xy</sub> | 2 |']
    """
    lines = [head, [":-:"] * len(head), *rows]
    return Table("\n".join("| " + " | ".join(map(_cell, line)) + " |" for line in lines))


def _cell(value: object) -> str:
    parts = re.split(r"(\$[^$]+\$|`[^`]+`)", str(value))  # Text, then TeX or code, and so on.
    for at, part in enumerate(parts):
        if at % 2 == 0:
            part = re.sub(r"\b([^\W\d_])_([^\W_]+)\b", r"\1<sub>\2</sub>", part)  # σ_xy
        elif part.startswith("$"):
            part = part.replace(r"\|", r"\Vert{}").replace("|", r"\vert{}")
        parts[at] = part.replace("|", r"\|")
    return "".join(parts)
