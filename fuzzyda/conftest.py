"""Gives docstrings' examples `fz` and a `folder`, and keeps tests out of the real progress file."""

import os
from pathlib import Path
from typing import Any

import pytest

import fuzzyda

# Not a fixture, since it must also hold for the tests and pages outside this folder.
os.environ["FUZZYDA_PROGRESS"] = str(Path(__file__).parents[1] / ".pytest_cache" / "progress.json")


@pytest.fixture(autouse=True)
def _fz(doctest_namespace: dict[str, Any], tmp_path: Path) -> None:
    doctest_namespace.update(fz=fuzzyda, folder=tmp_path)
