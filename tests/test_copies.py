"""A copy or a pickle of a public value equals it, and prints alike."""

import copy
import pickle

import pytest

import fuzzyda as fz
from fuzzyda.formulas import delta, sigma, state, tau

A, B, R = fz.examples.thesis_4_1, fz.examples.thesis_3_2, fz.regex("(a+b)*ab")
D, H = fz.nerode(B), fz.Morphism({"a": "ab"})
MINE = fz.Construction("Mine", root=sigma, child=state @ delta, final=state @ tau)
CALLS = [
    (fz.nerode, B),
    (fz.reduced_nerode, B),
    (fz.myhill, B),
    (fz.run_automaton, B),
    (fz.fuzzy_subsets, B),
    (fz.children, D),
    (fz.by_inclusion, A),
    (fz.by_factorization, A, fz.right_invariant(A)),
    (fz.determinize, A),
    (fz.right_invariant, A),
    (fz.relations.transitive_closure, B.transitions["x"]),
    *((fz.minimize, D, method) for method in ("table", "moore", "hopcroft")),
    (fz.marking_table, D),
    (fz.myhill_nerode, R),
    (fz.equivalent, B, fz.examples.thesis_6_1),
    (fz.to_regex, R),
    (fz.complement, R),
    (H.preimage, R),
    (MINE, B),
]
VALUES = [A, R, H, MINE, D.tree, D.transitions, fz.minimize(D).labels, fz.compare(A), fz.limits]
VALUES += [fz.homomorphism(D, D), fz.first_words(R), fz.prefix_table(R, "ab"), state @ delta]
VALUES += [fz.structures.chain(4), fz.structures.languages(), fz.Substitution({"a": R})]
ways = pytest.mark.parametrize(
    "copied", [copy.deepcopy, lambda value: pickle.loads(pickle.dumps(value))]
)


@ways
@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
def test_a_value(copied, value):
    assert copied(value) == value
    assert repr(copied(value)) == repr(value)


@ways
@pytest.mark.parametrize("call", CALLS, ids=lambda call: getattr(call[0], "__name__", "Mine"))
def test_a_trace_its_steps_and_its_result(copied, call):
    trace = fz.steps(*call)
    for value in trace, list(trace), call[0](*call[1:]):
        assert copied(value) == value
        assert repr(copied(value)) == repr(value)


@ways
def test_an_error_keeps_its_words_and_what_was_built(copied):
    with pytest.raises(fz.LimitExceeded) as caught:
        fz.nerode(A, max_states=9)
    error = copied(caught.value)
    assert (str(error), error.partial) == (str(caught.value), caught.value.partial)


def test_values_that_differ_are_not_equal():
    assert fz.steps(fz.nerode, A) != fz.steps(fz.nerode, B) != fz.steps(fz.myhill, B)
    assert D.tree != fz.reverse_nerode(B).tree
    assert fz.compare(A) != fz.compare(A, max_states=2)
    assert fz.marking_table(D) != fz.marking_table(D).earlier()
    assert fz.Construction("Mine", root=tau, child=state @ delta, final=state @ tau) != MINE
    assert fz.nerode(B) == D != MINE(B)
