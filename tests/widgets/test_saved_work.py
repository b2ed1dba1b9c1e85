"""What is made in a widget comes back when its cell runs again. The kernel is imitated here."""

import json
from contextlib import contextmanager
from itertools import count
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.practice import exercise, sealing
from fuzzyda.practice.records import MIME_TYPE
from fuzzyda.practice.sitting import on_paper
from fuzzyda.widgets import Composition, Editor, Workbench, running_cell
from tests.helpers.messages import send

A = fz.examples.thesis_4_1
RUNS = count()


@contextmanager
def cell(cell_id="c1", notebook="", code="", by_a_person=True):
    request = {
        "header": {"msg_type": "execute_request", "msg_id": str(next(RUNS))},
        "metadata": {"cellId": cell_id} if by_a_person else {},
        "content": {"code": code, "allow_stdin": by_a_person},
    }
    shell = SimpleNamespace(kernel=SimpleNamespace(get_parent=lambda: request))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(running_cell, "get_ipython", lambda: shell)
        patch.setenv("JPY_SESSION_NAME", str(notebook))
        yield


def editor(start=A, *where, **more):
    with cell(*where, **more):
        return Editor(start)


def edited(widget, weight="0.25"):
    send(widget, "fill", 0, 0, 0, weight)
    return widget


def corner(widget):
    return widget.value.transitions["x"][0][0]


def buttons(widget):
    return [name for name, _ in widget._view["saved"]["buttons"]]


EDITS = st.one_of(
    st.tuples(st.sampled_from(["add state", "add letter", "undo", "redo", "tidy"])),
    st.tuples(st.just("fill"), st.integers(-2, 0), st.just(0), st.just(0), st.sampled_from("01?")),
    st.tuples(st.just("label"), st.just(0), st.just(0), st.sampled_from(["z/1", "x/", "/", ""])),
    st.tuples(st.just("move"), st.just(0), st.integers(0, 99), st.integers(0, 99)),
    st.tuples(st.just("structure"), st.sampled_from(["tropical", "boolean"])),
    st.tuples(st.just("rename state"), st.just(0), st.sampled_from(["7", "<p>"])),
    st.just(("remove state", 0)),
)


@given(st.lists(EDITS, max_size=8))
def test_an_editor_comes_back_as_it_was_left_with_its_undo(edits):
    name = f"cell {next(RUNS)}"
    before, saved = Editor(A), editor(A, name)
    for edit in edits:
        send(before, *edit), send(saved, *edit)
    after = editor(A, name)
    for action in "word", "undo", "undo", "redo":
        views = [send(each, action, "") for each in (before, after)]
        for part in "grids", "states", "letters", "unread", "source", "undo", "redo":
            assert views[0][part] == views[1][part]
        assert views[0]["diagram"]["states"] == views[1]["diagram"]["states"]
        assert before.has_faults or (before.value, before.source) == (after.value, after.source)


@pytest.mark.parametrize(
    "start",
    [
        fz.Automaton(
            fz.structures.chain(5), [1, 0], {"x": [[0, 1], [1, 0]]}, [0, 1], [1, (2, "a")]
        ),
        fz.Automaton(
            fz.Structure("mine", add=max, mul=min, zero=0, one=9),
            [9, 0],
            {"x": [[0, 3], [4, 0]]},
            [0, 9],
            [object(), frozenset("pq")],
        ),
    ],
)
def test_any_structure_and_any_names_come_back(start):
    before = edited(editor(start), "1")
    assert editor(start).value == before.value != start


def test_work_belongs_to_its_cell_and_its_automaton_and_no_program_sees_it():
    edited(editor())
    assert corner(editor(code="# A comment was added.")) == 0.25
    others = editor(A, "c2"), editor(by_a_person=False), Editor(A)
    assert [(each.value, buttons(each)) for each in others] == [(A, [])] * 3
    assert editor(A.reverse()).value == A.reverse()
    with cell():
        assert [corner(Editor(A)), corner(Editor(A))] == [0.25, 0]


def test_work_follows_a_cell_that_is_split_or_merged_but_not_one_like_it():
    edited(editor(A, "c1", code="e = Editor(A)\ne"))
    assert corner(editor(A, "half", code="e = Editor(A)")) == 0.25
    assert corner(editor(A, "merged", code="A = mine\n\ne = Editor(A)\ne")) == 0.25
    assert corner(editor(A, "second", code="e = Editor(A)\ne")) == 0


def test_a_value_that_code_assigns_does_not_replace_the_saved_work():
    edited(editor()).value = fz.examples.thesis_6_1
    assert corner(editor()) == 0.25


