"""Writing an automaton or a tree to a file, as data or as a figure."""

import warnings
from collections.abc import Callable
from contextlib import ExitStack
from functools import partial
from os import PathLike
from typing import Any

from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.errors import (
    FileWarning,
    FuzzydaError,
    InputError,
    bad_value,
    chosen,
    listed,
    quoted,
    remedy_for_file,
)
from fuzzyda.files import replacing
from fuzzyda.formats import att, edge_table, figures, jflap, mata, matrix_text, native, tikz
from fuzzyda.formats.latex import matrices
from fuzzyda.formats.loading import opened, read
from fuzzyda.formats.target import Target, has_long_names, numbered
from fuzzyda.formats.text import a_path

Writer = Callable[[Any, Target], bytes]

DATA: dict[str, tuple[str, str, Writer]] = {
    "json": (".json", "JSON", native.write),
    "csv": (".csv", "CSV", edge_table.write),
    "tsv": (".tsv", "TSV", partial(edge_table.write, delimiter="\t")),
    "jflap": (".jff", "JFLAP", jflap.write),
    "att": (".att", "AT&T text", att.write),
    "mata": (".mata", "Mata", mata.write),
    "matrix": (".txt", "Matrix text", matrix_text.write),
}
"""For each format, its extension, its title and its writer."""

WRITERS: dict[str, tuple[str, str, Writer]] = DATA | {
    "symbols": (".syms", "A symbol table", att.write_symbols),
    "dot": (".dot", "DOT", figures.dot),
    "svg": (".svg", "SVG", partial(figures.rendered, format="svg")),
    "png": (".png", "PNG", partial(figures.rendered, format="png")),
    "pdf": (".pdf", "PDF", partial(figures.rendered, format="pdf")),
    "tikz": (".tex", "TikZ", tikz.write),
    "latex": (".ltx", "LaTeX matrices", matrices.write),
}
_EXTENSIONS = {each[0]: name for name, each in WRITERS.items()} | {".tikz": "tikz", ".gv": "dot"}


def save(
    A: Automaton | TransitionTree,
    path: str | PathLike[str],
    format: str | None = None,
    *,
    rename: bool = False,
) -> None:
    """Write an automaton to a file, or a figure of an automaton or a transition tree.

    The extension chooses the format unless that is given: "json", "csv", "tsv", "jflap" (.jff),
    "att", "mata" or "matrix" (.txt), and for a figure "dot", "svg", "png", "pdf", "tikz" (.tex) or
    "latex" (.ltx, the matrices). JSON holds everything. What another format cannot hold is an
    error, but with `rename`, one that has no names may number the states and letters.

    Beside A.att goes its symbol table, A.att.syms, which is the format "symbols". What `load`
    would refuse is not written, and a failure leaves an existing file as it was.

    >>> path = folder / "A.json"
    >>> save(fz.examples.thesis_4_1, path)
    >>> fz.load(path) == fz.examples.thesis_4_1
    True
    """
    file = a_path(path)
    format = format_for(file.name, format)
    content, notices = written(A, format, rename)
    try:
        with ExitStack() as drafts:
            drafts.enter_context(replacing(file, content))
            if format == "att":
                table, _ = written(A, "symbols")
                drafts.enter_context(replacing(file.with_name(f"{file.name}.syms"), table))
    except OSError as error:
        fault = f"{error.filename} cannot be written: {error.strerror}."
        refusal = InputError(f"{fault} {remedy_for_file(error)}")
        refusal.file = error.filename
        raise refusal from None
    for notice in notices:
        warnings.warn(notice, FileWarning, stacklevel=2)


def format_for(name: str, format: str | None) -> str:
    """The format that is given, or else the one for the extension of a file's name."""
    if format is not None:
        return chosen(format, "format", WRITERS)
    if (extension := "." + name.rpartition(".")[2].lower()) not in _EXTENSIONS:
        raise InputError(
            f"The name {quoted(name)} does not say which format to write. End it in one of "
            f"{listed(_EXTENSIONS, 20)}."
        )
    return _EXTENSIONS[extension]


def written(A: object, format: str, rename: bool = False) -> tuple[bytes, list[str]]:
    """The content of a file, and what the user should be told about it."""
    _, title, write = WRITERS[format]
    if isinstance(A, TransitionTree) and format in (*DATA, "symbols"):
        raise InputError(f"{title} holds an automaton, and this is a tree. Save it as a figure.")
    if not isinstance(A, Automaton | TransitionTree):
        raise bad_value("A", A, "Give an automaton first, and then the file's name.")
    target = Target(title, rename)
    if isinstance(A, TransitionTree) or format not in DATA:
        return write(A, target), target.notices
    if format != "json" and has_long_names(A):
        A = numbered(A)
        target.notices.append(
            "The states are named after very long words, and were written as q0, q1, … "
            "To keep their names, save as .json."
        )
    content = write(A, target)
    _read_back(A, content, format)
    return content, target.notices


def _read_back(A: Automaton, content: bytes, format: str) -> None:
    """Refuse a file that `load` would refuse. Only reading it can tell for sure."""
    if len(content) > limits.file_bytes:
        raise InputError(
            f"The file would have {len(content):,} bytes, and load reads {limits.file_bytes:,}. "
            "Raise fz.limits.file_bytes, both to save it and to load it."
        )
    try:
        source = opened(content, "the file")
        source.structure = None if format == "json" else A.structure
        source.labels = {"literal"} if format == "att" else set()  # As its symbol table says.
        read(source, format)
    except FuzzydaError as error:
        raise InputError("Nothing was written, since load would say: " + error.wording) from None
