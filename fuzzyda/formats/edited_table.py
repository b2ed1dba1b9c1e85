"""A CSV file that we write and people edit: telling their changes from those of a spreadsheet."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.formats.spreadsheet import (
    LONG_DATE,
    MONTHS,
    SHORT_DATE,
    Row,
    distinct,
    heading,
    line_error,
    no_formula,
    number_in,
    read_table,
    written,
)
from fuzzyda.formats.text import decoded, read_bytes

_FORMULA_ERROR = re.compile(r"#[\w/¿¡]+[?!]|Err:\d+")
SAVE_AS_UTF_8 = "In the spreadsheet, save it as CSV UTF-8"

Cells = dict[str, str]
"""A row's cells, by title."""


def is_word(cell: str) -> bool:
    """Whether a cell holds text, and not a number, a date, a formula or a formula's error."""
    return not (re.match(r"\W*\d|\s*([#=]|Err:)", cell) or SHORT_DATE.fullmatch(cell.strip()))


def is_unchanged(cell: str, original: str) -> bool:
    """Whether a cell is what a spreadsheet may make of the original, just by saving the file."""
    cell, original = cell.strip(), original.strip()
    if cell.split() == original.split() or cell == no_formula(original):
        return True
    number = number_in(original)
    if SHORT_DATE.fullmatch(cell):
        now, before = _date_parts(cell), _date_parts(original)
        if number is not None:  # Where the decimal sign is a comma, 2.5 is the second of May.
            return now[:2] == before
        if re.fullmatch(r"[\d\W]+", original) or SHORT_DATE.fullmatch(original):
            return len(before) >= max(2, len(now) - 1) and Counter(before) <= Counter(now)
        return bool(LONG_DATE.fullmatch(original))
    if number is not None:
        is_shortened = number >= 10**11 and re.fullmatch(r"\d([.,]\d+)?E\+\d+", cell)
        return number == number_in(cell) or bool(is_shortened)
    return bool(_FORMULA_ERROR.fullmatch(cell)) and no_formula(original) != original


def _date_parts(text: str) -> list[int]:
    """The numbers in a date, with a month's name as its number, and a year as two digits."""
    for number, month in enumerate(MONTHS.split("|"), 1):
        text = re.sub(month, f" {number} ", text, flags=re.IGNORECASE)
    return [int(digits[-2:]) for digits in re.findall(r"\d+", text) if int(digits[-2:])]


@dataclass(frozen=True)
class Edit:
    """The new `text` of a cell, and where it stands."""

    text: str
    path: Path
    line: int

    def error(self, text: str) -> InputError:
        return line_error(self.path, self.line, text)


