"""Afterset, foreset and factor automata."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import RESIDUATED, matrices, plain_automata, words


@pytest.mark.parametrize("name", RESIDUATED)
@given(data=st.data())
def test_afterset_and_foreset_automata(name, data):
    plain = data.draw(plain_automata(name))
    s, A = plain.algebra, plain.automaton
    R = fz.Matrix(s.library, data.draw(matrices(s, len(A)))) | fz.Matrix.identity(s.library, len(A))
    R = fz.relations.transitive_closure(R)
    B = fz.afterset(A, R)
    assert len(B) == len(set(map(tuple, R)))
    assert fz.foreset(A, R) == B  # Theorem 2.1
    for word in words(2):
        vector = s.row_times(plain.initial, R)
        for letter in word:
            vector = s.row_times(s.row_times(vector, plain.transitions[letter]), R)
        assert B(word) == s.dot(vector, plain.final)


def test_factor_automata():
    A = fz.Automaton.from_edges("godel", [(0, "x", 1, 0.5), (2, "y", 3)], 0, 3)
    assert (A("xy"), fz.factor(A, [{1, 2}])("xy")) == (0, 0.5)
    D = fz.nerode(fz.examples.thesis_3_2)
    assert fz.isomorphism(fz.factor(D, [set(D.states[2:])]), fz.minimize(D))
    with pytest.raises(fz.InputError, match=r"not a congruence.*'x' leads"):
        fz.factor(D, [{"σ_ε", "σ_x"}])
    three = fz.examples.thesis_3_2
    with pytest.raises(fz.InputError, match="not symmetric"):
        fz.factor(three, [[1, 1, 0], [0, 1, 0], [0, 0, 1]])
    with pytest.raises(fz.InputError, match=r"not transitive: R\[0\]\[2\]"):
        fz.afterset(three, [[1, 1, 0], [0, 1, 1], [0, 0, 1]])
