"""The transition table of textbooks and of automata-lib, read as a list of edges."""

import re
from collections.abc import Hashable, Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from fuzzyda.automata.edges import a_state, in_order, rows_of_edge_frame
from fuzzyda.automata.spelling import Spellings
from fuzzyda.errors import InputError, bad_value, quoted, suggestion

Move = tuple[Any, Any, Any]

_NO_TARGET = re.compile(r"[-–—−∅Øø⌀]*")
_MARKS = "→←↔-<>*∗ "


def as_table(edges: Any) -> Any:
    """A pandas frame with a row for each state as a table, and one of edges as a list."""
    edges = rows_of_edge_frame(edges)
    if not (hasattr(edges, "to_dict") and hasattr(edges, "columns")):
        return edges
    return edges.astype(object).where(edges.notna(), None).to_dict("index")


def moves_of(table: Mapping[Any, Any], others: Iterable[Hashable]) -> Iterator[tuple[str, Move]]:
    """Each (source, letter, target) of `{p: {x: q}}` or `{p: {x: {q, r}}}`, after its place.

    A target has a row, or is among the `others`.
    """
    known = {state: state for state in (*others, *table)}
    by_text = {str(state): state for state in known}
    spelled = Spellings(by_text)

    def state_of(target: Any, place: str) -> Hashable:
        if a_state(target, place) in known:
            return known[target]
        if (text := str(spelled(str(target)))) in by_text:
            return by_text[text]
        raise InputError(
            f"{place} has {quoted(target)}, which is no state.{suggestion(target, by_text)} "
            f"For a new state, add its row: {quoted(target)}: {{}}."
        )

    for source, row in table.items():
        place = f"edges[{quoted(source)}]"
        if not isinstance(row, Mapping):
            raise bad_value(place, row, 'Give each letter its target or targets: {"a": "q"}.')
        if (bare := str(source).lstrip(_MARKS)) in by_text and by_text[bare] not in table:
            remedy = f"Call it {quoted(bare)}, since initial and final say what the marks say."
            raise bad_value("A row of edges", source, remedy)
        for letter, entry in row.items():
            cell = f"{place}[{quoted(letter)}]"
            for target in _targets(entry, known):
                yield cell, (source, letter, state_of(target, cell))


def _targets(entry: Any, known: Mapping[Any, Any]) -> list[Hashable]:
    # A tuple, a frozen set or text such as "{p,q}" may itself be the name of one state.
    with suppress(TypeError):
        if entry in known:
            return [entry]
    if isinstance(entry, str):
        inside = re.sub(r"^\{(.*)\}$", r"\1", entry.strip()).strip()
        return [] if _NO_TARGET.fullmatch(inside) else [*re.split(r"\s*,\s*", inside)]
    if isinstance(entry, list | set | tuple | frozenset):
        return list(in_order(entry))
    # Python's {} is a dict, where a book means the empty set.
    return [] if entry is None or (isinstance(entry, dict) and not entry) else [entry]
