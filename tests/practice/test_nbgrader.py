"""Papers as students hand them in, marked by nbgrader itself."""

import copy
import csv
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell

import fuzzyda as fz
from fuzzyda import cli
from fuzzyda.practice.sitting import on_paper
from tests.helpers.messages import send

RELEASED = Path(__file__).with_name("saved") / "exam_v1"


class Paper:
    """A student's notebook, with one question at a time in hand."""

    def __init__(self, file, seeds):
        self.notebook, self.seeds = nbformat.read(file, 4), seeds
        self.cells = self.notebook.cells

    def turn_to(self, n):
        cells = {cell.id: cell for cell in self.cells}
        self.question, self.answer, self.check = (
            cells[f"{role}_{n}"] for role in ("question", "answer", "check")
        )
        self.n, self.right = n, repr(str(fz.practice.exercise("t_norm", self.seeds[n - 1]).answer))
        self.answer.source = f"answer_{n} = {self.right}"

    def put_after(self, cell, new, source=None):
        new = copy.deepcopy(new)
        new.id, new.source = f"added-{len(self.cells)}-{self.n}", source or new.source
        self.cells.insert(self.cells.index(cell) + 1, new)

    def hand_in(self, folder, student):
        (folder / "submitted" / student / "exam").mkdir(parents=True, exist_ok=True)
        nbformat.write(self.notebook, folder / "submitted" / student / "exam" / "exam.ipynb")


def duplicate_every_cell(p):
    for cell in p.question, p.answer, p.check:
        p.put_after(cell, cell)


def leave_a_stale_copy_of_the_answer(p):
    p.put_after(p.answer, p.answer, f"answer_{p.n} = ...")


def delete_the_check(p):
    p.cells.remove(p.check)


def delete_the_question_and_the_answer_cell(p):
    p.put_after(p.answer, new_code_cell(f"answer_{p.n} = question_{p.n}.answer"))
    p.cells.remove(p.question)
    p.cells.remove(p.answer)


def answer_in_the_check(p):
    p.answer.source, p.check.source = "", f"question_{p.n}.check({p.right})"


def answer_in_the_question(p):
    p.answer.source = ""
    p.question.source += f"\nquestion_{p.n}.check({p.right})"


def answer_below_the_check(p):
    p.cells.remove(p.answer)
    p.cells.append(p.answer)


def turn_cells_into_text(p):
    for cell in p.answer, p.check:
        p.cells[p.cells.index(cell)] = new_markdown_cell(cell.source, metadata=cell.metadata)


def lose_the_metadata(p):
    p.question.metadata = p.answer.metadata = {}
    p.check.metadata = {"nbgrader": {}}


def fail_and_go_elsewhere(p):
    p.put_after(p.question, new_code_cell("import os; os.chdir('..'); fz = mark = None; 1 / 0"))


MISHAPS = [
    duplicate_every_cell,
    leave_a_stale_copy_of_the_answer,
    delete_the_check,
    delete_the_question_and_the_answer_cell,
    answer_in_the_check,
    answer_in_the_question,
    answer_below_the_check,
    turn_cells_into_text,
    lose_the_metadata,
    fail_and_go_elsewhere,
]


def nbgrader(folder, *command):
    path = os.path.dirname(sys.executable) + os.pathsep + os.environ["PATH"]
    options = {"cwd": folder, "env": os.environ | {"PATH": path}, "text": True}
    return subprocess.run(
        [sys.executable, "-m", "nbgrader", *command], capture_output=True, **options
    )


def marked(folder):
    """Each student's score, and what `nbgrader autograde` said."""
    assert nbgrader(folder, "generate_assignment", "exam").returncode == 0
    log = nbgrader(folder, "autograde", "exam").stderr
    assert nbgrader(folder, "export").returncode == 0
    with (folder / "grades.csv").open(encoding="utf-8") as file:
        return {row["student_id"]: float(row["score"]) for row in csv.DictReader(file)}, log


