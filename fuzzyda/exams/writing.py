"""`fuzzyda exam`: a paper of their own for each student, with its key."""

import gzip
import hmac
import json
import re
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from secrets import token_hex
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fuzzyda.errors import InputError, bad_value, counted, quoted
from fuzzyda.exams import papers, printing
from fuzzyda.exams.credit import can_be_guessed
from fuzzyda.exams.folder import SECRET, STUDENTS, Exam
from fuzzyda.exams.parallel import for_each
from fuzzyda.exams.questions import fingerprint
from fuzzyda.exams.roster import Student
from fuzzyda.exams.tables import full_marks
from fuzzyda.formats.spreadsheet import no_formula, written
from fuzzyda.formats.text import read_bytes
from fuzzyda.practice.answers import answer_in, data_for, form_on_paper
from fuzzyda.practice.checking import Exercise
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.packing import packed_by_name
from fuzzyda.store import digest

_MOST_REDRAWS, _PAPERS_TO_REPEAT = 20, 8


def read_secret(path: Path) -> str:
    """The secret of an earlier exam, from its file or from the exam's folder."""
    file = path / SECRET if path.is_dir() else path
    if not re.fullmatch(rb"[0-9a-f]{32}", secret := read_bytes(file).strip()):
        raise InputError(f"{file} holds no secret. Name the file {SECRET} of an earlier exam.")
    return secret.decode()


