"""The commands for the course: `lab`, `slides`, `book` and `exam`."""

import argparse
import os
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path
from typing import Any

from fuzzyda.errors import InputError, whole_number

FIRST_NOTEBOOK = "notebooks/00_start_here.ipynb"
DEFAULT_COPY = "fuzzyda-course"
COURSE_PARTS = "notebooks", "exercises", "docs"

_EXAM_USAGE = "fuzzyda exam CLASS.csv --kinds KIND [KIND ...] -o DIR"
_PACKAGE = Path(__file__).resolve().parents[1]


def _is_checkout(folder: Path) -> bool:
    return (folder / "fuzzyda" / "py.typed").is_file() and (folder / FIRST_NOTEBOOK).is_file()


def _original_course() -> Path:
    return _PACKAGE.parent if _is_checkout(_PACKAGE.parent) else _PACKAGE / "course"


def _nearest_course() -> Path:
    """The course that `fuzzyda lab` would open from here, or the original if it has no copy yet."""
    for folder in Path.cwd(), *Path.cwd().parents, Path(DEFAULT_COPY):
        if (folder / FIRST_NOTEBOOK).is_file():
            return folder
    return _original_course()


def course_folder(wanted: Path | None) -> Path:
    """The folder to teach from: the checkout itself, or a copy that gains only what it lacks."""
    if wanted is None:
        for folder in Path.cwd(), *Path.cwd().parents, _PACKAGE.parent:
            if _is_checkout(folder):
                return folder
    source = _original_course()
    # Someone who is already inside their copy wants that one, and not another within it.
    here = Path.cwd() if Path(FIRST_NOTEBOOK).is_file() else Path(DEFAULT_COPY)
    target = (wanted or here).expanduser().resolve()
    try:
        for original in (file for part in COURSE_PARTS for file in (source / part).rglob("*")):
            relative = original.relative_to(source)
            is_litter = any(part.startswith((".", "__")) for part in relative.parts)
            if original.is_file() and not is_litter and not os.path.lexists(target / relative):
                (target / relative).parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(original, target / relative)
    except OSError as error:
        raise InputError(
            f"The course cannot be copied to {target}: {error.strerror}. "
            "Name a folder that you may write to: fuzzyda lab DIR"
        ) from None
    return target


def open_lab(arguments: list[str]) -> int:
    # Only a first argument can be DIR. After an option it might be that option's value.
    wanted = None
    if arguments and not arguments[0].startswith("-"):
        wanted, arguments = Path(arguments[0]), arguments[1:]
    folder = course_folder(wanted)
    print(f"The course is in {folder}", flush=True)
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder}"]
    command += [f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}", *arguments]
    if os.name == "posix":
        os.execv(sys.executable, command)  # Ctrl-C then speaks to JupyterLab alone.
    return subprocess.call(command)


def _slides(options: argparse.Namespace) -> None:
    from fuzzyda.publish.slides import write_slides

    lectures = options.NOTEBOOK or sorted((_nearest_course() / "notebooks").glob("[!.]*.ipynb"))
    write_slides(lectures, options.output, options.pdf, whole_number(options.timeout, "--timeout"))


def _book(options: argparse.Namespace) -> None:
    from fuzzyda.publish.book import write_book

    write_book(_nearest_course(), options.output, whole_number(options.timeout, "--timeout"))


def _exam(options: argparse.Namespace) -> None:
    from fuzzyda.practice.columns import named_columns
    from fuzzyda.practice.exam import listing, write_exam
    from fuzzyda.practice.roster import read_roster

    if options.list:
        print(listing())
        return
    kinds = [name for given in options.kinds or () for name in given.split(",") if name]
    if not (options.CLASS and kinds and options.output):
        raise InputError(f"An exam needs a class list, kinds and a folder: {_EXAM_USAGE}")
    say = partial(print, file=sys.stderr, flush=True)
    students, notices = read_roster(options.CLASS, options.encoding, named_columns(options.columns))
    for notice in notices:
        say(f"note: {notice}")
    write_exam(options.name, kinds, students, options.output, say)


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    lab = commands.add_parser(
        "lab",
        help="open the course in JupyterLab",
        usage="fuzzyda lab [DIR] [JupyterLab's options]",
        description="Open the course in JupyterLab. Further options, such as --no-browser or "
        "--port=9000, are passed on to it.",
    )
    lab.add_argument(
        "DIR",
        nargs="?",
        help="where to keep your copy of the course; no file in it is ever overwritten "
        f"(default: the checkout if there is one, else ./{DEFAULT_COPY})",
    )
    slides = commands.add_parser(
        "slides",
        help="turn notebooks into slide decks",
        description="Execute notebooks, and write each as one reveal.js file that works offline.",
    )
    slides.add_argument("NOTEBOOK", nargs="*", type=Path, help="default: the course's lectures")
    slides.add_argument("--pdf", action="store_true", help="also print each deck, through Chromium")
    book = commands.add_parser(
        "book",
        help="turn the course into a web site",
        description="Execute the course, and write it as a searchable site that works offline.",
    )
    for command, run in (slides, _slides), (book, _book):
        command.set_defaults(run=run)
        command.add_argument(
            "-o", "--output", metavar="DIR", type=Path, required=True, help="where to write"
        )
        command.add_argument(
            "--timeout",
            metavar="SECONDS",
            type=int,
            default=600,
            help="how long one cell may run (default: %(default)s)",
        )
    exam = commands.add_parser(
        "exam",
        help="write a different paper for each student",
        usage=f"{_EXAM_USAGE} [--name NAME] [--columns ROLE=TITLE ...] [--encoding E]\n"
        "       fuzzyda exam --list",
        description="Write a notebook and a printable sheet for each student, a key with worked "
        "solutions, and the master with which nbgrader marks them.",
    )
    exam.set_defaults(run=_exam)
    exam.add_argument("CLASS", nargs="?", type=Path, help="CSV with a name column, and maybe an id")
    exam.add_argument("--kinds", nargs="+", action="extend", metavar="KIND", help="one a question")
    exam.add_argument("-o", "--output", metavar="DIR", type=Path, help="a new or empty folder")
    exam.add_argument("--name", default="exam", help="the title; another gives other problems")
    exam.add_argument(
        "--columns",
        nargs="+",
        action="extend",
        default=[],
        metavar="ROLE=TITLE",
        help="the class list's own titles for the roles name, first, last and id",
    )
    exam.add_argument("--encoding", metavar="E", help="of a class list that is not Unicode")
    exam.add_argument("--list", action="store_true", help="list the kinds of exercise")
