"""The mark that one recorded answer gets, and the feedback on it."""

import re
from fractions import Fraction
from html import unescape
from typing import Any, NamedTuple

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.exams import credit
from fuzzyda.practice.answers import form_on_paper, read_data, shown_answer
from fuzzyda.practice.checking import Exercise
from fuzzyda.practice.showing import plain

_LOOKS = {
    "right": (m.GOOD, "✓ Right."),
    "wrong": (m.BAD, "✗ Wrong."),
    "partly": (m.ACCENT, "Partly right."),
    "unanswered": (m.GREY, "No answer."),
    "unreadable": (m.BAD, "✗ That cannot be read as an answer."),
}


class Mark(NamedTuple):
    points: Fraction
    status: str
    html: Html
    mistakes: list[str]


FAILED = Mark(Fraction(0), "failed", m.callout(m.BAD, "Your answer could not be judged."), [])


def mark(
    exercise: Exercise, data: Any, points: Fraction, rewards_guesses: bool, rendered: Any = ()
) -> Mark:
    """The statement and the solution are drawn again, unless they are `rendered` already."""
    problem, form = exercise._problem, form_on_paper(exercise._problem)
    status, answer = read_data(form, data)
    status, message = (status, answer) if status else exercise._judge(answer)
    earned, mistakes = Fraction(status == "right"), _mistakes(exercise, status, message)
    if status == "wrong" and (share := credit.share(problem, read := problem.form.read(answer))):
        rule = "This earns no points, because a simple guess can get as much right."
        if rewards_guesses or not credit.is_guess(problem, read):
            rule = f"You have {share.right} of the {share.out_of} {share.what}."
            status, earned = "partly", Fraction(share.right, share.out_of)
        message = m.join([message, m.note(rule)])
    colour, verdict = _LOOKS[status]
    statement = Html(rendered[0]) if rendered else problem.statement()
    parts = [statement, m.tag("div", shown_answer(form, data), class_="yours")]
    parts.append(m.callout(colour, m.tag("b", verdict), " ", message))
    if status != "right":
        solution = Html(rendered[1]) if rendered else problem.solution()
        parts.append(m.tag("div", m.panel("Solution", "", solution), class_="solution"))
    return Mark(Fraction(int(earned * points * 100), 100), status, m.join(parts), mistakes)


def _mistakes(exercise: Exercise, status: str, message: Html) -> list[str]:
    """The library names some mistakes. What a lecturer's own check says is a name too."""
    if status == "wrong" and message and not exercise._problem.has_one_answer:
        return [plain(message)[:200]]
    return sorted(set(map(unescape, re.findall(r'data-mistake="(.*?)"', message))))
