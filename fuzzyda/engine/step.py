"""One step of a construction, as plain data."""

from collections.abc import Hashable
from dataclasses import dataclass, field
from typing import Any

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.rich import Notation, Rich


@dataclass(frozen=True, repr=False)
class Step(Rich):
    """In some `phase` of a construction, `name` = `formula` came out as `value`.

    A step in a transition tree computes the child of `source`, whose value is `operand`, on
    `letter`. It arrives at the state numbered `state`, of weight `final`. If that state was known,
    the node is a closed leaf and `same_as` names it. A round of an iteration has `same_as` when
    it changes nothing. `factor` is the weight of the edge, where edges have one.
    Any other outcome is told in `remark`.

    `line` is the line of the algorithm that the step carries out, counted from 0, and `scene` is
    whatever else a picture of it needs, such as the marking table so far.
    """

    structure: Structure
    phase: str
    name: Notation
    formula: Notation
    value: Any
    same_as: Hashable | None = None
    source: Hashable | None = None
    operand: Any = None
    letter: str | None = None
    state: int | None = None
    final: Weight | None = None
    factor: Weight | None = None
    remark: str = ""
    line: int = 0
    scene: Any = field(default=None, compare=False)

    @property
    def closed(self) -> bool:
        """Whether the step found nothing new."""
        return self.same_as is not None

    def __repr__(self) -> str:
        sides = self.name, self.formula, "" if self.value is None else str(self.value)
        equation = " = ".join(side.replace("\n", " ") for side in sides if side)
        if self.factor is not None:
            equation += f" with the factor {self.structure.show(self.factor)}"
        if self.closed:
            return f"{equation}, the same as {self.same_as}"
        if self.state is not None:
            return f"{equation}, a new state of final weight {self.structure.show(self.final)}"
        return ": ".join(part for part in (equation, self.remark) if part)
