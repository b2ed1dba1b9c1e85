"""The ways to write an answer, and what a learner is told about it."""

import re
import sys
from fractions import Fraction as F
from itertools import count

import numpy as np
import pytest

import fuzzyda as fz
from fuzzyda.practice.judging import run
from tests.helpers.exercise_markers import forwards, plain
from tests.practice.known_mistakes import mistaken_trees


def first(kind, structure):
    """The first exercise of a kind over a structure."""
    for e in (fz.practice.exercise(kind, seed) for seed in count()):
        if (e.given.get("structure") or e.given["A"].structure).name == structure:
            return e
    raise AssertionError


def as_rows(table, final):
    return [[*row, weight] for row, weight in zip(table, final, strict=True)]


def test_a_weight_a_vector_and_a_matrix_in_any_spelling():
    e = first("t_norm", "lukasiewicz")
    w = e.answer
    for given in (
        float(w),
        str(w),
        f" {w} ".replace(".", ","),
        f"{w.numerator}/{w.denominator}",
        [w],
    ):
        assert e.check(given).correct, given
    e = first("image_of_set", "godel")
    v = [float(w) for w in e.answer]
    commas = "; ".join(map(str, v)).replace(".", ",")
    for given in np.array(v), str(v), commas, ",".join(map(str, v)), [[w] for w in v], iter(v):
        assert e.check(given).correct, given
    assert e.check(dict(zip("cba", v[::-1], strict=True))).correct
    assert e.check(set(v)).status == "unreadable"
    assert "has 2 entries, and the answer has 3" in repr(e.check(v[:2]))
    assert "The entry for b is 7" in repr(e.check([0, 7, 0]))
    e = first("composition", "product")
    assert e.check({name: list(e.answer[name]) for name in "cab"}).correct
    for given in repr(e.answer), np.array(e.answer, float), str([list(row) for row in e.answer]):
        assert e.check(given).correct, given


def test_an_automaton_in_any_spelling():
    e = first("nerode", "lukasiewicz")
    rows = as_rows(*forwards(plain(e.given["A"])))
    named = {f"<{p}>": (f"<{x}>", f"<{y}>", str(w)) for p, (x, y, w) in enumerate(rows)}
    keyed = {p: dict(zip(("x", "y", "final"), row, strict=True)) for p, row in named.items()}
    over_godel = fz.DeterministicAutomaton("godel", "xy", e.answer.successors, list(e.answer.final))
    listed = [(p, *row) for p, row in named.items()]
    for given in rows, named, keyed, listed, over_godel, fz.widgets.Editor(e.answer):
        assert e.check(given).correct, given
    assert "which has no row" in repr(e.check({"p": ("p", "q", 1)}))
    assert "not deterministic" in repr(e.check(e.given["A"]))
    assert "<i>" not in e.check({"<i>": ("<i>", "<i>", 0.37)}).html


def test_a_question_is_not_its_own_answer():
    for e in (fz.practice.exercise("minimal_dfa", seed) for seed in range(10)):
        assert {e.check(L).status for L in (e.given["L"], e.given["L"].text)} == {"unreadable"}


def test_a_minimal_automaton_may_leave_out_its_sink():
    exercises = (fz.practice.exercise("minimal_dfa", seed) for seed in count())
    e = next(e for e in exercises if "(a+b)" not in e.given["L"].text and not e.answer("aaabbbaaa"))
    M = e.answer
    live = [q for q in M.states if fz.first_words(M.right_language(q), 1)]
    assert len(live) < len(M)
    edges = [edge[:3] for edge in M.edges() if edge[2] in live]
    assert e.check(fz.nfa(edges, initial=live[:1], final=[q for q in live if M.final[q]])).correct


