"""Answers as they print, as sets and as pandas frames, and functions that index with `...`."""

import numpy as np
import pandas as pd
import pytest

import fuzzyda as fz
from fuzzyda.practice import agrees, exercise
from fuzzyda.practice.answers import answer_in, data_for
from fuzzyda.practice.packing import packed, unpacked


@pytest.mark.parametrize("kind", [kind for kind in fz.practice.KINDS if "write_" not in kind])
def test_an_answer_is_read_as_it_prints(kind):
    for e in (exercise(kind, seed) for seed in range(2)):
        for text in {str(e.answer), repr(e.answer)}:
            assert e.check(text).correct, text


def test_a_printed_automaton_that_is_wrong_is_judged():
    e = exercise("nerode", 1)
    assert e.check(repr(fz.minimize(e.answer))).status == "wrong"
    assert "not deterministic" in repr(e.check(repr(e.given["A"])))
    assert "has no row" in repr(e.check(repr(e.answer).rpartition("\n")[0]))


def test_a_boolean_vector_is_read_from_its_members():
    e = exercise("fading", 2)
    for given in (
        {"a", "b", "e"},
        "{a, b, e}",
        '{"e", "a", "b"}',
        ["a", "b", "e"],
    ):
        assert e.check(given).correct, given
    assert [e.check(given).status for given in ({"a"}, set(), {}, "{}", "∅")] == ["wrong"] * 5
    assert "The set has 'z'" in repr(e.check({"a", "z"}))
    form = e._problem.form
    assert form.read(answer_in(form, data_for(form, {"a", "b", "e"}))) == [1, 1, 0, 0, 1]
    assert exercise("which_end", 0).check({"Nerode", "Brzozowski", "interior", "exists"}).correct


MATRICES = "composition", "residual", "transitive_closure", "right_invariant", "stabilization"


@pytest.mark.parametrize("kind", [*MATRICES, "greatest_simulation", "linear_combination"])
def test_a_frame_is_read_by_its_labels(kind):
    e = exercise(kind, 1)
    form, rows = e._problem.form, [list(row) for row in e.answer]
    frame = pd.DataFrame(rows, [*map(str, form.rows)], [*form.columns])
    for given in pd.DataFrame(rows), frame, frame.iloc[::-1, ::-1]:
        assert e.check(given).correct
    assert e.check(frame.set_axis([*"uvw"])).status == "unreadable"


def test_a_vector_and_a_table_are_read_from_pandas():
    e = exercise("image_of_set", 3)
    series = pd.Series([*map(float, e.answer)], [*"abc"])[::-1]
    for given in series, series.to_frame(), series.to_frame().T:
        assert e.check(given).correct
    e = exercise("nerode", 1)
    rows = [["q", "r", 1], ["q", "s", 0.7], ["s", "r", 1], ["s", "s", 0.7]]
    frame = pd.DataFrame(rows, [*"pqrs"], ["x", "y", "final"])
    assert e.check(frame).correct
    assert e.check(frame[["final", "y", "x"]]).correct


@pytest.mark.parametrize(
    ("kind", "answer"), [("index", 2.5), ("nerode_size", -1), ("three_sizes", [3, 4, 2.5])]
)
def test_a_count_is_a_whole_number(kind, answer):
    reply = repr(exercise(kind, 1).check(answer))
    assert "A count is a whole number" in reply
    assert "weight" not in reply


def test_a_paper_does_not_hold_what_names_a_mistake():
    form = exercise("composition", 1)._problem.form
    assert form.explain
    assert len(packed(form)) == 4
    assert unpacked(packed(form)).explain is None


def increased(array, i):
    array[..., i] += 1
    array[i, ...] = array[...][i]
    return array


INPUTS = [(np.array([[1, 2], [3, 4]]), 1)]


@pytest.mark.parametrize(
    "function",
    [
        lambda array, i: array[..., i],
        lambda array, i: array[..., 0],
        lambda array, i: array[..., abs(i) if i else -1].tolist(),
        lambda array, i: [row[..., i] for row in array if row is not ...],
        increased,
    ],
)
def test_three_dots_in_an_index_are_no_blank(function):
    assert agrees(function, function, INPUTS).correct
    assert "should give [9]" in repr(agrees(function, lambda array, i: [9], INPUTS))


@pytest.mark.parametrize(
    "function",
    [
        lambda array, i: ...,
        lambda array, i: (..., ...),
        lambda array, i: (..., array[i]),
        lambda array, i: array[..., i] + ...,
        lambda array, i: array[abs(...)],
        lambda array, i: [... for row in array],
        lambda array, i: max(array, key=...),
        lambda array, i: ... if i else array[i],
    ],
)
def test_three_dots_elsewhere_are_a_blank(function):
    assert agrees(function, lambda array, i: 0, INPUTS).status == "unanswered"
