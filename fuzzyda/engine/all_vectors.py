"""A tree of vectors, filled up with every other vector over the weights that can arise."""

from collections.abc import Hashable

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.tables import generated
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers, Lazy, Weights
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.engine.coded import Coded, weights_in
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.search import explore
from fuzzyda.engine.step import Step
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.rich import Notation

_BATCH, _PAIRS_IN_A_STRETCH = 10_000, 50


def _values(A: Automaton, most_states: int, is_open: bool) -> Process[list[Weight]]:
    """Zero, one and the weights of A, with all their sums and products."""
    s = A.structure
    own = [s.zero, s.one, *sorted(weights_in(A) - {s.zero, s.one}, key=s.show)]
    for pairs, values in enumerate(generated(own, [s.add, s.mul]), 1):
        if len(values) ** min(len(A), 64) > most_states:
            size = f"{len(values):,}^{len(A):,}"
            reason = f"it has at least {size} states, and the limit is {most_states:,}"
            budget.refuse("states", reason)
        if pairs % _PAIRS_IN_A_STRETCH == 0:
            yield Progress(120 * _PAIRS_IN_A_STRETCH, is_open)
    return values


def on_all_vectors(
    tree: Construction, title: str, A: Automaton, max_states: int | None
) -> Process[DeterministicAutomaton]:
    """The automaton with a tree's child and final weight on every vector. Its own come first."""
    a, size, letters = Coded(A), len(A), len(A.alphabet)
    coding, is_open = a.coding, a.coding.is_open
    try:
        values = yield from _values(A, budget.most_states(max_states, is_open), is_open)
    except LimitExceeded as error:
        raise error.stops(title, "", is_open, None) from None
    count = len(values) ** size
    try:
        budget.require_memory(count * (40 + 12 * letters))
        yield Progress(count * (1 + letters) * size, status=(title, 0, count))
    except LimitExceeded as error:
        error.reason = (
            f"its {len(values)}^{size} = {count:,} states are more than is allowed by default"
        )
        raise error.stops(title, "", False, None) from None

    # A vector's place among all is the number whose digits are the places of its entries.
    entries = np.array([coding.entry(value) for value in values], coding.dtype)
    order, powers = np.argsort(entries), len(values) ** np.arange(size)[::-1]

    def places(vectors: Integers) -> Integers:
        found: Integers = order[np.searchsorted(entries[order], a.entries(vectors))] @ powers
        return found

    def vectors(places: Integers) -> Integers:
        return coding.pack(entries[places[:, None] // powers % len(values)])

    recipe = yield from tree.recipe(a, {}, max_states)
    search = yield from explore(recipe._replace(ends=True), count)
    reached, names = places(search.states), search.tree().states
    in_order = np.concatenate([reached, np.delete(np.arange(count), reached)])
    number = np.argsort(in_order).astype(np.int32)
    successors, final = [], []
    for start in range(0, count, _BATCH):
        batch = vectors(in_order[start : start + _BATCH])
        successors.append(number[places(recipe.children(batch))])
        final.append(recipe.final(batch))
        yield Progress(0, status=(title, start, count))

    def name(state: int) -> Hashable:
        return names[state] if state < len(names) else Notation("v_[{k}]", k=state)

    rest = f"with those that no word reaches, these make {counted(count, 'state')}"
    told = Notation("V"), Notation("the values generated"), tuple(values)
    yield Progress(0, steps=[Step(A.structure, title, *told, remark=rest)].copy)
    return DeterministicAutomaton.from_tree(
        TransitionTree(
            A.structure,
            A.alphabet,
            np.concatenate(successors).reshape(count, letters),
            Weights.among(np.concatenate(final), coding.values),
            Legend(title),
            lambda state: a.vector(vectors(in_order[[state]])[0]),
            Lazy(count, name),
        )
    )
