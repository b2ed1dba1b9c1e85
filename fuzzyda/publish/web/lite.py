"""JupyterLite, with the course's files, its Python and its additions to the page."""

import json
import shutil
import subprocess
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nbformat import NotebookNode

from fuzzyda.errors import FuzzydaError
from fuzzyda.publish.book import copy_course
from fuzzyda.publish.web.in_kernel import plot_file
from fuzzyda.publish.web.runtime import EXTENSIONS, from_npm, write_runtime

_HERE = Path(__file__).parent
_ADDED = '<link rel="stylesheet" href="page.css"><script type="module" src="page.js"></script>'
_MENU = {
    "id": "fz-course",
    "label": "Course",
    "rank": 900,
    "items": [{"command": f"course:{name}"} for name in ("book", "download", "bring", "fresh")],
}
_SETTINGS = {
    "@jupyterlab/docmanager-extension:plugin": {
        "autosaveInterval": 2,
        "defaultViewers": {"markdown": "Markdown Preview"},
    },
    "@jupyterlab/mainmenu-extension:plugin": {"menus": [_MENU]},
    "@jupyterlab/apputils-extension:themes": {"adaptive-theme": True},
    "@jupyterlab/notebook-extension:tracker": {
        "autoStartDefaultKernel": True,
        "kernelShutdown": True,
    },
}


def write_lite(
    folder: Path,
    course: Path,
    ran: Iterable[NotebookNode],
    packages: Mapping[str, Path],
    full: Path | None,
) -> None:
    """Fill a new folder. The plots are taken from the notebooks that `ran`."""
    with TemporaryDirectory() as scratch:
        copy_course(course, Path(scratch, "files"))  # The book says what is left out.
        for figure in Path(scratch).rglob("*.svg"):  # JupyterLite fails on one that is not ASCII.
            with suppress(UnicodeError):
                figure.write_bytes(figure.read_text("utf-8").encode("ascii", "xmlcharrefreplace"))
        _build(Path(scratch), folder, [packages[name] for name in EXTENSIONS])
    runtime = folder / "static" / "pyodide"
    _configure(folder, write_runtime(runtime, packages, course, full))
    if not full:
        _keep_plots(runtime / "plots", ran)
    for name in "page.css", "page.js", "progress.js", "unzip.js", "work.js":
        shutil.copyfile(_HERE / name, folder / "lab" / name)
    (folder / "lab" / "fflate.js").write_bytes(from_npm(packages["fflate"], "esm/browser.js"))
    page = folder / "lab" / "index.html"
    page.write_bytes(page.read_bytes().replace(b"</head>", _ADDED.encode() + b"</head>"))


def _build(scratch: Path, folder: Path, extensions: list[Path]) -> None:
    options = {
        "apps": ["lab"],
        "federated_extensions": [*map(str, extensions)],
        "ignore_sys_prefix": True,  # Whatever else is installed here stays out.
        "disable_addons": ["archive", "translation", "jupyterlite-pyodide-kernel-pyodide"],
        "no_sourcemaps": True,
        "no_unused_shared_packages": True,
        "output_dir": str(folder.resolve()),
    }
    (scratch / "jupyter_lite_config.json").write_text(json.dumps({"LiteBuildConfig": options}))
    command = [sys.executable, "-m", "jupyterlite_core", "build"]
    done = subprocess.run(command, cwd=scratch, capture_output=True, text=True, check=False)
    if done.returncode:
        raise FuzzydaError(f"JupyterLite could not be built. It says: {done.stderr[-600:]}")


def _configure(folder: Path, packages: list[str]) -> None:
    file = folder / "jupyter-lite.json"
    content: dict[str, Any] = json.loads(file.read_bytes())
    kernel = {
        "pyodideUrl": "./static/pyodide/start.js",
        "disablePyPIFallback": True,
        "loadPyodideOptions": {"packages": packages},
    }
    content["jupyter-config-data"] |= {
        "exposeAppInBrowser": True,  # page.js needs it.
        # Tabs that came back from the last visit would each start a kernel of their own.
        "enableMemoryStorage": True,
        "workspacesStorageDrivers": ["memoryStorageDriver"],
        "contentsStorageDrivers": ["asyncStorage"],  # Work must never be kept in memory alone.
        "litePluginSettings": {"@jupyterlite/pyodide-kernel-extension:kernel": kernel},
        "settingsOverrides": _SETTINGS,
    }
    file.write_text(json.dumps(content, indent=1), encoding="utf-8")


def _keep_plots(folder: Path, ran: Iterable[NotebookNode]) -> None:
    folder.mkdir()
    for cell in (cell for notebook in ran for cell in notebook.cells):
        if plots := [
            each for each in cell.get("outputs", ()) if "image/png" in each.get("data", ())
        ]:
            (folder / plot_file(cell.source)).write_text(json.dumps(plots), encoding="utf-8")
