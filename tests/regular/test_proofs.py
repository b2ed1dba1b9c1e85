import copy
import pickle

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda import proofs
from fuzzyda.display.frames import Frames
from tests.helpers.classical_inputs import expressions, tables
from tests.helpers.definitions import FINITE, plain_automata

few = settings(max_examples=15)
H = fz.Morphism({"a": "ab", "b": ""})
D = fz.dfa(
    zip([0, 0, 1, 1, 2, 2, 3, 3, 4, 4], "ab" * 5, [1, 4, 1, 2, 1, 3, 1, 0, 1, 4], strict=True),
    0,
    [3],
)
INSTANCES = {
    "substitution": (fz.Substitution({"a": {"x", "xy"}, "b": fz.regex("y*")}), "(a+b)*ab⁺"),
    "morphism": (H, "(a+b)*a"),
    "inverse_morphism": (H, D, "aba"),
    "not_regular": (3,),
    "myhill_nerode": (D, "bbab"),
    "uniqueness": (fz.minimize(D),),
    "marking": (D,),
    "quotient": (D, "abba"),
    "theorem_4_2": (D,),
    "theorem_6_1": (fz.examples.thesis_4_1, "xx", "x"),
}


@pytest.mark.parametrize("name", INSTANCES)
def test_every_line_is_really_tried_and_holds(name):
    proof = getattr(proofs, name)
    tried = proof(*INSTANCES[name])
    assert tried.failures == []
    assert all(check.count for check in tried.checks)
    assert "The text is the proof" in tried._repr_html_()
    assert [step.check.holds for step in fz.steps(proof, *INSTANCES[name])] == [True] * len(proof)


@pytest.mark.parametrize("name", INSTANCES)
def test_every_line_fails_when_it_is_made_to_say_the_opposite(name):
    proof = getattr(proofs, name)
    for number, line in enumerate(proof, 1):
        changes = {
            "=": {"relation": "≠"},
            "⟺": {"relation": "≠"},
            "≠": {"relation": "="},
            "⟹": {"right": lambda: False},
            "at most": {"right": lambda: 0},
        }.get(line.relation, {"right": line.left, "relation": "≠"})
        only = proofs.Proof("", "", proof.setting, [proof.with_line(number, **changes)[number - 1]])
        assert only(*INSTANCES[name]).failures == [1]


def test_the_slip_in_the_notes_is_caught():
    wrong = proofs.quotient.with_line(1, right=lambda δ, p, q, a: δ(p, a) == δ(q, a))
    tried = wrong(fz.dfa([(0, "a", 1), (1, "a", 0)], 0, [0, 1]))
    assert (bool(tried), tried.failures) == (False, [1])
    assert tried.checks[0].example.startswith("p = 0, q = 1, a = a")
    assert "Line 1 fails" in tried._repr_html_()


def test_languages_are_compared_on_all_words():
    almost = fz.regex("+".join(["ε", *("a" * n for n in range(1, 30))]))
    line = proofs.Line("", "", left=lambda r: r, right=lambda: almost)
    [check] = proofs.Proof("", "", lambda r: {"r": r}, [line])(fz.regex("a*")).checks
    assert not check.holds
    assert "a" * 30 + " weighs 1" in check.sides


@few
@given(
    expressions(4), expressions(3), st.text("ab", max_size=2), tables(), st.text("ab", max_size=4)
)
def test_the_closure_proofs_hold_on_random_instances(r, s, word, table, w):
    sigma = fz.Substitution({"a": fz.determinize(fz.regex(s[0])), "b": {word, "c"}})
    h = fz.Morphism({"a": word, "b": "bc"})
    assert proofs.substitution(sigma, r[0])
    assert proofs.morphism(h, r[0])
    assert proofs.inverse_morphism(h, table, w)


@settings(max_examples=30)
@given(tables() | tables("godel", (0, 0.5, 1), 4))
def test_the_proofs_about_classes_hold_on_random_instances(table):
    for proof in proofs.myhill_nerode, proofs.uniqueness, proofs.marking, proofs.quotient:
        assert proof(table).failures == []
    if len(table) < 5:
        assert proofs.theorem_4_2(fz.nerode(table)).failures == []


@pytest.mark.parametrize("name", FINITE)
@few
@given(data=st.data(), u=st.text("xy", max_size=3), w=st.text("xy", max_size=3))
def test_theorem_6_1_holds_on_random_instances(name, data, u, w):
    assert proofs.theorem_6_1(data.draw(plain_automata(name)).automaton, u, w).failures == []


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: proofs.inverse_morphism(H), r"\(h, D, word\)"),
        (lambda: proofs.morphism({"a": "b"}, "a"), "fz.Morphism"),
        (lambda: proofs.morphism(H, ["a"]), "r is .* Give a regular expression"),
        (lambda: proofs.marking(fz.regex("(a+b)*a")), "fz.determinize"),
        (lambda: proofs.marking(fz.regex("a" * 100)), "at most 40"),
        (lambda: proofs.theorem_4_2(fz.dfa([(0, "a", 0), (1, "a", 0)], 0, [0])), "state 1"),
        (lambda: proofs.marking.with_line(0), "from 1 to 7"),
        (lambda: proofs.marking.with_line(1, left=lambda z: z)(D), "speaks of 'z'"),
    ],
)
def test_an_unfit_instance_is_explained(call, said):
    with pytest.raises(fz.InputError, match=said):
        call()


@pytest.mark.parametrize("proof", [proofs.morphism, proofs.substitution])
def test_the_empty_word_is_an_instance(proof):
    tried = proof(H, "")
    assert tried.holds
    assert tried.checks[-1].sides == "{ε} = {ε}"


def test_an_equivalence_is_shown_as_one_of_statements():
    assert proofs.inverse_morphism(H, D, "a").checks[-1].sides == "false ⟺ false"
    assert proofs.uniqueness(fz.determinize(fz.regex("a*"))).checks[2].sides == "true ⟺ true"
    fuzzy = fz.DeterministicAutomaton("godel", "x", [[0]], [0.5])
    sides = proofs.uniqueness(fuzzy).checks[2].sides
    assert sides == "true to the degree 0.5 ⟺ true to the degree 0.5"
    for line in (line for name in INSTANCES for line in getattr(proofs, name)):
        is_equivalence = r"\iff" in line.claim and r"\implies" not in line.claim
        assert is_equivalence == (line.relation == "⟺"), line.claim


def test_a_line_that_does_not_arise_is_not_shown_as_holding():
    frames = Frames(fz.steps(proofs.substitution, H, "a*"), 20)
    shown = [frames.html(at) for at in range(len(frames))]
    kinds = {("does not arise" in html, "fz-holds" in html) for html in shown}
    assert kinds == {(True, False), (False, True)}


@pytest.mark.parametrize("name", INSTANCES)
def test_a_proof_and_its_evaluation_can_be_copied(name):
    proof = getattr(proofs, name)
    for value in proof, proof[0], proof(*INSTANCES[name]):
        assert pickle.loads(pickle.dumps(value)) == copy.deepcopy(value) == value


def test_a_changed_proof_is_copied_but_its_lambdas_are_not_pickled():
    changed = proofs.marking.with_line(1, left=lambda: 0)
    assert copy.deepcopy(changed) == changed
    with pytest.raises(fz.FuzzydaError, match="its left is a lambda"):
        pickle.dumps(changed)
