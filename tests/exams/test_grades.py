"""grades.csv and marks.csv: what the platforms take, and what the lecturer changes by hand."""

import csv
import io
import json
import re
from dataclasses import asdict
from fractions import Fraction
from pathlib import Path

import pytest

import fuzzyda as fz
from fuzzyda.exams import tables
from fuzzyda.exams.folder import Exam
from fuzzyda.exams.owners import Owners
from fuzzyda.exams.questions import Questions
from fuzzyda.exams.roster import Roster, Student, read_roster

PLAIN = "name,id\nAna Țăran,007\nBo Li,8\nЂорђе,9\n"
ENGLISH = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,\
Last modified (submission),Last modified (grade),Feedback comments
Participant 11,Ana,a@example.org,Submitted,,2.00,Yes,"Monday, 7 June 2027, 10:15 AM",-,- check Q2
Participant 12,Bo,b@example.org,No submission,,2.00,Yes,-,-,"  =two\r\nlines "
"""
GERMAN = """\
ID,Vollständiger Name,Status,Bewertung,Bestwertung,Änderbar,Geändert (Abgabe),Geändert,Kommentar
Teilnehmer/in11,Ana,Abgegeben,,"2,00",Ja,"Montag, 7. Juni 2027, 10:15",-,
Teilnehmer/in12,Bo,Keine Abgabe,"1,50","2,00",Ja,-,"Montag, 7. Juni 2027, 11:00",+ gut
"""
FINNISH = """\
Tunniste,Koko nimi,Tila,Ryhmä,Arvosana,Enintään,Muutettava,Palautettu,Arvioitu
Osallistuja11,Ana,Palautettu,1,,2,Kyllä,"7. kesäkuuta 2027, 10.15",-
Osallistuja12,Bo,Palautettu,1,,2,Kyllä,7.6.2027 10:15,-
"""
BLIND = """\
Identifier,Status,Grade,Maximum Grade,Grade can be changed,Last modified (grade)
Participant 11,Submitted,,2.00,Yes,-
Participant 12,No submission,,2.00,Yes,-
"""
BLIND_RUSSIAN = """\
Идентификатор,Статус,Оценка,Максимум,Можно изменить,Изменена
Участник11,Отправлено,,"2,00",Да,-
Участник12,Нет ответа,,"2,00",Да,-
"""
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Quiz (3),Midterm (4),Final Score
,,,,,,Manual Posting,
    Points Possible,,,,,5.00,2.00,(read only)
"Pop, Ana",11,001,ana,A,3,,60
"Li, Bo",12,002,bo,A,4,0.50,80
"""
WORKSHEETS = {"en": ENGLISH, "de": GERMAN, "fi": FINNISH, "blind": BLIND, "ru": BLIND_RUSSIAN}


def parsed(text, delimiter=","):
    return list(csv.reader(io.StringIO(text, newline=""), delimiter=delimiter))


def joined(rows, delimiter=","):
    csv.writer(text := io.StringIO(), delimiter=delimiter).writerows(rows)
    return text.getvalue()


class Course:
    """An exam of two questions, of one point each. Students are counted from 0."""

    def __init__(self, folder, class_list, title="Midterm"):
        (folder / "class.csv").write_bytes(class_list.encode())
        self.roster, self.notices = read_roster(folder / "class.csv")
        self.exam = Exam(folder, title, Questions(("t_norm", "t_norm")), self.roster)
        self.folders = [student.folder for student in self.roster]
        self.grades, self.marks = folder / "grades.csv", folder / "marks.csv"

    def mark(self, *points, notes=(), column=None):
        """Each student's points are given as text such as "1 0.5", which is empty for none."""
        given = zip(self.folders, points, strict=False)
        computed = {folder: list(map(Fraction, each.split())) for folder, each in given if each}
        notes = {folder: [note] for folder, note in zip(self.folders, notes, strict=False) if note}
        result = tables.write(self.exam, tables.layout(self.exam, column), computed, notes)
        return [result.get(folder) for folder in self.folders]

    def rows(self, file, delimiter=","):
        return parsed(file.read_bytes().decode("utf-8-sig"), delimiter)

    def column(self, file, title):
        titles, *rows = self.rows(file)
        return [row[titles.index(title)] for row in rows]

    def edit(self, file, row, title, text):
        titles, *rows = self.rows(file)
        if title not in titles:
            titles, rows = [*titles, title], [[*each, ""] for each in rows]
        rows[row][titles.index(title)] = text
        file.write_bytes(joined([titles, *rows]).encode("utf-8-sig"))

    def totals(self):
        """The marks, which must be the same in both files."""
        assert self.column(self.grades, "Midterm") == self.column(self.marks, "total")
        return self.column(self.marks, "total")


