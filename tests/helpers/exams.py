"""Sitting an exam as a student does, and handing it in."""

import csv
import json
import zipfile

import nbformat

import fuzzyda as fz
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.exams.folder import read_exam


def typed(answer):
    """Python for an answer, as a student would write it."""
    if isinstance(answer, DeterministicAutomaton):
        rows = zip(answer.successors, answer.final, strict=True)
        return repr({at: (*map(int, row), str(final)) for at, (row, final) in enumerate(rows)})
    if isinstance(answer, fz.Matrix):
        return repr([[str(each) for each in row] for row in answer])
    if isinstance(answer, fz.Vector | list):
        return repr([str(each) for each in answer])
    return repr(str(answer))


def right_answers(folder, student):
    exam = read_exam(folder)
    seeds = enumerate(exam.seeds[student], 1)
    return [exam.questions.exercise(number, seed).answer for number, seed in seeds]


def filled_in(folder, student, answers=None, more=()):
    """A student's notebook as text, with answers that are Python, and `more` cells before them."""
    paper = nbformat.read(read_exam(folder).paper(student), 4)
    if answers is None:
        answers = map(typed, right_answers(folder, student))
    cells = {cell.id: cell for cell in paper.cells}
    for number, answer in enumerate(answers, 1):
        cells[f"answer_{number}"].source = f"answer_{number} = {answer}"
    paper.cells[2:2] = map(nbformat.v4.new_code_cell, more)
    return json.dumps(paper)


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def rows_of(path, delimiter=","):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file, delimiter=delimiter))
