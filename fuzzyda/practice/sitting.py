"""What the cells of an exam paper call, while it is sat and while nbgrader marks it.

Papers that have been handed out import these names, so they are kept for good.
"""

import io
import json
import sys
import unicodedata
from contextlib import redirect_stderr, suppress
from copy import deepcopy
from dataclasses import replace
from pathlib import Path
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.errors import InputError, quoted, suggestion
from fuzzyda.exams.folder import SEEDS
from fuzzyda.practice.checking import Exercise, kind_named, reading
from fuzzyda.practice.guard import is_marking, scratch_progress
from fuzzyda.practice.packing import unpacked, unpacked_by_name
from fuzzyda.practice.sealing import decoded
from fuzzyda.practice.showing import Feedback, Note, feedback, plain
from fuzzyda.practice.widget import AnswerForm, value_in
from fuzzyda.widgets import Editor

_PAPER_FOLDER = Path.cwd()  # A later cell may go elsewhere.
_COUNTS = m.note("It counts as long as it stays typed in a cell of this notebook.")
_WILL_NOT_COUNT = m.callout(
    m.BAD,
    m.tag("b", "It will not count yet."),
    " What is in a form or an editor is not handed in. Type it into the question's answer cell.",
)


_TRIED: dict[object, list[Any]] = {}
"""The answers that have been checked, by the exercise's key or the sealed question's number."""


class _Question(Exercise):
    """An exercise that also says whether a right answer will get its marks."""

    is_in_form = False

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        outcome = super().check(answer, *more)
        if outcome.status in ("right", "wrong"):
            _remember(self._key, (answer, *more) if more else answer)
        if not outcome.correct:
            return outcome
        remark = _WILL_NOT_COUNT if self.is_in_form or _is_from_editor(answer) else _COUNTS
        return replace(outcome, html=m.join([outcome.html, remark]))

    def form(self) -> AnswerForm:
        twin = _Question(*self._parts())
        twin.is_in_form = True
        return Exercise.form(twin)


class _Sealed:
    """A question that has its statement and its givens, and cannot tell right from wrong."""

    def __init__(self, content: dict[str, Any]) -> None:
        self._number, self._statement = content["number"], content["statement"]
        self._form, self.given = unpacked(content["form"]), unpacked_by_name(content["given"])

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        answer = (answer, *more) if more else answer
        status, read = reading(self._form, answer)
        if status:
            return feedback(status, read)
        _remember(self._number, answer)
        remark = _WILL_NOT_COUNT if _is_from_editor(answer) else _COUNTS
        return feedback("noted", m.text("It is judged when the paper is marked."), remark)

    def hint(self) -> Note:
        return Note(m.callout(m.GREY, "This question has no hints, solution or form."))

    solution = form = hint

    def _repr_html_(self) -> str:
        return str(self._statement)

    def __repr__(self) -> str:
        return plain(self._statement)


def _remember(key: object, answer: Any) -> None:
    if is_marking():
        with suppress(Exception):  # The student may go on to change a list in place.
            answer = deepcopy(value_in(answer))
        _TRIED.setdefault(key, []).append(answer)


def handed_in(exercise: Exercise, number: int, last: Any) -> Any:
    """The answer that counts, given the `last` value of the question's variable.

    That is any that the paper has called right, or else the last one that can be read.
    """
    judged = _TRIED.get(exercise._key, [])
    for answer in judged if _was_solved(exercise) else ():
        if exercise._judge(answer)[0] == "right":
            return answer
    tried = judged or _TRIED.get(number, [])
    is_readable = not reading(exercise._problem.form, last)[0]
    return last if is_readable or not tried else tried[-1]


def _is_from_editor(answer: Any) -> bool:
    editors = [each for each in vars(sys.modules["__main__"]).values() if isinstance(each, Editor)]
    return isinstance(answer, Editor) or any(answer is editor.value for editor in editors)


def on_paper(question: Exercise | str) -> Exercise | _Sealed:
    """An exercise, or the text that a paper has in its place, as a question of an exam."""
    if isinstance(question, Exercise):
        return _Question(*question._parts())
    content = decoded(question)
    if "statement" in content:
        return _Sealed(content)
    given = unpacked_by_name(content["given"])
    return _Question(kind_named(content["kind"]), content["seed"], given)


def seeds_of(student: str, file: Path) -> list[int]:
    """The seeds of the student whose folder has that name."""
    seeds: dict[str, list[int]] = json.loads(file.read_bytes())
    student = unicodedata.normalize("NFC", student)  # Some disks take accents apart.
    if student not in seeds:
        raise InputError(
            f"No student has the folder {quoted(student)}.{suggestion(student, seeds)} "
            "Rename it as in key/students.csv."
        )
    return seeds[student]


def own_question(kind: str, number: int) -> Exercise:
    """A question of the student in whose folder nbgrader is running."""
    seeds = seeds_of(_PAPER_FOLDER.parent.name, _PAPER_FOLDER / SEEDS)
    return _Question(kind_named(kind), seeds[number - 1])


def _was_solved(question: Exercise) -> bool:
    file = scratch_progress()
    counts = json.loads(file.read_bytes())["exercises"] if file.exists() else {}
    return bool(counts.get(question._key, {}).get("solved"))


def mark(question: Exercise, answer: Any) -> None:
    """The test in an older master. It fails unless some answer has been right."""
    if _was_solved(question):
        return
    with redirect_stderr(io.StringIO()):  # nbgrader gives nothing for a cell that warns.
        outcome = question.check(answer)
    if not outcome.correct:
        raise AssertionError(repr(outcome))
