"""The `fuzzyda` command."""

import argparse
import os
import shutil
import subprocess
import sys
from collections.abc import Sequence
from importlib.metadata import version
from pathlib import Path

from fuzzyda.errors import FuzzydaError, InputError

FIRST_NOTEBOOK = "notebooks/00_start_here.ipynb"
DEFAULT_COPY = "fuzzyda-course"

_PACKAGE = Path(__file__).resolve().parent


def _is_checkout(folder: Path) -> bool:
    return (folder / "fuzzyda" / "cli.py").is_file() and (folder / FIRST_NOTEBOOK).is_file()


def course_folder(wanted: Path | None) -> Path:
    """The folder to teach from: the checkout itself, or a copy that gains only what it lacks."""
    if wanted is None:
        for folder in Path.cwd(), *Path.cwd().parents, _PACKAGE.parent:
            if _is_checkout(folder):
                return folder
    source = _PACKAGE.parent if _is_checkout(_PACKAGE.parent) else _PACKAGE / "course"
    # Someone who is already inside their copy wants that one, and not another within it.
    here = Path.cwd() if Path(FIRST_NOTEBOOK).is_file() else Path(DEFAULT_COPY)
    target = (wanted or here).expanduser().resolve()
    try:
        for original in sorted((source / "notebooks").rglob("*")):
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


def _lab(arguments: list[str]) -> int:
    # Only a first argument can be DIR. After an option it might be that option's value.
    named = bool(arguments) and not arguments[0].startswith("-")
    folder = course_folder(Path(arguments[0]) if named else None)
    print(f"The course is in {folder}", flush=True)
    command = [sys.executable, "-m", "jupyterlab", f"--ServerApp.root_dir={folder}"]
    command += [f"--LabApp.default_url=/lab/tree/{FIRST_NOTEBOOK}", *arguments[named:]]
    if os.name == "posix":
        os.execv(sys.executable, command)  # Ctrl-C then speaks to JupyterLab alone.
    return subprocess.call(command)


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="fuzzyda", description="A course on fuzzy automata.")
    parser.add_argument("--version", action="version", version=f"fuzzyda {version('fuzzyda')}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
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
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
            return _lab(arguments[1:])
        _parser().parse_args(arguments)
    except FuzzydaError as error:
        print(f"fuzzyda: {error}", file=sys.stderr)
    return 2
