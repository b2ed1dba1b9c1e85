"""Section 1.4: the rounds of a transitive closure R^∞ = R ∨ R² ∨ R³ ∨ …, as steps.

Tₖ joins the powers of R up to the 2ᵏ-th. `algebra.relations` computes them, and this explains them.
"""

from itertools import pairwise

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.relations import closure_rounds, transitive_closure
from fuzzyda.engine.iteration import Iteration
from fuzzyda.engine.process import Process, told
from fuzzyda.formulas import given, state
from fuzzyda.formulas.working import Scope

CLOSURE = Iteration(
    "Transitive closure",
    symbol="T",
    first=given("R"),
    next=state | state @ state,
    change="Routes twice as long raise",
    start=0,
)


def _closure(R: Matrix) -> Process[Matrix]:
    for k, (before, after) in enumerate(pairwise(closure_rounds(R)), 1):
        yield told([CLOSURE.round(Scope.of_arrays(CLOSURE.spelling, R=R), k, after, before)])
    return after


vars(transitive_closure)["process"] = _closure  # Its own layer knows nothing of steps.
