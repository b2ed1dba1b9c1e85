"""What marks a paper, in its own kernel, once the student's cells have run."""

import io
import re
from contextlib import redirect_stderr
from fractions import Fraction
from html import unescape
from pathlib import Path
from typing import Any

from IPython.display import display

from fuzzyda.algebra.numbers import Exact
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import quoted
from fuzzyda.exams import credit
from fuzzyda.exams.folder import read_exam
from fuzzyda.practice import sitting
from fuzzyda.practice.checking import Exercise, reading
from fuzzyda.practice.defaults import displayed, shaped
from fuzzyda.practice.forms import Function, Pairs
from fuzzyda.practice.showing import plain

VERDICT = "fuzzyda"
"""Where the metadata of a question's display has its status and its named mistakes."""

_LOOKS = {
    "right": (m.GOOD, "✓ Right."),
    "wrong": (m.BAD, "✗ Wrong."),
    "partly": (m.ACCENT, "Partly right."),
    "unanswered": (m.GREY, "No answer."),
    "unreadable": (m.BAD, "✗ That cannot be read as an answer."),
}


class Marker:
    def __init__(self, folder: str, student: str) -> None:
        exam = read_exam(Path(folder))
        self._questions, self._seeds = exam.questions, exam.seeds[student]

    def mark(self, number: int, answer: Any, points: str) -> float:
        """Show what is said of an answer, and return its points, for nbgrader."""
        with redirect_stderr(io.StringIO()):  # nbgrader gives nothing for a cell that warns.
            exercise = self._questions.exercise(number, self._seeds[number - 1])
            answer = sitting.handed_in(exercise, number, answer)
            status, message, earned = _judged(exercise, answer)
            colour, verdict = _LOOKS[status]
            parts = [exercise._problem.statement(), _yours(exercise, answer)]
            parts.append(m.callout(colour, m.tag("b", verdict), " ", message))
            if status != "right":
                solution = m.panel("Solution", "", exercise._problem.solution())
                parts.append(m.tag("div", solution, class_="solution"))
        about = {VERDICT: {"status": status, "mistakes": _mistakes(exercise, status, message)}}
        display({"text/html": m.join(parts)}, raw=True, metadata=about)  # type: ignore[no-untyped-call]
        return int(earned * Exact(points) * 100) / 100


def _judged(exercise: Exercise, answer: Any) -> tuple[str, Html, Fraction]:
    status, message = exercise._judge(answer)
    if status == "wrong":
        problem = exercise._problem
        if share := credit.share(problem, reading(problem.form, answer)[1]):
            rule = m.note(f"You have {share.right} of the {share.out_of} {share.what}.")
            return "partly", m.join([message, rule]), Fraction(share.right, share.out_of)
    return status, Html() if status == "unanswered" else message, Fraction(status == "right")


def _yours(exercise: Exercise, answer: Any) -> Html:
    form = exercise._problem.form
    status, read = reading(form, answer)
    if status == "unanswered" or isinstance(form, Function):
        return Html()
    if isinstance(form, Pairs) and not status:
        read = ", ".join(sorted(f"({', '.join(sorted(pair))})" for pair in read)) or "no pairs"
    thing = quoted(answer, 300) if status else shaped(read, exercise.answer, form)
    return m.tag("div", displayed("Your answer", thing), class_="yours")


def _mistakes(exercise: Exercise, status: str, message: Html) -> list[str]:
    """The library names some mistakes. What a lecturer's own check says is a name too."""
    if status == "wrong" and message and not exercise._problem.has_one_answer:
        return [plain(message)[:200]]
    return sorted(set(map(unescape, re.findall(r'data-mistake="(.*?)"', message))))
