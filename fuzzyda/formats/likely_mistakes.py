"""What in a spreadsheet can be read as an automaton, but was probably meant otherwise."""

import re
from collections import Counter
from unicodedata import category, normalize

from fuzzyda.automata.spelling import looks_empty
from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import quoted
from fuzzyda.formats.source import Source
from fuzzyda.formats.spreadsheet import Row
from fuzzyda.formats.text import lines_of

Record = tuple[Row, dict[str, str]]
"""A row, and its cells by heading."""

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


def warn_of_mistakes(source: Source, header: Row, records: list[Record]) -> None:
    names = [(row.line, cells[key]) for row, cells in records for key in ("from", "letter", "to")]
    for cell, line in reversed({cell: line for line, cell in reversed(names)}.items()):
        if "?" in cell and not source.is_marked:
            remedy = "If it stands for a lost character such as ε, save the file as CSV UTF-8"
            source.notice(line, f"{quoted(cell)} has a question mark. {remedy}.")
        elif not cell.startswith("'") and (remedy := remedy_for(cell)):
            source.notice(line, f"{quoted(cell)} was read as one name. {remedy}.")
    uses = Counter(cells[key] for _, cells in records for key in ("from", "to") if cells[key])
    for line, text in enumerate(lines_of(source.text)[: header.line - 1], 1):
        if any(cell.strip(' "') in uses for cell in text.split(header.delimiter)):
            source.notice(line, "this was read as a title. If it is a row, put the header first.")
    _warn_of_stray_states(source, records, uses)


def _warn_of_stray_states(source: Source, records: list[Record], uses: Counter[str]) -> None:
    """A note under the table looks like a final state, and a misspelled name like another state."""
    spellings: dict[str, str] = {}
    for row, cells in records:
        for name in cells["from"], cells["to"]:
            plain = normalize("NFKC", name).casefold().removesuffix(".0")
            first = spellings.setdefault(plain, name)
            if first != name and uses.pop(name, 0):
                remark = "were read as two states. If they are one, spell them alike."
                source.notice(row.line, f"{quoted(first)} and {quoted(name)} {remark}")
        if not cells["letter"] and uses[name := cells["from"] or cells["to"]] == 1:
            kind = "a final" if cells["from"] else "an initial"
            source.notice(
                row.line,
                f"{quoted(name)} was read as {kind} state, but stands in no other row. If it is a "
                "remark or a slip of the pen, correct it.",
            )
