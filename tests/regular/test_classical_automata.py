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


@pytest.mark.parametrize("both", ["{s,t}", "s,t", " { t, s } "])
@pytest.mark.parametrize("nothing", ["-", "∅", "{}", "", "—", {}, None])
def test_the_cells_of_a_table_as_books_print_them(both, nothing):
    N = fz.nfa({"s": {"a": both, "b": nothing}, "t": {"b": "{t}"}}, "s", "t")
    assert fz.nfa([("s", "a", "s"), ("s", "a", "t"), ("t", "b", "t")], "s", "t") == N


def test_a_cell_names_numbered_rows_and_rows_that_look_like_sets():
    assert fz.nfa({0: {"a": "{0,1}"}, 1: {}}, 0, [1]).states == (0, 1)
    D = fz.dfa({"{p,q}": {"a": "∅"}, "∅": {"a": "{p,q}"}}, "{p,q}", ["∅"])
    assert (D.states, D("a"), D("aa")) == (("{p,q}", "∅"), 1, 0)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            {"even": {"a": "odd"}, "odd": {"a": "evn"}},
            "'evn', which is no state. Did you mean 'even'",
        ),
        ({"even": {"a": "{odd, od}"}, "odd": {}}, "'od', which is no state"),
        ({"even": {"a": "odd"}, "*odd": {"a": "even"}}, "Call it 'odd'"),
    ],
)
def test_a_slip_in_a_table_makes_no_new_state(table, message):
    with pytest.raises(fz.InputError, match=message):
        fz.dfa(table, "even", {"odd"})


def test_a_frame_of_edges():
    pd = pytest.importorskip("pandas")
    frame = pd.DataFrame({"To": [1, 1], "from": [0, 1], "letter": ["a", "b"]})
    assert fz.nfa(frame, 0, [1]) == fz.nfa([(0, "a", 1), (1, "b", 1)], 0, [1])
    A = fz.Automaton.from_edges("product", frame.assign(weight=[0.5, 0.2]), 0, [1])
    assert A("ab") == 0.1
    with pytest.raises(fz.InputError, match="Row 1 of edges has an empty cell"):
        fz.nfa(frame.assign(letter=["a", None]), 0, [1])
    with pytest.raises(fz.InputError, match="which is no state"):
        fz.nfa(frame.set_axis(["p", "q", "x"], axis=1), 0, [1])
