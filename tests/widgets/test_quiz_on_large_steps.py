"""Steps with long vectors are spelled out, and the quiz asks only about what it shows."""

import pytest

import fuzzyda as fz
from fuzzyda.examples import random_automaton
from fuzzyda.widgets import Stepper
from tests.helpers.messages import send, text


def before_the_second_pass(A):
    stepper = Stepper(fz.brzozowski, A, quiz=True, most_steps=1000)
    stepper.go([step.name for step in stepper._frames.steps].index("β_ε"))
    return stepper


@pytest.mark.parametrize("method", [fz.brzozowski, fz.by_inclusion, fz.by_interior])
@pytest.mark.parametrize("states", [3, 4])
def test_the_last_pass_is_spelled_out_on_small_inputs(method, states):
    for seed in range(30):
        stepper = Stepper(method, random_automaton("godel", states, seed=seed), most_steps=1000)
        stepper.go(stepper._view["count"] - 2)
        assert "fz-tabs" in stepper._view["html"], seed


def test_the_look_ups_give_what_the_matrices_give():
    A = random_automaton("godel", 3, seed=7)
    first = fz.reverse_nerode(A)
    steps = [step for step in fz.steps(fz.brzozowski, A) if step.name[0] == "β" and step.letter]
    assert len(first) == 15
    assert steps
    for step in steps:
        own, *final = step.arithmetic
        assert own.parts()[0].result.entries == list(first.transitions[step.letter] @ own.state)
        assert all(each.parts()[0].result.entries == [step.final] for each in final)


def test_a_long_vector_is_asked_for_and_then_shown_in_full():
    A = random_automaton("godel", 3, seed=7)
    first, stepper = fz.reverse_nerode(A), before_the_second_pass(A)
    root = [*map(str, first.final)]
    child = [root[first.after("x", q)] for q in range(len(first))]
    view = send(stepper, "go", "next")
    assert "".join(root[:12]) in text(view["html"])
    assert "fz-total" not in view["html"]
    assert "is wrong" in send(stepper, "answer", [*child[:-1], "0.123"])["feedback"]
    asking = send(stepper, "answer", child)["asking"]
    assert "…" not in asking["prompt"]
    assert text(asking["given"]).endswith("".join(["βε", *root, "βx", *child]))


def test_a_vector_too_long_to_type_is_still_compared_in_full():
    inputs = (random_automaton("godel", 4, seed=seed) for seed in range(30))
    A = next(A for A in inputs if len(fz.reverse_nerode(A)) > 50)
    asking = send(before_the_second_pass(A), "go", "next")["asking"]
    assert asking["boxes"] is None
    assert asking["given"].count("<td") == 2 * len(fz.reverse_nerode(A))


def test_known_matrices_are_shown_for_comparison():
    stepper = Stepper(fz.myhill, fz.examples.thesis_3_2, quiz=True)
    send(stepper, "go", "next")
    assert text(send(stepper, "reveal")["asking"]["given"]) == "δε = 100010001"


@pytest.mark.parametrize(("size", "is_asked"), [(12, True), (13, False)])
def test_no_pair_is_asked_for_beyond_the_table_that_is_shown(size, is_asked):
    cycle = fz.dfa([(q, "a", (q + 1) % size) for q in range(size)], 0, [0])
    stepper = Stepper(fz.minimize, cycle, "table", quiz=True, most_steps=1000)
    marks = [at for at, step in enumerate(stepper._frames.steps) if "marked " in step.remark[:7]]
    stepper.go(marks[-1] - 1)
    assert bool(send(stepper, "go", "next")["asking"]) == is_asked
