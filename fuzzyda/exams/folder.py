"""An exam's folder, as marking finds it."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fuzzyda.errors import InputError
from fuzzyda.exams.questions import Questions
from fuzzyda.exams.roster import Roster, Student, folder_name
from fuzzyda.formats.spreadsheet import read_table, unguarded

FORMAT, VERSION = "fuzzyda-exam", 1
RECORD, STUDENTS, SEEDS = "key/exam.json", "key/students.csv", "seeds.json"


@dataclass(frozen=True)
class Exam:
    """`seeds` and `fingerprints` have a list for each student's folder, an item to a question."""

    folder: Path
    title: str
    questions: Questions
    roster: Roster
    gives_feedback: bool = True
    seeds: dict[str, list[int]] = field(default_factory=dict)
    fingerprints: dict[str, list[str]] = field(default_factory=dict)

    @property
    def name(self) -> str:
        return folder_name(self.title)

    def paper(self, student: str) -> Path:
        return self.folder / "papers" / student / f"{self.name}.ipynb"

    def submission(self, student: str) -> Path:
        return self.folder / "submitted" / student / self.name / f"{self.name}.ipynb"

    def write_record(self) -> None:
        """Keep what marking needs, with a copy of the file of questions."""
        record: dict[str, Any] = {"format": FORMAT, "version": VERSION, "title": self.title}
        record |= {"feedback": self.gives_feedback, "kinds": self.questions.kinds}
        if file := self.questions.file:
            copy = self.folder / "key" / f"questions{file.suffix.lower()}"
            copy.write_bytes(file.read_bytes())
            record |= {"file": copy.name, "run_in": str(self.questions.folder)}
            record |= {"fingerprints": self.fingerprints}
        record["class"] = asdict(self.roster)
        (self.folder / RECORD).write_text(json.dumps(record, indent=1), "utf-8")
        seeds = self.folder / "source" / self.name / SEEDS
        seeds.write_text(json.dumps(self.seeds, indent=1), "utf-8")


def read_exam(folder: Path) -> Exam:
    seeds = next(folder.glob(f"source/*/{SEEDS}"), None)
    if not seeds:
        raise InputError(f"{folder} holds no exam. Name the folder that fuzzyda exam wrote.")
    try:
        if not (folder / RECORD).exists():
            return _without_a_record(folder.resolve(), seeds)
        return _recorded(folder.resolve(), json.loads((folder / RECORD).read_bytes()), seeds)
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError):
        raise InputError(
            f"{folder / RECORD} or {seeds} is damaged. Write the exam again into a new folder, "
            "with the same class, questions and name, and mark with that."
        ) from None


def _recorded(folder: Path, record: dict[str, Any], seeds: Path) -> Exam:
    if record["version"] > VERSION:
        raise InputError(f"{folder} was written by a newer release. Upgrade fuzzyda.")
    questions = Questions(tuple(record["kinds"]))
    if "file" in record:
        home, key = Path(record["run_in"]), folder / "key"
        questions = Questions(file=key / record["file"], folder=home if home.is_dir() else key)
    students = [Student(**each) for each in record["class"]["students"]]
    roster = Roster(**record["class"] | {"students": students})
    drawn, fingerprints = json.loads(seeds.read_bytes()), record.get("fingerprints", {})
    drawn = {student.folder: drawn[student.folder] for student in students}
    return Exam(folder, record["title"], questions, roster, record["feedback"], drawn, fingerprints)


def _without_a_record(folder: Path, seeds: Path) -> Exam:
    """A folder of the first release. Its master names the kinds."""
    name, drawn = seeds.parent.name, json.loads(seeds.read_bytes())
    cells = json.loads(seeds.with_name(f"{name}.ipynb").read_bytes())["cells"]
    tests = ("".join(cell["source"]) for cell in cells if cell["id"].startswith("check_"))
    kinds = [re.findall(r'(?:exercise|own_question)\("(\w+)"', test)[0] for test in tests]
    students = {student: Student(student, "", student) for student in drawn}
    if (file := folder / STUDENTS).exists():
        rows = read_table(file.read_text("utf-8-sig"), lambda titles: "folder" in titles, file)
        for row in rows[1:]:
            cells = dict(zip(rows[0].cells, map(unguarded, row.cells), strict=False))
            if (student := cells["folder"]) in students:
                students[student] = Student(cells["name"], cells["id"], student)
    questions = Questions(tuple(kinds))
    return Exam(folder, name, questions, Roster.of([*students.values()]), seeds=drawn)
