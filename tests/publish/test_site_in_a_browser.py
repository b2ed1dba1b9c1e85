"""A site of one lecture, its exercises and a lecturer's notebook, as a student meets it."""

import io
import json
import re
import shutil
import zipfile

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from playwright.sync_api import expect

import fuzzyda as fz
from fuzzyda.publish.web.command import write_site
from tests.helpers import site
from tests.helpers.browser import command, needs_chromium, run_all_cells
from tests.helpers.exams import filled_in, right_answers, rows_of, run
from tests.helpers.paths import ROOT

pytestmark = [needs_chromium, site.needs_npm, pytest.mark.xdist_group("site")]
expect.set_options(timeout=60_000)

OWN = "notebooks/my talk.ipynb"
CELLS = [
    "%matplotlib inline\nimport matplotlib.pyplot as plt\nplt.rcParams['font.size'] = 9\n"
    "import fuzzyda as fz",
    "editor = fz.widgets.Editor()\neditor",
    "e = fz.practice.exercise('t_norm', seed=2)\ne.form()",
    "figure, (left, right) = plt.subplots(1, 2)\nleft.plot([1, 2]);",
    "print(open('data/words.txt').read())",
]
SET_SOURCE = (
    "(text) => jupyterapp.shell.currentWidget.model.cells.get(5).sharedModel.setSource(text)"
)
READ_PROGRESS = """jupyterapp.serviceManager.contents
    .get("progress.json", {content: true, format: "text"})"""
IS_SAVED = "!jupyterapp.shell.currentWidget.model.dirty"
RUN_CELL = """() => {
  jupyterapp.shell.currentWidget.content.activeCellIndex = 5;
  jupyterapp.shell.currentWidget.model.cells.get(5).outputs.clear();
  window.hasEnded = false;
  jupyterapp.commands.execute("notebook:run-cell").finally(() => (hasEnded = true));
}"""
HAS_OUTPUT = """(text) => JSON.stringify(
  jupyterapp.shell.currentWidget.model.cells.get(5).outputs.toJSON()).includes(text)"""
READ_NOTEBOOK = """async (path) => JSON.stringify((await jupyterapp.serviceManager.contents
    .get(path, {content: true, format: "json"})).content)"""
MERGE = "async (sections) => (await import('./work.js')).mergeProgress(jupyterapp, sections)"
WITHDRAWN = "qzwithdrawnqz"
LECTURERS_FILES = "CNAME", ".git/HEAD", "decks/mine.html", "notebooks/mine.html", "lite/mine.html"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    root = tmp_path_factory.mktemp("site")
    shutil.copytree(ROOT / "notebooks" / "figures", root / "course" / "notebooks" / "figures")
    (root / "course" / "exercises").mkdir()
    for part in "notebooks", "exercises":
        shutil.copy(ROOT / part / "04_brzozowski.ipynb", root / "course" / part)
    cells = [new_markdown_cell("# My talk"), *map(new_code_cell, CELLS)]
    nbformat.write(new_notebook(cells=cells), root / "my talk.ipynb")
    (root / "data").mkdir()
    (root / "data" / "words.txt").write_text("cuvânt", "utf-8")
    own = [root / "my talk.ipynb", root / "data"]
    exam = site.write_exam(root / "data" / "2026" / "exam")
    site.write_exam(root / "course" / "exercises" / "retake", "source/exam/seeds.json")
    (root / "course" / "exercises" / "paper.ipynb").symlink_to(exam / "papers/ana/exam.ipynb")
    (root / "data" / "solutions").symlink_to(exam / "key")
    site.write_files(root / "data", {"progress.json": site.SECRET})
    built = site.write_files(root / "host" / "some" / "path", earlier_site())
    site.write_exam(built / "lite" / "files" / "notebooks" / "exam")
    write_site(root / "course", own, built, None, 300)
    return built


