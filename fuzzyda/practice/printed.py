"""Reading an automaton from the text as which it prints: a table, or vectors and matrices."""

import re
from typing import Any

from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError
from fuzzyda.practice.forms import Entries

_HEADER = re.compile(r"^ *state +(.*?) +final\b.*\n", re.MULTILINE)
_PART = re.compile(r"^ *(states:|σ =|δ_\S+ =|τ =)", re.MULTILINE)


def read_printed(text: str, structure: Structure) -> Automaton | dict[str, Any] | None:
    """The automaton or the rows by state. None if the text has neither layout."""
    if header := _HEADER.search(text):
        keys = [*header[1].split(), "final"]
        rows = [line.split() for line in text[header.end() :].splitlines() if line.strip()]
        table = {name: dict(zip(keys, cells, strict=False)) for name, *cells in rows}
        if len(table) < len(rows):
            raise InputError("Two rows are for the same state.")
        return table
    _, *pieces = _PART.split(text)
    parts = {name.rstrip(" =:"): part for name, part in zip(pieces[::2], pieces[1::2], strict=True)}
    if not {"states", "σ", "τ"} <= parts.keys():
        return None
    states = tuple(name.strip().strip("'\"") for name in parts.pop("states").split(","))
    initial, final = (Entries(structure, states).read(parts.pop(name)) for name in "στ")
    size, matrices = len(states), {}
    for name, part in parts.items():
        entries = Entries(structure, states, states).read(part)
        matrices[name[2:]] = [entries[at : at + size] for at in range(0, len(entries), size)]
    return Automaton(structure, initial, matrices, final, states)