def write_exam(exam: Exam, secret: str | None, with_pdfs: bool, say: Callable[[str], None]) -> None:
    """Build everything aside, and move it into the exam's folder, which must be new or empty."""
    folder, secret = exam.folder, secret or token_hex(16)
    exam.questions.all()  # A fault in them is reported before any folder is made.
    if not exam.name:
        raise bad_value("--name", exam.title, "Give one with a letter or digit in it.")
    if folder.exists() and any(not each.name.startswith(".") for each in folder.iterdir()):
        raise InputError(f"{folder} is not empty, and may hold students' work. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.resolve(), prefix=".draft") as scratch:
        draft = replace(exam, folder=Path(scratch))
        (draft.folder / "key" / "rendered").mkdir(parents=True)
        (draft.folder / SECRET).write_text(f"{secret}\n", "ascii")
        made = _write_papers(draft, secret, with_pdfs, say)
        for student, paper in made.items():
            draft.seeds[student], draft.skips[student] = paper.seeds, paper.skips
            draft.fingerprints[student], draft.paper_ids[student] = paper.fingerprints, paper.id
        if exam.questions.file:  # Marking will need the same questions in another Python.
            with ProcessPoolExecutor(1, get_context("spawn")) as pool:
                list(pool.map(partial(_make_again, draft), [*made][:_PAPERS_TO_REPEAT]))
        draft.write_settings()
        rows = [(s.folder, no_formula(s.name), no_formula(s.id)) for s in exam.roster]
        (draft.folder / STUDENTS).write_bytes(written([("folder", "name", "id"), *rows]))
        for each in list(draft.folder.iterdir()):
            each.rename(folder / each.name)
    where = f"to {folder / 'papers'}, and their keys beside it"
    say(f"Wrote {counted(len(made), 'paper')} {where}. Full marks are {full_marks(exam)}.")
    if exam.name != exam.title:
        say(f"note: {quoted(exam.title)} is called {exam.name} in file names.")
    for n, exercise in enumerate(draft.exercises(exam.roster[0].folder), 1):
        for name in exercise.given.keys() - packed_by_name(exercise.given).keys():
            say(f"note: A paper shows {quoted(name)}, and cannot hold it in question_{n}.given.")
    if with_pdfs:
        printing.write_pdfs(folder / "print", [paper.latex for paper in made.values()], say)


def _make_again(exam: Exam, student: str) -> None:
    exam.exercises(student)  # They may hold the lecturer's functions, so they cannot be returned.


class _Paper(NamedTuple):
    seeds: list[int]
    skips: list[int]
    fingerprints: list[str]
    id: str
    digest: str
    latex: tuple[str, str]


def _write_papers(
    exam: Exam, secret: str, with_latex: bool, say: Callable[[str], None]
) -> dict[str, _Paper]:
    students, questions = exam.roster, exam.questions.all()
    write = partial(_write_paper, exam, secret, with_latex)
    should_differ = not all(question.fixed for question in questions)
    found, seen, repeats = {}, set(), 0
    first_draws = for_each(write, students, len(questions), "Writing")
    for student, paper in zip(students, first_draws, strict=True):
        # Once the kinds have run out of new problems, drawing again is a waste of time.
        for draw in range(1, _MOST_REDRAWS):
            if paper.digest in seen and repeats < 3:
                paper = write(student, draw)
        repeats += paper.digest in seen
        if should_differ:
            seen.add(paper.digest)
        found[student.folder] = paper
    if repeats:
        say(f"warning: {counted(repeats, 'paper')} had to repeat another. Ask for more kinds.")
    return found


def _drawn(exam: Exam, secret: str, student: Student, draw: int) -> list[papers.Asked]:
    asked: list[papers.Asked] = []
    for number, question in enumerate(exam.questions.all()):
        earlier = [e._problem.statement() for other, e in asked if other.kind == question.kind]
        for attempt in range(_MOST_REDRAWS * 10):
            text = f"{exam.title}/{student.folder}/{draw}/{number}/{attempt}"
            seed = int.from_bytes(hmac.digest(secret.encode(), text.encode(), "sha256")[:6])
            exercise = exam.questions.exercise(number + 1, seed)
            if attempt < _MOST_REDRAWS and not question.fixed and can_be_guessed(exercise._problem):
                continue
            if question.fixed or not earlier or exercise._problem.statement() not in earlier:
                break
        else:
            name = question.kind.name
            raise InputError(f"{name} has too few problems to be asked so often. Ask it less.")
        if not exercise._is_ours:
            with exam.questions.running(f"question {number + 1}"):
                _require_recordable(exercise)
        asked.append((question, exercise))
    return asked


def _require_recordable(exercise: Exercise) -> None:
    problem, form = exercise._problem, form_on_paper(exercise._problem)
    answer = problem.form.read(problem.answer) if type(problem.form) is Entries else problem.answer
    if exercise._judge(answer_in(form, data_for(form, answer)))[0] != "right":
        raise InputError(
            "A paper cannot record its answer. Ask for numbers, text, an automaton or lists of "
            "them, or for a function that the check always calls with the same such values."
        )


def _write_paper(
    exam: Exam, secret: str, with_latex: bool, student: Student, draw: int = 0
) -> _Paper:
    asked = _drawn(exam, secret, student, draw)
    exercises, prints = [exercise for _, exercise in asked], [fingerprint(*each) for each in asked]
    seeds = [exercise.seed for exercise in exercises]
    paper_id = digest(secret, exam.title, student.folder, seeds, prints)
    printed = [papers.printed(*each) for each in asked]
    sheet, key, rendered = papers.page(exam.title, student, printed)
    file = exam.paper(student.folder)
    file.parent.mkdir(parents=True, exist_ok=True)
    notebook = papers.notebook(exam.title, student, asked, paper_id, exam.gives_feedback)
    file.write_text(notebook, "utf-8")
    file.with_suffix(".html").write_text(sheet, "utf-8")
    (exam.folder / "key" / f"{student.folder}.html").write_text(key, "utf-8")
    exam.rendered(student.folder).write_bytes(gzip.compress(json.dumps(rendered).encode(), 1))
    latex = printing.sheet_and_key(exam.title, papers.who(student), printed) if with_latex else None
    skips, statements = [each._skip for each in exercises], [each for each, _ in rendered]
    return _Paper(seeds, skips, prints, paper_id, digest(statements), latex or ("", ""))
