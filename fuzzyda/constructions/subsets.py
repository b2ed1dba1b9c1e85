"""The full fuzzy subset construction of Bělohlávek, and of Li and Pedrycz."""

from collections.abc import Hashable

import numpy as np

from fuzzyda.algebra.laws import LATTICE_ORDERED_MONOID, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers, Lazy, Weights
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.nerode import nerode_recipe
from fuzzyda.engine.coded import Coded, weights_in
from fuzzyda.engine.process import Process, Progress, construction
from fuzzyda.engine.search import explore
from fuzzyda.engine.step import Step
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.rich import Notation

SUBSETS = Legend("Fuzzy subset automaton")

_BATCH = 10_000


def _generated(A: Automaton, most_states: int, is_open: bool) -> Process[list[Weight]]:
    """Zero, one and the weights of A, with all their sums and products."""
    s = A.structure
    values = [s.zero, s.one, *sorted(weights_in(A) - {s.zero, s.one}, key=s.show)]
    seen = set(values)
    for at, a in enumerate(values):
        for b in values[: at + 1]:
            for new in s.add(a, b), s.mul(a, b), s.mul(b, a):
                if new not in seen:
                    seen.add(new)
                    values.append(new)
            if len(values) ** min(len(A), 64) > most_states:
                reason = f"it has at least {len(values):,}^{len(A):,} states"
                raise LimitExceeded(f"{reason}, and the limit is {most_states:,}", limit="states")
        yield Progress(120 * at, is_open)
    return values


@construction
@infinite_with("language", "nerode", "values")
def fuzzy_subsets(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The automaton on all vectors over the values that the weights of A generate.

    With k such values, zero and one among them, it has kⁿ states, reachable or not. A vector v
    goes to v ∘ δₓ, and has final weight v ∘ τ. The Nerode automaton is its reachable part, and
    comes first. Needs a lattice-ordered monoid, and ends if the values are finitely many.

    >>> len(fuzzy_subsets(fz.examples.interior_2)), len(fz.nerode(fz.examples.interior_2))
    (9, 3)
    """
    require(A, LATTICE_ORDERED_MONOID, "fuzzy_subsets")
    a, size, letters = Coded(A), len(A), len(A.alphabet)
    coding = a.coding
    title, is_open = SUBSETS.title, coding.is_open
    try:
        values = yield from _generated(A, limits.most_states(max_states, is_open), is_open)
    except LimitExceeded as error:
        raise error.stops(title, "", is_open, None) from None
    count = len(values) ** size
    try:
        if count * (40 + 12 * letters) > limits.memory:
            raise LimitExceeded(limit="memory")
        yield Progress(count * (1 + letters) * size, status=(SUBSETS.title, 0, count))
    except LimitExceeded as error:
        reason = f"its {len(values)}^{size} = {count:,} states are more than is allowed by default"
        raise LimitExceeded(reason, limit=error.limit).stops(title, "", False, None) from None

    # A vector's place among all is the number whose digits are the places of its entries.
    entries = np.array([coding.entry(value) for value in values], coding.dtype)
    order, powers = np.argsort(entries), len(values) ** np.arange(size)[::-1]

    def places(vectors: Integers) -> Integers:
        found: Integers = order[np.searchsorted(entries[order], a.entries(vectors))] @ powers
        return found

    def vectors(places: Integers) -> Integers:
        return coding.pack(entries[places[:, None] // powers % len(values)])

    nerode = yield from explore(nerode_recipe(a)._replace(ends=True), count)
    reached, tree = places(nerode.states), nerode.tree()
    in_order = np.concatenate([reached, np.delete(np.arange(count), reached)])
    number = np.argsort(in_order).astype(np.int32)
    successors, final = [], []
    for start in range(0, count, _BATCH):
        batch = vectors(in_order[start : start + _BATCH])
        successors.append(number[places(a.times_each_delta(batch))])
        final.append(a.times_final(batch))
        yield Progress(0, status=(SUBSETS.title, start, count))

    def name(state: int) -> Hashable:
        return tree.states[state] if state < len(tree) else Notation("v_[{k}]", k=state)

    rest = f"with those that no word reaches, these make {counted(count, 'state')}"
    told = Notation("V"), Notation("the values generated"), tuple(values)
    yield Progress(0, steps=[Step(A.structure, SUBSETS.title, *told, remark=rest)].copy)
    return DeterministicAutomaton.from_tree(
        TransitionTree(
            A.structure,
            A.alphabet,
            np.concatenate(successors).reshape(count, letters),
            Weights.among(np.concatenate(final), coding.values),
            SUBSETS,
            lambda state: a.vector(vectors(in_order[[state]])[0]),
            Lazy(count, name),
        )
    )
