"""Tables, frames, operators and signs: an automaton as people write it."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
import sympy
from hypothesis import given

import fuzzyda as fz
from tests.helpers.definitions import plain_automata, words
from tests.helpers.messages import text

A = fz.examples.thesis_4_1
NAMES = list(A.states)
ROWS = [[0, 0.5, 1], [0, 1, 0], [0, 1, 0.5]]


def test_a_table_keeps_the_order_of_its_rows_and_rows_without_moves():
    table = {"q": {"a": {"r", "p"}, "": ["s"]}, "lone": {}, "p": {"b": "q", "a": set()}, "r": {}}
    N = fz.nfa(table, "q", {"s"})
    edges = [("q", "a", "p"), ("q", "a", "r"), ("q", "", "s"), ("p", "b", "q")]
    assert fz.nfa(edges, "q", "s", states=["q", "lone", "p", "r", "s"]) == N


def test_a_set_that_names_a_row_is_one_state():
    both, none = frozenset("pq"), frozenset()
    D = fz.dfa({both: {"a": none}, none: {"a": none}}, both, [both])
    assert (D.states, D(""), D("a")) == ((both, none), 1, 0)
    assert len(fz.nfa({"p": {"a": both}, "q": {}}, "p", "q")) == 2


@pytest.mark.parametrize(
    ("table", "said"),
    [
        ({"p": {"a": {"p", "q"}}, "q": {}}, "'p' has two transitions on 'a'"),
        ({"p": "q"}, r"edges\['p'\] is 'q'"),
        ({"p": {None: "p"}}, r"edges\['p'\]\[None\] has the letter"),
        ({"p": {"a": {"q": 0.5}}}, r"edges\['p'\]\['a'\]"),
        ({"q": {"a": "q"}}, "'p', which is no state"),
    ],
)
def test_a_bad_table(table, said):
    with pytest.raises(fz.InputError, match=said):
        fz.dfa(table, "p", [])


def test_frames_are_read_by_their_labels():
    frame = pd.DataFrame(ROWS, NAMES, NAMES)
    shuffled = frame.loc[["a3", "a1", "a2"], ["a2", "a3", "a1"]]
    initial, final = pd.Series({"a2": 0, "a3": 0, "a1": 1}), pd.DataFrame([0, 1, 0], NAMES)
    assert fz.Automaton("product", initial, {"x": shuffled}, final, NAMES) == A
    assert fz.Automaton("product", [1, 0, 0], {"x": pd.DataFrame(ROWS)}, [0, 1, 0]) == A
    B = fz.Automaton("product", initial, {"x": shuffled}, final)
    assert (B.states, {*B.edges()}) == (("a3", "a1", "a2"), {*A.edges()})
    assert fz.Matrix("product", frame.astype("float32"))["a1", "a2"] == 0.5
    assert A.initial @ frame == [0, 0.5, 1]


def test_a_frame_keeps_whole_numbers_beside_floats():
    frame = pd.DataFrame({0: [2**60 + 1, 0], 1: np.array([0.1, 0], "float32")})
    assert list(fz.Matrix("rational", frame)[0]) == [2**60 + 1, Fraction(1, 10)]


@pytest.mark.parametrize(
    ("frame", "said"),
    [
        (pd.DataFrame(ROWS, list("pqr"), NAMES), "The rows of .* are 'p', 'q', 'r'"),
        (pd.DataFrame(ROWS, NAMES, ["a1", "a1", "a2"]), "The columns of"),
        (pd.DataFrame(ROWS).replace(0, np.nan), r"\[0\]\[0\] is .*nan"),
        (sympy.Matrix(ROWS) * sympy.Symbol("t"), r"\[0\]\[1\] is 0.5\*t"),
    ],
)
def test_a_bad_matrix_of_another_library(frame, said):
    with pytest.raises(fz.InputError, match=said):
        fz.Automaton("product", [1, 0, 0], {"x": frame}, [0, 1, 0], NAMES)


def test_sympy_matrices_stay_exact():
    row, column = sympy.Matrix([[1, 0, 0]]), sympy.ImmutableMatrix([0, 1, 0])
    assert fz.Automaton("product", row, {"x": sympy.Matrix(ROWS)}, column) == A
    third, long = sympy.Rational(1, 3), "0.1234567890123456789012345"
    M = fz.Matrix("tropical", sympy.Matrix([[third, sympy.oo, sympy.Float(long), 0.1]]))
    assert list(M[0]) == [Fraction(1, 3), float("inf"), Fraction(long), Fraction(1, 10)]


@given(plain_automata("godel"), plain_automata("godel"))
def test_the_operators(first, second):
    B, C = first.automaton, second.automaton
    either, both, opposite = B | C, B & C, ~B
    for word in words(3):
        b, c = first.weight(word), second.weight(word)
        assert (either(word), both(word), opposite(word)) == (max(b, c), min(b, c), int(b == 0))
        assert (word in B) is (b != 0)


def test_a_word_is_in_an_automaton_unless_it_weighs_zero():
    T = fz.regex("<0>ab", structure="tropical")
    assert ["ab" in T, "a" in T, "az" in T, ["a", "b"] in T] == [True, False, False, True]
    with pytest.raises(fz.InputError, match="give a list"):
        assert "if" in fz.regex(r"\{if}")
    with pytest.raises(fz.InputError, match="Give an automaton"):
        T | "ab"


def test_a_boolean_vector_is_shown_as_a_set():
    N = fz.nfa({"p": {"a": {"p", "<q>"}}, "<q>": {}}, "p", [])
    assert repr(fz.nerode(N).labels) == "({p}, {p, <q>})"
    assert text(fz.nerode(N).labels[1]._repr_html_()) == "{p, &lt;q&gt;}"
    assert (repr(N.final), N.initial, repr(fz.Vector("boolean", [1]))) == ("{}", [1, 0], "(1)")


@pytest.fixture
def with_lambda(monkeypatch):
    monkeypatch.setattr(fz.settings, "empty_word", "λ")


def test_one_setting_changes_the_empty_word_wherever_it_is_shown(with_lambda):
    r, D = fz.regex("ε + ab*"), fz.determinize(A)
    things = [r, D, D.tree, fz.first_words(r, 3), fz.equivalent(r, fz.regex("a"))]
    things += [fz.steps(fz.nerode, fz.examples.thesis_3_2), fz.steps(A, "x"), fz.myhill_nerode(r)]
    things += [fz.marking_table(D), fz.Morphism({"a": ""}), pickle.loads(pickle.dumps(D))]
    for shown in [*map(repr, things), *(each._repr_html_() for each in things)]:
        assert ("λ" in shown, "ε" in shown) == (True, False), shown
    assert "ε" not in text(fz.steps(fz.brzozowski, A).to_html())


def test_the_sign_changes_no_name_no_letter_and_no_problem(with_lambda, tmp_path):
    D = fz.determinize(A)
    fz.save(D, tmp_path / "D.json")
    assert (D.states[0], D.index("q_ε"), fz.regex("λ").text) == ("q_ε", 0, "ε")
    assert "λ" not in (tmp_path / "D.json").read_text("utf-8")
    assert "λ" not in fz.Automaton("godel", [1], {"ε": [[1]]}, [1])._repr_html_()
    with pytest.raises(fz.InputError, match="Choose from 'ε', 'λ'"):
        fz.settings.empty_word = "e"


@given(plain_automata("boolean"), plain_automata("boolean"))
def test_a_failed_isomorphism_has_words_that_show_it(first, second):
    D = fz.nerode(first.automaton)
    for E in fz.nerode(second.automaton), fz.minimize(D):
        found = fz.isomorphism(D, E, why=True)
        assert (found or None) == fz.isomorphism(D, E)
        if not found and len(found.words) == 1:
            assert D(*found.words) != E(*found.words)
        elif not found:
            u, v = found.words
            assert (D.after(u) == D.after(v)) != (E.after(u) == E.after(v))


def test_an_unreachable_state_is_a_reason():
    D, E = fz.dfa({"p": {"a": "p"}}, "p", []), fz.dfa({"p": {"a": "p"}, "<q>": {"a": "p"}}, "p", [])
    assert "no word reaches the state &lt;q&gt;" in fz.isomorphism(D, E, why=True)._repr_html_()


def test_a_letter_without_moves_stays_and_a_frame_is_a_table():
    assert "b" in ~fz.nfa({"p": {"a": {"p"}, "b": set(), "ε": []}}, "p", "p")
    frame = pd.DataFrame({"a": [None, None], "b": ["q", "p"]}, ["p", "q"])
    assert fz.dfa(frame, "p", "q") == fz.dfa(
        [("p", "b", "q"), ("q", "b", "p")], "p", "q", None, "ab"
    )


def test_an_unknown_setting_and_steps_with_no_word():
    with pytest.raises(fz.InputError, match=r"'language'\. Choose from 'empty_word'"):
        fz.settings.language = "ro"
    with pytest.raises(fz.InputError, match=r"needs one word.*fz\.steps\(fz\.nerode, A\)"):
        fz.steps(A)
