"""A class list: who the students are, and a folder for each."""

import re
import unicodedata
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fuzzyda.errors import InputError, quoted
from fuzzyda.exams import columns
from fuzzyda.formats.edited_table import SAVE_AS_UTF_8
from fuzzyda.formats.spreadsheet import Row, heading, read_table
from fuzzyda.formats.text import NAME_THE_ENCODING, decoded, read_bytes

_CANVAS_TITLES = {"sisuserid", "sisloginid"}
_RESERVED_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_NO_NAME = re.compile(r":|^(grand )?(total|sum|average|mean|median)s?$|^points poss", re.IGNORECASE)
_REWRITTEN_ID = re.compile(r"\d+[.,]0+|\d[.,]\d+E\+\d+")
_CONTROL = re.compile(r"[\0-\x08\n-\x1f\x7f-\x9f]")
_MOST_STUDENTS, _LONGEST_FOLDER = 10_000, 50


@dataclass(frozen=True)
class Student:
    name: str
    id: str
    folder: str
    cells: Sequence[str] = ()
    """Their line of the class list, exactly as it was."""


@dataclass(frozen=True)
class Roster(Sequence[Student]):
    """The `students`, the `titles` of the list's columns, and which of those tell who is who."""

    students: Sequence[Student]
    titles: Sequence[str]
    identifying: Sequence[int]
    delimiter: str = ","
    points_possible: Sequence[str] = ()
    """That line of a Canvas gradebook."""

    def __getitem__(self, at: Any) -> Any:
        return self.students[at]

    def __len__(self) -> int:
        return len(self.students)

    @property
    def is_from_canvas(self) -> bool:
        return _is_from_canvas(self.titles, self.points_possible)

    @property
    def moodle_grade(self) -> int | None:
        """The column of the grade, if the list is a Moodle worksheet."""
        return columns.worksheet_grade(self.titles, [student.cells for student in self.students])


def _is_from_canvas(titles: Sequence[str], points_possible: Sequence[str]) -> bool:
    return bool(points_possible or _CANVAS_TITLES & set(map(heading, titles)))


def folder_name(text: str) -> str:
    """Letters, marks and digits with hyphens between, which is safe on any system."""
    kept = (c if unicodedata.category(c)[0] in "LMN" or c == "_" else " " for c in text)
    name = "-".join("".join(kept).split())[:_LONGEST_FOLDER].strip("-")
    return f"{name}_" if _RESERVED_ON_WINDOWS.fullmatch(name.lower()) else name


def read_roster(
    path: Path, encoding: str | None = None, named: Mapping[str, str] | None = None
) -> tuple[Roster, list[str]]:
    """The students of a CSV file, and notices on how it was read. `named` has titles by role."""
    named = named or {}
    text = decoded(read_bytes(path), path, encoding, f"{SAVE_AS_UTF_8}, or " + NAME_THE_ENCODING)
    header, rows, grade = _table(text, named, path)
    roles = columns.name_columns(header, named)
    points = next((row.cells for row in rows if "pointspossible" in map(heading, row.cells)), [])
    is_canvas = _is_from_canvas(header.cells, points)
    rows, notices = _canvas_students(rows, roles) if is_canvas else (rows, [])
    if not 0 < len(rows) <= _MOST_STUDENTS:
        raise InputError(f"{path} has {len(rows):,} students. Give from 1 to {_MOST_STUDENTS:,}.")
    if grade is not None and not roles:
        # With blind marking, the second column has no names but a few kinds of status.
        has_names = grade > 2 and len(columns.values(rows, 1)) > len(rows) // 2
        roles = {"name": 1 if has_names and heading(header.cells[1]) != "status" else 0}
    id_role, choice = columns.id_column(header, rows, named, first=0 if grade is None else 1)
    if not (roles := roles | id_role):
        raise header.error(f"no column has names. Give {columns.EXAMPLE}")
    students, doubts = _students(header, rows, roles)
    notices += choice + doubts
    if grade is None and not is_canvas:
        notices += columns.unread(header, rows, roles)
    known = {at for at, title in enumerate(header.cells) if heading(title) in columns.KNOWN}
    identifying = sorted({*known, *roles.values(), *([0] if grade else [])})
    delimiter = header.delimiter if len(header.cells) > 1 else ","
    return Roster(students, header.cells, identifying, delimiter, points), notices


