"""Lets the examples in docstrings say `fz`."""

from typing import Any

import pytest

import fuzzyda


@pytest.fixture(autouse=True)
def _fz(doctest_namespace: dict[str, Any]) -> None:
    doctest_namespace["fz"] = fuzzyda
