"""Our own format: JSON that holds all of an automaton, with an edge to a line."""

import json
from collections.abc import Hashable
from decimal import Decimal
from functools import cache
from typing import Any

from fuzzyda.algebra.arrays import as_list
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, as_deterministic
from fuzzyda.automata.edges import read_states, state_position
from fuzzyda.automata.positions import read_point
from fuzzyda.automata.spelling import Spellings
from fuzzyda.automata.words import read_alphabet, read_letter
from fuzzyda.errors import InputError, bad_value, listed, quoted, suggestion
from fuzzyda.formats import json_table
from fuzzyda.formats.json_values import from_json, structure_from_json, structure_to_json, to_json
from fuzzyda.formats.source import DEEPEST, Listing, Source
from fuzzyda.formats.target import Target, positions
from fuzzyda.regular.expression import Regex, regex
from fuzzyda.rich import Notation

FORMAT, VERSION = "fuzzyda", 3
"""Version 2 adds "positions" and the kind "table", and version 3 "threshold". A file is written
in the lowest version that holds it."""

_HEAD = "format", "version", "kind", "structure", "alphabet"
_BODY = "states", "initial", "final", "edges"
_KEYS = {
    "automaton": _BODY,
    "deterministic": _BODY,
    "expression": ("expression",),
    "table": json_table.KEYS,
}
_A_LINE_EACH = {*_BODY, "positions", "rows", "structure", "add", "mul", "below"}


def write(A: Automaton, target: Target) -> bytes:
    structure, is_table = A.structure, isinstance(A, DeterministicAutomaton)
    kind = "expression" if isinstance(A, Regex) else "deterministic" if is_table else "automaton"
    head = FORMAT, 1, kind, structure_to_json(structure), A.alphabet
    document: dict[str, Any] = dict(zip(_HEAD, head, strict=True))

    @cache
    def written(weight: Weight) -> Any:
        # How a structure of the user's prints and reads is code, which the file does not hold.
        if structure.made_by and structure.reads_back(weight):
            return structure.show(weight)
        return to_json(weight, "the weight")

    if isinstance(A, Regex):
        document["expression"] = A.text
    elif isinstance(A, DeterministicAutomaton) and not A.positions and json_table.suits(A):
        document |= {"version": 2, "kind": "table"} | json_table.to_keys(A, written)
    else:
        states = tuple(A.states)
        names = [to_json(state, "the state") for state in states]
        if all(_is_scripted(state) for state in states):
            document["scripts"] = True
        document["states"] = names
        for key, vector in ("initial", A.initial), ("final", A.final):
            document[key] = [[names[at], written(w)] for at, w in sorted(vector.support())]
        edges = ([names[p], x, names[q], written(w)] for p, x, q, w in positions(A))
        document["edges"] = [edge[:3] if is_table else edge for edge in edges]
        if A.positions:
            places = [[names[A.index(state)], *point] for state, point in A.positions.items()]
            document |= {"version": 2, "positions": places}
    if isinstance(A, DeterministicAutomaton) and A.threshold is not None:
        document |= {"version": 3, "threshold": written(A.threshold)}
    # An escape is the only way to write half a surrogate pair, and JSON's is Python's.
    return f"{_laid_out(document, '')}\n".encode(errors="backslashreplace")


def _laid_out(value: Any, indent: str) -> str:
    def flat(part: Any) -> str:
        return json.dumps(part, ensure_ascii=False)

    if not value or not isinstance(value, dict | list):
        return flat(value)
    inner = indent + "  "
    if isinstance(value, list):
        return "[\n" + ",\n".join(inner + flat(part) for part in value) + f"\n{indent}]"
    lines = (
        f"{inner}{flat(key)}: {_laid_out(part, inner) if key in _A_LINE_EACH else flat(part)}"
        for key, part in value.items()
    )
    return "{\n" + ",\n".join(lines) + f"\n{indent}}}"


def _scripted(name: str) -> Notation:
    """A name such as σ_xy or ψ^x, with all that follows its first mark as a script."""
    return Notation.of(("", name[:1]), (name[1:2], name[2:]))


def _is_scripted(name: Hashable) -> bool:
    return isinstance(name, Notation) and _scripted(name).pieces == name.pieces


def read(source: Source) -> Automaton:
    try:
        document = json.loads(source.text, parse_float=Decimal, object_pairs_hook=_no_key_twice)
    except json.JSONDecodeError as error:
        fault = f"this is not JSON: {error.msg.lower()} at column {error.colno}. Correct it there."
        raise source.error(error.lineno, fault) from None
    except RecursionError:
        raise source.error(None, f"lists are nested over {DEEPEST} deep. Flatten them.") from None
    except InputError as error:
        raise source.error(None, str(error)) from None
    except (ValueError, ArithmeticError):
        raise source.error(None, "a number is too long to read. Shorten it.") from None
    try:
        return _automaton(_checked(document), source)
    except InputError as error:
        raise error if error.file else source.error(None, error.wording) from None


