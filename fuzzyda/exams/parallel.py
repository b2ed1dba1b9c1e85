"""Doing the same for each student, on all cores if there is enough work."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from typing import Any, TypeVar

from tqdm import tqdm

Result = TypeVar("Result")

_WORTH_PROCESSES = 200
"""How many questions it takes to repay starting a process for each core."""


def for_each(
    job: Callable[[Any], Result], students: Sequence[Any], questions: int, title: str
) -> Iterator[Result]:
    """The results in order. A progress bar appears if they take long."""
    pool = ProcessPoolExecutor()  # It starts no process until it is given work.
    try:
        results: Iterator[Result] = map(job, students)
        if len(students) * questions > _WORTH_PROCESSES:
            results = pool.map(job, students, chunksize=1 + len(students) // 100)
        yield from tqdm(results, title, len(students), unit="paper", delay=2)
    finally:
        pool.shutdown(cancel_futures=True)
