"""An automaton in a spreadsheet: a row for each edge, initial state and final state."""

import re
from contextlib import suppress
from dataclasses import replace
from functools import cache

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import COLUMN_SYNONYMS
from fuzzyda.automata.empty_moves import EMPTY
from fuzzyda.automata.spelling import Spellings
from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.formats.likely_mistakes import Record, likely_mistakes, remedy_for
from fuzzyda.formats.source import Listing, MissingStructure, Source
from fuzzyda.formats.spreadsheet import (
    Row,
    find_header,
    guarded,
    heading,
    read_table,
    unguarded,
    written,
)
from fuzzyda.formats.target import Target, is_built_in, positions
from fuzzyda.formats.text import lines_of

COLUMNS = "from", "letter", "to", "weight", "structure"

_REMARKS = {"note", "notes", "comment", "comments", "remark", "remarks"}
_OWN = "own: "
_DATE = re.compile(
    r"\d{1,4}([-/.])\d{1,2}\1\d{1,4}([ T].*)?|\d{1,2}[-/. ]+[^\W\d]{3,}.*"
    r"|[^\W\d]{3,4}[-/. ]+\d{1,4}|0\d/\d\d?|\d\d?/0\d|\d+月\d+日"
)
_LONGEST_CELL = 100_000


def _column(title: str) -> str:
    return COLUMN_SYNONYMS.get(title, title)


def _score(titles: list[str]) -> int:
    """A header has at least two of our headings."""
    return max(0, len(set(map(_column, titles)).intersection(COLUMNS)) - 1)


def has_header(source: Source) -> bool:
    return find_header(lines_of(source.text), _score) is not None


def read(source: Source) -> Automaton:
    if not (table := read_table(source.text, _score, source.name)):
        raise source.error(None, "there is no header. Put from, letter, to, weight above the rows.")
    header, records = table[0], _records(source, *table)
    state, letter = Spellings(), Spellings()
    spellings = {"from": state, "letter": letter, "to": state}
    alike = [
        (row, cells | {key: str(spelled(cells[key])) for key, spelled in spellings.items()})
        for row, cells in records
    ]
    mistake = next(likely_mistakes(source, header, alike), None)
    if (mistake or alike != records) and _is_as_saved(source, header, records):
        return _automaton(source, records)
    A = _automaton(source, alike)
    if mistake:
        raise source.error(*mistake)
    return A


def _is_as_saved(source: Source, header: Row, records: list[Record]) -> bool:
    """Whether `write` gave this very file. Then every name is meant as it stands."""
    for structure in None, source.structure:
        with suppress(InputError):
            A = _automaton(replace(source, notices=[], structure=structure), records)
            return write(A, Target("CSV"), header.delimiter) == source.content
    return False


def _automaton(source: Source, records: list[Record]) -> Automaton:
    names = [cells["structure"] for _, cells in records if cells["structure"]]
    if names:
        source.note_override(names[0].removeprefix(_OWN).lower())
    weights = [(row.line, _weight_text(source, row, cells["weight"])) for row, cells in records]
    structure = source.structure or _named_in(source, records) or source.structure_for(weights)
    listing = Listing(source, structure)
    for (row, cells), (line, text) in zip(records, weights, strict=True):
        _check_thousands(listing, row, cells["weight"])
        weight, (p, x, q) = listing.weight(line, text), (cells[key] for key in COLUMNS[:3])
        if p and x and q:
            letter = EMPTY if x in EMPTY_WORDS else _letter(source, line, x)
            listing.edge(line, (unguarded(p), letter, unguarded(q)), weight)
        elif bool(p) != bool(q) and not x:
            listing.end("final" if p else "initial", line, unguarded(p or q), weight)
        elif x and not (p or q or text):
            listing.declared[_letter(source, line, x)] = None
        elif p or x or q or text:
            empty = " and ".join(key for key in COLUMNS[:3] if not cells[key])
            raise source.error(
                line,
                f"nothing stands under {empty}. An edge needs from, letter and to, with ε for "
                "the empty word. An initial state has only to, and a final state only from.",
            )
    if not listing.initial:
        source.lacks_initial_state("Add a row that has only to.")
    return listing.automaton()


def _letter(source: Source, line: int, cell: str) -> str:
    if not (letter := unguarded(cell)):
        raise source.error(line, "the letter is empty. Write ε for the empty word.")
    return letter


