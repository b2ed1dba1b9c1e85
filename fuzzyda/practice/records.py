"""A learner's progress, kept in a small JSON file."""

import json
import os
from collections import Counter
from itertools import count
from pathlib import Path
from typing import Any

from platformdirs import user_data_path

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.files import write_atomically
from fuzzyda.practice.guard import is_marking, scratch_progress
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.showing import Note

FORMAT, VERSION = "fuzzyda-progress", 1

Counts = dict[str, dict[str, int]]
"""For each "kind/seed": how many "tries", "solved", "hints" and "solutions" there have been."""


class _Newer(Exception):
    """The file is from a later release, and must be left as it is."""


def _path() -> Path:
    if is_marking():
        return scratch_progress()
    chosen = os.environ.get("FUZZYDA_PROGRESS")
    return Path(chosen).expanduser() if chosen else user_data_path("fuzzyda") / "progress.json"


def _counts_in(content: Any) -> Counts:
    if content["format"] != FORMAT or content["version"] < 1:
        raise ValueError
    if content["version"] > VERSION:
        raise _Newer(f"it is of version {content['version']}, so upgrade fuzzyda")
    counts: Counts = content["exercises"]
    if not all(type(number) is int for each in counts.values() for number in each.values()):
        raise ValueError
    return counts


def _read(path: Path) -> tuple[Counts, Html]:
    """The counts, and a notice if the file was damaged and has been set aside."""
    try:
        return _counts_in(json.loads(path.read_bytes())), Html()
    except FileNotFoundError:
        return {}, Html()
    except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
        names = (path.with_name(f"{path.name}.damaged-{number}") for number in count(1))
        aside = path.rename(next(name for name in names if not os.path.lexists(name)))
        return {}, m.note(
            f"Your progress file was damaged. It is now {aside}, and a new one starts."
        )


def _trouble(path: Path, error: Exception) -> Html:
    reason = getattr(error, "strerror", error)
    return m.note(
        f"Progress is not being kept in {path}: {reason}. FUZZYDA_PROGRESS names another."
    )


def record(kind: str, seed: int, *events: str) -> Html:
    """Count some events. The result is a notice for the learner, and usually empty."""
    if not events:
        return Html()
    path = _path()
    try:
        counts, notice = _read(path)  # Read afresh, since other kernels write to it too.
        key = f"{kind}/{seed}"
        counts[key] = dict(Counter(counts.get(key, {})) + Counter(events))
        content = {"format": FORMAT, "version": VERSION, "exercises": counts}
        path.parent.mkdir(parents=True, exist_ok=True)
        write_atomically(path, json.dumps(content, indent=1).encode())
    except (OSError, _Newer) as error:
        return _trouble(path, error)
    return notice


def progress() -> Note:
    """For each chapter, how many kinds of exercise you have solved, and which one to try next."""
    try:
        counts, notice = _read(_path())
    except (OSError, _Newer) as error:
        return Note(_trouble(_path(), error))
    rows = [m.header("chapter", "kinds solved", "", "exercises solved", "next", centred=(0, 1, 3))]
    for chapter in sorted({kind.chapter for kind in KINDS.values()}):
        kinds = [name for name, kind in KINDS.items() if kind.chapter == chapter]
        ours = [(key.partition("/")[0], each) for key, each in counts.items()]
        tried = [(name, each) for name, each in ours if name in kinds and each.get("tries")]
        solved = [name for name, each in tried if each.get("solved")]
        left = [name for name in kinds if name not in solved]
        done = len(kinds) - len(left)
        filled = f"width:{100 * done // len(kinds)}%;height:12px;" + m.tint(m.GOOD, 0.7)
        bar = m.tag("div", m.tag("div", style=filled), style="width:120px;" + m.tint(m.GREY, 0.2))
        cells = [
            m.cell(chapter),
            m.cell(f"{done} of {len(kinds)}"),
            m.left(bar),
            m.cell(f"{len(solved)} of {len(tried)} tried" if tried else "–"),
            m.left(KINDS[left[0]].title if left else "✓", style=m.FAINT),
        ]
        rows.append(m.row(cells))
    return Note(m.panel("Your progress", "", m.beside(m.table(rows)), notice))
