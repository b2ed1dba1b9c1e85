"""CSV and TSV as spreadsheets really save them, and as they should be written for one."""

import csv
import io
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from pathlib import Path
from typing import Any

from fuzzyda.algebra.numbers import Exact, read_number
from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.formats.text import decoded, lines_of, read_bytes

_DELIMITERS = ",;\t|"
# What a spreadsheet leaves as it is: a small whole number, or text that starts with a letter and
# is no date or truth value.
_LEFT_ALONE = re.compile(
    r"0|[1-9][0-9]{,8}|(?!(true|false)$|(jan|feb|mar|apr|ma[iy]|ju[nl]|aug|sep|o[ck]t|nov|de[cz])"
    r"[a-z]*\W*\d)[^\W\d](.*\S)?",
    re.IGNORECASE,
)
_DECIMAL = re.compile(r"[+-]?(\d{1,30}([.,]\d{,30})?|[.,]\d{1,30})([Ee][+-]?\d\d?)?", re.ASCII)
_MONTHS = (
    "jan",
    "feb",
    "m[aä]?r",
    "apr",
    "ma[iyj]",
    "jun",
    "jul",
    "aug",
    "sep",
    "o[ck]t",
    "nov",
    "de[cz]",
)
_MONTH = f"(?:{'|'.join(_MONTHS)})[a-z]?"
_SHORT_DATE = re.compile(
    rf"\d{{1,4}}([-/.])\d\d?\1\d{{1,4}}\.?( [\d:]{{4,8}}( [AP]M)?)?"
    rf"|\d\d?\W+{_MONTH}(\W+\d{{2,4}})?|{_MONTH}\W+\d{{1,4}}",
    re.IGNORECASE,
)
"""A date as a spreadsheet writes it: 2027-05-02, 5/2/27 10:15, 02. Mai or Aug-75."""
_LONG_DATE = re.compile(r".{,40}\d{4}.{,25}\d[:.]\d\d.{,8}")
"""A date in words of any language, with its year and time."""
_FORMULA_ERROR = re.compile(r"#[\w/¿¡]+[?!]|Err:\d+")

Score = Callable[[list[str]], int]
Cells = dict[str, str]
"""A row's cells, by title."""


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]
    delimiter: str
    source: str = ""
    place: object = ""

    def error(self, text: str) -> InputError:
        return _line_error(self.place, self.line, text)

    def cell(self, at: int) -> str:
        return self.cells[at] if at < len(self.cells) else ""

    def exact_cells(self, count: int) -> list[str]:
        """So many cells, with the spaces and line ends that they have in the file."""
        cells = next(csv.reader(io.StringIO(self.source, newline=""), delimiter=self.delimiter), [])
        if [cell.split() for cell in cells] != [cell.split() for cell in self.cells]:
            cells = list(self.cells)  # A space stands before an opening quote.
        return [*cells, *[""] * count][:count]


def _line_error(path: object, line: int, text: str) -> InputError:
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
        raise _line_error(place, line_number, "a quote is never closed. Close it.") from None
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
    return ":" in cell if _SHORT_DATE.fullmatch(cell) else bool(_LONG_DATE.fullmatch(cell))


def is_word(cell: str) -> bool:
    """Whether a cell holds text, and not a number, a date, a formula or a formula's error."""
    return not (re.match(r"\W*\d|\s*([#=]|Err:)", cell) or _SHORT_DATE.fullmatch(cell.strip()))


def any_encoding(text: str) -> str:
    """A pattern for some text after it was saved in a code page that may lack its letters."""

    def pattern(letter: str) -> str:
        is_latin = unicodedata.name(letter, "").startswith("LATIN")  # It may lose its accent.
        return re.escape(letter) if letter.isascii() else "." if is_latin else "[^ ->@-~]"

    return r"\s+".join("".join(map(pattern, word)) for word in text.split())


