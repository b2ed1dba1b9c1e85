"""`fuzzyda mark --run`: executing a paper whose answers are code, so that it makes its records."""

import builtins
import os
import re
import sys
from contextlib import suppress
from subprocess import DEVNULL
from tempfile import TemporaryDirectory
from typing import Any

from IPython.core.getipython import get_ipython
from nbclient import NotebookClient
from nbclient.exceptions import DeadKernelError
from nbformat import NotebookNode, v4

from fuzzyda.errors import InputError, quoted
from fuzzyda.practice.records import records_in
from fuzzyda.practice.sealing import decoded
from fuzzyda.practice.showing import Feedback
from fuzzyda.practice.sitting import PaperQuestion

_MOST_BYTES, _MOST_TIMEOUTS = 4_000_000_000, 5
_QUESTION = re.compile(r"^question_\d+ = .*(exercise|own_question|on_paper)\(.*", re.MULTILINE)
_TIMEOUT = {"ename": "Timeout", "evalue": "", "traceback": []}


def run(
    paper: NotebookNode, questions: list[str], seconds: int, any_try_counts: bool
) -> tuple[dict[str, Any], list[str]]:
    """The answers by their numbers, and notes on the cells that may have cost one.

    The student's own `questions`, as `sealing` encodes them, take the place of those in the paper.
    """
    code = [_QUESTION.sub("", cell.source) for cell in paper.cells if cell.cell_type == "code"]
    first = f"from {__name__} import InKernel\n_marking = InKernel({questions}, {any_try_counts})"
    cells = map(v4.new_code_cell, [first, *filter(str.strip, code), "_marking.finish()"])
    notebook: NotebookNode = v4.new_notebook(cells=[*cells])  # type: ignore[no-untyped-call]
    stopped, errors, running = list[str](), list[str](), ""

    def before(cell: NotebookNode, **_: Any) -> None:
        nonlocal running
        running = f"The cell that starts {quoted(cell.source.strip().splitlines()[0])}"

    def after(cell: NotebookNode, execute_reply: Any, **_: Any) -> None:
        reply = execute_reply["content"]
        if reply.get("ename") == _TIMEOUT["ename"]:
            stopped.append(f"{running} ran for over {seconds} s, and was stopped.")
        elif "ename" in reply and re.search(r"answer_\d|\.check\(", cell.source):
            errors.append(f"{running} ended in {reply['ename']}.")
        is_ours = cell in (notebook.cells[0], notebook.cells[-1])
        if "ename" in reply and (is_ours or len(stopped) > _MOST_TIMEOUTS):
            raise InputError(f"It could not be run to its end. {' '.join(stopped[:1])}")

    client = NotebookClient(notebook, kernel_name="python3", allow_errors=True, timeout=seconds)
    client.interrupt_on_timeout, client.error_on_timeout = True, _TIMEOUT
    client.on_cell_execute, client.on_cell_executed = before, after
    client.shutdown_kernel, client.store_widget_state = "immediate", False
    kernels = client.create_kernel_manager()
    kernels.kernel_spec_manager.kernel_dirs = []  # Then the kernel is of this Python.
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        if os.name == "posix":  # Two kernels that start at once may choose the same port.
            kernels.transport, kernels.ip = "ipc", f"{scratch}/kernel"
        # A forgotten `%pip install` must not change the lecturer's packages.
        settings = {"PIP_DRY_RUN": "1", "PIP_NO_INDEX": "1", "OPENBLAS_NUM_THREADS": "1"}
        settings["FUZZYDA_PROGRESS"] = f"{scratch}/progress.json"
        try:
            client.execute(cwd=scratch, env=os.environ | settings, stdout=DEVNULL, stderr=DEVNULL)
        except DeadKernelError:
            raise InputError(f"{running} crashed the kernel.") from None
    answers = {str(record.question): record.answer for record in records_in(notebook)}
    return answers, (stopped + errors * (len(answers) < len(questions)))[:3]


class _Question(PaperQuestion):
    any_try_counts, last_given, is_settled = False, None, False

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        if self.is_settled:
            return self._verdict((answer, *more) if more else answer)
        outcome = super().check(answer, *more)
        if outcome.status not in ("unanswered", "unreadable"):
            self.last_given, self.is_settled = answer, self.any_try_counts and outcome.correct
        return outcome


class InKernel:
    """It defines each `question_N`, and gives it every new value of the variable `answer_N`."""

    def __init__(self, questions: list[str], any_try_counts: bool) -> None:
        shell: Any = get_ipython()
        self._names, self._seen = shell.user_ns, dict[int, Any]()
        _Question.any_try_counts = any_try_counts
        self._questions = {n: _Question(decoded(text)) for n, text in enumerate(questions, 1)}
        self._names |= {f"question_{n}": question for n, question in self._questions.items()}
        shell.events.register("post_run_cell", self._check_new_values)
        shell.ast_node_interactivity = "none"
        sys.stdout = sys.stderr = open(os.devnull, "w", errors="replace")  # noqa: SIM115
        for names in self._names, vars(builtins):  # IPython's own would end the kernel.
            names["exit"] = names["quit"] = sys.exit
        with suppress(ImportError, OSError, ValueError):
            import resource

            resource.setrlimit(resource.RLIMIT_DATA, (_MOST_BYTES, _MOST_BYTES))

    def _check_new_values(self, _: object) -> None:
        for n, question in self._questions.items():
            if (answer := self._names.get(f"answer_{n}")) is not self._seen.get(n):
                self._seen[n] = answer
                question.check(answer)

    def finish(self) -> None:
        """A list may have been changed in place, and a function may call one that came later."""
        for n, question in self._questions.items():
            if question.last_given is None or question.last_given is self._seen.get(n):
                question.check(self._seen.get(n))
