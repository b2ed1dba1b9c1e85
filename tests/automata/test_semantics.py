"""What a word weighs."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, SEMIRINGS, plain_automata


@pytest.mark.parametrize("name", ALGEBRAS)
@given(data=st.data(), word=st.text("xy", max_size=3))
def test_the_three_semantics(name, data, word):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    assert A(word) == A(list(word)) == plain.weight(word)
    assert A(word, semantics="transition") == plain.transition_weight(word)
    assert A(word, semantics="run") == plain.run_weight(word)


@pytest.mark.parametrize("name", SEMIRINGS)
@given(data=st.data(), u=st.text("xy", max_size=2), v=st.text("xy", max_size=2))
def test_derivatives_and_languages_of_states(name, data, u, v):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    assert A.derivative(u)(v) == A.derivative(v, side="right")(u) == plain.weight(u + v)
    assert tuple(A.left_language(state)(u) for state in A.states) == plain.after(u)
    assert tuple(A.right_language(state)(u) for state in A.states) == plain.before(u)
    if name not in ("relations", "languages"):
        assert A.reverse()(u + v) == plain.weight((u + v)[::-1])


def test_bad_words_are_named():
    for A in fz.examples.thesis_3_2, fz.nerode(fz.examples.thesis_3_2):
        with pytest.raises(fz.InputError, match="Letter 2 of the word 'xz' is 'z'"):
            A("xz")
        with pytest.raises(fz.InputError, match="semantics is 'runs'"):
            A("x", semantics="runs")
    with pytest.raises(fz.InputError, match=r"give a list, such as \['if'\]"):
        fz.Automaton("boolean", [1], {"if": [[1]]}, [1])("if")


def test_a_weight_that_explodes_reaches_a_limit():
    with pytest.raises(fz.LimitExceeded, match=r"fz\.limits\.digits"):
        fz.examples.random_automaton("algebraic-sum", 4, density=1)("xy" * 10)
