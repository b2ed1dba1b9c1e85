"""The guide for lecturers from its start to its end, with students in a real JupyterLab."""

import csv
import json
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from fuzzyda.practice.records import records_in
from tests.helpers.board import Board
from tests.helpers.browser import (
    PANEL,
    chromium,
    command,
    jupyterlab,
    needs_chromium,
    reopen,
    restart_and_run_all,
    run_all_cells,
)
from tests.helpers.exams import right_answers, rows_of, run, zipped
from tests.helpers.paths import ROOT

pytestmark = needs_chromium
expect.set_options(timeout=30_000)

PAPER = "Midterm.ipynb"
CELLS = f"{PANEL}.content.model.sharedModel"
ADD_CELL = f"""(source) => {{
    const notebook = {PANEL}.content;
    notebook.model.sharedModel.addCell({{cell_type: "code", source, metadata: {{trusted: true}}}});
    notebook.activeCellIndex = notebook.widgets.length - 1;
}}"""


def question(page, number):
    return page.locator(".jp-CodeCell").nth(number - 1)


def record(page, number):
    return question(page, number).locator(".jp-OutputArea-child").last


def fill(page, number, entries):
    boxes = question(page, number).locator(".fz-answer input")
    expect(boxes).to_have_count(len(entries))
    for box, entry in zip(boxes.all(), entries, strict=True):
        box.fill(str(entry))


def draw(page, D):
    """The editor starts with q1, which is initial, and q2."""
    b = Board(page, question(page, 2))
    b.button("Zoom out").click()
    for spot in [(0.2, 0.8), (0.5, 0.85), (0.8, 0.8)][: len(D) - 2]:
        page.mouse.dblclick(*b.ground(*spot))
    for p, row in enumerate(D.successors):
        for q in sorted(set(row)):
            b.drag(b.rim(f"q{p + 1}"), b.centre(f"q{q + 1}"))
            b.type_label(", ".join(x for x, to in zip(D.alphabet, row, strict=True) if to == q))
            b.expect_spoken(f"Loop at q{p + 1}" if p == q else f"Arrow from q{p + 1} to q{q + 1}")
    for p, weight in enumerate(D.final, 1):
        page.mouse.click(*b.centre(f"q{p}"))
        b.widget.get_by_label("Final weight", exact=True).fill(str(weight))


def save(page):
    command(page, "docmanager:save")
    page.wait_for_function(f"!{PANEL}.context.model.dirty")


def only_draws_and_clicks(page, home, matrix, automaton, degrees):
    run_all_cells(page)
    expect(record(page, 1)).to_contain_text("No answer is recorded for question 1")
    entries = [entry for row in matrix for entry in row]
    fill(page, 1, [*entries[:-1], ""])
    expect(record(page, 1)).to_contain_text("is still empty")
    fill(page, 1, entries)
    expect(record(page, 1)).to_contain_text("Recorded for question 1")
    fill(page, 3, [0.123, 0.123])
    draw(page, automaton)
    page.keyboard.press("Control+s")  # The last weight is typed, and not yet entered.
    expect(record(page, 2)).to_contain_text("Recorded for question 2")
    page.wait_for_function(f"!{PANEL}.context.model.dirty")

    # They go on at another computer, which has nothing but the saved file.
    (home / "progress.json").unlink()
    page.evaluate(f"void {CELLS}.insertCell(3, {{cell_type: 'code', source: '1 / 0'}})")
    restart_and_run_all(page)  # It clears every output, and stops after the first question.
    expect(question(page, 3).locator(".jp-OutputArea-child")).to_have_count(0)
    save(page)
    answers = records_in(json.loads((home / "desk" / PAPER).read_bytes()))
    assert {each.question for each in answers if each.answer} == {1, 2, 3}
    page.evaluate(f"{CELLS}.deleteCell(3)")
    run_all_cells(page)
    expect(question(page, 1).locator(".fz-answer input").last).to_have_value(str(entries[-1]))
    expect(question(page, 2)).to_contain_text("Your earlier work was restored")
    expect(question(page, 2).locator(".fz-state")).to_have_count(len(automaton))
    save(page)

    # The kernel is still there, but a change would no longer reach the saved file.
    reopen(page, PAPER, new_kernel=False)
    for number in 1, 2, 3:
        line = question(page, number).locator(".fz-why-stopped:visible")
        expect(line).to_have_text(re.compile("Run this cell again"))
        expect(question(page, number).locator(".jp-OutputArea input:enabled")).to_have_count(0)
    expect(record(page, 3)).to_contain_text("0.123")
    run_all_cells(page)
    fill(page, 3, degrees)
    expect(record(page, 3)).not_to_contain_text("0.123")
    expect(record(page, 3)).to_contain_text(str(degrees[1]))
    page.wait_for_function(f"{PANEL}.context.model.dirty")
    save(page)
    reopen(page, PAPER, new_kernel=True)
    expect(record(page, 2)).to_contain_text("Recorded for question 2")


