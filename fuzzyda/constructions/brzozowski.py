"""Chapter 4: the minimal automaton by reversing twice."""

from dataclasses import replace
from typing import Any

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, SEMIRING
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import MINIMAL, Method, require
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE
from fuzzyda.constructions.two_in_one import reverse_two_in_one
from fuzzyda.engine.process import Process, stepwise

FIRST_PASS = replace(REVERSE_NERODE, name="Reverse Nerode automaton (first pass)")
# Primes mark the parts of the automaton that the first pass made. Two reversals cancel, so a state
# is named β_ux, forwards, where Algorithm 4.4 would have xu.
SECOND_PASS = replace(
    REVERSE_NERODE, name="Brzozowski automaton", symbol="β", prime="′", backwards=False
)


@Method(
    result="the Brzozowski automaton",
    source="Algorithm 4.5",
    trees=(FIRST_PASS, SECOND_PASS),
    needs=SEMIRING,
    gives=MINIMAL,
    infinite_with=lambda psi=None: ("language", "reverse_nerode") if psi is None else ("language",),
    is_way_out=True,
)
def brzozowski(
    A: Automaton, psi: Any = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton, by the reverse Nerode construction twice over.

    This is Algorithm 4.5. Theorem 4.3 is stated for residuated lattices, but a semiring is enough.
    It ends if the first pass does.

    Over a residuated lattice, a reflexive, weakly left invariant relation `psi` makes the first
    pass `reverse_two_in_one`, which can be much smaller (Theorem 5.8). The label of state β_u is
    a vector over the states of the first pass. `max_states` applies to each pass.

    >>> brzozowski(fz.examples.thesis_4_1).final
    (0, 0.5, 1)
    """
    if psi is None:
        first = yield from FIRST_PASS.run(A, max_states)
    else:
        require(A, RESIDUATED_LATTICE, "brzozowski with psi")
        first = yield from stepwise(reverse_two_in_one)(A, psi, max_states=max_states)
    return (yield from SECOND_PASS.run(first, max_states))
