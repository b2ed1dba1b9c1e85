"""Chapter 5: the greatest invariant quasi-orders, which say how far a state can replace another."""

from typing import Any

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.quotients import reflexive_relation
from fuzzyda.constructions.method import Method
from fuzzyda.constructions.nerode import NERODE
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE
from fuzzyda.engine.construction import first_changed
from fuzzyda.engine.iteration import Iteration
from fuzzyda.engine.process import Process
from fuzzyda.errors import InputError, LimitExceeded, yes_or_no
from fuzzyda.formulas import (
    delta,
    given,
    meet,
    sigma,
    state,
    states_of,
    tau,
    under,
)

tau_u, sigma_u = states_of(REVERSE_NERODE, "u"), states_of(NERODE, "u")

# Algorithm 5.17 and formula (5.21), with φₖ as `state`
RIGHT = Iteration(
    "Greatest right invariant quasi-order",
    symbol="φ",
    first=tau / tau,
    next=state & meet((delta @ state) / (delta @ state)),
    opening="compares the states by their final degrees alone",
    change="One more letter lowers",
)
# Algorithm 5.18, with ψₖ as `state`, and under(f, g) for f \ g
LEFT = Iteration(
    "Greatest left invariant quasi-order",
    symbol="ψ",
    first=under(sigma, sigma),
    next=state & meet(under(state @ delta, state @ delta)),
    opening="compares the states by their initial degrees alone",
    change=RIGHT.change,
)
# Algorithm 5.19
WEAKLY_RIGHT = Iteration(
    "Greatest weakly right invariant quasi-order",
    symbol="φ",
    first=meet(tau_u / tau_u),
    opening="is the greatest relation that leaves every vector of the tree as it is",
)
# Algorithm 5.20, whose title says "right" for "left"
WEAKLY_LEFT = Iteration(
    "Greatest weakly left invariant quasi-order",
    symbol="ψ",
    first=meet(under(sigma_u, sigma_u)),
    opening=WEAKLY_RIGHT.opening,
)


@Method(
    needs=RESIDUATED_LATTICE,
    infinite_with=lambda weak=False: ("language", "reverse_nerode") if weak else (),
)
def right_invariant(
    A: Automaton, weak: bool = False, *, max_states: int | None = None
) -> Process[Matrix]:
    """The greatest quasi-order φ with φ ∘ δₓ ≤ δₓ ∘ φ and φ ∘ τ ≤ τ (Algorithm 5.17).

    It is the limit of φ₁ = τ / τ and φₖ₊₁ = φₖ ∧ ⋀ₓ (δₓ ∘ φₖ) / (δₓ ∘ φₖ). With `weak`, it is the
    greatest with φ ∘ τ_u ≤ τ_u for every word u, which is ⋀ᵤ τ_u / τ_u (Algorithm 5.19). Needs a
    residuated lattice. Both end if only finitely many weights can arise, and otherwise may not.
    The conditions are among (5.1) to (5.8).

    >>> right_invariant(fz.examples.thesis_4_1)
    [1  0  0.5]
    [1  1    1]
    [1  0    1]
    """
    return (WEAKLY_RIGHT if yes_or_no(weak, "weak") else RIGHT).run(A, max_states)


@Method(
    needs=RESIDUATED_LATTICE,
    infinite_with=lambda weak=False: ("language", "nerode") if weak else (),
)
def left_invariant(
    A: Automaton, weak: bool = False, *, max_states: int | None = None
) -> Process[Matrix]:
    """The greatest quasi-order ψ with δₓ ∘ ψ ≤ ψ ∘ δₓ and σ ∘ ψ ≤ σ (Algorithm 5.18).

    With `weak`, it is the greatest with σ_u ∘ ψ ≤ σ_u for every word u (Algorithm 5.20). This is
    the mirror image of `right_invariant`, and needs and ends as that does.

    >>> A = fz.examples.thesis_5_1
    >>> left_invariant(A) == fz.right_invariant(A.reverse()).T
    True
    """
    return (WEAKLY_LEFT if yes_or_no(weak, "weak") else LEFT).run(A, max_states)


def right_relation(A: Automaton, R: Any, max_states: int | None) -> Process[Matrix]:
    """The greatest right invariant quasi-order, or a given R that proves weakly right invariant."""
    if R is None:
        return (yield from RIGHT.run(A, max_states))
    phi = reflexive_relation(A, R, "phi")
    if not (phi @ A.final <= A.final and all(phi @ d <= d @ phi for d in A.transitions.values())):
        kept = first_changed(REVERSE_NERODE, given("R") @ state, A, max_states, R=phi)
        yield from _require_weakly("phi", "right", kept)
    return phi


def left_relation(A: Automaton, R: Any, max_states: int | None) -> Process[Matrix]:
    """The greatest left invariant quasi-order, or a given R that proves weakly left invariant."""
    if R is None:
        return (yield from LEFT.run(A, max_states))
    psi = reflexive_relation(A, R, "psi")
    if not (
        A.initial @ psi <= A.initial and all(d @ psi <= psi @ d for d in A.transitions.values())
    ):
        kept = first_changed(NERODE, state @ given("R"), A, max_states, R=psi)
        yield from _require_weakly("psi", "left", kept)
    return psi


def _require_weakly(argument: str, side: str, first_change: Process[Any]) -> Process[None]:
    """A reflexive relation is weakly invariant just if it changes no vector of a whole tree."""
    try:
        change = yield from first_change
    except LimitExceeded as error:
        error.context = f"{argument} is not {side} invariant, and might not be weakly so."
        raise
    if change:
        name, before, after = change
        raise InputError(
            f"{argument} is not weakly {side} invariant: it turns {name} = {before} into {after}, "
            f"and might change the language. Use fz.{side}_invariant(A, weak=True), or a reflexive "
            "relation below that."
        )
