"""Two trees grown in step, so that each word leads to a pair of states."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.automata.words import Word
from fuzzyda.engine.compiling import normalized
from fuzzyda.engine.process import Process
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import Search, build
from fuzzyda.engine.walks import walk

PAIRS = Legend(
    "Both automata side by side", "p_[{u}]", "the two starts", "p_[{u}] after {x}", "two weights"
)


def _together(first: Recipe, second: Recipe) -> tuple[Recipe, Callable[[Integers], Integers]]:
    """The tree of pairs with the final weights of the first, and those of the second apart."""
    cut = first.root.shape[1]
    recipe = first._replace(
        legend=PAIRS,
        formulas=(),
        ends=first.ends and second.ends,
        root=np.hstack([first.root, second.root]),
        children=lambda pairs: np.hstack(
            [first.children(pairs[:, :cut]), second.children(pairs[:, cut:])]
        ),
        final=lambda pairs: first.final(pairs[:, :cut]),
        label=lambda pair: (first.label(pair[:cut]), second.label(pair[cut:])),
    )
    return recipe, lambda pairs: second.final(pairs[:, cut:])


def first_difference(
    first: Recipe, second: Recipe, max_states: int | None, normalizes: bool = False
) -> Process[Word | None]:
    """The first word that two trees weigh differently. They share a coding, or have none."""
    recipe, other = _together(first, second)
    if normalizes:
        recipe = normalized(recipe)._replace(factors=None)
    recoded = None
    if isinstance(first.weights, tuple) and isinstance(second.weights, tuple):
        codes = {weight: code for code, weight in enumerate(first.weights)}
        recoded = np.array([codes.get(weight, -1) for weight in second.weights])

    def differ(pairs: Integers) -> NDArray[np.bool_]:
        theirs = other(pairs) if recoded is None else recoded[other(pairs)]
        return np.asarray(recipe.final(pairs) != theirs)

    search = Search(recipe, max_states)
    state = yield from search.run(until=differ)
    return None if state is None else search.word(state)


def combined(
    D: DeterministicAutomaton,
    E: DeterministicAutomaton,
    operation: Callable[[Weight, Weight], Weight],
    legend: Legend,
    max_states: int | None,
) -> Process[DeterministicAutomaton]:
    """The automaton for u ↦ operation(D(u), E(u)), on the pairs of states that words reach."""
    recipe, other = _together(walk(D, legend), walk(E, legend))
    ours, theirs = D.tree.final.values, E.tree.final.values
    weights: list[Weight] = []
    codes: dict[Weight, int] = {}

    def code(pair: int) -> int:
        weight = operation(ours[pair // len(theirs)], theirs[pair % len(theirs)])
        if codes.setdefault(weight, len(weights)) == len(weights):
            weights.append(weight)
        return codes[weight]

    def final(pairs: Integers) -> Integers:
        both = recipe.final(pairs).astype(np.int64) * len(theirs) + other(pairs)
        different, places = np.unique(both, return_inverse=True)
        return np.array(list(map(code, different.tolist())))[places]

    return build(recipe._replace(legend=legend, weights=weights, final=final), max_states)
