"""CSV and TSV as spreadsheets really save them, and as they should be written for one."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from fuzzyda.algebra.numbers import Exact, read_number
from fuzzyda.errors import InputError
from fuzzyda.formats.text import lines_of

_DELIMITERS = ",;\t|"
# What a spreadsheet leaves as it is: a small whole number, or text that starts with a letter and
# is no date or truth value.
_LEFT_ALONE = re.compile(
    r"0|[1-9][0-9]{,8}|(?!(true|false)$|(jan|feb|mar|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
    r"[a-z]*\W*\d)[^\W\d](.*\S)?",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"[+-]?(\d{1,30}([.,]\d{,30})?|[.,]\d{1,30})([Ee][+-]?\d\d?)?", re.ASCII)
MONTHS = "jan|feb|m[aä]?r|apr|ma[iyj]|jun|jul|aug|sep|o[ck]t|nov|de[cz]"
_MONTH = f"(?:{MONTHS})[a-z]?"
SHORT_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}\.?( [\d:]{{4,8}}( [AP]M)?)?"
    rf"|\d\d?\W+{_MONTH}(\W+\d{{2,4}})?|{_MONTH}\W+\d{{1,4}}",
    re.IGNORECASE,
)
"""A date as a spreadsheet writes it: 2027-05-02, 5/2/27 10:15, 02. Mai or Aug-75."""
LONG_DATE = re.compile(r".{,40}\d{4}.{,25}\d[:.]\d\d.{,8}")
"""A date in words of any language, with its year and time."""

Score = Callable[[list[str]], int]


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]
    delimiter: str
    source: str = ""
    place: object = ""

    def error(self, text: str) -> InputError:
        return line_error(self.place, self.line, text)

    def cell(self, at: int) -> str:
        return self.cells[at] if at < len(self.cells) else ""

    def exact_cells(self, count: int) -> list[str]:
        """So many cells, with the spaces and line ends that they have in the file."""
        cells = next(csv.reader(io.StringIO(self.source, newline=""), delimiter=self.delimiter), [])
        if [cell.split() for cell in cells] != [cell.split() for cell in self.cells]:
            cells = list(self.cells)  # A space stands before an opening quote.
        return [*cells, *[""] * count][:count]


def line_error(path: object, line: int, text: str) -> InputError:
    error = InputError(f"{path}, line {line}: {text}")
    error.file, error.line = str(path), line
    return error


def heading(cell: str) -> str:
    """A column's title without case, accents, spaces or signs."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", cell.casefold())))


def find_header(lines: Sequence[str], score: Score) -> tuple[int, str] | None:
    """The number of the header among some lines, and its delimiter, if there is one.

    `score` counts the headings that it knows in a line. The header is the first line with the most,
    whichever delimiter that takes, and what stands above it is a title.
    """
    best, header = 0, None
    for at, line in enumerate(lines[:50]):
        for candidate in [each for each in _DELIMITERS if each in line] or ["\x1f"]:
            reader = csv.reader([line[:10_000]], delimiter=candidate, skipinitialspace=True)
            if (known := score([heading(cell) for cell in next(reader, [])])) > best:
                best, header = known, (at, candidate)
    return header


def read_table(text: str, score: Score, place: object) -> list[Row]:
    """The rows from the header on, less the empty ones, or nothing if no line is a header."""
    lines = lines_of(text)
    if not (header := find_header(lines, score)):
        return []
    start, delimiter = header
    source = (f"{line}\n" for line in lines[start:])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    rows, line_number = [], start + 1
    with_ends = io.StringIO(text, newline="").readlines()
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n") and start + reader.line_num == len(lines):
                raise csv.Error
            if any(cell.strip() for cell in cells):
                record = "".join(with_ends[line_number - 1 : start + reader.line_num])
                stripped = [cell.strip() for cell in cells]
                rows.append(Row(line_number, stripped, delimiter, record, place))
            line_number = start + reader.line_num + 1
    except csv.Error:
        raise line_error(place, line_number, "a quote is never closed. Close it.") from None
    return rows


def number_in(cell: str) -> Exact | None:
    """The number in a cell, with a decimal point or comma, if that is all it holds."""
    return Exact(read_number(cell)) if _DECIMAL.fullmatch(cell.strip()) else None


def decimal(number: Fraction) -> str:
    """A number with a decimal point, to five places at most, and never as a fraction."""
    return format(Exact(round(number, 5)), "f")


def with_point(cell: str) -> str:
    """A cell without outer spaces, and in one spelling if it is a number."""
    return cell.strip() if (number := number_in(cell)) is None else decimal(number)


def is_time(cell: str) -> bool:
    """Whether a cell holds a date with a time of day."""
    return ":" in cell if SHORT_DATE.fullmatch(cell) else bool(LONG_DATE.fullmatch(cell))


def guarded(text: str, always: bool = False) -> str:
    """Text with an apostrophe in front if a spreadsheet would take it for a formula, a date or a
    number. A second one at the end keeps trailing spaces.
    """
    if not always and _LEFT_ALONE.fullmatch(text):
        return text
    needs_second = not text or text[-1].isspace() or text[-1] == "'"
    return f"'{text}'" if needs_second else f"'{text}"


def no_formula(text: str) -> str:
    """Only a formula is guarded. All else stays as it is in the tables that it is joined with."""
    return guarded(text) if text.startswith(("=", "+", "-", "@")) and len(text) > 1 else text


def unguarded(cell: str) -> str:
    """The text that `guarded` was given."""
    return cell[1:].removesuffix("'") if cell.startswith("'") and len(cell) > 1 else cell


def written(rows: Iterable[Iterable[str]], delimiter: str = ",") -> bytes:
    """CSV in which a spreadsheet finds the accents."""
    text = io.StringIO()
    # A cell with a semicolon stays whole where that is the delimiter that people expect.
    # The header is not quoted for this, since a quote after the byte-order mark is invalid CSV.
    for at, row in enumerate(map(list, rows)):
        has_delimiter = at and re.search("[;,\t]", "".join(row))
        quoting: Any = csv.QUOTE_ALL if has_delimiter else csv.QUOTE_MINIMAL
        csv.writer(text, delimiter=delimiter, quoting=quoting).writerow(row)
    return text.getvalue().encode("utf-8-sig")


def distinct(titles: Sequence[str]) -> list[str]:
    """Titles that can be keys: one that is repeated gets spaces at its end."""
    return [title + " " * titles[:at].count(title) for at, title in enumerate(titles)]
