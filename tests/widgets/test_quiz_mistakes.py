"""The quiz names a mistake only if no other known one gives the answer."""

import fuzzyda as fz
from fuzzyda.widgets import Stepper
from tests.helpers.messages import send


def quiz_on(method, name):
    stepper = Stepper(method, fz.examples.thesis_4_1, quiz=True)
    stepper.go([step.name for step in stepper._frames.steps].index(name) - 1)
    send(stepper, "go", "next")
    return lambda *entries: send(stepper, "answer", [*map(str, entries)])["feedback"]


def test_a_sum_above_one_is_told_as_added_terms():
    reply_to = quiz_on(fz.reverse_nerode, "τ_xx")
    assert "You added the terms" in reply_to(1.5, 1, 1.5)
    assert "not a weight" in reply_to(1.5, 1, 1.7)


def test_an_answer_that_two_mistakes_give_is_blamed_on_neither():
    # A reversed residuum gives this, and so does a join for the meet.
    assert "The entry for a2 is wrong" in quiz_on(fz.by_inclusion, "d_ε")(1, 1, 1)
    assert "residuum is reversed" in quiz_on(fz.by_inclusion, "d_x")(0, 1, 0)
