"""Comparing the languages of two automata: equality with a witness, and the degree of inclusion."""

from dataclasses import dataclass
from functools import reduce

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import truncated
from fuzzyda.algebra.truncation import can_be_truncated, furthest
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.reshape import joined, trim
from fuzzyda.automata.words import Word, spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.nerode import NERODE
from fuzzyda.constructions.operands import side_by_side
from fuzzyda.constructions.quasi_orders import RIGHT
from fuzzyda.constructions.reduction.pushing import why_not_sequential
from fuzzyda.constructions.two_in_one import TWO_IN_ONE
from fuzzyda.engine.coded import Coded, coding_for_paths, coding_of
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.linear import Basis, dot, numbers
from fuzzyda.engine.pairs import PAIRS, combined, first_difference
from fuzzyda.engine.process import Entrant, Process, construction, quietly, race, stepwise
from fuzzyda.engine.walks import walk
from fuzzyda.rich import Rich

Difference = Process[Word | None]
"""The search for the first word on which two automata differ."""

_SOON = 20_000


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

    A letter that only one of them has weighs zero in the other. The answer is sure to come where
    only finitely many weights can arise, over the natural and the rational numbers, and over the
    product, Viterbi, tropical and arctic structures if either language has finitely many weights.
    For other pairs over those four, no algorithm is sure to answer (Krob). If the searches that are
    tried do not end, the question stays open: `LimitExceeded` is raised.

    >>> A = fz.examples.thesis_4_1
    >>> equivalent(A, fz.brzozowski(A))
    Equivalent: every word has the same weight in both.
    >>> equivalent(fz.examples.thesis_3_2, fz.examples.thesis_6_1)
    Not equivalent: x weighs 0 in the first and 1 in the second.
    """
    A, B = side_by_side(A, B)

    if not why_not_deterministic(A) and not why_not_deterministic(B):
        word = yield from _by_states(A, B, max_states)
    elif all(getattr(A, part) == getattr(B, part) for part in ("initial", "transitions", "final")):
        word = None
    elif A.structure.has_division and not (why_not_sequential(A) or why_not_sequential(B)):
        word = yield from _by_factors(NERODE, A, B, max_states, ends=True)
    else:
        word = yield from _raced(A, B, max_states)
    return Verdict(A.structure) if word is None else Verdict(A.structure, word, (A(word), B(word)))


def _raced(A: Automaton, B: Automaton, max_states: int | None) -> Difference:
    structure, is_open = A.structure, coding_of(A, B).is_open
    undecided = "No word was found on which the two differ, and no proof that there is none."
    if structure.arithmetic in ("natural", "rational"):
        routes = [_by_linear_algebra(A, B, max_states), _by_vectors(A, B, max_states)]
        return race([*map(Entrant, routes)], undecided)
    routes = [_by_vectors(A, B, max_states)]
    if structure.has_division and is_open:
        routes = [_by_factors(NERODE, A, B, max_states)]
        if structure.laws >= RESIDUATED_LATTICE:
            routes.append(_by_factors(TWO_IN_ONE, A, B, max_states))
    entrants = [*map(Entrant, [*routes, _by_states(A, B, max_states)])]
    if can_be_truncated(structure) and is_open:
        entrants += [Entrant(_by_truncation(*pair, max_states), _SOON) for pair in ((A, B), (B, A))]
    if structure.has_division or structure.arithmetic == "arctic":
        undecided += f" Over the {structure.name} structure no algorithm decides this in general."
    if can_be_truncated(structure):
        undecided += " If one language has finitely many weights, higher limits will decide it."
    return race(entrants, undecided)


def _by_states(A: Automaton, B: Automaton, max_states: int | None) -> Difference:
    D, E = yield from deterministic_pair(A, B, max_states)
    return (yield from first_difference(walk(D, PAIRS), walk(E, PAIRS), max_states))


def _by_vectors(A: Automaton, B: Automaton, max_states: int | None) -> Difference:
    """The two Nerode trees in step. That finds any difference, but may be endless."""
    coding = coding_for_paths(A, B)
    first = yield from NERODE.recipe(Coded(A, coding=coding), {}, max_states)
    second = yield from NERODE.recipe(Coded(B, coding=coding), {}, max_states)
    return (yield from first_difference(first, second, max_states))


def _by_factors(
    tree: Construction, A: Automaton, B: Automaton, max_states: int | None, ends: bool = False
) -> Difference:
    """Scaling both vectors by one factor keeps their weights equal, or keeps them unequal.

    It `ends` if each word has at most one path in each automaton. Then a pair of useful states is
    reached with only one ratio of weights, or else the languages differ.
    """
    useful, both = (trim(A), trim(B)), []
    coding = Interned(A.structure) if tree.given else coding_for_paths(*useful, interned=True)
    for each in useful:
        given = {"phi": (yield from quietly(RIGHT.run(each, None)))} if tree.given else {}
        both.append((yield from tree.recipe(Coded(each, coding=coding), given, max_states)))
    first, second = (recipe._replace(ends=True) if ends else recipe for recipe in both)
    return (yield from first_difference(first, second, max_states, normalizes=True))


def _by_truncation(A: Automaton, B: Automaton, max_states: int | None) -> Difference:
    """If no weight of A is beyond a threshold, then one of B that is differs from it anyway."""
    D = yield from as_table(A, max_states)
    over = truncated(A.structure, furthest(A.structure, D.tree.final.values))
    exact, other = (each.reweighted(over, over.weight) for each in (D, trim(B)))
    return (yield from _by_vectors(exact, other, max_states))


def _by_linear_algebra(A: Automaton, B: Automaton, max_states: int | None) -> Difference:
    """A(u) − B(u) is linear in the vector of u, so it is enough to try a basis (Tzeng).

    A word that is left out is a combination of earlier ones, so the witness is still the first.
    """
    both = joined(A, B)
    difference = {at: w if at < len(A) else -w for at, w in numbers(both.final).items()}
    return Basis(both, max_states).grow(until=lambda vector: dot(vector, difference))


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
    degrees = yield from combined(D, E, structure.residuum, PAIRS, max_states)
    return reduce(structure.meet, degrees.tree.final.values)
