"""Reading the two schemas of JFLAP."""

from dataclasses import dataclass
from itertools import pairwise
from xml.etree.ElementTree import Element

from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.positions import Point, read_point
from fuzzyda.errors import FuzzydaError, InputError, listed, quoted
from fuzzyda.formats.jflap.document import line_of, parsed
from fuzzyda.formats.jflap.expressions import read_expression
from fuzzyda.formats.jflap.labels import Labels
from fuzzyda.formats.jflap.writing import ORIGINAL, write
from fuzzyda.formats.source import Listing, Source
from fuzzyda.formats.target import Target
from fuzzyda.regular.expression import Regex
from fuzzyda.regular.syntax import parse

_WRAPPERS = "editor_panel", "transition_graph"
_OTHER_KINDS = {
    "pda": "a pushdown automaton",
    "turing": "a Turing machine",
    "grammar": "a grammar",
    "mealy": "a Mealy machine",
    "moore": "a Moore machine",
}


@dataclass(frozen=True)
class _State:
    line: int
    id: str
    name: str
    is_initial: bool
    is_final: bool
    point: Element | None
    """The element that holds its <x> and <y>."""


_Edge = tuple[int, str, str, str]
"""A line, and the source's id, the label and the target's id."""


def read(source: Source) -> Automaton:
    root = whole = parsed(source)
    while root.get("type") in _WRAPPERS and (inner := root.find("structure")) is not None:
        root = inner
    kind = root.get("type") or root.findtext("type", "").strip()
    if root.tag != "structure" or not kind:
        raise source.error(None, "this XML has no <structure> with a <type>. Save it in JFLAP.")
    if (original := _original(source, root)) is not None:
        return original
    alphabet = [each.text for each in _part(root, "input_alph", "symbol") if each.text]
    if kind in ("re", "regex"):
        element = root.find("expression" if kind == "re" else "*/exp")
        return read_expression(source, element, alphabet)
    if kind not in ("fa", "fsa"):
        what = f"{_OTHER_KINDS.get(kind, 'something else')} (type {quoted(kind)})"
        raise source.error(None, f"this is {what}. Give a finite automaton or an expression.")
    states, edges = _version_7(root) if kind == "fa" else _version_8(root, whole)
    return _automaton(source, states, edges, alphabet)


def _original(source: Source, root: Element) -> Regex | None:
    """The expression that `write` made this file of, if nobody has changed the file since."""
    text = root.findtext(ORIGINAL)
    if not text or source.labels - {"literal"} or source.structure not in (None, named("boolean")):
        return None
    try:
        term = parse(text)
        original = Regex(term, sorted(term.letters()))
        again = write(original, Target("JFLAP"))
    except FuzzydaError:
        return None
    return original if again.splitlines() == source.content.strip().splitlines() else None


def _part(root: Element, kind: str, tag: str) -> list[Element]:
    return root.findall(f"structure[@type='{kind}']/{tag}")


def _field(element: Element, path: str) -> str:
    return element.findtext(path, "").strip()


def _version_7(root: Element) -> tuple[list[_State], list[_Edge]]:
    def every(tag: str) -> list[Element]:
        return root.findall(tag) + root.findall(f"automaton/{tag}")

    states = []
    for each in every("state"):
        key, name = each.get("id", "").strip(), each.get("name", "")
        is_initial, is_final = each.find("initial") is not None, each.find("final") is not None
        states.append(_State(line_of(each), key, name, is_initial, is_final, each))
    return states, [
        (line_of(each), _field(each, "from"), each.findtext("read", ""), _field(each, "to"))
        for each in every("transition")
    ]


def _version_8(root: Element, whole: Element) -> tuple[list[_State], list[_Edge]]:
    starts, stops = (
        {_field(each, "id") for each in _part(root, kind, "state")}
        for kind in ("start_state", "final_states")
    )
    points = {_field(each, "state"): each.find("point") for each in whole.iter("state_point")}
    states = []
    for each in _part(root, "state_set", "state"):
        key = _field(each, "id")
        name = each.findtext("name", "")
        states.append(
            _State(line_of(each), key, name, key in starts, key in stops, points.get(key))
        )
    return states, [
        (line_of(each), _field(each, "from/id"), each.findtext("input", ""), _field(each, "to/id"))
        for each in _part(root, "transition_set", "fsa_trans")
    ]


def _automaton(
    source: Source, states: list[_State], edges: list[_Edge], alphabet: list[str]
) -> Automaton:
    listing, labels = Listing(source, source.structure or named("boolean")), Labels(source)
    one, names = listing.structure.one, dict[str, str]()
    listing.declared = dict.fromkeys(alphabet)

    def new_state(name: str) -> str:
        while name in listing.positions:
            name += f" ({len(listing.states)})"
        listing.number(name)
        return name

    for state in states:
        if not state.id or state.id in names:
            fault = f"a state has the id {quoted(state.id)}. Give each an id of its own."
            raise source.error(state.line, fault)
        names[state.id] = new_state(state.name if state.name.strip() else f"q{state.id}")
        if state.is_final:
            listing.end("final", state.line, names[state.id], one)
    starts = [state for state in states if state.is_initial]
    if states and not starts:
        source.lacks_initial_state("In JFLAP, right-click one to mark it.")
    if starts:
        start = max(starts, key=lambda s: (s.id[0] != "-", len(s.id), s.id))
        listing.end("initial", start.line, names[start.id], one)
        if len(starts) > 1:
            source.notice(
                start.line,
                f"{listed(names[each.id] for each in starts)} are all marked initial. As in JFLAP, "
                f"only {quoted(names[start.id])} counts, which has the highest id.",
            )
    for line, p, label, q in edges:
        if p not in names or q not in names:
            key = q if p in names else p
            raise source.error(line, f"no state has the id {quoted(key)}. Correct the transition.")
        where = f"from {quoted(names[p])} to {quoted(names[q])}"
        paths = [[[label]]] if label in listing.declared else labels.paths(label, line, where)
        for path in paths:
            between = (new_state(f"q{len(listing.states)}") for _ in path[1:])
            stops = pairwise([names[p], *between, names[q]])
            for (before, after), letters in zip(stops, path, strict=True):
                for letter in letters:
                    listing.edge(line, (before, letter, after), one)
    labels.report()
    return listing.automaton().with_positions(_positions(source, states, names))


def _positions(source: Source, states: list[_State], names: dict[str, str]) -> dict[str, Point]:
    """Where the states were drawn. A fault in that is no reason to lose the automaton."""
    positions, faults = {}, []
    for state in states:
        texts = [] if state.point is None else [_field(state.point, axis) for axis in "xy"]
        try:
            if any(texts):
                positions[names[state.id]] = read_point([*map(float, texts)], "")
        except (ValueError, InputError):
            faults.append((state.line, ", ".join(texts)))
    for line, text in faults[:1]:
        source.notice(line, f"{quoted(text)} is no position. Such states are drawn elsewhere.")
    return positions
