"""The mistakes that learners often make, and how to recognize one from a wrong answer."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from fuzzyda.algebra.calculation import Rules
from fuzzyda.algebra.laws import ORDERED, Law
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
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
        said = "Min and max are swapped. Take the best of the products, and the least of residua."
        yield replace(right, add=structure.meet, meet=structure.add), said
        yield replace(right, meet=structure.add), said
        yield replace(right, add=structure.meet, mul=structure.add), said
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
