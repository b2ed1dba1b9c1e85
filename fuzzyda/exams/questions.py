"""The questions of an exam: kinds by name, or the list `QUESTIONS` in a lecturer's file."""

import hashlib
import io
import json
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import chdir, contextmanager, redirect_stdout
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from pathlib import Path
from types import ModuleType
from typing import Any

from fuzzyda.algebra.numbers import Exact, read_number
from fuzzyda.errors import FuzzydaError, InputError, bad_value, counted
from fuzzyda.formats.notebook import read_notebook
from fuzzyda.formats.text import read_bytes
from fuzzyda.practice.checking import Exercise, kind_of
from fuzzyda.practice.packing import packed_by_name
from fuzzyda.practice.problem import LEVELS, STANDARD, Kind, Problem

_WHAT_A_QUESTION_IS = (
    "Give the name of a kind, a function, an exercise or a Problem, alone or with its points: "
    '("nerode", 3).'
)


@dataclass(frozen=True)
class Question:
    """A kind that is drawn for each student, unless one exercise is `fixed` for all."""

    kind: Kind
    points: Fraction
    fixed: Exercise | None = None

    @property
    def worth(self) -> str:
        return counted(1, "point") if self.points == 1 else f"{Exact(self.points)} points"


@dataclass(frozen=True)
class Questions:
    """Where an exam's questions come from: some `kinds`, or a `file` that is run in a `folder`.

    Unlike the lecturer's functions, this can be sent to another process.
    """

    kinds: tuple[str, ...] = ()
    file: Path | None = None
    folder: Path = Path()

    def all(self) -> list[Question]:
        if not self.file:
            return [_question(name) for name in self.kinds]
        return _listed_in(self, read_bytes(self.file))

    def exercise(self, number: int, seed: int, skip: int = 0) -> Exercise:
        """What a question, counted from 1, asks of the student who has that seed."""
        question = self.all()[number - 1]
        with self.running(f"question {number}"):
            return question.fixed or Exercise(question.kind, seed, skip=skip)

    @contextmanager
    def running(self, place: str) -> Iterator[None]:
        """Run the lecturer's code among its own files and modules, and say where it fails."""
        name = str(self.file or "The exam")
        sys.path.insert(0, str(self.folder))
        try:
            with chdir(self.folder), redirect_stdout(io.StringIO()):
                yield
        except (Exception, SystemExit) as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [f"{f.filename}, line {f.lineno}" for f in frames if f.filename.startswith(name)]
            if isinstance(error, SyntaxError) and str(error.filename).startswith(name):
                raise InputError(f"{error.filename}, line {error.lineno}: {error.msg}.") from None
            what = "" if isinstance(error, FuzzydaError) else f"{type(error).__name__}: "
            raise InputError(f"{own[-1] if own else f'{name}, {place}'}: {what}{error}") from None
        finally:
            sys.path.remove(str(self.folder))


def fingerprint(question: Question, exercise: Exercise) -> str:
    """A digest of what is asked. It leaves out the answer and the check, which may be corrected."""
    asked: object = question.kind.name
    if not exercise._is_ours:
        asked = exercise._problem.text, packed_by_name(exercise.given)
    elif question.fixed:
        asked = exercise.kind, exercise.seed, packed_by_name(exercise._replaced)
    return hashlib.sha256(json.dumps(asked).encode()).hexdigest()[:12]


@cache
def _listed_in(questions: Questions, content: bytes) -> list[Question]:
    assert questions.file
    # A dataclass looks for its module, and a notebook has `display` without importing it.
    module = sys.modules["fuzzyda_questions"] = ModuleType("fuzzyda_questions")
    names = vars(module)
    names |= {"__file__": str(questions.folder / questions.file.name), "display": print}
    for place, code in _code_in(questions.file, content):
        with questions.running("as it is read"):
            exec(compile(code, place, "exec"), names)
    listed = names.get("QUESTIONS")
    if not isinstance(listed, list) or not listed:
        raise InputError(
            f'{questions.file} has no list of questions. Add one: QUESTIONS = ["nerode", (mine, 3)]'
        )
    found = []
    for number, item in enumerate(listed, 1):
        with questions.running(f"question {number}"):
            found.append(_question(item))
    return found


def _code_in(file: Path, content: bytes) -> Iterator[tuple[str, str | bytes]]:
    """A Python file, or each code cell of a notebook less its magics, with its place."""
    if file.suffix.lower() != ".ipynb":
        yield str(file), content
        return
    cells = [
        (f"{file}, cell {number}", cell.source)
        for number, cell in enumerate(read_notebook(content, file).cells, 1)
        if cell.cell_type == "code" and "raises-exception" not in str(cell.metadata)
    ]
    for place, source in cells:
        yield place, re.sub(r"(?m)^[%!][%a-z].*", "", source)


def _question(item: Any) -> Question:
    thing, typed = item if isinstance(item, tuple | list) and len(item) == 2 else (item, None)
    if isinstance(thing, Problem):
        problem = thing
        thing = Exercise(Kind("question", 0, "", "", lambda _: problem), 0)
    if not (isinstance(thing, str | Kind | Exercise) or callable(thing)):
        raise bad_value("It", item, _WHAT_A_QUESTION_IS)
    fixed = thing if isinstance(thing, Exercise) else None
    kind = fixed._kind if fixed else kind_of(thing)
    usual = Fraction(1 + LEVELS.index(kind.level or STANDARD))
    return Question(kind, usual if typed is None else _points(typed), fixed)


def _points(typed: Any) -> Fraction:
    try:
        points = read_number(typed)
    except InputError:
        points = Exact(0)
    if isinstance(typed, bool) or not 0 < points <= 1000 or points * 100 % 1:
        remedy = "Give a number from 0.01 to 1000, with up to two decimals."
        raise bad_value("The number of points", typed, remedy)
    return Fraction(points)
