"""The questions that the stepper asks before it reveals a step.

A question is asked only if all that it takes to answer it is shown in full.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.calculation import Table, given_tables
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.words import spelled
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.diagrams import MOST_STATES
from fuzzyda.display.frames import Frames
from fuzzyda.display.frames.frame import sentence
from fuzzyda.display.frames.tree import is_drawn_whole
from fuzzyda.display.grids import WIDEST_WEIGHT, Pen
from fuzzyda.display.markup import Html
from fuzzyda.engine.marks import Marking
from fuzzyda.engine.step import Step, Vertex
from fuzzyda.errors import InputError, LimitExceeded
from fuzzyda.formulas.syntax import Formula, sigma
from fuzzyda.formulas.working import MOST_VECTORS, Instance
from fuzzyda.regular.images import Inversion
from fuzzyda.rich import MOST_COLUMNS, Notation
from fuzzyda.slips import Task, entry_for
from fuzzyda.widgets.boxes import Boxes
from fuzzyda.widgets.draft import read_cell
from fuzzyda.widgets.pasting import unquoted

_MOST_CHOICES = _MOST_BY_HAND = 30
_ORDER_OF_MARKS = {
    0: "First come the pairs whose final weights differ, row by row and from left to right.",
    2: "The pairs not yet looked at are taken row by row and from left to right.",
    3: "First come the pairs that wait for one that was just marked, in the order of its list.",
}


@dataclass(frozen=True)
class Question:
    """A `prompt` with `choices` to pick from, or else `boxes` to fill in.

    `fault` takes the number of a choice or the texts of the boxes, and says what is wrong, if
    anything. `given` is what the question needs and the frame does not show.
    """

    prompt: Html
    hints: Sequence[Html]
    fault: Callable[[Any], Html | None]
    choices: Sequence[Html] = ()
    boxes: Boxes | None = None
    given: str = ""

    def view(self) -> dict[str, Any]:
        boxes = self.boxes.view() if self.boxes else None
        return {"prompt": self.prompt, "choices": self.choices, "boxes": boxes, "given": self.given}


def questions(frames: Frames, at: int) -> Iterator[Question]:
    """What to ask about the step of a frame."""
    step = frames.steps[at]
    if frames.is_gluing(at):
        return
    own, *final = step.arithmetic or [None]
    tasks = _tasks(own) if own else []
    for task in tasks:
        name, formula = m.symbol(step.name), m.symbol(task.parts[-1].name, 200)
        asked = sentence(m.tag("b", name), " = ", formula)
        if isinstance(step.value, tuple):
            asked = sentence(m.tag("b", formula), ", which is part of ", name)
        yield _the_value(task, sentence("Compute ", asked, "."))
    if isinstance(step, Vertex) and step.letter:
        yield from _the_leaf(step, frames.states_before(step))
        # Where a state is nothing that would be typed, its final weight is asked for instead.
        if final and not tasks:
            yield from _the_final_weight(step, final[0])
    if isinstance(step, Marking) and step.table.mark_at(step.operand):
        yield from _the_pair(step)
    if isinstance(step, Inversion) and step.row is not None:
        yield from _the_target(step)


def _tasks(instance: Instance) -> list[Task]:
    """The arithmetic that anyone would do by hand, and whose result is weights."""
    sizes = [len(instance.scope.automaton), *map(len, instance.scope.trees.values())]
    if not instance.is_short or max(sizes) > _MOST_BY_HAND:
        return []
    try:
        return list(filter(_can_be_done, map(Task.of, instance.pieces())))
    except LimitExceeded:
        return []


def _can_be_done(task: Task) -> bool:
    if not task.parts or not task.parts[-1].result.entries:
        return False
    return all(_are_short(task.structure, table.entries) for table in given_tables(task.parts))


def _are_short(structure: Structure, weights: Sequence[Weight]) -> bool:
    return all(len(structure.show(weight)) <= WIDEST_WEIGHT for weight in set(weights))


def _the_value(task: Task, prompt: Html) -> Question:
    result = task.parts[-1].result
    boxes = Boxes.for_weights(result.row_names, result.column_names)

    def fault(texts: Sequence[object]) -> Html | None:
        if len(texts) != len(boxes):
            return m.text(f"Give {len(boxes)} entries.")
        answer = []
        for place, text in zip(result.places, texts, strict=True):
            if not str(text).strip():
                return sentence(entry_for(place), " is still empty.")
            try:
                answer.append(read_cell(task.structure, str(text)))
            except InputError as error:
                slip = task.mistake_in_numbers([unquoted(str(each)) for each in texts])
                return slip or sentence(entry_for(place), ": ", error)
        return task.fault(answer)

    return Question(prompt, task.hints(), fault, boxes=boxes)


def _equation(step: Step) -> Html:
    return sentence(m.tag("b", m.symbol(step.name)), " = ", value(step.structure, step.value))


def _is_cut(step: Step) -> bool:
    shown = value(step.structure, step.value)
    return "…" in shown or "⋮" in shown


def _the_final_weight(step: Vertex, final: Instance) -> Iterator[Question]:
    A, name, vector = step.scope.automaton, "τ", step.scope.automaton.final
    if isinstance(final.formula, Formula) and sigma in final.formula.nodes():
        name, vector = "σ", A.initial
    here = f" Here {name} = ", value(step.structure, vector), "."
    prompt = sentence("What is the final weight of ", _equation(step), "?", *here)
    if not _is_cut(step) and len(A) <= MOST_COLUMNS:
        yield from (_the_value(task, prompt) for task in _tasks(final))


def _in_full(states: list[Vertex]) -> Html | None:
    """What the tree leaves out of a leaf and the states before it. None if that is too much."""
    *known, leaf = states
    if all(is_drawn_whole(state.value) for state in states):
        return Html()
    A = leaf.scope.automaton
    if isinstance(leaf.value, Vector) and len(leaf.value) == len(A) <= MOST_VECTORS:
        rows, heads = [list(state.value) for state in states], [state.name for state in states]
        if all(_are_short(leaf.structure, row) for row in rows):
            table = Table(Notation(""), rows, heads, A.states)
            return Pen(leaf.structure, in_frame=True).grid(table)
    if any(map(_is_cut, states)):
        return None
    return m.join(m.tag("p", _equation(state)) for state in known)


def _the_leaf(step: Vertex, known: list[Vertex]) -> Iterator[Question]:
    if len(known) > _MOST_CHOICES or (given := _in_full([*known, step])) is None:
        return

    def fault(choice: int) -> Html | None:
        if choice == (step.state + 1 if step.closed else 0):
            return None
        if choice:
            return _how_it_differs(known[choice - 1], step)
        return m.text("It has been seen before. Compare it with each known state.")

    leaf = _equation(step)
    if _is_cut(step):
        leaf = sentence(m.tag("b", m.symbol(step.name)), " is the last row of the table")
    prompt = sentence(leaf, ". Is it a new state, or does the leaf close onto a known one?")
    hints = [m.text("A leaf closes only if it equals a known state in every entry.")]
    choices = [m.text("New state"), *(m.symbol(state.name) for state in known)]
    yield Question(prompt, hints, fault, choices, given=given)


def _how_it_differs(known: Vertex, step: Vertex) -> Html:
    if not _is_cut(known):
        return sentence(_equation(known), ", which is not the same.")
    entries = zip(step.scope.automaton.states, known.value, step.value, strict=True)
    place = next(name for name, theirs, ours in entries if theirs != ours)
    return sentence(known.name, " is not the same: look under ", m.symbol(place), ".")


def _the_pair(step: Marking) -> Iterator[Question]:
    table = step.table
    before, size = table.earlier(), len(table.reachable)
    pairs = [(p, q) for q in range(size) for p in range(q) if not before.mark_at((p, q))]
    if len(pairs) > _MOST_CHOICES or size > MOST_COLUMNS:
        return
    order = _ORDER_OF_MARKS[step.line]

    def fault(choice: int) -> Html | None:
        if pairs[choice] == step.operand:
            return None
        p, q = pairs[choice]
        children = map(sorted, table.reachable.successors[[p, q]].T.tolist())
        differ = table.reachable.final(p) != table.reachable.final(q)
        if differ or any(before.mark_at((r, s)) for r, s in children):
            return m.text(f"That pair will be marked, but another comes first. {order}")
        return m.text("Its final weights are equal, and no letter leads it to a marked pair yet.")

    hints = {
        0: "Go row by row, and look for different final weights.",
        2: "Go on row by row, to a pair that some letter leads to a marked one.",
        3: "A pair has just been marked. Look at what was waiting for it.",
    }
    names = [sentence("(", m.join(map(m.symbol, table.names(pair)), ", "), ")") for pair in pairs]
    yield Question(m.text("Which pair is marked next?"), [m.text(hints[step.line])], fault, names)


def _the_target(step: Inversion) -> Iterator[Question]:
    D: Any = step.automaton
    if len(D) > MOST_STATES:
        return
    word = step.words[step.letter]

    def fault(choice: int) -> Html | None:
        if choice == D.after(list(word), step.row):
            return None
        if choice == D.after(list(word[::-1]), step.row):
            return m.text("That is where the image leads if it is read backwards.")
        return sentence("The word ", spelled(word), " does not end there.")

    hint = sentence("Follow ", spelled(word), " from ", m.symbol(step.source), " in the diagram.")
    prompt = sentence("Which state is ", m.tag("b", m.symbol(step.name)), "?")
    yield Question(prompt, [hint], fault, [m.symbol(name) for name in D.states])