@pytest.fixture
def course(tmp_path):
    course = Course(tmp_path, PLAIN)
    course.mark("1 0.5", "0 0.25", notes=["", "Ђ.ipynb is late.", "Nothing was handed in."])
    return course


def again(course, *points):
    return course.mark(*points or ["1 0.5", "0 0.25"], notes=["", "Ђ.ipynb is late."])


# What the lecturer changes


@pytest.mark.parametrize(("file", "title"), [("grades", "Midterm"), ("marks", "total")])
@pytest.mark.parametrize(
    ("typed", "kept", "total"),
    [("1,75", "1.75", Fraction(7, 4)), ("0", "0", 0), ("EX", "EX", "EX"), ("", "", "")],
)
def test_a_total_stays_until_the_computed_one_is_typed(course, file, title, typed, kept, total):
    course.edit(getattr(course, file), 0, title, typed)
    for _ in range(2):
        ana, bo, _ = again(course, "1 1", "0 0.25", "1 0")
        assert course.totals() == [kept, "0.25", "1"]
        note = f"Total was changed by hand to {kept or 'nothing'} (computed: 2)."
        assert (ana, bo.notes) == (([1, 1], total, [note]), [])
        assert course.column(course.marks, "notes")[0] == note
    course.edit(getattr(course, file), 0, title, "2.0")
    assert again(course, "1 1")[0].notes == []
    again(course, "0 1")
    assert (course.totals()[0], course.column(course.marks, "notes")[0]) == ("1", "")


def test_the_total_follows_a_question(course):
    course.edit(course.marks, 0, "question 2", "0.75")
    note = "Question 2 was changed by hand to 0.75 (computed: 0.5)."
    assert again(course)[0] == ([1, 0.75], 1.75, [note])
    again(course, "0 0")
    assert course.totals()[0] == "0.75"
    course.edit(course.marks, 0, "question 1", "0.25")
    course.edit(course.marks, 0, "total", "1")  # The sum is no change of its own.
    course.edit(course.grades, 0, "Midterm", "1")
    again(course, "0 0")
    course.edit(course.marks, 0, "question 2", "0")
    assert again(course, "0 0")[0].total == 0.25


def test_a_mark_without_a_paper(course):
    course.edit(course.grades, 2, "Midterm", "1.5")
    assert again(course)[2][:2] == ([], 1.5)
    assert again(course, "", "", "1 0")[2][:2] == ([1, 0], 1.5)
    assert course.totals() == ["1.5", "0.25", "1.5"]


def test_a_student_who_cannot_be_marked_keeps_the_mark_and_gets_no_zero(course):
    assert course.mark() == [([1, 0.5], 1.5, []), ([0, 0.25], 0.25, []), None]
    assert course.totals() == ["1.5", "0.25", ""]


def test_notes_by_hand_stay_while_ours_change(course):
    course.edit(course.marks, 0, "notes", " - ask her")
    course.edit(course.marks, 1, "notes", " Ill. Ђ.ipynb is late. Has a letter.")
    course.edit(course.marks, 2, "notes", "Nothing was handed in. Abroad")
    for _ in range(2):
        course.mark(notes=["", "A copy."])
        expected = ["'- ask her", "A copy. Ill. Has a letter.", "Abroad"]
        assert course.column(course.marks, "notes") == expected
    course.edit(course.marks, 2, "notes", "")
    course.mark()
    assert course.column(course.marks, "notes") == ["'- ask her", "Ill. Has a letter.", ""]


