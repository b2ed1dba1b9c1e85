"""A kind of exercise gives the same problem for the same seed, for good."""

import hashlib
import os
import subprocess
import sys

import pytest

import fuzzyda as fz

KINDS = fz.practice.KINDS


@pytest.mark.parametrize(
    ("chapters", "digest"), [(range(1, 10), "fb1b66420a9fc831"), ([11], "e2fa38e272a10d02")]
)
def test_the_problems_never_change(chapters, digest):
    """Papers are marked by their seeds, so a change here would mark old ones wrongly."""
    script = (
        "import fuzzyda as fz\n"
        f"for kind in {[name for name in KINDS if KINDS[name].chapter in chapters]}:\n"
        "    e = fz.practice.exercise(kind, 7)\n"
        "    for name, thing in e.given.items():\n"
        "        parts = [thing]\n"
        "        if isinstance(thing, fz.Automaton):\n"
        "            parts = [list(thing.initial), sorted(thing.edges()), list(thing.final)]\n"
        "        print(kind, name, ascii(parts))\n"
    )
    printed = subprocess.check_output(
        [sys.executable, "-c", script], env=os.environ | {"PYTHONHASHSEED": "random"}, text=True
    )
    assert hashlib.sha256(printed.encode()).hexdigest()[:16] == digest
