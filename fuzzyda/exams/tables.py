"""grades.csv for the platform and marks.csv for the lecturer, with the changes made by hand."""

import json
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from fractions import Fraction
from typing import NamedTuple

from fuzzyda.algebra.numbers import Exact
from fuzzyda.errors import InputError, listed, quoted, suggestion
from fuzzyda.exams.folder import Exam
from fuzzyda.files import replacing, write_atomically
from fuzzyda.formats import spreadsheet
from fuzzyda.formats.edited_table import SAVE_AS_UTF_8, Cells, Edit, EditedTable, is_word
from fuzzyda.formats.spreadsheet import decimal, heading, no_formula, number_in
from fuzzyda.formats.text import decoded, read_bytes

_RECORD, _NAMES = "marked/tables.json", ("folder", "name", "id")
_CANVAS_ORDER = "id", "sisuserid", "sisloginid", "integrationid", "rootaccount", "section"
_IGNORED_BY_CANVAS = re.compile(r"(Current|Final) (Score|Points|Grade)|Override (Score|Grade)")


class Layout(NamedTuple):
    """The `titles` of grades.csv, and the `column` among them that gets the marks."""

    titles: list[str]
    column: str
    notices: list[str]


class Marks(NamedTuple):
    """A student's marks after the lecturer's changes, which the `notes` describe."""

    points: list[Fraction]
    total: Fraction | str
    notes: list[str]


@dataclass
class _Record:
    """Both tables, and by folder the `computed` marks, those given `by_hand`, and our `notes`."""

    marks: EditedTable
    grades: EditedTable
    column: str
    computed: dict[str, Cells] = field(default_factory=dict)
    by_hand: dict[str, Cells] = field(default_factory=dict)
    notes: dict[str, list[str]] = field(default_factory=dict)


def full_marks(exam: Exam) -> Exact:
    return Exact(sum(question.points for question in exam.questions.all()))


def layout(exam: Exam, column: str | None) -> Layout:
    roster, grade = exam.roster, exam.roster.moodle_grade
    titles = spreadsheet.distinct(roster.titles)
    free = [title for at, title in enumerate(titles) if at not in roster.identifying]
    found = [title for title in free if _assignment(title) == _assignment(column or exam.title)]
    if column and not found:
        remedy = f"Choose from {listed(free)}." if free else "Leave out --column."
        lack = f"The class list has no column {quoted(column)} for marks."
        raise InputError(f"{lack}{suggestion(column, free)} {remedy}")
    found = found if column or grade is None else [titles[grade]]
    filled = column if column in found else found[0] if found else no_formula(exam.title)
    # Canvas has the maximum under the title, and Moodle beside the grade.
    maxima = roster.points_possible if grade is None or column else roster[0].cells[1:]
    kept = [title for title in titles if title not in free]
    if roster.is_from_canvas:  # It finds its columns by their places, and needs a section.
        places = {title: at for at, title in enumerate(_CANVAS_ORDER, 1)}
        kept += [] if "section" in map(heading, kept) else ["Section"]
        kept.sort(key=lambda title: places.get(heading(title), 0))
    notices, most = [], dict(zip(titles, maxima, strict=False)).get(filled)
    if most and number_in(most) != full_marks(exam):
        notices.append(
            f"The marks are out of {full_marks(exam)}, and the class list's maximum grade is "
            f"{quoted(most)}. Change that in the assignment's settings before you upload."
        )
    if roster.is_from_canvas and _IGNORED_BY_CANVAS.search(filled):
        notices.append(f"Canvas ignores a column named {quoted(filled)}. Give another --column.")
    is_whole = not roster.is_from_canvas and (column or grade is not None)
    titles = titles if is_whole else spreadsheet.distinct([*kept, filled])
    return Layout(titles, filled if is_whole else titles[-1], notices)


def _assignment(title: str) -> str:
    return heading(re.sub(r" \(\d+\)$", "", title))  # Canvas puts a number after the name.