@pytest.mark.parametrize("name", ["grades", "marks"])
@pytest.mark.parametrize("title", ["Oral", ""])
def test_an_added_column_stays_until_it_is_deleted(course, name, title):
    file = getattr(course, name)
    before = course.rows(file)
    for text in "2027-06-07", "2027-06-08":
        course.edit(file, 1, title, text)
        again(course)
        again(course)
        assert course.column(file, title) == ["", text, ""]
    file.write_text(joined(before), "utf-8")
    again(course)
    assert course.rows(file)[0] == before[0]


def test_a_comment_in_a_worksheet_stays(tmp_path):
    course = Course(tmp_path, ENGLISH)
    course.mark("1 1")
    course.edit(course.grades, 1, "Feedback comments", "+ see me; at 10:30")
    for _ in range(2):
        course.mark("1 1")
        comments = course.column(course.grades, "Feedback comments")
        assert comments == ["- check Q2", "+ see me; at 10:30"]


@pytest.mark.parametrize("lost", ["grades.csv", "marks.csv", "marked/tables.json"])
def test_a_deleted_file_loses_no_mark(course, lost):
    course.edit(course.grades, 0, "Midterm", "EX")
    course.edit(course.marks, 1, "question 1", "1")
    again(course)
    before = course.rows(course.marks)
    (course.exam.folder / lost).unlink()
    again(course)
    assert course.totals() == ["EX", "1.25", ""]
    assert course.rows(course.marks) == before


def test_another_column_takes_the_changed_marks(tmp_path):
    course = Course(tmp_path, "name,Quiz\nAna,7\nBo,8\n")
    course.mark("1 1")
    course.edit(course.grades, 0, "Midterm", "1.5")
    course.mark("1 1", column="quiz")
    assert course.rows(course.grades) == [["name", "Quiz"], ["Ana", "1.5"], ["Bo", "8"]]


# What a spreadsheet does when it saves


def as_spreadsheet(course, file, delimiter, encoding):
    """Sorted, with the columns reversed, and every number in a new form."""

    def saved(cell):
        if not re.fullmatch(r"[\d.]+", cell):
            return cell
        return f"{float(cell):.2f}".replace(".", "," if delimiter == ";" else ".")

    titles, *rows = (list(map(saved, reversed(row))) for row in course.rows(file))
    file.write_bytes(joined([titles, *reversed(rows)], delimiter).encode(encoding, "replace"))


@pytest.mark.parametrize(
    "class_list", [PLAIN, "name\nAna Țăran\nЉуба\nЂорђе\n"], ids=["id", "name"]
)
@pytest.mark.parametrize(
    ("delimiter", "encoding"), [(";", "utf-8-sig"), ("\t", "utf-16"), (",", "utf-8")]
)
def test_saving_changes_nothing_and_loses_nothing(tmp_path, class_list, delimiter, encoding):
    course = Course(tmp_path, class_list)
    again(course)
    course.edit(course.marks, 0, "notes", "Žalba: да")
    course.edit(course.grades, 0, "Soba", "Читаоница")
    again(course)
    course.edit(course.grades, 2, "Midterm", "0.75")
    for file in course.marks, course.grades:
        as_spreadsheet(course, file, delimiter, encoding)
    assert [len(each.notes) for each in again(course, "1 1", "1 0")] == [0, 0, 1]
    assert course.totals() == ["2", "1", "0.75"]
    assert course.column(course.marks, "notes")[:2] == ["Žalba: да", "Ђ.ipynb is late."]
    assert course.column(course.grades, "Soba")[0] == "Читаоница"
    assert [row[:-2] for row in course.rows(course.grades)] == parsed(class_list)


