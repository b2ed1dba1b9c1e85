"""What to tell a learner about the first wrong cell of a table, with the arithmetic of its step."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from typing import Any

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import why_not_deterministic
from fuzzyda.automata.words import spelled
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.arithmetic import worked
from fuzzyda.display.markup import Html
from fuzzyda.engine.step import Vertex
from fuzzyda.engine.trace import steps
from fuzzyda.errors import listed
from fuzzyda.practice.judging import FromExpression, language_fault, not_deterministic
from fuzzyda.practice.showing import paragraph, said
from fuzzyda.practice.transitions import (
    Comparison,
    StateTable,
    compare,
    maps_onto,
    only_wrong_cell,
)
from fuzzyda.slips import mistake


@dataclass(frozen=True)
class WrongCell:
    """A cell in the row that is called `name`, which stands for `state` of the right automaton.

    Without a `letter` it is the final weight. Your transition goes to the right automaton's
    `target`, if your state is matched with one.
    """

    name: Html
    state: int
    letter: str | None
    target: int | None = None


Working = Callable[[WrongCell], Html]
"""Shows how the right content of a cell is found."""


def table_fault(
    yours: Automaton,
    right: Automaton,
    title: str,
    source: Automaton | None = None,
    working: Working | None = None,
    has_weighted_edges: bool = False,
    mistaken: Callable[[], Iterable[Automaton]] = tuple,
) -> Html | None:
    """Why an answer is not the `right` automaton, up to the names and order of its states.

    `source` is what it was computed from, and `mistaken` gives what slips make of that. With
    weighted edges, both must have one initial state and at most one edge for each state and letter.
    """
    if not has_weighted_edges and (reason := why_not_deterministic(yours)):
        return language_fault(yours, right, source) or not_deterministic(reason)
    if {*yours.alphabet} != {*right.alphabet}:
        return language_fault(yours, right) or m.text(f"Use the letters {listed(right.alphabet)}.")
    tables = _Tables(yours, right, has_weighted_edges)
    first = compare(tables.yours, tables.right)
    only = only_wrong_cell(tables.yours, tables.right, first, may_leave_states=False)
    # One wrong cell explains the answer, so a slip that gives the same weights is not named.
    language = language_fault(yours, right, source, names_a_slip=not only)
    lead = "The language is right, but "
    if yours.structure.sum(yours.initial) != (due := right.structure.sum(right.initial)):
        weight = right.structure.show(due)
        return language or said(lead, f"the initial weight is not {weight}, as in {title}.")
    if first.state is None:
        reached = {*first.matched.values()}
        stray = next((at for at in range(len(yours)) if at not in reached), None)
        if language or stray is None:
            return language
        return said(lead, "no word reaches ", tables.name(stray), ".")
    merging = None if language or only else tables.merging(first, title)
    if merging and any(map(tables.is_yours, mistaken())):
        merging = None
    opening = language or said(lead, merging or f"this is not {title}.")
    return m.join([opening, " ", tables.explained(only or first, title, working)])


def language_or_cell_fault(
    yours: Automaton, model: Automaton, working: Working | None = None
) -> Html | None:
    """Why an answer does not have the language of a deterministic `model`.

    Other tables have that language too, so a cell is called wrong only if it alone has to change.
    """
    if isinstance(yours, FromExpression) or why_not_deterministic(yours):
        return language_fault(yours, model)
    tables = _Tables(yours, model, has_weighted_edges=False)
    first = compare(tables.yours, tables.right)
    only = only_wrong_cell(tables.yours, tables.right, first, may_leave_states=True)
    language = language_fault(yours, model, names_a_slip=not only)
    if language and only:
        return m.join([language, " ", tables.explained(only, "", working)])
    return language


class _Tables:
    """A learner's table and the right one, and the sentences on how they differ."""

    def __init__(self, yours: Automaton, right: Automaton, has_weighted_edges: bool) -> None:
        self._structure, self._letters = right.structure, tuple(right.alphabet)
        missing = right.structure.zero if has_weighted_edges else right.structure.one
        self.yours, self.right = (StateTable.of(A, self._letters, missing) for A in (yours, right))

    def name(self, state: int) -> Html:
        if state == self.yours.sink:
            return m.text("the sink that you left out")
        return m.symbol(self.yours.names[state])

    def is_yours(self, D: Automaton) -> bool:
        table = StateTable.of(D, self._letters, self._structure.one)
        return compare(self.yours, table).state is None

    def _word(self, letters: tuple[int, ...]) -> Html:
        word = [self._letters[at] for at in letters]
        return m.text(spelled("".join(word) if all(len(x) == 1 for x in word) else tuple(word)))

    def _edge(self, found: Comparison) -> tuple[int, int, int | None]:
        """Your target, the right one, and the right state with which yours is matched."""
        assert found.state is not None
        assert found.letter is not None
        target, _ = self.yours.rows[found.matched[found.state]][found.letter]
        due, _ = self.right.rows[found.state][found.letter]
        return target, due, next((q for q, p in found.matched.items() if p == target), None)

    def merging(self, first: Comparison, title: str) -> Html | None:
        """The mistake of an answer that is right except for which states are merged."""
        if first.state is None or first.letter is None:
            return None
        target, due, other = self._edge(first)
        if other is None and due in first.matched and maps_onto(self.yours, self.right):
            p, q = self.name(first.matched[due]), self.name(target)
            text = said("states ", p, " and ", q, f" can merge: they are one in {title}.")
            return mistake("Equal states are not merged", text)
        if other not in (None, due) and maps_onto(self.right, self.yours):
            return mistake("Different states are merged", "you have merged too much.")
        return None

    def explained(self, found: Comparison, title: str, working: Working | None) -> Html:
        assert found.state is not None
        name, word = self.name(found.matched[found.state]), found.words[found.state]
        if found.letter is None:
            weight = self._structure.show(self.right.final[found.state])
            cell = WrongCell(name, found.state, None)
            wrong = m.tag("strong", "The final weight of ", name, " is wrong.")
            reason = said("The word ", self._word(word), f" ends there, so it should be {weight}.")
        else:
            letter = self._letters[found.letter]
            target, due, other = self._edge(found)
            cell = WrongCell(name, found.state, letter, None if other == due else other)
            verdict = " is missing." if target == self.yours.sink else " is wrong."
            wrong = m.tag("strong", "The transition from ", name, " on ", letter, verdict)
            reason = self._right_edge(found, (*word, found.letter), title)
        return m.join([paragraph(wrong, " ", reason), working(cell) if working else ""])

    def _right_edge(self, found: Comparison, word: tuple[int, ...], title: str) -> Html:
        assert found.state is not None
        target, due, other = self._edge(found)
        leads_to_a_sink = due == self.right.sink or found.matched.get(due) == self.yours.sink
        if leads_to_a_sink and target != self.yours.sink:
            zero = self._structure.show(self._structure.zero)
            return m.text(f"It should lead to a sink, from which every word weighs {zero}.")
        if other == due:
            _, weight = self.right.rows[found.state][word[-1]]
            return m.text(f"Its weight should be {self._structure.show(weight)}.")
        if due in found.matched:
            return said("It should lead to ", self.name(found.matched[due]), ".")
        if other is None or target == self.yours.sink:
            return said("The word ", self._word(word), " needs a state.")
        u, v = self._word(word), self._word(found.words[other])
        both = said("In yours, ", u, " and ", v, " both lead to ", self.name(target))
        return said(both, f". In {title} they lead to different states.")


