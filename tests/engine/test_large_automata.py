"""Large, sparse or deep automata get the right result, or a refusal that comes before the cost."""

import random
import tracemalloc
from fractions import Fraction as F

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.regular import expression
from tests.helpers.definitions import words


def chain(n, structure="boolean", first=None):
    """The words of n − 2 and of n − 1 letters. The longer one starts with the weight `first`."""
    edges = [(0, "a", 1, *([] if first is None else [first])), (0, "a", 2)]
    edges += [(q, "a", q + 1) for q in range(1, n - 1)]
    return fz.Automaton.from_edges(structure, edges, 0, n - 1)


def peak_of(call):
    """What a call gives or raises, and the most bytes that it held."""
    tracemalloc.start()
    try:
        try:
            outcome = call()
        except fz.LimitExceeded as error:
            outcome = error
            str(error)
        return outcome, tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_word_list_has_a_state_for_each_different_set_of_endings():
    chance = random.Random(1)
    listed = {"".join(chance.choices("abcdefghijklm", k=chance.randint(1, 9))) for _ in range(2000)}
    endings = {}
    for word in listed:
        for cut in range(len(word) + 1):
            endings.setdefault(word[:cut], set()).add(word[cut:])
    D = fz.determinize(fz.regex("+".join(sorted(listed))))
    assert len(D) == 1 + len(set(map(frozenset, endings.values())))
    assert {start for start in endings if D(start)} == listed


expressions = st.recursive(
    st.sampled_from("xyε∅"),
    lambda parts: st.one_of(
        st.lists(parts, min_size=2, max_size=5).map("".join),
        st.lists(parts, min_size=2, max_size=4).map(lambda each: f"({'+'.join(each)})"),
        st.tuples(parts, st.sampled_from("*⁺")).map(lambda each: "({}){}".format(*each)),
    ),
    max_leaves=25,
)


@given(expressions)
def test_sharing_beginnings_and_endings_keeps_the_language(text):
    plain = fz.regex(text, "xy").automaton
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(expression, "_LONG", 0)
        shared = fz.regex(text, "xy").automaton
    assert [shared(word) for word in words(5)] == [plain(word) for word in words(5)]


@pytest.mark.parametrize("method", [fz.determinize, fz.brzozowski, fz.reverse_nerode])
def test_the_memory_for_a_chain_is_in_proportion_to_it(method):
    (_, small), (D, large) = (peak_of(lambda n=n: method(chain(n))) for n in (1400, 5600))
    assert len(D) == 5601
    assert [D("a" * n) for n in range(5597, 5601)] == [0, 1, 1, 0]
    assert large < 5 * small


@pytest.mark.parametrize(("structure", "weight"), [("product", F(1, 2)), ("tropical", 3)])
@pytest.mark.parametrize("n", [40, 80, 2100])
def test_an_automaton_without_cycles_is_known_to_end(structure, weight, n):
    A = chain(n, structure, weight)
    D = fz.determinize(A)
    assert len(D) == len(fz.nerode(A)) == n + 1
    assert (D("a" * (n - 2)), D("a" * (n - 1))) == (A.structure.one, weight)
    assert fz.equivalent(A, D)
    assert fz.equivalent(A, chain(n, structure, F(1, 4))).witness == "a" * (n - 1)


def test_runs_along_a_long_chain_are_counted():
    D = fz.run_automaton(chain(3000))
    assert (len(D), D.labels[7]) == (3001, {(7, 1): 1, (8, 1): 1})


@pytest.mark.parametrize(
    ("method", "A"),
    [
        (fz.two_in_one, chain(1000)),
        (fz.right_invariant, chain(500, "godel", 0.5)),
        (fz.left_invariant, chain(500, "godel", 0.5)),
    ],
)
def test_rounds_that_would_take_too_long_are_not_begun(method, A):
    with pytest.raises(fz.LimitExceeded, match=r"rounds or more on .* states") as caught:
        method(A)
    assert (caught.value.limit, caught.value.partial) == ("work", None)
    assert "endless" not in str(caught.value)


@pytest.mark.parametrize("method", [fz.myhill, fz.right_invariant])
def test_heavy_arithmetic_has_a_limit_that_max_states_lifts(limits, method):
    edges = [(q, "a", (q + 1) % 150) for q in range(150)]
    cycle = fz.Automaton.from_edges("godel", edges, 0, dict.fromkeys(range(1, 150), 0.5))
    unlimited, limits.work = method(cycle), 1000
    with pytest.raises(fz.LimitExceeded, match="the limit on arithmetic"):
        method(cycle)
    assert method(cycle, max_states=1000) == unlimited


