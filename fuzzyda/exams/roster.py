"""A class list: who the students are, and a folder for each."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from fuzzyda.errors import InputError, quoted
from fuzzyda.exams.columns import (
    EXAMPLE,
    cell_of,
    fault,
    id_column,
    identifying,
    name_columns,
    score,
)
from fuzzyda.formats.spreadsheet import Row, heading, read_table
from fuzzyda.formats.text import decoded, read_bytes

_CANVAS_TITLES = {"sisuserid", "sisloginid"}
_CANVAS_TEST_STUDENT = {"teststudent", "studenttest"}
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_NO_NAME = re.compile(r":|^(grand )?(total|sum|average|mean|median)s?$|^points poss", re.IGNORECASE)
_REWRITTEN_ID = re.compile(r"\d+[.,]0+|\d[.,]\d+E\+\d+")
_MOST_STUDENTS, _LONGEST_FOLDER = 10_000, 50


@dataclass(frozen=True)
class Student:
    name: str
    id: str
    folder: str
    cells: Sequence[str] = ()
    """Their line of the class list."""


@dataclass(frozen=True)
class Roster(Sequence[Student]):
    """The `students`, the `titles` of the list's columns, and which of those tell who is who."""

    students: Sequence[Student]
    titles: Sequence[str]
    identifying: Sequence[int]
    delimiter: str = ","
    points_possible: Sequence[str] = ()
    """That line of a Canvas gradebook."""

    @staticmethod
    def of(students: Sequence[Student]) -> "Roster":
        """Students who come from no list get the columns name and id."""
        if isinstance(students, Roster):
            return students
        return Roster([replace(s, cells=[s.name, s.id]) for s in students], ["name", "id"], [0, 1])

    def __getitem__(self, at: Any) -> Any:
        return self.students[at]

    def __len__(self) -> int:
        return len(self.students)

    @property
    def is_from_canvas(self) -> bool:
        return bool(_CANVAS_TITLES & set(map(heading, self.titles)))


def folder_name(text: str) -> str:
    """Letters, marks and digits with hyphens between, which is safe on any system."""
    kept = (c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in text)
    name = "-".join("".join(kept).split())[:_LONGEST_FOLDER].strip("-")
    return f"{name}_" if _RESERVED_ON_WINDOWS.fullmatch(name.lower()) else name


def read_roster(
    path: Path, encoding: str | None = None, named: Mapping[str, str] | None = None
) -> tuple[Roster, list[str]]:
    """The students of a CSV file, and what the lecturer should be told about how it was read.

    `named` gives the titles of the columns "name", "first", "last" or "id".
    """
    named = named or {}
    text, is_guess = decoded(read_bytes(path), path, encoding)
    table = read_table(text, lambda titles: score(titles, named), path)
    if not table:
        lack = f"no column {quoted(next(iter(named.values())))}" if named else "no header"
        raise InputError(
            f"{path} has {lack}. Put a line above the students, with the column name, or "
            "first name and last name, and id if they have one. If it has other titles, give "
            f"them: {EXAMPLE}"
        )
    header, *rows = table
    columns = name_columns(header, named, path)
    points = next((row.cells for row in rows if heading(row.cells[0]) == "pointspossible"), [])
    rows, notices = _student_rows(header, rows, columns)
    if not 0 < len(rows) <= _MOST_STUDENTS:
        raise InputError(f"{path} has {len(rows):,} students. Give from 1 to {_MOST_STUDENTS:,}.")
    at, choice = id_column(header, rows, named, path)
    if at is not None:
        columns["id"] = at
    students, doubts = _students(header, rows, columns, path)
    notices += filter(None, [choice, *doubts])
    if is_guess:
        sample = next((each.name for each in students if not each.name.isascii()), "")
        notices.append(
            f"{path} is not UTF-8, and was read as Western European. If {quoted(sample)} is "
            "misspelled, give another code page, such as --encoding cp1250."
        )
    delimiter = header.delimiter if len(header.cells) > 1 else ","
    return Roster(students, header.cells, identifying(header, columns), delimiter, points), notices


