"""`fz.nfa` and `fz.dfa`: empty moves, and inputs that libraries of automata tend to get wrong."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import words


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


def test_no_final_state():
    D = fz.dfa([(0, "a", 1), (1, "a", 0)], 0, [])
    assert (len(fz.minimize(D)), str(fz.to_regex(D)), str(fz.first_words(D))) == (1, "∅", "∅")


@given(
    st.lists(st.tuples(st.integers(0, 3), st.sampled_from(["", "", "a", "b"]), st.integers(0, 3)))
)
def test_empty_moves_keep_the_language(edges):
    def accepts(word):
        seen = [(0, word)]
        for state, rest in seen:
            moves = {(q, rest[len(x) :]) for p, x, q in edges if p == state and rest.startswith(x)}
            seen += moves.difference(seen)
        return (3, "") in seen

    N = fz.nfa(edges, [0], [3], alphabet="ab")
    assert all(N(word) == accepts(word) for word in words(4, "ab"))


def test_a_dfa_keeps_its_names_and_refuses_a_choice():
    D = fz.dfa([("lost", "a", "sink"), ("go", "a", "sink")], initial="go", final=["sink"])
    assert D.states == ("go", "lost", "sink", "sink′")
    for edges, fault in [([(0, "a", 0), (0, "a", 1)], "two"), ([(0, "ε", 1)], "empty word")]:
        with pytest.raises(fz.InputError, match=f"state 0 has .*{fault}.*fz.nfa"):
            fz.dfa(edges, 0, [1])


def test_empty_moves_and_the_complement_have_steps():
    edges = [(1, "", 2), (2, "", 3), (3, "a", 3)]
    assert [step.value for step in fz.steps(fz.nfa, edges, 1, [3])] == [(1, 2, 3), (2, 3), (3,)]
    assert [step.value for step in fz.steps(fz.complement, fz.regex("a"))] == [1, 0, 1]
