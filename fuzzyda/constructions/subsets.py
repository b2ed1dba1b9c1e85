"""The full fuzzy subset construction of Bělohlávek, and of Li and Pedrycz.

Chapter 3 opens with it, and cites it as [12] and [72].
"""

from fuzzyda.algebra.laws import LATTICE_ORDERED_MONOID
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import SAME, Method
from fuzzyda.constructions.nerode import NERODE
from fuzzyda.engine.all_vectors import on_all_vectors
from fuzzyda.engine.process import Process


@Method(
    source="Bělohlávek; Li and Pedrycz",
    needs=LATTICE_ORDERED_MONOID,
    gives=SAME,
    infinite_with=("language", "nerode", "values"),
)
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
    return on_all_vectors(NERODE, "Fuzzy subset automaton", A, max_states)