def tree_working(method: Callable[..., Any], A: Automaton) -> Working:
    """The arithmetic of a step in the last tree that a construction grows."""

    @cache
    def vertices() -> list[Vertex]:
        every = [step for step in steps(method, A) if isinstance(step, Vertex)]
        return every[max(at for at, step in enumerate(every) if step.letter is None) :]

    def state(number: int | None) -> Vertex | None:
        return next((step for step in vertices() if step.state == number), None)

    def equation(step: Vertex, *middle: object) -> Html:
        return said(step.name, " = ", *middle, value(step.structure, step.value))

    def working(cell: WrongCell) -> Html:
        if (source := state(cell.state)) is None:
            return Html()
        lines = [paragraph("Your state ", cell.name, " stands for ", equation(source), ".")]
        arithmetic = source.arithmetic[1:]
        if cell.letter is not None:
            place = cell.state, cell.letter
            child = next(step for step in vertices() if (step.parent, step.letter) == place)
            known = said(", which is ", m.symbol(child.same_as)) if child.closed else ""
            lines.append(
                paragraph("Its child is ", equation(child, child.formula, " = "), known, ".")
            )
            if reached := state(cell.target):
                lines.append(paragraph("Your transition leads to ", equation(reached), "."))
            arithmetic = child.arithmetic[:1]
        if parts := [part for each in arithmetic if each.is_short for part in each.parts()]:
            # A wide table scrolls by itself. This keeps its margin inside a narrow window.
            lines.append(m.tag("div", worked(parts), style="overflow-x:hidden;"))
        return m.join(lines)

    return working
