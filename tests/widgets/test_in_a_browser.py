"""The widgets in a real JupyterLab. One notebook serves all the tests, with a cell for each.

The last tests restart the kernel and reopen the notebook, so their order matters.
"""

import re

import pytest
from playwright.sync_api import expect

import fuzzyda as fz
from tests.helpers.board import PASTE
from tests.helpers.browser import (
    KERNEL_IS_IDLE,
    chromium,
    command,
    needs_chromium,
    notebook,
    run_all_cells,
)

pytestmark = [needs_chromium, pytest.mark.xdist_group("widgets")]
expect.set_options(timeout=30_000)

CELLS = {
    "editing": "Editor(A)",
    "pasting": "Editor(A)",
    "files": "Editor(A)",
    "reverse_nerode": "Stepper(fz.reverse_nerode, A)",
    "brzozowski": "Stepper(fz.brzozowski, A)",
    "by_inclusion": "Stepper(fz.by_inclusion, A)",
    "quiz": "Stepper(fz.reverse_nerode, A, quiz=True)",
    "workbench": "Workbench(A)",
    "vector": "fz.practice.exercise('nerode_vertex').form()",
    "design": "fz.practice.exercise('derivative').form()",
    "clicking": "Editor(fz.examples.random_automaton('godel', 4))",
    "second_pass": "s = Stepper(fz.brzozowski, B, quiz=True)\ns.go(34)\ns",
    "no_steps": "Stepper(fz.to_regex, fz.regex('∅').automaton)",
    "matrix": "fz.practice.exercise('composition').form()",
    "pairs": "fz.practice.exercise('marking_table').form()",
    "t_norm": "TNorm()",
    "comparison": "fz.compare(A, max_states=20)",
}
WIDGETS = [name for name in CELLS if name != "comparison"]
SET_UP = """import fuzzyda as fz
from fuzzyda.widgets import *
A, B = fz.examples.thesis_4_1, fz.examples.random_automaton("godel", 3, seed=7)"""
SESSION = "jupyterapp.shell.currentWidget.sessionContext"
LISTEN = f"""() => {{
    window.hasAnswered = false;
    {SESSION}.session.kernel.iopubMessage.connect((_, message) => {{
        if (message.content.data?.state?._view) window.hasAnswered = true;
    }});
}}"""
TWO_FRAMES = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    with notebook(chromium(1280, 720), home, [SET_UP, *CELLS.values()]) as page:
        yield page


@pytest.fixture
def cell(page):
    yield lambda name: page.locator(".jp-CodeCell").nth(1 + list(CELLS).index(name))
    assert page.errors == []


def press(widget, name):
    widget.get_by_role("button", name=name, exact=True).click()


def press_slowly(page, widget, name):
    """Hold a button down until the kernel has answered the edit that leaving a box commits."""
    widget.get_by_role("button", name=name, exact=True).hover()
    page.evaluate(LISTEN)
    page.mouse.down()
    page.wait_for_function("hasAnswered")
    page.evaluate(TWO_FRAMES)
    page.mouse.up()


def press_twice(page, button, has_acted):
    """A double click whose halves are so far apart that the page is redrawn between them."""
    button.hover()
    for count in 1, 2:
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        has_acted()


def test_editing_by_keyboard_and_a_bad_value(page, cell):
    editor = cell("editing")
    editor.get_by_label("δ x a1 to a1").click()
    for key in "ArrowRight", "1", "/", "3", "Enter":
        page.keyboard.press(key)
    expect(editor.get_by_label("Arrow from a1 to a2: x with weight 1/3")).to_be_attached()
    expect(editor.get_by_label("δ x a2 to a2")).to_be_focused()
    editor.get_by_label("Word").fill("x")
    expect(editor).to_contain_text("weighs 1/3")

    good = editor.get_by_label("δ x a1 to a2")
    good.fill("7")
    page.keyboard.press("Tab")
    expect(good).to_have_attribute("aria-invalid", "true")
    expect(editor.get_by_role("alert")).to_contain_text("Give a number from 0 to 1")
    expect(editor).to_contain_text("weighs 1/3")
    page.keyboard.press("Control+z")
    expect(good).to_have_value("1/3")
    press(editor, "Python source")
    assert '[0, "1/3", 1]' in editor.get_by_label("Python source").input_value()


def test_pasting_renaming_and_undoing(page, cell):
    editor = cell("pasting")
    editor.get_by_label("δ x a2 to a2").evaluate(PASTE, "0,1\t0,2\t0,3\r\n0,4\t0,5\t0,6\r\n")
    expect(editor.get_by_label("δ x a3 to a4")).to_have_value("0.6")
    editor.get_by_label("Name of state 4").fill("<b>end")
    page.keyboard.press("Enter")
    expect(editor.get_by_label("δ x a3 to <b>end")).to_have_value("0.6")
    press(editor, "Undo")
    press(editor, "Undo")
    expect(editor.get_by_label("δ x a2 to a2")).to_have_value("1")
    expect(editor.get_by_label("Name of state 4")).to_have_count(0)
    press(editor, "Redo")
    expect(editor.get_by_label("δ x a2 to a2")).to_have_value("0.1")


