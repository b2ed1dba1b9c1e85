"""The three ways to give a word a weight, which differ in how the sums and products are grouped."""

from collections import Counter
from collections.abc import Callable, Sequence
from functools import reduce
from operator import matmul

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.errors import chosen

Semantics = Callable[[Vector, Sequence[Matrix], Vector], Weight]


def initial_algebra(initial: Vector, matrices: Sequence[Matrix], final: Vector) -> Weight:
    """((σ · δₓ) · … · δ_z) · τ, formula (2.2) of the thesis."""
    return reduce(matmul, matrices, initial) @ final


def transition(initial: Vector, matrices: Sequence[Matrix], final: Vector) -> Weight:
    """(σ · ((δₓ · …) · δ_z)) · τ, formula (2.4)."""
    unit = Matrix.identity(initial.structure, len(initial))
    return initial @ reduce(matmul, matrices, unit) @ final


def run(initial: Vector, matrices: Sequence[Matrix], final: Vector) -> Weight:
    """The sum over all runs of the product along each run, formula (2.5)."""
    structure = initial.structure
    # Runs that have reached one state with one weight go on alike, so they are only counted.
    runs = Counter(initial.support())
    for read, matrix in enumerate(matrices):
        if len(runs) > limits.open_states + len(initial) * len(structure.elements or [1]):
            reason = f"after {read:,} letters, the runs have {len(runs):,} different products"
            budget.refuse("open_states", reason)
        longer: Counter[tuple[int, Weight]] = Counter()
        for (state, weight), how_many in runs.items():
            for target, step in matrix[state].support():
                longer[target, structure.mul(weight, step)] += how_many
        runs = longer
    return structure.sum(
        _multiple(structure, structure.mul(weight, final[state]), how_many)
        for (state, weight), how_many in runs.items()
    )


def _multiple(structure: Structure, weight: Weight, times: int) -> Weight:
    total = structure.zero
    for bit in f"{times:b}":
        total = structure.add(total, total)
        total = structure.add(total, weight) if bit == "1" else total
    return total


def named(name: str) -> Semantics:
    """The semantics of a name."""
    choices: dict[str, Semantics] = {
        "initial": initial_algebra,
        "transition": transition,
        "run": run,
    }
    return choices[chosen(name, "semantics", choices)]
