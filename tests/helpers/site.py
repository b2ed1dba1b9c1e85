"""A built site on the loopback address, and a Chromium that can reach nothing else."""

import inspect
import json
import os
import shutil
from contextlib import contextmanager
from threading import Thread
from zipfile import ZipFile

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook
from playwright.sync_api import sync_playwright

from fuzzyda.publish.web.command import server
from tests.helpers import results
from tests.helpers.browser import CHROMIUM
from tests.helpers.paths import SHARED

needs_npm = pytest.mark.skipif(
    not shutil.which("npm") and not os.environ.get("CI"), reason="there is no npm on PATH"
)
SECRET = "qzsecretqz"
_ONLY_LOOPBACK = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", "--no-proxy-server"
_PANEL = "jupyterapp.shell.currentWidget"

_EVALUATE = f"""async (code) => {{
  const future = {_PANEL}.sessionContext.session.kernel.requestExecute({{ code }});
  let said = "";
  future.onIOPub = ({{ content }}) =>
    (said += content.text ?? content.data?.["text/plain"] ?? content.traceback?.join("\\n") ?? "");
  await future.done;
  return said;
}}"""

_CELLS = (
    f"""() => {_PANEL}.context.model.toJSON().cells.filter((cell) => cell.cell_type == "code")"""
)


def write_files(folder, texts):
    for name, text in texts.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")
    return folder


def write_exam(folder, marker="key/exam.json"):
    """The outline of an exam's folder. Each of its files has the word `SECRET`."""
    paper = nbformat.writes(new_notebook(cells=[new_markdown_cell(f"# {SECRET}")]))
    texts = {marker: f'"{SECRET}"', "key/notes.md": f"# {SECRET}", "papers/ana/exam.ipynb": paper}
    return write_files(folder, texts)


def files_with(word, folder):
    """The files that have a word in their path or their content. Our wheel is unpacked."""

    def content(file):
        if not file.match("fuzzyda-*.whl"):
            return file.read_bytes() if file.is_file() else b""
        with ZipFile(file) as wheel:
            return b"".join(map(wheel.read, wheel.namelist()))

    names = (file.relative_to(folder).as_posix() for file in folder.rglob("*"))
    return [name for name in names if word in name or word.encode() in content(folder / name)]


@contextmanager
def served(folder):
    with server(folder, 0) as running:
        Thread(target=running.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{running.server_port}/"
        finally:
            running.shutdown()


@contextmanager
def visitor(profile, **options):
    """A page of a browser that keeps its data in `profile`. It lists what it asks `elsewhere`."""
    options = {"viewport": {"width": 1300, "height": 900}, "args": _ONLY_LOOPBACK} | options
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch_persistent_context(
            profile, executable_path=CHROMIUM, **options
        )
        page = browser.pages[0]
        page.elsewhere = []
        local = "http://127.0.0.1:", "blob:", "data:"
        browser.on("request", lambda r: r.url.startswith(local) or page.elsewhere.append(r.url))
        page.set_default_timeout(120_000)
        yield page
        browser.close()


def wait_until_run(page):
    page.wait_for_selector(".fz-sign:has-text('Running the notebook')", state="attached")
    page.wait_for_selector(".fz-sign", state="hidden")


def run(page, address, path):
    page.goto(f"{address}lite/lab/index.html?path={path}&run")
    wait_until_run(page)


def evaluate(page, code):
    """What some Python prints or gives, in the kernel of the open notebook."""
    return page.evaluate(_EVALUATE, code)


def code_cells(page):
    return page.evaluate(_CELLS)


def faults_of_run(page):
    """The cells that have not run, have failed or warned, or lack a diagram or a plot."""
    faults = []
    for cell in code_cells(page):
        name = repr(cell["source"][:60])
        if cell["execution_count"] is None:
            faults.append(f"{name} has not run")
        for output in cell["outputs"]:
            if output["output_type"] == "error" or output.get("name") == "stderr":
                faults.append(f"{name}: {output.get('evalue') or output.get('text')}")
            lacks = "No diagram", "has no Matplotlib", "Progress is not being kept"
            faults += [f"{name}: {lack}" for lack in lacks if lack in str(output)]
    return faults


def choose(page, item):
    page.get_by_role("menuitem", name="Course").click()
    page.get_by_role("menuitem", name=item).click()


def bring(page, name, content):
    """Give Bring My Work Here a file, and return the message."""
    page.evaluate("document.querySelector('.fz-sign').hidden = true")
    with page.expect_file_chooser() as chooser:
        choose(page, "Bring My Work Here")
    chooser.value.set_files({"name": name, "mimeType": "text/plain", "buffer": content})
    return page.wait_for_selector(".fz-sign").text_content().removesuffix("Close")


def differences_from_native_results(page):
    """Of large inputs, and of the cross-check cases where their file is at hand."""
    file = SHARED / "cases" / "cross-check.json"
    cases = json.loads(file.read_bytes()) if file.exists() else []
    code = f"{inspect.getsource(results)}\nimport json\nprint(json.dumps(results({cases!r})))"
    there, here = (
        evaluate(page, "import os; os.environ['TQDM_DISABLE'] = '1'\n" + code),
        results.results(cases),
    )
    assert there.startswith("{"), there
    return [name for name, digest in json.loads(there).items() if digest != here[name]]
