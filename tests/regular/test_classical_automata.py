"""Inputs of kinds that libraries of automata tend to get wrong."""

from base64 import b64decode
from xml.etree import ElementTree

import pytest

import fuzzyda as fz

METHODS = ["table", "moore", "hopcroft"]


@pytest.mark.parametrize("method", [*METHODS, "revuz"])
def test_minimizing_a_partial_automaton_counts_the_sink(method):
    partial = fz.nfa([(0, "a", 1), (1, "b", 2), (2, "c", 3), (3, "b", 4)], [0], [2, 4])
    minimal = fz.minimize(partial, method)
    assert (fz.first_words(minimal), len(minimal)) == ({"ab", "abcb"}, 6)


def test_double_reversal_leaves_no_helper_state():
    result = fz.brzozowski(fz.nfa([(1, "a", 2), (2, "a", 2)], [1], [1, 2]))
    assert (len(result), fz.to_regex(result)) == (1, "a*")


def test_empty_moves_are_followed_to_the_end():
    N = fz.nfa([(1, "a", 1), (1, "", 2), (2, "b", 2), (2, "", 3), (3, "c", 3)], [1], [3])
    assert (N("ccccc"), len(fz.determinize(N))) == (1, 4)


def test_a_cycle_of_empty_moves():
    N = fz.nfa([(1, "", 2), (2, "", 1), (2, "a", 3)], [1], [3])
    assert (fz.first_words(N), len(fz.determinize(N))) == ({"a"}, 3)


def test_names_that_look_like_subsets_stay_distinct():
    names = ["p", "q", "p_q", "p,q", 0, "0"]
    edges = [("s", "a", "p"), ("s", "a", "q"), *zip("ssss", "bcde", names[2:], strict=True)]
    edges += [(name, str(at), "end") for at, name in enumerate(names)]
    N = fz.nfa(edges, ["s"], ["end"])
    expected = {"a0", "a1", "b2", "c3", "d4", "e5"}
    assert (len(N), len(fz.nerode(N))) == (8, 8)
    for A in fz.nerode(N), fz.union(N, N), fz.to_regex(N):
        assert fz.first_words(A) == expected


def test_a_star_adds_no_loop_to_the_start():
    for A in fz.regex("(ab*)*"), fz.star(fz.determinize(fz.regex("ab*"))):
        assert (A("b"), A("bb"), A("abba"), len(fz.determinize(A))) == (0, 0, 1, 3)


def test_no_final_state():
    D = fz.dfa([(0, "a", 1), (1, "a", 0)], 0, [])
    assert (len(fz.minimize(D)), str(fz.to_regex(D)), str(fz.first_words(D))) == (1, "∅", "∅")


def test_an_expression_survives_a_round_trip():
    texts = {str(fz.to_regex(fz.nerode(fz.regex("a*").automaton))) for _ in range(3)}
    assert texts == {"a*"}


def test_awkward_names_are_drawn_as_typed():
    letters = ["<C-v>", '"', "\\", "$", "&"]
    html = fz.nfa(
        [("%a", letter, at) for at, letter in enumerate(letters)], "%a", [0]
    )._repr_html_()
    svg = ElementTree.fromstring(b64decode(html.split("base64,")[1].split('"')[0]))
    drawn = {"".join(text.itertext()).strip() for text in svg.findall(".//{*}text")}
    assert drawn >= {"%a", *letters}


def test_floats_do_not_split_a_state():
    assert len(fz.nerode(fz.Automaton("lukasiewicz", [1], {"x": [[0.9]]}, [1]))) == 11


def test_a_check_is_not_bounded():
    almost = fz.regex(" + ".join(["ε", *("a" * length for length in range(1, 9))]))
    assert fz.equivalent(almost, fz.regex("a*")).witness == "a" * 9


@pytest.mark.parametrize("method", [*METHODS, "revuz"])
def test_minimizing_keeps_weights(method):
    A = fz.Automaton.from_edges("tropical", [(0, "a", 1, 1), (0, "b", 2, 5)], 0, [1, 2])
    minimal = fz.minimize(fz.nerode(A), method)
    assert (minimal("a"), minimal("b")) == (1, 5)
