"""The minimal automaton by interiors.

From Li Ping, Yang Jufang and Yang Yanping, *A new minimal determinization method of
nondeterministic fuzzy finite automata*, Definition 4 and Theorem 1.
"""

from functools import reduce

import numpy as np

from fuzzyda.algebra.laws import LATTICE_ORDERED_MONOID
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.nerode import nerode_recipe
from fuzzyda.constructions.reverse_nerode import reverse_nerode_recipe
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build, explore
from fuzzyda.errors import LimitExceeded

INTERIOR = Legend(
    "Interior automaton", "ι_[{u}]", "int(σ)", "int(ι_[{u}] ∘ δ_[{x}])", "ι_[{u}] ∘ τ"
)


@construction
@infinite_with("language", "nerode", "reverse_nerode")
def by_interior(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton, by interiors, which need no residuum.

    The interior of a vector v is the join of those σ_u with σ_u ∘ τ_w ≤ v ∘ τ_w for every word w.
    The states are ι_ε = int(σ) and ι_ux = int(ι_u ∘ δₓ), of final weight ι_u ∘ τ. Needs a
    lattice-ordered monoid, and ends if both the Nerode and the reverse Nerode construction do.

    >>> by_interior(fz.examples.thesis_6_1).labels
    ((1, 0, 0), (1, 1, 1))
    """
    require(A, LATTICE_ORDERED_MONOID, "by_interior")
    a = Coded(A)
    coding = a.coding
    forwards = yield from explore(nerode_recipe(a), max_states)
    backwards = yield from explore(reverse_nerode_recipe(a), max_states)
    sigmas, taus = forwards.states, backwards.states
    times_each_tau = coding.times(a.entries(taus).T)
    if 3 * len(sigmas) * times_each_tau(a.initial).nbytes > limits.memory:
        reason = f"{len(sigmas):,} × {len(taus):,} products σ_u ∘ τ_w do not fit in memory"
        raise LimitExceeded(reason, limit="memory", instead="use fz.brzozowski")
    futures = times_each_tau(sigmas)

    def interior(vector_future: Integers) -> Integers:
        below = (coding.add(futures, vector_future) == vector_future).all(axis=1)
        coding.work += futures.size // 500 + 5 * int(below.sum())
        return reduce(coding.add, sigmas[below])

    def interiors(vectors: Integers) -> Integers:
        return np.array([interior(future) for future in times_each_tau(vectors)])

    recipe = Recipe(
        INTERIOR,
        A,
        coding,
        root=interiors(a.initial),
        children=lambda vectors: interiors(a.times_each_delta(vectors)),
        final=a.times_final,
        label=a.vector,
        ends=True,
        given=(forwards, backwards),
    )
    return (yield from build(recipe, max_states))
