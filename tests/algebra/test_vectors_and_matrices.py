"""Composing, indexing and comparing vectors and matrices."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda import relations
from tests.helpers.definitions import ALGEBRAS, matrices, vectors


@pytest.mark.parametrize("name", ALGEBRAS)
@given(data=st.data())
def test_composition(name, data):
    s = ALGEBRAS[name]
    f, r, t = data.draw(st.tuples(vectors(s, 3), matrices(s, 3), matrices(s, 3)))
    F, R, T = fz.Vector(s.library, f), fz.Matrix(s.library, r), fz.Matrix(s.library, t)
    assert tuple(F @ R) == s.row_times(f, r)
    assert tuple(R @ F) == s.times_column(r, f)
    assert tuple(map(tuple, R @ T)) == s.compose(r, t)
    assert s.dot(f, r[0]) == F @ R[0]
    assert tuple(map(tuple, relations.inverse(R))) == tuple(zip(*r, strict=True))


def test_arrays_behave_as_nested_sequences():
    R = fz.Matrix("godel", np.array([[1, 0.5], [0, 0.25]]))
    assert (R[0][1], R[-1, -1], R[1][:1], len(R)) == (0.5, 0.25, (0,), 2)
    assert np.asarray(R, float).tolist() == [[1, 0.5], [0, 0.25]]
    assert [0.7, 1] @ R == [0.7, 0.5]
    assert R != [[1, 0.5], [0, 0.3]]
    with pytest.raises(TypeError):
        R[0][0] = 0


def test_mismatches_are_refused():
    R = fz.Matrix("godel", [[1, 0], [0, 1]])
    with pytest.raises(fz.InputError, match="godel and the other in product"):
        R @ fz.Vector("product", [1, 0])
    with pytest.raises(fz.InputError, match="sizes 2 and 3"):
        R @ [1, 0, 0]
    with pytest.raises(fz.InputError, match=r"matrix\[1\] has 1 entry"):
        fz.Matrix("godel", [[1, 0], [1]])
    with pytest.raises(fz.StructureError, match="not integral"):
        relations.transitive_closure(fz.Matrix("arctic", [[1]]))


def test_vectors_and_matrices_index_by_position_slice_and_name():
    A = fz.examples.thesis_4_1
    assert A.transitions["x"][:, 1] == (0.5, 1, 1)
    assert (A.final["a2"], A.transitions["x"]["a1", "a2"]) == (1, 0.5)
    assert f"{A.transitions['x'][0, 1] / 15:.3}" == "0.0333"
    with pytest.raises(fz.InputError, match="'a4'"):
        A.final["a4"]
