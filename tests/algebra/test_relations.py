"""Residuals, closures and quasi-orders of fuzzy relations."""

from functools import reduce

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda import relations
from tests.helpers.definitions import ALGEBRAS, RESIDUATED, matrices


@pytest.mark.parametrize("name", RESIDUATED)
@given(data=st.data())
def test_residuals_are_the_greatest_solutions(name, data):
    s = ALGEBRAS[name]
    R, S, X = (fz.Matrix(s.library, data.draw(matrices(s, 2))) for _ in range(3))
    right, left = relations.right_residual(R, S), relations.left_residual(S, R)
    assert R @ right <= S
    assert left @ R <= S
    assert (R @ X <= S) == (right >= X)
    assert (X @ R <= S) == (left >= X)
    f, g = R[0], S[0]
    assert relations.inclusion(f, g) == reduce(s.meet, map(s.implies, f, g))
    assert relations.right_residual(f, g) == [[s.implies(a, b) for b in g] for a in f]
    assert relations.left_residual(g, f) == [[s.implies(b, a) for b in f] for a in g]


@pytest.mark.parametrize("name", RESIDUATED)
@given(data=st.data())
def test_closure_and_quasi_orders(name, data):
    s = ALGEBRAS[name]
    r = data.draw(matrices(s, 3))
    R, powers = fz.Matrix(s.library, r), [r, s.compose(r, r), s.compose(s.compose(r, r), r)]
    closure = relations.transitive_closure(R)
    assert closure == [
        [reduce(s.add, (p[a][b] for p in powers)) for b in range(3)] for a in range(3)
    ]
    assert relations.is_transitive(R) == all(map(s.below, powers[1], r))
    assert relations.is_reflexive(R) == all(r[a][a] == s.one for a in range(3))
    assert relations.is_symmetric(R) == (r == tuple(zip(*r, strict=True)))

    Q = closure | fz.Matrix.identity(s.library, 3)
    E = relations.natural_equivalence(Q)
    assert relations.is_quasi_order(E)
    assert relations.is_symmetric(E)
    # Theorem 1.7
    assert len(relations.aftersets(Q)) == len(relations.foresets(Q)) == len(relations.aftersets(E))


def test_the_steps_of_a_closure_double_the_routes():
    R = fz.Matrix("product", [[0.5 * (q == p + 1) for q in range(4)] for p in range(4)])
    trace = fz.steps(fz.relations.transitive_closure, R)
    assert [list(step.value[0]) for step in trace[:2]] == [[0, 0.5, 0.25, 0], [0, 0.5, 0.25, 0.125]]
    assert [step.same_as for step in trace] == [None, None, "T_2"]
    assert trace.result == fz.relations.transitive_closure(R)
    assert "raise 2 entries" in trace.to_html()
