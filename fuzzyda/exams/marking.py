"""Marking a class: collect, run what has changed, and write the marks and the pages."""

import json
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from dataclasses import asdict
from hashlib import sha256
from importlib.metadata import version
from pathlib import Path

from tqdm import tqdm

from fuzzyda.errors import InputError, counted, quoted
from fuzzyda.exams import pages, papers, tables
from fuzzyda.exams.collecting import NOBODY, Notes, collect, versions_note
from fuzzyda.exams.folder import Exam, read_exam
from fuzzyda.exams.running import Mark, Result, Runner
from fuzzyda.files import write_atomically
from fuzzyda.formats.notebook import read_notebook
from fuzzyda.practice.marking import in_order

_MOST_AT_ONCE = 8


def mark_exam(
    folder: Path, source: Path | None, seconds: int, column: str | None, say: Callable[[str], None]
) -> None:
    """`seconds` are for one cell, and `column` is that of the class list in which the marks go."""
    exam = read_exam(folder)
    layout = tables.layout(exam, column)
    notes: Notes = collect(exam, source) if source else {}
    present = [
        student.folder for student in exam.roster if exam.submission(student.folder).exists()
    ]
    if not present:
        found = "".join(f" {note}" for told in notes.values() for note in told[:1])[:400]
        where = source or folder / "submitted"
        raise InputError(f"{where} has no paper of this exam.{found} Name another folder or zip.")
    _require_as_handed_out(exam, present)
    results, fresh = _results(exam, present, seconds)
    for student in exam.roster:
        told = notes.setdefault(student.folder, [])
        if student.folder in results:
            told += results[student.folder].notes + versions_note(exam, student.folder)
        elif not told:
            told.append("Nothing was handed in.")
    marked = {student: result for student, result in results.items() if result.marks}
    tables.write(exam, layout, marked, notes)
    pages.write(exam, marked, notes)
    for student in exam.roster:
        if told := notes[student.folder]:
            outcome = "" if student.folder in marked else " is not marked"
            say(f"{papers.who_exactly(student)}{outcome}: {' '.join(told)}")
    for note in [*notes.get(NOBODY, ()), *layout.notices]:
        say(f"note: {note}")
    say(
        f"Marked {len(marked):,} of {counted(len(exam.roster), 'student')}, {fresh:,} of them now. "
        f"Upload {folder / 'grades.csv'}, and see {folder / 'class.html'}."
    )


def _require_as_handed_out(exam: Exam, students: list[str]) -> None:
    if not exam.questions.file:
        return
    file, remedy = exam.questions.file, "Put it back as it was, with any file that it reads."
    count, asked = len(exam.questions.all()), len(exam.seeds[students[0]])
    if count != asked:
        raise InputError(f"{file} has {counted(count, 'question')}, and not {asked}. {remedy}")
    for student in students:
        now = exam.questions.fingerprints(exam.seeds[student])
        for number, pair in enumerate(zip(now, exam.fingerprints[student], strict=True), 1):
            if pair[0] != pair[1]:
                raise InputError(
                    f"{file}, question {number}: it is not what {quoted(student)} was asked. "
                    f"{remedy} Only its points, answer, check and solution may change."
                )


def _results(exam: Exam, students: list[str], seconds: int) -> tuple[dict[str, Result], int]:
    """Each paper's result, and how many had to be run. One is kept as soon as it is known."""
    master = papers.master(exam.title, exam.questions.all())
    rules = f"{version('fuzzyda')} {seconds} {master}".encode()
    rules += exam.questions.file.read_bytes() if exam.questions.file else b""
    digests = {s: sha256(rules + exam.submission(s).read_bytes()).hexdigest() for s in students}
    results = {s: found for s in students if (found := _remembered(exam, s, digests[s]))}
    waiting, runner = [s for s in students if s not in results], Runner(seconds)
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    pool = ThreadPoolExecutor(min(cores or 1, _MOST_AT_ONCE))
    try:
        jobs = {pool.submit(_result, exam, s, master, runner): s for s in waiting}
        bar = tqdm(as_completed(jobs), "Marking", len(jobs), unit="paper", disable=not jobs)
        for job in bar:
            student = jobs[job]
            results[student] = job.result()
            if results[student].marks:
                content = {"digest": digests[student], **asdict(results[student])}
                _memory(exam, student).parent.mkdir(exist_ok=True)
                write_atomically(_memory(exam, student), json.dumps(content).encode())
    finally:
        runner.stop()
        pool.shutdown(cancel_futures=True)
    return results, sum(bool(results[student].marks) for student in waiting)


def _result(exam: Exam, student: str, master: str, runner: Runner) -> Result:
    file = exam.submission(student)
    try:
        paper = read_notebook(file.read_bytes(), file.relative_to(exam.folder))
        tests = read_notebook(master.encode(), "The master")
        return runner.result(in_order(paper, tests, exam.folder, exam.name, student))
    except Exception as error:  # Whatever one paper does, the others are marked.
        return Result([], [str(error) if isinstance(error, InputError) else quoted(error, 200)])


def _memory(exam: Exam, student: str) -> Path:
    return exam.folder / "marked" / f"{student}.json"


def _remembered(exam: Exam, student: str, digest: str) -> Result | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        kept = json.loads(_memory(exam, student).read_bytes())
        if kept["digest"] == digest:
            return Result([Mark(**each) for each in kept["marks"]], kept["notes"], kept["errors"])
    return None