def write(
    exam: Exam,
    layout: Layout,
    computed: Mapping[str, Sequence[Fraction]],
    notes: Mapping[str, Sequence[str]],
) -> dict[str, Marks]:
    """Write both tables, and return the marks of every student who has any."""
    record, now = _read_record(exam, layout), {s: _cells(points) for s, points in computed.items()}
    questions = [f"question {n}" for n, _ in enumerate(exam.questions.all(), 1)]
    _take_changes(exam, record, now, questions)
    record.computed |= now
    result, is_moodle = {}, exam.roster.moodle_grade is not None
    for folder, row in record.marks.rows.items():
        by_hand = record.by_hand[folder]
        own = dict.fromkeys(questions, "") | _with_total(record.computed.get(folder, {}), by_hand)
        row |= own | by_hand
        changes = [
            f"{title.capitalize()} was changed by hand to {mark or 'nothing'} "
            f"(computed: {own[title] or 'nothing'})."
            for title, mark in sorted(by_hand.items())
        ]
        points, total = [number_in(row[title]) for title in questions], number_in(row["total"])
        if is_moodle and row["total"] and total is None:
            changes.append("Moodle reads text as 0, unless the assignment has a scale.")
        ours, theirs = [*notes.get(folder, ()), *changes], row.get("notes", "").strip()
        for sentence in *record.notes.get(folder, ["Nothing was handed in."]), *ours:
            theirs = re.sub(
                r"\s+".join(map(re.escape, sentence.split())) + " *", "", theirs, count=1
            )
        row["notes"], record.notes[folder] = " ".join([*ours, theirs]).strip(), ours
        if own["total"] or row["total"]:
            filled: list[Fraction] = [each or Exact(0) for each in points if own["total"]]
            result[folder] = Marks(filled, row["total"] if total is None else total, changes)
    record.marks.arrange([*_NAMES, *questions, "total", "notes"])
    content = record.marks.for_spreadsheet(exam.roster.delimiter, [*questions, "total"])
    _save(exam, record, "marks.csv", content)
    _write_grades(exam, record, layout)
    return result


def _cells(points: Iterable[Fraction]) -> Cells:
    return {f"question {n}": decimal(each) for n, each in enumerate(points, 1)}


def _with_total(computed: Cells, by_hand: Cells) -> Cells:
    """The computed points, and the sum of the points after the changes to single questions."""
    cells = [cell for title, cell in (computed | by_hand).items() if cell and title != "total"]
    return computed | {"total": decimal(sum(map(Exact, cells), Exact(0))) if cells else ""}


def _listed_rows(exam: Exam, titles: Sequence[str], column: str) -> dict[str, Cells]:
    """The rows of grades.csv before any marks are filled in."""
    roster, rows = exam.roster, {}
    if roster.is_from_canvas:
        rows[""] = {titles[0]: "Points Possible", column: decimal(full_marks(exam))}
    for student in roster:
        cells = dict(zip(spreadsheet.distinct(roster.titles), student.cells, strict=True))
        mark = "" if roster.is_from_canvas else cells.get(column, "")  # Canvas may have a newer.
        cells[column] = mark if roster.delimiter == "," else spreadsheet.with_point(mark)
        rows[student.folder] = {title: cells.get(title, "") for title in [*titles, column]}
    return rows


def _read_record(exam: Exam, layout: Layout) -> _Record:
    path = exam.folder / _RECORD
    try:
        if path.exists():
            kept = json.loads(path.read_bytes())
            return _Record(**kept | {key: EditedTable(**kept[key]) for key in ("marks", "grades")})
        # An earlier release kept only each student's points, and knew only English worksheets.
        file, column = exam.folder / "grades.csv", layout.column
        if file.exists() and column not in decoded(read_bytes(file), file, remedy=SAVE_AS_UTF_8):
            column = no_formula(exam.title) if exam.roster.moodle_grade else column
        grades = EditedTable([*layout.titles, column], _listed_rows(exam, layout.titles, column))
        record = _Record(EditedTable([*_NAMES], {}), grades, column)
        for student in exam.roster:
            folder, path = student.folder, path.with_name(f"{student.folder}.json")
            marks = json.loads(path.read_bytes()).get("marks", []) if path.exists() else []
            record.computed[folder] = _cells(Fraction(mark["hundredths"], 100) for mark in marks)
            row = _with_total(record.computed[folder], {})
            record.marks.rows[folder] = row | {title: getattr(student, title) for title in _NAMES}
            cells = dict(zip(exam.roster.titles, student.cells, strict=True))
            grades.rows[folder][column] = row["total"] or cells.get(column, "")
        return record
    except (json.JSONDecodeError, UnicodeError, TypeError, LookupError, AttributeError):
        remedy = "Delete it. Every mark that differs from the computed one then counts as changed."
        raise InputError(f"{path} is damaged. {remedy}") from None


