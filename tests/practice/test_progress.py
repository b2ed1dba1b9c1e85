"""The record of a learner's progress."""

import json
import re
import subprocess
import sys

import fuzzyda as fz
from fuzzyda.practice.overview import numbers
from tests.helpers.paths import ROOT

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


SOLVER = """
import sys
import fuzzyda as fz

exercises = [fz.practice.exercise(sys.argv[1], seed) for seed in range(100)]
print(flush=True)
input()
for e in exercises:
    assert repr(e.check(e.answer)) == "✓ Right."
"""


def test_two_processes_lose_none_of_each_others_records(progress_file):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    commands = ([sys.executable, "-c", SOLVER, kind] for kind in ("t_norm", "residuum"))
    solvers = [subprocess.Popen(command, **pipes) for command in commands]
    for solver in solvers:
        solver.stdout.readline()
    for solver in solvers:  # Both are ready, and start together.
        solver.stdin.write(b"\n")
        solver.stdin.flush()
    for solver in solvers:
        solver.communicate()
        assert solver.returncode == 0
    kept = json.loads(progress_file.read_text())["exercises"]
    assert list(kept.values()) == [{"tries": 1, "solved": 1}] * 200


def test_a_folder_in_the_place_of_the_file_is_left_alone(progress_file):
    progress_file.mkdir(parents=True)
    assert "not an ordinary file" in repr(fz.practice.exercise("index").check(1))
    assert list(progress_file.parent.iterdir()) == [progress_file]


def test_progress_names_the_exercises_by_their_numbers():
    first = fz.practice.exercise("t_norm", seed=5)
    first.check(first.answer)
    fz.practice.exercise("residuum", seed=18).check(0.123)
    assert "solved 1.1 · tried 1.3 · next 1.2: A residuum" in repr(fz.practice.progress())


def test_progress_under_a_seed_that_was_replaced_still_shows(progress_file):
    earlier = {"nerode_vertex/1": {"tries": 1, "solved": 1}, "nerode/1": {"tries": 2}}
    assert not earlier.keys() & numbers().keys()
    progress_file.parent.mkdir()
    progress_file.write_text(json.dumps(SAVED | {"exercises": earlier}))
    assert "solved 3.2 · tried 3.5 · next 3.1" in repr(fz.practice.progress())


def test_every_exercise_of_the_course_has_its_own_number():
    notebooks = "".join(path.read_text("utf-8") for path in (ROOT / "exercises").glob("*.ipynb"))
    assert len(set(numbers().values())) == notebooks.count("= fz.practice.exercise(") > 70
