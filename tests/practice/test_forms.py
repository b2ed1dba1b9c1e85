"""The kernel's side of an exercise's form, and copies of exercises."""

import copy
import json
import pickle

import pytest

import fuzzyda as fz
from fuzzyda.practice import KINDS, exercise
from tests.helpers.messages import send, text


def controls(kind):
    answer = exercise(kind).form().children[-1]
    send(answer.editor or answer, "refresh")  # The page sends this when it shows the form.
    return answer


def checked(answer, *texts):
    return text(send(answer, "check", list(texts))["verdict"])


@pytest.mark.parametrize(
    ("kind", "typed"),
    [
        ("index", str),
        ("separating_word", lambda word: word or "ε"),
        ("order_inverse", str.lower),
        ("word_preimage", lambda words: ", ".join(word or "ε" for word in words)),
    ],
)
def test_an_answer_in_one_box(kind, typed):
    assert checked(controls(kind), typed(exercise(kind).answer)) == "✓ Right. "


def test_an_answer_in_a_box_for_each_word():
    h = exercise("find_morphism").answer
    assert "Right" in checked(controls("find_morphism"), h["x"], h["y"])
    assert "Right" in checked(controls("infinite_language"), *exercise("infinite_language").answer)


@pytest.mark.parametrize(
    "kind",
    [
        "t_norm",
        "composition",
        "word_preimage",
        "find_morphism",
        "order_inverse",
        "infinite_language",
    ],
)
def test_an_error_asks_for_no_python(kind):
    answer = controls(kind)
    said = checked(answer, *["?"] * len(answer._view["texts"]))
    assert "cannot be read" in said
    assert not any(sign in said for sign in ("Answer with", "[", "{", "quotes"))


def test_an_empty_box_is_named_and_quotes_do_no_harm():
    answer, entries = controls("nerode_vertex"), exercise("nerode_vertex").answer
    assert "entry for a2 is still empty" in checked(answer, "1", "", "1")
    assert "Right" in checked(answer, *(f'"{entry}"' for entry in entries))


def test_a_paste_that_does_not_fit_is_refused():
    view = send(controls("composition"), "paste", 4, "0 1 0\n1 0 1\n")
    assert "2 × 3 entries, and from this box there is room for 2 × 2" in view["verdict"]


def test_a_form_remembers_its_answer_and_that_it_was_solved(progress_file):
    answer = controls("index")
    checked(answer, str(exercise("index").answer))
    view = send(answer, "change", ["99"])
    assert (view["verdict"], view["solved"]) == ("", True)
    again = controls("index")._view
    assert (again["texts"], again["solved"], again["verdict"]) == (["99"], True, "")
    assert json.loads(progress_file.read_text())["exercises"]["index/0"]["tries"] == 1


def test_an_editor_is_remembered_with_its_wrong_cells():
    editor = controls("nerode").editor
    for edit in ("add state",), ("rename state", 0, "p"), ("fill", 1, 2, 0, "0.5\t7"):
        send(editor, *edit)
    again = controls("nerode").editor
    assert again._view["states"] == ["p", "q2", "q3"]
    assert again._view["grids"] == editor._view["grids"]
    assert again.has_faults


@pytest.mark.parametrize("kept", [None, 7, ["a", "b"], {"states": 1}])
def test_a_kept_answer_of_another_shape_is_passed_over(progress_file, kept):
    answers = {"index/0": kept, "nerode/0": kept}
    content = {"format": "fuzzyda-progress", "version": 1, "exercises": {}, "answers": answers}
    progress_file.parent.mkdir()
    progress_file.write_text(json.dumps(content))
    assert controls("index")._view["texts"] == [""]
    assert controls("nerode").editor._view["states"] == ["q1", "q2"]


@pytest.mark.parametrize("kind", KINDS)
def test_an_exercise_and_its_parts_can_be_copied(kind):
    e = exercise(kind)
    for value in e, e.given, e.answer, e.hint(), e.check(...), KINDS[kind]:
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value


def test_a_copy_is_the_same_problem_with_the_same_hints():
    e = exercise("nerode", seed=3)
    e.hint()
    twin = pickle.loads(pickle.dumps(e))
    assert "Hint 2 of" in repr(twin.hint())
    assert twin.check(e.answer)
    assert twin != fz.practice.exercise("nerode", seed=4)
