"""The record of an answer, which is a line of JSON in an output of a paper's notebook."""

import json
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from fuzzyda import store
from fuzzyda.errors import FuzzydaError
from fuzzyda.practice.answers import without_history
from fuzzyda.store import Version

MIME_TYPE, VERSION = "application/vnd.fuzzyda.record", 1


@dataclass(frozen=True)
class Record:
    """The `answer` to a question as data, and the `time` when it was given.

    `question` is a number, or "kind/seed" on a paper of an earlier release. `key` is its name in
    the store, and `checks` has, for each cell that called `check`, digests of its code and answers.
    """

    question: int | str
    key: str
    time: int
    answer: Any
    checks: dict[str, list[str]]
    version: int = VERSION

    def __str__(self) -> str:
        return json.dumps(vars(self))

    @property
    def paper(self) -> str:
        return self.key.partition("/")[0].removeprefix("paper:")


def records_in(notebook: Any) -> list[Record]:
    """The records among the outputs, with the latest last. Damaged ones are left out."""
    return sorted(_records(notebook), key=lambda record: record.time)


def _records(notebook: Any) -> Iterator[Record]:
    outputs = (cell.get("outputs") for cell in notebook["cells"])
    for output in (output for each in outputs if isinstance(each, list) for output in each):
        with suppress(LookupError, RecursionError, TypeError, ValueError):
            for content in map(json.loads, "".join(output["data"][MIME_TYPE]).splitlines()):
                if content["version"] > VERSION:
                    raise FuzzydaError("A newer release recorded these answers. Upgrade fuzzyda.")
                match record := Record(**content):
                    case Record(int() | str(), str(), int(), _, dict()):
                        yield record


def in_store(paper: str) -> Iterator[Record]:
    versions = store.versions()[0]
    for key, version in versions.items():
        if found := re.fullmatch(rf"paper:{paper}/(\d+)", key):
            checks = versions.get(f"{key}/checks", Version()).work or {}
            yield Record(int(found[1]), key, version.time, without_history(version.work), checks)


def copy_to_store(paper: str, notebook: str) -> None:
    """The paper's file may have come from another computer, with newer answers.

    If the kernel does not know the name of its `notebook`, that is one of those in the folder.
    """
    versions = store.versions()[0]
    for file in [Path(notebook)] if notebook else Path().glob("*.ipynb"):
        with suppress(AttributeError, LookupError, OSError, TypeError, ValueError):
            for each in {r.key: r for r in records_in(json.loads(file.read_bytes()))}.values():
                old = versions.get(each.key, Version())
                if each.paper == paper and each.time > old.time:
                    store.save(each.key, Version(each.answer, each.time, old.work), old)
                    store.save(f"{each.key}/checks", Version(each.checks, each.time), old)
