"""The mistakes that learners often make, and how to recognize one from a wrong answer.

A mistake is either a slip in the rules of arithmetic, or a formula with one symbol misplaced.
It is named only if no other known mistake gives the same answer.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import product
from typing import Any

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.calculation import Account, Calculation, Lookup, Part, Rules
from fuzzyda.algebra.laws import ORDERED, Law, Weight
from fuzzyda.algebra.numbers import read_number
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.arithmetic import spelled_out
from fuzzyda.display.frames.frame import sentence
from fuzzyda.display.grids import Pen
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError
from fuzzyda.formulas.syntax import Formula
from fuzzyda.formulas.working import Instance, Working

_T_NORMS = {"godel": "Gödel", "lukasiewicz": "Łukasiewicz", "product": "product"}


def mistake(name: str, *told: object) -> Html:
    """What to tell a learner, under a name by which the mistakes of a class can be counted."""
    return m.tag("span", *told or [f"{name}."], data_mistake=name)


TRANSPOSED = mistake("Rows and columns are swapped")
STOPPED_EARLY = mistake("Stopping too early", "You have stopped too early.")
REVERSED_RESIDUUM = mistake(
    "A reversed residuum", "The residuum is reversed: you have b → a where it is a → b."
)


def wrong_side(matrix: str) -> Html:
    rule = f"In v ∘ {matrix}, v meets the columns of {matrix}. In {matrix} ∘ v, the rows."
    return mistake("A matrix on the wrong side", f"{matrix} is on the wrong side. {rule}")


def only_mistake(answer: Any, known: Iterable[tuple[Html, Any]]) -> Html | None:
    """Of some mistakes, each with its result, the one that gives an answer. None if several do."""
    found = {explanation for explanation, result in known if result == answer}
    return found.pop() if len(found) == 1 else None


def slips(structure: Structure, uses_residuum: bool = False) -> Iterator[tuple[Rules, Html]]:
    """Each wrong way to compute in a structure, with what to tell someone who took it."""
    right = Rules.of(structure)
    if uses_residuum and Law.RESIDUATED in structure.laws:
        yield replace(right, residuum=lambda a, b: structure.residuum(b, a)), REVERSED_RESIDUUM
    ours = next((n for n in _T_NORMS if named(n).formulas[:2] == structure.formulas[:2]), None)
    for name in _T_NORMS if ours else ():
        if name != ours:
            told = (
                f"That is the {_T_NORMS[name]} t-norm. This uses the {_T_NORMS[str(ours)]} one: "
                f"a ⊗ b = {structure.formulas[1]}."
            )
            if uses_residuum:
                told += f" So a → b = {structure.formulas[2]}."
            said = mistake(f"The {_T_NORMS[name]} t-norm in place of the right one", told)
            yield replace(right, mul=named(name).mul, residuum=named(name).residuum), said
    product_is_meet = False
    if structure.laws >= ORDERED:
        swapped, residua = "Min and max are swapped", ", and of several residua the least"
        rule = f"Of several products take the best{residua if uses_residuum else ''}."
        said = mistake(swapped, f"{swapped}. {rule}")
        yield replace(right, add=structure.meet, mul=structure.add), said
        yield replace(right, add=structure.meet), said
        yield replace(right, meet=structure.add), said
        yield replace(right, add=structure.meet, meet=structure.add), said
        pairs = product(structure.samples, repeat=2)
        product_is_meet = all(structure.mul(a, b) == structure.meet(a, b) for a, b in pairs)
    if not product_is_meet:  # Otherwise this is the swap of min and max.
        yield replace(right, add=structure.mul, mul=structure.add), mistake("⊕ and ⊗ are swapped")
    if ours:
        said = mistake("Terms are added up", "You added the terms. Take the largest.")
        yield replace(right, add=lambda a, b: a + b), said


def results_of_slips(
    structure: Structure, compute: Callable[[Rules], Any], uses_residuum: bool = False
) -> Iterator[tuple[Html, Any]]:
    """Each slip with its result. `compute` does the task by any rules."""
    for rules, explanation in slips(structure, uses_residuum):
        with suppress(FuzzydaError, ArithmeticError):  # Wrong rules may lead out of the structure.
            yield explanation, compute(rules)


def _misplaced(at: Instance, how: str) -> Iterator[tuple[Formula, str]]:
    """For each matrix in a formula, the formula with that "swapped" or "left out", and its name."""
    if not isinstance(at.formula, Formula):
        return

    def name(node: Formula) -> str:
        if node.sign == "given" and isinstance(at.scope.given[node.name], Matrix):
            return at.scope.spelling(node)
        return "δ" if node.sign == "delta" else ""

    def change(matrix: str, node: Formula) -> Formula:
        if node.sign != "@" or matrix not in map(name, node.parts):
            return node
        left, right = node.parts
        if how == "swapped":
            return right @ left
        return left if name(right) == matrix else right

    for matrix in dict.fromkeys(filter(None, map(name, at.formula.nodes()))):
        yield at.formula.changed(partial(change, matrix)), matrix


@dataclass(frozen=True)
class Task:
    """Some arithmetic for a learner to do. `spell` gives its parts under any rules, in order."""

    structure: Structure
    spell: Callable[[Rules], Sequence[Part]]
    instance: Instance | None = None

    @staticmethod
    def of(instance: Instance) -> "Task":
        return Task(instance.scope.automaton.structure, instance.parts, instance)

    @cached_property
    def parts(self) -> Sequence[Part]:
        return self.spell(Rules.of(self.structure))

    @property
    def _uses_residuum(self) -> bool:
        return any(getattr(part, "sign", "") in ("→", "←") for part in self.parts)

    @cached_property
    def mistakes(self) -> list[tuple[Html, list[Weight]]]:
        """Each known mistake, with the entries that it gives."""

        def by(rules: Rules) -> list[Weight]:
            return self.spell(rules)[-1].result.entries

        known = [*results_of_slips(self.structure, by, self._uses_residuum)]
        for part in self.parts[:-1]:
            told = sentence("That is ", part.name, ", so you have stopped halfway.")
            known.append((mistake("Stopping halfway", told), part.result.entries))
        return [*known, (TRANSPOSED, self.parts[-1].result.T.entries), *self._wrong_formulas()]

    def _wrong_formulas(self) -> Iterator[tuple[Html, list[Weight]]]:
        at, result = self.instance, self.parts[-1].result
        if at is None or isinstance(self.parts[-1], Account):
            return
        working, is_matrix = Working(at), result.row_names and result.column_names
        for formula, matrix in _misplaced(at, "swapped"):
            swapped = mistake("The factors are swapped") if is_matrix else wrong_side(matrix)
            yield swapped, working.value(formula).entries
        for formula, matrix in _misplaced(at, "left out"):
            # To leave out the last factor is to stop halfway, which is known already.
            if working.name(formula) not in (part.name for part in self.parts):
                left_out = mistake("A matrix is left out", f"You have left out {matrix}.")
                yield left_out, working.value(formula).entries

    def mistake_in_numbers(self, typed: Sequence[Any]) -> Html | None:
        """The mistake behind entries that are not all weights, such as a sum above 1."""
        try:
            return only_mistake([*map(read_number, typed)], self.mistakes)
        except InputError:
            return None

    def fault(self, answer: list[Weight]) -> Html | None:
        """What is wrong with the entries of an answer, without telling the right ones."""
        result = self.parts[-1].result
        if answer == result.entries:
            return None
        if named_mistake := only_mistake(answer, self.mistakes):
            return named_mistake
        both = zip(result.places, result.entries, answer, strict=True)
        first, *others = [place for place, ours, theirs in both if ours != theirs]
        if not first:
            return m.text("That is not the value. Check each operation against its definition.")
        more = f", and so {'is one' if len(others) == 1 else f'are {len(others)}'} more"
        return sentence(entry_for(first), " is wrong", more if others else "", ".")

    def hints(self) -> list[Html]:
        *earlier, last = self.parts
        if isinstance(last, Lookup):
            names = last.vector.column_names or ()
            first, successor = m.symbol(names[0]), m.symbol(names[last.successors[0]])
            leads = "The letter ", m.symbol(last.letter), " leads ", first, " to ", successor
            return [sentence(*leads, ", so it takes that state's entry in ", last.vector.name, ".")]
        rules = zip(("a ⊕ b", "a ⊗ b", "a → b"), self.structure.formulas, strict=False)
        used = 3 if self._uses_residuum else 2
        formulas = "; ".join(f"{a} = {b}" for a, b in list(rules)[:used])
        hints = [m.text(f"Here {formulas}.")] if formulas else []
        for part in earlier:
            if not (part.result.row_names and part.result.column_names and last.result.rows[1:]):
                entries = part.result.entries
                shown = value(self.structure, tuple(entries) if entries[1:] else entries[0])
                hints.append(sentence("On the way, ", part.name, " = ", shown, "."))
        if isinstance(last, Calculation):
            terms = spelled_out(last, 0, 0, Pen(self.structure))
            hints.append(sentence(entry_for(last.result.places[0]), " is ", terms, "."))
        return hints or [m.text("Work through the formula from left to right.")]


def entry_for(place: Sequence[Hashable]) -> Html:
    names = m.join(map(m.symbol, place), ", ")
    return sentence("The entry for ", names) if place else m.text("The value")
