"""The matrices of an automaton as a spreadsheet, beside its diagram."""

from collections.abc import Callable
from typing import Any

from traitlets import Instance, observe, validate

from fuzzyda import examples
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import NAMES, named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.words import as_word, has_long_letters, read_word, spelled
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.diagrams import Place, automaton_diagram
from fuzzyda.display.grids import degree, weight_text
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError
from fuzzyda.formats import loading, saving
from fuzzyda.formats.source import MissingStructure
from fuzzyda.rich import Notation
from fuzzyda.widgets.base import Exportable, Live, script
from fuzzyda.widgets.draft import FINAL, INITIAL, Cell, Draft
from fuzzyda.widgets.source import source

EXAMPLES = {name: each for name, each in vars(examples).items() if isinstance(each, Automaton)}
_MOST_PREFIXES = 12
_LARGEST_UPLOAD = 5_000_000  # Jupyter drops its connection over a message of twice that.
_EDITS: dict[str, Callable[..., Draft]] = {
    "fill": Draft.filled,
    "add state": Draft.with_state,
    "add letter": Draft.with_letter,
    "remove state": Draft.without_state,
    "remove letter": Draft.without_letter,
    "rename state": Draft.with_state_named,
    "rename letter": Draft.with_letter_named,
}


class Editor(Exportable, Live):
    """Edit σ, each δₓ and τ in place. Without an automaton, it starts from two bare states.

    `value` is the last automaton that had no wrong cell. It can be observed and assigned, and
    `source` is the Python that rebuilds it.

    >>> Editor(fz.examples.thesis_4_1).value("x")
    0.5
    """

    _esm = script("editor.js")
    _instead_of_a_copy = "Copy its value, which is the automaton."
    value = Instance(Automaton)

    def __init__(self, A: Automaton | None = None) -> None:
        A = Automaton("godel", [1, 0], {"x": [[0, 0], [0, 0]]}, [0, 0]) if A is None else A
        self._drafts, self._undone = [Draft.of(an_automaton(A))], list[Draft]()
        self._structures: dict[str, Structure] = {name: named(name) for name in NAMES}
        self._word = ""
        self._lit: list[Place] = []
        self._notices: list[str] = []
        super().__init__(value=A)
        self._show(A)

    @property
    def _draft(self) -> Draft:
        return self._drafts[-1]

    @property
    def source(self) -> str:
        return source(self.value)

    @property
    def has_faults(self) -> bool:
        """Whether a cell is marked as wrong, so that `value` is not what the grids show."""
        return self._draft.automaton() is None

    @validate("value")
    def _fits(self, proposal: Any) -> Any:
        Draft.of(proposal.value)
        return proposal.value

    @observe("value")
    def _assigned(self, change: Any) -> None:
        if self._view and change.new != self._draft.automaton():
            self._act("load", change.new)

    def _act(self, action: str, *details: Any) -> None:
        """Carry out what the page asks for. A refusal is shown, and changes nothing."""
        draft, refusal, self._notices = self._draft, "", []
        try:
            if action == "word":
                [self._word] = details
            elif action == "download":
                self._download(*details)
            elif action == "undo":
                if len(self._drafts) > 1:
                    self._undone.append(self._drafts.pop())
            elif action == "redo":
                if self._undone:
                    self._drafts.append(self._undone.pop())
            elif (edited := self._edited(draft, action, *details)) != draft:
                self._drafts, self._undone = [*self._drafts, edited], []
        except FuzzydaError as error:
            refusal = str(error)
        if action == "fill" and not (refusal or self.has_faults):
            grid, row, column = details[:3]
            self._lit = [(None if grid == INITIAL else row, None if grid == FINAL else column)]
        elif action != "word":
            self._lit = []
        A = self._draft.automaton()
        A = self.value if A is None else A
        self._show(A, refusal)  # The page is answered before any observer starts its work.
        self.value = A

    def _edited(self, draft: Draft, action: str, *details: Any) -> Draft:
        if action == "load" and isinstance(details[0], Draft):
            return details[0]
        if action == "load":
            return Draft.of(EXAMPLES[details[0]] if isinstance(details[0], str) else details[0])
        if action == "upload":
            return Draft.of(self._uploaded(*details))
        if action == "structure":
            return draft.over(self._structures[details[0]])
        return _EDITS[action](draft, *details)

    def _uploaded(self, name: str, content: memoryview) -> Automaton:
        file = loading.opened(bytes(content), name)
        try:
            A = loading.read(file)
        except MissingStructure:
            file.structure = self._draft.structure
            file.notice(None, f"its weights are read in {file.structure.name}, as chosen above.")
            A = loading.read(file)
        self._notices = file.notices
        return A

    def _download(self, extension: str) -> None:
        if self.has_faults:
            raise InputError("Correct the marked cells first, or the file would not show them.")
        name = f"automaton{extension}"
        content, self._notices = saving.written(self.value, saving.format_for(name, None))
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
            undo=len(self._drafts) > 1,
            redo=bool(self._undone),
            refusal=refusal,
            notices=self._notices,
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
        drawing, drawn = automaton_diagram(A, self._lit)
        part = m.note(f"The diagram shows {drawn} of the {len(A)} states.")
        picture = m.join([drawing.image(), part if drawn < len(A) else ""])
        return {
            "picture": picture,
            "run": _run(A, self._word),
            "source": source(A),
            "examples": list(EXAMPLES),
            "formats": [f"{title} ({ending})" for ending, title, _ in saving.WRITERS.values()],
            "largest": _LARGEST_UPLOAD,
        }

    def _without_kernel(self) -> str:
        return self.value._repr_html_() or ""


def _run(A: Automaton, typed: str) -> Html:
    """The weight of a word, and σ_u for each of its prefixes. Spaces separate longer letters."""
    word = typed.split() if has_long_letters(A.alphabet) else "".join(typed.split())
    try:
        letters = read_word(word, A.alphabet)
        vectors = [A.initial]
        for letter in letters:
            vectors.append(vectors[-1] @ A.transitions[A.alphabet[letter]])
        weight = weight_text(A.structure, vectors[-1] @ A.final)
    except FuzzydaError as error:
        return m.tag("span", f"✗ {error}", class_="fz-fails")
    shown: list[str] = [m.tag("b", "weighs ", weight)]
    if len(vectors) > _MOST_PREFIXES:
        shown.append("…")
    for at in range(len(vectors))[-_MOST_PREFIXES:]:
        name = Notation("σ_[{u}]", u=spelled(as_word(letters[:at], A.alphabet)))
        shown.append(m.tag("span", m.symbol(name), " = ", value(A.structure, vectors[at])))
    return m.join(shown, " ")
