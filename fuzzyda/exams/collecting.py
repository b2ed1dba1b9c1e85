"""Taking one notebook for each student into the exam's `submitted` folder."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path

from nbformat import NotebookNode

from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.exams.files import File, files_in
from fuzzyda.exams.folder import Exam
from fuzzyda.exams.owners import Owner, Owners
from fuzzyda.files import write_atomically
from fuzzyda.formats.notebook import read_notebook

NOBODY = ""
Notes = dict[str, list[str]]
"""What the lecturer should know, by the student's folder or under `NOBODY`."""

_ANSWERED = re.compile(r"^answer_(\d+) *= *(?![ \n]|\.\.\.)", re.MULTILINE)


@dataclass(frozen=True)
class _Candidate:
    file: File
    owner: Owner
    answers: int

    @property
    def rank(self) -> tuple[bool, int, float, str]:
        return bool(self.owner.by_path), self.answers, self.file.time, str(self.file)


def collect(exam: Exam, source: Path) -> Notes:
    notes, others = defaultdict[str, list[str]](list), defaultdict[str, list[str]](list)
    best: dict[str, _Candidate] = {}
    owners = Owners(exam.roster)
    for file in files_in(source, but_for=exam.folder):
        paper, fault = _paper_in(file, exam)
        owner = owners.of(file.parts, paper)
        if not (student := owner.folder):
            if paper or file.fault or str(file).lower().endswith(".ipynb"):
                notes[NOBODY].append(_unclaimed(file, owner, fault))
        elif not paper:
            is_meant = file.fault or str(file).lower().endswith(".ipynb")
            (notes if is_meant else others)[student].append(f"{file} {fault}.")
        else:
            found = _Candidate(file, owner, _answers_in(paper))
            *worse, best[student] = sorted(
                filter(None, [best.get(student), found]), key=lambda each: each.rank
            )
            notes[student] += [f"A duplicate is passed over: {each.file}." for each in worse]
    for student, found in best.items():
        notes[student] += _taken(exam, student, found)
    for student in others.keys() - best.keys():
        notes[student] += others[student][:3]
    return {student: told for student, told in notes.items() if told}


def _answers_in(paper: NotebookNode | None) -> int:
    code = [cell.source for cell in paper.cells if cell.cell_type == "code"] if paper else []
    return len(set(_ANSWERED.findall("\n".join(code))))


def _paper_in(file: File, exam: Exam) -> tuple[NotebookNode | None, str]:
    """The notebook in a file, or why it is no paper of this exam."""
    if file.fault or not file.content.strip():
        return None, file.fault or "is empty"
    try:
        paper = read_notebook(file.content, file)
    except InputError:
        is_cut = file.content.lstrip().startswith(b"{")
        return None, "is a damaged notebook" if is_cut else "is not a notebook"
    about = paper.metadata.get("fuzzyda")
    if isinstance(about, dict) and about.get("exam", exam.title) != exam.title:
        return None, f"is a paper of another exam, {quoted(about['exam'])}"
    if not any(re.search(r"(answer|question)_\d", cell.source) for cell in paper.cells):
        return None, "is a notebook with no answers, and no paper of this exam"
    return paper, ""


def _unclaimed(file: File, owner: Owner, fault: str) -> str:
    if fault:
        return f"{file} {fault}, and its name fits no one student."
    some = sorted(owner.by_path or owner.by_content)
    whose = (
        f"may belong to any of {listed(some)}" if some else "belongs to nobody on the class list"
    )
    return f"{file} {whose}. Name it after the student's folder, and mark again."


def _taken(exam: Exam, student: str, found: _Candidate) -> list[str]:
    """Every version is kept in `received`. One that is there has been taken, and may be mended."""
    notes, file = [], found.file
    if found.owner.by_content and student not in found.owner.by_content:
        whose = quoted(min(found.owner.by_content))
        notes.append(f"{file} is the paper of {whose}. It is marked against this student's own.")
    target = exam.submission(student)
    earlier = target.read_bytes() if target.exists() else None
    if earlier is None or (
        earlier != file.content and not _kept(exam, student, file.content).exists()
    ):
        if (
            earlier
            and _answers_in(_paper_in(replace(file, content=earlier), exam)[0]) > found.answers
        ):
            place = target.relative_to(exam.folder).as_posix()
            return [
                *notes,
                f"{file} has fewer answers than the earlier notebook, and is passed over. "
                f"To count it, copy it to {place}.",
            ]
        for content in filter(None, [earlier, file.content]):
            _write(_kept(exam, student, content), content)
        _write(target, file.content)
        if earlier:
            old = _kept(exam, student, earlier).relative_to(exam.folder).as_posix()
            notes.append(f"{file} replaces an earlier notebook, which is now {old}.")
    return notes


def versions_note(exam: Exam, student: str) -> list[str]:
    """That one notebook has replaced another must be known on every later run too."""
    count = len(list((exam.folder / "received" / student).glob("*.ipynb")))
    return [f"There are {count} versions in received/{student}."] if count > 1 else []


def _kept(exam: Exam, student: str, content: bytes) -> Path:
    return exam.folder / "received" / student / f"{sha256(content).hexdigest()[:12]}.ipynb"


def _write(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
