"""What a learner has solved, by chapter and by the numbers that the course gives its exercises."""

import json
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path

from fuzzyda import store
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.showing import Note

Counts = Mapping[str, Mapping[str, int]]

_PACKAGE = Path(__file__).resolve().parents[1]
_NUMBER = re.compile(r"\*\*(\d+\.\d+)\.\*\*")
_CALL = re.compile(r'exercise\("(\w+)", seed=(\d+)\)')

_EARLIER_SEEDS = {
    "set_inclusion/4": "1.6",
    "word_degree/3": "2.1",
    "word_degree/1": "2.2",
    "nerode_vertex/2": "3.1",
    "nerode_vertex/1": "3.2",
    "nerode_size/1": "3.4",
    "nerode/1": "3.5",
    "reverse_vertex/2": "4.1",
    "reverse_vertex/3": "4.2",
    "brzozowski/1": "4.6",
    "two_in_one_vertex/1": "5.1",
    "language_inclusion/1": "6.2",
    "inclusion_vertex/1": "6.3",
    "futures/1": "7.1",
    "interior/1": "7.2",
    "interior/2": "7.3",
    "by_interior/1": "7.6",
    "bisimulation_classes/3": "12.3",
    "bisimulation_classes/1": "12.4",
}
"""What earlier releases had under these numbers. Progress on those counts for the number."""


@cache
def numbers() -> dict[str, str]:
    """The number, such as "3.1", of each "kind/seed" in the course's notebooks of exercises."""
    installed = _PACKAGE / "course" / "exercises"
    folder = installed if installed.is_dir() else _PACKAGE.parent / "exercises"
    found: dict[str, str] = {}
    for notebook in sorted(folder.glob("[0-9][0-9]_*.ipynb")):
        number = ""
        for cell in json.loads(notebook.read_bytes())["cells"]:
            source = "".join(cell["source"])
            if heading := _NUMBER.search(source):
                number = heading[1]
            elif number and (call := _CALL.search(source)):
                found.setdefault(store.key_of(call[1], int(call[2])), number)
    return found


def _kind(key: str) -> str:
    return key.partition("/")[0]


def _by_number(kinds: list[str], tried: list[str], solved: list[str]) -> Html:
    """Which of a chapter's numbered exercises are solved, which only tried, and which is next."""
    ours = {key: number for key, number in numbers().items() if _kind(key) in kinds}
    every = _EARLIER_SEEDS | ours
    are_tried, are_solved = ({every.get(key) for key in keys} for keys in (tried, solved))
    left = [key for key, number in ours.items() if number not in are_solved]
    lines = []
    if done := [number for number in ours.values() if number in are_solved]:
        lines.append(m.text(f"solved {', '.join(done)}"))
    if begun := [ours[key] for key in left if ours[key] in are_tried]:
        lines.append(m.text(f"tried {', '.join(begun)}"))
    if left:
        title = KINDS[_kind(left[0])].title
        lines.append(m.tag("span", f"next {ours[left[0]]}: {title}", style=m.FAINT))
    elif others := [name for name in kinds if name not in map(_kind, solved)]:
        lines.append(m.tag("span", f"next: {KINDS[others[0]].title}", style=m.FAINT))
    else:
        lines.append(m.text("✓ done"))
    return m.tag("span", m.join(lines, " · "), style="display:inline-block;")


def _row(chapter: int, counts: Counts) -> Html:
    kinds = [name for name, kind in KINDS.items() if kind.chapter == chapter]
    tried = [key for key, each in counts.items() if _kind(key) in kinds and each.get("tries")]
    solved = [key for key in tried if counts[key].get("solved")]
    done = len(set(map(_kind, solved)))
    filled = f"width:{100 * done // len(kinds)}%;height:4px;" + m.tint(m.GOOD, 0.7)
    bar = m.tag("div", m.tag("div", style=filled), style=m.tint(m.GREY, 0.2))
    count = m.column(f"{len(solved)} of {len(tried)} tried" if tried else "none tried", 7)
    cells = [
        m.cell(chapter),
        m.cell(f"{done} of {len(kinds)}", bar),
        m.prose(count, " ", _by_number(kinds, tried, solved)),
    ]
    return m.row(cells)


def progress() -> Note:
    """For each lecture, which exercises you have solved, and which one to try next."""
    content, notice = store.read()
    if notice:
        return Note(notice)
    rows = [m.header("lecture", "kinds", "solved", centred=(0, 1))]
    for chapter in sorted({kind.chapter for kind in KINDS.values()}):
        rows.append(_row(chapter, content["exercises"]))
    return Note(m.panel("Your progress", "", m.beside(m.table(rows))))