def test_many_cheap_states_do_not_reach_the_limit_on_work(limits):
    limits.work = 100
    assert len(fz.nerode(fz.regex("(a+b)*a" + "(a+b)" * 12))) >= 2**13


MANY_LETTERS = fz.nfa([(0, f"x{x}", q) for x in range(3000) for q in (0, 1)], [0], [1])
STAR = fz.nfa([(0, "a", q) for q in range(1500)], [0], [0])


@pytest.mark.parametrize(
    "call",
    [
        lambda: fz.myhill(chain(400), max_states=10**6),
        lambda: fz.myhill(chain(1000, "godel", 0.5), max_states=10**6),
        lambda: fz.run_automaton(chain(4000)),
        lambda: fz.reduced_nerode(MANY_LETTERS),
        lambda: fz.right_invariant(STAR),
        lambda: fz.relations.left_residual(STAR.final, STAR.final),
        lambda: STAR.transitions["a"].T @ STAR.transitions["a"],
        lambda: list(fz.nerode(chain(5000)).states),
    ],
)
def test_what_would_fill_the_memory_is_refused_within_the_limit(limits, call):
    limits.memory = 30_000_000
    error, peak = peak_of(call)
    assert error.limit == "memory"
    assert peak < limits.memory


def test_printing_an_error_tries_no_other_method_on_a_large_automaton(monkeypatch):
    with pytest.raises(fz.LimitExceeded) as caught:
        fz.nerode(chain(100), max_states=5)
    monkeypatch.setattr(fz.Construction, "run", None)
    assert str(caught.value).endswith("pass a larger max_states.")


def test_an_error_can_be_printed_when_the_expression_has_no_automaton(limits):
    limits.edges = 2000
    with pytest.raises(fz.LimitExceeded) as caught:
        fz.determinize(fz.regex("(a+ε)" * 200))
    assert str(caught.value).endswith("raise fz.limits.edges.")


def test_runs_with_ever_more_products_reach_a_limit():
    A = fz.examples.random_automaton("bounded-sum", 4, seed=1)
    with pytest.raises(fz.LimitExceeded, match="different products"):
        A("x" * 120, "run")


def test_a_lukasiewicz_weight_with_a_long_denominator_is_known_to_end(limits):
    A, limits.open_states = chain(6, "lukasiewicz", F(1, 2**40 + 1)), 2
    for method in fz.nerode, fz.run_automaton:
        assert method(A)("a" * 5) == F(1, 2**40 + 1)


def test_long_first_words_are_right_in_any_order():
    rows = [[min(q + 1, 599), min(q + 2, 599)] for q in range(600)]
    due = [("a" * (q % 2) + "b" * (q // 2)) for q in range(600)]
    D = fz.DeterministicAutomaton("boolean", "ab", rows, [0] * 600)
    assert list(D.words) == due
    order = random.Random(0).sample(range(600), 600)
    assert [D.words[q] for q in order] == [due[q] for q in order]


def test_the_classes_of_a_large_minimal_automaton_are_its_labels():
    rows = [[(q + 1) % 600] for q in range(600)]
    D = fz.DeterministicAutomaton("boolean", "a", rows, [int(q % 200 == 0) for q in range(600)])
    due = [(f"q{q}", f"q{q + 200}", f"q{q + 400}") for q in range(200)]
    assert list(fz.minimize(D).labels) == due


def test_relations_on_many_states_cost_what_their_entries_do():
    A = chain(4000, "godel", 0.5)
    R = fz.Matrix.identity("godel", 4000, A.states)
    assert fz.afterset(A, R) == A == fz.foreset(A, R)
    assert fz.relations.transitive_closure(R) == R == fz.relations.natural_equivalence(R)
    merged = fz.factor(A, [set(range(1, 4000))])
    assert set(merged.edges()) == {(0, "a", 1, 1), (1, "a", 1, 1)}


@pytest.mark.parametrize("method", [fz.right_invariant, fz.left_invariant])
@pytest.mark.parametrize("second", [fz.examples.thesis_4_1, "no", 2, [1]])
def test_only_true_or_false_chooses_the_weak_quasi_order(method, second):
    with pytest.raises(fz.InputError, match=r"weak is .* Give True or False"):
        method(fz.examples.thesis_4_1, second)
