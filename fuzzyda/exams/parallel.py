"""Doing the same for each student, on all cores if there is enough work."""

from collections.abc import Callable, Sequence
from os import cpu_count
from typing import Any, TypeVar

from tqdm.contrib.concurrent import process_map

Result = TypeVar("Result")
_WORTH_PROCESSES = 200
"""How many questions it takes to repay starting a process for each core."""


def for_each(
    job: Callable[[Any], Result], students: Sequence[Any], questions: int, title: str
) -> list[Result]:
    if len(students) * questions <= _WORTH_PROCESSES:
        return list(map(job, students))
    options = {"max_workers": cpu_count(), "chunksize": 1 + len(students) // 100, "delay": 2}
    return list(process_map(job, students, desc=title, unit="paper", **options))
