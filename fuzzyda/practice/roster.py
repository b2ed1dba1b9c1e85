"""A class list: who the students are, and a folder for each."""

import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from fuzzyda.errors import InputError, quoted
from fuzzyda.formats.spreadsheet import Row, heading, read_table
from fuzzyda.formats.text import decoded, read_bytes

_HEADINGS = {
    "name": "name fullname student studentname nume numesiprenume numeprenume imeiprezime 姓名",
    "first": "first firstname givenname forename prenume ime",
    "last": "last lastname surname familyname prezime",
    "id": "id studentid idnumber studentnumber studentno matriculationnumber 学号",
}
_COLUMNS = {title: column for column, titles in _HEADINGS.items() for title in titles.split()}
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_MOST_STUDENTS, _LONGEST_FOLDER = 10_000, 50


@dataclass(frozen=True)
class Student:
    name: str
    id: str
    folder: str


def folder_name(text: str) -> str:
    """Letters, marks and digits with hyphens between, which is safe on any system."""
    kept = (c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in text)
    name = "-".join("".join(kept).split())[:_LONGEST_FOLDER].strip("-")
    return f"{name}_" if _RESERVED_ON_WINDOWS.fullmatch(name.lower()) else name


def read_roster(path: Path, encoding: str | None = None) -> tuple[list[Student], list[str]]:
    """The students of a CSV file, and what the lecturer should be told about how it was read."""
    text, is_guess = decoded(read_bytes(path), path, encoding)
    table = read_table(text, lambda titles: sum(title in _COLUMNS for title in titles), path)
    if not table:
        raise InputError(
            f"{path} has no header. Put a line above the students, with the column name, or "
            "first name and last name, and id if they have one."
        )
    header, *rows = table
    if not 0 < len(rows) <= _MOST_STUDENTS:
        raise InputError(f"{path} has {len(rows):,} students. Give from 1 to {_MOST_STUDENTS:,}.")
    columns, notices = _columns(header, path), []
    students: dict[str, Student] = {}
    for row in rows:
        if list(map(heading, row.cells)) == list(map(heading, header.cells)):
            continue  # A printed list repeats its header on each page.
        name, given_id = _identity(row, header, columns, path)
        folder = base = folder_name(given_id) or folder_name(name)
        if given_id in (student.id for student in students.values() if student.id):
            raise InputError(
                f"{path}, line {row.line}: the id {quoted(given_id)} is used twice. Change one."
            )
        if ("id" in columns and not given_id) or ":" in name:
            notices.append(f"Is {quoted(name)} on line {row.line} a student? It gets a paper.")
        number = 1
        while folder.casefold() in students:  # Some disks ignore case.
            folder = f"{base}-{(number := number + 1)}"
        if number > 1:
            notices.append(
                f"{quoted(name)} on line {row.line} is like an earlier one, and gets {folder}."
            )
        students[folder.casefold()] = Student(name, given_id, folder)
    if is_guess:
        sample = next((each.name for each in students.values() if not each.name.isascii()), "")
        notices.append(
            f"{path} is not UTF-8, and was read as Western European. If {quoted(sample)} is "
            "misspelled, give another code page, such as --encoding cp1250."
        )
    return list(students.values()), notices


def _columns(header: Row, path: Path) -> dict[str, int]:
    found: dict[str, list[int]] = {}
    for at, title in enumerate(header.cells):
        found.setdefault(_COLUMNS.get(heading(title), ""), []).append(at)
    for column, places in found.items():
        if column and len(places) > 1:
            first, second = (quoted(header.cells[at]) for at in places[:2])
            raise InputError(
                f"{path}, line {header.line}: both {first} and {second} could be the {column}. "
                "Rename one."
            )
    return {column: places[0] for column, places in found.items() if column}


def _identity(row: Row, header: Row, columns: dict[str, int], path: Path) -> tuple[str, str]:
    place = f"{path}, line {row.line}"
    if extra := [cell for cell in row.cells[len(header.cells) :] if cell]:
        raise InputError(
            f"{place}: {quoted(extra[0])} has no column. Put quotes round a name with a comma."
        )
    cells = {key: row.cells[at] if at < len(row.cells) else "" for key, at in columns.items()}
    if any("\n" in cell for cell in cells.values()):
        raise InputError(f"{place}: a name or id runs over several lines. Is a quote left open?")
    cells = {key: " ".join(unicodedata.normalize("NFC", c).split()) for key, c in cells.items()}
    # Beside only a first or a last name, "name" is the other half.
    is_split = "first" in cells and "last" in cells
    parts = ("first", "last") if is_split else ("first", "name", "last")
    name = " ".join(filter(None, map(cells.get, parts)))
    if any(unicodedata.category(c) == "Cc" for c in name):
        raise InputError(f"{place}: {quoted(name)} has a control character. Type it again.")
    if not folder_name(name if columns.keys() != {"id"} else cells["id"]):
        raise InputError(f"{place} has no name. Fill it in, or delete the line.")
    return name or cells["id"], cells.get("id", "")
