"""The `fuzzyda` command."""

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from importlib.metadata import version
from typing import NoReturn

from fuzzyda.cli import automata, course
from fuzzyda.display.text import printable
from fuzzyda.errors import FileWarning, FuzzydaError, InputError, LimitExceeded, Message, Option

BAD_INPUT, LIMIT_REACHED, INTERRUPTED, CLOSED_PIPE = 2, 3, 130, 141

_STATUSES = (
    "Exit status: 0 done, or equivalent; 1 not equivalent; 2 bad input; 3 a limit was reached; "
    "130 interrupted."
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


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command, and return its exit status."""
    arguments = list(sys.argv[1:] if argv is None else argv)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console has Greek.
    try:
        if arguments[:1] == ["lab"] and not {"-h", "--help"} & set(arguments):
            return course.open_lab(arguments[1:])
        options = _parser().parse_args(arguments)
        with warnings.catch_warnings(record=True) as notes:
            warnings.simplefilter("always", FileWarning)
            status = options.run(options) or 0
        for note in notes:
            _say("note: ", *getattr(note.message, "args", [note.message]))
        sys.stdout.flush()
        return status
    except FuzzydaError as error:
        _say(error.wording)
        return LIMIT_REACHED if isinstance(error, LimitExceeded) else BAD_INPUT
    except BrokenPipeError:  # Whoever was reading, such as `head`, has seen enough.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return CLOSED_PIPE
    except OSError as error:
        _say(f"{error.filename}: {error.strerror}. Name another path.")
        return BAD_INPUT
    except KeyboardInterrupt:
        print("\nfuzzyda: interrupted", file=sys.stderr)
        return INTERRUPTED
