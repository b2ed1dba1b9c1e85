"""`fuzzyda mark`, from what a platform gives to what it takes back."""

import csv
import json
import shutil

import pytest

import fuzzyda as fz
from fuzzyda.practice.packing import packed
from tests.helpers.browser import chromium, needs_chromium
from tests.helpers.exams import (
    filled_in,
    right_answers,
    rows_of,
    run,
    with_record_changed,
    without_outputs,
    zipped,
)

WORKSHEET = """\
Identifier,Full name,Email address,Status,Grade,Maximum Grade,Last modified (grade),Feedback
Participant 11,Ana Țăran,a@example.org,Submitted,,100.00,-,
Participant 12,<b>Bo</b>,b@example.org,Submitted,,100.00,-,
Participant 13,Ђорђе,c@example.org,Submitted,,100.00,-,
Participant 14,=Di,d@example.org,No submission,,100.00,-,
"""
OWN = '''\
import fuzzyda as fz


def double(dice):
    """Twice <as> much"""
    n = 100 + dice.below(900)

    def check(answer):
        return "You <i>added</i> two." if answer == n + 2 else 1 / answer == 1 / (2 * n)

    return fz.practice.Problem("What is twice n?", {"n": n}, 2 * n, check=check)


QUESTIONS = [("t_norm", 1), (double, 2.5)]
'''


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "class.csv").write_text(WORKSHEET, "utf-8")
    (tmp_path / "mine.py").write_text(OWN, "utf-8")
    questions = "--questions", tmp_path / "mine.py"
    assert run("exam", tmp_path / "class.csv", *questions, "-o", tmp_path / "out") == 0
    return tmp_path / "out"


def in_moodle(number, file="exam.ipynb"):
    return f"Some One_{number}_assignsubmission_file/{file}"


def notes_in(exam):
    return [row[-1] for row in rows_of(exam / "marks.csv")[1:]]


def grades_in(exam):
    return [row[4] for row in rows_of(exam / "grades.csv")[1:]]


