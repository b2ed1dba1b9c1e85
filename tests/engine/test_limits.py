"""A search stops at each of its limits, or at Ctrl-C, and keeps what it has found."""

import re
import signal
import subprocess
import sys
from fractions import Fraction
from random import Random

import pytest

import fuzzyda as fz
from fuzzyda.constructions.infinity import infinite_language
from fuzzyda.engine.process import Entrant, budgeted, finish, race, stepwise
from tests.helpers.constructions import CONSTRUCTIONS, HALVING
from tests.helpers.paths import ROOT


@pytest.mark.parametrize("method", CONSTRUCTIONS, ids=lambda method: method.__name__)
def test_an_endless_construction_stops_with_its_tree(method):
    with pytest.raises(fz.LimitExceeded, match=r"(?s)is infinite.*stopped at 7 states") as stop:
        method(HALVING, max_states=7)
    tree = stop.value.partial
    assert (len(tree), tree.complete) == (7, False)
    assert list(tree.final) == [HALVING(word) for word in tree.words]


def test_a_result_may_fill_the_limit_exactly():
    assert len(fz.nerode(fz.examples.thesis_3_2, max_states=5)) == 5
    with pytest.raises(fz.LimitExceeded):
        fz.nerode(fz.examples.thesis_3_2, max_states=4)


@pytest.mark.parametrize(
    ("limit", "value", "message"),
    [
        ("open_states", 10, "at 10 states"),
        ("digits", 5, "longer than 5 digits"),
        ("memory", 5000, "fill the memory"),
        ("work", 5000, "arithmetic"),
    ],
)
def test_each_limit_stops_a_search(limits, limit, value, message):
    setattr(limits, limit, value)
    for method in fz.nerode, fz.determinize:
        with pytest.raises(fz.LimitExceeded, match=message) as stop:
            method(HALVING.over("algebraic-sum"))
        assert stop.value.partial.labels[1] == [0.5]


def test_max_states_lifts_the_limit_on_work(limits):
    limits.work = 1
    assert len(fz.brzozowski(fz.examples.thesis_4_1, max_states=10)) == 3


def test_an_endless_iteration_stops_with_its_last_matrix():
    A = fz.Automaton("product", [1, 1], {"x": [[1, 0], [0, 0.5]]}, [1, 1])
    with pytest.raises(fz.LimitExceeded, match="after 100 rounds") as stop:
        fz.right_invariant(A, max_states=100)
    assert stop.value.partial == [[1, 1], [Fraction(1, 2**99), 1]]


@pytest.mark.parametrize("bad", [0, -1, 2.5, "many", True])
def test_a_bad_limit_is_refused(bad):
    with pytest.raises(fz.InputError, match="max_states is"):
        fz.nerode(HALVING, max_states=bad)


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_interrupts_a_long_search():
    program = (
        "import signal, fuzzyda as fz\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "A = fz.examples.random_automaton('product', 8)\n"
        "fz.limits.digits = 10**9\n"
        "print(flush=True)\n"
        "fz.nerode(A, max_states=10**9)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(0.5)
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.communicate()[1]


def random_edges(structure, size, weights, each):
    chance = Random(size)
    ends = [(p, x, chance.randrange(size)) for p in range(size) for x in "ab" for _ in range(each)]
    edges = [(*edge, chance.choice(weights)) for edge in dict.fromkeys(ends)]
    return fz.Automaton.from_edges(structure, edges, [0], [*range(0, size, 3)], [*range(size)])


def test_only_the_budget_stops_a_call_at_a_limit():
    sources = {file.name: file.read_text("utf-8") for file in (ROOT / "fuzzyda").rglob("*.py")}
    raising = [name for name, text in sources.items() if re.search(r"raise LimitExceeded\(", text)]
    assert raising == ["budget.py"]


def test_searches_that_race_share_the_memory(limits):
    A, limits.memory = fz.regex("(a+b)*a" + "(a+b)" * 20), 3_000_000
    with pytest.raises(fz.LimitExceeded, match="memory") as alone:
        fz.nerode(A)
    routes = [Entrant(stepwise(fz.nerode)(A)) for _ in range(2)]
    with pytest.raises(fz.LimitExceeded, match="memory") as raced:
        finish(budgeted(race(routes, ""), None))
    assert len(raced.value.partial) < 0.8 * len(alone.value.partial)


def test_a_trace_that_waits_takes_nothing_from_another_call(limits):
    A, limits.memory = fz.regex("(a+b)*a" + "(a+b)" * 20), 3_000_000

    def size():
        with pytest.raises(fz.LimitExceeded) as stop:
            fz.nerode(A)
        return len(stop.value.partial)

    before, trace = size(), fz.steps(fz.nerode, A)
    assert (trace[200].letter in "ab", size()) == (True, before)


@pytest.mark.parametrize(("structure", "weights"), [("tropical", [1, 4, 9]), ("product", [0.5, 1])])
def test_automata_with_one_path_for_each_word_are_compared_at_any_size(structure, weights):
    A = random_edges(structure, 3000, weights, 1)
    assert fz.equivalent(A, fz.reduce(A))
    *edges, (p, x, q, _) = fz.trim(A).edges()
    B = fz.Automaton.from_edges(
        structure, [*edges, (p, x, q, 0.25)], [0], dict(zip(A.states, A.final, strict=True))
    )
    word = fz.equivalent(A, B).witness
    assert A(word) != B(word)


@pytest.mark.parametrize(
    ("structure", "weights"), [("tropical", [1, 2, 3]), ("product", [0.5, 0.9])]
)
def test_a_large_automaton_whose_cycles_all_cost_is_proved_infinite(structure, weights):
    A = random_edges(structure, 300, weights, 2)
    with pytest.raises(fz.LimitExceeded) as stop:
        fz.determinize(A)
    proof = stop.value.certificate
    assert tuple(map(A, proof.words)) == proof.values
    assert len(set(proof.values) - {A.structure.zero}) == 4


def test_a_cycle_that_costs_nothing_is_no_proof():
    edges = [(p, "a", (p + 1) % 40, 0) for p in range(40)] + [(0, "a", 2, 1), (0, "a", 0, 0)]
    A = fz.Automaton.from_edges("tropical", edges, [0], [*range(40)])
    assert finish(infinite_language(A)) is None


def test_linear_algebra_stops_when_the_children_that_wait_are_too_many(limits):
    A, limits.work = random_edges("rational", 300, [1, 2, 3], 2), 300_000
    process, done = budgeted(stepwise(fz.reduce)(A), None), []
    with pytest.raises(fz.LimitExceeded, match="arithmetic"):
        done.extend(each.work for each in process)
    assert sum(done) < 5 * limits.work  # The limit is twice that.


@pytest.mark.parametrize("alphabets", [("ab", "b"), ("b", "ab")])
def test_one_call_does_not_spoil_the_next_on_an_equal_expression(alphabets):
    for letters in alphabets:
        with pytest.raises(fz.LimitExceeded) as stop:
            fz.determinize(fz.regex("(<0.5>b)*", letters, structure="product"))
        assert set("".join(stop.value.certificate.words)) == {"b"}
