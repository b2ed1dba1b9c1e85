"""Every sentence of feedback is true, and a mistake is named only if no other gives the answer."""

import re
from random import Random

import pytest

import fuzzyda as fz
from fuzzyda.practice.overview import numbers
from tests.helpers.exercise_markers import MARKERS
from tests.practice import claims_on_automata, claims_on_values, known_mistakes  # noqa: F401
from tests.practice.claims import Attempt, check_reply
from tests.practice.test_marking import altered

TREES = [kind for kind in known_mistakes.METHODS if not kind.endswith("size")]
TABLES = [*TREES, "children", "minimize", "minimal_dfa"]


@pytest.fixture(autouse=True)
def without_progress(monkeypatch):
    monkeypatch.setattr("fuzzyda.store.count_events", lambda *events: "")  # It is slow.


def reply_to(e, answer):
    """The text of the feedback, whose claims have been checked if the answer is wrong."""
    reply = e.check(answer)
    if reply.status == "wrong":
        check_reply(Attempt(e, answer), reply)
    return repr(reply)


def table_of(D):
    rows = zip("pqrstu", D.successors.tolist(), D.final, strict=False)
    return {p: [*("pqrstu"[q] for q in row), final] for p, row, final in rows}


def with_target(table, p, at, q):
    return table | {p: [*table[p][:at], q, *table[p][at + 1 :]]}


@pytest.mark.parametrize("kind", fz.practice.KINDS)
def test_the_reply_to_one_changed_entry_is_true(kind):
    random, is_program = Random(kind), kind.startswith("write_")
    replies = []
    for seed in range(1 if is_program else 3):
        e = fz.practice.exercise(kind, seed)
        replies += [reply_to(e, altered(e, random)) for _ in range(1 if is_program else 8)]
    assert any("Not yet" in reply for reply in replies)


@pytest.mark.parametrize("kind", TABLES)
def test_one_wrong_cell_of_a_table_is_the_one_that_is_shown(kind):
    e = fz.practice.exercise(kind, 1)
    table = table_of(e.answer)
    for p, row in table.items():
        for at in range(2):
            for q in sorted(table.keys() - {row[at]}):
                reply = reply_to(e, wrong := with_target(table, p, at, q))
                # Another cell may be shown, if to change that alone is right too.
                r, y, due = re.search(
                    r"from (.) on (.) is wrong. It should lead to (.)", reply
                ).groups()
                mended = with_target(wrong, r, e.answer.alphabet.index(y), due)
                assert MARKERS[kind](e._problem.form.read(mended), **e.given)
                assert (" ⊗ " in reply) == (kind in TREES)
        reply = reply_to(e, table | {p: [*row[:-1], 0 if row[-1] else 1]})
        assert f"The final weight of {p} is wrong." in reply


@pytest.mark.parametrize("kind", TREES)
def test_the_reply_to_a_tree_with_a_known_mistake_is_true(kind):
    for e in (fz.practice.exercise(kind, seed) for seed in range(3)):
        others = fz.minimize(e.answer), fz.nerode(e.given["A"])
        for D in *known_mistakes.mistaken_trees(e).values(), *others:
            reply = reply_to(e, D)
            assert reply == "✓ Right." or " is wrong." in reply


@pytest.mark.parametrize("kind", known_mistakes.KINDS)
def test_a_mistake_in_arithmetic_is_named_just_if_no_other_gives_its_answer(kind):
    for e in (fz.practice.exercise(kind, seed) for seed in range(4)):
        right, known = known_mistakes.mistakes(e)
        assert e.check(right).correct
        for result in {result for _, result in known} - {right}:
            if max(result) > 1 and kind == "language_inclusion":
                continue
            names = {name for name, same in known if same == result}
            reply = reply_to(e, result)
            named = {name for name, _ in known if name in reply}
            assert named == (names if len(names) == 1 else set()), (e.seed, result)


def test_the_typical_mistakes_give_different_answers_in_the_course():
    keys = [key.split("/") for key in numbers()]
    kinds = [*known_mistakes.KINDS, *known_mistakes.METHODS]
    exercises = [fz.practice.exercise(kind, int(seed)) for kind, seed in keys if kind in kinds]
    hidden = {(e.kind, e.seed): known_mistakes.hidden_mistakes(e) for e in exercises}
    assert len(hidden) > 30
    assert {key: names for key, names in hidden.items() if names} == {}


def test_the_weights_matter_in_the_course_s_bisimulations():
    seeds = [int(key.split("/")[1]) for key in numbers() if key.startswith("bisimulation")]
    assert len(seeds) == 2
    for e in (fz.practice.exercise("bisimulation_classes", seed) for seed in seeds):
        A = e.given["A"]
        edges, final = [edge[:3] for edge in A.edges()], [A.states[q] for q, _ in A.final.support()]
        free = fz.Automaton.from_edges("tropical", edges, "p", final, A.states, A.alphabet)
        assert not MARKERS[e.kind](e.answer, A=free)


def test_a_wrong_transition_that_keeps_the_language_is_no_matter_of_merging():
    e = fz.practice.exercise("nerode", 1)
    table = {"p": ("q", "r", 1), "q": ("q", "s", 0.7), "r": ("q", "r", 1), "s": ("s", "s", 0.7)}
    reply = reply_to(e, table)
    assert "The transition from r on x is wrong. It should lead to s." in reply
    assert "a2  (1 ⊗ 0) ∨ (1 ⊗ 0.7) = 0.7" in reply
    assert "merge" not in reply
    # With δ on the wrong side one gets this table too, so neither mistake is named.
    reply = reply_to(e, {"p": ("q", "r", 1), "q": ("q", "q", 0.7), "r": ("q", "r", 1)})
    assert "The transition from q on y is wrong." in reply
    assert "merge" not in reply


def test_a_missing_transition_is_called_missing():
    e = fz.practice.exercise("minimal_dfa", 1)
    D = e.answer
    edges = [edge for edge in D.edges() if edge[:2] != (D.states[0], "a")]
    final = dict(zip(D.states, D.final, strict=True))
    A = fz.Automaton.from_edges("boolean", edges, D.states[:1], final, D.states)
    assert "from q_ε on a is missing. It should lead to q_a." in reply_to(e, A)


def test_a_forgotten_zero_vector_is_asked_for_as_a_sink():
    e = fz.practice.exercise("reverse_nerode", 0)
    reply = reply_to(e, {"p": ("p", "r", 0), "r": ("r", "r", 0.5)})
    assert "from p on x is wrong. It should lead to a sink" in reply


def test_an_infinite_cost_is_shown_as_everywhere_else():
    e = fz.practice.exercise("factorization", 5)
    nothing = fz.Automaton.from_edges("tropical", [], "p", [], ["p"], "xy")
    assert "yours gives ∞" in reply_to(e, nothing)


def test_the_reply_to_an_expression_does_not_speak_of_states():
    for kind, answer in ("image", "a*"), ("preimage", "x"), ("find_morphism", {"x": "a", "y": "a"}):
        reply = reply_to(fz.practice.exercise(kind, 1), answer)
        assert "Not yet" in reply
        assert "run" not in reply


def test_a_relation_that_is_not_transitive_is_not_called_invariant():
    A = fz.Automaton("godel", [1, 0, 0], {"x": [[1, 0, 0], [0, 1, 0], [0, 0, 1]]}, [1, 1, 1])
    e = fz.practice.exercise("right_invariant", A=A)
    assert "It breaks φ ∘ φ ≤ φ" in reply_to(e, [[1, 1, 0], [0, 1, 1], [0, 0, 1]])
