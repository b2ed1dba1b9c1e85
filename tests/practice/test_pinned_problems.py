"""A kind of exercise gives the same problem for the same seed, for good.

Papers are marked by their seeds, so a change would mark old ones wrongly. Never edit a line of
`pinned_problems.txt`, which has a kind and then a digest for each of the `SEEDS`: add a new kind.
"""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import fuzzyda as fz
from tests.helpers.paths import ROOT
from tests.practice.digests import SEEDS, digest


def read_pins():
    pins = {}
    for line in Path(__file__).with_name("pinned_problems.txt").read_text("utf-8").splitlines():
        kind, *digests = line.split()
        pins[kind] = dict(zip(SEEDS, digests, strict=True))
    return pins


PINS = read_pins()


@pytest.mark.parametrize("kind", fz.practice.KINDS)
def test_the_problems_never_change(kind):
    assert kind in PINS, f"Pin it with the line from: python -m tests.practice.digests {kind}"
    assert {seed: digest(kind, seed) for seed in SEEDS} == PINS[kind]


def test_no_pinned_kind_is_gone():
    assert [kind for kind in PINS if kind not in fz.practice.KINDS] == []


def test_the_problems_do_not_depend_on_the_hash_seed():
    def lines_with(hash_seed):
        command = [sys.executable, "-m", "tests.practice.digests"]
        environment = os.environ | {"PYTHONHASHSEED": hash_seed}
        return subprocess.check_output(command, cwd=ROOT, env=environment, text=True).splitlines()

    assert lines_with("0") == lines_with("random")
