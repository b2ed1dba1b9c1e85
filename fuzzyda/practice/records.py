"""The record of an answer, which is an output of a paper's notebook."""

import json
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from fuzzyda.errors import FuzzydaError

MIME_TYPE, VERSION = "application/vnd.fuzzyda.record", 1


class NewerRecords(FuzzydaError):
    pass


@dataclass(frozen=True)
class Record:
    """The `answer` to a question as data, and the `time` when it was given.

    `question` is a number, or "kind/seed" on a paper of an earlier release. `key` is its name in
    the store, and `checks` says which answers each cell has given to `check`.
    """

    question: int | str
    key: str
    time: int
    answer: Any
    checks: dict[str, list[str]]
    version: int = VERSION


def records_in(notebook: Any) -> list[Record]:
    """The records among the outputs, with the latest last. Damaged ones are left out."""
    return sorted(_records(notebook), key=lambda record: record.time)


def _records(notebook: Any) -> Iterator[Record]:
    outputs = (cell.get("outputs") for cell in notebook["cells"])
    for output in (output for each in outputs if isinstance(each, list) for output in each):
        content: Any = None
        with suppress(LookupError, RecursionError, TypeError, ValueError):
            content = json.loads("".join(output["data"][MIME_TYPE]))
        match content:
            case {"version": int(version)} if version > VERSION:
                raise NewerRecords("A newer release recorded these answers. Upgrade fuzzyda.")
            case {"question": int() | str(), "key": str(), "time": int(), "checks": dict()}:
                question, key, time = content["question"], content["key"], content["time"]
                yield Record(question, key, time, content.get("answer"), content["checks"])
