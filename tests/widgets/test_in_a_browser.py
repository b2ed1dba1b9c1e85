"""The widgets in a real JupyterLab. One notebook serves all the tests, with a cell for each."""

import sys

import nbformat
import pytest
from playwright.sync_api import expect

import fuzzyda as fz
from tests.helpers.browser import chromium, jupyterlab, needs_chromium, run_all_cells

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
}
SET_UP = "import fuzzyda as fz\nfrom fuzzyda.widgets import *\nA = fz.examples.thesis_4_1"
PASTE = """(input, text) => {
    const clipboardData = new DataTransfer();
    clipboardData.setData("text/plain", text);
    input.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable:
    true}));
}"""


@pytest.fixture(scope="module")
def page(tmp_path_factory):
    home = tmp_path_factory.mktemp("lab")
    notebook = nbformat.v4.new_notebook(
        cells=[*map(nbformat.v4.new_code_cell, [SET_UP, *CELLS.values()])]
    )
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    (home / "course" / "notebooks").mkdir(parents=True)
    nbformat.write(notebook, home / "course" / "notebooks" / "00_start_here.ipynb")
    command = [sys.executable, "-m", "fuzzyda", "lab", "course"]
    kept = {"FUZZYDA_PROGRESS": str(home / "progress.json")}
    with jupyterlab(command, home, home, **kept) as address, chromium(1280, 720) as page:
        page.goto(address)
        run_all_cells(page)
        page.errors = []
        page.on("pageerror", lambda error: page.errors.append(error))
        yield page


@pytest.fixture
def cell(page):
    yield lambda name: page.locator(".jp-CodeCell").nth(1 + list(CELLS).index(name))
    assert page.errors == []


def press(widget, name):
    widget.get_by_role("button", name=name, exact=True).click()


def test_editing_by_keyboard_and_a_bad_value(page, cell):
    editor = cell("editing")
    before = editor.locator("img").get_attribute("src")
    editor.get_by_label("δ x a1 to a1").click()
    for key in "ArrowRight", "1", "/", "3", "Enter":
        page.keyboard.press(key)
    expect(editor.locator("img")).not_to_have_attribute("src", before)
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
        ("from;letter;to\np;a;q", "mine.csv: there is no initial state"),
        ("from;letter;to;weight\n;;p\np;a;q;0,5\nq", "weights are read in product"),
    ]:
        file.write_text(text, encoding="utf-16")
        with page.expect_file_chooser() as chooser:
            press(editor, "Upload")
        chooser.value.set_files(file)
        expect(editor).to_contain_text(said)
    expect(editor.get_by_label("δ a p to q")).to_have_value("0.5")
    with page.expect_download() as download:
        editor.get_by_label("Download as").select_option("JSON (.json)")
    assert fz.load(download.value.path()) == fz.load(file, "product")
    editor.get_by_label("Download as").select_option("JFLAP (.jff)")
    expect(editor.get_by_role("alert")).to_contain_text("JFLAP cannot hold weights")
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
    for entries, said in (("0", "1", "0"), "wrong side"), (("0,5", "1", "1"), "Right"):
        for state, entry in zip(("a1", "a2", "a3"), entries, strict=True):
            quiz.get_by_label(f"Entry {state}").fill(entry)
        page.keyboard.press("Enter")
        expect(quiz).to_contain_text(said)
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
    expect(form).to_contain_text("and should give")
    for typed, said in (["7"], "marked as wrong"), (answer.initial, "✓ Right."):
        for state, weight in zip(answer.states, typed, strict=False):
            form.get_by_label(f"σ {state}").fill(str(weight))
            page.keyboard.press("Tab")
        press(form, "Check")
        expect(form).to_contain_text(said)
