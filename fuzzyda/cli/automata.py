"""The commands for files of automata: `determinize`, `compare`, `equivalent` and `convert`."""

import argparse
from pathlib import Path
from typing import Any

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.comparison import METHODS, compare
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import equivalent
from fuzzyda.display.text import printable
from fuzzyda.errors import chosen
from fuzzyda.formats.att import LAYOUTS
from fuzzyda.formats.loading import LABELS, READERS, load
from fuzzyda.formats.saving import WRITERS, format_for, save

_METHODS = {"minimal": determinize} | {name: method for name, (method, _) in METHODS.items()}
_READING = {
    "structure": ("S", "how weights combine, such as godel, lukasiewicz, product or tropical"),
    "format": ("F", f"in place of the detected format: {', '.join(READERS)}"),
    "encoding": ("E", "of a file that is not Unicode, such as cp1250"),
    "labels": ("L", f"how to read JFLAP's labels, with commas between: {', '.join(LABELS)}"),
    "columns": ("C", f"of AT&T text with four fields: {' or '.join(LAYOUTS)}"),
    "symbols": ("FILE", "the symbol table of AT&T text"),
}


def _load(path: Path, options: argparse.Namespace) -> Automaton:
    given = {name: value for name in _READING if (value := getattr(options, name)) is not None}
    return load(path, **given)


def _print(thing: object) -> None:
    print(*map(printable, repr(thing).split("\n")), sep="\n")


def _determinize(options: argparse.Namespace) -> None:
    method = _METHODS[chosen(options.method.replace("-", "_"), "--method", _METHODS)]
    if options.output:
        format_for(options.output.name, options.to)  # A slip here should not cost a long run.
    D = method(_load(options.FILE, options), max_states=options.max_states)
    if options.output:
        save(D, options.output, options.to, rename=options.rename)
        print(f"{printable(str(options.output))}: {D.summary()}")
        return
    _print(D)
    most_states, most_letters = (20, 8) if isinstance(D, DeterministicAutomaton) else (12, 6)
    if len(D) > most_states or len(D.alphabet) > most_letters:
        print("For all of it, write a file: -o result.csv")


def _compare(options: argparse.Namespace) -> None:
    _print(compare(_load(options.FILE, options), max_states=options.max_states))


def _equivalent(options: argparse.Namespace) -> int:
    A, B = _load(options.A, options), _load(options.B, options)
    _print(verdict := equivalent(A, B, max_states=options.max_states))
    return 0 if verdict else 1


def _convert(options: argparse.Namespace) -> None:
    save(_load(options.IN, options), options.OUT, options.to, rename=options.rename)


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    extensions = " ".join(extension for extension, _, _ in WRITERS.values())
    for run, files, summary, more in [
        (_determinize, ["FILE"], "make an automaton deterministic", ""),
        (_compare, ["FILE"], "show the size of every method's result", ""),
        (
            _equivalent,
            ["A", "B"],
            "say whether two automata have the same language",
            "The exit status is 0 if they do, 1 if not, and 3 if it could not be decided.",
        ),
        (
            _convert,
            ["IN", "OUT"],
            "write an automaton in another format, or as a figure",
            f"The extension of OUT chooses the format: {extensions}",
        ),
    ]:
        description = f"{summary.capitalize()}. {more}"
        command = commands.add_parser(run.__name__[1:], help=summary, description=description)
        command.set_defaults(run=run)
        for name in files:
            what = (
                "the file to write" if name == "OUT" else "JSON, CSV, JFLAP, AT&T, Mata or matrices"
            )
            command.add_argument(name, type=Path, help=what)
        if run is _determinize:
            methods = f"{', '.join(_METHODS)} (default: minimal, by the quickest route)"
            command.add_argument("--method", metavar="M", default="minimal", help=methods)
            command.add_argument(
                "-o", "--output", metavar="OUT", type=Path, help=f"a file to write: {extensions}"
            )
        if run is not _convert:
            command.add_argument("--max-states", metavar="N", type=int, help="where to stop")
        reading = command.add_argument_group("reading")
        for name, (metavar, meaning) in _READING.items():
            reading.add_argument(f"--{name}", metavar=metavar, help=meaning)
        if run in (_determinize, _convert):
            writing = command.add_argument_group("writing")
            formats = f"in place of the extension's format: {', '.join(WRITERS)}"
            writing.add_argument("--to", metavar="F", help=formats)
            writing.add_argument(
                "--rename", action="store_true", help="let a format without names use numbers"
            )
