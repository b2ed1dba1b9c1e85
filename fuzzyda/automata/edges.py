"""Putting an automaton together from its edges, and reading the user's list of them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from numbers import Number
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Support, Vector, as_list
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.empty_moves import EMPTY, Parts
from fuzzyda.automata.spelling import Spellings, check_letters
from fuzzyda.automata.words import EMPTY_WORDS, read_alphabet, read_letter
from fuzzyda.errors import InputError, bad_value, listed, quoted, suggestion

Edge = tuple[Hashable, str, Hashable, Weight]

COLUMN_SYNONYMS = {"source": "from", "symbol": "letter", "target": "to", "degree": "weight"}

_MOST_COMPARED = 10  # Each is compared with every state.


class RepeatedEdge(Exception):
    """An edge is given twice, and it matters whether its weights are added."""


class Builder:
    """An automaton being put together. Its edges and its ends refer to states by number."""

    def __init__(
        self, structure: Structure, states: Iterable[Hashable] = (), adds_up: bool = False
    ) -> None:
        self.structure, self.adds_up = structure, adds_up
        self.states = list(states)
        self.positions = {name: at for at, name in enumerate(self.states)}
        self.initial: Support = {}
        self.final: Support = {}
        self.moves: defaultdict[str, dict[tuple[int, int], Weight]] = defaultdict(dict)

    def number(self, state: Hashable) -> int:
        """The number of a state. A new one gets the next."""
        if state not in self.positions:
            self.positions[state] = len(self.states)
            self.states.append(state)
        return self.positions[state]

    def move(self, source: int, letter: str, target: int, weight: Weight) -> None:
        """An edge. A second one beside it is added if the builder `adds_up`."""
        moves, key = self.moves[letter], (source, target)
        if key not in moves:
            moves[key] = weight
        elif self.adds_up:
            moves[key] = self.structure.add(moves[key], weight)
        # A repeat is harmless only if it makes no difference whether the two are added.
        elif not moves[key] == weight == self.structure.add(weight, weight):
            raise RepeatedEdge

    def parts(self, alphabet: Iterable[str]) -> Parts:
        structure, names, size = self.structure, tuple(self.states), len(self.states)
        matrices = {}
        for letter in alphabet:
            entries = ((p, q, weight) for (p, q), weight in self.moves[letter].items())
            matrices[letter] = Matrix.of(structure, (size, size), entries, names)
        initial = Vector.of(structure, size, self.initial.items(), names)
        return names, initial, matrices, Vector.of(structure, size, self.final.items(), names)


def read_states(states: Iterable[Hashable] | None, count: int = 0) -> tuple[Hashable, ...]:
    """Names for states, none twice: those given, or else `count` of a1, a2, …"""
    if states is None:
        states = [f"a{number}" for number in range(1, count + 1)]
    names = as_list(in_order(states), "states", "a list of names")
    if not names:
        raise InputError("The automaton has no states. Give it at least one.")
    first: dict[Hashable, int] = {}
    for at, name in enumerate(names):
        if first.setdefault(a_state(name, f"states[{at}]"), at) != at:
            raise InputError(
                f"states[{first[name]}] and states[{at}] are both {quoted(name)}. Rename one."
            )
    return tuple(names)


def state_position(positions: Mapping[Hashable, int], state: Hashable, place: str) -> int:
    """Where a state stands among the known ones."""
    if a_state(state, place) not in positions:
        state = Spellings(positions)(state)
    if state not in positions:
        raise InputError(
            f"{place} is {quoted(state)}, which is no state. Use one of {listed(positions)}."
        )
    return positions[state]


def rows_of_edge_frame(edges: Any) -> Any:
    """The rows of a frame with the columns from, letter, to and perhaps weight. Else `edges`."""
    if not (hasattr(edges, "isna") and hasattr(edges, "columns")):
        return edges
    titles = [str(title).strip().lower() for title in edges.columns]
    titles = [COLUMN_SYNONYMS.get(title, title) for title in titles]
    if not {"from", "letter", "to"} <= set(titles):
        return edges
    wanted = ["from", "letter", "to", "weight"][: len(titles)]
    if sorted(titles) != sorted(wanted):
        raise bad_value("edges.columns", titles, "Keep only from, letter, to and weight.")
    for row in edges.index[edges.isna().any(axis=1)]:
        raise InputError(
            f"Row {quoted(row)} of edges has an empty cell. Fill it in, with ε for an empty move."
        )
    return list(zip(*(edges.iloc[:, titles.index(title)] for title in wanted), strict=True))


def read_edges(structure: Structure, edges: Iterable[Sequence[Any]]) -> list[Edge]:
    edges = rows_of_edge_frame(edges)
    typed = as_list(in_order(edges), "edges", "a list of (source, letter, target, weight)")
    return [_read_edge(structure, edge, f"edges[{at}]") for at, edge in enumerate(typed)]


def assembled(
    structure: Structure,
    moves: list[Edge],
    initial: Any,
    final: Any,
    states: Iterable[Hashable] | None,
    alphabet: Iterable[str] | None,
) -> Parts:
    """What the arguments of `Automaton.from_edges` describe, with `EMPTY` as a last letter."""
    given = None if states is None else read_states(states)
    ends = [state for source, _, target, _ in moves for state in (source, target)]
    known = set(given or ends)
    starts = read_weighted_states(structure, initial, known, "initial")
    stops = read_weighted_states(structure, final, known, "final")
    if not "".join([name for name in {*ends, *starts, *stops} if isinstance(name, str)]).isascii():
        spelled = Spellings(given or ())
        moves = [(spelled(p), letter, spelled(q), weight) for p, letter, q, weight in moves]
        ends = list(map(spelled, ends))
        starts, stops = _respelled(starts, spelled), _respelled(stops, spelled)
    names = given or read_states(list(dict.fromkeys([*starts, *ends, *stops])))
    if given is None:
        _check_states_without_edges(starts, stops, set(ends))
        _check_targets(moves, {*ends} - {*ends[::2], *stops})
    used = {move[1] for move in moves} - {EMPTY, *EMPTY_WORDS}
    letters = read_alphabet(used if alphabet is None else alphabet)
    if alphabet is None:
        check_letters(letters)
    letters = *letters, EMPTY
    builder, known_letters = Builder(structure, names), set(letters)
    positions = builder.positions
    for at, (source, letter, target, weight) in enumerate(moves):
        if letter in EMPTY_WORDS and letter not in known_letters:
            letter = EMPTY
        if letter not in known_letters:
            raise InputError(f"edges[{at}] has the letter {quoted(letter)}. Add it to alphabet.")
        if source not in positions or target not in positions:
            state_position(positions, source, f"The source of edges[{at}]")
            state_position(positions, target, f"The target of edges[{at}]")
        try:
            builder.move(positions[source], letter, positions[target], weight)
        except RepeatedEdge:
            raise InputError(
                f"edges[{at}] repeats the edge {quoted((source, letter, target))}. "
                "Give it once, with the weight it should have."
            ) from None
    for state, weight in starts.items():
        builder.initial[state_position(positions, state, "A state in initial")] = weight
    for state, weight in stops.items():
        builder.final[state_position(positions, state, "A state in final")] = weight
    return builder.parts(letters)


def _check_states_without_edges(
    starts: Mapping[Hashable, Weight], stops: Mapping[Hashable, Weight], in_edges: Set[Hashable]
) -> None:
    """Refuse an initial or final state that looks like a misspelled one, or like several."""
    lone = [name for name in (*starts, *stops) if name not in in_edges]
    texts = sorted(map(str, in_edges)) if lone else []
    for name in lone[:_MOST_COMPARED]:
        is_text = isinstance(name, str)
        close = suggestion(name, texts) if is_text or str(name) in texts else ""
        if (name in starts) != (name in stops) and (close or (is_text and "," in str(name))):
            raise InputError(
                f"{'initial' if name in starts else 'final'} has {quoted(name)}, which is in no "
                f"edge. The edges have {listed(sorted(in_edges, key=str))}. Give a list of some of "
                "those, or name every state in states=."
            )


def _check_targets(moves: list[Edge], dead_ends: Set[Hashable]) -> None:
    """Refuse a target such as "{p,q}" that is neither left nor final: it means several states."""
    for at, (_, _, target, _) in enumerate(moves if dead_ends else ()):
        if isinstance(target, str) and "," in target and target in dead_ends:
            remedy = "For several targets, give each an edge. For one state, list it in states=."
            raise bad_value(f"The target of edges[{at}]", target, remedy)


def _read_edge(structure: Structure, edge: Any, place: str) -> Edge:
    wanted = "(source, letter, target) or (source, letter, target, weight)"
    parts = as_list(edge, place, wanted)
    if len(parts) not in (3, 4):
        raise bad_value(place, edge, f"Give {wanted}.")
    weight = structure.weight(parts[3], f"The weight of {place}") if parts[3:] else structure.one
    is_empty = isinstance(parts[1], str) and not parts[1]
    letter = EMPTY if is_empty else read_letter(parts[1], place)
    return a_state(parts[0], place), letter, a_state(parts[2], place), weight


def read_weighted_states(
    structure: Structure, given: Any, known: Set[Hashable], place: str
) -> dict[Hashable, Weight]:
    if isinstance(given, Mapping):
        return {s: structure.weight(value, f"{place}[{quoted(s)}]") for s, value in given.items()}
    # A tuple or frozen set may itself be the name of one state.
    is_one = isinstance(given, tuple | frozenset) and all(isinstance(s, Hashable) for s in given)
    if (is_one and given in known) or isinstance(given, str) or not isinstance(given, Iterable):
        given = [given]
    names = list(in_order(given))
    if not {*map(type, names)} <= {int, str}:
        names = [a_state(state, place) for state in names]
    has_text_names = known and all(isinstance(state, str) for state in known)
    if has_text_names and len(names) > 1 and all(isinstance(name, Number) for name in names):
        raise InputError(
            f"{place} is {quoted(given)}, which looks like weights. Name the states, "
            f"or map them to weights: {{{quoted(min(known, key=str))}: 1}}."
        )
    return dict.fromkeys(names, structure.one)


def _respelled(weights: Mapping[Hashable, Weight], spelled: Spellings) -> dict[Hashable, Weight]:
    found: dict[Hashable, Weight] = {}
    for state, weight in weights.items():
        if (name := spelled(state)) in found and found[name] != weight:
            raise InputError(f"The state {quoted(state)} is given two weights. Keep one of them.")
        found[name] = weight
    return found


def in_order(values: Any) -> Any:
    """A set in an order that is the same on every run; anything else as it is."""
    return sorted(values, key=repr) if isinstance(values, set | frozenset) else values


def a_state(name: Hashable, place: str) -> Hashable:
    try:
        hash(name)
    except TypeError:
        raise InputError(
            f"{place} has {quoted(name)} as a state. Name states by strings, numbers or tuples."
        ) from None
    return name
