"""Taking one notebook for each student into the exam's `submitted` folder."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import Any, NamedTuple

from nbformat import NotebookNode

from fuzzyda.errors import FuzzydaError, InputError, listed, quoted
from fuzzyda.exams.files import File, files_in
from fuzzyda.exams.folder import Exam
from fuzzyda.exams.owners import Owner, Owners
from fuzzyda.files import write_atomically
from fuzzyda.formats.notebook import read_notebook
from fuzzyda.practice.records import Record, records_in

NOBODY = ""
Notes = dict[str, list[str]]
"""What the lecturer should know, by the student's folder or under `NOBODY`."""

_NOTES, _BLANK = "received/notes.json", "return ..."
_ASSIGNED, _CHECKED = r"answer_(\d+) *= *(?![ =\n])", r"question_(\d+)\.check\((?!answer_|\))"
_ANSWER_IN_CODE = re.compile(rf"(?m)^[^#\n]*?\b(?:{_ASSIGNED}|{_CHECKED})(?!\.\.\.)")


class Paper(NamedTuple):
    """A notebook, its records with the latest last, and each cell of code that gives an answer."""

    notebook: NotebookNode
    records: list[Record]
    code: list[tuple[int, str]]

    @property
    def rank(self) -> tuple[int, int]:
        """How many answers it has, and when the last was given."""
        times = {each.question: each.time for each in self.records if each.answer is not None}
        return len(times.keys() | dict(self.code)), max(times.values(), default=0)


def read_paper(content: bytes, name: object) -> Paper:
    notebook = read_notebook(content, name)
    cells = [c.source for c in notebook.cells if c.cell_type == "code" and _BLANK not in c.source]
    code = [(int("".join(n)[:9]), cell) for cell in cells for n in _ANSWER_IN_CODE.findall(cell)]
    return Paper(notebook, records_in(notebook), code)


def collect(exam: Exam, source: Path | None) -> Notes:
    """The notes of this run and of the earlier ones. A student's stay until a new paper is taken.

    The note on a file of nobody is kept under the file's digest, until that file is taken.
    """
    kept, owners = exam.folder / _NOTES, Owners(exam.roster)
    notes: Notes = defaultdict(list, json.loads(kept.read_bytes()) if kept.exists() else {})
    candidates = defaultdict[str, list[tuple[Any, File, Owner]]](list)
    faults = defaultdict[str, list[tuple[str, bool]]](list)
    for file in files_in(source, but_for=exam.folder) if source else ():
        paper, fault = _paper_in(file, exam)
        owner = owners.of(file.parts, paper.notebook if paper else None)
        is_meant = bool(paper or file.fault or str(file).lower().endswith(".ipynb"))
        if owner.folder and paper:
            notes.pop(_digest(file.content), None)
            order = bool(owner.by_path), paper.rank, file.time, str(file)
            candidates[owner.folder].append((order, file, owner))
        elif owner.folder:
            faults[owner.folder].append((f"{file} {fault}.", is_meant))
        elif is_meant:
            notes[_digest(file.content)].append(_unclaimed(file, owner, fault))
    for student, found in candidates.items():
        *worse, (order, file, owner) = sorted(found, key=lambda each: each[0])
        notes[student] = _take(exam, student, file, order[1], notes[student])
        notes[student] += [f"A duplicate is passed over: {each}." for _, each, _ in worse]
        if owner.by_content and student not in owner.by_content:
            whose = f"{file} is the paper of {quoted(min(owner.by_content))}."
            notes[student].append(f"{whose} It is marked against this student's own.")
    for student, lines in faults.items():  # Other files beside a paper need no note.
        notes[student] += [line for line, meant in lines if meant or student not in candidates][:5]
    notes |= {key: [*dict.fromkeys(lines)] for key, lines in notes.items()}
    if any(exam.folder.glob("submitted/*")):  # Otherwise the wrong source was named.
        write_file(kept, json.dumps(notes).encode())
    notes[NOBODY] = [line for key in notes if key not in exam.seeds for line in notes[key]]
    return notes


def _paper_in(file: File, exam: Exam) -> tuple[Paper | None, str]:
    """The paper in a file, or why it is no paper of this exam."""
    if file.fault or not file.content.strip():
        return None, file.fault or "is empty"
    try:
        paper = read_paper(file.content, file)
    except InputError:
        is_cut = file.content.lstrip().startswith(b"{")
        return None, "is a damaged notebook" if is_cut else "is not a notebook"
    except FuzzydaError:
        return None, "has answers that a newer release recorded. Upgrade fuzzyda"
    about = paper.notebook.metadata.get("fuzzyda")
    about = about if isinstance(about, dict) else {}
    if about.get("exam", exam.title) != exam.title:
        return None, f"is a paper of another exam, {quoted(about['exam'])}"
    ids = {str(about["paper"])} if "paper" in about else {each.paper for each in paper.records}
    if ids and (exam.has_forms or "paper" in about) and ids.isdisjoint(exam.paper_ids.values()):
        return None, "is a paper of another exam with the same name"
    if not any(re.search(r"(answer|question)_\d", cell.source) for cell in paper.notebook.cells):
        return None, "is a notebook with no answers, and no paper of this exam"
    return paper, ""


def _unclaimed(file: File, owner: Owner, fault: str) -> str:
    if fault:
        return f"{file} {fault}, and its name fits no one student."
    some = sorted(owner.by_path or owner.by_content)
    whose = f"may belong to any of {listed(some)}" if some else "belongs to nobody on the list"
    return f"{file} {whose}. Name it after the student's folder, and mark again."


def _take(exam: Exam, student: str, file: File, rank: Any, notes: list[str]) -> list[str]:
    """Every version is kept in `received`. One that is there has been taken, and may be mended."""
    target = exam.submission(student)
    earlier = target.read_bytes() if target.exists() else None
    if earlier and (earlier == file.content or kept_copy(exam, student, file.content).exists()):
        return notes
    paper = _paper_in(replace(file, content=earlier), exam)[0] if earlier else None
    if paper and paper.rank > rank:
        lack = "fewer" if paper.rank[0] > rank[0] else "older"
        place = target.relative_to(exam.folder).as_posix()
        passed_over = f"{file} has {lack} answers than the earlier notebook, and is passed over."
        return [*notes, f"{passed_over} To count it, copy it to {place}."]
    for content in filter(None, [earlier, file.content]):
        write_file(kept_copy(exam, student, content), content)
    write_file(target, file.content)
    old = earlier and kept_copy(exam, student, earlier).relative_to(exam.folder).as_posix()
    return [f"{file} replaces an earlier notebook, which is now {old}."] if earlier else []


def kept_copy(exam: Exam, student: str, content: bytes, suffix: str = ".ipynb") -> Path:
    return exam.folder / "received" / student / (_digest(content) + suffix)


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:12]


def write_file(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
