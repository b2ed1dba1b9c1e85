"""The `fuzzyda` command."""

import argparse
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from fuzzyda import startup
from fuzzyda.cli import automata, course, exams
from fuzzyda.cli.streams import checked_output, harmless_errors
from fuzzyda.display.text import printable
from fuzzyda.errors import (
    FileWarning,
    FuzzydaError,
    InputError,
    LimitExceeded,
    Message,
    Option,
    quoted,
    remedy_for_file,
)

BAD_INPUT, LIMIT_REACHED, CLOSED_PIPE = 2, 3, 141

_STATUSES = (
    "Exit status: 0 done, or equivalent; 1 not equivalent; 2 bad input, or nowhere to write; "
    "3 a limit was reached; 130 interrupted."
)


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See {self.prog} --help.")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="fuzzyda",
        description="Determinize and minimize automata, and teach a course on it.",
        epilog=_STATUSES,
    )
    parser.add_argument("--version", action="version", version=f"fuzzyda {version('fuzzyda')}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    automata.add_commands(commands)
    course.add_commands(commands)
    exams.add_commands(commands)
    return parser


def _as_typed_here(part: object) -> str:
    """The library's messages name its arguments, which are options here."""
    if not isinstance(part, Option):
        return str(part)
    flag = "--" + part.name.replace("_", "-")
    value = "minimal" if part.value == "determinize" else part.value
    return f"{flag} {value}" if isinstance(value, str) else flag


def _say(*message: object) -> None:
    """One line on standard error."""
    line = "".join(map(_as_typed_here, Message(*message).parts))
    print("fuzzyda:", printable(" ".join(line.split())), file=sys.stderr)


def _run(arguments: list[str]) -> int:
    if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
        return course.open_lab(arguments[1:])
    options = _parser().parse_args(arguments)
    with warnings.catch_warnings(record=True) as notes:
        warnings.simplefilter("always", FileWarning)
        status = options.run(options) or 0
    for note in notes:
        _say("note: ", *getattr(note.message, "args", [note.message]))
    return status


def _reported(error: Exception) -> int:
    """Say what went wrong, and give the exit status for it."""
    if isinstance(error, BrokenPipeError):  # Whoever was reading, such as `head`, has seen enough.
        return CLOSED_PIPE
    if isinstance(error, FuzzydaError):
        _say(error.wording)
    elif isinstance(error, MemoryError):
        _say("The memory is used up. Give a smaller automaton, or --max-states.")
    elif isinstance(error, UnicodeEncodeError):
        text = error.object[max(0, error.start - 20) : error.end + 20]
        _say(f"{quoted(text)} cannot be spelled in this locale. Set PYTHONUTF8=1.")
    elif isinstance(error, OSError):
        place = f"{error.filename}: " if error.filename else ""
        _say(f"{place}{error.strerror or error}. {remedy_for_file(error)}")
    return LIMIT_REACHED if isinstance(error, LimitExceeded | MemoryError) else BAD_INPUT


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    with harmless_errors():
        try:
            startup.finish()
            with checked_output():
                return _run(list(sys.argv[1:] if argv is None else argv))
        except (FuzzydaError, MemoryError, OSError, UnicodeEncodeError) as error:
            return _reported(error)
        except KeyboardInterrupt:
            return startup.interrupted()
