"""A form for those who would rather click than type Python."""

from collections.abc import Callable
from functools import singledispatch
from itertools import combinations
from typing import Any

import ipywidgets

from fuzzyda.automata.automaton import Automaton
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError
from fuzzyda.practice.forms import Arrangement, Entries, Form, Function, Mapped, NamedWords, Pairs
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.showing import Note, said
from fuzzyda.widgets import Editor
from fuzzyda.widgets.base import Exportable

Inputs = tuple[Any, Callable[[], Any]]
"""A widget, and a function that gives the answer which is in it."""


def value_in(answer: Any) -> Any:
    """An answer as a plain value, where it was given in an editor."""
    if not isinstance(answer, Editor):
        return answer
    if answer.has_faults:
        raise InputError("The editor has a cell that is marked as wrong. Correct it first.")
    return answer.value


class AnswerForm(Exportable, ipywidgets.VBox):  # type: ignore[misc]
    """A statement, a place for the answer, and the buttons Check, Hint and Solution."""

    def __init__(
        self,
        statement: Html,
        form: Form,
        check: Callable[[Any], Note],
        hint: Callable[[], Note],
        solution: Callable[[], Note],
    ) -> None:
        self._statement, self._reply = statement, ipywidgets.HTML()
        inputs, answer = _inputs(form)

        def checked() -> Note:
            given = answer()
            return Note(m.callout(m.GREY, "No answer yet.")) if given is None else check(given)

        actions = {"Check": checked} if not isinstance(form, Function) else {}
        buttons = [*map(self._button, (actions | {"Hint": hint, "Solution": solution}).items())]
        super().__init__(
            [
                ipywidgets.HTML(f"{statement}<b>Your answer</b>"),
                inputs,
                ipywidgets.HBox(buttons),
                self._reply,
            ]
        )

    def _button(self, action: tuple[str, Callable[[], Note]]) -> Any:
        name, act = action
        button = ipywidgets.Button(
            description=name, button_style="primary" if name == "Check" else ""
        )
        button.layout.width = "7em"
        button.on_click(lambda _: setattr(self._reply, "value", act()._repr_html_()))
        return button

    def _without_kernel(self) -> str:
        return self._statement


def _box(label: str, width: str = "6em") -> Any:
    return ipywidgets.Text(tooltip=label, placeholder=label, layout={"width": width})


def _grid(corner_and_columns: list[Any], rows: list[list[Any]]) -> Any:
    """Widgets in rows, with any text among them as headers."""
    cells = [
        cell if isinstance(cell, ipywidgets.Widget) else ipywidgets.HTML(cell and m.symbol(cell))
        for row in (corner_and_columns, *rows)
        for cell in row
    ]
    columns = f"repeat({len(corner_and_columns)}, max-content)"
    layout = {"grid_template_columns": columns, "justify_items": "center", "grid_gap": "0 4px"}
    return ipywidgets.GridBox(cells, layout=layout)


@singledispatch
def _inputs(form: Form) -> Inputs:
    label = "letters in order" if isinstance(form, Arrangement) else "ε is the empty word"
    box = _box(label, "24em")
    return box, lambda: box.value.strip() or None


def _typed(boxes: list[Any]) -> list[str] | None:
    """What is in some boxes, unless all are empty."""
    typed = [box.value.strip() for box in boxes]
    return typed if any(typed) else None


@_inputs.register
def _entries(form: Entries) -> Inputs:
    columns = form.columns or [""]
    rows = [[name, *(_box("") for _ in columns)] for name in form.rows or [""]]
    boxes: list[Any] = [box for row in rows for box in row[1:]]
    for box, place in zip(boxes, form.places, strict=True):
        box.tooltip = ", ".join(map(str, place)) or "Your answer"
    return _grid(["", *columns], rows) if form.columns else boxes[0], lambda: _typed(boxes)


@_inputs.register
def _pairs(form: Pairs) -> Inputs:
    boxes = {
        pair: ipywidgets.Checkbox(indent=False, tooltip=", ".join(pair), layout={"width": "2em"})
        for pair in combinations(form.states, 2)
    }
    columns = form.states[:-1]
    rows = [[q, *(boxes.get((p, q), "") for p in columns)] for q in form.states[1:]]
    return _grid(["", *columns], rows), lambda: [p for p, box in boxes.items() if box.value] or None


@_inputs.register
def _mapped(form: Mapped) -> Inputs:
    boxes = {letter: _box(f"h({letter})", "10em") for letter in form.domain}
    return ipywidgets.HBox([*boxes.values()]), lambda: {x: box.value for x, box in boxes.items()}


@_inputs.register
def _named_words(form: NamedWords) -> Inputs:
    boxes = [_box(name, "8em") for name in form.names]
    return _grid([*form.names], [boxes]), lambda: _typed(boxes)


@_inputs.register
def _automaton(form: AnAutomaton) -> Inputs:
    blank = Automaton.from_edges(form.structure, [], "q1", [], ["q1", "q2"], form.alphabet)
    editor = Editor(form.start or blank)
    return editor, lambda: None if editor.value == blank and not editor.has_faults else editor


@_inputs.register
def _function(form: Function) -> Inputs:
    how = said(form.how, " Write it in a cell, and give it to `.check`.")
    return ipywidgets.HTML(how), lambda: None
