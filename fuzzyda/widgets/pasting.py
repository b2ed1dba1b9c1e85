"""Reading a block of weights that was copied from a spreadsheet, a program or a page."""

import re

from fuzzyda.algebra.structure import Structure
from fuzzyda.errors import InputError

Block = list[list[str]]

_LONGEST = 50_000
_COMMAS = r"\s*,\s*"
_SEPARATORS = r"\s*;\s*", r"\s*&\s*", r",?\s+", _COMMAS, r"[\s,]+"


def block_of(structure: Structure, text: str) -> Block:
    """The rows of entries in a text. Tabs, semicolons, spaces or commas separate the entries.

    A comma may also be a decimal sign, and a weight may have spaces in it. So the reading is taken
    under which the most entries are weights.

    >>> block_of(fz.structures.named("godel"), "0,5 1\\n0 0,25")
    [['0,5', '1'], ['0', '0,25']]
    """
    if len(text) > _LONGEST:
        raise InputError(f"That is {len(text):,} characters. Paste at most {_LONGEST:,}.")
    lines = text.removesuffix("\n").removesuffix("\r").splitlines() or [""]
    if "\t" in text:
        return [line.split("\t") for line in lines]
    readings = [[[line] for line in lines]]
    for rows in lines, _rows_of_a_listing(text):
        readings += [_split(rows, separator) for separator in _SEPARATORS]
    # Where commas can be read both ways, a square or a ",0" tells that they are no decimal signs.
    listed = _split(lines, _COMMAS)
    if listed and (all(len(row) == len(listed) for row in listed) or re.search(r",0\b", text)):
        readings.insert(0, listed)
    return max(readings, key=lambda block: _share_of_weights(structure, block))


def unquoted(text: str) -> str:
    """An entry without the quotes that Python would need, and that an error may suggest."""
    quoted = re.fullmatch(r"""\s*(["'])(.+)\1\s*""", text)
    return quoted[2] if quoted else text.strip()


def _rows_of_a_listing(text: str) -> list[str]:
    """The rows of [[0, 1], [1, 0]] or [0 1; 1 0], without their brackets."""
    rows = (row.strip(", ") for row in re.split(r"[\[\]();\r\n]|\\\\", text))
    return [row for row in rows if row]


def _split(rows: list[str], separator: str) -> Block:
    tidied = (" ".join(row.split()).replace(" / ", "/") for row in rows)
    return [re.split(separator, row) for row in tidied if row]


def _share_of_weights(structure: Structure, block: Block) -> float:
    entries = [unquoted(entry) for row in block for entry in row if entry.strip()]
    weights = 0
    for entry in entries:
        try:
            structure.read(entry, "This")
        except InputError:
            continue
        weights += 1
    return weights / max(len(entries), 1)
