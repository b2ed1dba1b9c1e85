"""The classes of words of the Myhill-Nerode theorem."""

import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.classical_inputs import WORDS, any_tables, future, tables


@given(any_tables)
def test_the_classes_of_words(D):
    def firsts(key):
        found = {}
        return {word: found.setdefault(key(word), word) for word in WORDS}

    by_state, by_language = firsts(D.after), firsts(lambda x: tuple(future(D, D.after(x))))
    both = fz.myhill_nerode(D)
    for classes, expected in (both.by_state, by_state), (both.by_language, by_language):
        assert classes == list(dict.fromkeys(expected.values()))
        assert {word: classes.of(word) for word in WORDS} == expected
        assert all(classes.members("ab")(w) == (expected[w] == expected["ab"]) for w in WORDS)
    assert both.refinement == {word: by_language[word] for word in by_state.values()}
    renamed = fz.isomorphism(fz.minimize(D, "table"), fz.brzozowski(D))
    assert [name[2:] for name in renamed] == [name[2:] for name in renamed.values()]


@given(any_tables, st.text("ab", max_size=4), st.text("ab", max_size=4))
def test_two_words_have_a_shortest_separating_suffix(D, x, y):
    verdict = fz.equivalent_words(D, x, y)
    assert verdict.witness == next((z for z in WORDS if D(x + z) != D(y + z)), None)
    assert bool(verdict) == (verdict.witness is None)


def test_a_finite_index_is_found_where_the_nerode_automaton_is_infinite():
    both = fz.myhill_nerode(fz.examples.thesis_4_1, max_states=50)
    assert both.by_language == ["", "x", "xx"]
    with pytest.raises(fz.LimitExceeded):
        both.by_state  # noqa: B018


@given(tables(), st.integers(0, 3))
def test_a_prefix_table_never_exceeds_the_index(D, length):
    assert fz.prefix_table(D, "ab", length).lower_bound <= len(fz.minimize(D))
    assert fz.prefix_table(D, "ab", 5).lower_bound == len(fz.minimize(D))


def test_the_bound_for_an_irregular_language_grows_and_is_called_a_bound():
    tables = [fz.prefix_table(lambda w: re.fullmatch(r"(a+)b\1", w), "ab", n) for n in (2, 4, 6)]
    assert tables[0].lower_bound < tables[1].lower_bound < tables[2].lower_bound
    assert "lower bound" in repr(tables[0])
    assert "lower bound" in tables[0]._repr_html_()
    with pytest.raises(fz.InputError, match="length is 40"):
        fz.prefix_table(bool, "ab", 40)
