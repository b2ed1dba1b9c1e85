"""An automaton as a diagram to draw on, and as matrices to type in."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

from traitlets import Instance, Unicode, observe, validate

from fuzzyda import examples
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import NAMES, named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.words import EMPTY_WORDS, has_long_letters
from fuzzyda.constructions.reading import Reading
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.grids import degree, weight_text
from fuzzyda.display.markup import Html
from fuzzyda.display.reading import best_path_in_words, partly_read
from fuzzyda.display.routing import Ends, Route
from fuzzyda.engine.trace import steps
from fuzzyda.errors import FuzzydaError, InputError
from fuzzyda.formats import saving
from fuzzyda.widgets.base import Exportable, Live, as_json, script
from fuzzyda.widgets.canvas import Diagram
from fuzzyda.widgets.draft import FINAL, INITIAL, Cell, Draft
from fuzzyda.widgets.files import Download, Upload
from fuzzyda.widgets.history import History
from fuzzyda.widgets.saved_work import SavedWork
from fuzzyda.widgets.source import source

EXAMPLES = {name: each for name, each in vars(examples).items() if isinstance(each, Automaton)}
_BLANK = Automaton("godel", [1, 0], {"x": [[0, 0], [0, 0]]}, [0, 0])
_LONGEST_WORD = 2000
_LARGEST_UPLOAD = 5_000_000  # Jupyter drops its connection over a message of twice that.
_EDITS: dict[str, Callable[..., Draft]] = {
    "fill": Draft.filled,
    "label": lambda draft, *label: replace(draft.labelled(*label), is_drawn=True),
    "move": Draft.moved,
    "tidy": lambda draft: replace(Diagram(draft).tidied(), is_drawn=True),
    "add state": Draft.with_state,
    "add letter": Draft.with_letter,
    "remove state": Draft.without_state,
    "remove letter": Draft.without_letter,
    "rename state": Draft.with_state_named,
    "rename letter": Draft.with_letter_named,
}


class Editor(Exportable, Live):
    """Draw an automaton, or type its σ, δₓ and τ. Without one, it starts from two bare states.

    `value` is the last automaton that had no wrong cell or label. It can be observed and assigned,
    and `source` is the Python that rebuilds it. It has `positions` once the diagram was drawn on.
    In a notebook, what you do in it is saved, and is restored when its cell is run again.

    >>> Editor(fz.examples.thesis_4_1).value("x")
    0.5
    """

    _esm = script(
        "picture.js", "camera.js", "pointer.js", "keys.js", "canvas.js", "sheets.js", "editor.js"
    )
    _instead_of_a_copy = "Copy its value, which is the automaton."
    value = Instance(Automaton)
    _verdict = Unicode().tag(sync=True, to_json=as_json)  # A workbench's, shown under the diagram.

    def __init__(self, A: Automaton | None = None) -> None:
        self._began_blank = A is None
        A = _BLANK if A is None else A
        start = Draft.of(an_automaton(A))
        self._history = History(self._placed(start))
        self._structures: dict[str, Structure] = {name: named(name) for name in NAMES}
        self._structures[A.structure.name] = A.structure
        self._word, self._unread_letters = "", 0
        self._notices: list[str] = []
        self._file: Upload | Download | None = None  # That of the last action.
        self._layouts = {"loaded": 0, "tidied": 0}
        self._routed: tuple[Mapping[int, complex], dict[Ends, Route]] = {}, {}
        self._own_value = A  # Any other value has been assigned by the user's code.
        super().__init__(value=A)
        self._saved: SavedWork = self._saved_work(start)
        self._work: Any = None
        self._saved.observers.append(self._follow_saved_work)
        self._follow_saved_work()

    def _saved_work(self, start: Draft) -> SavedWork:
        return SavedWork.of_this_cell(type(self).__name__, start.as_data())

    def _follow_saved_work(self) -> None:
        if self._saved.work is not self._work:
            self._work = self._saved.work
            self._history.load(self._work, self._placed)
            self._layouts["loaded"] += 1
            self._answer(self._history.last_automaton())
        elif self._view.get("saved") != self._saved.view():
            self._show(self.value)

    @property
    def _draft(self) -> Draft:
        return self._history.draft

    @property
    def source(self) -> str:
        return source(Draft.of(self.value) if self.has_faults else self._draft)

    @property
    def has_faults(self) -> bool:
        """Whether a cell is marked as wrong, so that `value` is not what the grids show."""
        return self._draft.automaton() is None

    @property
    def _is_blank(self) -> bool:
        return self._began_blank and self.value == _BLANK

    @validate("value")
    def _fits(self, proposal: Any) -> Any:
        A = proposal.value
        Draft.of(A)
        # Positions are no part of equality, so no observer would hear of new ones.
        if A is not self._own_value and self.value == A and A.positions != self.value.positions:
            shown = self._draft.automaton()
            if shown is None or shown.positions != A.positions:
                self._carry_out("load", A)
        return A

    @observe("value")
    def _assigned(self, change: Any) -> None:
        if change.new is not self._own_value and change.new != self._draft.automaton():
            self._carry_out("load", change.new)

    def _act(self, action: str, *details: Any) -> None:
        """Only what is done in the page is saved. Code that assigns `value` will be run again."""
        before = self._draft
        try:
            self._carry_out(action, *details)
        finally:  # An observer of `value` may fail.
            if self._draft != before:
                self._work = self._history.as_data()
                self._saved.save(self._work)

    def _carry_out(self, action: str, *details: Any) -> None:
        """A refusal is shown, and changes nothing."""
        draft, refusal, self._notices = self._draft, "", []
        file = self._file = self._file_of(action, *details)
        try:
            if isinstance(file, Upload):
                A, self._notices = file.read(draft.structure)
                self._history.add(self._placed(Draft.of(A)))
                self._layouts["loaded"] += 1
            elif isinstance(file, Download):
                self._download(file)
            elif action == "word":
                [self._word], self._unread_letters = details, 0
            elif action == "walk":
                self._unread_letters -= details[0]
            elif action == "undo":
                self._history.undo()
            elif action == "redo":
                self._history.redo()
            elif action != "option":
                self._history.add(self._placed(self._edited(draft, action, *details)))
        except FuzzydaError as error:
            refusal = error.wording
        if action in ("load", "tidy") and not refusal:
            self._layouts["tidied" if action == "tidy" else "loaded"] += 1
        shown = self._draft.automaton()
        self._answer(self.value if shown is None else shown, refusal)

    def _file_of(self, action: str, *details: Any) -> Upload | Download | None:
        """The file that an action reads or writes. "option" repeats the last such action."""
        if action == "upload":
            return Upload(details[0], bytes(details[1]))
        if action == "download":
            return Download(*details)
        return self._file.with_option(*details) if action == "option" and self._file else None

    def _answer(self, A: Automaton, refusal: str = "") -> None:
        self._show(A, refusal)  # The page is answered before any observer starts its work.
        self._own_value = self.value = A

    def _edited(self, draft: Draft, action: str, *details: Any) -> Draft:
        if action == "load":
            return Draft.of(EXAMPLES[details[0]] if isinstance(details[0], str) else details[0])
        if action == "structure":
            return draft.over(self._structures[details[0]])
        edited = _EDITS[action](draft, *details)
        if action == "label" and self._began_blank and draft.letters == _BLANK.alphabet:
            # The letter x was only a suggestion, if the first arrow does without it.
            has_x = any(grid == 0 for grid, _, _ in edited.cells)
            return edited if has_x or not edited.letters[1:] else edited.without_letter(0)
        return edited

    def _placed(self, draft: Draft) -> Draft:
        return draft if len(draft.places) == len(draft.states) else Diagram(draft).placed()

    def _download(self, file: Download) -> None:
        if self.has_faults:
            raise InputError("Correct the marked cells first, or the file would not show them.")
        name = f"automaton{file.extension}"
        format = saving.format_for(name, None)
        content, self._notices = saving.written(self.value, format, file.rename)
        self.send({"download": name}, [content])

    def _show(self, A: Automaton, refusal: str = "") -> None:
        draft = self._draft
        self._structures[draft.structure.name] = draft.structure
        self._present(
            structure=draft.structure.name,
            structures=list(self._structures),
            states=list(map(str, draft.states)),
            letters=draft.letters,
            grids=[self._grid(draft, grid) for grid in self._grids(draft)],
            undo=self._history.can_undo,
            redo=self._history.can_redo,
            refusal=refusal,
            unread=[f"{draft.arrow_name(*ends)}: {c.fault}" for ends, c in draft.unread.items()],
            notices=self._notices,
            options=self._file.controls([refusal, *self._notices]) if self._file else [],
            **self._beside(A),
        )

    def _grids(self, draft: Draft) -> list[int]:
        return [INITIAL, *range(len(draft.letters)), FINAL]

    def _grid(self, draft: Draft, grid: int) -> dict[str, Any]:
        structure, (height, width) = draft.structure, draft.shape(grid)
        zero = Cell.of(structure, structure.zero)
        rows = [[draft.cells.get((grid, i, j), zero) for j in range(width)] for i in range(height)]
        cells = [
            [(c.text, c.fault, 0 if c.fault else degree(structure, c.weight)) for c in row]
            for row in rows
        ]
        return {"key": grid, "cells": cells}

    def _beside(self, A: Automaton) -> dict[str, Any]:
        """What is shown with the grids."""
        reading, run = self._read(A)
        draft, (places, routes) = self._draft, self._routed
        is_unmoved = all(draft.places.get(at) == point for at, point in places.items())
        diagram = Diagram(draft)
        self._routed = draft.places, (routes := diagram.routes(routes if is_unmoved else {}))
        return {
            "diagram": diagram.view(routes, None if self.has_faults else reading),
            **self._layouts,
            "run": run,
            "walks": [bool(reading and reading.done), bool(reading and self._unread_letters)],
            "source": source(draft),
            "examples": list(EXAMPLES),
            "formats": [f"{title} ({ending})" for ending, title, _ in saving.WRITERS.values()],
            "largest": _LARGEST_UPLOAD,
        }

    def _read(self, A: Automaton) -> tuple[Reading | None, Html]:
        """The typed word as far as it is walked. Spaces separate longer letters."""
        parts = self._word.split()
        word = parts if has_long_letters(A.alphabet) else "".join(parts)
        if not word:
            return None, Html()
        try:
            if len(word) > _LONGEST_WORD:
                raise InputError(
                    f"That is over {_LONGEST_WORD:,} letters. Call the automaton on it."
                )
            is_sign = len(parts) == 1 and parts[0] in EMPTY_WORDS and parts[0] not in A.alphabet
            readings: list[Any] = list(steps(A, "" if is_sign else word))
        except FuzzydaError as error:
            return None, m.tag("span", f"✗ {error}", class_="fz-fails")
        *vectors, weighed = readings
        self._unread_letters = max(0, min(self._unread_letters, len(vectors) - 1))
        now = vectors[-1 - self._unread_letters]
        shown = [
            m.tag("b", "weighs ", weight_text(A.structure, weighed.value)),
            m.tag("span", partly_read(now)),
            m.tag("span", m.symbol(now.name), " = ", value(A.structure, now.vector)),
        ]
        if now.path:
            shown.append(m.tag("span", "a best path: ", best_path_in_words(now)))
        return now, m.join(shown, " ")

    def _without_kernel(self) -> str:
        return self.value._repr_html_() or ""
