"""The commands for files of automata: determinize, reduce, compare, equivalent and convert."""

import argparse
import re
import sys
import warnings
from pathlib import Path
from typing import Any

from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.comparison import compare
from fuzzyda.constructions.catalogue import METHODS
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import equivalent
from fuzzyda.constructions.method import REVERSED
from fuzzyda.constructions.reduction import REDUCTIONS, reduce
from fuzzyda.display.text import printable
from fuzzyda.errors import FileWarning, InputError, chosen, counted
from fuzzyda.formats.att import LAYOUTS
from fuzzyda.formats.loading import LABELS, READERS, load
from fuzzyda.formats.saving import WRITERS, format_for, save, written

_STANDARD_OUTPUT = Path("-")
_METHODS: dict[str, Any] = {"minimal": determinize} | METHODS
_READING = {
    "structure": ("S", "how weights combine, such as godel, lukasiewicz, product or tropical"),
    "format": ("F", f"in place of the detected format: {', '.join(READERS)}"),
    "encoding": ("E", "of a file that is not Unicode, such as cp1250"),
    "labels": ("L", f"how to read labels, with commas between: {', '.join(LABELS)}"),
    "columns": ("C", f"of AT&T text with four fields: {' or '.join(LAYOUTS)}"),
    "symbols": ("FILE", "the symbol table of AT&T text"),
}


def _load(path: Path, options: argparse.Namespace) -> Automaton:
    given = {name: value for name in _READING if (value := getattr(options, name)) is not None}
    return load(path, **given)


def _print(thing: object) -> None:
    print(*map(printable, repr(thing).split("\n")), sep="\n")


def _write(A: Automaton, path: Path, options: argparse.Namespace) -> None:
    if path != _STANDARD_OUTPUT:
        return save(A, path, options.to, rename=options.rename)
    content, notices = written(A, format_for("", options.to or "json"), options.rename)
    for notice in notices:
        warnings.warn(notice, FileWarning, stacklevel=1)
    sys.stdout.buffer.write(content)
    return None


def _output(options: argparse.Namespace) -> Path | None:
    output: Path | None = options.output or (_STANDARD_OUTPUT if options.to else None)
    if output and output != _STANDARD_OUTPUT:
        format_for(output.name, options.to)  # A slip here should not cost a long run.
        _require_another_file(output, options.FILE, options)
    return output


def _require_another_file(output: Path, source: Path, options: argparse.Namespace) -> None:
    for path in filter(None, [source, options.symbols]):
        if output.exists() and Path(path).exists() and output.samefile(path):
            raise InputError(
                f"{output} is the input, and would be lost. Name another file to write."
            )


def _deliver(A: Automaton, output: Path | None, options: argparse.Namespace, aside: str) -> None:
    if not output:
        _print(A)
        if re.search("…|a corner of", repr(A)):
            print("For all of it, write a file: -o result.csv")
        return
    _write(A, output, options)
    if output != _STANDARD_OUTPUT:
        print(f"{printable(str(output))}: {A.summary()}{aside}")


def _reduce(options: argparse.Namespace) -> None:
    method = options.method and chosen(options.method, "--method", REDUCTIONS)
    output, A = _output(options), _load(options.FILE, options)
    smaller = reduce(A, method, max_states=options.max_states)
    if not output:
        print(f"From {counted(len(A), 'state')} to {len(smaller):,}.")
    _deliver(smaller, output, options, f", from {counted(len(A), 'state')}")


def _determinize(options: argparse.Namespace) -> None:
    name = chosen(options.method.replace("-", "_"), "--method", _METHODS)
    output = _output(options)
    cut = {} if options.threshold is None else {"threshold": options.threshold}
    if cut and name != "minimal":
        raise InputError(f"--threshold gives a minimal automaton. Leave out --method {name}.")
    D = _METHODS[name](_load(options.FILE, options), max_states=options.max_states, **cut)
    if _METHODS[name].method.gives == REVERSED:
        warnings.warn(f"{name} gives the reversed language.", FileWarning, stacklevel=1)
    _deliver(D, output, options, f", cut at {D.structure.show(D.threshold)}" if cut else "")


def _compare(options: argparse.Namespace) -> None:
    _print(compare(_load(options.FILE, options), max_states=options.max_states))


def _equivalent(options: argparse.Namespace) -> int:
    A, B = _load(options.A, options), _load(options.B, options)
    if len({A.structure, B.structure} - {named("boolean")}) > 1:
        raise InputError(
            f"{options.A} is over {A.structure.name} and {options.B} over {B.structure.name}. "
            "To read both over one structure, give --structure."
        )
    _print(verdict := equivalent(A, B, max_states=options.max_states))
    return 0 if verdict else 1


def _convert(options: argparse.Namespace) -> None:
    _require_another_file(options.OUT, options.IN, options)
    _write(_load(options.IN, options), options.OUT, options)


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    extensions = " ".join(extension for extension, _, _ in WRITERS.values())
    for run, files, summary, more in [
        (_determinize, ["FILE"], "make an automaton deterministic", ""),
        (_reduce, ["FILE"], "make an automaton smaller, without determinizing it", ""),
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
                "the file to write, or - for standard output"
                if name == "OUT"
                else "JSON, CSV, JFLAP, AT&T, Mata or matrices"
            )
            command.add_argument(name, type=Path, help=what)
        if run is _determinize:
            methods = f"{', '.join(_METHODS)} (default: minimal, by the quickest route)"
            command.add_argument("--method", metavar="M", default="minimal", help=methods)
            cutting = "give zero to the words that weigh worse than T, so that it always ends"
            command.add_argument("--threshold", metavar="T", help=cutting)
        if run is _reduce:
            methods = f"{', '.join(REDUCTIONS)} (default: the best that applies)"
            command.add_argument("--method", metavar="M", help=methods)
        if run in (_determinize, _reduce):
            command.add_argument(
                "-o", "--output", metavar="OUT", type=Path, help=f"a file to write: {extensions}"
            )
        if run is not _convert:
            command.add_argument("--max-states", metavar="N", type=int, help="where to stop")
        reading = command.add_argument_group("reading")
        for name, (metavar, meaning) in _READING.items():
            reading.add_argument(f"--{name}", metavar=metavar, help=meaning)
        if run in (_determinize, _reduce, _convert):
            writing = command.add_argument_group("writing")
            formats = f"in place of the extension's format: {', '.join(WRITERS)}"
            writing.add_argument("--to", metavar="F", help=formats)
            writing.add_argument(
                "--rename", action="store_true", help="let a format without names use numbers"
            )