def test_uploading_and_downloading(page, cell, tmp_path):
    editor, file = cell("files"), tmp_path / "mine.csv"
    for text, said in [
        ("from;letter;to\np;a;q", "no initial state"),
        ("from;letter;to;weight\n;;p\np;a;q;0,5\nq", "not a weight of boolean"),
    ]:
        file.write_text(text, encoding="utf-16")
        with page.expect_file_chooser() as chooser:
            press(editor, "Upload")
        chooser.value.set_files(file)
        expect(editor).to_contain_text(said)
    editor.get_by_label("Read with structure").select_option("product")
    expect(editor.get_by_label("δ a p to q")).to_have_value("0.5")
    with page.expect_download() as download:
        editor.get_by_label("Download as").select_option("JSON (.json)")
    assert fz.load(download.value.path()) == fz.load(file, "product")
    editor.get_by_label("Download as").select_option("JFLAP (.jff)")
    expect(editor.get_by_role("alert")).to_contain_text("JFLAP cannot hold weights")
    press(editor, "Undo")
    press(editor, "Undo")
    expect(editor.get_by_label("δ x a1 to a2")).to_have_value("0.5")


def to_the_end_and_back(page, stepper, count):
    counter, said = stepper.locator(".fz-counter"), stepper.locator(".fz-said:visible")
    expect(counter).to_have_text(f"1 of {count}")
    sentences = [said.inner_text()]
    for number in range(2, count + 1):
        press(stepper, "Next")
        expect(counter).to_have_text(f"{number} of {count}")
        sentences.append(said.inner_text())
    assert "3 states" in sentences.pop()
    for number in range(count - 1, 0, -1):
        page.keyboard.press("ArrowLeft")
        expect(counter).to_have_text(f"{number} of {count}")
        assert said.inner_text() == sentences.pop()
    for name, number in ("Last", count), ("First", 1), ("Play", 3):
        press(stepper, name)
        expect(counter).to_have_text(f"{number} of {count}")
    press(stepper, "First")


@pytest.mark.parametrize(
    ("name", "count"), [("reverse_nerode", 5), ("brzozowski", 10), ("by_inclusion", 10)]
)
def test_stepping_to_the_end_and_back(page, cell, name, count):
    to_the_end_and_back(page, cell(name), count)
    assert cell(name).locator(".fz-stepper").bounding_box()["height"] < 580


def test_a_quiz_step_wrongly_and_then_rightly(page, cell):
    quiz = cell("quiz")
    press(quiz, "Next")
    for entries, said in (("0", "1", "0"), "a1 is wrong"), (("0,5", "1", "1"), "Right"):
        for state, entry in zip(("a1", "a2", "a3"), entries, strict=True):
            quiz.get_by_label(f"Entry {state}").fill(entry)
        page.keyboard.press("Enter")
        expect(quiz).to_contain_text(said)
    expect(quiz.get_by_role("group", name="Your turn")).to_be_focused()
    for key in "Enter", "Tab":  # One Enter too many picks no answer.
        page.keyboard.press(key)
    expect(quiz.get_by_role("button", name="New state")).to_be_focused()
    page.keyboard.press("Enter")
    expect(quiz).to_contain_text("(0 ⊗ 0) ∨ (0.5 ⊗ 1) ∨ (1 ⊗ 0) = 0.5")
    quiz.locator(".fz-equations:visible").press("ArrowDown")
    expect(quiz.locator(".fz-lit:visible")).to_have_text(["0", "1", "0", "0", "1", "0"])


def test_the_workbench_answers_an_edit(page, cell):
    bench = cell("workbench")
    bench.get_by_label("δ x a3 to a3").fill("1")
    page.keyboard.press("Enter")
    expect(bench).to_contain_text("3 states (was infinite)")
    expect(bench.locator(".fz-counter")).to_have_text("1 of 5")
    unnamed = "all => all.filter(c => !c.ariaLabel && !c.labels.length && !c.textContent).length"
    assert bench.locator(".fz :is(button, input, select, textarea)").evaluate_all(unnamed) == 0


