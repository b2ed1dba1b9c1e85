"""Chapter 5: determinizing and reducing in one go."""

from typing import Any

from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import REVERSED, SAME, Method
from fuzzyda.constructions.quasi_orders import left_relation, right_invariant, right_relation
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process, stepwise
from fuzzyda.formulas import (
    delta,
    given,
    sigma,
    state,
    tau,
)

phi, psi = given("phi"), given("psi")

# Formulas (5.11) and (5.13)
TWO_IN_ONE = Construction(
    "Two-in-one automaton",
    symbol="φ",
    root=sigma @ phi,
    child=state @ delta @ phi,
    final=state @ tau,
)

# Formulas (5.17) and (5.19)
REVERSE_TWO_IN_ONE = Construction(
    "Reverse two-in-one automaton",
    symbol="ψ^",
    root=psi @ tau,
    child=psi @ (delta @ state),
    final=sigma @ state,
    backwards=True,
)


@Method(
    result="the two-in-one automaton",
    source="Algorithm 5.15",
    trees=(TWO_IN_ONE,),
    needs=RESIDUATED_LATTICE,
    gives=SAME,
    infinite_with=("language",),
    is_way_out=True,
)
def two_in_one(
    A: Automaton, phi: Any = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The automaton A_φ (Algorithm 5.15): the Nerode construction, widened by φ at every step.

    Its states are φ_ε = σ ∘ φ and φ_ux = φ_u ∘ δₓ ∘ φ, of final weight φ_u ∘ τ. It is equivalent to
    A if `phi` is reflexive and weakly right invariant (Theorem 5.1), which is checked. The default
    is the greatest right invariant quasi-order. Needs a residuated lattice. It ends if only
    finitely many weights can arise, and may end where the Nerode construction does not. The
    reverse happens too, since the search for the default φ may itself be endless.

    >>> len(two_in_one(fz.examples.thesis_4_1))
    3
    """
    phi = yield from right_relation(A, phi, max_states)
    return (yield from TWO_IN_ONE.run(A, max_states, phi=phi))


@Method(
    source="Algorithms 5.19 and 5.15",
    needs=RESIDUATED_LATTICE,
    gives=SAME,
    infinite_with=("language", "reverse_nerode"),
)
def two_in_one_weak(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """A_φ for the greatest weakly right invariant quasi-order φ."""
    phi = yield from stepwise(right_invariant)(A, weak=True, max_states=max_states)
    return (yield from TWO_IN_ONE.run(A, max_states, phi=phi))


@Method(
    result="the reverse two-in-one automaton",
    source="Algorithm 5.16",
    trees=(REVERSE_TWO_IN_ONE,),
    needs=RESIDUATED_LATTICE,
    gives=REVERSED,
    infinite_with=("language",),
)
def reverse_two_in_one(
    A: Automaton, psi: Any = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The automaton A^ψ (Algorithm 5.16): the mirror image of `two_in_one`, for reversed words.

    Its states are ψ^ε = ψ ∘ τ and ψ^xu = ψ ∘ δₓ ∘ ψ^u, of final weight σ ∘ ψ^u. `psi` must be
    reflexive and weakly left invariant (Theorem 5.5), and defaults to the greatest left invariant
    quasi-order. It needs and ends as `two_in_one` does.

    >>> A = fz.examples.thesis_5_1
    >>> reverse_two_in_one(A)("xy") == A("yx")
    True
    """
    psi = yield from left_relation(A, psi, max_states)
    return (yield from REVERSE_TWO_IN_ONE.run(A, max_states, psi=psi))
