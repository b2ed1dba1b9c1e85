"""Givens, forms and answers as JSON, for a paper to carry. Nothing that is read is ever run."""

import json
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from functools import lru_cache
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.remembering import remembered
from fuzzyda.errors import InputError
from fuzzyda.formats import loading, saving
from fuzzyda.formats.json_values import from_json, structure_from_json, structure_to_json, to_json
from fuzzyda.practice import forms, judging
from fuzzyda.practice.defaults import without_numpy
from fuzzyda.practice.kinds import languages
from fuzzyda.regular.morphisms import Morphism
from fuzzyda.rich import Notation

_FORMS = {
    each.__name__: each
    for module in (forms, judging, languages)
    for each in vars(module).values()
    if isinstance(each, type) and is_dataclass(each) and hasattr(each, "read")
}


def packed(thing: Any) -> list[Any]:
    """The name of a type, and what it takes to make the thing again."""
    match thing := without_numpy(thing):
        case Automaton():
            return ["automaton", _automaton_text(thing)]
        case Structure():
            return ["structure", structure_to_json(thing)]
        case Vector() | Matrix():
            entries = [[*row] for row in thing] if isinstance(thing, Matrix) else [*thing]
            return [type(thing).__name__, *map(packed, [thing.structure, entries, thing.names])]
        case Morphism():
            return ["morphism", packed({letter: thing[letter] for letter in thing.domain})]
        case Mapping():
            return ["dict", *map(packed, thing.items())]
        case set() | frozenset():
            return [type(thing).__name__, *sorted(map(packed, thing), key=json.dumps)]
        case Notation():
            return ["notation", *map(packed, thing.pieces)]
        case [*items]:
            return ["list" if isinstance(thing, list) else "tuple", *map(packed, items)]
    if type(thing) in _FORMS.values():
        parts = (getattr(thing, field.name) for field in fields(thing) if field.compare)
        return [type(thing).__name__, *map(packed, parts)]
    return ["value", to_json(thing, "the value")]


def unpacked(data: list[Any]) -> Any:
    match data:
        case ["automaton", str(text)]:
            return _automaton(text)
        case ["structure", structure]:
            return structure_from_json(structure)
        case ["value", value]:
            return from_json(value, "the paper")
    name, parts = data[0], [unpacked(part) for part in data[1:]]
    collections = {each.__name__: each for each in (dict, set, frozenset, list, tuple)}
    if name in collections:
        return collections[name](parts)
    makers: dict[str, Any] = {"Vector": Vector, "Matrix": Matrix, "morphism": Morphism}
    makers |= {"notation": Notation.of, **_FORMS}
    return makers[name](*parts)


# The inputs of a function have the same automaton hundreds of times.
@remembered
def _automaton_text(A: Automaton) -> str:
    return saving.written(A, "json")[0].decode()


@lru_cache(1)
def _automaton(text: str) -> Automaton:
    return loading.read(loading.opened(text.encode(), "the paper"), "json")


def can_be_packed(thing: Any) -> bool:
    try:
        return bool(packed(thing))
    except InputError:
        return False


def packed_by_name(things: Mapping[str, Any]) -> dict[str, list[Any]]:
    """Those of some things that a file can hold."""
    return {name: packed(thing) for name, thing in things.items() if can_be_packed(thing)}
