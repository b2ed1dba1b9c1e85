"""What a person has made in one widget: saved with each change, and restored when it runs again."""

import os
import re
import time
from collections import Counter
from collections.abc import Callable
from typing import Any, NamedTuple

from fuzzyda import store
from fuzzyda.display.markup import Html
from fuzzyda.store import Version, digest
from fuzzyda.widgets.running_cell import running_cell

_RESTORED = "Your earlier work was restored."
_NEWER = "Newer work was saved elsewhere, and is now shown here."
_WAS_RESET = "Your earlier work was reset."

_made_in_a_run = Counter[tuple[str, str]]()


class SavedWork:
    """The `version` of some work, which is JSON, and None at the start.

    It is kept in the store under `key`, or with no key only in memory. After each change, the
    `observers` are called.
    """

    def __init__(self, key: str | None) -> None:
        self._key, self._line, self._notice = key, "", Html()
        self.version = Version()
        self.observers: list[Callable[[], None]] = []
        if running_cell():  # Otherwise it waits until a page shows it, which a script never does.
            self.refresh()

    @staticmethod
    def of_this_cell(*start: object) -> "SavedWork":
        """For a widget of the running cell. Another `start` has other work."""
        if not (cell := running_cell()):
            return SavedWork(None)
        name = digest(cell.paper, start)
        _made_in_a_run[cell.run, name] += 1
        lines = ".".join(
            sorted({digest(line.strip())[:6] for line in cell.code.strip().split("\n")})
        )
        parts = f"{name}.{_made_in_a_run[cell.run, name]}", digest(cell.id), lines, cell.notebook
        return SavedWork(":".join(["cell", *parts]))

    @property
    def work(self) -> Any:
        return self.version.work

    def refresh(self) -> None:
        """Take what is in the store, if that is newer."""
        if self._key:
            versions, self._notice = store.versions()
            if (found := _newest(versions, self._key)).is_newer_than(self.version):
                self._take(found)

    def save(self, work: Any) -> None:
        if work != self.work:
            self._change(work, self.version.replaced)

    def reset(self) -> None:
        if self.work is not None:
            self._line = _WAS_RESET
            self._change(None, self.work)
        else:
            self._set(self.version)  # The page waits for an answer.

    def swap(self) -> None:
        """Bring back the work that a reset or a merge has replaced."""
        if self.version.replaced is not None:
            self._line = _RESTORED
            self._change(self.version.replaced, self.work)

    def view(self) -> dict[str, Any]:
        """The line that says what has happened, and its buttons with their actions."""
        buttons = {"Reset": "reset"} if self._line else {}
        if self._line == _WAS_RESET:
            buttons = {"Undo the reset": "swap"}
        elif self._line and self.version.replaced is not None:
            buttons["Show the other version"] = "swap"
        return {"line": self._line, "buttons": list(buttons.items()), "notice": self._notice}

    def _change(self, work: Any, replaced: Any) -> None:
        now = max(time.time_ns() // 1_000_000, self.version.time + 1)
        self._store(Version(work, now, replaced))

    def _store(self, version: Version) -> None:
        stored = version
        if self._key:
            stored, self._notice = store.save(self._key, version, self.version)
        if stored is version:
            self._set(version)
        else:
            self._take(stored)

    def _take(self, version: Version) -> None:
        if version.work is not None:
            self._line = _NEWER if self.version.time else _RESTORED
        else:
            self._line = "" if version.replaced is None else _WAS_RESET
        self._set(version)

    def _set(self, version: Version) -> None:
        self.version = version
        for observer in self.observers:
            observer()


class _Place(NamedTuple):
    """Where a cell's widget is: digests of its start, its cell and each line, and its notebook."""

    start: str
    cell: str
    lines: set[str]
    notebook: str

    @staticmethod
    def of(key: str) -> "_Place | None":
        if not (parts := re.fullmatch("cell:(.*?):(.*?):(.*?):(.*)", key)):
            return None
        return _Place(parts[1], parts[2], set(parts[3].split(".")), parts[4])


def _newest(versions: dict[str, Version], key: str) -> Version:
    """The work under a key, or for a cell's widget the work that it takes over.

    Work follows a notebook that is renamed or moved. A copy of a notebook starts with the work of
    the original, and then has its own. A cell that is split or merged has a new id, and is known by
    having some of the old lines, or all of them and more.
    """
    if not (here := _Place.of(key)):
        return versions.get(key, Version())
    own, of_a_copy, of_another_cell = (list[Version]() for _ in range(3))
    for other, version in versions.items():
        if (there := _Place.of(other)) and there.start == here.start:
            is_here = there.notebook == here.notebook or not os.path.isfile(there.notebook)
            if there.cell == here.cell:
                (own if is_here else of_a_copy).append(version)
            elif there.notebook == here.notebook and _is_part(here.lines, there.lines):
                of_another_cell.append(version)
    return max(own or of_a_copy or of_another_cell, key=lambda v: v.time, default=Version())


def _is_part(first: set[str], second: set[str]) -> bool:
    return first < second or second < first
