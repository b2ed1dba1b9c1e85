"""JupyterLab on the loopback address, driven through Chromium."""

import os
import secrets
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from urllib.error import URLError
from urllib.request import ProxyHandler, build_opener

import nbformat
import pytest
from playwright.sync_api import Error, sync_playwright

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
needs_chromium = pytest.mark.skipif(
    not CHROMIUM and not os.environ.get("CI"), reason="there is no chromium on PATH"
)
FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
SETTINGS = {
    "notebook-extension/tracker": '{"windowingMode": "none"}',
    "apputils-extension/notification": '{"fetchNews": "false", "checkForUpdates": false}',
}
PANEL = "jupyterapp.shell.currentWidget"
KERNEL_IS_IDLE = (
    "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status == 'idle'"
)


@contextmanager
def jupyterlab(command, home, cwd, **environment):
    """Run a `fuzzyda lab` command with settings of its own, and give the address it serves."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    for plugin, choices in SETTINGS.items():
        file = home / "settings" / "@jupyterlab" / f"{plugin}.jupyterlab-settings"
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(choices)
    token = secrets.token_hex()
    for name in "CONFIG", "DATA", "RUNTIME":
        environment[f"JUPYTER_{name}_DIR"] = str(home / name.lower())
    environment["JUPYTERLAB_SETTINGS_DIR"] = str(home / "settings")
    environment["JUPYTERLAB_WORKSPACES_DIR"] = str(home / "workspaces")
    environment["IPYTHONDIR"] = str(home / "ipython")
    options = ["--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    options += [f"--IdentityProvider.token={token}", "--LabApp.expose_app_in_browser=True"]
    options += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    options += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    log = home / "lab.log"
    with log.open("w") as output:
        server = subprocess.Popen(
            [*command, *options],
            cwd=cwd,
            env=os.environ | environment,
            stdout=output,
            stderr=output,
        )
    try:
        for _ in range(600):
            assert server.poll() is None, log.read_text()
            try:
                build_opener(ProxyHandler({})).open(f"http://127.0.0.1:{port}/api").close()
                break
            except URLError:
                time.sleep(0.1)
        yield f"http://127.0.0.1:{port}/?token={token}"
    finally:
        server.terminate()
        server.wait(30)


@contextmanager
def chromium(width=1300, height=900, **options):
    """A page that can reach nothing but files and the loopback address."""
    assert CHROMIUM, "CI must install chromium"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM)
        page = browser.new_page(viewport={"width": width, "height": height}, **options)
        local = "http://127.0.0.1:", "file:"
        page.route(lambda url: not url.startswith(local), lambda route: route.abort())
        page.set_default_timeout(120_000)
        yield page
        browser.close()


@contextmanager
def firefox(width=1300, height=900):
    """A page of the system's Firefox, over WebDriver BiDi. Not every Playwright can drive it."""
    with sync_playwright() as playwright:
        browser = playwright.firefox.launch(channel="moz-firefox", executable_path=FIREFOX)
        try:
            page = browser.new_page(viewport={"width": width, "height": height})
        except Error as error:
            pytest.skip(f"this Playwright cannot drive this Firefox: {error.message}")
        page.set_default_timeout(120_000)
        yield page
        browser.close()


@contextmanager
def notebook(browser, home, cells):
    """A page on which a notebook of some code cells has been run. It collects its `errors`."""
    book = nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, cells)])
    book.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    (home / "course" / "notebooks").mkdir(parents=True)
    nbformat.write(book, home / "course" / "notebooks" / "00_start_here.ipynb")
    command = [sys.executable, "-m", "fuzzyda", "lab", "course"]
    kept = {"FUZZYDA_PROGRESS": str(home / "progress.json")}
    with jupyterlab(command, home, home, **kept) as address, browser as page:
        page.goto(address)
        run_all_cells(page)
        page.errors = []
        page.on("pageerror", lambda error: page.errors.append(error))
        yield page


def run_all_cells(page):
    """Run the open notebook from top to bottom."""
    page.wait_for_function(KERNEL_IS_IDLE)
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells').then(() => null)")
    page.wait_for_function(KERNEL_IS_IDLE)


def command(page, name, **arguments):
    page.evaluate(
        "([name, args]) => jupyterapp.commands.execute(name, args).then(() => null)",
        [name, arguments],
    )


def restart_and_run_all(page):
    page.evaluate(f"{PANEL}.sessionContext.restartKernel().then(() => null)")
    run_all_cells(page)


def reopen(page, path, new_kernel):
    """Close the open notebook, and open one."""
    if new_kernel:
        page.evaluate(f"{PANEL}.sessionContext.shutdown()")
    page.evaluate(f"{PANEL}.dispose()")
    command(page, "docmanager:open", path=path)
    page.wait_for_function(KERNEL_IS_IDLE)
