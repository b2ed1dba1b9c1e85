"""The run automaton, which keeps the run semantics by counting runs.

Section 3.1 names it, and gives no formulas. π_u(a, c) is the number of runs on u that end in state
a with the product c. The root is `empty_runs`, and on such counts `@` has a meaning of its own:

    π_ε(a, c)      = 1 if c = σ(a) and that is not zero, and otherwise 0,
    (π ∘ δₓ)(b, d) = Σ π(a, c), over all a and c with c ⊗ δₓ(a, b) = d,
    π ∘ τ          = ⨁ π(a, c) copies of c ⊗ τ(a), over all a and c.
"""

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.constructions.method import SAME, Method
from fuzzyda.engine.coded import coding_of
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process
from fuzzyda.errors import StructureError, option
from fuzzyda.formulas import delta, state, tau
from fuzzyda.formulas.syntax import empty_runs

RUNS = Construction(
    "Run automaton", symbol="π", root=empty_runs, child=state @ delta, final=state @ tau
)


@Method(
    result="the run automaton",
    source="Named in Section 3.1",
    trees=(RUNS,),
    also_needs="finitely many weights",
    gives=SAME,
    semantics="run",
)
def run_automaton(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The deterministic automaton that keeps the run semantics.

    State π_u says, for each state of A and each product of weights other than zero, how many runs
    on u end there with that product. A count is reduced by the index and period of repeated
    addition, which changes no sum. Needs a locally finite strong bimonoid, such as Gödel's or
    Łukasiewicz's, and always ends.

    >>> run_automaton(fz.examples.interior_2).labels[1]
    {a1: 1×0.5, a2: 1×0.5}
    """
    if coding_of(A).is_open:
        lack = f"needs finitely many weights, and {A.structure.name} is infinite"
        remedy = "Use " + option("method", "determinize") + ", or declare your own locally_finite."
        raise StructureError(option("method", "run_automaton") + f" {lack}. " + remedy, lack=lack)
    return RUNS.run(A, max_states)
