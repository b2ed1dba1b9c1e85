"""`fuzzyda book`: the executed course and the manual as a static site, built by Sphinx."""

import json
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from nbformat import NotebookNode

from fuzzyda.errors import FuzzydaError, InputError
from fuzzyda.publish.exercises import for_reading
from fuzzyda.publish.links import link_cells, linked_cells
from fuzzyda.publish.macros import definitions
from fuzzyda.publish.output import PARTS, replace_build, require_room
from fuzzyda.publish.private import copy_public, exam_of
from fuzzyda.publish.running import Ran, executed, say

_SITE = Path(__file__).with_name("site")


def write_book(course: Path, folder: Path, timeout: int) -> None:
    """Build the book aside, and put it into `folder` once it is whole."""
    require_course(course)
    require_room(folder, course)
    with TemporaryDirectory() as scratch:
        write_pages(course, executed(chapters(course), timeout, for_reading), Path(scratch))
        replace_build(Path(scratch), folder)
    say(f"Open {folder / 'index.html'}")


def require_course(course: Path) -> None:
    if exam := exam_of(course):
        raise InputError(
            f"The course {course} lies in the exam's folder {exam}, so it cannot be published. "
            "Give each a folder of its own."
        )


def chapters(course: Path) -> list[Path]:
    paths = (path for name in PARTS for path in sorted((course / name).glob("[!.]*.ipynb")))
    return [path for path in paths if not exam_of(path)]


def copy_course(course: Path, target: Path) -> list[str]:
    """Copy what may be published, and return a line for each thing that is left out."""
    parts = (name for name in PARTS if (course / name).is_dir())
    return [line for name in parts for line in copy_public(course / name, target / name)]


def write_pages(course: Path, ran: Ran, site: Path) -> None:
    with TemporaryDirectory() as scratch:
        source = Path(scratch, "source")
        _gather(course, ran, source)
        say("Building the pages")
        command = [sys.executable, "-m", "sphinx", "-q", "-c", str(_SITE), "-d", f"{scratch}/trees"]
        done = subprocess.run([*command, source, site], capture_output=True, text=True, check=False)
        for line in done.stderr.splitlines():
            say(line.replace(str(source.resolve()), str(course)))
        if done.returncode:
            raise FuzzydaError("Sphinx could not build the book, for the reason above.")


def _gather(course: Path, ran: Ran, source: Path) -> None:
    """Copy the course, with its notebooks as they ran, and give it a front page."""
    source.mkdir()
    for line in copy_course(course, source):
        say(line)
    parts = {name: title for name, title in PARTS.items() if (source / name).is_dir()}
    front = (_SITE / "front.md").read_text(encoding="utf-8")
    for name, title in parts.items():
        front += f"\n```{{toctree}}\n:caption: {title}\n:maxdepth: 1\n:glob:\n\n{name}/*\n```\n"
    (source / "index.md").write_text(front, encoding="utf-8")
    targets = linked_cells(chapters(course))
    for path, notebook in ran:
        notebook.cells = [_as_shown(cell) for cell in notebook.cells]
        link_cells(path, notebook, targets)
        (source / path.relative_to(course)).write_text(json.dumps(notebook), encoding="utf-8")


def _as_shown(cell: NotebookNode) -> NotebookNode:
    """A cell that is to be left out leaves its macros behind."""
    if "remove-cell" in cell.metadata.get("tags", []) and (kept := definitions(cell)):
        cell.update(cell_type="markdown", source=kept, metadata={})  # type: ignore[no-untyped-call]
        cell.pop("outputs", None)
        cell.pop("execution_count", None)
    return cell