@pytest.mark.parametrize("name", ["grades", "marks"])
@pytest.mark.parametrize("student", ["Zoë", "Љуба"])  # The second becomes ????, which is ASCII.
def test_a_table_saved_in_a_code_page_is_refused(tmp_path, name, student):
    course = Course(tmp_path, f"name,id\n{student},1\n")
    course.mark("1 1")
    as_spreadsheet(course, getattr(course, name), ";", "cp1252")
    before = course.grades.read_bytes(), course.marks.read_bytes()
    with pytest.raises(fz.InputError, match="save it as CSV UTF-8"):
        course.mark("1 0")
    assert (course.grades.read_bytes(), course.marks.read_bytes()) == before


@pytest.mark.parametrize(
    ("title", "saved"),
    [
        ("Grade", "01. Mai"),
        ("Grade", "01.05.27"),
        ("Grade", "1.5E+00"),
        ("Maximum Grade", "2"),
        ("Last modified (submission)", "6/7/27 10:15 AM"),
        ("Feedback comments", "#NAME?"),
    ],
)
def test_a_cell_that_a_spreadsheet_rewrites_is_put_back(tmp_path, title, saved):
    course = Course(tmp_path, ENGLISH)
    course.mark("1 0.5")
    before = course.grades.read_bytes()
    course.edit(course.grades, 0, title, saved)
    course.mark("1 0.5")
    assert course.grades.read_bytes() == before


@pytest.mark.parametrize(("given", "saved"), [("12/2021", "Dec-21"), ("2" * 13, "2.22222E+12")])
def test_a_student_whose_id_is_rewritten_is_found(tmp_path, given, saved):
    course = Course(tmp_path, f"name,id\nAna,{given}\nBo,8\n")
    course.mark("1 0.5")
    course.edit(course.grades, 0, "id", saved)
    course.edit(course.grades, 0, "Midterm", "2")
    course.mark("1 0.5")
    assert course.rows(course.grades)[1] == ["Ana", given, "2"]


def test_lines_that_were_saved_as_single_cells_are_read(tmp_path):
    course = Course(tmp_path, GERMAN)
    course.mark("1 0.5")
    titles, *lines = course.grades.read_text("utf-8-sig").replace("1.5", "1.75").splitlines()
    course.grades.write_text(
        f"{titles.upper()}\n{joined([[line] for line in lines], ';')}", "utf-8"
    )
    assert course.mark("1 0.5")[0].total == 1.75
    assert course.rows(course.grades) == parsed("\n".join([titles, *lines]))


def test_namesakes_without_ids_are_never_mixed_up(tmp_path):
    course = Course(tmp_path, "name\nWei\nWei\n")
    course.mark("1 1", "0 1")
    as_spreadsheet(course, course.grades, ";", "utf-8")
    assert [each.notes for each in course.mark()] == [[], []]
    course.edit(course.grades, 0, "Midterm", "0")
    with pytest.raises(fz.InputError, match="line 2: 'Wei' does not identify one row"):
        course.mark()


# What stops a run


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("grades", "8,0.25", "8,03. Mai", "line 3: '03. Mai' is not a mark. Type a number"),
        ("grades", "007,1.5", "007,05. Jan", "line 2: '05. Jan' is not a mark"),
        ("grades", "8,0.25", "8,1/2", "line 3: '1/2' is not a mark"),
        ("grades", "8,0.25", "8,#REF!", "line 3: '#REF!' is not a mark"),
        ("grades", "8,0.25", "8,0,75", "line 3: 'Bo Li,8,0,75' has more cells than the header"),
        ("grades", "Bo Li,8", "Bo Li,9", "line 3: 'Bo Li', '9' does not identify one row"),
        ("grades", "Ђорђе,9", "Bo Li,8", "line 4: 'Bo Li', '8' does not identify one row"),
        ("grades", "Midterm", "Mark", "line 1: there is no column 'Midterm'. Put it back"),
        ("marks", "8,0,", "8,EX,", "line 3: 'EX' is not a mark"),
        ("marks", "8,0,", "8,0,5,", "line 3: .* has more cells than the header"),
    ],
)
def test_a_file_that_is_not_understood_stops_the_run(course, name, old, new, message):
    file = getattr(course, name)
    file.write_bytes(file.read_bytes().replace(old.encode(), new.encode()))
    before = course.grades.read_bytes(), course.marks.read_bytes()
    with pytest.raises(fz.InputError, match=f"{name}.csv, {message}"):
        again(course, "1 1")
    assert (course.grades.read_bytes(), course.marks.read_bytes()) == before


