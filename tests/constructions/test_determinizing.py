"""Determinizing at the edges: empty automata, floats, endless routes and missing laws."""

import pytest

import fuzzyda as fz
from tests.helpers.constructions import CONSTRUCTIONS
from tests.helpers.definitions import table_of


@pytest.mark.parametrize("method", CONSTRUCTIONS, ids=lambda method: method.__name__)
def test_no_letters_and_no_weights(method):
    assert table_of(method(fz.Automaton("product", [0.5], {}, [0.5]))) == ([[]], [0.25])
    assert not any(method(fz.Automaton("godel", [0], {"x": [[0]]}, [0])).final)


def test_determinize_takes_whichever_route_ends():
    A = fz.examples.thesis_4_1
    assert len(fz.determinize(A)) == len(fz.determinize(A.reverse())) == 3
    dead_end = fz.Automaton("bounded-sum", [1, 1], {"x": [[1, 0], [0, 0.5]]}, [1, 0])
    assert len(fz.determinize(dead_end)) == 1


@pytest.mark.parametrize(
    ("method", "structure", "message"),
    [
        (fz.brzozowski, "bounded-sum", "needs a semiring.*not left distributive.*fz.nerode"),
        (fz.brzozowski, "string", "not right distributive.*fz.nerode"),
        (fz.by_inclusion, "tropical", "has no residuum.*fz.brzozowski"),
        (fz.two_in_one, "viterbi", 'no residuum.*"product"'),
        (fz.by_interior, "natural", "lattice-ordered monoid.*not idempotent.*fz.brzozowski"),
    ],
)
def test_a_missing_law_is_named_with_a_way_out(method, structure, message):
    with pytest.raises(fz.StructureError, match=message):
        method(fz.examples.random_automaton(structure))


def test_double_reversal_leaves_no_helper_state():
    result = fz.brzozowski(fz.nfa([(1, "a", 2), (2, "a", 2)], [1], [1, 2]))
    assert (len(result), fz.to_regex(result)) == (1, "a*")


def test_floats_do_not_split_a_state():
    assert len(fz.nerode(fz.Automaton("lukasiewicz", [1], {"x": [[0.9]]}, [1]))) == 11


def test_an_automaton_that_was_cut_still_says_so():
    D = fz.determinize(fz.examples.thesis_3_1, threshold=0.01)
    assert fz.determinize(D).threshold == 0.01
    again = fz.determinize(D, threshold=0.1)
    assert (again.threshold, repr(again).count("cut at")) == (0.1, 1)
    assert fz.determinize(D, threshold=0.001).threshold == 0.01
