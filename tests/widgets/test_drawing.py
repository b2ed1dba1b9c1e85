"""The kernel's side of the canvas, and the reading of a word."""

import json
from functools import reduce
from itertools import combinations, pairwise, product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.widgets import Editor, Stepper
from fuzzyda.widgets.draft import Draft
from tests.helpers.definitions import ALGEBRAS, plain_automata
from tests.helpers.messages import send, text

A = fz.examples.thesis_4_1
BARE = fz.Automaton.from_edges("godel", [], "p", "q", ["p", "q"], "xy1")


def arrow(view, p, q):
    [found] = [each for each in view["diagram"]["arrows"] if (each["from"], each["to"]) == (p, q)]
    return found


@pytest.mark.parametrize(
    ("label", "weights"),
    [
        ("x", {"x": 1}),
        (" x / 0.5 ,", {"x": 0.5}),
        ("x, y/1/3", {"x": 1, "y": 1 / 3}),
        ("x/(1/3),y/0,25", {"x": 1 / 3, "y": 0.25}),
        ("x/1,1", {"x": 1, "1": 1}),
        ("x/0,1", {"x": 0.1}),
        ("x/0.5,1/0.2", {"x": 0.5, "1": 0.2}),
        ('z, x12, "if"/0.5, ",", ș', {"z": 1, "x12": 1, "if": 0.5, ",": 1, "ș": 1}),
        ("x/0", {}),
    ],
)
def test_a_label_as_people_type_it(label, weights):
    editor = Editor(BARE)
    send(editor, "label", 0, 1, "y/0.9")
    send(editor, "label", 0, 1, label)
    assert not editor.has_faults
    assert {letter: weight for _, letter, _, weight in editor.value.edges()} == weights


@pytest.mark.parametrize(
    ("label", "reason"),
    [
        ("x/7", "from 0 to 1"),
        ("x/", "No weight follows"),
        ("/0.5", "has no letter"),
        ("0.5", "is not a letter"),
        ("x y", "is not a letter"),
        ("x, x/0.5", "twice"),
        ("λ", "the empty word"),
        (",".join("abcdefghij"), "at most 12 letters"),
    ],
)
def test_a_bad_label_stays_until_it_or_its_cell_is_typed_again(label, reason):
    editor = Editor(BARE)
    shown = arrow(send(editor, "label", 0, 1, label), 0, 1)
    assert (shown["text"], editor.value, editor.has_faults) == (label, BARE, True)
    assert reason in shown["fault"]
    assert (
        Draft.of(BARE).from_data(json.loads(json.dumps(editor._draft.as_data()))) == editor._draft
    )
    send(editor, "add state")
    send(editor, "fill", 0, 0, 1, "0.5")
    assert (editor.value("x"), len(editor.value)) == (0.5, 3)


@pytest.mark.parametrize("name", ALGEBRAS)
@settings(max_examples=8)
@given(data=st.data())
def test_typing_the_shown_labels_again_changes_nothing(name, data):
    B = data.draw(plain_automata(name)).automaton
    letters = data.draw(
        st.lists(st.text('x,/" (1', min_size=1), min_size=2, max_size=2, unique=True)
    )
    B = fz.Automaton(
        B.structure, B.initial, dict(zip(letters, B.transitions.values(), strict=True)), B.final
    )
    editor = Editor(B)
    for each in editor._view["diagram"]["arrows"]:
        if each["from"] is not None and all(map(B.structure.reads_back, (e[3] for e in B.edges()))):
            send(editor, "label", each["from"], each["to"], each["text"])
    assert (editor.value, editor.has_faults) == (B, False)


def test_nothing_moves_when_something_is_added():
    editor = Editor(fz.examples.thesis_5_5)
    before = editor._view["diagram"]
    send(editor, "add state")
    send(editor, "fill", 0, 5, 5, "1\t0\n")
    after = send(editor, "label", 6, 6, "x")["diagram"]
    assert after["states"][:5] == before["states"]
    assert all(each in after["arrows"] for each in before["arrows"])
    centres = [complex(*state["centre"]) for state in after["states"]]
    assert min(abs(p - q) for p, q in combinations(centres, 2)) > 50


def test_the_value_has_positions_once_it_is_drawn_on_and_they_are_undone_too():
    editor = Editor(A)
    send(editor, "fill", 0, 0, 0, "0.5")
    assert editor.value.positions == {}
    send(editor, "move", 2, 10, -20.5)
    send(editor, "remove state", 0)
    send(editor, "rename state", 1, "end")
    assert editor.value.positions["end"] == (10, -20.5)
    scope = {"fz": fz}
    exec(editor.source, scope)
    assert (scope["A"], scope["A"].positions) == (editor.value, editor.value.positions)
    for _ in range(3):
        send(editor, "undo")
    assert editor.value.positions == {}
    assert "removed meanwhile" in send(editor, "label", 0, 3, "x")["refusal"]


def test_assigning_only_other_positions_is_shown():
    editor = Editor(A)
    editor.value = A.with_positions({"a2": (7, 8)})
    assert editor._view["diagram"]["states"][1]["centre"] == (7, 8)
    assert editor.value.positions["a2"] == (7, 8)


@pytest.mark.parametrize("name", ["boolean", "godel", "product", "tropical", "heyting", "natural"])
@given(data=st.data(), word=st.text("xy", max_size=4))
def test_a_word_is_read_letter_by_letter_with_a_best_path(name, data, word):
    plain = data.draw(plain_automata(name))
    s, trace = plain.algebra, fz.steps(plain.automaton, word)
    vectors = [plain.after(word[:k]) for k in range(len(word) + 1)]
    assert [tuple(step.value) for step in trace[:-1]] == vectors
    assert trace[-1].value == trace.result == plain.weight(word)

    def weight(path):
        moves = (plain.transitions[x][p][q] for x, (p, q) in zip(word, pairwise(path), strict=True))
        return reduce(s.mul, [plain.initial[path[0]], *moves, plain.final[path[-1]]])

    paths = product(range(len(plain.initial)), repeat=len(word) + 1)
    best = [path for path in paths if weight(path) == trace.result != s.zero]
    if trace[0].path:
        assert trace[0].path in best
    assert bool(trace[0].path) == (name != "natural" and bool(best)) or name == "heyting"


def test_a_stepper_on_a_word_asks_before_it_shows():
    stepper = Stepper(A, "xx", quiz=True)
    asked = send(stepper, "go", "next")
    assert "a3" not in text(asked["html"]).partition("Reading a word")[0]
    assert "Right" in send(stepper, "answer", ["0", "0.5", "1"])["feedback"]
    assert "a1 → a3 → a2" in text(send(stepper, "go", "last")["html"])
    assert repr(fz.steps(fz.determinize(A), "x")[-1]) == "A(x) = σ_x ∘ τ = 0.5"
    with pytest.raises(fz.InputError, match="Letter 2 of the word"):
        Stepper(A, "xz")