def test_a_reset_can_be_undone_even_after_the_cell_has_run_again():
    edited(editor())
    again = editor()
    assert (again._view["saved"]["line"], buttons(again)) == (
        "Your earlier work was restored.",
        ["Reset"],
    )
    send(again, "reset")
    later = editor()
    assert again.value == later.value == A
    assert buttons(later) == ["Undo the reset"]
    send(later, "swap")
    assert corner(later) == corner(editor()) == 0.25


def test_work_follows_a_renamed_notebook_and_a_copy_gets_its_own(tmp_path):
    first, copy, renamed = (tmp_path / f"{name}.ipynb" for name in "abc")
    for file in first, copy:
        file.write_text('{"cells": []}')
    edited(editor(notebook=first))
    in_copy = editor(notebook=copy)
    assert corner(in_copy) == 0.25
    edited(in_copy, "0.75")
    assert corner(editor(notebook=first)) == 0.25
    assert corner(editor(notebook=first.rename(renamed))) == 0.25


def test_a_notebook_without_lasting_ids_goes_by_the_code(tmp_path):
    (file := tmp_path / "old.ipynb").write_text('{"nbformat_minor": 4}')
    edited(editor(A, "c1", file, "Editor(A)"))
    assert corner(editor(A, "c2", file, "Editor(A)")) == 0.25


def test_a_workbench_and_a_composition_come_back():
    R = A.transitions["x"]
    with cell():
        bench, pair = Workbench(A), Composition(R, R)
    edited(bench.editor), edited(pair)
    bench.method.value = "brzozowski"
    with cell():
        again, pair = Workbench(A), Composition(R, R)
    assert (again.method.value, corner(again), pair.relations[0][0][0]) == (
        "brzozowski",
        0.25,
        0.25,
    )
    assert again.comparison.automaton == bench.value


def test_an_older_window_never_overwrites_newer_work():
    with cell():
        stale, newer = exercise("t_norm").form(), exercise("t_norm").form()
    send(newer.children[-1], "change", ["0.5"])
    assert send(stale.children[-1], "change", ["0.1"])["texts"] == ["0.5"]
    assert buttons(stale.children[-1]) == ["Reset", "Show the other version"]
    assert send(stale.children[-1], "swap")["texts"] == ["0.1"]
    assert exercise("t_norm").form().value is None  # This is a script.
    with cell():
        assert exercise("t_norm").form().value == fz.Vector("godel", [0.1])[0]


def test_a_drawing_that_the_last_release_saved_comes_back(progress_file):
    drawing = {"structure": "godel", "states": ["p", "q"], "letters": ["x", "y"], "unread": []}
    drawing |= {"cells": [[-2, 0, 0, "1"], [1, 0, 1, "0,5"]], "places": [[0, 0], [90, 10]]}
    content = {"format": "fuzzyda-progress", "version": 1, "exercises": {}}
    progress_file.parent.mkdir()
    progress_file.write_text(json.dumps(content | {"answers": {"nerode/0": drawing}}))
    with cell():
        B = exercise("nerode").form().value
    assert (list(B.edges()), B.positions["q"]) == ([("p", "y", "q", 0.5)], (90, 10))


def test_where_nothing_can_be_written_work_lasts_as_long_as_the_kernel(progress_file):
    progress_file.mkdir(parents=True)
    assert "not being kept" in edited(editor(A, "unwritable"))._view["saved"]["notice"]
    assert corner(editor(A, "unwritable")) == 0.25


def test_the_source_has_every_edit_even_beside_a_wrong_cell():
    widget = edited(Editor(A), "half")
    send(widget, "label", 1, 0, "/0.7")
    source = send(widget, "fill", 0, 2, 2, "0.125")["source"]
    assert all(part in source for part in ('"half"', "0.125", "/0.7"))


def test_running_a_paper_again_does_not_bring_back_an_earlier_answer():
    text = sealing.encoded(exercise("t_norm"), 1, "mine", gives_feedback=False)

    def run(*steps):
        with cell("question_1"):
            question = on_paper(text)
        for name, answer in steps:
            with cell(name):
                question.check(answer)
        return json.loads(question._record_output()[MIME_TYPE])["answer"]

    assert run(("below", 0.1), ("above", 0.2)) == ["0.2"]
    assert run(("above", 0.2), ("below", 0.1)) == ["0.2"]
    assert run(("above", 0.2), ("below", "no number"), ("blank", ...)) == ["0.2"]
    assert run(("below", 0.1), ("below", 0.1)) == ["0.1"]
    assert run(("above", 0.3)) == ["0.3"]
    assert run(("above and below, merged", 0.1)) == ["0.3"]
    assert run(("above and below, merged", 0.1), ("below", 0.1), ("new", 0.1)) == ["0.1"]