def _take_changes(exam: Exam, record: _Record, now: dict[str, Cells], questions: list[str]) -> None:
    """Read both files, and bring the marks that were given by hand up to date."""
    titles, column = spreadsheet.distinct(exam.roster.titles), record.column
    names = [titles[at] for at in exam.roster.identifying if heading(titles[at]) != "section"]
    in_marks = record.marks.read_edits(exam.folder / "marks.csv", _NAMES, [*questions, "total"])
    in_grades = record.grades.read_edits(exam.folder / "grades.csv", names, [column])
    for folder, cells in _listed_rows(exam, titles, column).items():
        by_hand, before = record.by_hand.setdefault(folder, {}), record.computed.get(folder, {})
        versions = before, now.get(folder, before)  # To type either mark ends a change.
        edited = [title for title in [*questions, "total"] if (folder, title) in in_marks]
        for title in edited:
            by_hand[title] = _mark(in_marks[folder, title], allows_text=title == "total")
            if by_hand[title] in [_with_total(each, by_hand).get(title, "") for each in versions]:
                del by_hand[title]
        if edit := in_grades.get((folder, column)):
            mark = _mark(edit, allows_text=True)
            sums = [_with_total(each, by_hand)["total"] for each in versions]
            if edited and mark not in (totals := [by_hand.get("total", each) for each in sums]):
                other = f"line {in_marks[folder, edited[0]].line} of marks.csv gives {totals[0]!r}"
                raise edit.error(f"the mark is now {quoted(mark)}, but {other}. Make them agree.")
            by_hand["total"] = mark
            if mark in [each or spreadsheet.with_point(cells[column]) for each in sums]:
                del by_hand["total"]


def _mark(edit: Edit, allows_text: bool) -> str:
    mark = spreadsheet.with_point(edit.text)
    if mark and number_in(mark) is None and not (allows_text and is_word(mark)):
        raise edit.error(f"{quoted(mark)} is not a mark. Type a number, in a cell set to Text.")
    return mark


def _write_grades(exam: Exam, record: _Record, layout: Layout) -> None:
    table, column, own = record.grades, layout.column, layout.titles
    table.titles = [title for title in table.titles if title != record.column]
    for folder, cells in _listed_rows(exam, own, column).items():
        kept = table.rows.get(folder, {}).items()
        row = table.rows[folder] = cells | {t: c for t, c in kept if t != record.column}
        total = record.marks.rows.get(folder, {}).get("total") or cells[column]
        row[column] = record.by_hand[folder].get("total", total)
    record.column = column
    table.arrange(own)
    # In Canvas, an empty cell would erase a mark.
    is_all, filled = not exam.roster.is_from_canvas, [column, *table.titles[len(own) :]]
    rows = [row.values() for row in table.rows.values() if is_all or any(map(row.get, filled))]
    delimiter = "," if exam.roster.moodle_grade or not is_all else exam.roster.delimiter
    content = spreadsheet.written([map(str.rstrip, table.titles), *rows], delimiter)
    _save(exam, record, "grades.csv", content)


def _save(exam: Exam, record: _Record, name: str, content: bytes) -> None:
    """The record is replaced only if the file is, so it always describes what the files hold."""
    (exam.folder / _RECORD).parent.mkdir(exist_ok=True)
    with replacing(exam.folder / _RECORD, json.dumps(asdict(record)).encode()):
        write_atomically(exam.folder / name, content)
