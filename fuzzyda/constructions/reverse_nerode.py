"""Chapter 4: the reverse Nerode automaton, on which all the later constructions draw."""

from fuzzyda.algebra.laws import SEMIRING
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import build

REVERSE_NERODE = Legend(
    "Reverse Nerode automaton", "τ_[{u}]", "τ", "δ_[{x}] ∘ τ_[{u}]", "σ ∘ τ_[{u}]", backwards=True
)


def reverse_nerode_recipe(a: Coded, legend: Legend = REVERSE_NERODE) -> Recipe:
    """The tree of the vectors τ_u. For a deterministic automaton they only rearrange τ."""
    A = a.automaton
    ends = isinstance(A, DeterministicAutomaton)
    return Recipe(legend, A, a.coding, a.final, a.each_delta_times, a.initial_times, a.vector, ends)


@construction
@infinite_with("language", "reverse_nerode")
def reverse_nerode(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The reverse Nerode automaton (Algorithm 4.4), which reads words backwards.

    Its states are the vectors τ_ε = τ and τ_xu = δₓ ∘ τ_u, of final weight σ ∘ τ_u, so it gives a
    word the weight that A gives its reverse. Needs a semiring, commutative or not. It ends if only
    finitely many weights can arise, and may end where the Nerode construction does not.

    >>> reverse_nerode(fz.examples.thesis_4_1).labels
    ((0, 1, 0), (0.5, 1, 1), (1, 1, 1))
    """
    require(A, SEMIRING, "reverse_nerode")
    return (yield from build(reverse_nerode_recipe(Coded(A)), max_states))
