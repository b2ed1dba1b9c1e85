"""What in a spreadsheet can be read as an automaton, but was probably meant otherwise."""

import re
from collections import Counter
from collections.abc import Iterator
from unicodedata import category, normalize

from fuzzyda.automata.spelling import looks_empty
from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import quoted
from fuzzyda.formats.source import Source
from fuzzyda.formats.spreadsheet import Row, unguarded
from fuzzyda.formats.text import lines_of

Record = tuple[Row, dict[str, str]]
"""A row, and its cells by heading."""

_TO_KEEP = "To keep it as it is, put an apostrophe in front."
_REMEDIES = {
    r".+,.+": "For several, give each a row",
    r"[-–—:]+": "For nothing, leave the cell empty",
}


def remedy_for(cell: str) -> str:
    """What to do if a cell is not the one name that it is read as."""
    if any(category(character) == "Cf" for character in cell):
        return "It has an invisible character, so type it again"
    if looks_empty(cell) and cell not in EMPTY_WORDS:
        return "For the empty word, write ε"
    return next((remedy for form, remedy in _REMEDIES.items() if re.fullmatch(form, cell)), "")


def likely_mistakes(
    source: Source, header: Row, records: list[Record]
) -> Iterator[tuple[int, str]]:
    """The line of each, and what to do. An apostrophe in front of a name confirms it."""
    names = [(row.line, cells[key]) for row, cells in records for key in ("from", "letter", "to")]
    confirmed = {each for _, cell in names if cell[:1] == "'" for each in (cell, unguarded(cell))}
    may_be_a_code_page = source.encoding or source.content.isascii()
    for cell, line in reversed({cell: line for line, cell in reversed(names)}.items()):
        remedy = remedy_for(cell)
        if "?" in cell and may_be_a_code_page:
            remedy = "If ? stands for a lost character such as ε, save the file as CSV UTF-8"
        if remedy and cell not in confirmed:
            yield line, f"{quoted(cell)} may not be meant as one name. {remedy}. {_TO_KEEP}"
    uses = Counter(cells[key] for _, cells in records for key in ("from", "to") if cells[key])
    for line, text in enumerate(lines_of(source.text)[: header.line - 1], 1):
        if any(cell.strip(' "') in uses for cell in text.split(header.delimiter)):
            yield line, "this names a state, above the header. Move it below, or delete it."
    # A note under the table looks like a final state, and a misspelled name like another state.
    spellings: dict[str, str] = {}
    for row, cells in records:
        for name in cells["from"], cells["to"]:
            plain = normalize("NFKC", name).casefold().removesuffix(".0")
            first = spellings.setdefault(plain, name)
            if first != name and confirmed.isdisjoint([first, name]):
                remedy = "Spell them alike, or for two states put an apostrophe in front of one."
                yield row.line, f"{quoted(first)} and {quoted(name)} may be one state. {remedy}"
        name = cells["from"] or cells["to"]
        if not cells["letter"] and uses[name] == 1 < len(uses) and name not in confirmed:
            kind = "a final" if cells["from"] else "an initial"
            fault = f"{quoted(name)} would be {kind} state, but stands in no other row."
            yield row.line, f"{fault} Correct or delete it. {_TO_KEEP}"