def test_words_pairs_edges_and_morphisms_in_any_spelling():
    e = fz.practice.exercise("marking_table")
    pairs, table = [q + p for p, q in e.answer], fz.marking_table(e.given["D"])
    for given in pairs, set(pairs), " ".join(pairs), str(e.answer), table, dict.fromkeys(pairs, ""):
        assert e.check(given).correct, given
    e = fz.practice.exercise("word_preimage")
    assert e.check("{" + ", ".join(reversed(e.answer)) + "}").correct
    e = fz.practice.exercise("order_inverse")
    for given in ", ".join(e.answer.lower()), "->".join(e.answer), dict(enumerate(e.answer, 1)):
        assert e.check(given).correct, given
    e = fz.practice.exercise("image")
    assert e.check(f"({e.answer}) + ∅").correct
    e = fz.practice.exercise("find_morphism")
    assert e.check(f"h(x) = {e.answer['x']}, y -> {e.answer['y']}").correct
    e = fz.practice.exercise("repair")
    p, x, q, w = re.search(r"from (\w+) on (\w) to (\w+) to (.+)\.", repr(e.solution())).groups()
    assert e.check((p, x, q, w)).correct


def test_feedback_names_the_mistake_and_not_the_answer():
    e = first("composition", "lukasiewicz")
    R, S = ([list(row) for row in e.given[name]] for name in "RS")
    said = repr(e.check(fz.Matrix("product", R) @ fz.Matrix("product", S)))
    assert "That is the product t-norm. This uses the Łukasiewicz one" in said
    e = first("nerode", "lukasiewicz")
    A = e.given["A"]
    matrices = {x: [list(row) for row in delta] for x, delta in A.transitions.items()}
    said = repr(e.check(fz.nerode(fz.Automaton("godel", list(A.initial), matrices, list(A.final)))))
    assert re.search(
        r"On \w+ yours gives \S+ and should give \S+ Your run: σ_ε –.*Gödel t-norm", said
    )
    e = fz.practice.exercise("minimize")
    p, q = re.search(r"states (\w) and (\w) can merge", repr(e.check(e.given["D"]))).groups()
    assert fz.marking_table(e.given["D"])[p, q] is None
    exercises = (fz.practice.exercise("subsets", seed) for seed in count())
    exercises = (e for e in exercises if len(fz.minimize(e.answer)) < len(e.answer))
    e = next(
        e
        for e in exercises
        if not any(fz.equivalent(e.answer, D) for D in mistaken_trees(e).values())
    )
    assert "merged too much" in repr(e.check(fz.minimize(e.answer)))
    exercises = (fz.practice.exercise("reverse_nerode", seed) for seed in count())
    e = next(e for e in exercises if not fz.equivalent(e.answer, e.given["A"]))
    assert "the other way round" in repr(e.check(fz.nerode(e.given["A"])))
    e = fz.practice.exercise("right_invariant")
    assert "swapped" in repr(e.check(e.answer.T))
    assert "not the greatest" in repr(e.check(np.eye(3)))
    assert "where the rounds start" in repr(
        e.check(fz.steps(fz.right_invariant, e.given["A"])[0].value)
    )


def test_feedback_names_the_mistakes_in_truncating_and_stabilizing():
    e = first("truncated_vertex", "product")
    for instead, told in (
        (" Tiny", "Right"),
        (0, "Tiny is not zero"),
        (e.given["threshold"] / 2, "is not truncated"),
    ):
        assert told in repr(e.check([instead if w == "tiny" else w for w in e.answer]))
    e = fz.practice.exercise("cut_at_threshold")
    A, t = e.given.values()
    assert e.check(fz.determinize(A, threshold=t)).correct
    assert "not crisp-deterministic" in repr(e.check(A))
    assert "is kept" in repr(e.check(fz.determinize(A, threshold=t * F(101, 100))))
    assert "its true weight" in repr(e.check(fz.determinize(A, threshold=t**3)))
    e = fz.practice.exercise("stabilization")
    assert "does not stay some" in repr(e.check(e.given["e"]))
    assert "does not fade" in repr(e.check(repr(e.given["e"]).replace("some", "fading")))


