"""`fuzzyda mark`: collect the papers, judge their records, and write the marks and the pages."""

import gzip
import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from fuzzyda.errors import FuzzydaError, InputError, counted, listed
from fuzzyda.exams import pages, papers, scoring, tables
from fuzzyda.exams.collecting import NOBODY, collect, kept_copy, read_paper, write_file
from fuzzyda.exams.folder import Exam, read_exam
from fuzzyda.exams.parallel import for_each
from fuzzyda.practice.checking import Exercise
from fuzzyda.practice.guard import time_limit
from fuzzyda.practice.sealing import encoded
from fuzzyda.store import digest, key_of

Say = Callable[[str], None]
_RUN_IT = "Give --run to execute its code."


def mark_exam(
    folder: Path, source: Path | None, column: str | None, run: bool, seconds: int, say: Say
) -> None:
    """`seconds` are for judging one answer, and for one cell of a paper if that may be `run`."""
    exam = read_exam(folder)
    layout = tables.layout(exam, column)
    notes = collect(exam, source)
    present = [student for student in exam.seeds if exam.submission(student).exists()]
    if not present:
        found = "".join(f" {note}" for each in notes.values() for note in each[:1])[:400]
        where = source or folder / "submitted"
        raise InputError(f"{where} has no paper of this exam.{found} Name another folder or zip.")
    work = 100 if run else len(exam.questions.all())  # A kernel is slow to start.
    results = for_each(partial(_marked, exam, run, seconds), present, work, "Marking")
    marked = dict[str, list[scoring.Mark]]()
    for student, (marks, remarks) in zip(present, results, strict=True):
        notes[student] += remarks
        marked |= {student: marks} if marks else {}
    for student in exam.seeds.keys() - present:
        notes[student] = notes[student] or ["Nothing was handed in."]
    points = {student: [mark.points for mark in marks] for student, marks in marked.items()}
    final = tables.write(exam, layout, points, notes)
    for each in exam.roster:
        notes[each.folder] += final[each.folder].notes if each.folder in final else []
        if notes[each.folder]:
            outcome = "" if each.folder in final else " is not marked"
            say(f"{papers.who_exactly(each)}{outcome}: {' '.join(notes[each.folder])}")
    pages.write(exam, marked, final, notes)
    for note in [*notes[NOBODY], *layout.notices]:
        say(f"note: {note}")
    summary = f"Marked {len(final):,} of {counted(len(exam.roster), 'student')}."
    say(f"{summary} Upload {folder / 'grades.csv'}, and see {folder / 'class.html'}.")


def _marked(
    exam: Exam, may_run: bool, seconds: int, student: str
) -> tuple[list[scoring.Mark], list[str]]:
    """Each question's mark, or none if the paper cannot be marked, and notes for the lecturer."""
    exercises, marks = exam.exercises(student), []
    try:
        answers, notes = _answers(exam, student, exercises, seconds if may_run else None)
    except FuzzydaError as error:
        return [], [str(error)]
    file, is_earlier = exam.rendered(student), not exam.has_forms
    rendered = json.loads(gzip.decompress(file.read_bytes())) if file.exists() else None
    for n, (question, exercise) in enumerate(zip(exam.questions.all(), exercises, strict=True), 1):
        kept = rendered[n - 1] if rendered and exercise._is_ours else ()  # Yours may be corrected.
        try:
            with exam.questions.running(f"question {n}"), time_limit(seconds):
                mark = scoring.mark(exercise, answers.get(n), question.points, is_earlier, kept)
        except InputError as error:  # Whatever one answer does to a check, the others are marked.
            notes.append(f"Judging answer {n} failed, so it has no points. {error}")
            mark = scoring.FAILED
        if mark.status == "unreadable":
            notes.append(f"Answer {n} cannot be read, so it has no points.")
        marks.append(mark)
    return marks, notes


def _answers(
    exam: Exam, student: str, exercises: list[Exercise], seconds: int | None
) -> tuple[dict[int, Any], list[str]]:
    """The data of each answer by its number, and notes. What a run finds is kept for later."""
    file = exam.submission(student)
    paper = read_paper(content := file.read_bytes(), file.relative_to(exam.folder))
    notes, numbers, own = list[str](), range(1, len(exercises) + 1), exam.paper_ids.get(student)
    # A cell that was pasted from someone else's paper does not replace the student's own.
    last = {each.question: each for each in sorted(paper.records, key=lambda r: r.paper == own)}
    found = (last.get(n) or last.get(key_of(e.kind, e.seed)) for n, e in enumerate(exercises, 1))
    answers = {n: record.answer for n, record in enumerate(found, 1) if record}
    open_ones = [n for n in numbers if answers.get(n) is None]
    only_code = [n for n in open_ones if n in dict(paper.code) or not exam.has_forms]
    has_answers, kept = len(open_ones) < len(numbers), kept_copy(exam, student, content, ".json")
    if only_code and seconds and not kept.exists():
        from fuzzyda.exams import running  # nbclient is slow to import.

        texts = [encoded(e, n, "", exam.gives_feedback) for n, e in enumerate(exercises, 1)]
        result = running.run(paper.notebook, texts, seconds, any_try_counts=not exam.has_forms)
        write_file(kept, json.dumps(result).encode())
    if only_code and kept.exists():
        made, notes = json.loads(kept.read_bytes())
        answers |= {n: made.get(str(n)) for n in open_ones if n in only_code or str(n) in made}
    elif only_code and has_answers:
        notes = [f"These questions have code, and no record: {listed(only_code)}. {_RUN_IT}"]
    elif only_code:
        raise InputError(f"The notebook has code, and no recorded answers. {_RUN_IT}")
    elif not answers:
        raise InputError("The notebook has no records. It was not run, or its outputs are cleared.")
    if lost := [n for n in numbers if n not in answers and n not in only_code]:
        notes.append(f"These questions have no output, so any answer is lost: {listed(lost)}.")
    was_run = str([record.checks for record in paper.records])
    if unrun := {n for n, code in paper.code if n not in open_ones and digest(code) not in was_run}:
        notes.append(f"These questions have a record, and code that was not run: {listed(unrun)}.")
    return answers, notes
