"""The progress bar of a long search."""

import io
import sys

import pytest

import fuzzyda as fz
from fuzzyda.engine import waiting


@pytest.mark.parametrize(
    ("patience", "is_terminal", "shows"), [(0, True, True), (0, False, False), (1e9, True, False)]
)
def test_a_progress_bar_shows_only_to_someone_who_waits(monkeypatch, patience, is_terminal, shows):
    screen = io.StringIO()
    screen.isatty = lambda: is_terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(waiting, "PATIENCE", patience)
    fz.nerode(fz.examples.thesis_3_2)
    assert ("Nerode automaton" in screen.getvalue()) == shows == bool(screen.getvalue())