def is_unchanged(cell: str, original: str, is_unicode: bool = True) -> bool:
    """Whether a cell is what a spreadsheet may make of the original, just by saving the file."""
    cell, original = cell.strip(), original.strip()
    if cell.split() == original.split() or cell == no_formula(original):
        return True
    number = number_in(original)
    if _SHORT_DATE.fullmatch(cell):
        now, before = _date_parts(cell), _date_parts(original)
        if number is not None:  # Where the decimal sign is a comma, 2.5 is the second of May.
            return now[:2] == before
        if re.fullmatch(r"[\d\W]+", original) or _SHORT_DATE.fullmatch(original):
            return len(before) >= max(2, len(now) - 1) and Counter(before) <= Counter(now)
        return bool(_LONG_DATE.fullmatch(original))
    if number is not None:
        is_shortened = number >= 10**11 and re.fullmatch(r"\d([.,]\d+)?E\+\d+", cell)
        return number == number_in(cell) or bool(is_shortened)
    if _FORMULA_ERROR.fullmatch(cell):
        return no_formula(original) != original
    return not is_unicode and bool(re.fullmatch(any_encoding(original), cell))


def _date_parts(text: str) -> list[int]:
    """The numbers in a date, with a month's name as its number, and a year as two digits."""
    for number, month in enumerate(_MONTHS, 1):
        text = re.sub(month, f" {number} ", text, flags=re.IGNORECASE)
    return [int(digits[-2:]) for digits in re.findall(r"\d+", text) if int(digits[-2:])]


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


@dataclass(frozen=True)
class Edit:
    """The new `text` of a cell, and where it stands."""

    text: str
    path: Path
    line: int

    def error(self, text: str) -> InputError:
        return _line_error(self.path, self.line, text)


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
        text, is_guess = decoded(content := read_bytes(path), path)
        is_unicode = not (is_guess or content.isascii())
        index = defaultdict[object, set[str]](set)
        for key, row in self.rows.items():
            for title in names:
                index[title, _name(row.get(title, ""))].add(key)

        def unchanged(key: str, cells: Cells, titles: Iterable[str]) -> bool:
            row = self.rows[key]
            return all(is_unchanged(cells[t], row.get(t, ""), is_unicode) for t in titles)

        edits, unseen = {}, dict(self.rows)
        for line, cells in self._cells(text, path, required, is_unicode).items():
            given = {title: cells[title] for title in names if cells.get(title, "").strip()}
            if fits := [keys for t, cell in given.items() if (keys := index[t, _name(cell)])]:
                found = sorted(key for key in set.intersection(*fits) if key in unseen)
            else:  # The encoding may have damaged every name.
                found = [key for key in unseen if given and unchanged(key, cells, given)]
            if len(found) > 1:  # Rows with the same name are told apart by their other cells.
                found = [key for key in found if unchanged(key, cells, [*given, *required])]
                found.sort(key=lambda key: not unchanged(key, cells, cells.keys() - names))
            if not found:
                remedy = "Correct or delete the line, and save the file as CSV UTF-8."
                name = listed(given.values() or [""])
                problem = f"{name} does not identify one row of the table."
                raise _line_error(path, line, f"{problem} {remedy}")
            row = unseen.pop(key := found[0])
            for title, cell in cells.items():
                if title not in names and not unchanged(key, cells, [title]):
                    row[title] = cell[1:] if re.match("'[-+=@]", cell) else cell
                    edits[key, title] = Edit(row[title], path, line)
        return edits

    def _cells(
        self, text: str, path: Path, required: Sequence[str], is_unicode: bool
    ) -> dict[int, Cells]:
        known = set(filter(None, map(heading, self.titles)))
        table = read_table(text, lambda titles: len(known.intersection(titles)), path)
        header, *rows = table or [Row(1, [], ",", place=path)]
        titles: list[str] = []
        for cell in header.cells:
            free = (title for title in self.titles if title not in titles)
            same = (t for t in free if is_unchanged(cell.lower(), t.lower(), is_unicode))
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