@pytest.mark.parametrize(("title", "total"), [("total", "1"), ("question 1", "1.25")])
def test_the_two_files_must_agree(course, title, total):
    course.edit(course.marks, 1, title, "1")
    course.edit(course.grades, 1, "Midterm", "2")
    message = f"grades.csv, line 3: the mark is now '2', but line 3 of marks.csv gives '{total}'"
    with pytest.raises(fz.InputError, match=message):
        again(course)
    course.edit(course.grades, 1, "Midterm", total)
    again(course)
    assert course.totals()[1] == total


@pytest.mark.parametrize("locked", ["grades.csv", "marks.csv"])
def test_a_locked_file_makes_no_false_change(course, monkeypatch, locked):
    def replace(draft, target, replace=Path.replace):
        if target.name == locked:
            raise PermissionError(13, "It is open in another program")
        return replace(draft, target)

    course.edit(course.grades, 1, "Midterm", "2")
    with monkeypatch.context() as patch:
        patch.setattr(Path, "replace", replace)
        with pytest.raises(PermissionError):
            again(course, "0 0", "0 0", "1 1")
    assert [len(each.notes) for each in again(course, "1 0", "0 0", "0 1")] == [0, 1, 0]
    assert course.totals() == ["1", "2", "1"]


def test_a_file_that_is_open_in_libreoffice_is_not_replaced(course):
    course.marks.with_name(".~lock.marks.csv#").touch()
    with pytest.raises(fz.InputError, match=r"marks\.csv is open in LibreOffice"):
        again(course, "0 0")
    assert course.totals()[0] == "1.5"


def test_a_damaged_record_is_named(course):
    (course.exam.folder / "marked/tables.json").write_text("{")
    with pytest.raises(fz.InputError, match=r"tables\.json is damaged\. Delete it"):
        again(course)


# Folders that were marked before marked/tables.json was kept


def marked_earlier(course, grades, marks, *points):
    (course.exam.folder / "marked").mkdir()
    for folder, each in zip(course.folders, points, strict=False):
        kept = {"digest": "0", "marks": [{"hundredths": n, "status": ""} for n in each]}
        (course.exam.folder / "marked" / f"{folder}.json").write_text(json.dumps(kept))
    course.grades.write_text(grades, "utf-8-sig")
    course.marks.write_text(f"folder,name,id,question 1,question 2,total,notes\n{marks}", "utf-8")


def test_the_changes_in_an_earlier_folder_are_found(tmp_path):
    course = Course(tmp_path, PLAIN)
    grades = "name,id,Midterm\nAna Țăran,007,2\nBo Li,8,0.25\nЂорђе,9,\n"
    marks = "007,Ana Țăran,007,1,0.5,1.5,\n8,Bo Li,8,1,0.25,0.25,A copy.\n"
    marked_earlier(
        course, grades, f"{marks}9,Ђорђе,9,,,,Nothing was handed in.", (100, 50), (0, 25)
    )
    ana, bo, _ = course.mark("", "0 1", "1 0")
    assert (ana[:2], bo[:2]) == (([1, 0.5], 2), ([1, 1], 2))
    assert course.totals() == ["2", "2", "1"]
    assert course.column(course.marks, "notes")[1:] == [f"{bo.notes[0]} A copy.", ""]


