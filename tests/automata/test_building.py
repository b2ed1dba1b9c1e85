import pickle
from itertools import pairwise
from math import nan

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import (
    ALGEBRAS,
    RESIDUATED,
    SEMIRINGS,
    matrices,
    plain_automata,
    words,
)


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


def test_bad_words_are_named():
    for A in fz.examples.thesis_3_2, fz.nerode(fz.examples.thesis_3_2):
        with pytest.raises(fz.InputError, match="Letter 2 of the word 'xz' is 'z'"):
            A("xz")
        with pytest.raises(fz.InputError, match="semantics is 'runs'"):
            A("x", semantics="runs")
    with pytest.raises(fz.InputError, match=r"give a list, such as \['if'\]"):
        fz.Automaton("boolean", [1], {"if": [[1]]}, [1])("if")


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


@given(plain_automata("godel"))
def test_a_homomorphism_follows_every_word(plain):
    D, M = fz.nerode(plain.automaton), fz.brzozowski(plain.automaton)
    image = fz.homomorphism(D, M)
    assert all(image[D.states[D.after(word)]] == M.states[M.after(word)] for word in words(4))
    assert (fz.isomorphism(D, M) is not None) == (len(D) == len(M))
    assert (fz.homomorphism(M, D) is not None) == (len(D) == len(M))


def test_a_homomorphism_respects_final_weights():
    D, E = (fz.DeterministicAutomaton("godel", "x", [[0]], [weight]) for weight in (1, 0.5))
    assert fz.homomorphism(D, E) is None


def test_random_automata_follow_their_seed():
    first, again, other = (fz.examples.random_automaton(seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert all(len(fz.examples.random_automaton(name, 3)) == 3 for name in fz.structures.NAMES)


@pytest.mark.parametrize(
    "structure", ["product", fz.structures.chain(3), fz.structures.languages()]
)
def test_automata_and_results_survive_pickling(structure):
    A = fz.Automaton.from_edges(structure, [("p", "x", "q")], "p", "q")
    copy, result = pickle.loads(pickle.dumps((A, fz.nerode(A))))
    assert copy == A
    assert (result, result.labels) == (fz.nerode(A), fz.nerode(A).labels)


def test_vectors_and_matrices_index_by_position_slice_and_name():
    A = fz.examples.thesis_4_1
    assert A.transitions["x"][:, 1] == (0.5, 1, 1)
    assert (A.final["a2"], A.transitions["x"]["a1", "a2"]) == (1, 0.5)
    assert f"{A.transitions['x'][0, 1] / 15:.3}" == "0.0333"
    with pytest.raises(fz.InputError, match="'a4'"):
        A.final["a4"]


def test_a_list_of_weights_is_not_taken_for_states():
    with pytest.raises(fz.InputError, match="looks like weights"):
        fz.Automaton.from_edges("godel", [("p", "x", "q")], initial=[1, 0], final=[0, 1])


def test_a_weight_that_explodes_reaches_a_limit():
    with pytest.raises(fz.LimitExceeded, match=r"fz\.limits\.digits"):
        fz.examples.random_automaton("algebraic-sum", 4, density=1)("xy" * 10)
