"""What the browser's kernel runs before its first cell. It must not wait for the library."""

import asyncio
import json
import os
import signal
import sys
import time
import warnings
from hashlib import sha256
from importlib import import_module
from importlib.machinery import ModuleSpec
from importlib.util import find_spec
from traceback import walk_stack
from types import FrameType, ModuleType
from typing import Any

_PROGRESS = "/drive/progress.json"
_MADE_EARLIER = "This plot was made when the site was built, and does not follow your changes."
_NO_PLOT = "This site has no Matplotlib, so it can show only the plots of unchanged cells."
_ONLY_SETTINGS = {"rc", "update", "use"}
_SECONDS_BETWEEN_CHECKS = 0.02


def plot_file(cell: str) -> str:
    """The name under which the site keeps the plots of the cell with that code."""
    return sha256(cell.strip().encode()).hexdigest()[:16] + ".json"


class _NoMatplotlibError(Exception):
    pass


class _Absent(ModuleType):
    """Matplotlib and all its parts. They can be imported and set up, and fail only to draw."""

    __path__: list[str] = []  # noqa: RUF012

    def __getattr__(self, name: str) -> "_Absent":
        if name.startswith("_"):
            raise AttributeError(name)
        return _Absent(name)

    def __setitem__(self, *_: object) -> None:
        pass

    def __call__(self, *_: object, **__: object) -> None:
        if self.__name__ not in _ONLY_SETTINGS:
            raise _NoMatplotlibError


class _Importer:
    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        is_wanted = name.partition(".")[0] in ("matplotlib", "mpl_toolkits")
        return ModuleSpec(name, self) if is_wanted else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> ModuleType:
        return _Absent(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        pass


def _show_stored_plots(shell: Any, *_: object, **__: object) -> None:
    address = os.environ["FUZZYDA_PLOTS"] + plot_file(shell.running_cell)
    try:
        outputs = json.load(import_module("pyodide.http").open_url(address))
    except Exception:  # Hosts differ in what they give for a missing file.
        outputs = []
    for output in outputs:
        shell.display_pub.publish(output["data"], output["metadata"])
    said = _MADE_EARLIER if outputs else _NO_PLOT
    shell.display_pub.publish({"text/html": f"<small>{said}</small>", "text/plain": said}, {})


def stop_waiting() -> None:
    """Stop whatever waits at an `await`."""
    for task in asyncio.all_tasks():
        if getattr(task.get_coro(), "cr_suspended", False):
            task.cancel()


def _on_stop(_: int, frame: FrameType | None) -> None:
    """Interrupt a cell or a widget. In the kernel's own code, that would leave it busy for good."""
    modules = (str(each.f_globals.get("__name__")) for each, _ in walk_stack(frame))
    if any(name.partition(".")[0] in ("__main__", "fuzzyda") for name in modules):
        raise KeyboardInterrupt
    stop_waiting()


def _allow_stopping(kernel: Any) -> None:
    """Let the stop button reach a cell that sleeps or waits."""
    run, check = kernel.run, import_module("pyodide_js").checkInterrupt
    blocking_sleep = import_module("pyodide.webloop")._orig_sleep

    def sleep(seconds: Any, /) -> None:
        end = time.monotonic() + seconds
        blocking_sleep(min(seconds, _SECONDS_BETWEEN_CHECKS))
        while (left := end - time.monotonic()) > 0:
            check()
            blocking_sleep(min(left, _SECONDS_BETWEEN_CHECKS))

    async def run_cell(code: str) -> Any:
        try:
            return await run(code)
        except asyncio.CancelledError:  # It was stopped before its code began.
            return {"status": "error", "ename": "KeyboardInterrupt", "evalue": "", "traceback": []}

    time.sleep, kernel.run = sleep, run_cell
    signal.signal(signal.SIGINT, _on_stop)


def prepare(shell: Any) -> None:
    _allow_stopping(shell.kernel)
    os.environ["FUZZYDA_PROGRESS"] = _PROGRESS
    warnings.filterwarnings("ignore", "tqdm:disabling monitor")  # There are no threads here.
    if not find_spec("matplotlib"):
        sys.meta_path.append(_Importer())
        shell.events.register(
            "pre_run_cell", lambda run: setattr(shell, "running_cell", run.raw_cell)
        )
        shell.set_custom_exc((_NoMatplotlibError,), _show_stored_plots)
        shell.register_magic_function(lambda line: None, magic_name="matplotlib")
