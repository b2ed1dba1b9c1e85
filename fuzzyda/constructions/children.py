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

# The thesis's φ_u^c = (φ_ux₁, …, φ_uxₘ, φ_u ∘ τ) is the tuple of the reduced Nerode automaton,
# taken of a single state q of A_φ in the place of a vector. Here it is c_u, for any D.
CHILDREN = Construction(
    "Children automaton", symbol="c", root=theta(start), child=theta(part("q")), final=last("κ")
)


@Method(result="the children automaton", source="Algorithm 5.21", trees=(CHILDREN,), gives=SAME)
def children(D: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The children automaton (Algorithm 5.21) of a deterministic automaton.

    A state is a state of D seen only through its children and its final weight, so states that
    agree on both become one. It is equivalent to D, no larger, and always ends, over any structure.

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
