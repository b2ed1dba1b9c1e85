"""The marks as CSV: one file for the platform, and one for the lecturer."""

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from fuzzyda.algebra.numbers import Exact
from fuzzyda.errors import InputError, listed, quoted, suggestion
from fuzzyda.exams.folder import Exam
from fuzzyda.files import write_atomically
from fuzzyda.formats.spreadsheet import heading, no_formula, written


class Layout(NamedTuple):
    """The columns of the class list that are `kept`, and the one that is `filled`, if not a new."""

    kept: list[int]
    filled: int | None
    notices: list[str]


class Marks(NamedTuple):
    """A student's marks after the lecturer's changes, which the `notes` describe."""

    points: list[Fraction]
    total: Fraction | str
    notes: list[str]


def full_marks(exam: Exam) -> Exact:
    return Exact(sum(question.points for question in exam.questions.all()))


def layout(exam: Exam, column: str | None) -> Layout:
    roster = exam.roster
    # Canvas puts an assignment's number after its name.
    titles = [heading(re.sub(r" \(\d+\)$", "", title)) for title in roster.titles]
    is_worksheet = {"identifier", "grade"} <= set(titles)
    wanted = heading(re.sub(r" \(\d+\)$", "", column or ("grade" if is_worksheet else exam.title)))
    free = [
        at for at, title in enumerate(titles) if title == wanted and at not in roster.identifying
    ]
    if column and not free:
        others = [title for at, title in enumerate(roster.titles) if at not in roster.identifying]
        remedy = f"Choose from {listed(others)}." if others else "Leave out --column."
        lack = f"The class list has no column {quoted(column)} for marks."
        raise InputError(f"{lack}{suggestion(column, others)} {remedy}")
    filled = free[0] if free else None
    if roster.is_from_canvas or not (is_worksheet or column):
        possible = "" if filled is None else "".join(roster.points_possible[filled : filled + 1])
        notices = _other_maximum(exam, possible, "Points Possible")
        return Layout(sorted([*roster.identifying, *free[:1]]), filled, notices)
    most = roster[0].cells[titles.index("maximumgrade")] if "maximumgrade" in titles else ""
    notices = _other_maximum(exam, most, "maximum grade")
    return Layout(list(range(len(titles))), filled, notices)  # Moodle wants its worksheet whole.


def _other_maximum(exam: Exam, most: str, name: str) -> list[str]:
    number = most.replace(",", ".")
    if "." in number:
        number = number.rstrip("0").rstrip(".")
    if not most or number == str(full_marks(exam)):
        return []
    return [
        f"The marks are out of {full_marks(exam)}, and the class list's {name} is "
        f"{quoted(most)}. Change that in the assignment's settings before you upload."
    ]


def write(
    exam: Exam,
    layout: Layout,
    computed: Mapping[str, Sequence[Fraction]],
    notes: Mapping[str, Sequence[str]],
) -> dict[str, Marks]:
    marked = {s: Marks([*map(Exact, p)], Exact(sum(p)), []) for s, p in computed.items()}
    delimiter = exam.roster.delimiter

    def number(points: Fraction) -> str:
        return str(Exact(points)).replace(".", "," if delimiter == ";" else ".")

    def line(cells: list[str], mark: str) -> list[str]:
        # Without a mark, one that the class list already had stays.
        kept = [
            mark if at == layout.filled and mark else no_formula(cells[at]) for at in layout.kept
        ]
        return [*kept, mark] if layout.filled is None else kept

    titles = list(exam.roster.titles)
    grades = [
        line(titles, no_formula(exam.title if layout.filled is None else titles[layout.filled]))
    ]
    if exam.roster.is_from_canvas:
        grades.append(line(["Points Possible", *[""] * len(titles)], number(full_marks(exam))))
    count = len(exam.questions.all())
    marks = [
        ["folder", "name", "id", *(f"question {n + 1}" for n in range(count)), "total", "notes"]
    ]
    for student in exam.roster:
        points = [""] * (count + 1)  # No mark is not a zero.
        if result := marked.get(student.folder):
            points = [number(each) for each in (*result.points, Fraction(result.total))]
        grades.append(line(list(student.cells), points[-1]))
        who = map(no_formula, [student.folder, student.name, student.id])
        marks.append([*who, *points, no_formula(" ".join(notes.get(student.folder, ())))])
    write_atomically(exam.folder / "grades.csv", written(grades, delimiter))
    write_atomically(exam.folder / "marks.csv", written(marks, delimiter))
    return marked
