"""The search itself: codings, batches, limits, steps and refusals."""

import signal
import subprocess
import sys
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.engine import coded, search
from fuzzyda.engine.interned import Interned
from tests.helpers.definitions import FINITE, plain_automata, table_of

CONSTRUCTIONS = [
    fz.nerode,
    fz.reduced_nerode,
    fz.myhill,
    fz.reverse_nerode,
    fz.brzozowski,
    fz.two_in_one,
    fz.reverse_two_in_one,
    fz.by_inclusion,
    fz.by_interior,
    fz.determinize,
]
ENDLESS = fz.examples.thesis_3_1
HALVING = fz.Automaton("product", [1], {"x": [[0.5]], "y": [["1/3"]]}, [1])


def results(A, methods=CONSTRUCTIONS):
    return [(table_of(D), D.labels[:20]) for D in (method(A) for method in methods)]


@pytest.mark.parametrize("name", FINITE)
@given(data=st.data())
def test_every_coding_agrees_with_plain_objects(name, data):
    A = data.draw(plain_automata(name)).automaton
    others = [fz.myhill, fz.reverse_two_in_one, fz.by_interior]  # The kernels' tests have the rest.
    quick = results(A, others)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(coded, "coding_for", Interned)
        assert results(A, others) == quick


@pytest.mark.parametrize(
    "A",
    [
        fz.examples.random_automaton("boolean", 19, density=0.09, seed=3),
        fz.examples.random_automaton("godel", 6, weights=[Fraction(k, 400) for k in range(1, 400)]),
        *(
            fz.examples.random_automaton(
                "lukasiewicz", 4, weights=[1, Fraction(d * 3 // 4, d), Fraction(d * 7 // 8, d)]
            )
            for d in (127, 129, 255, 2**15 + 1, 2**31 + 1)
        ),
    ],
)
def test_wide_vectors_and_wide_codes(A, monkeypatch, limits):
    methods = [fz.nerode, fz.reverse_nerode, fz.two_in_one, fz.by_inclusion]
    quick = results(A, methods)
    limits.open_states = limits.work = 10**9
    monkeypatch.setattr(coded, "coding_for", Interned)
    assert results(A, methods) == quick


def test_numbering_does_not_depend_on_the_batches(monkeypatch):
    A = fz.examples.random_automaton("godel", 5, seed=2)

    def everything():
        with pytest.raises(fz.LimitExceeded) as stop:
            fz.nerode(A, max_states=9)
        return results(A), stop.value.partial.successors.tolist(), list(fz.steps(fz.nerode, A))

    batched = everything()
    monkeypatch.setattr(search, "BATCH_WORK", 1)
    assert everything() == batched


@pytest.mark.parametrize("method", CONSTRUCTIONS, ids=lambda method: method.__name__)
def test_no_letters_and_no_weights(method):
    assert table_of(method(fz.Automaton("product", [0.5], {}, [0.5]))) == ([[]], [0.25])
    assert not any(method(fz.Automaton("godel", [0], {"x": [[0]]}, [0])).final)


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
            method(HALVING)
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


def test_determinize_takes_whichever_route_ends():
    A = fz.examples.thesis_4_1
    assert len(fz.determinize(A)) == len(fz.determinize(A.reverse())) == 3
    dead_end = fz.Automaton("bounded-sum", [1, 1], {"x": [[1, 0], [0, 0.5]]}, [1, 0])
    assert len(fz.determinize(dead_end)) == 1


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_interrupts_a_long_search():
    program = (
        "import signal, fuzzyda as fz\n"
        "signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "A = fz.examples.random_automaton('product', 8)\n"
        "fz.limits.digits = 10**9\n"
        "print(flush=True)\n"
        "fz.determinize(A, max_states=10**9)"
    )
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-c", program], **pipes) as child:
        child.stdout.readline()
        with pytest.raises(subprocess.TimeoutExpired):
            child.wait(0.5)
        child.send_signal(signal.SIGINT)
        assert "KeyboardInterrupt" in child.communicate()[1]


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


def test_compare_tells_sizes_and_reasons(limits):
    limits.open_states = 50
    sizes = {name: outcome.size for name, outcome in fz.compare(fz.examples.thesis_5_1).items()}
    assert [sizes[name] for name in ("nerode", "two_in_one", "two_in_one_weak")] == [7, 5, 3]
    table = fz.compare(ENDLESS)
    assert (table["nerode"].status, table["nerode"].tree.growth()[:3]) == ("infinite", [1, 2, 3])
    assert table["by_inclusion"].status == "does not apply"
    assert table["by_inclusion"].note == "needs a residuated lattice, and viterbi has no residuum"


@given(plain_automata("godel"))
def test_steps_tell_the_same_story_as_the_result(plain):
    trace = fz.steps(fz.nerode, plain.automaton)
    D, steps = fz.nerode(plain.automaton), list(trace)
    assert table_of(trace.result) == table_of(D)
    assert [step.state for step in steps] == [0, *D.successors.ravel()]
    assert [step.name for step in steps if not step.closed] == list(D.states)
    for step in steps[1:]:
        assert tuple(step.value) == plain.algebra.row_times(
            step.operand, plain.transitions[step.letter]
        )
        assert step.same_as in (None, D.states[step.state])


def test_steps_cover_every_phase():
    def names(method, *more, **options):
        return " ".join(s.name for s in fz.steps(method, fz.examples.thesis_4_1, *more, **options))

    assert names(fz.brzozowski) == "τ_ε τ_x τ_xx τ_xxx β_ε β_x β_xx β_xxx"
    assert names(fz.two_in_one) == "φ_1 φ_2 φ_3 φ_ε φ_x φ_xx φ_xxx"
    assert names(fz.right_invariant, weak=True) == "τ_ε τ_x τ_xx τ_xxx φ"
    assert names(fz.by_inclusion).endswith("τ_xxx d_ε d_x d_xx d_xxx")
    backwards = fz.steps(fz.reverse_nerode, fz.examples.interior_2)[-1]
    assert (backwards.name, backwards.formula) == ("τ_yx", "δ_y ∘ τ_x")


def test_steps_are_lazy_and_stop_where_the_run_does(limits):
    limits.digits = 10**9
    assert fz.steps(fz.nerode, ENDLESS, max_states=10**12)[3].value == [0, 0.001]
    trace = fz.steps(fz.nerode, ENDLESS, max_states=4)
    for _ in range(2):
        with pytest.raises(fz.LimitExceeded):
            list(trace)
        assert len(trace[:4]) == 4
    with pytest.raises(fz.InputError, match="len has no steps"):
        fz.steps(len, ENDLESS)
    with pytest.raises(fz.StructureError):
        fz.steps(fz.by_inclusion, ENDLESS)


def test_compare_also_cuts_short_a_method_that_is_sure_to_end(limits):
    limits.work = 2_000
    A = fz.examples.random_automaton("godel", 5, "xyz")
    assert fz.compare(A)["myhill"].status.startswith("not finished at")
    assert fz.compare(A, max_states=10**6)["myhill"].size == len(fz.myhill(A))