@dataclass
class EditedTable:
    """A file that people edit: its `titles`, and its `rows` by key, as last written or read."""

    titles: list[str]
    rows: dict[str, Cells]

    def arrange(self, own: Sequence[str]) -> None:
        """Give every row the program's own columns, and then those that people have added."""
        used = {title for row in self.rows.values() for title, cell in row.items() if cell}
        added = [t for t in self.titles if t not in own and (t.strip() or t in used)]
        self.titles = [*own, *added]
        self.rows = {k: {t: row.get(t, "") for t in self.titles} for k, row in self.rows.items()}

    def for_spreadsheet(self, delimiter: str, numbers: Collection[str]) -> bytes:
        """CSV without formulas. After semicolons, the columns `numbers` get a decimal comma."""

        def shown(title: str, cell: str) -> str:
            if title in numbers and number_in(cell) is not None:
                return cell.replace(".", ",") if delimiter == ";" else cell
            return no_formula(cell)

        rows = (map(shown, row, row.values()) for row in self.rows.values())
        return written([(no_formula(title.rstrip()) for title in self.titles), *rows], delimiter)

    def read_edits(
        self, path: Path, names: Collection[str], required: Sequence[str]
    ) -> dict[tuple[str, str], Edit]:
        """Take over the cells that were changed, and return each by key and title.

        The columns `names` identify a row. A missing row or file is no change.
        """
        if (lock := path.with_name(f".~lock.{path.name}#")).exists():
            raise InputError(f"{path} is open in LibreOffice. Close it, or else delete {lock}.")
        if not path.exists():
            return {}
        text = decoded(content := read_bytes(path), path, remedy=SAVE_AS_UTF_8)
        is_ascii = content.isascii()
        index = defaultdict[object, set[str]](set)
        for key, row in self.rows.items():
            for title in names:
                index[title, _name(row.get(title, ""))].add(key)

        def unchanged(key: str, cells: Cells, titles: Iterable[str]) -> bool:
            row = self.rows[key]
            return all(is_unchanged(cells[t], row.get(t, "")) for t in titles)

        edits, unseen = {}, dict(self.rows)
        for line, cells in self._cells(text, path, required).items():
            given = {title: cells[title] for title in names if cells.get(title, "").strip()}
            if fits := [keys for t, cell in given.items() if (keys := index[t, _name(cell)])]:
                found = sorted(key for key in set.intersection(*fits) if key in unseen)
            else:  # A spreadsheet may have made a date or a short number of every name.
                found = [key for key in unseen if given and unchanged(key, cells, given)]
            if len(found) > 1:  # Rows with the same name are told apart by their other cells.
                found = [key for key in found if unchanged(key, cells, [*given, *required])]
                found.sort(key=lambda key: not unchanged(key, cells, cells.keys() - names))
            if not found:
                remedy = "Correct or delete the line, and save the file as CSV UTF-8."
                name = listed(given.values() or [""])
                problem = f"{name} does not identify one row of the table."
                raise line_error(path, line, f"{problem} {remedy}")
            row = unseen.pop(key := found[0])
            for title, cell in cells.items():
                # A code page puts ? or a plain letter in the place of each letter that it lacks.
                if is_ascii and len(cell) == len(old := row.get(title, "")) and not old.isascii():
                    problem = f"{quoted(old)} has become {quoted(cell)}. Type it again."
                    raise line_error(path, line, f"{problem} {SAVE_AS_UTF_8}.")
                if title not in names and not unchanged(key, cells, [title]):
                    row[title] = cell[1:] if re.match("'[-+=@]", cell) else cell
                    edits[key, title] = Edit(row[title], path, line)
        return edits

    def _cells(self, text: str, path: Path, required: Sequence[str]) -> dict[int, Cells]:
        known = set(filter(None, map(heading, self.titles)))
        table = read_table(text, lambda titles: len(known.intersection(titles)), path)
        header, *rows = table or [Row(1, [], ",", place=path)]
        titles: list[str] = []
        for cell in header.cells:
            free = (title for title in self.titles if title not in titles)
            same = (t for t in free if is_unchanged(cell.lower(), t.lower()))
            titles.append(cell if cell in self.titles else next(same, cell))
        self.titles = distinct(titles)
        if missing := [title for title in required if title not in self.titles]:
            remedy = "Put it back, and save the file as CSV UTF-8."
            raise header.error(f"there is no column {quoted(missing[0])}. {remedy}")
        # A spreadsheet that expects another delimiter saves a whole line as one quoted cell.
        for at, row in enumerate(rows):
            if (
                len(row.cells) == 1
                and (line := row.cells[0]).count(row.delimiter) >= len(titles) - 1
            ):
                cells = next(csv.reader(io.StringIO(line, newline=""), delimiter=row.delimiter))
                row = rows[at] = replace(row, cells=cells, source=line)
            if len(row.cells) > len(titles):
                problem = f"{quoted(row.source.strip(), 100)} has more cells than the header."
                remedy = 'Give each column a title, and put quotes round a cell such as "2,5".'
                raise row.error(f"{problem} {remedy}")
        return {
            row.line: dict(zip(self.titles, row.exact_cells(len(titles)), strict=True))
            for row in rows
        }


def _name(cell: str) -> object:
    """What is left of a name or an id in any spreadsheet."""
    number = number_in(cell)
    return " ".join(cell.strip().removeprefix("'").split()) if number is None else number
