"""Taking one notebook for each student into the exam's `submitted` folder."""

import json
import re
from collections import defaultdict
from dataclasses import replace
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode

from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.exams.files import File, files_in
from fuzzyda.exams.folder import Exam
from fuzzyda.exams.owners import Owner, Owners
from fuzzyda.files import write_atomically
from fuzzyda.formats.notebook import read_notebook
from fuzzyda.practice.records import NewerRecords, Record, records_in

NOBODY = ""
Notes = dict[str, list[str]]
"""What the lecturer should know, by the student's folder or under `NOBODY`."""

_NOTES = "received/notes.json"
_ASSIGNED, _CHECKED = r"answer_(\d+) *= *(?![ =\n])", r"question_(\d+)\.check\((?!answer_|\))"
_ANSWER_IN_CODE = re.compile(rf"(?m)^[^#\n]*?\b(?:{_ASSIGNED}|{_CHECKED})(?!\.\.\.)")


class Paper(NamedTuple):
    """A notebook, the last record of each question, and the questions that code in it answers."""

    notebook: NotebookNode
    records: dict[int | str, Record]
    with_code: set[int]

    @property
    def rank(self) -> tuple[int, int]:
        """How many answers it has, and when the last was given."""
        answers = {
            n: record.time for n, record in self.records.items() if record.answer is not None
        }
        return len(answers.keys() | self.with_code), max(answers.values(), default=0)


def read_paper(content: bytes, name: object) -> Paper:
    notebook = read_notebook(content, name)
    code = [cell.source for cell in notebook.cells if cell.cell_type == "code"]
    found = _ANSWER_IN_CODE.findall("\n".join(each for each in code if "return ..." not in each))
    records = {record.question: record for record in records_in(notebook)}
    return Paper(notebook, records, {int("".join(numbers)[:9]) for numbers in found})


class _Candidate(NamedTuple):
    file: File
    owner: Owner
    rank: tuple[int, int]

    @property
    def order(self) -> tuple[object, ...]:
        return bool(self.owner.by_path), self.rank, self.file.time, str(self.file)


def collect(exam: Exam, source: Path | None) -> Notes:
    """The notes of this run and of the earlier ones. A student's stay until a new paper is taken,
    and that on a file of nobody until the file is taken.
    """
    notes, others, unclaimed = (defaultdict[str, list[str]](list) for _ in range(3))
    if (exam.folder / _NOTES).exists():
        kept = json.loads((exam.folder / _NOTES).read_bytes())
        notes, unclaimed = notes | kept["students"], unclaimed | kept["unclaimed"]
    new, best, owners = (
        defaultdict[str, list[str]](list),
        dict[str, _Candidate](),
        Owners(exam.roster),
    )
    for file in files_in(source, but_for=exam.folder) if source else ():
        paper, fault = _paper_in(file, exam)
        owner = owners.of(file.parts, paper.notebook if paper else None)
        is_meant = paper or file.fault or str(file).lower().endswith(".ipynb")
        if not (student := owner.folder):
            if is_meant:
                unclaimed[_digest(file.content)].append(_unclaimed(file, owner, fault))
            continue
        unclaimed.pop(_digest(file.content), None)
        if not paper:
            (new if is_meant else others)[student].append(f"{file} {fault}.")
        else:
            found = filter(None, [best.get(student), _Candidate(file, owner, paper.rank)])
            *worse, best[student] = sorted(found, key=lambda each: each.order)
            new[student] += [f"A duplicate is passed over: {each.file}." for each in worse]
    for student in others.keys() - best.keys():
        new[student] += others[student][:3]
    for student, candidate in best.items():
        notes[student] = _notes_after_taking(exam, student, candidate, notes[student])
    for student, lines in new.items():
        notes[student] = [*dict.fromkeys(notes[student] + lines)]
    if any(
        exam.folder.glob("submitted/*")
    ):  # Otherwise the source was wrong, and nothing is marked.
        write_file(
            exam.folder / _NOTES, json.dumps({"students": notes, "unclaimed": unclaimed}).encode()
        )
    notes[NOBODY] = [*dict.fromkeys(line for lines in unclaimed.values() for line in lines)]
    return notes


def _paper_in(file: File, exam: Exam) -> tuple[Paper | None, str]:
    """The paper in a file, or why it is no paper of this exam."""
    if file.fault or not file.content.strip():
        return None, file.fault or "is empty"
    try:
        paper = read_paper(file.content, file)
    except NewerRecords:
        return None, "has answers that a newer release recorded. Upgrade fuzzyda"
    except InputError:
        is_cut = file.content.lstrip().startswith(b"{")
        return None, "is a damaged notebook" if is_cut else "is not a notebook"
    about, cells = paper.notebook.metadata.get("fuzzyda"), paper.notebook.cells
    if isinstance(about, dict) and about.get("exam", exam.title) != exam.title:
        return None, f"is a paper of another exam, {quoted(about['exam'])}"
    if not any(re.search(r"(answer|question)_\d", cell.source) for cell in cells):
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


def _notes_after_taking(exam: Exam, student: str, found: _Candidate, notes: list[str]) -> list[str]:
    """Every version is kept in `received`. One that is there has been taken, and may be mended."""
    file, target, new = found.file, exam.submission(student), []
    if found.owner.by_content and student not in found.owner.by_content:
        whose = quoted(min(found.owner.by_content))
        new.append(f"{file} is the paper of {whose}. It is marked against this student's own.")
    earlier = target.read_bytes() if target.exists() else None
    if earlier and (earlier == file.content or kept_copy(exam, student, file.content).exists()):
        return [*dict.fromkeys(notes + new)]
    paper = _paper_in(replace(file, content=earlier), exam)[0] if earlier else None
    if paper and paper.rank > found.rank:
        lack = "fewer" if paper.rank[0] > found.rank[0] else "older"
        place = target.relative_to(exam.folder).as_posix()
        passed_over = f"{file} has {lack} answers than the earlier notebook, and is passed over."
        return [*dict.fromkeys([*notes, f"{passed_over} To count it, copy it to {place}."])]
    for content in filter(None, [earlier, file.content]):
        write_file(kept_copy(exam, student, content), content)
    write_file(target, file.content)
    if earlier:
        old = kept_copy(exam, student, earlier).relative_to(exam.folder).as_posix()
        new.append(f"{file} replaces an earlier notebook, which is now {old}.")
    return new


def kept_copy(exam: Exam, student: str, content: bytes, suffix: str = ".ipynb") -> Path:
    return exam.folder / "received" / student / (_digest(content) + suffix)


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:12]


def write_file(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    write_atomically(path, content)