def test_the_verdict_is_in_sight_and_old_results_are_faint(page, cell):
    bench = cell("workbench")
    entry, verdict = bench.get_by_label("δ x a3 to a3"), bench.locator(".fz-verdict")
    for part, block in (bench.locator(".fz-canvas"), "start"), (entry, "end"):
        part.evaluate("(part, block) => part.scrollIntoView({block})", block)
        expect(verdict).to_be_in_viewport(ratio=0.99)
    expect(verdict).to_contain_text("3 states")
    cards = bench.locator(".fz:has(.fz-cards)")
    bench.get_by_label("Structure").select_option("boolean")
    expect(verdict).to_contain_text("No verdict until")
    expect(cards).to_have_css("opacity", "0.35")
    press(bench, "Undo")
    expect(verdict).to_contain_text("3 states")
    expect(cards).to_have_css("opacity", "1")


@pytest.mark.parametrize(
    ("name", "control"),
    [
        ("editing", ".fz-canvas"),
        ("pasting", ".fz-sheet input"),
        ("brzozowski", ".fz-picture"),
        ("vector", "input"),
    ],
)
def test_escape_returns_to_the_notebook(page, cell, name, control):
    cell(name).locator(".fz").locator(control).first.click()
    for _ in range(2):  # The first may only let go of a state.
        page.keyboard.press("Escape")
    expect(cell(name)).to_be_focused()
    page.keyboard.press("ArrowUp")
    expect(cell(name)).not_to_contain_class("jp-mod-active")


def test_a_finished_tree_shows_its_root(page):
    offline = page.context.browser.new_page(viewport={"width": 700, "height": 900})
    B = fz.examples.random_automaton("godel", 3, seed=7)
    offline.set_content(fz.steps(fz.reverse_nerode, B).to_html())
    for key in "End", "ArrowLeft", "End":
        offline.get_by_role("button", name="Next").press(key)
    expect(offline.locator(".fz-finished .fz-tree rect").first).to_be_in_viewport(ratio=0.99)
    offline.close()


def test_a_trace_steps_without_a_kernel(page):
    offline = page.context.browser.new_page(offline=True)
    offline.set_content(fz.steps(fz.brzozowski, fz.examples.thesis_4_1).to_html())
    to_the_end_and_back(offline, offline.locator("fuzzyda-trace"), 10)
    offline.close()


def test_answering_an_exercise_in_its_boxes(page, cell):
    form = cell("vector")
    press(form, "Check")
    expect(form).to_contain_text("No answer yet.")
    for at, weight in enumerate(fz.practice.exercise("nerode_vertex").answer):
        form.locator("input").nth(at).fill(str(weight).replace(".", ","))
    press(form, "Hint")
    expect(form).to_contain_text("Hint 1 of")
    press(form, "Check")
    expect(form).to_contain_text("✓ Right.")


def test_answering_an_exercise_in_its_editor(page, cell):
    form, answer = cell("design"), fz.practice.exercise("derivative").answer
    press(form, "Check")
    expect(form).to_contain_text("No answer yet")
    form.get_by_label("σ a1").fill("0.321")
    press_slowly(page, form, "Check")
    expect(form).to_contain_text("and should give")
    form.get_by_label("σ a1").fill("7")
    press_slowly(page, form, "Check")
    expect(form).to_contain_text("marked as wrong")
    for state, weight in zip(answer.states, answer.initial, strict=True):
        form.get_by_label(f"σ {state}").fill(str(weight))
    press(form, "Check")
    expect(form).to_contain_text("✓ Right.")
    form.get_by_label("σ a1").fill("0.123")
    expect(form).not_to_contain_text("Right.")
    page.keyboard.press("Enter")
    expect(form).to_contain_text("solved this before")


def test_a_form_takes_a_paste_and_enter_and_keeps_its_feedback_true(page, cell):
    form, rows = cell("matrix"), fz.practice.exercise("composition").answer
    boxes = form.locator("input")
    boxes.first.evaluate(PASTE, "\n".join(" ".join(map(str, row)) for row in rows))
    expect(boxes.last).to_have_value(str(rows[-1][-1]))
    boxes.last.press("Enter")
    expect(form).to_contain_text("✓ Right.")
    form.get_by_role("button", name="Hint").dblclick()
    expect(form).to_contain_text("Hint 1 of")
    expect(form).to_contain_text("✓ Right.")
    boxes.first.fill("half")
    expect(form).not_to_contain_text("Right.")
    page.keyboard.press("Enter")
    expect(form).to_contain_text("Give a number from 0 to 1.")
    expect(form).not_to_contain_text("Hint 2")

    form = cell("pairs")
    for pair in fz.practice.exercise("marking_table").answer:
        form.get_by_label("Pair {}, {}".format(*sorted(pair))).check()
    page.keyboard.press("Enter")
    expect(form).to_contain_text("✓ Right.")


