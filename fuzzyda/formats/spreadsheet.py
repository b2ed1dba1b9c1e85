"""CSV and TSV as spreadsheets really save them, and as they should be written for one."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from fuzzyda.errors import InputError, quoted

MOST_BYTES = 20_000_000

_DELIMITERS = ",;\t|"
_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


@dataclass(frozen=True)
class Row:
    line: int
    cells: Sequence[str]


def read_text(path: Path, encoding: str | None = None) -> tuple[str, bool]:
    """The text of a file, and whether its encoding had to be guessed to be Windows-1252."""
    try:
        with path.open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path} is over {MOST_BYTES:,} bytes. Give a smaller file.")
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path} is a workbook. In the spreadsheet, save it as CSV UTF-8.")
    for name in [encoding] if encoding else _encodings(content):
        try:
            return content.decode(name).removeprefix("\ufeff"), name == "cp1252" != encoding
        except LookupError:
            raise InputError(f"There is no encoding {quoted(name)}. Try cp1250 or utf-8.") from None
        except UnicodeError:
            continue
    raise InputError(f"{path} is not {encoding or 'UTF-8'} text. Save it as CSV UTF-8.")


def _encodings(content: bytes) -> list[str]:
    if marked := [name for mark, name in _MARKS if content.startswith(mark)]:
        return marked[:1]
    if content.count(0) > len(content) // 8:
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    return ["utf-8", "cp1252"]


def heading(cell: str) -> str:
    """A column's title without case, accents, spaces or signs."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", cell.casefold())))


def read_table(text: str, score: Callable[[list[str]], int], place: object) -> list[Row]:
    """The rows from the header on, less the empty ones, or nothing if no line is a header.

    `score` counts the headings that it knows in a line. The header is the first line with the most,
    whichever delimiter that takes, and what stands above it is a title.
    """
    lines = re.split(r"\r\n|\r|\n", text.rstrip("\x1a"))
    best, start, delimiter = 0, 0, ""
    for at, line in enumerate(lines[:50]):
        for candidate in [each for each in _DELIMITERS if each in line] or ["\x1f"]:
            cells = next(
                csv.reader([line[:10_000]], delimiter=candidate, skipinitialspace=True), []
            )
            if (known := score(list(map(heading, cells)))) > best:
                best, start, delimiter = known, at, candidate
    if not best:
        return []
    source = (f"{line}\n" for line in lines[start:])
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True)
    rows, line_number = [], start + 1
    try:
        for cells in reader:
            if cells and cells[-1].endswith("\n") and start + reader.line_num == len(lines):
                raise csv.Error
            if any(cell.strip() for cell in cells):
                rows.append(Row(line_number, [cell.strip() for cell in cells]))
            line_number = start + reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"{place}, line {line_number}: a quote is never closed. Close it."
        ) from None
    return rows


def written(rows: Iterable[Sequence[object]]) -> bytes:
    """CSV in which a spreadsheet finds the accents, and takes no text for a formula."""
    text = io.StringIO()
    for row in rows:
        cells = map(str, row)
        csv.writer(text).writerow("'" * bool(re.match(r"\s*[=+\-@]", c)) + c for c in cells)
    return text.getvalue().encode("utf-8-sig")
