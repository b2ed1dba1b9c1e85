"""The record of a learner's progress."""

import json
import re
import subprocess
import sys

import fuzzyda as fz

SAVED = {
    "format": "fuzzyda-progress",
    "version": 1,
    "exercises": {"residuum/1": {"tries": 2, "solved": 1, "hints": 1}, "nerode/0": {"tries": 1}},
}


def files_beside(progress_file):
    return [file for file in progress_file.parent.iterdir() if file.suffix != ".lock"]


def test_progress_outlives_the_kernel(progress_file):
    script = "import fuzzyda as fz; e = fz.practice.exercise('index'); e.check(e.answer)"
    subprocess.run([sys.executable, "-c", script], check=True)
    fz.practice.exercise("index", 1).check(1)
    fz.practice.exercise("index", 2).check(...)
    assert re.search(r"8 +1 of 6 +1 of 2 tried", repr(fz.practice.progress()))
    assert [file.name for file in files_beside(progress_file)] == ["progress.json"]


def test_a_file_of_version_1_opens(progress_file):
    progress_file.parent.mkdir()
    progress_file.write_text(json.dumps(SAVED))
    fz.practice.exercise("nerode").hint()
    assert re.search(r"1 +1 of 8 +1 of 1 tried", repr(fz.practice.progress()))
    kept = json.loads(progress_file.read_text())["exercises"]
    assert kept == SAVED["exercises"] | {"nerode/0": {"tries": 1, "hints": 1}}


def test_a_damaged_file_is_set_aside_each_time(progress_file):
    progress_file.parent.mkdir()
    damaged = [b"", b"\xff\xfe{", b"[]", json.dumps(SAVED | {"exercises": {"a": 1}}).encode()]
    for content in damaged:
        progress_file.write_bytes(content)
        assert "was damaged" in repr(fz.practice.exercise("index").check(1))
    assert [file.read_bytes() for file in sorted(progress_file.parent.glob("*damaged*"))] == damaged


def test_a_newer_file_or_a_failed_write_loses_nothing(progress_file, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    e = fz.practice.exercise("index")
    progress_file.parent.mkdir()
    monkeypatch.setattr("os.fsync", full)
    for version, reason in (2, "upgrade fuzzyda"), (1, "No space left"):
        progress_file.write_text(content := json.dumps(SAVED | {"version": version}))
        feedback = e.check(e.answer)
        assert feedback.correct
        assert reason in repr(feedback)
        assert [file.read_text() for file in files_beside(progress_file)] == [content]