def test_an_earlier_folder_with_a_german_worksheet_gets_the_whole_worksheet(tmp_path):
    course = Course(tmp_path, GERMAN)
    grades = "ID,Vollständiger Name,Midterm\nTeilnehmer/in11,Ana,1.75\nTeilnehmer/in12,Bo,\n"
    marked_earlier(course, grades, "Ana,Ana,,1,0.5,1.5,\nBo,Bo,,,,,", (100, 50))
    course.mark()
    expected = parsed(GERMAN)
    expected[1][3] = "1.75"
    assert course.rows(course.grades) == expected


def test_a_mark_that_an_earlier_folder_took_from_canvas_is_no_change(tmp_path):
    course = Course(tmp_path, CANVAS)
    grades = 'Student,ID,Midterm (4)\nPoints Possible,,2\n"Li, Bo",12,0.50\n'
    marked_earlier(course, grades, "")
    assert course.mark("", "1 1")[1] == ([1, 1], 2, [])


def test_a_stored_class_list_is_still_known_as_a_worksheet(tmp_path):
    stored = json.loads(json.dumps(asdict(Course(tmp_path, GERMAN).roster)))
    assert [*stored] == ["students", "titles", "identifying", "delimiter", "points_possible"]
    students = [Student(**each) for each in stored["students"]]
    assert Roster(**stored | {"students": students}).moodle_grade == 3


# Moodle


@pytest.mark.parametrize("language", WORKSHEETS)
def test_moodle_gets_its_worksheet_back_whole(tmp_path, language):
    """It finds three columns by their titles, and refuses rows of unequal length. It cuts a fixed
    number of bytes from the identifier, and stores any comment that differs from its own.
    """
    course = Course(tmp_path, WORKSHEETS[language])
    expected = parsed(WORKSHEETS[language])
    expected[1][{"de": 3, "blind": 2, "ru": 2}.get(language, 4)] = "1.5"
    for _ in range(2):
        course.mark("1 0.5")
        assert course.rows(course.grades) == expected
    assert (course.notices, tables.layout(course.exam, None).notices) == ([], [])


@pytest.mark.parametrize("language", WORKSHEETS)
def test_a_participant_number_finds_the_student(tmp_path, language):
    course = Course(tmp_path, WORKSHEETS[language])
    blind = {"blind": ["Participant-11", "Participant-12"], "ru": ["Участник11", "Участник12"]}
    assert course.folders == blind.get(language, ["Ana", "Bo"])
    for name in "Teilnehmer_in", "Участник", "Ana":
        parts = f"{name}_12_assignsubmission_file", "exam.ipynb"
        assert Owners(course.roster).of(parts, None).folder == course.folders[1]


@pytest.mark.parametrize("delimiter", ";\t")
def test_moodle_gets_commas_between_cells_and_points_in_numbers(tmp_path, delimiter):
    """In English it reads 2,5 as 2. It reads a point in every language."""
    rows = parsed(ENGLISH)
    rows[2][4] = "0,5"
    course = Course(tmp_path, joined(rows, delimiter))
    course.mark("1 1/3")
    assert course.column(course.grades, "Grade") == ["1.33333", "0.5"]


def test_moodle_reads_text_as_zero_and_the_lecturer_is_warned(tmp_path):
    course = Course(tmp_path, ENGLISH)
    course.mark("1 1")
    course.edit(course.grades, 0, "Grade", "EX")
    assert "Moodle reads text as 0" in course.mark("1 1")[0].notes[-1]


@pytest.mark.parametrize(
    "class_list",
    [
        GERMAN.replace('"2,00"', '"100,00"'),
        GERMAN.replace('"2,00"', '"gut\nschlecht"'),
        CANVAS.replace("2.00", "100"),
    ],
    ids=["moodle", "scale", "canvas"],
)
def test_another_maximum_is_pointed_out(tmp_path, class_list):
    """Moodle skips a mark above its maximum, or off its scale. Canvas takes the new maximum."""
    [notice] = tables.layout(Course(tmp_path, class_list).exam, None).notices
    assert "The marks are out of 2, and the class list's maximum grade is" in notice


