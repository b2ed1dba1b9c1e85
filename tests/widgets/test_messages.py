"""The kernel's side of the widgets, driven by the messages that their pages send."""

import asyncio
import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.formulas import sigma, state, tau
from fuzzyda.widgets import Composition, Editor, Stepper, TNorm, Workbench
from tests.helpers.definitions import ALGEBRAS, plain_automata
from tests.helpers.messages import send, text

A = fz.examples.thesis_4_1
SIGMA, TAU = -2, -1


@pytest.mark.parametrize(
    ("typed", "weight"), [("0,5", 0.5), (" 1/3", 1 / 3), ("∞", "inf"), ("", "inf")]
)
def test_a_cell_takes_a_weight_as_people_type_it(typed, weight):
    editor = Editor(fz.Automaton("tropical", [0], {"x": [[7]]}, [0]))
    send(editor, "fill", 0, 0, 0, typed)
    assert editor.value == fz.Automaton("tropical", [0], {"x": [[weight]]}, [0])


def test_a_wrong_entry_is_marked_and_loses_nothing():
    editor, seen = Editor(A), []
    editor.observe(lambda change: seen.append(change.new), "value")
    send(editor, "fill", 0, 0, 1, "1.5")
    typed, fault, _ = send(editor, "fill", TAU, 0, 0, "0.2")["grids"][1]["cells"][0][1]
    assert (typed, editor.value, seen) == ("1.5", A, [])
    assert "a number from 0 to 1" in fault
    send(editor, "fill", 0, 0, 1, "0.25")
    assert [(B(""), B("x")) for B in seen] == [(0.2, 0.25)]


def test_a_pasted_block_fills_the_grid_and_adds_states():
    editor = Editor()
    send(editor, "fill", 0, 0, 0, "0\t0,5\t1\r\n\t1\t\r\n0\t1\t1/2\r\n")
    send(editor, "fill", TAU, 0, 0, "0\t1\t0")
    send(editor, "structure", "product")
    assert editor.value == A
    assert "one row or one column" in send(editor, "fill", SIGMA, 0, 0, "1\t1\n1\t1")["refusal"]
    assert "at most 40" in send(editor, "fill", SIGMA, 0, 0, "1\t" * 50)["refusal"]
    assert editor.value == A


@pytest.mark.parametrize(
    "block",
    [
        "0 0.5 1\n0  1 0\n0 1 1/2\n\n",
        "0,0.5,1\r\n0,1,0\r\n0,1,0.5",
        "0, 0.5, 1\n0, 1, 0\n0, 1, 1 / 2",
        "0 0,5 1\n0 1 0\n0 1 0,5",
        "0;0,5;1\n0;1;0\n0;1;0,5",
        '[[0, 0.5, 1], [0, 1, 0], [0, 1, "1/2"]]\n',
        "[[0.  0.5 1. ]\n [0.  1.  0. ]\n [0.  1.  0.5]]",
        "[0 0.5 1; 0 1 0; 0 1 0.5]\n",
        "0 & 0.5 & 1 \\\\\n0 & 1 & 0 \\\\\n0 & 1 & 0.5",
    ],
)
def test_a_block_may_have_any_separator(block):
    editor = Editor()
    send(editor, "fill", 0, 0, 0, block)
    assert [*map(list, editor.value.transitions["x"])] == [[0, 0.5, 1], [0, 1, 0], [0, 1, 0.5]]


@pytest.mark.parametrize(
    ("pasted", "cells"),
    [
        ("0,5\n0,3", [["0.5", "0"], ["0.3", "0"]]),
        ("1,0\n0,05", [["1", "0"], ["0.05", "0"]]),
        ("0,1\n1,1", [["0", "1"], ["1", "1"]]),
        ("0 7\n1 0", [["0", "7"], ["1", "0"]]),
        ("0. 5", [["0. 5", "0"], ["0", "0"]]),
    ],
)
def test_decimal_commas_and_wrong_entries_keep_their_places(pasted, cells):
    grid = send(Editor(), "fill", 0, 0, 0, pasted)["grids"][1]["cells"]
    assert [[cell[0] for cell in row] for row in grid] == cells


