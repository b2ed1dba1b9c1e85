"""Chapter 6: the minimal automaton by the degree of language inclusion."""

from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import MINIMAL, Method
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process
from fuzzyda.formulas import delta, meet, sigma, state, states_of, tau

tau_v = states_of(REVERSE_NERODE, "v")

# `@` binds before `>>`, which works by entry, so the page's argument (a) is left out.
INCLUSION = Construction(
    "Inclusion automaton",
    symbol="d",
    root=meet(tau_v >> sigma @ tau_v),  # (6.1)
    child=meet(tau_v >> state @ delta @ tau_v),  # (6.2)
    final=state @ tau,
    ends=True,  # It is the minimal automaton, which is finite once the τ_v are.
)


@Method(
    result="the automaton by degrees of language inclusion",
    source="Algorithm 6.4",
    trees=(INCLUSION,),
    needs=RESIDUATED_LATTICE,
    gives=MINIMAL,
    infinite_with=("language", "reverse_nerode"),
)
def by_inclusion(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton, by degrees of language inclusion (Algorithm 6.4).

    d_u(a) is the degree to which the right language of state a is included in the derivative of
    the language by u, by (6.7). With τ_v running over the states of the reverse Nerode automaton,

        d_ε(a) = ⋀ᵥ τ_v(a) → σ ∘ τ_v,    d_ux(a) = ⋀ᵥ τ_v(a) → d_u ∘ δₓ ∘ τ_v,

    and the final weight is d_u ∘ τ (Theorems 6.2 and 6.3). Needs a residuated lattice, and ends if
    the reverse Nerode construction does.

    >>> by_inclusion(fz.examples.thesis_4_1).labels
    ((1, 0, 0.5), (1, 0.5, 1), (1, 1, 1))
    """
    return INCLUSION.run(A, max_states)
