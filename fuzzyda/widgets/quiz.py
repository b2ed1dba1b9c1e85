"""The questions that the stepper asks before it reveals a step."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fuzzyda.automata.words import spelled
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.frames import Frames
from fuzzyda.display.frames.frame import sentence
from fuzzyda.display.markup import Html
from fuzzyda.engine.marks import Marking
from fuzzyda.engine.step import Step, Vertex
from fuzzyda.errors import InputError, LimitExceeded
from fuzzyda.formulas.working import Instance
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
        if len(known := frames.states_before(step)) <= _MOST_CHOICES:
            yield _the_leaf(step, known)
        # Where a state is nothing that can be typed, its final weight is asked for instead.
        for task in _tasks(final[0]) if final and not tasks else ():
            tau = sentence(" Here τ = ", value(step.structure, step.scope.automaton.final), ".")
            yield _the_value(
                task, sentence("What is the final weight of ", _equation(step), "?", tau)
            )
    if isinstance(step, Marking) and step.table.mark_at(step.operand):
        yield from _the_pair(step)
    if isinstance(step, Inversion) and step.row is not None:
        yield from _the_target(step)


def _tasks(instance: Instance) -> list[Task]:
    """The arithmetic that anyone would do by hand, and whose result is weights."""
    tasks = map(Task.of, instance.pieces() if instance.is_short else ())
    try:
        return [task for task in tasks if task.parts and task.parts[-1].result.entries]
    except LimitExceeded:
        return []


def _the_value(task: Task, prompt: Html) -> Question:
    result = task.parts[-1].result
    labels = [", ".join(map(str, place)) for place in result.places]
    width = len(result.column_names or labels)

    def fault(texts: Sequence[object]) -> Html | None:
        if len(texts) != len(labels):
            return m.text(f"Give {len(labels)} entries.")
        answer = []
        for place, text in zip(result.places, texts, strict=True):
            if not str(text).strip():
                return sentence(entry_for(place), " is still empty.")
            try:
                answer.append(read_cell(task.structure, str(text)))
            except InputError as error:
                return sentence(entry_for(place), ": ", error)
        return task.fault(answer)

    cells = [labels[at : at + width] for at in range(0, len(labels), width)]
    return Question(prompt, task.hints(), fault, cells=cells)


def _equation(step: Step) -> Html:
    return sentence(m.tag("b", m.symbol(step.name)), " = ", value(step.structure, step.value))


def _the_leaf(step: Vertex, known: list[Vertex]) -> Question:
    def fault(choice: int) -> Html | None:
        if choice == (step.state + 1 if step.closed else 0):
            return None
        if choice:
            return sentence(_equation(known[choice - 1]), ", which is not the same.")
        return m.text("It has been seen before. Compare it with each state in the tree.")

    prompt = sentence(
        _equation(step), ". Is it a new state, or does the leaf close onto a known one?"
    )
    hints = [m.text("A leaf closes only if it equals a known state in every entry.")]
    return Question(prompt, hints, fault, [m.text("New state"), *(m.symbol(s.name) for s in known)])


def _the_pair(step: Marking) -> Iterator[Question]:
    table = step.table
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


def _the_target(step: Inversion) -> Iterator[Question]:
    D: Any = step.automaton
    if len(D) > _MOST_CHOICES:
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
