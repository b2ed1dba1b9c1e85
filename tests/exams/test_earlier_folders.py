"""Exams of the earlier releases, whose papers have code and no records."""

import copy
import json
import shutil
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output

from tests.helpers.exams import right_answers, rows_of, run

SAVED = Path(__file__).with_name("saved")


@pytest.fixture
def exam(tmp_path):
    """Eight of the course's questions with feedback, and two sealed ones of the lecturer's."""
    return shutil.copytree(SAVED / "version_1", tmp_path / "exam")


class Paper:
    def __init__(self, file):
        self.notebook = nbformat.read(file, 4)
        self.cells = self.notebook.cells

    def __getitem__(self, name):
        return next(cell for cell in self.cells if cell.id == name)

    def put_after(self, name, cell):
        cell = new_code_cell(cell) if isinstance(cell, str) else copy.deepcopy(cell)
        cell.id = f"added-{len(self.cells)}"
        self.cells.insert(self.cells.index(self[name]) + 1, cell)

    def hand_in(self, exam, student):
        """Where `nbgrader collect` puts it."""
        (folder := exam.parent / "submitted" / student / "exam").mkdir(parents=True, exist_ok=True)
        (folder / "timestamp.txt").write_text("2027-01-02 10:00:00 UTC")
        (folder / "exam.ipynb").write_text(json.dumps(self.notebook))
        return exam.parent / "submitted"


def with_mishaps(exam):
    """Each answer is right, and is given in another way."""
    p, (*right, pair, _) = Paper(exam / "papers/1/exam.ipynb"), right_answers(exam, "1")
    right = [None, *(repr(str(each)) for each in right)]
    for n in 1, 2, 3, 6, 7, 8:
        p[f"answer_{n}"].source = f"answer_{n} = {right[n]}"
    for name in "question_1", "answer_1", "check_1":
        p.put_after(name, p[name])
    p.put_after("answer_2", "answer_2 = ...")
    p.put_after("check_2", "question_2.check(0.999)")  # The paper had said that the first counts.
    p.cells.remove(p["check_3"])
    p.cells.remove(p["question_3"])
    p["check_4"].source = f"question_4.check({right[4]})"
    p["question_5"].source += f"\nquestion_5.check({right[5]})"
    p.cells.append(p.cells.pop(p.cells.index(p["answer_6"])))
    p.cells[p.cells.index(p["check_7"])] = new_markdown_cell(p["check_7"].source)
    p.put_after("question_8", "import os; os.chdir('..'); fz = None; 1 / 0")
    p["answer_9"].source = f"answer_9 = [{pair[0]}, 0]"
    p["answer_10"].source = "answer_10 = lambda k: k + later"
    p.cells.append(new_code_cell("later = question_10.given['n']"))
    return p


def test_papers_get_their_marks_only_when_they_are_run(exam, capsys, progress_file):
    paper = with_mishaps(exam)
    folder = paper.hand_in(exam, "1")
    Paper(exam / "papers/1/exam.ipynb").hand_in(exam, "2")
    assert run("mark", exam, folder) == 0
    assert "Ana (1) is not marked: The notebook has code, and no rec" in capsys.readouterr().err
    assert [row[-1] for row in rows_of(exam / "grades.csv")[1:]] == ["", ""]
    for options in ["--run"], []:
        assert run("mark", exam, *options) == 0
        ana, bo = rows_of(exam / "marks.csv")[1:]
        assert (ana[3:], bo[-2]) == (["1"] * 10 + ["10", ""], "0")
        assert "is the paper of '1'" in bo[-1]
    assert not progress_file.exists()


def test_an_earlier_paper_that_is_sat_with_this_release_has_records(exam):
    paper, names = Paper(exam / "papers/1/exam.ipynb"), {}
    exec(paper["import"].source, names)
    for n, answer in enumerate(right_answers(exam, "1"), 1):
        exec((cell := paper[f"question_{n}"]).source, names)
        names[f"question_{n}"].check(answer)
        cell.outputs = [new_output("display_data", names[f"question_{n}"]._record_output())]
    assert run("mark", exam, paper.hand_in(exam, "1")) == 0
    *_, total, note = rows_of(exam / "marks.csv")[1]
    assert (total, "no record: 10." in note) == ("10", True)  # That paper names no inputs.


def test_a_folder_of_the_first_release_is_marked(tmp_path):
    exam = shutil.copytree(SAVED / "first_release", tmp_path / "exam")
    paper = Paper(file := exam / "submitted/Cy/exam/exam.ipynb")
    paper["answer_2"].source = f"answer_2 = '{right_answers(exam, 'Cy')[1]}'"
    nbformat.write(paper.notebook, file)
    assert run("mark", exam, "--run") == 0
    assert rows_of(exam / "marks.csv")[1] == ["Cy", "Cy", "", "0", "1", "1", ""]
