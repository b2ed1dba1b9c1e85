"""Chapter 5: the children automaton."""

from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import SAME, Method
from fuzzyda.constructions.nerode import theta
from fuzzyda.constructions.two_in_one import two_in_one
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process, stepwise
from fuzzyda.formulas import last, part
from fuzzyda.formulas.syntax import start

# The page has the states φ_u^c = (φ_ux₁, …, φ_uxₘ, φ_u ∘ τ), and by (5.20) the child φ_ux^c and the
# final weight φ_u ∘ τ. These formulas run on D = A_φ, so that `delta` and `tau` are those of A_φ:
# `start` is its initial state φ_ε, and `part("q")` is the member φ_ux of the tuple. For a state q
# of D, theta(q) lists the children of q and then its final weight. Here φ_u^c is c_u, for any D.
CHILDREN = Construction(
    "Children automaton", symbol="c", root=theta(start), child=theta(part("q")), final=last("κ")
)


@Method(result="the children automaton", source="Algorithm 5.21", trees=(CHILDREN,), gives=SAME)
def children(D: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The children automaton (Algorithm 5.21) of a deterministic automaton.

    A state is a state of D seen only through its children and its final weight, so states that
    agree on both become one. It is equivalent to D, no larger, and always ends, over any structure.
    The thesis's A_φ^c, of Theorems 5.9 and 5.10, is `children(two_in_one(A, phi))`.

    >>> len(children(fz.nerode(fz.examples.thesis_3_2)))
    4
    """
    return CHILDREN.run(D, max_states)


@Method(source="Algorithm 5.21", needs=RESIDUATED_LATTICE, gives=SAME, infinite_with=("language",))
def children_of_two_in_one(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The children automaton A_φ^c, for the greatest right invariant quasi-order φ."""
    D = yield from stepwise(two_in_one)(A, max_states=max_states)
    return (yield from CHILDREN.run(D, None))
