"""`fuzzyda mark`, from what a platform gives to what it takes back."""

import csv
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest

from fuzzyda import cli
from tests.helpers.browser import chromium, needs_chromium
from tests.helpers.exams import filled_in, right_answers, rows_of, typed, zipped
from tests.helpers.paths import ROOT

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


def run(*command):
    return cli.main(list(map(str, command)))


@pytest.fixture
def exam(tmp_path):
    (tmp_path / "class.csv").write_text(WORKSHEET, "utf-8")
    (tmp_path / "mine.py").write_text(OWN, "utf-8")
    questions = "--questions", tmp_path / "mine.py", "--no-feedback"
    assert run("exam", tmp_path / "class.csv", *questions, "-o", tmp_path / "out") == 0
    return tmp_path / "out"


def in_moodle(number, file="exam.ipynb"):
    return f"Some One_{number}_assignsubmission_file/{file}"


def test_the_guide_for_lecturers_can_be_followed(tmp_path, monkeypatch):
    guide = (ROOT / "docs/teaching.md").read_text("utf-8")
    section = guide.partition("## An exam, from")[2].partition("\n## ")[0]
    roster, questions, write, mark, grades = re.findall(r"```\w+\n(.*?)```", section, re.DOTALL)
    monkeypatch.chdir(tmp_path)
    Path("class.csv").write_text(roster, "utf-8")
    Path("mine.py").write_text(questions, "utf-8")
    assert run(*shlex.split(write)[1:]) == 0
    Path("mine.py").unlink()
    out = Path("midterm")
    *others, (once, _) = right_answers(out, "102")
    slipped = map(typed, [*others, [once, 0.999]])
    handed_in = {
        "astudent_101_9001_Midterm.ipynb": filled_in(out, "101"),
        "bstudent_LATE_102_9002_my copy-1.ipynb": filled_in(out, "102", slipped),
    }
    zipped("submissions.zip", handed_in)
    assert run(*shlex.split(mark)[1:]) == 0
    assert rows_of(out / "grades.csv") == list(csv.reader(grades.splitlines()))
    assert [
        path for path in re.findall(r"`(midterm/.*?)`", section) if not Path(path).exists()
    ] == []
    assert "You have 1 of the 2 entries" in (out / "feedback/102.html").read_text("utf-8")


@needs_chromium
def test_one_paper_never_costs_another_its_mark(exam, tmp_path, capsys, progress_file):
    product, doubled = right_answers(exam, "b-Bo-b")
    mishaps = [
        "while True:\n    try: print('x' * 999)\n    except BaseException: pass",
        "import os; os._exit(1)",
        "exit()",
        "input()",
        "memory = bytearray(10**10)",
    ]
    handed_in = {
        in_moodle(11): filled_in(exam, "Ana-Țăran", more=mishaps),
        in_moodle(12): filled_in(exam, "b-Bo-b", [typed(product), doubled // 2 + 2]),
        in_moodle(13): filled_in(exam, "Ђорђе")[:900],
    }
    archive = zipped(tmp_path / "all.zip", handed_in)
    assert run("mark", exam, archive, "--timeout", 8) == 0
    told = capsys.readouterr().err
    expected = list(csv.reader(WORKSHEET.replace("=Di", "'=Di").splitlines()))
    expected[1][4], expected[2][4] = "3.5", "1"
    assert rows_of(exam / "grades.csv") == expected
    notes = [row[-1] for row in rows_of(exam / "marks.csv")[1:]]
    assert "'while True:' ran for over 8 s" in notes[0]
    assert "os._exit(1)' crashed the kernel" in notes[0]
    assert notes[1:] == ["", f"{in_moodle(13)} is a damaged notebook.", "Nothing was handed in."]
    assert all(note in told for note in notes)
    assert "Marking: 100%" in told
    assert "maximum grade is '100.00'" in told
    assert not progress_file.exists()
    with chromium(375, 700) as page:
        page.goto((exam / "class.html").as_uri())
        assert "You <i>added</i> two. 1 student" in page.inner_text("body")
        plots = page.eval_on_selector_all("img", "all => all.map(e => e.naturalWidth && e.alt)")
        assert (
            "no answer: 0, no points: 1, under half: 0, half or more: 0, full marks: 1" in plots[2]
        )
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        page.goto((exam / "feedback/b-Bo-b.html").as_uri())
        text = page.inner_text("body")
        for part in "<b>Bo</b>", "1 of 3.5 points", "Twice <as> much", f"One answer: {doubled}":
            assert part in text

    # Two more come late. One has an answer that the lecturer's check fails on.
    (late := tmp_path / "late").mkdir()
    (late / "x.ipynb").write_text(filled_in(exam, "Ђорђе", ["question_1.answer", 0]), "utf-8")
    assert run("mark", exam, late, "--timeout", 8) == 0
    told = capsys.readouterr().err
    assert "Marked 3 of 4 students, 1 of them now" in told
    assert "Judging answer 2 failed, so it has no points. ZeroDivisionError" in told
    assert "An error may have cost an answer. The cell that starts 'answer_1 = " in told
    assert [row[4] for row in rows_of(exam / "grades.csv")[1:]] == ["3.5", "1", "0", ""]


def test_a_check_may_be_corrected_but_not_the_question(exam, tmp_path, capsys):
    _, doubled = right_answers(exam, "Di")
    # A sealed question has one try, so guessing in a loop earns nothing.
    guesses = f"[question_2.check(n) for n in range({doubled - 1}, {doubled + 2})] and ..."
    (paper := tmp_path / "Di.ipynb").write_text(filled_in(exam, "Di", ["...", guesses]), "utf-8")
    moved = shutil.move(exam, tmp_path / "moved")
    assert run("mark", moved, paper) == 0
    assert rows_of(moved / "grades.csv")[4][4] == "0"
    file = moved / "key/questions.py"
    file.write_text(OWN.replace("1 / answer == 1 / (2 * n)", "True").replace("2.5", "4"))
    assert run("mark", moved) == 0
    assert rows_of(moved / "grades.csv")[4][4] == "4"
    file.write_text(OWN.replace("100 +", "101 +"))
    assert run("mark", moved) == 2
    assert "question 2: it is not what 'Di' was asked" in capsys.readouterr().err
    assert rows_of(moved / "grades.csv")[4][4] == "4"


def test_a_folder_of_the_first_release_is_marked(tmp_path):
    out = shutil.copytree(Path(__file__).with_name("saved") / "exam_v1", tmp_path / "out")
    paper = json.loads((file := out / "submitted/Cy/exam/exam.ipynb").read_bytes())
    cell = next(each for each in paper["cells"] if each["id"] == "answer_2")
    cell["source"] = f"answer_2 = {typed(right_answers(out, 'Cy')[1])}"
    file.write_text(json.dumps(paper))
    assert run("mark", out) == 0
    assert rows_of(out / "marks.csv")[1] == ["Cy", "Cy", "", "0", "1", "1", ""]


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
