"""Chapter 5: determinizing and reducing in one go, and the children automaton."""

from typing import Any

import numpy as np

from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, as_deterministic
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.quasi_orders import LEFT, RIGHT, invariant_relation
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build

TWO_IN_ONE = Legend(
    "Two-in-one automaton", "φ_[{u}]", "σ ∘ φ", "φ_[{u}] ∘ δ_[{x}] ∘ φ", "φ_[{u}] ∘ τ"
)
REVERSE_TWO_IN_ONE = Legend(
    "Reverse two-in-one automaton",
    "ψ^[{u}]",
    "ψ ∘ τ",
    "ψ ∘ δ_[{x}] ∘ ψ^[{u}]",
    "σ ∘ ψ^[{u}]",
    backwards=True,
)
CHILDREN = Legend(
    "Children automaton",
    "c_[{u}]",
    "the children and final weight of the initial state",
    "the children and final weight of the {x}-child in c_[{u}]",
    "the last part of c_[{u}]",
)


@construction
@infinite_with("language")
def two_in_one(
    A: Automaton, phi: Any = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The automaton A_φ (Algorithm 5.15): the Nerode construction, widened by φ at every step.

    Its states are φ_ε = σ ∘ φ and φ_ux = φ_u ∘ δₓ ∘ φ, of final weight φ_u ∘ τ. It is equivalent to
    A if `phi` is reflexive and weakly right invariant (Theorem 5.1), which is checked. The default
    is the greatest right invariant quasi-order. Needs a residuated lattice. It ends if only
    finitely many weights can arise, and may end where the Nerode construction does not.

    >>> len(two_in_one(fz.examples.thesis_4_1))
    3
    """
    require(A, RESIDUATED_LATTICE, "two_in_one")
    phi = yield from invariant_relation(A, phi, RIGHT, max_states)
    a = Coded(A, phi)
    times_phi = a.coding.times(a.coding.entries(phi))
    recipe = Recipe(
        TWO_IN_ONE,
        A,
        a.coding,
        root=times_phi(a.initial),
        children=lambda vectors: times_phi(a.times_each_delta(vectors)),
        final=a.times_final,
        label=a.vector,
        given=phi,
    )
    return (yield from build(recipe, max_states))


@construction
@infinite_with("language")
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
    require(A, RESIDUATED_LATTICE, "reverse_two_in_one")
    psi = yield from invariant_relation(A, psi, LEFT, max_states)
    a = Coded(A, psi)
    psi_times = a.coding.times(a.coding.entries(psi).T, on_left=True)
    recipe = Recipe(
        REVERSE_TWO_IN_ONE,
        A,
        a.coding,
        root=psi_times(a.final),
        children=lambda vectors: psi_times(a.each_delta_times(vectors)),
        final=a.initial_times,
        label=a.vector,
        given=psi,
    )
    return (yield from build(recipe, max_states))


@construction
def children(D: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The children automaton (Algorithm 5.21) of a deterministic automaton.

    A state is a state of D seen only through its children and its final weight, so states that
    agree on both become one. It is equivalent to D, no larger, and always ends, over any structure.

    >>> len(children(fz.nerode(fz.examples.thesis_3_2)))
    4
    """
    table = as_deterministic(D)
    final = table.tree.final
    families = np.column_stack([table.successors, final.codes])
    recipe = Recipe(
        CHILDREN,
        table,
        final.values,
        root=families[:1],
        children=lambda states: families[states[:, :-1].ravel()],
        final=lambda states: states[:, -1],
        label=lambda state: (*(table.states[at] for at in state[:-1]), final.values[state[-1]]),
    )
    return (yield from build(recipe, max_states))
