"""One student's paper as a notebook and as a sheet, its key, and the master that marks them all."""

import json
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

from fuzzyda.algebra.numbers import Exact
from fuzzyda.display import markup as m
from fuzzyda.display.frames.standalone import asset
from fuzzyda.display.markup import Html
from fuzzyda.exams.printing import Printed
from fuzzyda.exams.questions import Question
from fuzzyda.exams.roster import Student, folder_name
from fuzzyda.practice import sealing
from fuzzyda.practice.checking import Exercise
from fuzzyda.practice.forms import Arrangement, Function
from fuzzyda.practice.problem import STANDARD, WARM_UP

Cell = dict[str, Any]
Asked = tuple[Question, Exercise]

_INSTRUCTIONS = (
    "Run the cells in order. For each question, put your answer in place of `...`, and run the "
    "cell below it. You may add cells of your own.\n\n"
    "**Your paper is marked by running it again from the top**, so only what is typed in its cells "
    "counts. Before you hand it in, choose *Restart Kernel and Run All Cells*, see that your "
    "answers are all there, and save. Keep the name of this file."
)
_NOTHING_RUNS = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"
_FROM_SITTING = "from fuzzyda.practice.sitting import"


def _as_markdown(text: str) -> str:
    """Text in which neither Markdown nor MathJax finds anything."""
    safe = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in text)
    return safe.replace("&#36;", "<span>&#36;</span>").replace("&#92;", "<span>&#92;</span>")


def _cell(name: str, source: str, kind: str = "code", **role: Any) -> Cell:
    flags = {"grade": False, "solution": False, "locked": False, "task": False, **role}
    metadata: Cell = {"nbgrader": {"grade_id": name, "schema_version": 3, **flags}} if role else {}
    if role:  # nbgrader's own flags mean nothing to JupyterLab.
        metadata |= {"deletable": False, "editable": not flags["locked"]}
    outputs: Cell = {"outputs": [], "execution_count": None} if kind == "code" else {}
    return {"cell_type": kind, "id": name, "metadata": metadata, "source": source, **outputs}


def _notebook(top: str, cells: Sequence[Cell], **about: str) -> str:
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    opening = [
        _cell("title", top, "markdown"),
        _cell("import", f"import fuzzyda as fz\n{_FROM_SITTING} on_paper", locked=True),
    ]
    content = {"cells": [*opening, *cells], "metadata": {"kernelspec": kernel, "fuzzyda": about}}
    return json.dumps(content | {"nbformat": 4, "nbformat_minor": 5}, indent=1, ensure_ascii=False)


def _question(number: int, question: Question, shown: str, answer: str, check: str) -> list[Cell]:
    points = int(question.points) if question.points.denominator == 1 else float(question.points)
    return [
        _cell(f"heading_{number}", f"## Question {number} ({question.worth})", "markdown"),
        _cell(f"question_{number}", shown, locked=True),
        _cell(f"answer_{number}", answer, solution=True),
        _cell(f"check_{number}", check, grade=True, locked=True, points=points),
    ]


def who(student: Student) -> str:
    return student.name if student.id in ("", student.name) else f"{student.name} ({student.id})"


def who_exactly(student: Student) -> str:
    """For the lecturer, a folder tells apart namesakes who have no id."""
    is_clear = student.id or student.folder == folder_name(student.name)
    return who(student if is_clear else replace(student, id=student.folder))


def addressed_to(student: Student) -> str:
    """The line of a notebook that says whose it is."""
    return f"For {_as_markdown(who(student))}"


def notebook(title: str, student: Student, asked: Sequence[Asked], gives_feedback: bool) -> str:
    cells = []
    for n, (question, exercise) in enumerate(asked, 1):
        answer = f"answer_{n} = ..."
        if isinstance(form := exercise._problem.form, Function):
            name, parameters = form.name, ", ".join(form.parameters)
            answer = f"def {name}({parameters}):\n    return ...\n\n\nanswer_{n} = {name}"
        made = sealing.source(exercise, n, gives_feedback)
        shown = f"question_{n} = on_paper({made})\nquestion_{n}"
        cells += _question(n, question, shown, answer, f"question_{n}.check(answer_{n})")
        if made.startswith('"'):  # Nobody can read that, so it is folded under a first line.
            cells[-3]["source"] = f"# Run this cell to see question {n}.\n{shown}"
            cells[-3]["metadata"]["jupyter"] = {"source_hidden": True}
    top = f"# {_as_markdown(title)}\n\n{addressed_to(student)}\n\n{_INSTRUCTIONS}"
    return _notebook(top, cells, exam=title, student=student.folder)


def master(title: str, questions: Sequence[Question]) -> str:
    """The notebook from which nbgrader takes the tests. Their `marker` knows whose paper it is, so
    a copied paper is marked against the copier's own questions.
    """
    cells = []
    for n, question in enumerate(questions, 1):
        answer = f"answer_{n} = ...\n### BEGIN SOLUTION\n### END SOLUTION"
        check = f'marker.mark({n}, globals().get("answer_{n}"), points="{Exact(question.points)}")'
        shown = f"{_FROM_SITTING} own_question\n\nquestion_{n} = "
        shown += f"own_question({json.dumps(question.kind.name)}, {n})"
        cells += _question(n, question, shown, answer, check)
    return _notebook(f"# {_as_markdown(title)}", cells)


def printed(question: Question, exercise: Exercise) -> Printed:
    kind, problem = question.kind, exercise._problem
    room = WARM_UP if isinstance(problem.form, Arrangement) else kind.level or STANDARD
    return Printed(kind.title, question.worth, room, problem.statement, problem.solution)


def heading(number: int, title: str, points: str) -> Html:
    return m.tag("h2", f"{number}. {title}", m.tag("small", points))


def page(title: str, student: Student, questions: Sequence[Printed]) -> tuple[str, str]:
    """The printable sheet, with room to write, and the same with worked solutions in that room."""
    sheet, key = [], []
    for n, each in enumerate(questions, 1):
        asked = m.tag("div", heading(n, each.title, each.points), each.statement(), class_="asked")
        sheet.append(m.tag("section", asked, m.tag("div", class_=f"room {each.room}")))
        key.append(m.tag("section", asked, m.tag("div", each.solution(), class_="solution")))
    return document(title, who(student), sheet), document(f"{title}: key", who(student), key)


def document(title: str, subtitle: str, sections: Sequence[Html]) -> str:
    # A title holds no elements, so `m.text` would leave its own in sight.
    head = f'<meta charset="utf-8"><title>{escape(f"{title}, {subtitle}")}</title>'
    head += '<meta name="viewport" content="width=device-width, initial-scale=1">'
    head += f'<meta http-equiv="Content-Security-Policy" content="{_NOTHING_RUNS}">'
    head += f"<style>{asset('papers.css', 'fuzzyda.exams')}</style>"
    # Loose pages get mixed up, so each has the name. As code points, it cannot end the style.
    name = "".join(f"\\{ord(char):06x}" for char in subtitle)
    head += f'<style>@page {{ @bottom-left {{ content: "{name}"; font-size: 11px; }} }}</style>'
    top = m.tag("header", m.tag("h1", title), m.tag("p", subtitle))
    body = m.tag("body", top, *sections)
    return f'<!doctype html>\n<html lang="en"><head>{head}</head>{body}</html>\n'
