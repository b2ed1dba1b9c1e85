"""Reading an automaton from a file in any of the formats."""

import re
import warnings
from collections.abc import Callable, Iterable
from os import PathLike
from pathlib import PurePath

from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import FileWarning, InputError, chosen, listed, option, quoted
from fuzzyda.formats import att, edge_table, jflap, mata, matrix_text, native
from fuzzyda.formats.source import Source
from fuzzyda.formats.text import a_path, check_content, read_bytes, split_lines

READERS: dict[str, Callable[[Source], Automaton]] = {
    "json": native.read,
    "csv": edge_table.read,
    "tsv": edge_table.read,
    "jflap": jflap.read,
    "att": att.read,
    "mata": mata.read,
    "matrix": matrix_text.read,
}
EXTENSIONS = {f".{name}": name for name in READERS} | {".jff": "jflap", ".fst": "att"}
LABELS = "literal", "choices", "empty", "letters", "ids"

_BLANK = b" \t\r\n\0\xef\xbb\xbf\xfe\xff"
"""The bytes of white space and of byte-order marks, in any encoding of Unicode."""


def load(
    path: str | PathLike[str],
    structure: str | Structure | None = None,
    *,
    format: str | None = None,
    encoding: str | None = None,
    labels: str | Iterable[str] = (),
    columns: str | None = None,
    symbols: str | PathLike[str] | None = None,
) -> Automaton:
    """The automaton or expression in a file.

    The `format` is found from the content and the extension, unless it is given: "json", "csv",
    "tsv", "jflap", "att", "mata" or "matrix". `structure` says how weights combine, and overrides
    one that the file names. Text is UTF-8, unless a byte-order mark or `encoding` says otherwise.
    What could mean two things is refused. Where the format's own tool has one reading, that is
    taken, with a `FileWarning`.

    `labels` chooses other readings for JFLAP: "choices" for `0,1`, "empty" for `λ`, "letters" for
    `Digit`, or "literal" for JFLAP's own without the warnings. For AT&T text, `columns` is
    "acceptor" or "transducer", `symbols` is the file of a symbol table (by default the one that
    `save` wrote beside it), and `labels="ids"` says that the labels are its ids.

    >>> path = folder / "A.csv"
    >>> _ = path.write_text("from;letter;to;weight\\n;;p\\np;x;q;0,5\\nq")
    >>> load(path, "godel")("x")
    0.5
    """
    file = a_path(path)
    source = opened(read_bytes(file), str(file), encoding)
    source.structure = None if structure is None else named(structure)
    source.columns = None if columns is None else chosen(columns, "columns", att.LAYOUTS)
    if isinstance(labels, str) or not isinstance(labels, Iterable):
        labels = re.findall(r"[^\s,]+", str(labels))
    source.labels = {chosen(reading, "labels", LABELS) for reading in labels}
    beside = file.with_name(f"{file.name}.syms")
    if symbols is None and not source.labels and beside.is_file():
        symbols = beside
    if symbols is not None:
        table = a_path(symbols, "symbols")
        source.symbols = opened(read_bytes(table), str(table), encoding)
    A = read(source, format)
    for notice in source.notices:
        warnings.warn(notice, FileWarning, stacklevel=2)
    return A


def opened(content: bytes, name: str, encoding: str | None = None) -> Source:
    check_content(content, name)
    return Source(name, content, encoding)


def read(source: Source, format: str | None = None) -> Automaton:
    if not source.content.strip(_BLANK):
        raise source.error(None, "it is empty. Give a file that holds an automaton.")
    format = _detected(source) if format is None else chosen(format, "format", READERS)
    return READERS[format](source)


def _detected(source: Source) -> str:
    """The format that the content shows, and failing that the one that the extension promises."""
    promised = EXTENSIONS.get(PurePath(source.name).suffix.lower())
    if promised not in ("csv", "tsv") and source.content.lstrip(_BLANK).startswith(b"<"):
        return "jflap"  # XML names its own encoding.
    _, fields = next(split_lines(source.text[:100_000]), (0, [""]))
    if promised in ("csv", "tsv") and edge_table.has_header(source):
        return "csv"  # Its title may start with anything.
    if marked := {"{": "json", "[": "json", "<": "jflap", "@": "mata"}.get(fields[0][:1]):
        return marked
    if promised in ("att", "matrix"):
        return promised
    if matrix_text.is_header(fields):
        return "matrix"
    if edge_table.has_header(source):
        return "csv"
    if promised:
        return promised
    if fields[0].isdigit():
        return "att"
    raise InputError(
        f"{source.name} starts with {quoted(' '.join(fields), 40)}, which is in no known format. "
        f"If it is one of {listed(READERS)}, name that, as in " + option("format", "csv") + "."
    )
