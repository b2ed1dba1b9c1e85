"""The full subset construction, with a state for every fuzzy set of states."""

from collections import Counter
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import FINITE, plain_automata, table_of


@pytest.mark.parametrize("name", [*FINITE, "relations"])
@settings(max_examples=10)
@given(data=st.data())
def test_fuzzy_subsets_has_every_vector(name, data):
    plain = data.draw(plain_automata(name, 2))
    s, D, N = plain.algebra, fz.fuzzy_subsets(plain.automaton), fz.nerode(plain.automaton)
    rows = [plain.initial, plain.final, *plain.transitions["x"], *plain.transitions["y"]]
    values = {s.zero, s.one}.union(*rows)
    while more := {f(a, b) for a in values for b in values for f in (s.add, s.mul)} - values:
        values |= more
    labels = list(map(tuple, D.labels))
    assert Counter(labels) == Counter(product(values, repeat=2))
    for label, row, final in zip(labels, *table_of(D), strict=True):
        assert [labels[q] for q in row] == [s.row_times(label, plain.transitions[x]) for x in "xy"]
        assert final == s.dot(label, plain.final)
    assert (D.labels[: len(N)], D.states[: len(N)]) == (N.labels, N.states)


def test_one_graded_weight_makes_the_fuzzy_subsets_infinite():
    table = fz.compare(fz.Automaton("product", [1, 0], {"x": [[0, 0.5], [0, 0]]}, [0, 1]))
    assert (table["nerode"].size, table["fuzzy_subsets"].status) == (3, "infinite")
    assert table["fuzzy_subsets"].note == "the powers of 0.5 are 0.5, 0.25, 0.125, 0.0625, …"


def test_fuzzy_subsets_says_at_once_when_it_is_too_large():
    with pytest.raises(fz.LimitExceeded, match=r"at least 11\^9 states"):
        fz.fuzzy_subsets(fz.examples.random_automaton("godel", 9))