def earlier_site():
    """A site with no list of its files, whose one lecture has been withdrawn since."""
    page = f"""<link href="../_static/fuzzyda.css"><img src="../_images/{WITHDRAWN}.svg">
        <script>DOCUMENTATION_OPTIONS.pagename = 'notebooks/old';</script>
        <a href="../decks/old.html">Slides</a> <a href="../decks/mine.html">{WITHDRAWN}</a>"""
    names = "index.html", "_static/fuzzyda.css", f"_images/{WITHDRAWN}.svg", "decks/old.html"
    names += "lite/files/notebooks/old.ipynb", "lite/api/contents/notebooks/exam/all.json"
    names += ("lite/static/pyodide/plots/0123456789abcdef.json",)
    texts = dict.fromkeys(names, WITHDRAWN) | dict.fromkeys(LECTURERS_FILES, "mine")
    return texts | {"notebooks/old.html": page}


@pytest.fixture(scope="module")
def address(folder):
    with site.served(folder.parents[1]) as host:
        yield f"{host}some/path/"


def cell(page, text):
    found = page.locator(".jp-CodeCell", has_text=text).first
    found.evaluate("cell => cell.scrollIntoView()")
    return found


def progress(**sections):
    return {"format": "fuzzyda-progress", "version": 1, "exercises": {}} | sections


def zipped(texts):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in texts.items():
            archive.writestr(name, text)
    return content.getvalue()


def test_a_site_has_no_exam_and_nothing_that_was_withdrawn(folder):
    assert site.files_with(site.SECRET, folder) == site.files_with(WITHDRAWN, folder) == []
    assert not (folder / "lite/files/notebooks/exam").exists()
    assert {(folder / name).read_text() for name in LECTURERS_FILES} == {"mine"}


def test_a_chapter_runs_from_its_link_with_the_native_results(address, tmp_path):
    with site.visitor(tmp_path) as page:
        page.goto(f"{address}notebooks/04_brzozowski.html")
        for link in page.locator(".fz-forms a").all():
            assert page.request.get(link.evaluate("link => link.href")).ok
        page.get_by_role("link", name="Run this chapter").click()
        expect(page.locator(".fz-sign")).to_contain_text("Starting Python")
        site.wait_until_run(page)
        assert site.faults_of_run(page) == []
        assert "made when the site was built" in str(site.code_cells(page))
        figure = page.get_by_alt_text("A word is cut into").first
        figure.evaluate("image => image.scrollIntoView()")
        expect(figure).to_have_js_property("naturalWidth", 640)
        stepper = cell(page, "Stepper(fz.reverse_nerode, G)")
        stepper.get_by_role("button", name="Next", exact=True).click()
        expect(stepper.locator(".fz-counter")).to_have_text("2 of 12")
        quiz = cell(page, "quiz=True")
        quiz.get_by_role("button", name="Next", exact=True).click()
        for state, entry in {"a1": "0.5", "a2": "1", "a3": "1"}.items():
            quiz.get_by_label(f"Entry {state}").fill(entry)
        page.keyboard.press("Enter")
        expect(quiz).to_contain_text("Right")
        assert site.differences_from_native_results(page) == []

        endless = "fz.nerode(fz.Automaton('algebraic-sum', [1], {'x': [[0.5]]}, [1]))"
        assert "LimitExceeded" in site.evaluate(page, endless)
        stop = "setTimeout(() => jupyterapp.commands.execute('notebook:interrupt-kernel'), 1500)"
        page.evaluate(stop)
        site.evaluate(page, "try:\n    while True: pass\nexcept KeyboardInterrupt: stopped = 7")
        assert site.evaluate(page, "sum(stopped for _ in range(3_000_000))") == "21000000"
        assert page.elsewhere == []


