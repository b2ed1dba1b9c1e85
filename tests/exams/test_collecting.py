"""Finding whose each submission is, and writing the marks for the platform."""

import io
import json
import os

import pytest

from fuzzyda import cli
from fuzzyda.exams import collecting
from fuzzyda.exams.folder import read_exam
from fuzzyda.exams.papers import who_exactly
from fuzzyda.exams.roster import Student
from tests.helpers.exams import filled_in, with_record_changed, zipped

PARTICIPANTS = "First name,Last name,ID number\nAna,Pop,1\nIon,Pop,2\nIon,Pop,3\nЖељко,Илић,4\n"


@pytest.fixture
def write(tmp_path):
    def exam(roster=PARTICIPANTS):
        (tmp_path / "class.csv").write_text(roster, "utf-8")
        command = ["exam", tmp_path / "class.csv", "-o", tmp_path / "out", "--kinds", "t_norm"]
        assert cli.main(list(map(str, command))) == 0
        return read_exam(tmp_path / "out")

    return exam


def collect(exam, source):
    return {student: notes for student, notes in collecting.collect(exam, source).items() if notes}


def paper(exam, student, answer="1", is_anonymous=False):
    """A greater answer is recorded later."""
    time = 0 if answer is ... else round(100 * float(answer))
    notebook = json.loads(
        with_record_changed(filled_in(exam.folder, student, [answer]), 1, time=time)
    )
    if is_anonymous:
        notebook["metadata"] = {}
        del notebook["cells"][0]
    return json.dumps(notebook)


def taken(exam):
    files = {student.folder: exam.submission(student.folder) for student in exam.roster}
    return {student: file.read_text("utf-8") for student, file in files.items() if file.exists()}


@pytest.mark.parametrize(
    ("path", "student"),
    [
        ("Ana Pop_77_assignsubmission_file_/exam.ipynb", "1"),
        ("Pop, Ana_77_assignsubmission_file/2.ipynb", "1"),
        ("Group A-Илић Жељко_77_assignsubmission_file_4.ipynb", None),
        ("Илић Жељко_77_assignsubmission_file_exam (1).ipynb", "4"),
        ("popana_55_9001_exam-2.ipynb", "1"),
        ("popana_late_55_9001_exam.ipynb.txt", "1"),
        ("all\\3\\exam.ipynb", "3"),
        ("../../ana_pop.ipynb", "1"),
        ("Ion Pop/exam.ipynb", None),
        ("exam.ipynb", None),
    ],
)
def test_a_path_tells_whose_a_notebook_is(write, tmp_path, path, student):
    exam = write()
    content = paper(exam, "2", is_anonymous=True)
    notes = collect(exam, zipped(tmp_path / "all.zip", {path: content}))
    assert taken(exam) == ({student: content} if student else {})
    assert ("" in notes) == (student is None)


def test_the_paper_tells_namesakes_apart_and_a_copy_harms_nobody(write, tmp_path):
    exam = write()
    stripped = json.dumps(json.loads(paper(exam, "4")) | {"metadata": {}})
    inner = zipped(io.BytesIO(), {"work/x.ipynb": paper(exam, "2"), "__MACOSX/._x.ipynb": "?"})
    files = {
        "Ion Pop_5_assignsubmission_file/exam.ipynb": paper(exam, "3"),
        "Ion Pop_6_assignsubmission_file/work.zip": inner.getvalue(),
        "Ana Pop_7_assignsubmission_file/exam.ipynb": paper(exam, "3", "0.5"),
        "Not Listed_8_assignsubmission_file/exam.ipynb": paper(exam, "3", "0.25"),
        "untitled.ipynb": stripped,
    }
    notes = collect(exam, zipped(tmp_path / "all.zip", files))
    expected = paper(exam, "3", "0.5"), paper(exam, "2"), paper(exam, "3"), stripped
    assert taken(exam) == dict(zip("1234", expected, strict=True))
    assert "is the paper of '3'" in notes["1"][0]
    assert "duplicate is passed over: Not Listed" in notes["3"][0]