def _table(text: str, named: Mapping[str, str], path: Path) -> tuple[Row, list[Row], int | None]:
    """The header, the rows less any repeated header, and the grade's column in a worksheet."""
    table = read_table(text, lambda titles: columns.score(titles, named), path)
    # The titles of a worksheet may all be unknown. It has five columns or more.
    wide = read_table(text, lambda titles: sum(map(bool, titles)) >= 5, path)
    for header, *rows in filter(None, [wide, table]):
        rows = [row for row in rows if [*map(heading, row.cells)] != [*map(heading, header.cells)]]
        grade = columns.worksheet_grade(header.cells, [row.cells for row in rows])
        if grade is not None or header in table[:1]:
            return header, rows, grade
    lack = f"no column {quoted(next(iter(named.values())))}" if named else "no header"
    raise InputError(
        f"{path} has {lack}. Put the titles name and id, or first name and last name, above the "
        f"students. If the list has other titles, give them: {columns.EXAMPLE}"
    )


def _canvas_students(rows: list[Row], roles: Mapping[str, int]) -> tuple[list[Row], list[str]]:
    """The rows less those that Canvas adds. The one on posting has no name and no number."""
    kept, notices = [], []
    for row in rows:
        name = heading("".join(map(row.cell, roles.values())))
        if name in ("teststudent", "studenttest"):
            notices.append(f"Canvas's Test Student, on line {row.line}, gets no paper.")
        elif name != "pointspossible" and (name or any(map(str.isdigit, row.cells))):
            kept.append(row)
    return kept, notices


def _students(
    header: Row, rows: Sequence[Row], roles: Mapping[str, int]
) -> tuple[list[Student], list[str]]:
    students: dict[str, Student] = {}
    ids, namesakes, notices = set(), Counter[str](), []
    for row in rows:
        name, given_id = _identity(row, header, roles)
        if given_id and given_id in ids:
            raise row.error(f"the id {quoted(given_id)} is used twice. Change one.")
        ids.add(given_id)
        if ("id" in roles and not given_id) or _NO_NAME.search(name):
            notices.append(f"Is {quoted(name)} on line {row.line} a student? It gets a paper.")
        folder = base = folder_name(given_id) or folder_name(name)
        while folder.casefold() in students:  # Some disks ignore case.
            namesakes[base.casefold()] += 1
            folder = f"{base}-{namesakes[base.casefold()] + 1}"
        if folder != base:
            notices.append(f"{quoted(name)} on line {row.line} has a namesake, and gets {folder}.")
        cells = row.exact_cells(len(header.cells))
        students[folder.casefold()] = Student(name, given_id, folder, cells)
    if changed := sorted(filter(_REWRITTEN_ID.fullmatch, ids)):
        notices.append(
            f"The id {quoted(changed[0])} looks as if a spreadsheet had made a number of it. "
            "If so, export the list again, or the platform will not know whose marks they are."
        )
    return list(students.values()), notices


def _identity(row: Row, header: Row, roles: Mapping[str, int]) -> tuple[str, str]:
    if extra := [cell for cell in row.cells[len(header.cells) :] if cell]:
        raise row.error(f"{quoted(extra[0])} has no column. Put quotes round a name with a comma.")
    cells = {role: row.cell(at) for role, at in roles.items()}
    if bad := [cell for cell in cells.values() if _CONTROL.search(cell)]:
        raise row.error(f"{quoted(bad[0])} has a line break or a control character. Type it again.")
    cells = {role: " ".join(unicodedata.normalize("NFC", c).split()) for role, c in cells.items()}
    # Beside only a first or a last name, "name" is the other half.
    is_split = "first" in cells and "last" in cells
    parts = ("first", "last") if is_split else ("first", "name", "last")
    name = " ".join(filter(None, map(cells.get, parts)))
    if is_split and header.cells[roles["last"]].startswith("姓") and not name.isascii():
        name = cells["last"] + cells["first"]  # The family name comes first, with no space.
    if not folder_name(name if roles.keys() != {"id"} else cells["id"]):
        raise row.error("there is no name. Fill it in, or delete the line.")
    return name or cells["id"], cells.get("id", "")
