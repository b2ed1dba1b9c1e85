"""The run automaton, which keeps the run semantics over a finite strong bimonoid."""

from fractions import Fraction as F

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.engine import index
from tests.helpers.definitions import ALGEBRAS, Algebra, Plain, matrices, vectors, words


def bimonoid(add, mul, zero, one, elements):
    structure = fz.Structure("finite", add=add, mul=mul, zero=zero, one=one, elements=elements)
    return Algebra(structure, add, mul, zero, one, tuple(set(elements) - {zero}))


BIMONOIDS = [
    bimonoid(lambda a, b: (a + b) % 4, min, 0, 3, range(4)),
    bimonoid(lambda a, b: min(a + b, 1), min, 0, 1, [F(k, 3) for k in range(4)]),
    bimonoid(lambda a, b: a + b if a + b < 5 else 2 + (a + b - 2) % 3, min, 0, 4, range(5)),
    ALGEBRAS["relations"],
    ALGEBRAS["lukasiewicz"],
    ALGEBRAS["boolean"],
]


@pytest.mark.parametrize("s", BIMONOIDS, ids=range(len(BIMONOIDS)))
@settings(max_examples=20)
@given(data=st.data())
def test_the_run_automaton_keeps_the_run_semantics(s, data):
    deltas = {x: data.draw(matrices(s, 2)) for x in "xy"}
    plain = Plain(s, data.draw(vectors(s, 2)), deltas, data.draw(vectors(s, 2)))
    D = fz.run_automaton(plain.automaton)
    assert [D(u) for u in words(4)] == [plain.run_weight(u) for u in words(4)]


def test_counts_may_be_larger_than_the_number_of_weights(monkeypatch):
    # Two cyclic groups of orders 3 and 7, under a zero and below an absorbing sum.
    def add(a, b):
        if "0" in (a, b):
            return a if b == "0" else b
        return (a[0], (a[1] + b[1]) % a[0]) if a[0] == b[0] else (1, 0)

    def mul(a, b):
        return "0" if "0" in (a, b) else b if a == (3, 1) else a

    elements = ["0", *((n, k) for n in (1, 3, 7) for k in range(n))]
    s = bimonoid(add, mul, "0", (3, 1), elements).library
    A = fz.Automaton(s, [(3, 1)] * 2, {"x": [[(3, 1)] * 2, ["0", (3, 1)]]}, ["0", (3, 1)])
    monkeypatch.setattr(index, "MANY_ROWS", 1)
    D = fz.run_automaton(A)
    assert [label["a2", (3, 1)] for label in D.labels] == list(range(1, 22))


def test_runs_are_counted_by_index_and_period():
    A = fz.Automaton(BIMONOIDS[2].library, [4, 4], {"x": [[1, 1], [1, 1]]}, [4, 0])
    D = fz.run_automaton(A)
    assert [label.get(("a1", 1)) for label in D.labels] == [None, 2, 4]  # 8 runs count as 2.
    assert D("xx") == A("xx", "run") != A("xx")
    with pytest.raises(fz.StructureError, match="natural is infinite"):
        fz.run_automaton(fz.Automaton("natural", [1], {}, [1]))
