"""Making an automaton from matrices or edges, and what is refused."""

import pickle
from itertools import pairwise
from math import nan

import pytest
from hypothesis import given

import fuzzyda as fz
from tests.helpers.definitions import plain_automata


@given(plain_automata("godel"))
def test_edges_lead_back_to_the_same_automaton(plain):
    A = plain.automaton
    ends = [dict(zip(A.states, vector, strict=True)) for vector in (A.initial, A.final)]
    assert fz.Automaton.from_edges("godel", A.edges(), *ends, A.states, A.alphabet) == A


def test_names_and_letters_stay_apart():
    names = ["p", "q", "p,q", 0, "0", ("p", "q")]
    edges = [(p, "if", q) for p, q in pairwise(names)]
    A = fz.Automaton.from_edges("boolean", edges, initial="p", final=("p", "q"))
    assert A.states == tuple(names)
    assert (A(["if"] * 5), A(["if"] * 4)) == (1, 0)
    assert fz.nerode(A).words[2] == ("if", "if")


def test_an_automaton_never_changes():
    rows = [[1]]
    A = fz.Automaton("godel", [1], {"x": rows}, [1])
    rows[0][0] = 0
    assert A("x") == 1
    with pytest.raises(AttributeError):
        A.final = [0]
    with pytest.raises(TypeError):
        A.transitions["y"] = rows
    with pytest.raises(ValueError, match="read-only"):
        fz.nerode(A).successors[0, 0] = 1


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"transitions": {"x": [[1, 0], [1]]}}, r"transitions\['x'\]\[1\] has 1 entry.*Give one"),
        ({"transitions": {"x": [[1, 0]]}}, r"transitions\['x'\] has 1 row.*2 × 2"),
        ({"transitions": {"x": [[1, 1.5], [0, 0]]}}, r"\['x'\]\[0\]\[1\] is 1.5.*from 0 to 1"),
        ({"transitions": [[1, 0], [0, 1]]}, "Give each letter its matrix"),
        ({"transitions": {"": [[1, 0], [0, 1]]}}, "the letter ''"),
        ({"final": [nan, 0]}, r"final\[0\] is nan"),
        ({"final": [1]}, "final has 1 entry, but there are 2 states"),
        ({"initial": "10"}, "initial is '10'. Give a list"),
        ({"initial": []}, "no states"),
        ({"states": ["p", "p"]}, r"states\[0\] and states\[1\] are both 'p'. Rename"),
        ({"states": [["p"], "q"]}, "Name states by"),
        ({"structure": "fuzzy"}, "no structure 'fuzzy'.*Choose from"),
    ],
)
def test_bad_matrices_are_named(changes, message):
    good = {"structure": "godel", "initial": [1, 0], "final": [0, 1], "transitions": {}}
    with pytest.raises(fz.InputError, match=message):
        fz.Automaton(**good | changes)


@pytest.mark.parametrize(
    ("edges", "options", "message"),
    [
        ([("p", "x")], {}, r"edges\[0\] is \('p', 'x'\)"),
        ([("p", "x", "q", 2)], {}, r"weight of edges\[0\] is 2"),
        ([("p", "x", "q", 0.5), ("p", "x", "q", 1)], {}, r"edges\[1\] repeats"),
        ([("p", "x", "r")], {"states": ["p", "q"]}, r"target of edges\[0\] is 'r'"),
        ([("p", "x", "q")], {"alphabet": "y"}, "Add it to alphabet"),
    ],
)
def test_bad_edges_are_named(edges, options, message):
    with pytest.raises(fz.InputError, match=message):
        fz.Automaton.from_edges("godel", edges, "p", "q", **options)


@pytest.mark.parametrize(
    "structure", ["product", fz.structures.chain(3), fz.structures.languages()]
)
def test_automata_and_results_survive_pickling(structure):
    A = fz.Automaton.from_edges(structure, [("p", "x", "q")], "p", "q")
    copy, result = pickle.loads(pickle.dumps((A, fz.nerode(A))))
    assert copy == A
    assert (result, result.labels) == (fz.nerode(A), fz.nerode(A).labels)


def test_a_list_of_weights_is_not_taken_for_states():
    with pytest.raises(fz.InputError, match="looks like weights"):
        fz.Automaton.from_edges("godel", [("p", "x", "q")], initial=[1, 0], final=[0, 1])
