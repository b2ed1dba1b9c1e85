from itertools import combinations

import pytest
from hypothesis import given, settings

import fuzzyda as fz
from tests.helpers.classical_inputs import any_tables, future, run, tables
from tests.helpers.definitions import class_count, table_of, words

METHODS = [None, "table", "moore", "hopcroft"]


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=100)
@given(tables("product", (0, 0, 1, 0.5), most_states=12))
def test_every_method_gives_brzozowskis_result(method, D):
    M = fz.minimize(D, method)
    assert table_of(M) == table_of(fz.brzozowski(D, max_states=10**6))
    assert len(M) == class_count(fz.nerode(D))
    assert all(D.states[D.after(word)] in M.labels[M.after(word)] for word in words(4, "ab"))


@pytest.mark.parametrize("method", METHODS)
def test_a_deep_automaton(method):
    size = 200
    successors = [[(state + 1) % size] for state in range(size)]
    D = fz.DeterministicAutomaton("boolean", "x", successors, [q % 100 == 0 for q in range(size)])
    assert len(fz.minimize(D, method)) == 100


def test_many_letters_do_not_overflow_the_keys():
    letters = [f"x{number}" for number in range(70)]
    rows = [[1] * 69 + [2], [0] + [3] * 69, [3] * 70, [3] * 70]
    D = fz.DeterministicAutomaton("boolean", letters, rows, [1, 0, 0, 0])
    assert len(fz.minimize(D, "moore")) == 3


def test_a_partial_automaton_gains_a_sink_with_a_new_name():
    A = fz.Automaton.from_edges("godel", [("sink", "x", "p")], "sink", {"p": 0.5}, ["p", "sink"])
    assert fz.minimize(A).labels == (("sink",), ("p",), ("sink′",))


def test_what_is_not_deterministic_is_sent_to_determinize():
    with pytest.raises(fz.InputError, match=r"'a3' has two transitions on 'x'. Use fz.determinize"):
        fz.minimize(fz.examples.thesis_3_2)
    with pytest.raises(fz.InputError, match="method is 'quick'"):
        fz.minimize(fz.nerode(fz.examples.thesis_3_2), "quick")


@settings(max_examples=150)
@given(tables("godel", (0, 0.5, 1), most_states=9, acyclic=True))
def test_all_four_agree_without_cycles(D):
    results = [fz.minimize(D, method) for method in ("table", "moore", "hopcroft", "revuz")]
    assert all(table_of(result) == table_of(fz.brzozowski(D)) for result in results)
    assert all(result.labels == results[0].labels for result in results)


def test_revuz_names_a_state_on_a_cycle():
    D = fz.dfa([("in", "a", "loop"), ("loop", "a", "loop"), ("loop", "b", "out")], "in", ["out"])
    with pytest.raises(fz.InputError, match="state 'loop' lies on one"):
        fz.minimize(D, method="revuz")


@settings(max_examples=100)
@given(any_tables)
def test_each_cell_of_the_table_is_right_and_knows_why(D):
    table = fz.marking_table(D)
    for p, q in combinations(table.states, 2):
        mark, i, j = table[p, q], D.index(p), D.index(q)
        assert (mark is None) == (future(D, i) == future(D, j))
        assert table[q, p] == mark
        if mark:
            assert run(D, i, mark.word) != run(D, j, mark.word)
            assert bool(mark.word) == (D.final[i] == D.final[j])
        if mark and mark.word:
            assert set(mark.cause) == {D.states[D.after(mark.letter, at)] for at in (i, j)}
            assert mark.word == mark.letter + table[mark.cause].word


def test_a_pair_waits_and_is_marked_along_with_another():
    D = fz.dfa([*zip("pqrs", "aaaa", "qrss", strict=True), ("lost", "a", "p")], "p", ["s"])
    trace = list(fz.steps(fz.minimize, D, method="table"))
    assert "leave out {lost}" in trace[0].remark
    waits, follows = (step for step in trace if step.name == "(p, q)")
    assert (waits.name, waits.table["p", "q"]) == ("(p, q)", None)
    assert waits.table.waiting("q", "r") == [("p", "q")]
    assert (follows.name, follows.table["p", "q"].word) == ("(p, q)", "aa")
    assert "from a waiting list" in follows.remark


@pytest.mark.parametrize("method", ["table", "moore", "hopcroft", "revuz"])
def test_the_trace_names_what_leaves_and_what_merges(method):
    edges = [("go", "a", "left"), ("go", "b", "right"), ("lost", "a", "go")]
    remarks = [
        step.remark
        for step in fz.steps(fz.minimize, fz.dfa(edges, "go", ["left", "right"]), method)
    ]
    assert remarks[0] == "leave out {lost}, which no word reaches"
    assert "merge {left, right}" in remarks


def test_a_table_too_large_for_memory_is_refused(limits):
    limits.memory = 10_000
    with pytest.raises(fz.LimitExceeded, match="hopcroft"):
        fz.minimize(fz.regex("a" * 20), "table")


@pytest.mark.parametrize("method", ["table", "moore", "hopcroft", "revuz"])
def test_minimizing_a_partial_automaton_counts_the_sink(method):
    partial = fz.nfa([(0, "a", 1), (1, "b", 2), (2, "c", 3), (3, "b", 4)], [0], [2, 4])
    minimal = fz.minimize(partial, method)
    assert (fz.first_words(minimal), len(minimal)) == ({"ab", "abcb"}, 6)


@pytest.mark.parametrize("method", ["table", "moore", "hopcroft", "revuz"])
def test_minimizing_keeps_weights(method):
    A = fz.Automaton.from_edges("tropical", [(0, "a", 1, 1), (0, "b", 2, 5)], 0, [1, 2])
    minimal = fz.minimize(fz.nerode(A), method)
    assert (minimal("a"), minimal("b")) == (1, 5)
