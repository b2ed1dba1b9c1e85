"""What a person has made in one widget: saved with each change, and restored when it runs again."""

import json
import os
import time
from collections import Counter
from collections.abc import Callable
from dataclasses import replace
from hashlib import sha256
from typing import Any

from fuzzyda import store
from fuzzyda.display.markup import Html
from fuzzyda.store import Version
from fuzzyda.widgets.running_cell import running_cell

_RESTORED = "Your earlier work was restored."
_NEWER = "Newer work was saved elsewhere, and is now shown here."
_WAS_RESET = "Your earlier work was reset."

_made_in_a_run = Counter[tuple[str, str]]()


def digest(*data: object) -> str:
    return sha256(json.dumps(data).encode()).hexdigest()[:16]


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
        name = digest(cell.paper, cell.id, start)
        _made_in_a_run[cell.run, name] += 1
        return SavedWork(f"cell:{name}:{_made_in_a_run[cell.run, name]}@{cell.notebook}")

    @property
    def work(self) -> Any:
        return self.version.work

    def refresh(self) -> None:
        """Take what is in the store, if that is newer."""
        if self._key:
            versions, self._notice = store.versions()
            if (found := _newest(versions, self._key)).is_newer_than(self.version):
                self._take(found)

    def restore(self, version: Version) -> None:
        """Take a version that was kept outside the store, if it is newer."""
        if version.is_newer_than(self.version):
            self._line = _RESTORED if version.work is not None else ""
            self._store(replace(version, replaced=self.work))

    def save(self, work: Any) -> None:
        if work != self.work:
            self._change(work, self.version.replaced)

    def reset(self) -> None:
        if self.work is not None:
            self._line = _WAS_RESET
            self._change(None, self.work)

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


def _newest(versions: dict[str, Version], key: str) -> Version:
    """The work under a key. After its @, a key may have the path of a notebook.

    Work follows a notebook that is renamed or moved. A copy of a notebook starts with the work of
    the original, and then has its own.
    """
    name = key.partition("@")[0]
    alike = [other for other in versions if other.partition("@")[0] == name]
    own = [other for other in alike if other == key or not os.path.isfile(other.partition("@")[2])]
    return max(map(versions.__getitem__, own or alike), key=lambda v: v.time, default=Version())