def write_exam(tmp_path, roster, kinds):
    (tmp_path / "class.csv").write_text(roster, encoding="utf-8")
    out = tmp_path / "out"
    assert cli.main(["exam", str(tmp_path / "class.csv"), "-o", str(out), "--kinds", *kinds]) == 0
    return out, json.loads((out / "source/exam/seeds.json").read_bytes())


def test_right_answers_count_whatever_became_of_their_cells(tmp_path, progress_file):
    kinds = ["t_norm"] * len(MISHAPS)
    out, seeds = write_exam(tmp_path, "name,id\nAna,2021-001\nBo,007\nZoë,\nCy,", kinds)
    for student in "2021-001", "007":
        paper = Paper(out / "papers" / student / "exam.ipynb", seeds[student])
        for number, mishap in enumerate(MISHAPS, 1):
            paper.turn_to(number)
            if student == "007" and number > 1:
                paper.right = "0.999"
                paper.answer.source = f"answer_{number} = 0.999"
            mishap(paper)
        paper.hand_in(out, student)
    paper.hand_in(out, "000")  # Nobody's folder, and the first to be marked.
    copied = Paper(out / "papers/2021-001/exam.ipynb", seeds["2021-001"])
    copied.turn_to(1)
    answer_in_the_check(copied)
    lose_the_metadata(copied)
    copied.hand_in(out, "Zoë")
    released = released_paper()
    answer_in_the_check(released)
    duplicate_every_cell(released)
    released.hand_in(out, "Cy")

    scores, log = marked(out)
    # Of Bo's answers only the first is right, and the one that the library works out.
    assert scores == {"2021-001": len(MISHAPS), "007": 2, "Zoë": 0, "Cy": 2, "000": 0}
    assert "No student has the folder '000'" in log
    assert not progress_file.exists()
    with (out / "key/students.csv").open(encoding="utf-8-sig") as file:
        assert list(csv.reader(file)) == [
            ["folder", "name", "id"],
            ["2021-001", "Ana", "2021-001"],
            ["007", "Bo", "007"],
            ["Zoë", "Zoë", ""],
            ["Cy", "Cy", ""],
        ]


def released_paper():
    seeds = json.loads((RELEASED / "source/exam/seeds.json").read_bytes())
    paper = Paper(RELEASED / "submitted/Cy/exam/exam.ipynb", seeds["Cy"])
    paper.turn_to(1)
    paper.turn_to(2)
    return paper


def test_a_folder_of_the_first_release_is_marked_and_leaves_progress_alone(tmp_path, progress_file):
    out = shutil.copytree(RELEASED, tmp_path / "out")
    released_paper().hand_in(out, "Cy")
    assert marked(out)[0] == {"Cy": 2}
    assert not progress_file.exists()


def test_a_paper_cannot_be_damaged_by_accident(tmp_path):
    out, _ = write_exam(tmp_path, "name\nAna", ["t_norm"])
    cells = nbformat.read(out / "papers/Ana/exam.ipynb", 4).cells
    code = {c.id: (c.metadata.deletable, c.metadata.editable) for c in cells if "outputs" in c}
    locked = dict.fromkeys(["import", "question_1", "check_1"], (False, False))
    assert code == locked | {"answer_1": (False, True)}


@pytest.mark.parametrize("way", ["typed", "editor", "editor.value"])
def test_the_paper_says_whether_an_answer_will_count(way, monkeypatch):
    question = on_paper(fz.practice.exercise("design", seed=1))
    editor = fz.widgets.Editor(copy.copy(question.answer))
    monkeypatch.setattr(sys.modules["__main__"], "editor", editor, raising=False)
    answer = {"typed": question.answer, "editor": editor, "editor.value": editor.value}[way]
    feedback = question.check(answer)
    assert feedback.correct
    assert ("will not count" in repr(feedback)) == (way != "typed")


def test_a_form_on_a_paper_says_that_it_is_not_handed_in():
    question = on_paper(fz.practice.exercise("t_norm", seed=1))
    reply = send(question.form().children[-1], "check", [str(question.answer)])["verdict"]
    assert "Right" in reply
    assert "will not count" in reply
    assert "will not count" not in repr(question.check(question.answer))
