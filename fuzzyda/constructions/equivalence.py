"""Comparing the languages of two automata: equality with a witness, and the degree of inclusion."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import reduce

import numpy as np

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import has_division
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.reshape import side_by_side, trim
from fuzzyda.automata.tree import Legend
from fuzzyda.automata.words import Word, spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.factorization import normalized, widened
from fuzzyda.constructions.nerode import nerode_recipe, walk_recipe
from fuzzyda.constructions.quasi_orders import right_invariant
from fuzzyda.engine.coded import Coded, coding_of
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.process import Process, construction, quietly, race, stepwise
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import Search, explore
from fuzzyda.rich import Rich

PAIRS = Legend(
    "Both automata side by side", "p_[{u}]", "the two starts", "p_[{u}] after {x}", "two weights"
)


@dataclass(frozen=True, repr=False)
class Verdict(Rich):
    """True if two automata agree on every word. If not, `witness` is the first word on which they
    differ, shorter words coming first, and `weights` are the two weights it gets.
    """

    structure: Structure
    witness: Word | None = None
    weights: tuple[Weight, Weight] | None = None

    def __bool__(self) -> bool:
        return self.witness is None

    def __repr__(self) -> str:
        if self.witness is None or self.weights is None:
            return "Equivalent: every word has the same weight in both."
        first, second = map(self.structure.show, self.weights)
        return (
            f"Not equivalent: {spelled(self.witness)} weighs {first} in the first "
            f"and {second} in the second."
        )


def _together(first: Recipe, second: Recipe) -> tuple[Recipe, Callable[[Integers], Integers]]:
    """Two searches in step, with the final weights of the first, and those of the second apart."""
    cut = first.root.shape[1]
    left, right = first.label, second.label
    assert left
    assert right
    recipe = first._replace(
        legend=PAIRS,
        root=np.hstack([first.root, second.root]),
        children=lambda pairs: np.hstack(
            [first.children(pairs[:, :cut]), second.children(pairs[:, cut:])]
        ),
        final=lambda pairs: first.final(pairs[:, :cut]),
        label=lambda pair: (left(pair[:cut]), right(pair[cut:])),
    )
    return recipe, lambda pairs: second.final(pairs[:, cut:])


def state_pairs(
    D: DeterministicAutomaton, E: DeterministicAutomaton
) -> tuple[Recipe, Callable[[Integers], Integers]]:
    """The tree of the pairs of states that words reach in two automata over one alphabet."""
    return _together(walk_recipe(D, PAIRS), walk_recipe(E, PAIRS))


def as_table(A: Automaton, max_states: int | None) -> Process[DeterministicAutomaton]:
    """A deterministic automaton for the language of A: A itself, if it is one."""
    if why_not_deterministic(A):
        return (yield from quietly(stepwise(determinize)(A, max_states=max_states)))
    return as_deterministic(A)


def deterministic_pair(
    A: Automaton, B: Automaton, max_states: int | None
) -> Process[tuple[DeterministicAutomaton, DeterministicAutomaton]]:
    return (yield from as_table(A, max_states)), (yield from as_table(B, max_states))


@construction
def equivalent(A: Automaton, B: Automaton, *, max_states: int | None = None) -> Process[Verdict]:
    """Whether two automata give every word the same weight, with a shortest witness if not.

    A letter that only one of them has weighs zero in the other. The two Nerode trees are searched
    in step, which finds any difference, while both automata are also determinized, which may end
    where those trees do not. Over the product, Viterbi and tropical structures each pair of
    vectors is normalized, as in `by_factorization`. If nothing ends the question stays open:
    `LimitExceeded` is raised.

    >>> A = fz.examples.thesis_4_1
    >>> equivalent(A, fz.brzozowski(A))
    Equivalent: every word has the same weight in both.
    >>> equivalent(fz.examples.thesis_3_2, fz.examples.thesis_6_1)
    Not equivalent: x weighs 0 in the first and 1 in the second.
    """
    A, B = side_by_side(A, B)

    def first_difference(recipe: Recipe, other: Callable[[Integers], Integers]) -> Process[Verdict]:
        search = Search(recipe, max_states)
        state = yield from search.run(until=lambda pairs: recipe.final(pairs) != other(pairs))
        if state is None:
            return Verdict(A.structure)
        word = search.word(state)
        return Verdict(A.structure, word, (A(word), B(word)))

    def by_vectors() -> Process[Verdict]:
        a = Coded(A, B)
        recipes = nerode_recipe(a), nerode_recipe(Coded(B, coding=a.coding))
        return (yield from first_difference(*_together(*recipes)))

    def by_factors(widens: bool) -> Process[Verdict]:
        """Scaling both vectors by one factor keeps their weights equal, or keeps them unequal."""
        coding, recipes = Interned(A.structure), []
        for each in trim(A), trim(B):
            phi = (yield from quietly(stepwise(right_invariant)(each))) if widens else None
            recipes.append(widened(nerode_recipe(Coded(each, coding=coding)), coding, phi))
        pairs, other = _together(*recipes)
        return (yield from first_difference(normalized(pairs, coding), other))

    def by_states() -> Process[Verdict]:
        D, E = yield from deterministic_pair(A, B, max_states)
        recipe, final_in_e = state_pairs(D, E)
        code_in_d = {weight: code for code, weight in enumerate(D.tree.final.values)}
        recoded = np.array([code_in_d.get(weight, -1) for weight in E.tree.final.values])
        return (yield from first_difference(recipe, lambda pairs: recoded[final_in_e(pairs)]))

    if not why_not_deterministic(A) and not why_not_deterministic(B):
        return (yield from by_states())
    if len(A) == len(B) and (A.initial, A.transitions, A.final) == (
        B.initial,
        B.transitions,
        B.final,
    ):
        return Verdict(A.structure)
    undecided = "No word was found on which the two differ, and no proof that there is none."
    routes = [by_vectors(), by_states()]
    if has_division(A.structure) and coding_of(A, B).is_open:
        routes[:1] = [
            by_factors(False),
            *[by_factors(True)] * (A.structure.laws >= RESIDUATED_LATTICE),
        ]
    return (yield from race(routes, undecided))


@construction
def inclusion_degree(
    A: Automaton, B: Automaton, *, max_states: int | None = None
) -> Process[Weight]:
    """The degree to which the language of A is included in that of B: ⋀ᵤ A(u) → B(u).

    Needs a residuated lattice, and ends if both automata can be determinized.

    >>> A = fz.examples.thesis_4_1
    >>> B = A.derivative("x")
    >>> inclusion_degree(A, B), inclusion_degree(B.derivative("x"), B)
    (1, 0.5)
    """
    A, B = side_by_side(A, B)
    structure = A.structure
    structure.require(RESIDUATED_LATTICE, "fz.inclusion_degree", "fz.equivalent does apply.")
    D, E = yield from deterministic_pair(A, B, max_states)
    recipe, final_in_e = state_pairs(D, E)
    pairs = (yield from explore(recipe, max_states)).states
    codes = set(zip(recipe.final(pairs).tolist(), final_in_e(pairs).tolist(), strict=True))
    degrees = (structure.residuum(D.tree.final.values[d], E.tree.final.values[e]) for d, e in codes)
    return reduce(structure.meet, degrees)
