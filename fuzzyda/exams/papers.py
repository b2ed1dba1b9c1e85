"""One student's paper as a notebook and as a sheet, and its key."""

import json
from collections.abc import Sequence
from dataclasses import replace
from html import escape
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.display.frames.standalone import asset
from fuzzyda.display.markup import Html
from fuzzyda.exams.printing import Printed
from fuzzyda.exams.questions import Question
from fuzzyda.exams.roster import Student, folder_name
from fuzzyda.practice import sealing
from fuzzyda.practice.answers import form_on_paper
from fuzzyda.practice.checking import Exercise
from fuzzyda.practice.forms import Arrangement, Function
from fuzzyda.practice.problem import STANDARD, WARM_UP

Cell = dict[str, Any]
Asked = tuple[Question, Exercise]

_INSTRUCTIONS = (
    "**1. In the menu *Run*, choose *Run All Cells*.** Each question then appears with a place for "
    "your answer. Do the same whenever you open this notebook again.\n\n"
    "**2. Enter your answers.** Under each question you see the answer that is recorded. You can "
    "change it at any time, and the last one counts. If you prefer Python, "
    "`question_1.check(your_answer)` in a new cell does the same.\n\n"
    "**3. Save the notebook, and hand in this one file.** Do not clear its outputs, because the "
    "recorded answers are among them."
)
_QUESTION = """\
# Run this cell to see question {n}.
import fuzzyda as fz
from fuzzyda.practice.sitting import on_paper

question_{n} = on_paper("{text}")
question_{n}"""
_FUNCTION = """\
# Run this cell after each change. That records your answer.
def {name}({parameters}):
    return ...


question_{n}.check({name})"""
_LOCKED: dict[str, Any] = {"deletable": False, "editable": False}
_NOTHING_RUNS = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


def _as_markdown(text: str) -> str:
    """Text in which neither Markdown nor MathJax finds anything."""
    safe = "".join(c if c.isalnum() or c == " " else f"&#{ord(c)};" for c in text)
    return safe.replace("&#36;", "<span>&#36;</span>").replace("&#92;", "<span>&#92;</span>")


def _cell(name: str, source: str, kind: str = "code", **metadata: Any) -> Cell:
    outputs: Cell = {"outputs": [], "execution_count": None} if kind == "code" else {}
    return {"cell_type": kind, "id": name, "metadata": metadata, "source": source, **outputs}


def who(student: Student) -> str:
    return student.name if student.id in ("", student.name) else f"{student.name} ({student.id})"


def who_exactly(student: Student) -> str:
    """For the lecturer, a folder tells apart namesakes who have no id."""
    is_clear = student.id or student.folder == folder_name(student.name)
    return who(student if is_clear else replace(student, id=student.folder))


def addressed_to(student: Student) -> str:
    """The line of a notebook that says whose it is."""
    return f"For {_as_markdown(who(student))}"


def notebook(
    title: str, student: Student, asked: Sequence[Asked], paper_id: str, gives_feedback: bool
) -> str:
    top = f"# {_as_markdown(title)}\n\n{addressed_to(student)}\n\n{_INSTRUCTIONS}"
    cells = [_cell("title", top, "markdown", **_LOCKED)]
    for n, (question, exercise) in enumerate(asked, 1):
        code = _QUESTION.format(n=n, text=sealing.encoded(exercise, n, paper_id, gives_feedback))
        cells += [
            _cell(f"heading_{n}", f"## Question {n} ({question.worth})", "markdown", **_LOCKED),
            _cell(f"question_{n}", code, jupyter={"source_hidden": True}, **_LOCKED),
        ]
        if isinstance(form := form_on_paper(exercise._problem), Function):
            code = _FUNCTION.format(n=n, name=form.name, parameters=", ".join(form.parameters))
            cells.append(_cell(f"answer_{n}", code, tags=["raises-exception"]))  # Run All goes on.
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    about = {"exam": title, "student": student.folder, "paper": paper_id}
    metadata = {"kernelspec": kernel, "fuzzyda": about}
    content = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return json.dumps(content, indent=1, ensure_ascii=False)


def printed(question: Question, exercise: Exercise) -> Printed:
    kind, problem = question.kind, exercise._problem
    room = WARM_UP if isinstance(problem.form, Arrangement) else kind.level or STANDARD
    return Printed(kind.title, question.worth, room, problem.statement, problem.solution)


def heading(number: int, title: str, points: str) -> Html:
    return m.tag("h2", f"{number}. {title}", m.tag("small", points))


def page(title: str, student: Student, questions: Sequence[Printed]) -> tuple[str, str, list[Any]]:
    """The sheet with room to write, the key, and each statement and solution, for marking."""
    sheet, key, rendered = [], [], [(each.statement(), each.solution()) for each in questions]
    for n, (each, (statement, solution)) in enumerate(zip(questions, rendered, strict=True), 1):
        asked = m.tag("div", heading(n, each.title, each.points), statement, class_="asked")
        sheet.append(m.tag("section", asked, m.tag("div", class_=f"room {each.room}")))
        key.append(m.tag("section", asked, m.tag("div", solution, class_="solution")))
    name = who(student)
    return document(title, name, sheet), document(f"{title}: key", name, key), rendered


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
