"""Reading and executing a notebook, and saying which cell went wrong."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from nbclient import NotebookClient
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from fuzzyda.errors import FuzzydaError, InputError, quoted
from fuzzyda.formats.notebook import read_notebook

_WIDGET = "application/vnd.jupyter.widget-view+json"
_ASKS = re.compile(r"(?:(?<![\w.])|\bdisplay\.)predict\(")

Ran = Iterable[tuple[Path, NotebookNode]]


def say(text: str) -> None:
    """Show a line of progress. In a terminal it replaces the running count of cells."""
    print(f"\r\x1b[K{text}" if sys.stderr.isatty() else text, file=sys.stderr, flush=True)


def is_widget(output: NotebookNode) -> bool:
    return "widget" in output.get("metadata", {})


def read(path: Path) -> NotebookNode:
    try:
        return read_notebook(path.read_bytes(), path)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Name an .ipynb file.") from None


def executed(
    paths: Sequence[Path], timeout: int, prepare: Callable[[NotebookNode], None] | None = None
) -> Iterator[tuple[Path, NotebookNode]]:
    """Each notebook with fresh outputs. All are read before the first one runs."""
    notebooks = [read(path) for path in paths]
    for number, (path, notebook) in enumerate(zip(paths, notebooks, strict=True), 1):
        label, start = f"[{number}/{len(paths)}] {path.name}", time.monotonic()
        if prepare:
            prepare(notebook)
        warnings = _Run(path, notebook, label, timeout).warnings()
        _hide_answers(notebook)
        say(f"{label}: {len(notebook.cells)} cells in {time.monotonic() - start:.1f} s")
        for warning in warnings:
            say(f"warning: {warning}")
        yield path, notebook


def _hide_answers(notebook: NotebookNode) -> None:
    """Hide the code that makes or shows a Predict question, since the answer is in it."""

    def shows_question(cell: NotebookNode) -> bool:
        return any("prediction" in output.get("metadata", {}) for output in cell.outputs)

    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    for cell in cells if any(map(shows_question, cells)) else ():
        tags = cell.metadata.get("tags", [])
        is_hidden = {"hide-input", "remove-input"} & set(tags)
        if not is_hidden and (shows_question(cell) or _ASKS.search(cell.source)):
            cell.metadata["tags"] = [*tags, "hide-input"]


class _Run:
    """One execution of a notebook, which fills in its outputs."""

    def __init__(self, path: Path, notebook: NotebookNode, label: str, timeout: int) -> None:
        self.path, self.cells, self.label, self.timeout = path, notebook.cells, label, timeout
        self.at = 0
        self.client = NotebookClient(
            notebook,
            kernel_name="python3",
            timeout=timeout,
            allow_errors=True,  # `_check` finds them, together with those that widgets swallow.
            record_timing=False,
            shutdown_kernel="immediate",
            resources={"metadata": {"path": str(path.parent)}},
            extra_arguments=["--InlineBackend.figure_format=retina", "--log-level=ERROR"],
            on_cell_execute=self._start,
            on_cell_executed=self._check,
        )

    def warnings(self) -> list[str]:
        """Run every cell. What they wrote to standard error is taken out and returned."""
        try:
            if any(cell.cell_type == "code" for cell in self.cells):
                with TemporaryDirectory() as scratch:  # What is published shows nobody's progress.
                    settings = {"FUZZYDA_PROGRESS": f"{scratch}/none", "TQDM_DISABLE": "1"}
                    self.client.execute(env=os.environ | settings)
        except CellTimeoutError:
            raise self._failure(f"It ran for over {self.timeout} s. Raise --timeout.") from None
        except DeadKernelError:
            raise self._failure("The kernel died.") from None
        self.client.nb.metadata.pop("widgets", None)
        found = []
        for at, cell in enumerate(self.cells):
            for output in list(cell.get("outputs", [])):
                if output.get("name") == "stderr":
                    found.append(f"{self._place(at)}: {output.text.strip()}")
                    cell.outputs.remove(output)
                elif output.get("metadata", {}).get("only_in_notebook"):
                    cell.outputs.remove(output)
                elif output.get("data", {}).pop(_WIDGET, None):
                    # No kernel will be there to answer it. The library's widgets send HTML too.
                    output.metadata["needs_kernel"] = "text/html" not in output.data
                    output.data.setdefault("text/html", "<i>This widget runs in the notebook.</i>")
                    output.metadata["widget"] = True
        return found

    def _start(self, cell_index: int, **_: Any) -> None:
        self.at = cell_index
        if sys.stderr.isatty():
            count = f"\r{self.label}: cell {cell_index + 1} of {len(self.cells)}"
            print(count, end="", file=sys.stderr, flush=True)

    def _check(self, cell: NotebookNode, **_: Any) -> None:
        in_widgets = [each for area in self.client.comm_objects.values() for each in area.outputs]
        is_meant = "raises-exception" in cell.metadata.get("tags", [])
        for output in in_widgets + ([] if is_meant else cell.outputs):
            if output["output_type"] == "error":
                raise self._failure(f"{output['ename']}: {output['evalue']}")

    def _place(self, at: int) -> str:
        first_line = self.cells[at].source.strip().partition("\n")[0]
        return f"{self.path}, cell {at + 1} ({quoted(first_line)})"

    def _failure(self, reason: str) -> FuzzydaError:
        say(f"{self.label}: failed")
        return FuzzydaError(f"{self._place(self.at)} failed. {reason}")