def prefers_python(page, matrix, automaton, degrees):
    run_all_cells(page)
    for number in 1, 2, 3:  # The first student used the same login, and the same name for the file.
        expect(record(page, number)).to_contain_text("No answer is recorded")
    for source in [
        f"question_1.check({[[str(entry) for entry in row] for row in matrix]})",
        "question_2.check(fz.nerode(question_2.given['A']))",
        "question_3.check([0.777, 0.888])",
    ]:
        page.evaluate(ADD_CELL, source)
        command(page, "notebook:run-cell")
    expect(question(page, 2).locator(".fz-state")).to_have_count(len(automaton))
    expect(question(page, 3).locator(".fz-answer input").last).to_have_value("0.888")
    fill(page, 3, [degrees[0], 0.999])
    expect(question(page, 6)).to_contain_text("0.999")
    restart_and_run_all(page)
    expect(question(page, 6)).to_contain_text("the later answer stays")
    expect(record(page, 3)).to_contain_text("0.999")
    save(page)


@pytest.fixture
def guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    text = (ROOT / "docs/teaching.md").read_text("utf-8")
    return text.partition("## An exam, from")[2].partition("\n## ")[0]


def test_the_guide_can_be_followed(guide, tmp_path):
    roster, questions, write, mark, grades = re.findall(r"```\w+\n(.*?)```", guide, re.DOTALL)
    Path("class.csv").write_text(roster, "utf-8")
    Path("mine.py").write_text(questions, "utf-8")
    assert run(*shlex.split(write)[1:]) == 0
    Path("mine.py").unlink()
    exam, desk, handed_in = Path("midterm"), tmp_path / "desk", {}
    desk.mkdir()
    shutil.copy(exam / "papers/101" / PAPER, desk)
    lab = [sys.executable, "-m", "jupyterlab", f"--LabApp.default_url=/lab/tree/{PAPER}"]
    kept = {"FUZZYDA_PROGRESS": str(tmp_path / "progress.json")}
    with jupyterlab(lab, tmp_path, desk, **kept) as address, chromium(1100, 1300) as page:
        page.goto(address)
        only_draws_and_clicks(page, tmp_path, *right_answers(exam, "101"))
        handed_in["astudent_101_9001_Midterm.ipynb"] = (desk / PAPER).read_bytes()
        shutil.copy(exam / "papers/102" / PAPER, desk)
        reopen(page, PAPER, new_kernel=True)
        prefers_python(page, *right_answers(exam, "102"))
        handed_in["bstudent_LATE_102_9002_my copy-1.ipynb"] = (desk / PAPER).read_bytes()
    zipped("submissions.zip", handed_in)
    assert run(*shlex.split(mark)[1:]) == 0
    assert rows_of(exam / "grades.csv") == list(csv.reader(grades.splitlines()))
    assert [path for path in re.findall(r"`(midterm/.*?)`", guide) if not Path(path).exists()] == []
    assert "You have 1 of the 2 entries" in (exam / "feedback/102.html").read_text("utf-8")
