"""The mistakes that learners often make, and how to recognize one from a wrong answer."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from fuzzyda.algebra.calculation import Calculation, Gathering, Rules
from fuzzyda.algebra.laws import ORDERED, Law, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.constructions.working import working
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.frames.arithmetic import spelled_out
from fuzzyda.display.frames.frame import sentence
from fuzzyda.display.markup import Html
from fuzzyda.engine.step import Step
from fuzzyda.errors import FuzzydaError

_T_NORMS = {"godel": "Gödel", "lukasiewicz": "Łukasiewicz", "product": "product"}


def slips(structure: Structure) -> Iterator[tuple[Rules, str]]:
    """Each wrong way to compute in a structure, with what to tell someone who took it."""
    right = Rules.of(structure)
    said = "δ is on the wrong side. In v ∘ δ, v meets the columns of δ. In δ ∘ v, the rows."
    yield replace(right, transposes=True), said
    if Law.RESIDUATED in structure.laws:
        said = "The residuum is reversed: you have b → a where it is a → b."
        yield replace(right, residuum=lambda a, b: structure.residuum(b, a)), said
    ours = next((n for n in _T_NORMS if named(n).formulas[:2] == structure.formulas[:2]), None)
    for name in _T_NORMS if ours else ():
        if name != ours:
            other = named(name)
            said = (
                f"That is the {_T_NORMS[name]} t-norm. This uses the {_T_NORMS[str(ours)]} one: "
                f"a ⊗ b = {structure.formulas[1]}."
            )
            yield replace(right, mul=other.mul, residuum=other.residuum), said
    if structure.laws >= ORDERED:
        said = "Min and max are swapped. Take the best of the products."
        yield replace(right, add=structure.meet, mul=structure.add), said
        yield replace(right, add=structure.meet), said
        said = "Min and max are swapped. Take the least of the residua."
        yield replace(right, meet=structure.add), said
        yield replace(right, add=structure.meet, meet=structure.add), said
    yield replace(right, add=structure.mul, mul=structure.add), "⊕ and ⊗ are swapped."
    if ours:
        yield replace(right, add=lambda a, b: a + b), "You added the terms. Take the largest."


def diagnose(structure: Structure, compute: Callable[[Rules], Any], answer: Any) -> str | None:
    """The slip behind a wrong answer, if there is one. `compute` does the task by any rules."""
    for rules, explanation in slips(structure):
        try:
            if compute(rules) == answer:
                return explanation
        except (FuzzydaError, ArithmeticError):
            continue  # Wrong rules may lead out of the structure.
    return None


Parts = Sequence[Calculation | Gathering]


@dataclass(frozen=True)
class Task:
    """Some arithmetic for a learner to do. `spell` gives its parts under any rules, in order."""

    structure: Structure
    spell: Callable[[Rules], Parts]

    @staticmethod
    def of(step: Step) -> "Task":
        """The arithmetic that gives the value of a step."""

        def spell(rules: Rules) -> Parts:
            found = working(step, rules)
            return found.parts[: found.main + 1] if found else []

        return Task(step.structure, spell)

    @cached_property
    def parts(self) -> Parts:
        return self.spell(Rules.of(self.structure))

    @property
    def _uses_residuum(self) -> bool:
        return any(isinstance(part, Calculation) and part.sign in "→←" for part in self.parts)

    def fault(self, answer: list[Weight]) -> Html | None:
        """What is wrong with the entries of an answer, without telling the right ones."""
        result = self.parts[-1].result
        if answer == result.entries:
            return None
        for part in self.parts[:-1]:
            if answer == part.result.entries:
                return sentence("That is ", part.name, ", so you have stopped halfway.")
        if slip := diagnose(self.structure, lambda by: self.spell(by)[-1].result.entries, answer):
            if "t-norm" in slip and self._uses_residuum:
                slip += f" So a → b = {self.structure.formulas[2]}."
            return m.text(slip)
        if answer == result.T.entries:
            return m.text("Rows and columns are swapped.")
        both = zip(result.places, result.entries, answer, strict=True)
        first, *others = [place for place, ours, theirs in both if ours != theirs]
        if not first:
            return m.text("That is not the value. Check each operation against its definition.")
        more = f", and so {'is one' if len(others) == 1 else f'are {len(others)}'} more"
        return sentence(entry_for(first), f" is wrong{more * bool(others)}.")

    def hints(self) -> list[Html]:
        *earlier, last = self.parts
        rules = zip(("a ⊕ b", "a ⊗ b", "a → b"), self.structure.formulas, strict=False)
        used = 3 if self._uses_residuum else 2
        formulas = "; ".join(f"{a} = {b}" for a, b in list(rules)[:used])
        hints = [m.text(f"Here {formulas}.")] * bool(formulas)
        for part in earlier:
            if not (part.result.row_names and part.result.column_names and last.result.rows[1:]):
                entries = part.result.entries
                shown = value(self.structure, tuple(entries) if entries[1:] else entries[0])
                hints.append(sentence("On the way, ", part.name, " = ", shown, "."))
        if isinstance(last, Calculation):
            hints.append(
                sentence(entry_for(last.result.places[0]), " is ", spelled_out(last, 0, 0), ".")
            )
        return hints or [m.text("Work through the formula from left to right.")]


def entry_for(place: Sequence[Hashable]) -> Html:
    names = m.join(map(m.symbol, place), ", ")
    return sentence("The entry for ", names) if place else m.text("The value")