@needs_chromium
def test_a_class_is_marked_and_late_papers_are_added(exam, tmp_path, capsys, progress_file):
    product, doubled = right_answers(exam, "b-Bo-b")
    handed_in = {
        in_moodle(11): filled_in(exam, "Ana-Țăran"),
        in_moodle(12): filled_in(exam, "b-Bo-b", [product, doubled // 2 + 2]),
        in_moodle(13): filled_in(exam, "Ђорђе")[:900],
        "stray.ipynb": "{",
    }
    assert run("mark", exam, zipped(tmp_path / "all.zip", handed_in)) == 0
    expected = list(csv.reader(WORKSHEET.splitlines()))
    expected[1][4], expected[2][4] = "3.5", "1"
    assert rows_of(exam / "grades.csv") == expected
    notes = ["", "", f"{in_moodle(13)} is a damaged notebook.", "Nothing was handed in."]
    assert notes_in(exam) == notes
    output = capsys.readouterr().err
    assert all(note in output for note in [*notes, "maximum grade is '100.00'"])
    assert not progress_file.exists()
    with chromium(375, 700) as page:
        page.goto((exam / "class.html").as_uri())
        assert "You <i>added</i> two. 1 student" in page.inner_text("body")
        assert page.locator("figure").last.locator("b").all_inner_texts() == ["", "1", "", "", "1"]
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        page.goto((exam / "feedback/b-Bo-b.html").as_uri())
        text = page.inner_text("body")
        for part in "<b>Bo</b>", "1 of 3.5 points", "Twice <as> much", f"One answer: {doubled}":
            assert part in text

    # The lecturer changes a mark. A late paper has an answer on which their check fails.
    grades = exam / "grades.csv"
    grades.write_bytes(grades.read_bytes().replace(b"Submitted,1,", b"Submitted,2.25,"))
    (late := tmp_path / "late").mkdir()
    product, _ = right_answers(exam, "Di")
    (late / "x.ipynb").write_text(filled_in(exam, "Di", [product, 0]), "utf-8")
    assert run("mark", exam, late) == 0
    assert grades_in(exam) == ["3.5", "2.25", "", "1"]
    _, changed, damaged, failed = notes_in(exam)
    assert (changed, damaged) == ("Total was changed by hand to 2.25 (computed: 1).", notes[2])
    assert failed.startswith("Judging answer 2 failed, so it has no points.")
    assert "line 9: ZeroDivisionError" in failed
    assert "stray.ipynb is a damaged notebook" in capsys.readouterr().err
    assert "2.25 of 3.5 points" in (exam / "feedback/b-Bo-b.html").read_text("utf-8")


def test_only_papers_with_code_and_no_records_are_run_and_only_if_asked(exam, tmp_path):
    def leaving_a_trace(student, *more, answers=None):
        trace = f"open({str(tmp_path / student)!r}, 'a').write('ran')"
        return filled_in(exam, student, answers, [trace, *more])

    def checks(student):
        return [f"question_{n}.check('{x}')" for n, x in enumerate(right_answers(exam, student), 1)]

    mishaps = ["exit()", "input()", "bytearray(10**10)", "while True: print('x' * 999)"]
    partly = [right_answers(exam, "Di")[0], ...]
    handed_in = {
        in_moodle(11): leaving_a_trace("Ana-Țăran", "question_2.check(1)"),
        in_moodle(12): without_outputs(leaving_a_trace("b-Bo-b", *mishaps, *checks("b-Bo-b"))),
        in_moodle(13): without_outputs(leaving_a_trace("Ђорђе")),
        in_moodle(14): leaving_a_trace(
            "Di", "question_1.check(0.999)", checks("Di")[1], answers=partly
        ),
    }
    students = "Ana-Țăran", "b-Bo-b", "Ђорђе", "Di"
    assert run("mark", exam, zipped(tmp_path / "all.zip", handed_in)) == 0
    assert [each for each in students if (tmp_path / each).exists()] == []
    assert grades_in(exam) == ["3.5", "", "", "1"]
    assert ["--run" in note for note in notes_in(exam)] == [False, True, False, True]
    for options in ["--run", "--timeout", 10], [], ["--run"]:
        assert run("mark", exam, *options) == 0
        traces = {s: (tmp_path / s).read_text() for s in students if (tmp_path / s).exists()}
        assert traces == {"b-Bo-b": "ran", "Di": "ran"}
        assert grades_in(exam) == ["3.5", "3.5", "", "3.5"]
    assert "a record, and code that was not run: 2" in notes_in(exam)[0]
    assert "ran for over 10 s" in notes_in(exam)[1]
    assert "outputs are cleared" in notes_in(exam)[2]


def test_a_paper_that_crashes_its_kernel_gets_no_zero(exam, tmp_path):
    code = ["import os; os._exit(1)", "question_1.check(0)"]
    (paper := tmp_path / "Di.ipynb").write_text(without_outputs(filled_in(exam, "Di", more=code)))
    assert run("mark", exam, paper, "--run") == 0
    assert grades_in(exam)[3] == ""
    assert "os._exit(1)' crashed the kernel" in notes_in(exam)[3]


@pytest.mark.parametrize(
    ("changes", "grade", "note"),
    [
        ({"answer": ["1e999999999"]}, "1", "Answer 2 cannot be read"),
        ({"answer": ["1", "2"]}, "1", "Answer 2 cannot be read"),
        ({"answer": {"value": ["eval", ["value", "1 / 0"]]}}, "1", "Answer 2 cannot be read"),
        ({"answer": {"value": packed(fz.regex("x" * 600))}}, "1", "Answer 2 cannot be read"),
        ({"answer": {"results": []}}, "1", "Answer 2 cannot be read"),
        ({"time": "late"}, "1", "no output, so any answer is lost: 2"),
        ({"version": 2}, "", "a newer release"),
    ],
)
def test_a_record_that_is_damaged_costs_no_other_answer(exam, tmp_path, changes, grade, note):
    damaged = with_record_changed(filled_in(exam, "Di"), 2, **changes)
    handed_in = {in_moodle(11): filled_in(exam, "Ana-Țăran"), in_moodle(14): damaged}
    assert run("mark", exam, zipped(tmp_path / "all.zip", handed_in)) == 0
    assert grades_in(exam) == ["3.5", "", "", grade]
    assert note in notes_in(exam)[3]


def test_of_several_records_the_latest_counts_wherever_it_stands(exam, tmp_path):
    wrong = json.loads(with_record_changed(filled_in(exam, "Di", [0.999, 1]), 2, time=2**50))
    paper = json.loads(filled_in(exam, "Di"))
    paper["cells"] = wrong["cells"] + paper["cells"]
    (file := tmp_path / "Di.ipynb").write_text(json.dumps(paper))
    assert run("mark", exam, file) == 0
    assert rows_of(exam / "marks.csv")[4][3:5] == ["1", "0"]


def test_only_the_records_of_this_paper_count(exam, tmp_path):
    options = "--questions", tmp_path / "mine.py", "-o", (twin := tmp_path / "twin")
    assert run("exam", tmp_path / "class.csv", *options) == 0
    pasted = json.loads(filled_in(exam, "Di"))
    pasted["cells"] += json.loads(filled_in(exam, "Ђорђе", [0.999, 1]))["cells"]
    handed_in = {
        in_moodle(11): filled_in(twin, "Ana-Țăran"),
        in_moodle(12): json.dumps(json.loads(filled_in(twin, "b-Bo-b")) | {"metadata": {}}),
        in_moodle(14): json.dumps(pasted),
    }
    assert run("mark", exam, zipped(tmp_path / "all.zip", handed_in)) == 0
    assert grades_in(exam) == ["", "", "", "3.5"]
    assert all("another exam with the same name" in note for note in notes_in(exam)[:2])


def test_a_check_may_be_corrected_but_not_the_question(exam, tmp_path, capsys):
    (paper := tmp_path / "Di.ipynb").write_text(filled_in(exam, "Di", [..., 7]), "utf-8")
    moved = shutil.move(exam, tmp_path / "moved")
    assert run("mark", moved, paper) == 0
    assert grades_in(moved)[3] == "0"
    file, rule = moved / "key/questions.py", "1 / answer == 1 / (2 * n)"
    file.write_text(OWN.replace(rule, "answer != 7 or all(iter(lambda: 1, 0))"))
    assert run("mark", moved, "--timeout", 1) == 0
    assert "it took over 1 s" in notes_in(moved)[3]
    file.write_text(OWN.replace(rule, "True").replace("2.5", "4"))
    assert run("mark", moved) == 0
    assert grades_in(moved)[3] == "4"
    file.write_text(OWN.replace("100 +", "101 +"))
    assert run("mark", moved) == 2
    assert "question 2: it is not what 'Di' was asked" in capsys.readouterr().err
    assert grades_in(moved)[3] == "4"


def test_what_cannot_be_marked_is_refused_with_a_remedy(exam, tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    for arguments, told in [
        ([tmp_path, tmp_path], "holds no exam"),
        ([exam, tmp_path / "none.zip"], "is not there"),
        ([exam, tmp_path / "class.csv"], "is not a zip"),
        ([exam, tmp_path / "empty"], "has no paper of this exam"),
        ([exam, tmp_path], "has no paper of this exam"),  # The blank papers are not handed in.
        ([exam, "--column", "Grad"], "Did you mean 'Grade'"),
    ]:
        assert run("mark", *arguments) == 2
        assert told in capsys.readouterr().err
    assert not (exam / "grades.csv").exists()
