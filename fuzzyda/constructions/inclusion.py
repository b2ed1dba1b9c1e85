"""Chapter 6: the minimal automaton by the degree of language inclusion."""

from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.reverse_nerode import reverse_nerode_recipe
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build, explore

INCLUSION = Legend(
    "Inclusion automaton",
    "d_[{u}]",
    "⋀_[v] τ_[v] → σ ∘ τ_[v]",
    "⋀_[v] τ_[v] → d_[{u}] ∘ δ_[{x}] ∘ τ_[v]",
    "d_[{u}] ∘ τ",
)


@construction
@infinite_with("language", "reverse_nerode")
def by_inclusion(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton, by degrees of language inclusion (Algorithm 6.4).

    d_u(a) is the degree to which the right language of state a is included in the derivative of
    the language by u. With τ_v running over the states of the reverse Nerode automaton,

        d_ε(a) = ⋀ᵥ τ_v(a) → σ ∘ τ_v,    d_ux(a) = ⋀ᵥ τ_v(a) → d_u ∘ δₓ ∘ τ_v,

    and the final weight is d_u ∘ τ (Theorems 6.2 and 6.3). Needs a residuated lattice, and ends if
    the reverse Nerode construction does.

    >>> by_inclusion(fz.examples.thesis_4_1).labels
    ((1, 0, 0.5), (1, 0.5, 1), (1, 1, 1))
    """
    require(A, RESIDUATED_LATTICE, "by_inclusion")
    a = Coded(A)
    backwards = yield from explore(reverse_nerode_recipe(a), max_states)
    taus = a.entries(backwards.states)
    times_each_tau, implied_by_taus = a.coding.times(taus.T), a.coding.implies(taus)
    recipe = Recipe(
        INCLUSION,
        A,
        a.coding,
        root=implied_by_taus(times_each_tau(a.initial)),
        children=lambda d: implied_by_taus(times_each_tau(a.times_each_delta(d))),
        final=a.times_final,
        label=a.vector,
        ends=True,
        given=backwards,
    )
    return (yield from build(recipe, max_states))