def _records(source: Source, header: Row, *rows: Row) -> list[Record]:
    """Each row, with its cells under our headings."""
    titles = [_column(heading(cell)) for cell in header.cells]
    for key in COLUMNS:
        if titles.count(key) > 1 or (key in COLUMNS[:3] and key not in titles):
            fault = "twice. Remove one" if key in titles else "nowhere. Add it"
            raise source.error(header.line, f"the column {quoted(key)} stands {fault}.")
    others = [at for at, title in enumerate(titles) if title not in COLUMNS]
    for at in (at for at in others if titles[at] and titles[at] not in _REMARKS):
        remedy = 'Call it "note" to leave it out'
        remedy += "." if "weight" in titles else ', or "weight" if it holds the weights.'
        fault = f"the column {quoted(header.cells[at])} is unknown. {remedy}"
        raise source.error(header.line, fault)
    records = []
    for row in rows:
        if [_column(heading(cell)) for cell in row.cells] == titles:
            fault = "the header is repeated. Delete this line, or give each automaton a file."
            raise source.error(row.line, fault)
        for at, cell in enumerate(row.cells):
            is_spill = row.delimiter == "," and at in others and titles[at - 1] == "weight"
            is_spill = is_spill and cell.isdigit() and row.cells[at - 1].isdigit()
            is_index = at == 0  # Data frames write their row numbers under no heading.
            if is_spill or (cell and not is_index and not "".join(header.cells[at : at + 1])):
                raise source.error(
                    row.line,
                    f"{quoted(cell)} has no column, or is the end of a number. Put quotes round a "
                    "name or weight that has a comma, and give every column a heading.",
                )
        cells = dict.fromkeys(COLUMNS, "") | dict(zip(titles, row.cells, strict=False))
        records.append((row, cells))
    return records


def _named_in(source: Source, records: list[Record]) -> Structure | None:
    names = {cells["structure"]: row.line for row, cells in records if cells["structure"]}
    found = set()
    for name, line in names.items():
        if name.startswith(_OWN):
            own = quoted(name.removeprefix(_OWN))
            fault = f"{own} is not built in. Build it, and pass it to fz.load as the structure."
            raise source.error(line, fault, MissingStructure)
        try:
            found.add(named(name))
        except InputError as error:
            raise source.error(line, str(error)) from None
    if len(found) > 1:
        raise source.error(None, f"it names the structures {listed(names)}. Keep one.")
    return found.pop() if found else None


def _weight_text(source: Source, row: Row, cell: str) -> str:
    if cell.startswith("'"):
        return unguarded(cell)
    if _DATE.fullmatch(cell):
        raise source.error(
            row.line,
            f"the weight {quoted(cell)} looks like a date, which a spreadsheet makes of 1/2 or "
            "1.5. Type it again with an apostrophe in front, as in '1/2.",
        )
    if percent := re.fullmatch(r"(\d+(?:[.,]\d+)?)\s*%", cell):
        return f"{percent[1]}e-2"
    if row.delimiter == ";" and re.fullmatch(r"-?\d+,(?!000)\d{3}", cell):
        return cell.replace(",", ".")  # Semicolons go with a decimal comma.
    return {"true": "1", "false": "0"}.get(cell.lower(), cell)


def _check_thousands(listing: Listing, row: Row, cell: str) -> None:
    """A spreadsheet may write a thousand with a point, which elsewhere is the decimal sign."""
    if re.fullmatch(r"-?[1-9]\d{,2}\.\d{3}", cell) and (row.delimiter == ";" or cell[-3:] == "000"):
        listing.structure.check_thousands(cell, f"{listing.source.place(row.line)}: the weight")


def write(A: Automaton, target: Target, delimiter: str = ",") -> bytes:
    structure, zero = A.structure, A.structure.zero
    names = [
        guarded(name, bool(remedy_for(name))) for name in target.texts(A.states, "state", "\n")
    ]
    letters = {x: guarded(x, x in EMPTY_WORDS or bool(remedy_for(x))) for x in A.alphabet}
    for text in *names, *target.texts(A.alphabet, "letter", "\n"):
        if len(text) > _LONGEST_CELL:
            raise target.refusal(f"a name of {len(text):,} characters")

    @cache
    def cell(weight: Weight) -> str:
        if weight == structure.one and structure is named("boolean"):
            return ""
        text = target.weight(structure, weight)
        is_plain = re.fullmatch(r"0|[1-9]\d{,8}|0\.\d{1,9}|∞", text)
        return text if is_plain else guarded(text, always=True)

    edges, starts, stops = positions(A), dict(A.initial.support()), dict(A.final.support())
    connected = dict.fromkeys(state for p, _, q, _ in edges for state in (p, q))
    in_rows = list(dict.fromkeys([*sorted(starts), *connected]))
    # Rows of weight zero fix the order of the states, and name those that have no edge.
    if not starts or in_rows != list(range(len(A))) or len(connected) < len(A):
        starts = dict.fromkeys(range(len(A)), zero) | starts
        stops = {at: zero for at in range(len(A)) if at not in connected} | stops
    rows = [["", "", names[at], cell(weight)] for at, weight in sorted(starts.items())]
    rows += [[names[p], letters[x], names[q], cell(weight)] for p, x, q, weight in edges]
    rows += [[names[at], "", "", cell(weight)] for at, weight in sorted(stops.items())]
    if tuple(sorted({x for _, x, _, _ in edges})) != A.alphabet:
        rows += [["", letter, "", ""] for letter in letters.values()]
    if structure is not named("boolean"):
        [title] = target.texts([structure.name], "structure")
        rows = [[*row, ""] for row in rows]
        rows[0][-1] = title if is_built_in(structure) else _OWN + title
    return written([COLUMNS[: len(rows[0])], *rows], delimiter)
