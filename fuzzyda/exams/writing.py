"""`fuzzyda exam`: a paper of their own for each student, laid out as an nbgrader course."""

import hashlib
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from fuzzyda.algebra.numbers import Exact
from fuzzyda.errors import InputError, bad_value, counted, quoted
from fuzzyda.exams import papers, printing
from fuzzyda.exams.folder import STUDENTS, Exam
from fuzzyda.exams.questions import Questions
from fuzzyda.exams.roster import Roster, Student
from fuzzyda.formats.spreadsheet import no_formula, written
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.packing import packed_by_name

_CONFIG = """\
# nbgrader reads this file when it is run in this folder. Add your own settings at the end.
from fuzzyda.practice.marking import configure

configure(get_config())
"""
_MOST_REDRAWS, _PAPERS_TO_REPEAT = 20, 8
_WORTH_PROCESSES = 200
"""How many questions it takes to repay starting a process for each core."""


def listing() -> str:
    """The kinds, a line each."""
    lines = (f"{k.name:<24}chapter {k.chapter}  {k.level:<10}{k.title}" for k in KINDS.values())
    return "\n".join(lines)


def write_exam(
    title: str,
    names: Sequence[str] | Questions,
    students: Sequence[Student],
    folder: Path,
    say: Callable[[str], None],
    gives_feedback: bool = True,
    with_pdfs: bool = False,
) -> None:
    """Build everything aside, and move it into `folder`, which must be new or empty."""
    source = names if isinstance(names, Questions) else Questions(tuple(names))
    exam, questions = Exam(folder, title, source, Roster.of(students), gives_feedback), source.all()
    if not exam.name:
        raise bad_value("--name", exam.title, "Give one with a letter or digit in it.")
    if folder.exists() and any(not each.name.startswith(".") for each in folder.iterdir()):
        raise InputError(f"{folder} is not empty, and may hold students' work. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder.resolve(), prefix=".draft") as scratch:
        draft = replace(exam, folder=Path(scratch))
        for part in "key", f"source/{exam.name}":
            (draft.folder / part).mkdir(parents=True)
        made = _write_papers(draft, with_pdfs, say)
        seeds = {student: paper.seeds for student, paper in made.items()}
        prints = {student: paper.fingerprints for student, paper in made.items()}
        draft = replace(draft, seeds=seeds, fingerprints=prints)
        if exam.questions.file:
            _require_repeatable(draft)
        _write_for_marking(draft)
        for each in list(draft.folder.iterdir()):
            each.rename(folder / each.name)
    total = Exact(sum(question.points for question in questions))
    say(
        f"Wrote {counted(len(made), 'paper')} to {folder / 'papers'}, and their keys beside it. "
        f"Full marks are {total}."
    )
    if exam.name != exam.title:
        say(f"note: {quoted(exam.title)} is called {exam.name} in file names.")
    for notice in dict.fromkeys(each for paper in made.values() for each in paper.notices):
        say(f"note: {notice}")
    if with_pdfs:
        printing.write_pdfs(folder / "print", [paper.latex for paper in made.values()], say)


def _write_for_marking(exam: Exam) -> None:
    exam.write_record()
    master = exam.folder / "source" / exam.name / f"{exam.name}.ipynb"
    master.write_text(papers.master(exam.title, exam.questions.all()), "utf-8")
    (exam.folder / "nbgrader_config.py").write_text(_CONFIG, "utf-8")
    rows = [(s.folder, no_formula(s.name), no_formula(s.id)) for s in exam.roster]
    (exam.folder / STUDENTS).write_bytes(written([("folder", "name", "id"), *rows]))


def _require_repeatable(exam: Exam) -> None:
    """Marking makes each question again, so a new Python must make the same of the same seed."""
    students = list(exam.seeds)[:_PAPERS_TO_REPEAT]
    with ProcessPoolExecutor(1, get_context("spawn")) as pool:
        again = pool.map(exam.questions.fingerprints, [exam.seeds[s] for s in students])
        for student, found in zip(students, again, strict=True):
            for number, pair in enumerate(zip(found, exam.fingerprints[student], strict=True), 1):
                if pair[0] != pair[1]:
                    raise InputError(
                        f"{exam.questions.file}, question {number}: it comes out differently each "
                        "time, so it could not be marked. Take every random choice from the dice, "
                        "and sort a set before you pick from it."
                    )


class _Paper(NamedTuple):
    seeds: list[int]
    fingerprints: list[str]
    digest: bytes
    latex: tuple[str, str]
    notices: list[str]


def _write_papers(exam: Exam, with_latex: bool, say: Callable[[str], None]) -> dict[str, _Paper]:
    students, questions = exam.roster, exam.questions.all()
    write = partial(_write_paper, replace(exam, roster=Roster([], [], [])), with_latex)
    should_differ = not all(question.fixed for question in questions)
    found, seen, repeats = {}, set(), 0
    pool = ProcessPoolExecutor()  # It starts no process until it is given work.
    try:
        each = pool.map if len(students) * len(questions) > _WORTH_PROCESSES else map
        first_draws = each(write, students, [0] * len(students))
        for student, paper in zip(students, first_draws, strict=True):
            # Once the kinds have run out of new problems, drawing again is a waste of time.
            for draw in range(1, _MOST_REDRAWS):
                if paper.digest in seen and repeats < 3:
                    paper = write(student, draw)
            if paper.digest in seen:
                repeats += 1
            if should_differ:
                seen.add(paper.digest)
            found[student.folder] = paper
            if len(found) % 50 == 0:
                say(f"{len(found)} of {len(students)}")
    finally:
        pool.shutdown(cancel_futures=True)
    if repeats:
        say(f"warning: {counted(repeats, 'paper')} had to repeat another. Ask for more kinds.")
    return found


def _drawn(exam: Exam, student: Student, draw: int) -> list[papers.Asked]:
    asked: list[papers.Asked] = []
    for number, question in enumerate(exam.questions.all()):
        earlier = [e._problem.statement() for other, e in asked if other.kind == question.kind]
        for attempt in range(_MOST_REDRAWS * 10):
            text = f"{exam.title}/{student.folder}/{draw}/{number}/{attempt}"
            seed = int.from_bytes(hashlib.sha256(text.encode()).digest()[:4])
            exercise = exam.questions.exercise(number + 1, seed)
            if question.fixed or not earlier or exercise._problem.statement() not in earlier:
                break
        else:
            name = question.kind.name
            raise InputError(f"{name} has too few problems to be asked so often. Ask it less.")
        asked.append((question, exercise))
    return asked


def _write_paper(exam: Exam, with_latex: bool, student: Student, draw: int) -> _Paper:
    asked = _drawn(exam, student, draw)
    printed = [papers.printed(*each) for each in asked]
    sheet, key = papers.page(exam.title, student, printed)
    file = exam.paper(student.folder)
    file.parent.mkdir(parents=True, exist_ok=True)
    file.write_text(papers.notebook(exam.title, student, asked, exam.gives_feedback), "utf-8")
    file.with_suffix(".html").write_text(sheet, "utf-8")
    (exam.folder / "key" / f"{student.folder}.html").write_text(key, "utf-8")
    exercises = [exercise for _, exercise in asked]
    seeds = [exercise.seed for exercise in exercises]
    return _Paper(
        seeds,
        exam.questions.fingerprints(seeds),
        hashlib.sha256(sheet.partition("</header>")[2].encode()).digest(),
        printing.sheet_and_key(exam.title, papers.who(student), printed)
        if with_latex
        else ("", ""),
        [
            f"A paper shows {quoted(name)}, and cannot hold it in question_{number}.given."
            for number, exercise in enumerate(exercises, 1)
            if exercise._replaced or not exercise._is_ours
            for name in exercise.given.keys() - packed_by_name(exercise.given).keys()
        ],
    )
