"""Programs of others that some tests run."""

import os
import shutil

import pytest


def needs(program):
    """Skip a test where a program is missing, except in CI, where the test then fails."""
    is_missing = not shutil.which(program) and not os.environ.get("CI")
    return pytest.mark.skipif(is_missing, reason=f"there is no {program} on PATH")