def test_a_list_with_numbered_ids_is_no_worksheet(tmp_path):
    lines = "id,name,Group,Quiz,Year,Born\nmat11,Ana,A,7,2,2007-01-02\nmat12,Bo,A,8,2,2007-03-04\n"
    course = Course(tmp_path, lines)
    course.mark("1 1")
    assert course.rows(course.grades)[:2] == [["id", "name", "Midterm"], ["mat11", "Ana", "2"]]


# Canvas


def test_canvas_gets_only_the_students_who_have_a_mark(tmp_path):
    """It takes an empty cell as a change, and finds the assignment by the number in its title."""
    course = Course(tmp_path, CANVAS)
    course.mark("1 0.5")
    assert course.rows(course.grades) == [
        ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", "Midterm (4)"],
        ["Points Possible", "", "", "", "", "2"],
        ["Pop, Ana", "11", "001", "ana", "A", "1.5"],
    ]
    course.edit(course.grades, 0, "Midterm (4)", "1.5")
    course.edit(course.grades, 1, "Midterm (4)", "")
    with course.grades.open("a") as file:
        file.write(",12,,,,EX\n")
    for _ in range(2):
        course.mark("1 0.5")
        expected = [["Points Possible", "1.5"], ["Li, Bo", "EX"]]
        assert [row[::5] for row in course.rows(course.grades)[1:]] == expected


@pytest.mark.parametrize(
    ("class_list", "titles"),
    [
        ("Section,SIS Login ID,ID,Student\nA,ana,11,Ana", "Student,ID,SIS Login ID,Section"),
        ("Student\tID\tSIS Login ID\nAna\t11\tana", "Student,ID,SIS Login ID,Section"),
        ("Student;ID;Section\nPoints Possible;;\nAna;11;A", "Student,ID,Section"),
        (
            "LastName,FirstName,ID,SIS Login ID,Section\nPoints Possible,,,,\nPop,Ana,11,ana,A",
            "LastName,FirstName,ID,SIS Login ID,Section",
        ),
    ],
)
def test_canvas_gets_its_columns_in_its_order(tmp_path, class_list, titles):
    """It knows them by place, ends them with Section, and reads no tabs."""
    course = Course(tmp_path, class_list, "Part 1, June")
    course.mark("1 0.5")
    header, possible, ana = course.grades.read_text("utf-8-sig").splitlines()
    assert header == f'{titles},"Part 1, June"'
    assert possible.startswith("Points Possible,")
    assert ana.endswith(",1.5")


def test_canvas_ignores_a_column_that_is_named_like_its_totals(tmp_path):
    [notice] = tables.layout(Course(tmp_path, CANVAS, "Lab Final Grade").exam, None).notices
    assert "Canvas ignores a column named 'Lab Final Grade'" in notice


# Other lists


def test_only_our_own_table_guards_against_formulas(tmp_path):
    course = Course(tmp_path, "Nume;ID;Quiz\n=Di ; +007;3\n")
    for _ in range(2):
        course.mark("1 0.5", notes=["@x.ipynb is late."])
        assert course.rows(course.grades, ";")[1] == ["=Di ", " +007", "1.5"]
        expected = ["007", "'=Di", "'+007", "1", "0,5", "1,5", "'@x.ipynb is late."]
        assert course.rows(course.marks, ";")[1] == expected


def test_a_column_that_is_not_there_is_refused(course):
    with pytest.raises(fz.InputError, match=r"no column 'Grade' for marks\. Leave out --column"):
        tables.layout(course.exam, "Grade")


def test_a_folder_of_nbgrader_finds_its_student(course):
    for file in "Midterm.ipynb", "timestamp.txt":
        assert Owners(course.roster).of(["submitted", "8", "Midterm", file], None).folder == "8"
