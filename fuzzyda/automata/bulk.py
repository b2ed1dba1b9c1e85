"""Reading a long list of edges a column at a time.

Whatever is unusual about a list makes this give up. `automata/edges.py` then reads it an edge at a
time, with the same result, or with an error that names the place.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable
from itertools import chain, count
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.edges import read_weighted_states
from fuzzyda.automata.empty_moves import Parts
from fuzzyda.automata.lazy import Integers, Weights
from fuzzyda.automata.spelling import check_letters, looks_empty
from fuzzyda.automata.words import read_alphabet
from fuzzyda.errors import InputError

MANY_EDGES = 2000


def in_bulk(
    s: Structure, edges: Any, initial: Any, final: Any, states: Any, alphabet: Any, widest: int
) -> Parts | None:
    """The parts that the arguments of `Automaton.from_edges` describe, if they are plain lists."""
    if type(edges) not in (list, tuple) or len(edges) < MANY_EDGES:
        return None
    # Anything else might be an iterator, which cannot be read a second time.
    plain = list, tuple, range, dict, set, frozenset, int, str, type(None)
    if not all(isinstance(each, plain) for each in (initial, final, states, alphabet)):
        return None
    if not {*map(type, edges)} <= {tuple, list} or {*map(len, edges)} not in ({3}, {widest}):
        return None
    try:
        return _parts(s, edges, initial, final, states, alphabet)
    except (TypeError, KeyError, OverflowError, InputError):
        return None


def _parts(
    s: Structure, edges: Any, initial: Any, final: Any, states: Any, alphabet: Any
) -> Parts | None:
    mentions, width = [*chain.from_iterable(edges)], len(edges[0])
    typed = mentions[3::4] if width == 4 else None
    if typed:
        del mentions[3::4]
    read = mentions[1::3]
    del mentions[1::3]
    used = {*read}
    if not all(type(x) is str and x and not looks_empty(x) for x in used):
        return None
    letters = read_alphabet(used if alphabet is None else alphabet)
    place = {letter: at for at, letter in enumerate(letters)}
    if any(isinstance(each, tuple | frozenset) for each in (initial, final)):
        return None  # It may be the name of one state.
    starts, stops = (read_weighted_states(s, each, set(), "") for each in (initial, final))
    if not isinstance(states, list | tuple | range | None):
        return None
    first, last = starts if states is None else states, [*starts, *stops]
    names, numbers = _numbered(first, mentions, last)
    given, both, marked = np.split(numbers, [len(first), len(first) + len(mentions)])
    # No state may be given twice, and none may be new where `states` or the edges name them all.
    known = len(first) if states is not None else max(len(first), both.max() + 1)
    if given.max(initial=-1) + 1 < len(first) or len(names) > known:
        return None
    if states is None and not np.isin(given, both).all():
        return None  # An initial state with no edge may be misspelled.
    ends = both[::2].copy(), _numbers(place, read), both[1::2].copy()
    cells = (ends[0].astype(np.int64) * len(letters) + ends[1]) * len(names) + ends[2]
    cells.sort(kind="stable")
    weights = _weights(s, typed) if typed else Weights(np.zeros(len(edges), np.int32), (s.one,))
    if (cells[1:] == cells[:-1]).any() or s.zero in weights.values:
        return None
    if alphabet is None:
        check_letters(letters)
    sigma, tau = (
        Vector.of(s, len(names), zip(at.tolist(), weights.values(), strict=True), names)
        for at, weights in zip(np.split(marked, [len(starts)]), (starts, stops), strict=True)
    )
    return names, sigma, EdgeArrays(s, names, letters, ends, weights), tau


def _numbered(*lists: Collection[Any]) -> tuple[tuple[Hashable, ...], Integers]:
    """The different names in order, and the number of each mention. Names are of one plain type."""
    kinds = {*map(type, chain(*lists))}
    if kinds == {int}:
        values = np.fromiter(chain(*lists), np.int64, sum(map(len, lists)))
        if values.min() >= 0 and values.max() < 4 * len(values):
            firsts = np.full(values.max() + 1, len(values), np.int32)
            np.minimum.at(firsts, values, places := np.arange(len(values), dtype=np.int32))
            different = values[firsts.take(values) == places]
            firsts[different] = places[: len(different)]
            return tuple(different.tolist()), firsts.take(values)
    if kinds not in ({int}, {str}) or (kinds == {str} and not "".join(chain(*lists)).isascii()):
        raise TypeError
    number: dict[Hashable, int] = defaultdict(count().__next__)
    numbers = _numbers(number, chain(*lists))
    return tuple(number), numbers


def _numbers(number: dict[Any, int], names: Any) -> Integers:
    return np.fromiter(map(number.__getitem__, names), np.int32)


def _weights(s: Structure, typed: list[Any]) -> Weights:
    # Values of different types may be equal, and yet be read as different weights.
    different = Weights.of(zip(map(type, typed), typed, strict=True))
    return different.mapped(lambda pair: s.weight(pair[1]))
