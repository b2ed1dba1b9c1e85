"""Chapter 4: the reverse Nerode automaton, on which all the later constructions draw."""

from fuzzyda.algebra.laws import SEMIRING
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import REVERSED, Method
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process
from fuzzyda.formulas import delta, sigma, state, tau

# Formula (4.2). Its τ_u ∘ σ is σ ∘ τ_u in Algorithm 4.4, as it must be if ⊗ does not commute.
REVERSE_NERODE = Construction(
    "Reverse Nerode automaton",
    symbol="τ",
    root=tau,
    child=delta @ state,
    final=sigma @ state,
    backwards=True,
)


@Method(
    result="the reverse Nerode automaton",
    source="Algorithm 4.4",
    trees=(REVERSE_NERODE,),
    needs=SEMIRING,
    gives=REVERSED,
    infinite_with=("language", "reverse_nerode"),
)
def reverse_nerode(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The reverse Nerode automaton (Algorithm 4.4), which reads words backwards.

    Its states are the vectors τ_ε = τ and τ_xu = δₓ ∘ τ_u, of final weight σ ∘ τ_u, so it gives a
    word the weight that A gives its reverse. The thesis has a residuated lattice, but any semiring
    will do. It ends if only finitely many weights can arise, and may end where the Nerode
    construction does not.

    >>> reverse_nerode(fz.examples.thesis_4_1).labels
    ((0, 1, 0), (0.5, 1, 1), (1, 1, 1))
    """
    return REVERSE_NERODE.run(A, max_states)