def test_feedback_names_the_mistakes_in_reducing():
    e = fz.practice.exercise("pushing", 1)
    for d, told in (
        ([0, 11, 7, 1, 5], "from the start"),
        ([5, 0, 1, 7, 0], "left out the final weights"),
        ([14, 2, 10, 16, 9], "cheaper to go on"),
    ):
        assert told in repr(e.check(d))
    e = fz.practice.exercise("bisimulation_classes", 1)
    assert "too early" in repr(e.check(["pr", "ps", "rs", "tu"]))
    assert "then p goes with s" in repr(e.check(["pr", "rs"]))
    assert "None of your pairs is wrong" in repr(e.check(["tu"]))
    assert "single edges" in repr(e.check([]))
    e = fz.practice.exercise("linear_combination", 1)
    assert "swapped" in repr(e.check([row[::-1] for row in e.answer]))


def test_feedback_on_a_simulation_blames_no_right_entry():
    e = first("greatest_simulation", "godel")
    assert e.check(fz.simulation(e.given["A"], e.given["B"])).correct
    assert "is too high:" in repr(e.check(np.ones((3, 3))))
    for p, q, _ in e.answer.support():
        rows = [list(row) for row in e.answer]
        rows[p][q] = 0
        assert "not the greatest" in repr(e.check(rows))


def test_a_function_may_be_unfinished_or_fail_or_loop(monkeypatch):
    monkeypatch.setattr("fuzzyda.practice.guard.MOST_STEPS", 30_000)

    def endless(A, v, x):
        while True:
            try:
                v @ A.transitions[x]
            except:  # noqa: E722
                continue

    e, tracer = fz.practice.exercise("write_nerode"), sys.gettrace()
    assert e.check(lambda A, v, x: ...).status == "unanswered"
    assert "raises ZeroDivisionError" in repr(e.check(lambda A, v, x: 1 / 0))
    assert "raises TypeError" in repr(e.check(lambda v: v))
    assert "Does it loop?" in repr(e.check(endless))
    exec("def spinning(A, v, x):\n  while True: pass", names := {})
    assert "Does it loop?" in repr(e.check(names["spinning"]))
    assert "raises IndexError" in repr(e.check(lambda A, v, x: map(v.__getitem__, range(9))))
    assert "should give" in repr(e.check(lambda A, v, x: A.transitions[x] @ v))
    assert e.check(lambda A, v, x: [float(w) for w in v @ A.transitions[x]]).correct
    assert sys.gettrace() is tracer


@pytest.mark.parametrize("kind", [kind for kind in fz.practice.KINDS if kind.startswith("write")])
def test_a_program_can_be_copied_from_its_solution(kind):
    e, names = fz.practice.exercise(kind), {"fz": fz}
    exec(repr(e.solution()).partition("\n")[2], names)
    assert e.check(names[e.answer.__name__]).correct


def test_a_wrong_kind_or_seed_is_explained():
    with pytest.raises(fz.InputError, match="Did you mean 'residuum'"):
        fz.practice.exercise("residum")
    with pytest.raises(fz.InputError, match="Give a whole number"):
        fz.practice.exercise("residuum", F(1, 2))


@pytest.mark.parametrize("kind", ["subsets", "nerode", "brzozowski"])
def test_an_empty_answer_is_not_blamed_on_a_slip(kind):
    for seed in range(5):
        assert "slip" not in repr(fz.practice.exercise(kind, seed).check({"p": ("p", "p", 0)}))


def test_the_parts_of_an_answer_may_come_one_by_one():
    e = fz.practice.exercise("infinite_language")
    assert e.check(*e.answer).correct


def test_a_single_weighted_run_is_told_by_its_states():
    yours = fz.Automaton.from_edges("product", [("p", "x", "q", 0.5)], "p", "q")
    assert run(yours, "x") == "p with 1 –x→ q with 0.5"
