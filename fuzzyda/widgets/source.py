"""The Python source that rebuilds the automaton in an editor."""

import json
from collections.abc import Iterable
from fractions import Fraction

from fuzzyda.algebra.numbers import read_number, show_number
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.edges import read_states
from fuzzyda.widgets.draft import FINAL, INITIAL, Address, Cell, Draft


def source(draft: Draft) -> str:
    """A wrong cell is written as it was typed, and a wrong label as a comment, so none is lost."""
    size, structure = len(draft.states), draft.structure

    def line(addresses: Iterable[Address]) -> str:
        cells = (draft.cells.get(at, Cell.of(structure, structure.zero)) for at in addresses)
        return _list(cell.text if cell.fault else cell.weight for cell in cells)

    lines = ["A = fz.Automaton(", f"    {_structure(structure)}"]
    if draft.states != read_states(None, size):
        lines.append(f"    states={_list(draft.states)},")
    lines += [f"    initial={line((INITIAL, 0, q) for q in range(size))},", "    transitions={"]
    for x, letter in enumerate(draft.letters):
        rows = (f"            {line((x, p, q) for q in range(size))}," for p in range(size))
        lines += [f"        {_literal(letter)}: [", *rows, "        ],"]
    lines += ["    },", f"    final={line((FINAL, p, 0) for p in range(size))},"]
    if positions := draft.positions():
        places = (f"{_literal(q)}: ({x:.12g}, {y:.12g})" for q, (x, y) in positions.items())
        lines.append(f"    positions={{{', '.join(places)}}},")
    for ends, cell in draft.unread.items():
        lines.append(
            "    # " + " ".join(f"{draft.arrow_name(*ends)}, not read: {cell.text}".split())
        )
    return "\n".join([*lines, ")"])


def _structure(structure: Structure) -> str:
    if structure.made_by is None:
        return "structure,  # the fz.Structure that you made"
    factory, arguments = structure.made_by
    name, written = factory.__name__.lstrip("_"), ", ".join(map(_literal, arguments))
    return f"{written}," if name == "built" else f"fz.structures.{name}({written}),"


def _list(values: Iterable[object]) -> str:
    return "[" + ", ".join(map(_literal, values)) + "]"


def _literal(value: object) -> str:
    if isinstance(value, str):
        return json.dumps(value, ensure_ascii=False)
    if isinstance(value, float):
        return f'float("{value}")'
    if isinstance(value, Fraction):
        text = show_number(value)
        is_plain = "/" not in text and len(text) < 12 and read_number(float(text)) == value
        return text if is_plain else f'"{text}"'
    if isinstance(value, frozenset):
        return f"frozenset([{', '.join(sorted(map(_literal, value)))}])"
    if isinstance(value, tuple):
        inside = ", ".join(map(_literal, value))
        return f"({inside},)" if len(value) == 1 else f"({inside})"
    return repr(value)
