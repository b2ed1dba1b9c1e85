import pytest
from hypothesis import given
from hypothesis import strategies as st
from reference import class_count, table_of, words

import fuzzyda as fz

METHODS = [None, "moore", "hopcroft"]


@st.composite
def tables(draw):
    size = draw(st.integers(1, 12))
    rows = st.lists(st.integers(0, size - 1), min_size=2, max_size=2)
    successors = draw(st.lists(rows, min_size=size, max_size=size))
    final = draw(st.lists(st.sampled_from([0, 0, 1, 0.5]), min_size=size, max_size=size))
    return fz.DeterministicAutomaton("product", "xy", successors, final)


@pytest.mark.parametrize("method", METHODS)
@given(tables())
def test_every_method_gives_brzozowskis_result(method, D):
    M = fz.minimize(D, method)
    assert table_of(M) == table_of(fz.brzozowski(D, max_states=10**6))
    assert len(M) == class_count(fz.nerode(D))
    assert all(D.states[D.after(word)] in M.labels[M.after(word)] for word in words(4))


@pytest.mark.parametrize("method", METHODS)
def test_a_deep_automaton(method):
    size = 200
    successors = [[(state + 1) % size] for state in range(size)]
    D = fz.DeterministicAutomaton("boolean", "x", successors, [q % 100 == 0 for q in range(size)])
    assert len(fz.minimize(D, method)) == 100


def test_many_letters_do_not_overflow_the_keys():
    letters = [f"x{number}" for number in range(70)]
    rows = [[1] * 69 + [2], [0] + [3] * 69, [3] * 70, [3] * 70]
    D = fz.DeterministicAutomaton("boolean", letters, rows, [1, 0, 0, 0])
    assert len(fz.minimize(D, "moore")) == 3


def test_a_partial_automaton_gains_a_sink_with_a_new_name():
    A = fz.Automaton.from_edges("godel", [("sink", "x", "p")], "sink", {"p": 0.5}, ["p", "sink"])
    assert fz.minimize(A).labels == (("sink",), ("p",), ("sink′",))


def test_what_is_not_deterministic_is_sent_to_determinize():
    with pytest.raises(fz.InputError, match=r"'a3' has two transitions on 'x'. Use fz.determinize"):
        fz.minimize(fz.examples.thesis_3_2)
    with pytest.raises(fz.InputError, match="method is 'quick'"):
        fz.minimize(fz.nerode(fz.examples.thesis_3_2), "quick")
