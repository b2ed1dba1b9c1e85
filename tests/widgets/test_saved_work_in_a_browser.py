"""Work in a widget outlasts its cell, its kernel and its tab, in a real JupyterLab."""

import shutil

import nbformat
import pytest
from nbclient import execute
from playwright.sync_api import expect

from tests.helpers.board import KERNEL
from tests.helpers.browser import (
    chromium,
    command,
    needs_chromium,
    notebook,
    reopen,
    restart_and_run_all,
    run_all_cells,
)
from tests.helpers.paths import ROOT

pytestmark = needs_chromium
expect.set_options(timeout=30_000)

PATH = "notebooks/00_start_here.ipynb"
CELLS = [
    "import fuzzyda as fz\nA = fz.examples.thesis_4_1",
    "editor = fz.widgets.Editor(A)\neditor",
    "print('x weighs', editor.value('x'))",
    "fz.widgets.Workbench(A, methods=['nerode', 'brzozowski'])",
]


@pytest.fixture
def page(tmp_path):
    browser = chromium(1100, 1100, permissions=["clipboard-read", "clipboard-write"])
    with notebook(browser, tmp_path, CELLS) as page:
        yield page
        assert page.errors == []


def test_work_comes_back(page, tmp_path, monkeypatch):
    _, editor, printed, bench = (page.locator(".jp-CodeCell").nth(at) for at in range(4))
    weight, other = editor.get_by_label("δ x a1 to a2"), editor.get_by_label("δ x a1 to a1")

    def expect_the_work():
        expect(editor).to_contain_text("Your earlier work was restored")
        expect(weight).to_have_value("0.125")
        expect(printed).to_contain_text("x weighs 0.125")

    weight.fill("0.125")  # It is typed, and not yet entered.
    page.keyboard.press("Shift+Enter")
    expect(editor).to_contain_text("restored")
    page.keyboard.press("Shift+Enter")
    expect_the_work()

    other.fill("0.375")
    page.locator('[data-command="notebook:run-cell-and-select-next"]').first.click()
    expect(editor.locator(".jp-InputPrompt")).to_have_text("[7]:")
    expect(other).to_have_value("0.375")
    other.fill("0.625")
    editor.get_by_role("button", name="Python source").click()
    expect(editor).to_contain_text("Copied.")
    assert "[0.625, 0.125, 1]" in page.evaluate("navigator.clipboard.readText()")

    page.evaluate(f"void {KERNEL}.requestExecute({{code: 'while True: pass'}})")
    other.fill("0.875")
    page.keyboard.press("Enter")
    expect(editor).to_contain_text("your last change is not saved yet")
    command(page, "notebook:interrupt-kernel")
    expect(editor).not_to_contain_text("not saved yet")

    bench.get_by_label("Method").select_option("brzozowski")
    bench.get_by_role("button", name="Add state").click()
    expect(bench.locator(".fz-canvas .fz-state")).to_have_count(4)
    restart_and_run_all(page)
    expect_the_work()
    editor.get_by_role("button", name="Reset").click()
    expect(weight).to_have_value("0.5")
    editor.get_by_role("button", name="Undo the reset").click()
    expect(weight).to_have_value("0.125")
    command(page, "docmanager:save")
    reopen(page, PATH, new_kernel=True)
    run_all_cells(page)
    expect_the_work()
    expect(bench.locator(".fz-canvas .fz-state")).to_have_count(4)
    expect(bench.get_by_label("Method")).to_have_value("brzozowski")

    monkeypatch.setenv("FUZZYDA_PROGRESS", str(tmp_path / "progress.json"))
    by_a_program = execute(nbformat.read(tmp_path / "course" / PATH, 4))
    assert by_a_program.cells[2].outputs[0].text == "x weighs 0.5\n"

    # The cell of a form needs no other.
    shutil.copy(ROOT / "exercises/03_nerode.ipynb", tmp_path / "course" / "mine.ipynb")
    reopen(page, "mine.ipynb", new_kernel=True)
    form = page.locator(".jp-CodeCell", has_text="e5.form()")
    form.locator(".jp-InputPrompt").click()
    command(page, "notebook:run-cell")
    expect(form.get_by_role("button", name="Check")).to_be_visible()