def test_work_is_kept_and_can_be_taken_along(folder, address, tmp_path, progress_file):
    with site.visitor(tmp_path / "first") as page:
        site.run(page, address, OWN)
        assert site.faults_of_run(page) == []
        plot, printed = (each["outputs"] for each in site.code_cells(page)[3:])
        assert ("image/png" in plot[0]["data"], printed[0]["text"]) == (True, "cuvânt\n")

        editor = cell(page, "Editor()")
        canvas = editor.get_by_role("application", name="Diagram")
        box = canvas.bounding_box()
        canvas.dblclick(position={"x": box["width"] / 2, "y": box["height"] * 0.8})
        expect(canvas.locator(".fz-state")).to_have_count(3)
        with page.expect_download() as download:
            editor.get_by_label("Download as").select_option("JSON (.json)")
        assert len(fz.load(download.value.path()).positions) == 3
        fz.save(fz.examples.thesis_4_1, tmp_path / "mine.json")
        with page.expect_file_chooser() as chooser:
            editor.get_by_role("button", name="Upload").click()
        chooser.value.set_files(tmp_path / "mine.json")
        expect(editor.get_by_label("δ x a1 to a2")).to_have_value("0.5")

        form = cell(page, "e.form()")
        form.locator(".jp-OutputArea input").fill(str(fz.practice.exercise("t_norm", 2).answer))
        page.keyboard.press("Enter")
        expect(form).to_contain_text("Right")
        page.evaluate(SET_SOURCE, "print('my own cuvânt')")
        page.wait_for_function(IS_SAVED)
        page.reload()
        expect(cell(page, "my own cuvânt")).to_be_visible()
        expect(cell(page, "Editor()").locator(".fz-run-again")).to_be_visible()
        assert "Loading widget" not in cell(page, "Editor()").inner_text()
        assert json.loads(page.evaluate(READ_PROGRESS)["content"])["exercises"]["t_norm/2"][
            "solved"
        ]

    # The lecturer publishes a new version, and the student comes back.
    published = folder / "lite" / "files" / OWN
    published.write_text(published.read_text("utf-8").replace("My talk", "New talk"), "utf-8")
    with site.visitor(tmp_path / "first") as page:
        site.run(page, address, OWN)
        expect(cell(page, "e.form()")).to_contain_text("solved")
        expect(cell(page, "Editor()")).to_contain_text("Your earlier work was restored")
        cell(page, "Editor()").get_by_label("δ x a1 to a2").fill("0.125")
        page.keyboard.press("Shift+Enter")
        expect(cell(page, "Editor()").locator(".jp-InputPrompt")).to_have_text("[6]:")
        assert site.evaluate(page, "editor.value('x')") == "0.125"
        assert site.code_cells(page)[4]["outputs"][0]["text"] == "my own cuvânt\n"
        with page.expect_download() as download:
            site.choose(page, "Download My Work")
        download.value.save_as(work := tmp_path / "my-work.zip")
        site.choose(page, "Get a Fresh Copy")
        expect(page.locator(".fz-sign")).to_contain_text(
            "Yours is now notebooks/my talk (mine).ipynb"
        )
        expect(page.get_by_role("heading", name="New talk")).to_be_attached()
        page.wait_for_function(IS_SAVED)
        published.write_text(published.read_text("utf-8").replace("New talk", "Last"), "utf-8")
        page.goto(f"{address}lite/lab/index.html?path={OWN}&run")
        expect(page.get_by_role("heading", name="Last")).to_be_attached()  # It had no changes.
        assert page.elsewhere == []

    with zipfile.ZipFile(work) as archive:
        assert sorted(archive.namelist()) == [OWN, "progress.json"]
        archive.extract("progress.json", progress_file.parent)
        assert "my own cuvânt" in nbformat.reads(archive.read(OWN).decode(), 4).cells[5].source
    assert "1 of 1 tried" in repr(fz.practice.progress())

    with site.visitor(tmp_path / "second") as page:
        page.goto(f"{address}lite/lab/index.html?path={OWN}")
        expect(page.locator(".jp-CodeCell").first).to_be_visible()
        other = json.dumps(progress(exercises={"x/1": {"tries": 4}})).encode()
        assert site.bring(page, "other.json", other) == "Brought your progress."
        assert "cannot be read" in site.bring(page, "broken.zip", b"PK")
        message = site.bring(page, work.name, work.read_bytes())
        assert message == f"Brought your progress and 1 file: {OWN}."
        assert site.code_cells(page)[4]["source"] == "print('my own cuvânt')"
        expect(cell(page, "Editor()").locator(".fz-run-again")).to_be_visible()
        kept = page.evaluate(READ_PROGRESS)
        assert sorted(json.loads(kept["content"])["exercises"]) == ["t_norm/2", "x/1"]