@pytest.mark.parametrize(
    ("names", "new"),
    [
        (["q1", "q2"], "q3"),
        (["s3", "s1", "s2"], "s4"),
        (["q0", "end"], "q1"),
        ([0, 1], 2),
        (["p", "q"], "r"),
        (["Y", "Z"], "q3"),
        (["even", "odd"], "q3"),
    ],
)
def test_a_new_state_continues_the_names(names, new):
    editor = Editor(fz.Automaton.from_edges("godel", [], [], [], names, ["0", "1"]))
    send(editor, "add state")
    send(editor, "add letter")
    assert (list(editor.value.states), editor.value.alphabet[-1]) == ([*names, new], "2")


@pytest.mark.parametrize("at", range(3))
def test_removing_a_state_keeps_the_rest(at):
    B = fz.examples.random_automaton("godel", 3, density=1).derivative("x")
    editor, kept = Editor(B), [q for q in range(3) if q != at]
    send(editor, "remove state", at)
    send(editor, "remove letter", 0)
    y = [[B.transitions["y"][p, q] for q in kept] for p in kept]
    ends = [[vector[q] for q in kept] for vector in (B.initial, B.final, B.states)]
    assert editor.value == fz.Automaton("godel", ends[0], {"y": y}, ends[1], ends[2])


def test_every_edit_can_be_undone_and_redone():
    editor, history = Editor(A), [A]
    edits = [
        ("add state",),
        ("add letter",),
        ("rename state", 0, "<p>"),
        ("rename letter", 1, "if"),
    ]
    for edit in [*edits, ("structure", "tropical"), ("load", "interior_2")]:
        send(editor, *edit)
        assert editor.value != history[-1]
        history.append(editor.value)
    assert (history[4].states, history[4].alphabet) == (("<p>", "a2", "a3", "a4"), ("x", "if"))
    assert [edge[:3] for edge in history[5].edges()] == [edge[:3] for edge in history[4].edges()]
    for action, expected in ("undo", history[-2::-1]), ("redo", history[1:]):
        assert [send(editor, action) and editor.value for _ in expected] == expected
    assert "already" in send(editor, "rename state", 0, "a2")["refusal"]


def test_the_word_box_shows_each_vector():
    editor = Editor(A)
    run = text(send(editor, "word", "xx")["run"])
    assert run == "weighs 1 xx σxx = (0, 1, 0.5) a best path: a1 → a3 → a2"
    walked = [text(send(editor, "walk", by)["run"]) for by in (-1, -1, -1, 1)]
    assert [each.split()[3] for each in walked] == ["σx", "σε", "σε", "σx"]
    assert text(send(editor, "word", "λ")["run"]) == "weighs 0 ε σε = (1, 0, 0)"
    assert "not in the alphabet" in send(editor, "word", "xz")["run"]


@pytest.mark.parametrize("name", ALGEBRAS)
@settings(max_examples=5)
@given(data=st.data(), state=st.text(min_size=3) | st.integers())
def test_the_source_rebuilds_the_automaton_and_cells_read_back(name, data, state):
    B = data.draw(plain_automata(name)).automaton
    B = fz.Automaton(B.structure, B.initial, B.transitions, B.final, [state, *B.states[1:]])
    editor, names = Editor(B), {"fz": fz, "structure": B.structure}
    exec(editor.source, names)
    assert names["A"] == B
    row = "\t".join(cell[0] for cell in editor._view["grids"][1]["cells"][0])
    assert not any(cell[1] for cell in send(editor, "fill", 0, 0, 0, row)["grids"][1]["cells"][0])
    assert editor.value == B


