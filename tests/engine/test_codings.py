"""A result depends neither on the coding of its weights nor on the size of a batch."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.engine import coded, search
from fuzzyda.engine.interned import Interned
from tests.helpers.constructions import CONSTRUCTIONS
from tests.helpers.definitions import FINITE, plain_automata, table_of


def results(A, methods=CONSTRUCTIONS):
    return [(table_of(D), D.labels[:20]) for D in (method(A) for method in methods)]


@pytest.mark.parametrize("name", FINITE)
@given(data=st.data())
def test_every_coding_agrees_with_plain_objects(name, data):
    A = data.draw(plain_automata(name)).automaton
    others = [fz.myhill, fz.reverse_two_in_one, fz.by_interior]  # The kernels' tests have the rest.
    quick = results(A, others)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coded, "coding_for", Interned)
        assert results(A, others) == quick


@pytest.mark.parametrize(
    "A",
    [
        fz.examples.random_automaton("boolean", 19, density=0.09, seed=3),
        fz.examples.random_automaton("godel", 6, weights=[Fraction(k, 400) for k in range(1, 400)]),
        *(
            fz.examples.random_automaton(
                "lukasiewicz", 4, weights=[1, Fraction(d * 3 // 4, d), Fraction(d * 7 // 8, d)]
            )
            for d in (127, 129, 255, 2**15 + 1, 2**31 + 1)
        ),
    ],
)
def test_wide_vectors_and_wide_codes(A, monkeypatch, limits):
    methods = [fz.nerode, fz.reverse_nerode, fz.two_in_one, fz.by_inclusion]
    quick = results(A, methods)
    limits.open_states = limits.work = 10**9
    monkeypatch.setattr(coded, "coding_for", Interned)
    assert results(A, methods) == quick


def test_numbering_does_not_depend_on_the_batches(monkeypatch):
    A = fz.examples.random_automaton("godel", 5, seed=2)

    def everything():
        with pytest.raises(fz.LimitExceeded) as stop:
            fz.nerode(A, max_states=9)
        return results(A), stop.value.partial.successors.tolist(), list(fz.steps(fz.nerode, A))

    batched = everything()
    monkeypatch.setattr(search, "BATCH_WORK", 1)
    assert everything() == batched