def _no_key_twice(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(f"the key {quoted(key)} is given twice. Remove one.")
        found[key] = value
    return found


def _checked(document: Any) -> dict[str, Any]:
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError(f'it lacks "format": "{FORMAT}". Give a file that fz.save wrote.')
    version, kind = document.get("version"), document.get("kind")
    if isinstance(version, bool) or not isinstance(version, int | Decimal) or version < 1:
        raise bad_value('"version"', version, f"Give the number {VERSION}.")
    if version not in range(1, VERSION + 1):
        raise InputError(
            f"it has format version {version}, and this release reads up to {VERSION}. "
            "Upgrade fuzzyda."
        )
    if not isinstance(kind, str) or kind not in _KEYS:
        raise bad_value('"kind"', kind, f"Choose from {listed(_KEYS)}.")
    keys = [*_HEAD, *_KEYS[kind]]
    allowed = [*keys, "scripts", *(["positions"] if "states" in keys and kind != "table" else [])]
    allowed += ["threshold"] if kind in ("deterministic", "table") else []
    if unknown := document.keys() - set(allowed):
        key = min(unknown)
        raise InputError(f"the key {quoted(key)} is unknown.{suggestion(key, allowed)} Remove it.")
    for key in keys:
        if key not in document:
            raise InputError(f"the key {quoted(key)} is missing. Add it.")
    return document


def _automaton(document: dict[str, Any], source: Source) -> Automaton:
    alphabet = read_alphabet(as_list(document["alphabet"], "alphabet"))
    structure = source.structure or structure_from_json(document["structure"])
    match document["structure"]:
        case str(stored) | {"name": str(stored)} | {"lattice": str(stored)}:
            source.note_override(stored)
        case {"chain": int(size), "product": str(product)}:
            source.note_override(f"{product}-{size}")
    if document["kind"] == "expression":
        if document["structure"] == "boolean":
            return regex(document["expression"], alphabet).over(structure)
        return regex(document["expression"], alphabet, structure=structure)

    @cache
    def weight_of(typed: Any) -> Weight:
        is_text = isinstance(typed, str) and structure.made_by
        return structure.read(typed, "weight") if is_text else structure.weight(typed, "weight")

    def weight(typed: Any, place: str) -> Weight:
        value = from_json(typed, place)
        try:
            return weight_of(value)
        except InputError as error:
            raise InputError(f"in {place}, the {error}") from None

    def marked_as_cut(D: DeterministicAutomaton) -> DeterministicAutomaton:
        # The threshold means nothing in another structure.
        if "threshold" not in document or structure_to_json(structure) != document["structure"]:
            return D
        return D.with_threshold(weight(document["threshold"], "threshold"))

    if document["kind"] == "table":
        return marked_as_cut(json_table.from_keys(document, structure, alphabet, weight))
    names = [from_json(name, "states") for name in as_list(document["states"], "states")]
    if document.get("scripts") is True:
        names = [_scripted(n) if isinstance(n, str) and n[1:2] in ("_", "^") else n for n in names]
    listing = Listing(source, structure)
    for name in read_states(names):
        listing.number(name)
    listing.declared, spelled = dict.fromkeys(alphabet), Spellings(names)

    def state(typed: Any, place: str) -> Hashable:
        name = spelled(from_json(typed, place))
        state_position(listing.positions, name, f"a state in {place}")
        return name

    def entry(typed: Any, length: int, place: str) -> tuple[list[Any], Weight]:
        parts = as_list(typed, place)
        if len(parts) not in (length, length + 1):
            wanted = "[state, weight]" if length == 1 else "[from, letter, to, weight]"
            raise bad_value(place, typed, f"Give {wanted}.")
        return parts, structure.one if len(parts) == length else weight(parts[-1], place)

    for key in "initial", "final":
        for at, typed in enumerate(as_list(document[key], key)):
            parts, value = entry(typed, 1, place := f"{key}[{at}]")
            listing.end(key, None, state(parts[0], place), value)
    for at, typed in enumerate(as_list(document["edges"], "edges")):
        parts, value = entry(typed, 3, place := f"edges[{at}]")
        if (letter := read_letter(parts[1], place)) not in listing.declared:
            raise InputError(f"{place} has the letter {quoted(letter)}. Add it to alphabet.")
        listing.edge(None, (state(parts[0], place), letter, state(parts[2], place)), value)
    places = {}
    for at, typed in enumerate(as_list(document.get("positions", []), "positions")):
        if len(parts := as_list(typed, place := f"positions[{at}]", "[state, x, y]")) != 3:
            raise bad_value(place, typed, "Give [state, x, y].")
        if (name := state(parts[0], place)) in places:
            raise InputError(f"{place} places {quoted(name)} again. Keep one of its positions.")
        places[name] = read_point(parts[1:], f"the point of {place}")
    A = listing.automaton().with_positions(places)
    if document["kind"] == "deterministic":
        return marked_as_cut(as_deterministic(A, "the automaton"))
    return A
