"""Whose a file is: by what the platform has called it, and else by what the paper says."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from pathlib import PurePath
from typing import NamedTuple

from nbformat import NotebookNode

from fuzzyda.exams.papers import addressed_to
from fuzzyda.exams.roster import Roster
from fuzzyda.formats.spreadsheet import heading

_MOODLE = re.compile(r"(?P<name>.+?)_(?P<number>\d+)_assignsubmission")
_CANVAS = re.compile(r"(?P<name>[^_]*)_(?i:late_)?(?P<number>\d+)_\d+_.")


class Owner(NamedTuple):
    """The folders of those who may have handed a file in, and of those it was written for."""

    by_path: set[str]
    by_content: set[str]

    @property
    def folder(self) -> str | None:
        likely = (self.by_path & self.by_content) or self.by_path or self.by_content
        return min(likely) if len(likely) == 1 else None


def _words(name: str) -> str:
    """A name without accents, case or signs, whichever of its parts comes first."""
    return " ".join(sorted(filter(None, map(heading, re.split(r"[\s,_-]+", name)))))


class Owners:
    def __init__(self, roster: Roster) -> None:
        self._known: dict[tuple[str, str], set[str]] = defaultdict(set)
        titles, is_worksheet = list(map(heading, roster.titles)), roster.moodle_grade is not None
        for student in roster:
            cells = dict(zip(titles, student.cells, strict=True))
            participant = cells.get("identifier", student.cells[0] if is_worksheet else "")
            clues = [
                ("folder", student.folder),
                ("line", addressed_to(student)),
                ("id", heading(student.id)),
                ("name", _words(student.name)),
                ("letters", "".join(sorted(heading(student.name)))),
                ("moodle", re.sub(r"\D", "", participant)),
                ("canvas", cells.get("id", "").strip() if roster.is_from_canvas else ""),
            ]
            for clue in clues:
                self._known[clue].add(student.folder)

    def of(self, parts: Iterable[str], paper: NotebookNode | None) -> Owner:
        return Owner(self._first(_in_path(parts)), self._first(_in_paper(paper) if paper else ()))

    def _first(self, clues: Iterable[tuple[str, str]]) -> set[str]:
        return next((self._known[clue] for clue in clues if clue[1] and clue in self._known), set())


def _in_path(parts: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The clues in a path, the surest first. What follows a platform's part is no clue."""
    *folders, file = parts
    for part in *folders, file:
        if found := _MOODLE.match(part):
            yield from [("moodle", found["number"]), ("name", _words(found["name"]))]
            return
        if found := _CANVAS.match(part):  # It runs the parts of a name together.
            letters = "".join(sorted(heading(found["name"])))
            yield from [("canvas", found["number"]), ("letters", letters)]
            return
    for part in *folders, PurePath(file).stem:
        part = part.removesuffix(".zip")
        yield from [("folder", part), ("id", heading(part)), ("name", _words(part))]


def _in_paper(paper: NotebookNode) -> Iterator[tuple[str, str]]:
    if isinstance(about := paper.metadata.get("fuzzyda"), dict):
        yield "folder", str(about.get("student"))
    for cell in paper.cells:
        if cell.cell_type == "markdown":
            yield from (("line", line.strip()) for line in cell.source.splitlines())
