"""Chapter 4: the minimal automaton by reversing twice."""

from dataclasses import replace
from typing import Any

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, SEMIRING
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE, reverse_nerode_recipe
from fuzzyda.constructions.two_in_one import reverse_two_in_one
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction, stepwise
from fuzzyda.engine.search import build

FIRST_PASS = replace(REVERSE_NERODE, title="Reverse Nerode automaton (first pass)")
# Primes mark the parts of the automaton that the first pass made.
SECOND_PASS = Legend("Brzozowski automaton", "β_[{u}]", "τ′", "δ′_[{x}] ∘ β_[{u}]", "σ′ ∘ β_[{u}]")


def second_pass(
    first: DeterministicAutomaton, max_states: int | None
) -> Process[DeterministicAutomaton]:
    """The minimal automaton for the reverse of the language of an accessible automaton."""
    return (yield from build(reverse_nerode_recipe(Coded(first), SECOND_PASS), max_states))


@construction
@infinite_with(
    "language", "reverse_nerode", unless=lambda psi=None: () if psi is None else ("reverse_nerode",)
)
def brzozowski(
    A: Automaton, psi: Any = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton, by the reverse Nerode construction twice over.

    This is Algorithm 4.5 and Theorem 4.3. It needs a semiring, and ends if the first pass does.
    Over a residuated lattice, a reflexive, weakly left invariant relation `psi` makes the first
    pass `reverse_two_in_one`, which can be much smaller (Theorem 5.8). The label of state β_u is
    a vector over the states of the first pass. `max_states` applies to each pass.

    >>> brzozowski(fz.examples.thesis_4_1).final
    (0, 0.5, 1)
    """
    require(A, SEMIRING, "brzozowski")
    if psi is None:
        first = yield from build(reverse_nerode_recipe(Coded(A), FIRST_PASS), max_states)
    else:
        require(A, RESIDUATED_LATTICE, "brzozowski with psi")
        first = yield from stepwise(reverse_two_in_one)(A, psi, max_states=max_states)
    return (yield from second_pass(first, max_states))
