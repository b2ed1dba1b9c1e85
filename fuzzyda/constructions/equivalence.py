"""Comparing the languages of two automata: equality with a witness, and the degree of inclusion."""

from dataclasses import dataclass
from functools import reduce

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.reshape import side_by_side, trim
from fuzzyda.automata.words import Word, spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.nerode import NERODE
from fuzzyda.constructions.quasi_orders import RIGHT
from fuzzyda.constructions.two_in_one import TWO_IN_ONE
from fuzzyda.engine.coded import Coded, coding_for_paths, coding_of
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.pairs import PAIRS, combined, first_difference
from fuzzyda.engine.process import Process, construction, quietly, race, stepwise
from fuzzyda.engine.walks import walk
from fuzzyda.rich import Rich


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

    A letter that only one of them has weighs zero in the other. The two Nerode trees are searched
    in step, which finds any difference, while both automata are also determinized, which may end
    where those trees do not. Over a structure with a division, each pair of
    vectors is normalized, as in `by_factorization`. If nothing ends the question stays open:
    `LimitExceeded` is raised.

    >>> A = fz.examples.thesis_4_1
    >>> equivalent(A, fz.brzozowski(A))
    Equivalent: every word has the same weight in both.
    >>> equivalent(fz.examples.thesis_3_2, fz.examples.thesis_6_1)
    Not equivalent: x weighs 0 in the first and 1 in the second.
    """
    A, B = side_by_side(A, B)

    def by_vectors() -> Process[Word | None]:
        coding = coding_for_paths(A, B)
        first = yield from NERODE.recipe(Coded(A, coding=coding), {}, max_states)
        second = yield from NERODE.recipe(Coded(B, coding=coding), {}, max_states)
        return (yield from first_difference(first, second, max_states))

    def by_factors(tree: Construction) -> Process[Word | None]:
        """Scaling both vectors by one factor keeps their weights equal, or keeps them unequal."""
        useful, both = (trim(A), trim(B)), []
        coding = Interned(A.structure) if tree.given else coding_for_paths(*useful, divides=True)
        for each in useful:
            given = {"phi": (yield from quietly(RIGHT.run(each, None)))} if tree.given else {}
            both.append((yield from tree.recipe(Coded(each, coding=coding), given, max_states)))
        return (yield from first_difference(both[0], both[1], max_states, normalizes=True))

    def by_states() -> Process[Word | None]:
        D, E = yield from deterministic_pair(A, B, max_states)
        return (yield from first_difference(walk(D, PAIRS), walk(E, PAIRS), max_states))

    if not why_not_deterministic(A) and not why_not_deterministic(B):
        word = yield from by_states()
    elif all(getattr(A, part) == getattr(B, part) for part in ("initial", "transitions", "final")):
        word = None
    else:
        routes = [by_vectors()]
        if A.structure.has_division and coding_of(A, B).is_open:
            routes = [by_factors(NERODE)]
            if A.structure.laws >= RESIDUATED_LATTICE:
                routes.append(by_factors(TWO_IN_ONE))
        undecided = "No word was found on which the two differ, and no proof that there is none."
        word = yield from race([*routes, by_states()], undecided)
    return Verdict(A.structure) if word is None else Verdict(A.structure, word, (A(word), B(word)))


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
