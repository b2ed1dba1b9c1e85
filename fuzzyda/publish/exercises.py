"""Exercises for a reader who has no kernel: hints and a solution in place of the answer cell."""

import re
from itertools import pairwise
from typing import Any

from nbformat import NotebookNode

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html

_MADE = re.compile(r"^(\w+) *= *[\w.]*\bexercise\(", re.MULTILINE)
_SHOWN = re.compile(r"^(\w+|[\w.]*\bexercise\([^()]*\))(\.form\(\))?\s*\Z", re.MULTILINE)
_CHECKED = re.compile(r"^(\w+)\.check\((.*)\)\s*\Z", re.MULTILINE)
_PROGRESS = re.compile(r"(import fuzzyda as fz\s+)?[\w.]*\bpractice\.progress\(\)")
_ON_HINTS = re.compile(r"^(?!#).*`\w+\.hint\(\)`.*$", re.MULTILINE)
_ON_CELLS = re.compile(r" ?Answer [^.\n]*\bthe cell below[^.\n]*\.")
_HOW_TO_READ = (
    "Work each question out on paper. Its hints and its solution unfold below it. To have your "
    "answers checked, or to get other problems, run this page as a notebook."
)


class _Display(Html):
    def _repr_html_(self) -> str:
        return self

    def __repr__(self) -> str:
        return "An exercise"


def unfold(exercise: Any) -> Html:
    """The statement, with the hints and the solution folded under it. This runs in the kernel."""
    before, hints = None, exercise.hint()
    while hints != before:  # Each call gives one more.
        before, hints = hints, exercise.hint()
    folds = [
        m.tag("details", m.tag("summary", title), Html(note._repr_html_()))
        for title, note in (("Hints", hints), ("Solution", exercise.solution()))
    ]
    return _Display(m.tag("div", Html(exercise._repr_html_()), *folds, class_="exercise"))


def for_reading(notebook: NotebookNode) -> None:
    """Rewrite a notebook that is about to run. Every cell keeps its number, and still runs."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    names = {name for cell in code for name in _MADE.findall(cell.source)}
    for cell in code:
        shown, checked = _SHOWN.search(cell.source), _CHECKED.search(cell.source)
        if shown and (shown[1] in names or "(" in shown[1]):
            _tag(cell, "remove-input")
            cell.source += f"\nfrom {__name__} import unfold as _unfold\n_unfold({shown[1]})"
        elif checked and checked[1] in names and ("..." in cell.source or not checked[2]):
            _tag(cell, "remove-cell")
    for before, cell in pairwise(notebook.cells):
        if cell.cell_type == "code" and _PROGRESS.fullmatch(cell.source.strip()):
            _tag(cell, "remove-cell")
            if before.cell_type == "markdown" and re.match(r"##+ .*[Pp]rogress", before.source):
                _tag(before, "remove-cell")
    for cell in notebook.cells:
        if names and cell.cell_type == "markdown":
            cell.source = _ON_CELLS.sub("", _ON_HINTS.sub(_HOW_TO_READ, cell.source))
        elif names and cell.source.strip() == "import fuzzyda as fz":
            _tag(cell, "remove-cell")


def _tag(cell: NotebookNode, tag: str) -> None:
    cell.metadata["tags"] = sorted({*cell.metadata.get("tags", []), tag})
