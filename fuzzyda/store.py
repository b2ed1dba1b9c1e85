"""A learner's progress and the work in their widgets, in one JSON file that kernels may share."""

import json
import os
import sys
from collections import Counter
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from hashlib import sha256
from itertools import count
from pathlib import Path
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.files import write_atomically

FORMAT, VERSION = "fuzzyda-progress", 1
_SECONDS_FOR_THE_LOCK = 30

Content = dict[str, Any]
"""Under "exercises", for each "kind/seed", how many "tries", "solved", "hints" and "solutions"
there have been. The `_SECTIONS`, which may be absent, have the three parts of each `Version`.
"""
_SECTIONS = "answers", "times", "replaced"


@dataclass(frozen=True)
class Version:
    """The `work` in a widget, the `time` of its last change in milliseconds since 1970, and other
    work that it has `replaced`. Work of an earlier release has the time 0.
    """

    work: Any = None
    time: int = 0
    replaced: Any = None

    def is_newer_than(self, other: "Version") -> bool:
        return self.time > other.time or other == Version() != self


_not_written: dict[str, Version] = {}
"""While the file cannot be written, work is kept at least until the kernel ends."""


class _Unusable(Exception):
    """The file must be left as it is."""


def _path() -> Path:
    if chosen := os.environ.get("FUZZYDA_PROGRESS"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("fuzzyda") / "progress.json"


def _empty() -> Content:
    return {"format": FORMAT, "version": VERSION, "exercises": {}}


def _checked(content: Content) -> Content:
    if content["format"] != FORMAT or content["version"] < 1:
        raise ValueError
    if content["version"] > VERSION:
        raise _Unusable(f"it is of version {content['version']}, so upgrade fuzzyda")
    numbers = (number for each in content["exercises"].values() for number in each.values())
    if not all(type(number) is int for number in (*numbers, *content.get("times", {}).values())):
        raise ValueError
    if not all(isinstance(content.get(section, {}), dict) for section in _SECTIONS):
        raise ValueError
    return content


def _locked(path: Path) -> AbstractContextManager[object]:
    """One process at a time. Readers wait too, since Windows cannot replace an open file."""
    if path.exists() and not path.is_file():
        raise _Unusable("it is not an ordinary file")
    path = path.resolve()
    if not os.access(path.parent, os.W_OK) or sys.platform == "emscripten":
        return nullcontext()  # Nothing can be written, or this is a browser, which has no locks.
    from filelock import FileLock

    return FileLock(path.with_name(f".{path.name}.lock"), timeout=_SECONDS_FOR_THE_LOCK)


def _load(path: Path) -> tuple[Content, Html]:
    """The content, and a notice if the file was damaged and has been set aside."""
    try:
        return _checked(json.loads(path.read_bytes())), Html()
    except FileNotFoundError:
        return _empty(), Html()
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
        aside = path.rename(next(name for name in names if not os.path.lexists(name)))
        return _empty(), m.note(
            f"Your progress file was damaged. It is now {aside}, and a new one starts."
        )


def _trouble(path: Path, error: Exception) -> Html:
    reason = getattr(error, "strerror", None) or error
    if isinstance(error, TimeoutError):
        reason = "another program keeps it locked"
    return m.note(
        f"Progress is not being kept in {path}: {reason}. FUZZYDA_PROGRESS names another."
    )


def read() -> tuple[Content, Html]:
    """The content, which is empty if it cannot be read, and a notice for the learner."""
    path = _path()
    try:
        with _locked(path) if path.exists() else nullcontext():
            return _load(path)
    except (OSError, _Unusable) as error:
        return _empty(), _trouble(path, error)


def _update(change: Callable[[Content], None]) -> tuple[bool, Html]:
    """Whether the change was written, and a notice for the learner."""
    path = _path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with _locked(path):
            content, notice = _load(path)
            change(content)
            write_atomically(path, json.dumps(content).encode())
    except (OSError, _Unusable) as error:
        return False, _trouble(path, error)
    return True, notice


def digest(*data: object) -> str:
    return sha256(json.dumps(data).encode()).hexdigest()[:16]


def key_of(kind: str, seed: int) -> str:
    return f"{kind}/{seed}"


def count_events(key: str, *events: str) -> Html:
    """The result is a notice for the learner, and usually empty."""

    def add(content: Content) -> None:
        counts = content["exercises"]
        counts[key] = dict(Counter(counts.get(key, {})) + Counter(events))

    return _update(add)[1] if events else Html()


def _version(content: Content, key: str) -> Version:
    work, time, replaced = (content.get(section, {}).get(key) for section in _SECTIONS)
    return Version(work, time or 0, replaced)


def versions() -> tuple[dict[str, Version], Html]:
    """The work of every widget by its key, and a notice."""
    content, notice = read()
    return {
        key: _version(content, key) for key in content.get("answers", ())
    } | _not_written, notice


def save(key: str, new: Version, seen: Version) -> tuple[Version, Html]:
    """Put a `new` version in place of the one that a widget has `seen`. Gives what is now stored.

    Work that has been saved from elsewhere in the meantime stays, and the new is kept beside it.
    """

    def put(content: Content) -> None:
        nonlocal new
        stored = _version(content, key)
        if stored.is_newer_than(seen) and stored.work not in (seen.work, new.work):
            new = stored if new.work is None else replace(stored, replaced=new.work)
        for section, value in zip(_SECTIONS, (new.work, new.time, new.replaced), strict=True):
            content.setdefault(section, {})[key] = value
        if new.replaced is None:
            del content["replaced"][key]

    is_written, notice = _update(put)
    _not_written.pop(key, None)
    if not is_written:
        _not_written[key] = new
    return new, notice