def test_last_stops_at_a_limit_and_next_goes_beyond():
    stepper = Stepper(fz.nerode, A, most_steps=10)
    view = send(stepper, "go", "last")
    assert (view["at"], view["more"]) == (9, True)
    assert "limit of 10 steps" in view["ending"]
    assert send(stepper, "go", "next")["at"] == 10
    assert (
        "stopped at 5 states" in send(Stepper(fz.nerode, A, max_states=5), "go", "last")["ending"]
    )


B = fz.Automaton("product", [0.8, 0.5], {"x": [[0.5, 0.3], [0.9, 0.6]]}, [1, 0.2])


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        (["0.5", "0.5"], "Gödel t-norm"),
        (["0.4", "0.1"], "Łukasiewicz t-norm"),
        (["0.4", "0.72"], "wrong side"),
        (["0.4", "0.24"], "Min and max are swapped"),
        (["0.85", "0.54"], "added"),
        (["0,45", "0.31"], "The entry for a2 is wrong."),
        (["0.45", ""], "a2 is still empty"),
        (["<b>", "0"], "&lt;b&gt;"),
    ],
)
def test_a_wrong_vector_is_diagnosed(answer, said):
    stepper = Stepper(fz.nerode, B, quiz=True, most_steps=5)
    assert "0.45" not in text(send(stepper, "go", "next")["html"])
    assert said in send(stepper, "answer", answer)["feedback"]
    assert "Right" in send(stepper, "answer", ["9/20", "0.3"])["feedback"]
    assert "not the same" in send(stepper, "answer", 1)["feedback"]
    assert stepper.step.name == "σ_ε"
    assert send(stepper, "answer", 0)["asking"] is None
    assert stepper.step.name == "σ_x"


def test_a_reversed_residuum_is_diagnosed():
    stepper = Stepper(fz.by_inclusion, A, quiz=True)
    stepper.go(5)
    stepper.go("next")
    assert "residuum is reversed" in send(stepper, "answer", ["0", "1", "0"])["feedback"]


def test_the_marking_quiz_asks_for_the_next_pair():
    D = fz.dfa(zip("pqr", "aaa", "qrr", strict=True), "p", ["r"])
    stepper = Stepper(fz.minimize, D, "table", quiz=True)
    assert send(stepper, "go", "next")["asking"]["choices"] == ["(p, q)", "(p, r)", "(q, r)"]
    assert "are equal" in send(stepper, "answer", 0)["feedback"]
    later = send(stepper, "answer", 2)["feedback"]
    assert "another comes first. First come the pairs whose final weights differ, row by" in later
    assert "Right" in send(stepper, "answer", 1)["feedback"]


@pytest.mark.parametrize(
    "call",
    [
        (fz.by_interior, fz.examples.interior_2),
        (fz.two_in_one, A),
        (fz.myhill, fz.examples.thesis_3_2),
        (fz.minimize, fz.nerode(fz.examples.thesis_3_2), "table"),
        (fz.Morphism({"a": "xx"}).preimage, fz.brzozowski(A)),
    ],
)
def test_every_question_has_a_hint_and_can_be_passed(call):
    stepper, asked = Stepper(*call, quiz=True), 0
    for _ in range(stepper._view["count"] - 1):
        send(stepper, "go", "next")
        while stepper._view["asking"]:
            assert send(stepper, "hint")["hints"]
            send(stepper, "reveal")
            asked += 1
    assert asked > 1
    assert stepper._view["at"] == stepper._view["count"] - 1


def test_the_workbench_follows_its_editor():
    bench = Workbench(A, fz.nerode)
    assert "stopped at 50 states" in send(bench.stepper, "go", "last")["ending"]
    send(bench.editor, "fill", 0, 2, 2, "1")
    assert bench.comparison["nerode"].size == 3
    assert "3 states (was infinite)" in text(bench.children[1].value)
    bench.method.value = "by_inclusion"
    send(bench.editor, "structure", "viterbi")
    assert "has no residuum" in bench.stepper._view["ending"]
    send(bench.editor, "undo")
    assert bench.stepper.step.name == "τ_ε"


