"""Sitting an exam as a student does, and handing it in."""

import csv
import json
import zipfile

import nbformat
from nbformat.v4 import new_code_cell, new_output

from fuzzyda import cli
from fuzzyda.exams.folder import read_exam
from fuzzyda.practice.records import MIME_TYPE


def run(*command):
    return cli.main(list(map(str, command)))


def right_answers(folder, student):
    exam = read_exam(folder)
    seeds = enumerate(exam.seeds[student], 1)
    return [exam.questions.exercise(number, seed).answer for number, seed in seeds]


def question_in(cell):
    """The question that a paper's cell makes."""
    names = {}
    exec(cell.source, names)
    return names[cell.id]


def filled_in(folder, student, answers=None, more=()):
    """A student's saved notebook as text, with `more` cells of code that have not been run."""
    paper = nbformat.read(read_exam(folder).paper(student), 4)
    cells = [cell for cell in paper.cells if cell.id.startswith("question_")]
    for cell, answer in zip(cells, answers or right_answers(folder, student), strict=True):
        question = question_in(cell)
        question.check(answer)
        shown = {"text/html": str(question._question.statement)}, question._record_output()
        cell.outputs = [new_output("display_data", data) for data in shown]
    paper.cells += map(new_code_cell, more)
    return json.dumps(paper)


def with_record_changed(notebook, number, **changes):
    paper = json.loads(notebook)
    [cell] = (cell for cell in paper["cells"] if cell["id"] == f"question_{number}")
    data = cell["outputs"][-1]["data"]
    data[MIME_TYPE] = json.dumps(json.loads(data[MIME_TYPE]) | changes)
    return json.dumps(paper)


def without_outputs(notebook):
    paper = json.loads(notebook)
    for cell in paper["cells"]:
        cell.get("outputs", []).clear()
    return json.dumps(paper)


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))
