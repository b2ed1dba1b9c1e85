"""Running one paper through nbgrader, in a kernel and a folder of its own."""

import logging
import os
import re
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from threading import Event
from typing import Any

from jupyter_client.kernelspec import KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbgrader.preprocessors import Execute
from nbgrader.utils import determine_grade, is_grade

from fuzzyda.errors import quoted
from fuzzyda.exams.scoring import VERDICT
from fuzzyda.practice.marking import PREPARED

_MOST_LEFT_OUT, _MOST_ERRORS, _MOST_BYTES = 5, 10, 4_000_000_000
_ANSWERING = re.compile(r"answer_\d|\.check\(")

_PRECAUTIONS = f"""\
import builtins, contextlib, os, sys
sys.stdout = sys.stderr = open(os.devnull, "w", errors="replace")
get_ipython().ast_node_interactivity = "none"
exit = quit = builtins.exit = builtins.quit = sys.exit
with contextlib.suppress(ImportError, OSError, ValueError):
    import resource
    resource.setrlimit(resource.RLIMIT_DATA, ({_MOST_BYTES}, {_MOST_BYTES}))
"""
_SHOW_RESULTS = '\nget_ipython().ast_node_interactivity = "last_expr"'
_SETTINGS = {
    "NBGRADER_EXECUTION": "autograde",
    "OPENBLAS_NUM_THREADS": "1",
    "PIP_DRY_RUN": "1",  # A forgotten `%pip install` must not change the marker's packages.
    "PIP_NO_INDEX": "1",
}
_SILENT = logging.Logger("marking", logging.CRITICAL + 1)


@dataclass
class Mark:
    """What a question got, in hundredths of a point, and the feedback on it."""

    hundredths: int
    status: str
    html: str = ""
    mistakes: list[str] = field(default_factory=list)


@dataclass
class Result:
    """The `marks`, or none if the paper could not be run. `errors` are those of its own cells."""

    marks: list[Mark]
    notes: list[str]
    errors: list[str] = field(default_factory=list)


class _Kernels(AsyncKernelManager):
    """They are of this Python, whatever kernels are installed."""

    def __init__(self, **options: Any) -> None:
        super().__init__(kernel_spec_manager=KernelSpecManager(kernel_dirs=[]), **options)

    async def start_kernel(self, **options: Any) -> None:  # type: ignore[override]
        if os.name == "posix":  # Two kernels that start at once may choose the same port.
            self.transport, self.ip = "ipc", str(Path(options["cwd"]).parent / "kernel")
        quiet: dict[str, Any] = {
            "stdout": DEVNULL,
            "stderr": DEVNULL,
            "env": os.environ | _SETTINGS,
        }
        await super().start_kernel(**options | quiet)


class _Run(Execute):  # type: ignore[misc]
    """It knows which cell it is `at`, and keeps only the outputs that marking reads."""

    at = 0

    def preprocess_cell(self, cell: NotebookNode, resources: Any, index: int) -> Any:
        self.at = index
        return super().preprocess_cell(cell, resources, index)

    def output(self, outs: list[Any], msg: Any, display_id: Any, cell_index: int) -> Any:
        if is_grade(self.nb.cells[cell_index]) or (msg["msg_type"] == "error" and not outs):
            return super().output(outs, msg, None, cell_index)
        return None


class Runner:
    """Runs papers, from any number of threads, with so many `seconds` for a cell."""

    def __init__(self, seconds: int) -> None:
        self._seconds, self._is_stopped, self._runs = seconds, Event(), set[_Run]()

    def stop(self) -> None:
        self._is_stopped.set()
        for run in list(self._runs):
            with suppress(AttributeError, OSError):  # Its kernel may not be there yet, or any more.
                run.km.provisioner.process.kill()

    def result(self, paper: NotebookNode) -> Result:
        """A cell that never ends or kills the kernel is left out, and the rest is run again."""
        opening, marker = (cell for cell in paper.cells if cell.metadata.get(PREPARED))
        opening.source, marker.source = _PRECAUTIONS + opening.source, marker.source + _SHOW_RESULTS
        notes: list[str] = []
        while len(notes) <= _MOST_LEFT_OUT and not self._is_stopped.is_set():
            run, copy = self._new_run(), deepcopy(paper)
            if not (cause := self._failure(run, copy)):
                return _read(copy, notes)
            cell = paper.cells[run.at]
            if cell.metadata.get(PREPARED) and not is_grade(cell):
                return Result([], [*notes, f"The marker's own part of the paper {cause}."])
            notes.append(f"{_called(cell)} {cause}, and is left out.")
            cell.source = ""
        return Result([], [*notes, "Too many cells had to be left out."])

    def _new_run(self) -> _Run:
        return _Run(
            kernel_name="python3",
            kernel_manager_class=_Kernels,
            timeout=self._seconds,
            interrupt_on_timeout=False,
            iopub_timeout=self._seconds,
            shutdown_kernel="immediate",
            store_widget_state=False,
            log=_SILENT,
        )

    def _failure(self, run: _Run, paper: NotebookNode) -> str:
        self._runs.add(run)
        try:
            with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
                (folder := Path(scratch, "paper")).mkdir()
                run.preprocess(paper, {"metadata": {"path": str(folder)}})
        except (CellTimeoutError, TimeoutError):
            return f"ran for over {self._seconds} s"
        except DeadKernelError:
            return "crashed the kernel"
        finally:
            self._runs.discard(run)
        return ""


def _called(cell: NotebookNode) -> str:
    if is_grade(cell):
        return f"Judging answer {cell.metadata.nbgrader.grade_id.removeprefix('check_')}"
    return f"The cell that starts {quoted(cell.source.strip().splitlines()[0])}"


def _error(cell: NotebookNode) -> str:
    errors = (each for each in cell.get("outputs", ()) if each.output_type == "error")
    told = next((f"{each.ename}: {each.evalue}" for each in errors), "")
    told = " ".join(told.split())[:300].rstrip(". ")
    return f"{told}." if told else ""


def _read(paper: NotebookNode, notes: list[str]) -> Result:
    result, costly = Result([], notes), []
    for cell in paper.cells:
        error = _error(cell)
        if is_grade(cell):
            result.marks.append(_mark(cell))
            if error:
                result.notes.append(f"{_called(cell)} failed, so it has no points. {error}")
        elif error and cell.metadata.get(PREPARED):
            return Result([], [*notes, f"The marker's own part of the paper failed. {error}"])
        elif error and len(result.errors) < _MOST_ERRORS:
            result.errors.append(f"{_called(cell)} ended in {error}")
            if _ANSWERING.search(cell.source):
                costly.append(f"An error may have cost an answer. {result.errors[-1]}")
    if any(mark.status == "unanswered" for mark in result.marks):
        result.notes += costly[:2]
    return result


def _mark(cell: NotebookNode) -> Mark:
    shown = [each for each in cell.outputs if VERDICT in each.get("metadata", {})]
    if not shown or cell.outputs[-1].output_type != "execute_result":
        return Mark(0, "failed")  # nbgrader would give full marks for silence.
    cell.outputs = cell.outputs[-1:]
    points, about = determine_grade(cell)[0], shown[-1].metadata[VERDICT]
    return Mark(round(points * 100), about.status, shown[-1].data["text/html"], about.mistakes)
