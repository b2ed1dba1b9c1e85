"""Chapter 1: the rounds of a transitive closure, as steps."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import pairwise

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.relations import closure_rounds, transitive_closure
from fuzzyda.engine.process import Process, Progress, process_of
from fuzzyda.engine.step import Step
from fuzzyda.rich import Notation


@dataclass(frozen=True)
class Squaring:
    """The scene of a round that joins a relation with its square."""

    names: tuple[Hashable, ...]


@process_of(transitive_closure)
def _closure(R: Matrix) -> Process[Matrix]:
    for k, (before, after) in enumerate(pairwise(closure_rounds(R))):
        source = Notation("T_[{k}]", k=k)
        step = Step(
            R.structure,
            "Transitive closure",
            Notation("T_[{k}]", k=k + 1),
            Notation("T_[{k}] ∨ T_[{k}] ∘ T_[{k}]", k=k),
            after,
            same_as=source if after == before else None,
            source=source,
            operand=before,
            scene=Squaring(tuple(R.names or range(len(R)))),
        )
        yield Progress(len(R) ** 3, steps=[step].copy)
    return after
