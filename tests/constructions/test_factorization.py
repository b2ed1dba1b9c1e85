"""Determinization by factorization, which leaves weights on the transitions."""

from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import DIVIDING, ended, plain_automata, words

A_3_1, A_4_1 = fz.examples.thesis_3_1, fz.examples.thesis_4_1


@pytest.mark.parametrize("name", DIVIDING)
@given(data=st.data())
def test_factorization_is_deterministic_and_keeps_every_weight(name, data):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    for phi in [None, ended(fz.right_invariant, A)] if name == "product" else [None]:
        if (result := ended(fz.by_factorization, A, phi)) is not None:
            assert [result(u) for u in words(4)] == [plain.weight(u) for u in words(4)]
            assert len(list(result.initial.support())) == 1
            assert max(Counter(edge[:2] for edge in result.edges()).values(), default=1) == 1
            assert all(A.structure.sum(label) == plain.algebra.one for label in result.labels[1:])
            assert fz.equivalent(A, result)


def test_a_quasi_order_can_make_factorization_end():
    assert ended(fz.by_factorization, A_4_1) is None
    assert len(fz.by_factorization(A_4_1, fz.right_invariant(A_4_1))) == 3
    with pytest.raises(fz.InputError, match="not weakly right invariant"):
        fz.by_factorization(A_4_1, [[1] * 3] * 3)
    with pytest.raises(fz.StructureError, match="needs a division, and godel has none"):
        fz.by_factorization(fz.examples.interior_2)
    assert fz.by_factorization(fz.Automaton("tropical", [2, 3], {}, [4, 1]))("") == 4


def test_factorization_is_traced_with_its_factors():
    A = fz.Automaton("tropical", [1, 3], {"x": [[2, 5], [7, 2]]}, [0, 0])
    root, child = fz.steps(fz.by_factorization, A)
    assert (root.value, root.factor, child.factor, child.same_as) == ([0, 2], 1, 2, "ν_ε")
    assert "(4 − 2)" in fz.steps(fz.by_factorization, A).to_html()
