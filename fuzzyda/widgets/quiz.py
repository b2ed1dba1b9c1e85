"""The questions that the stepper asks before it reveals a step."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.minimization.marking import MarkingTable
from fuzzyda.constructions.working import TooLong, working
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.frames.film import Shot
from fuzzyda.display.frames.frame import sentence
from fuzzyda.display.markup import Html
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, LimitExceeded
from fuzzyda.regular.images import Inversion
from fuzzyda.slips import Task, entry_for
from fuzzyda.widgets.draft import read_cell

_MOST_CHOICES = 30


@dataclass(frozen=True)
class Question:
    """A `prompt` with `choices` to pick from, or else rows of labelled `cells` to fill in.

    `fault` takes the number of a choice or the texts of the cells, and says what is wrong, if
    anything.
    """

    prompt: Html
    hints: Sequence[Html]
    fault: Callable[[Any], Html | None]
    choices: Sequence[Html] = ()
    cells: Sequence[Sequence[str]] = ()


def questions(shot: Shot) -> Iterator[Question]:
    """What to ask about the step of a frame."""
    step = shot.step
    if shot.is_gluing:
        return
    try:
        found = working(step)
    except (TooLong, LimitExceeded):
        found = None
    if found and found.main >= 0 and isinstance(step.value, Vector | Matrix):
        yield _the_value(step)
    if shot.tree and step.letter:
        known = [v.step for v in shot.tree.vertices[: shot.count - 1] if not v.step.closed]
        if len(known) <= _MOST_CHOICES:
            yield _the_leaf(step, known)
    if isinstance(step.scene, MarkingTable) and step.scene.mark_at(step.operand):
        yield from _the_pair(step, step.scene)
    if isinstance(step.scene, Inversion) and step.scene.state is not None:
        yield from _the_target(step, step.scene)


def _the_value(step: Step) -> Question:
    task = Task.of(step)
    result = task.parts[-1].result
    labels = [", ".join(map(str, place)) for place in result.places]
    width = len(result.rows[0]) if isinstance(step.value, Matrix) else len(labels)

    def fault(texts: Sequence[object]) -> Html | None:
        if len(texts) != len(labels):
            return m.text(f"Give {len(labels)} entries.")
        answer = []
        for place, text in zip(result.places, texts, strict=True):
            if not str(text).strip():
                return sentence(entry_for(place), " is still empty.")
            try:
                answer.append(read_cell(step.structure, str(text)))
            except InputError as error:
                return sentence(entry_for(place), ": ", error)
        return task.fault(answer)

    return Question(
        sentence("Compute ", m.tag("b", m.symbol(step.name)), " = ", step.formula, "."),
        task.hints(),
        fault,
        cells=[labels[at : at + width] for at in range(0, len(labels), width)],
    )


def _the_leaf(step: Step, known: list[Step]) -> Question:
    def equation(of: Step) -> Html:
        return sentence(m.tag("b", m.symbol(of.name)), " = ", value(step.structure, of.value))

    def fault(choice: int) -> Html | None:
        if choice == ((step.state or 0) + 1 if step.closed else 0):
            return None
        if choice:
            return sentence(equation(known[choice - 1]), ", which is not the same.")
        return m.text("It has been seen before. Compare it with each state in the tree.")

    prompt = sentence(
        equation(step), ". Is it a new state, or does the leaf close onto a known one?"
    )
    hints = [m.text("A leaf closes only if it equals a known state in every entry.")]
    return Question(prompt, hints, fault, [m.text("New state"), *(m.symbol(s.name) for s in known)])


def _the_pair(step: Step, table: MarkingTable) -> Iterator[Question]:
    before, size = table.earlier(), len(table.reachable)
    pairs = [(p, q) for q in range(size) for p in range(q) if not before.mark_at((p, q))]
    if len(pairs) > _MOST_CHOICES:
        return

    def fault(choice: int) -> Html | None:
        if pairs[choice] == step.operand:
            return None
        p, q = pairs[choice]
        children = map(sorted, table.reachable.successors[[p, q]].T.tolist())
        differ = table.reachable.final(p) != table.reachable.final(q)
        if differ or any(before.mark_at((r, s)) for r, s in children):
            return m.text("That pair will be marked, but another comes first.")
        return m.text("Its final weights are equal, and no letter leads it to a marked pair yet.")

    hints = {
        0: "Go row by row, and look for different final weights.",
        2: "Go on row by row, to a pair that some letter leads to a marked one.",
        3: "A pair has just been marked. Look at what was waiting for it.",
    }
    names = [sentence("(", m.join(map(m.symbol, table.names(pair)), ", "), ")") for pair in pairs]
    yield Question(m.text("Which pair is marked next?"), [m.text(hints[step.line])], fault, names)


def _the_target(step: Step, scene: Inversion) -> Iterator[Question]:
    D: Any = scene.automaton
    if len(D) > _MOST_CHOICES:
        return
    word = scene.words[step.letter or ""]

    def fault(choice: int) -> Html | None:
        if choice == D.after(list(word), scene.state):
            return None
        if choice == D.after(list(word[::-1]), scene.state):
            return m.text("That is where the image leads if it is read backwards.")
        return sentence("The word ", spelled(word), " does not end there.")

    hint = sentence("Follow ", spelled(word), " from ", m.symbol(step.source), " in the diagram.")
    prompt = sentence("Which state is ", m.tag("b", m.symbol(step.name)), "?")
    yield Question(prompt, [hint], fault, [m.symbol(name) for name in D.states])
