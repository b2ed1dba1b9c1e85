"""`fuzzyda exam`: a paper of their own for each student, laid out as an nbgrader course."""

import hashlib
import json
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from fuzzyda.errors import InputError, bad_value, counted, quoted
from fuzzyda.formats.spreadsheet import guarded, written
from fuzzyda.practice import papers
from fuzzyda.practice.checking import kind_named
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.roster import Student, folder_name

_CONFIG = """\
# nbgrader reads this file when it is run in this folder. Add your own settings at the end.
from fuzzyda.practice.marking import configure

configure(get_config())
"""
_MOST_REDRAWS = 20
_WORTH_PROCESSES = 200
"""How many questions it takes to repay starting a process for each core."""


def listing() -> str:
    """The kinds, a line each."""
    lines = (f"{k.name:<24}chapter {k.chapter}  {k.level:<10}{k.title}" for k in KINDS.values())
    return "\n".join(lines)


def write_exam(
    title: str,
    names: Sequence[str],
    students: Sequence[Student],
    folder: Path,
    say: Callable[[str], None],
) -> None:
    """Build everything aside, and move it into `folder`, which must be new or empty."""
    kinds = [kind_named(name) for name in names]
    if not (name := folder_name(title)):
        raise bad_value("--name", title, "Give one with a letter or digit in it.")
    if folder.exists() and any(not each.name.startswith(".") for each in folder.iterdir()):
        raise InputError(f"{folder} is not empty, and may hold students' work. Name a new folder.")
    folder.mkdir(parents=True, exist_ok=True)
    with TemporaryDirectory(dir=folder, prefix=".draft") as scratch:
        draft = Path(scratch)
        (draft / "key").mkdir()
        write = partial(_write_paper, title, [kind.name for kind in kinds], draft)
        seeds = _write_papers(write, students, len(kinds), say)
        source = draft / "source" / name
        source.mkdir(parents=True)
        (source / f"{name}.ipynb").write_text(papers.master(title, kinds), encoding="utf-8")
        (source / papers.SEEDS).write_text(json.dumps(seeds, indent=1), encoding="utf-8")
        (draft / "nbgrader_config.py").write_text(_CONFIG, encoding="utf-8")
        rows = [(each.folder, _no_formula(each.name), _no_formula(each.id)) for each in students]
        (draft / "key" / "students.csv").write_bytes(written([("folder", "name", "id"), *rows]))
        for part in list(draft.iterdir()):
            part.rename(folder / part.name)
    say(
        f"Wrote {counted(len(students), 'paper')} to {folder / 'papers'}, and their keys beside it."
    )
    if name != title:
        say(f"note: {quoted(title)} is called {name} in file names, and in nbgrader's commands.")


def _no_formula(text: str) -> str:
    """Only a formula is guarded. All else stays as it is in the tables that it is joined with."""
    return guarded(text) if text.startswith(("=", "+", "-", "@")) else text


Written = tuple[list[int], bytes]
"""The seeds of a paper, and a digest of its questions."""


def _write_papers(
    write: Callable[[Student, int], Written],
    students: Sequence[Student],
    questions: int,
    say: Callable[[str], None],
) -> dict[str, list[int]]:
    seeds, seen, repeats = {}, set(), 0
    pool = ProcessPoolExecutor()  # It starts no process until it is given work.
    try:
        each = pool.map if len(students) * questions > _WORTH_PROCESSES else map
        first_draws = each(write, students, [0] * len(students))
        for student, (drawn, digest) in zip(students, first_draws, strict=True):
            # Once the kinds have run out of new problems, drawing again is a waste of time.
            for draw in range(1, _MOST_REDRAWS):
                if digest in seen and repeats < 3:
                    drawn, digest = write(student, draw)
            if digest in seen:
                repeats += 1
            seen.add(digest)
            seeds[student.folder] = drawn
            if len(seeds) % 50 == 0:
                say(f"{len(seeds)} of {len(students)}")
    finally:
        pool.shutdown(cancel_futures=True)
    if repeats:
        say(f"warning: {counted(repeats, 'paper')} had to repeat another. Ask for more kinds.")
    return seeds


def _write_paper(title: str, names: list[str], draft: Path, student: Student, draw: int) -> Written:
    questions: list[papers.Question] = []
    for number, kind in enumerate(map(KINDS.__getitem__, names)):
        asked = [problem.statement() for other, _, problem in questions if other is kind]
        for attempt in range(_MOST_REDRAWS * 10):
            text = f"{title}/{student.folder}/{draw}/{number}/{attempt}"
            seed = int.from_bytes(hashlib.sha256(text.encode()).digest()[:4])
            problem = kind.problem(seed)
            if not asked or problem.statement() not in asked:
                break
        else:
            raise InputError(f"{kind.name} has too few problems to be asked so often. Ask it less.")
        questions.append((kind, seed, problem))
    sheet, key = papers.page(title, student, questions)
    folder, name = draft / "papers" / student.folder, folder_name(title)
    folder.mkdir(parents=True, exist_ok=True)
    (folder / f"{name}.ipynb").write_text(papers.notebook(title, student, questions), "utf-8")
    (folder / f"{name}.html").write_text(sheet, "utf-8")
    (draft / "key" / f"{student.folder}.html").write_text(key, "utf-8")
    seeds = [seed for _, seed, _ in questions]
    return seeds, hashlib.sha256(sheet.partition("</header>")[2].encode()).digest()