def test_nothing_moves_under_the_pointer(page, cell):
    editor = cell("clicking")
    names = editor.get_by_label("Name of state")
    cross = editor.get_by_label("Remove state a1")
    press_twice(page, cross, lambda: expect(names).to_have_count(3))
    editor.get_by_label("Remove letter x").dblclick()
    names.first.fill("a much longer name")
    press_slowly(page, editor, "Add state")
    expect(names.last).to_have_value("a5")
    expect(names).to_have_count(4)
    expect(editor.get_by_label("Name of letter")).to_have_value("y")

    names.first.click()
    page.keyboard.press("Control+a")
    for key in "p", "Tab", "q", "Tab", "r", "Tab", "s", "Enter":
        page.keyboard.press(key)
    expect(editor.get_by_label("δ y p to s")).to_be_visible()
    expect(editor.get_by_label("δ y q to r")).to_be_visible()
    page.keyboard.press("Tab")
    expect(editor.get_by_label("Remove state p")).to_be_focused()


def test_a_quiz_on_long_vectors(page, cell):
    quiz = cell("second_pass")
    press(quiz, "Next")
    expect(quiz.get_by_label("Entry")).to_have_count(15)
    expect(quiz.get_by_role("button", name="Play")).to_be_disabled()
    quiz.get_by_label("Entry").first.evaluate(PASTE, ", ".join(["1"] * 15))
    expect(quiz.get_by_label("Entry").last).to_have_value("1")
    press(quiz, "Check")
    press(quiz, "Hint")
    expect(quiz).to_contain_text("takes that state's entry")
    expect(quiz).to_contain_text("Not yet")
    quiz.get_by_label("Entry").first.fill("0")
    expect(quiz).not_to_contain_text("Not yet")
    quiz.get_by_role("button", name="Show me").dblclick()
    press(quiz, "βε")
    expect(quiz).to_contain_text("is not the same: look under")


def test_play_stays_play_with_nothing_to_play(page, cell):
    play = cell("no_steps").locator(".fz-play")
    play.click(force=True)
    assert play.inner_text() == "Play"


@pytest.mark.parametrize("width", [900, 375])
def test_nothing_is_wider_than_a_narrow_window(page, cell, width):
    if width < 600:
        command(page, "application:toggle-left-area")
    page.set_viewport_size({"width": width, "height": 720})
    too_wide = """[...document.querySelectorAll(".jp-OutputArea-output, .fz-whole")]
        .filter((each) => each.scrollWidth > each.clientWidth + 1).length"""
    page.wait_for_function(f"document.querySelector('.jp-Notebook').clientWidth < {width - 60}")
    page.wait_for_function(f"{too_wide} == 0")
    note = cell("comparison").get_by_text("needs finitely many weights").bounding_box()
    assert note["height"] < 45
    page.set_viewport_size({"width": 1280, "height": 720})


@pytest.mark.parametrize(
    ("name", "control"),
    [("editing", ".fz-sheet input"), ("reverse_nerode", "button"), ("vector", "input")],
)
def test_the_notebook_gets_its_own_keys(page, cell, name, control):
    is_dirty = "jupyterapp.shell.currentWidget.context.model.dirty"
    page.evaluate(f"{is_dirty} = true")
    cell(name).locator(".fz").locator(control).first.focus()
    page.keyboard.press("Control+s")
    page.wait_for_function(f"!{is_dirty}")
    prompt = cell(name).locator(".jp-InputPrompt")
    before = prompt.inner_text()
    page.keyboard.press("Shift+Enter")
    expect(prompt).not_to_have_text(re.compile(rf"{re.escape(before)}|\*"))
    expect(cell(name).locator(".fz").first).to_be_visible()


def expect_to_be_stopped(widget):
    expect(widget.get_by_text("The kernel has stopped")).to_have_count(1)
    expect(widget.locator(".jp-OutputArea :is(input, select):enabled")).to_have_count(0)


def test_a_restart_stops_every_widget(page, cell):
    page.evaluate(f"{SESSION}.restartKernel().then(() => null)")
    for name in WIDGETS:
        expect_to_be_stopped(cell(name))
    press(cell("clicking"), "Python source")
    assert '"p", "q", "r", "s"' in cell("clicking").get_by_label("Python source").input_value()


def test_a_reopened_notebook_says_what_to_do_and_its_forms_remember(page, cell):
    page.wait_for_function(KERNEL_IS_IDLE)
    command(page, "docmanager:save")
    page.reload()
    for name in WIDGETS:
        expect(cell(name).get_by_text("To work here")).to_be_visible(timeout=120_000)
        expect(cell(name).get_by_text("Error displaying")).to_be_hidden()
    run_all_cells(page)
    expect(cell("matrix").locator("input").first).to_have_value("half")
    expect(cell("matrix")).to_contain_text("solved this before")
    expect(cell("design").get_by_label("σ a1")).to_have_value("0.123")
    expect(cell("design").get_by_text("To work here")).to_be_hidden()
    page.evaluate(f"{SESSION}.shutdown()")
    expect_to_be_stopped(cell("design"))