def _student_rows(
    header: Row, rows: Sequence[Row], columns: Mapping[str, int]
) -> tuple[list[Row], list[str]]:
    """The rows less those that Canvas adds, and the header that a printed list repeats."""
    titles = list(map(heading, header.cells))
    rows = [row for row in rows if list(map(heading, row.cells)) != titles]
    names = [heading("".join(cell_of(row, at) for at in columns.values())) for row in rows]
    if not _CANVAS_TITLES & set(titles) and "pointspossible" not in names:
        return rows, []
    ids = [at for at, title in enumerate(titles) if title in {"id", *_CANVAS_TITLES}]
    kept: list[Row] = []
    notices = []
    for row, name in zip(rows, names, strict=True):
        # The lines about assignments come first, and have nothing under the name and the ids.
        is_about_marks = not kept and not name and not any(cell_of(row, at) for at in ids)
        if name in _CANVAS_TEST_STUDENT:
            notices.append(f"Canvas's Test Student, on line {row.line}, gets no paper.")
        elif name != "pointspossible" and not is_about_marks:
            kept.append(row)
    return kept, notices


def _students(
    header: Row, rows: Sequence[Row], columns: Mapping[str, int], path: Path
) -> tuple[list[Student], list[str]]:
    students: dict[str, Student] = {}
    ids, namesakes, notices = set(), Counter[str](), []
    for row in rows:
        name, given_id = _identity(row, header, columns, path)
        if given_id and given_id in ids:
            raise fault(path, row.line, f"the id {quoted(given_id)} is used twice. Change one.")
        ids.add(given_id)
        if ("id" in columns and not given_id) or _NO_NAME.search(name):
            notices.append(f"Is {quoted(name)} on line {row.line} a student? It gets a paper.")
        folder = base = folder_name(given_id) or folder_name(name)
        while folder.casefold() in students:  # Some disks ignore case.
            namesakes[base.casefold()] += 1
            folder = f"{base}-{namesakes[base.casefold()] + 1}"
        if folder != base:
            notices.append(
                f"{quoted(name)} on line {row.line} is like an earlier one, and gets {folder}."
            )
        cells = [cell_of(row, at) for at in range(len(header.cells))]
        students[folder.casefold()] = Student(name, given_id, folder, cells)
    if changed := sorted(filter(_REWRITTEN_ID.fullmatch, ids)):
        notices.append(
            f"The id {quoted(changed[0])} looks as if a spreadsheet had made a number of it. "
            "If so, export the list again, or the platform will not know whose marks they are."
        )
    return list(students.values()), notices


def _identity(row: Row, header: Row, columns: Mapping[str, int], path: Path) -> tuple[str, str]:
    if extra := [cell for cell in row.cells[len(header.cells) :] if cell]:
        remedy = "Put quotes round a name with a comma."
        raise fault(path, row.line, f"{quoted(extra[0])} has no column. {remedy}")
    cells = {role: cell_of(row, at) for role, at in columns.items()}
    if any("\n" in cell for cell in cells.values()):
        raise fault(path, row.line, "a name or id runs over several lines. Is a quote left open?")
    cells = {role: " ".join(unicodedata.normalize("NFC", c).split()) for role, c in cells.items()}
    # Beside only a first or a last name, "name" is the other half.
    is_split = "first" in cells and "last" in cells
    parts = ("first", "last") if is_split else ("first", "name", "last")
    name = " ".join(filter(None, map(cells.get, parts)))
    if is_split and header.cells[columns["last"]].startswith("姓") and not name.isascii():
        name = cells["last"] + cells["first"]  # The family name comes first, with no space.
    if any(unicodedata.category(c) == "Cc" for c in name):
        raise fault(path, row.line, f"{quoted(name)} has a control character. Type it again.")
    if not folder_name(name if columns.keys() != {"id"} else cells["id"]):
        raise fault(path, row.line, "there is no name. Fill it in, or delete the line.")
    return name or cells["id"], cells.get("id", "")