def test_bringing_work_drops_nothing_and_needs_no_network(folder, address, tmp_path):
    def paper(answer):
        notebook = nbformat.read(folder / "lite/files" / OWN, 4)
        record = {"application/vnd.fuzzyda.record": answer}
        notebook.cells[1].outputs = [new_output("display_data", record)]
        return nbformat.writes(notebook)

    same, reordered = {"a": 1, "b": 2}, {"b": 2, "a": 1}
    here = progress(
        answers={"newer": 1, "older": 2, "tie": 3, "reset": 4, "undone": None, "same": same},
        times={"newer": 9, "older": 1, "reset": 1, "undone": 1},
        replaced={"offered": 5},
    )
    brought = progress(
        answers={"newer": 0, "older": 7, "tie": 8, "reset": None, "undone": 9, "same": reordered},
        times={"older": 2, "reset": 2, "undone": 2, "same": 2},
        replaced={"offered": 10, "constructor": 11},
    )
    brought["answers"]["__proto__"] = 12
    both = progress(
        answers=brought["answers"] | {"newer": 1, "tie": 3},
        times=brought["times"] | {"newer": 9},
        replaced={"newer": 0, "older": 2, "tie": 8, "reset": 4, "offered": 5, "constructor": 11},
    )
    older = {"progress.json": json.dumps(brought), OWN: paper("older")}
    aside = "notebooks/my talk (brought).ipynb"
    with site.visitor(tmp_path / "profile") as page:
        page.goto(f"{address}lite/lab/index.html?path={OWN}")
        expect(page.locator(".jp-CodeCell").first).to_be_visible()
        page.evaluate(MERGE, here)
        page.evaluate("changes = 0; addEventListener('fuzzyda-work-changed', () => changes++)")
        page.evaluate("jupyterapp.shell.currentWidget.context.save()")

        page.context.set_offline(True)
        page.context.route("**/*", lambda route: route.abort())  # Also for the service worker.
        assert site.bring(page, "a.zip", zipped({OWN: paper("newer")})) == f"Brought 1 file: {OWN}."
        assert site.bring(page, "my-work.zip", zipped(older)) == (
            f"Brought your progress and 1 file: {aside}. "
            f"You had changed {OWN} here too, and it stays as it is."
        )
        assert page.evaluate("changes") == 2
        litter = {"__MACOSX/a/._progress.json": "", "a/": "", "a/.DS_Store": ""}
        for top in "a/", "notebooks/", "my-work/my-work/", "Lucrări 1\\", ".a/__b/":
            slash = top[-1]
            again = {top + name.replace("/", slash): text for name, text in older.items()}
            message = site.bring(page, "again.zip", zipped(again | litter))
            assert message == "Nothing was brought. 2 files had nothing new.", top
        for name, place in [
            ("mine/__init__.py", "mine/__init__.py"),
            ("Work/alone.txt", "alone.txt"),
            ("x/y/exercises/a\u0306.txt", "exercises/ă.txt"),
        ]:
            assert site.bring(page, "Work.zip", zipped({name: "1"})) == f"Brought 1 file: {place}."
        message = site.bring(page, "a.json", json.dumps(progress(version=2)).encode())
        assert message.startswith("Brought 1 file: progress (brought).json. The progress could not")
        page.evaluate(SET_SOURCE, "'typed with no network'")
        with page.expect_download() as download:
            site.choose(page, "Download My Work")
        with zipfile.ZipFile(download.value.path()) as archive:
            assert json.loads(archive.read("progress.json")) == both
            assert b"newer" in archive.read(OWN)
            assert b"typed with no network" in archive.read(OWN)
            assert b"older" in archive.read(aside)
            assert len(archive.namelist()) == 7
        assert "newer" in page.evaluate(READ_NOTEBOOK, OWN)  # JupyterLite can still open it.


