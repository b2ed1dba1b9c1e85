"""An exam's folder, as marking finds it."""

import json
import re
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

from fuzzyda.errors import InputError, counted, quoted
from fuzzyda.exams.questions import Questions, fingerprint
from fuzzyda.exams.roster import Roster, Student, folder_name
from fuzzyda.formats.spreadsheet import read_table, unguarded
from fuzzyda.practice.checking import Exercise

FORMAT, VERSION = "fuzzyda-exam", 2
SETTINGS, STUDENTS, SECRET = "key/exam.json", "key/students.csv", "key/secret.txt"
_SEEDS_BEFORE_VERSION_2 = "source/*/seeds.json"
_AS_IT_WAS = (
    "If you have changed it, put it back: only points, answers, checks and solutions may change. "
    "If it comes out differently each time, take every random choice from the dice, and sort a set "
    "before you pick from it."
)


@dataclass(frozen=True)
class Exam:
    """`seeds`, `fingerprints` and `skips` have a list for each student's folder, with an item for
    each question. A skip lets `Kind.problem` make the problem again without its failed throws.
    """

    folder: Path
    title: str
    questions: Questions
    roster: Roster
    gives_feedback: bool = False
    seeds: dict[str, list[int]] = field(default_factory=dict)
    fingerprints: dict[str, list[str]] = field(default_factory=dict)
    skips: dict[str, list[int]] = field(default_factory=dict)
    paper_ids: dict[str, str] = field(default_factory=dict)

    @property
    def has_forms(self) -> bool:
        """Before version 2, a paper had no id, and asked for answers in variables `answer_N`."""
        return bool(self.paper_ids)

    @property
    def name(self) -> str:
        return folder_name(self.title)

    def paper(self, student: str) -> Path:
        return self.folder / "papers" / student / f"{self.name}.ipynb"

    def submission(self, student: str) -> Path:
        return self.folder / "submitted" / student / self.name / f"{self.name}.ipynb"

    def rendered(self, student: str) -> Path:
        return self.folder / "key" / "rendered" / f"{student}.json.gz"

    def exercises(self, student: str) -> list[Exercise]:
        """A student's questions, made again. They must be those that were handed out."""
        questions, seeds, file = self.questions.all(), self.seeds[student], self.questions.file
        if len(questions) != len(seeds):
            raise InputError(f"{file} had {counted(len(seeds), 'question')}. {_AS_IT_WAS}")
        draws = zip(seeds, self.skips.get(student, [0] * len(seeds)), strict=True)
        exercises = [self.questions.exercise(n, *draw) for n, draw in enumerate(draws, 1)]
        for n, before in enumerate(self.fingerprints.get(student, ()), 1):
            if before != fingerprint(questions[n - 1], exercises[n - 1]):
                fault = f"question {n}: it is not what {quoted(student)} was asked."
                raise InputError(f"{file}, {fault} {_AS_IT_WAS}")
        return exercises

    def write_settings(self) -> None:
        """Keep what marking needs, with a copy of the file of questions."""
        kept: dict[str, Any] = {"format": FORMAT, "version": VERSION, "title": self.title}
        kept |= {"feedback": self.gives_feedback, "kinds": self.questions.kinds}
        if file := self.questions.file:
            copy = self.folder / "key" / f"questions{file.suffix.lower()}"
            copy.write_bytes(file.read_bytes())
            kept |= {"file": copy.name, "run_in": str(self.questions.folder)}
            kept |= {"fingerprints": self.fingerprints}
        kept |= {"seeds": self.seeds, "skips": self.skips, "paper_ids": self.paper_ids}
        kept["class"] = asdict(self.roster)
        (self.folder / SETTINGS).write_text(json.dumps(kept, indent=1), "utf-8")


def is_exam(folder: Path) -> bool:
    return (folder / SETTINGS).is_file() or any(folder.glob(_SEEDS_BEFORE_VERSION_2))


def read_exam(folder: Path) -> Exam:
    if not is_exam(folder):
        raise InputError(f"{folder} holds no exam. Name the folder that fuzzyda exam wrote.")
    try:
        read = _with_settings if (folder / SETTINGS).exists() else _of_the_first_release
        return read(folder.resolve())
    except InputError:
        raise
    except (ValueError, TypeError, LookupError, AttributeError, StopIteration):
        raise InputError(
            f"{folder / SETTINGS} or the file of its seeds is damaged. Write the exam again into a "
            "new folder, with the same class, questions, name and --secret, and mark with that."
        ) from None


def _with_settings(folder: Path) -> Exam:
    kept = json.loads((folder / SETTINGS).read_bytes())
    if kept["version"] > VERSION:
        raise InputError(f"{folder} was written by a newer release. Upgrade fuzzyda.")
    questions = Questions(tuple(kept["kinds"]))
    if "file" in kept:
        home, key = Path(kept["run_in"]), folder / "key"
        questions = Questions(file=key / kept["file"], folder=home if home.is_dir() else key)
    students = [Student(**each) for each in kept["class"]["students"]]
    roster = Roster(**kept["class"] | {"students": students})
    if kept["version"] == 1:
        kept["seeds"] = json.loads(next(folder.glob(_SEEDS_BEFORE_VERSION_2)).read_bytes())
    seeds = {student.folder: kept["seeds"][student.folder] for student in students}
    more = (kept.get(name, {}) for name in ("fingerprints", "skips", "paper_ids"))
    return Exam(folder, kept["title"], questions, roster, kept["feedback"], seeds, *more)


def _of_the_first_release(folder: Path) -> Exam:
    """Its kinds are named only in the notebook beside its seeds."""
    file = next(folder.glob(_SEEDS_BEFORE_VERSION_2))
    name, seeds = file.parent.name, json.loads(file.read_bytes())
    cells = json.loads(file.with_name(f"{name}.ipynb").read_bytes())["cells"]
    tests = ("".join(cell["source"]) for cell in cells if cell["id"].startswith("check_"))
    kinds = [re.findall(r'(?:exercise|own_question)\("(\w+)"', test)[0] for test in tests]
    names = {student: [student, ""] for student in seeds}
    if (file := folder / STUDENTS).exists():
        rows = read_table(file.read_text("utf-8-sig"), lambda titles: "folder" in titles, file)
        names |= {row.cell(0): [unguarded(row.cell(1)), unguarded(row.cell(2))] for row in rows}
    students = [Student(names[each][0], names[each][1], each, names[each]) for each in seeds]
    roster = Roster(students, ["name", "id"], [0, 1])
    return Exam(folder, name, Questions(tuple(kinds)), roster, True, seeds)
