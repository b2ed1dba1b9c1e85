"""Classical automata, which are the two automaton classes over the Booleans."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import as_list
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.bulk import in_bulk
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.edges import a_state, assembled, in_order, read_states, read_weighted_states
from fuzzyda.automata.empty_moves import EMPTY, Parts, without_empty_moves
from fuzzyda.automata.graphs import reachable_from
from fuzzyda.automata.partition import Block
from fuzzyda.automata.spelling import check_letters
from fuzzyda.automata.words import EMPTY_WORDS, read_alphabet, read_letter
from fuzzyda.engine.process import Process, Progress, construction
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, bad_value, quoted
from fuzzyda.regular.tables import as_table, moves_of
from fuzzyda.rich import Notation


@construction
def nfa(
    edges: Iterable[Sequence[Any]] | Mapping[Any, Mapping[str, Any]],
    initial: Any,
    final: Any,
    states: Iterable[Hashable] | None = None,
    alphabet: Iterable[str] | None = None,
    *,
    positions: Mapping[Any, Any] | None = None,
) -> Process[Automaton]:
    """A nondeterministic automaton from (source, letter, target) triples, or from a table.

    A move on the empty word has the letter "", or else "ε" or "λ" unless `alphabet` lists those.
    Such moves are removed at once: a state takes over the edges and the finality of every state
    that they lead it to. `initial` and `final` are lists of states. A cell of a table may be
    written as in a book: "{p,q}", "p,q", "-" or "∅".

    >>> N = nfa([(1, "a", 1), (1, "", 2), (2, "b", 2)], initial=[1], final=[2])
    >>> N("aab"), N("ba")
    (1, 0)
    >>> "ab" in nfa({"p": {"a": {"p", "q"}}, "q": {"b": {"q"}}}, initial="p", final={"q"})
    True
    """
    typed = _as_typed(edges, initial, final, states, alphabet)
    yield Progress(len(typed[0]), steps=partial(_closures, typed))
    return Automaton.of(*without_empty_moves(typed)).with_positions(positions)


def _closures(typed: Parts) -> Iterator[Step]:
    A = Automaton.of(*typed)
    rows = A.transitions[EMPTY].supports() if EMPTY in A.transitions else {}
    targets = [list(rows.get(at, ())) for at in range(len(A))]
    for at, name in enumerate(A.states):
        reached = Block(A.states, np.array(sorted(reachable_from([at], targets))))
        gains = (
            "it takes over the edges and the finality of these"
            if reached[1:]
            else "it is unchanged"
        )
        told = Notation.joined("E(", name, ")"), Notation("where empty moves lead"), reached
        yield Step(A.structure, "Removing empty moves", *told, remark=gains)


def dfa(
    edges: Iterable[Sequence[Any]] | Mapping[Any, Mapping[str, Any]],
    initial: Any,
    final: Any,
    states: Iterable[Hashable] | None = None,
    alphabet: Iterable[str] | None = None,
    *,
    positions: Mapping[Any, Any] | None = None,
) -> DeterministicAutomaton:
    """A deterministic automaton from (source, letter, target) triples or a table, and one start.

    It keeps its names and any unreachable states. Missing moves go to a new state, "sink".

    >>> dfa([("p", "a", "q")], initial="p", final=["q"]).states
    ('p', 'q', 'sink')
    >>> dfa({"even": {"a": "odd"}, "odd": {"a": "even"}}, initial="even", final={"even"})("aa")
    1
    """
    typed = _as_typed(edges, initial, final, states, alphabet)
    A = Automaton.of(*without_empty_moves(typed))
    fault = why_not_deterministic(A)
    for source, _, _ in typed[2][EMPTY].support() if EMPTY in typed[2] else ():
        fault = f"state {quoted(A.states[source])} has a move on the empty word"
    if fault:
        raise InputError(f"This automaton is not deterministic: {fault}. Build it with fz.nfa.")
    return as_deterministic(A).with_positions(positions)


def _as_typed(edges: Any, initial: Any, final: Any, states: Any, alphabet: Any) -> Parts:
    """The automaton in which `EMPTY` is still a letter."""
    if parts := in_bulk(named("boolean"), edges, initial, final, states, alphabet, widest=3):
        return parts
    edges = as_table(edges)
    given = None if alphabet is None else read_alphabet(alphabet)
    empty = {"", *EMPTY_WORDS}.difference(given or ())
    moves, boolean = [], named("boolean")
    if isinstance(edges, Mapping):
        states = None if states is None else read_states(states)
        final = read_weighted_states(boolean, final, set(states or edges), "final")
        typed = moves_of(edges, states or final)
    else:
        typed = _listed(edges)
    for place, edge in typed:
        if len(move := as_list(edge, place, "(source, letter, target)")) != 3:
            remedy = "Give (source, letter, target), or for weights use fz.Automaton.from_edges."
            raise bad_value(place, edge, remedy)
        is_empty = isinstance(move[1], str) and move[1] in empty
        letter = EMPTY if is_empty else read_letter(move[1], place)
        moves.append((a_state(move[0], place), letter, a_state(move[2], place), boolean.one))
    if given is None and isinstance(edges, Mapping):  # A letter may have no move at all.
        letters = {read_letter(x, "edges") for row in edges.values() for x in row if x not in empty}
        check_letters(given := read_alphabet(letters))
    if states is None and isinstance(edges, Mapping):
        states = [*dict.fromkeys([*edges, *(target for _, _, target, _ in moves)])] or None
    return assembled(boolean, moves, initial, final, states, given)


def _listed(edges: Any) -> Iterator[tuple[str, Any]]:
    for at, edge in enumerate(as_list(in_order(edges), "edges", "a list of triples, or a table")):
        yield f"edges[{at}]", edge