def test_a_card_is_never_cut_within_a_word():
    def child(A, v, x):
        raise ValueError("incomprehensibly " * 30)

    wordy = fz.Construction("Wordy", root=sigma, child=child, final=state @ tau)
    cards = text(Workbench(fz.examples.thesis_3_2, wordy).children[1].value)
    assert "incomprehensibly …" in cards
    assert cards.count("…") == 1


@pytest.mark.parametrize("copier", [copy.copy, copy.deepcopy, pickle.dumps])
def test_a_widget_refuses_to_be_copied(copier):
    R, form = A.transitions["x"], fz.practice.exercise("index").form()
    for widget in Editor(A), Stepper(fz.nerode, A), Workbench(), TNorm(), Composition(R, R), form:
        with pytest.raises(fz.FuzzydaError, match=f"{type(widget).__name__} is a widget"):
            copier(widget)


def test_the_explorers_compute():
    explorer = TNorm()
    explorer.b.index = 7
    assert "0.7 → 0.35 = 0.5" in explorer.children[1].value
    both = Composition(fz.Matrix("godel", [[0, 1], [0, 0]]), fz.Matrix("godel", [[0, 0], [0, 0]]))
    assert "(0 ⊗ 0) ∨ (1 ⊗ 0.4) = 0.4" in text(send(both, "fill", 1, 1, 0, "0.4")["picture"])


def test_each_widget_leaves_html_for_an_export():
    R = A.transitions["x"]
    for widget in Editor(A), Stepper(fz.brzozowski, A), Workbench(A), TNorm(), Composition(R, R):
        bundle = widget._repr_mimebundle_()
        data = bundle[0] if isinstance(bundle, tuple) else bundle
        assert "application/vnd.jupyter.widget-view+json" in data
        assert "0." in text(data["text/html"])


def test_the_quiz_asks_for_each_member_of_a_tuple():
    stepper, asked = Stepper(fz.reduced_nerode, A, quiz=True), []
    send(stepper, "go", "next")
    for answer in ["0", "1", "0.5"], ["0.5"], 0:
        asked.append(text(stepper._view["asking"]["prompt"]))
        assert "Right" in send(stepper, "answer", answer)["feedback"]
    assert asked[:2] == [f"Compute ηεx ∘ {each}, which is part of θx." for each in ("δx", "τ")]


def test_the_quiz_asks_for_the_final_weight_of_runs():
    stepper = Stepper(fz.run_automaton, fz.examples.interior_2, quiz=True)
    send(stepper, "go", "next")
    assert "final weight of πx" in text(send(stepper, "answer", 0)["asking"]["prompt"])
    assert "Not yet" in send(stepper, "answer", ["1"])["feedback"]
    assert "Right" in send(stepper, "answer", ["0.5"])["feedback"]


def test_in_a_kernel_the_cards_come_later_and_a_new_edit_cancels_the_old_work():
    asked = []

    def root(B):
        asked.append(B)
        return 0

    methods = [fz.Construction("Noting", root, lambda B, v, x: 0, lambda B, v: 0), "nerode"]
    bench = Workbench(A, "nerode", methods=methods)
    first, second = fz.examples.thesis_3_2, fz.examples.thesis_5_1

    async def edit_twice():
        pages = []
        bench._sizes.observe(lambda change: pages.append(change.new), "value")
        asked.clear()
        bench.editor.value = first
        bench.editor.value = second
        assert not asked
        while not pages or "aria-busy" in pages[-1]:
            await asyncio.sleep(0.001)
        assert [page.count("fz-stale") for page in pages] == [2, 1, 0, 0]
        assert asked == [second]
        bench.editor.value = first
        assert bench.comparison["nerode"].size == 5

    with ThreadPoolExecutor() as pool:  # A browser's test may have left a loop in this thread.
        pool.submit(asyncio.run, edit_twice()).result()