def test_a_paper_from_another_computer_keeps_its_answers(address, tmp_path):
    (tmp_path / "class.csv").write_text("name\nAna\n")
    exam = tmp_path / "exam"
    assert run("exam", tmp_path / "class.csv", "--kinds", "t_norm,t_norm", "-o", exam) == 0
    first, second = right_answers(exam, "Ana")
    paper = zipped({"exam.ipynb": filled_in(exam, "Ana", [first, 0.999])})
    with site.visitor(tmp_path / "profile") as page:
        page.goto(f"{address}lite/lab/index.html?path={OWN}")
        expect(page.locator(".jp-CodeCell").first).to_be_visible()
        site.bring(page, "my-work.zip", paper)
        command(page, "docmanager:open", path="exam.ipynb")
        boxes = page.locator(".jp-NotebookPanel:visible .fz-answer input")
        expect(page.get_by_text("Recorded for question 2")).to_be_visible()
        command(page, "notebook:clear-all-cell-outputs")  # As Run All does before Python starts.
        command(page, "docmanager:save")
        run_all_cells(page)
        expect(boxes.last).to_have_value("0.999")
        boxes.last.fill(str(second))
        expect(page.get_by_text("0.999")).to_have_count(0)
        command(page, "docmanager:save")
        (tmp_path / "Ana.ipynb").write_text(page.evaluate(READ_NOTEBOOK, "exam.ipynb"), "utf-8")
    assert run("mark", exam, tmp_path / "Ana.ipynb") == 0
    assert rows_of(exam / "grades.csv")[1] == ["Ana", "2"]


ENDLESS = {
    "for i in itertools.count(): print(i)": "cut here: it has over 200,000 characters",
    "while True: print(1); print(2, file=sys.stderr)": "cut here: it has over 300 parts",
    "while True: display(1)": "cut here: it has over 300 parts",
    "print('x' * 10**8); time.sleep(1000)": "cut here: it has over 200,000 characters",
    "display('x' * 10**7); time.sleep(1000)": "cut here: it has over 200,000 characters",
    "for i in itertools.count(): clear_output(); print(min(i, 150))": "150",
    "while True: print('asleep'); time.sleep(0.1)": "asleep",
    "print('waiting'); await asyncio.sleep(1000)": "waiting",
}


def test_an_endless_cell_can_be_stopped_and_its_edit_is_saved(address, tmp_path):
    with site.visitor(tmp_path) as page:
        site.run(page, address, OWN)
        site.evaluate(page, "import asyncio, itertools, sys, time")
        site.evaluate(page, "from IPython.display import clear_output")
        stop = page.locator("[data-command='notebook:interrupt-kernel']").first
        for source, shown in ENDLESS.items():
            page.evaluate(SET_SOURCE, source)
            page.evaluate(RUN_CELL)
            page.wait_for_function(HAS_OUTPUT, arg=shown)
            stop.click()
            page.wait_for_function("hasEnded")
            *outputs, error = site.code_cells(page)[4]["outputs"]
            assert re.search("KeyboardInterrupt|CancelledError", error["ename"]), source
            assert len(str(outputs)) < 300_000, source
        page.wait_for_function(IS_SAVED)
        assert source in page.evaluate(READ_NOTEBOOK, OWN)
        assert site.evaluate(page, "for i in range(3): print(i)") == "0\n1\n2\n"
