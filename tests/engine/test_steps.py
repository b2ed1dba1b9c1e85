"""`fz.steps` tells the same search, one step at a time."""

import pickle

import pytest
from hypothesis import given

import fuzzyda as fz
from tests.helpers.constructions import ENDLESS
from tests.helpers.definitions import plain_automata, table_of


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


def test_steps_are_plain_data():
    D = fz.nerode(fz.examples.thesis_5_1)
    for call in (fz.by_interior, D), (fz.two_in_one, D), (fz.minimize, D, "table"):
        steps = list(fz.steps(*call))
        assert pickle.loads(pickle.dumps(steps)) == steps
        with pytest.raises(AttributeError):
            steps[0].value = None