def test_of_several_the_fullest_and_then_the_latest_counts(write, tmp_path):
    exam = write()
    (folder := tmp_path / "in" / "1").mkdir(parents=True)
    (folder / ".ipynb_checkpoints").mkdir()
    versions = {"b": "0.2", "a": "0.1", "blank": ..., ".ipynb_checkpoints/a": "0.3"}
    for time, (name, answer) in enumerate(versions.items()):
        (folder / f"{name}.ipynb").write_text(paper(exam, "1", answer), "utf-8")
        os.utime(folder / f"{name}.ipynb", (time, time))
    assert len(collect(exam, tmp_path / "in")["1"]) == 2
    assert taken(exam) == {"1": paper(exam, "1", "0.2")}


def test_a_mended_notebook_stays_and_a_replaced_one_is_kept(write, tmp_path):
    exam = write()
    first = zipped(tmp_path / "first.zip", {"1.ipynb": paper(exam, "1", "0.1")})
    collect(exam, first)
    exam.submission("1").write_text(mended := paper(exam, "1", "0.2"), "utf-8")
    assert (collect(exam, first), taken(exam)) == ({}, {"1": mended})
    [note] = collect(exam, zipped(tmp_path / "new.zip", {"1.ipynb": paper(exam, "1", "0.3")}))["1"]
    assert (exam.folder / note.split()[-1].removesuffix(".")).read_text("utf-8") == mended
    collect(exam, first)
    assert taken(exam) == {"1": paper(exam, "1", "0.3")}


def test_what_is_no_paper_is_listed_with_its_cause(write, tmp_path):
    exam = write()
    empty = {"cells": [], "metadata": {}, "nbformat": 4, "nbformat_minor": 5}
    files = {
        "1/scan.pdf": b"%PDF",
        "2/a.ipynb": "",
        "2/b.ipynb": "[" * 100_000,
        "2/c.zip": "PK",
        "3/a.ipynb": paper(exam, "3").replace('"exam": "exam"', '"exam": "Resit"'),
        "3/b.ipynb": json.dumps(empty),
        "4/huge.ipynb": b" " * 50_000_001,
    }
    notes = collect(exam, zipped(tmp_path / "all.zip", files))
    assert taken(exam) == {}
    assert sorted(note for told in notes.values() for note in told) == [
        "1/scan.pdf is not a notebook.",
        "2/a.ipynb is empty.",
        "2/b.ipynb is not a notebook.",
        "2/c.zip is a zip that cannot be opened.",
        "3/a.ipynb is a paper of another exam, 'Resit'.",
        "3/b.ipynb is a notebook with no answers, and no paper of this exam.",
        "4/huge.ipynb is over 50 MB.",
    ]


@pytest.mark.parametrize(("answer", "lack"), [(..., "fewer"), ("0.05", "older")])
def test_a_later_file_with_less_in_it_does_not_replace_a_paper(write, tmp_path, answer, lack):
    exam = write()
    collect(exam, zipped(tmp_path / "first.zip", {"1.ipynb": paper(exam, "1", "0.1")}))
    late = zipped(tmp_path / "late.zip", {"1.ipynb": paper(exam, "1", answer)})
    for source in late, late, None:
        [note] = collect(exam, source)["1"]
        assert f"has {lack} answers" in note
        assert taken(exam) == {"1": paper(exam, "1", "0.1")}
    last = zipped(tmp_path / "last.zip", {"1.ipynb": paper(exam, "1", "0.2")})
    for source in last, None:
        [note] = collect(exam, source)["1"]
        assert "replaces an earlier notebook" in note


def test_a_note_on_a_file_of_nobody_stays_until_it_is_taken(write, tmp_path):
    exam = write()
    lost = paper(exam, "2", is_anonymous=True)
    collect(exam, zipped(tmp_path / "all.zip", {"1.ipynb": paper(exam, "1"), "x.ipynb": lost}))
    assert "x.ipynb belongs to nobody" in collect(exam, None)[""][0]
    assert collect(exam, zipped(tmp_path / "named.zip", {"2.ipynb": lost})) == {}


def test_what_a_spreadsheet_has_added_to_the_class_list_is_pointed_out(write, capsys):
    write("name,id\nAna,101.0\nTotal,1\n")
    told = capsys.readouterr().err
    assert "The id '101.0' looks as if" in told
    assert "Is 'Total' on line 3 a student?" in told
    assert who_exactly(Student("Ana", "", "Ana-2")) == "Ana (Ana-2)"
