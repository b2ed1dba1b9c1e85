"""An editor's drafts, for undo and redo, and the part of them that is saved."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError
from fuzzyda.widgets.draft import Draft

_MOST_STEPS_SAVED, _MOST_CELLS_SAVED = 20, 2000


class History:
    """The first draft is the one that the editor was given, and the last is the one that shows."""

    def __init__(self, start: Draft) -> None:
        self._drafts, self._undone = [start], list[Draft]()

    @property
    def draft(self) -> Draft:
        return self._drafts[-1]

    @property
    def can_undo(self) -> bool:
        return len(self._drafts) > 1

    @property
    def can_redo(self) -> bool:
        return bool(self._undone)

    def add(self, draft: Draft) -> None:
        if draft != self.draft:
            self._drafts, self._undone = [*self._drafts, draft], []

    def undo(self) -> None:
        if self.can_undo:
            self._undone.append(self._drafts.pop())

    def redo(self) -> None:
        if self.can_redo:
            self._drafts.append(self._undone.pop())

    def last_automaton(self) -> Automaton:
        """That of the latest draft in which nothing is wrong."""
        return next(A for draft in self._drafts[::-1] if (A := draft.automaton()) is not None)

    def as_data(self) -> dict[str, Any]:
        """The draft that shows, and the nearest ones in each direction."""
        steps = max(1, min(_MOST_STEPS_SAVED, _MOST_CELLS_SAVED // (len(self.draft.cells) + 1)))
        undo, redo = self._drafts[1:-1][-steps:], self._undone[-steps:]
        return self.draft.as_data() | {
            "undo": [draft.as_data() for draft in undo],
            "redo": [draft.as_data() for draft in redo],
        }

    def load(self, data: Any, place: Callable[[Draft], Draft]) -> None:
        """Go to what `as_data` gave. Anything else leads back to the start, as a step to undo."""
        start = self._drafts[0]
        with suppress(InputError, AttributeError, TypeError):
            drafts, undone = (
                [place(start.from_data(each)) for each in steps]
                for steps in ([*data.get("undo", ()), data], data.get("redo", ()))
            )
            self._drafts = [start] if drafts == [start] else [start, *drafts]
            self._undone = undone
            return
        self.add(start)
