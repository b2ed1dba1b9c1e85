"""What the cells of an exam paper call, while it is sat and while nbgrader marks it.

Papers that have been handed out import these names, so they are kept for good.
"""

import io
import json
import sys
import unicodedata
from contextlib import redirect_stderr
from dataclasses import replace
from pathlib import Path
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.errors import InputError, quoted, suggestion
from fuzzyda.practice.checking import Exercise, kind_named
from fuzzyda.practice.guard import scratch_progress
from fuzzyda.practice.papers import SEEDS
from fuzzyda.practice.showing import Feedback
from fuzzyda.practice.widget import AnswerForm
from fuzzyda.widgets import Editor

_PAPER_FOLDER = Path.cwd()  # A later cell may go elsewhere.
_COUNTS = m.note("It counts as long as it stays typed in a cell of this notebook.")
_WILL_NOT_COUNT = m.callout(
    m.BAD,
    m.tag("b", "It will not count yet."),
    " What is in a form or an editor is not handed in. Type it into the question's answer cell.",
)


class _Question(Exercise):
    """An exercise that also says whether a right answer will get its marks."""

    is_in_form = False

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        feedback = super().check(answer, *more)
        if not feedback.correct:
            return feedback
        remark = _WILL_NOT_COUNT if self.is_in_form or _is_from_editor(answer) else _COUNTS
        return replace(feedback, html=m.join([feedback.html, remark]))

    def form(self) -> AnswerForm:
        twin = _Question(self._kind, self.seed)
        twin.is_in_form = True
        return Exercise.form(twin)


def _is_from_editor(answer: Any) -> bool:
    editors = [each for each in vars(sys.modules["__main__"]).values() if isinstance(each, Editor)]
    return isinstance(answer, Editor) or any(answer is editor.value for editor in editors)


def on_paper(exercise: Exercise) -> Exercise:
    """An exercise as a question of an exam."""
    return _Question(kind_named(exercise.kind), exercise.seed)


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
    return Exercise(kind_named(kind), seeds[number - 1])


def mark(question: Exercise, answer: Any) -> None:
    """Raise an error, unless this answer is right or one was while the paper ran."""
    file = scratch_progress()
    counts = json.loads(file.read_bytes())["exercises"] if file.exists() else {}
    if counts.get(f"{question.kind}/{question.seed}", {}).get("solved"):
        return
    with redirect_stderr(io.StringIO()):  # nbgrader gives nothing for a cell that warns.
        feedback = question.check(answer)
    if not feedback.correct:
        raise AssertionError(repr(feedback))
