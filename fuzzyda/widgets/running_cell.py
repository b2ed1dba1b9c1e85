"""Which cell of which notebook a person is running, so that its widgets can find their work."""

import json
import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from IPython.core.getipython import get_ipython

_FIRST_VERSION_WITH_IDS = 5


@dataclass(frozen=True)
class RunningCell:
    """`id` stays the same from day to day, and `run` is new each time that the cell is run.

    `notebook` is the path of the file, if the kernel knows it. `paper` names the exam and the
    student if the notebook is a paper, since all papers of an exam have the same ids.
    """

    id: str
    run: str
    code: str
    notebook: str
    paper: str


def running_cell() -> RunningCell | None:
    """None in a script, in a widget's callback, and where a program runs the notebook."""
    kernel = getattr(get_ipython(), "kernel", None)
    request = kernel.get_parent() if hasattr(kernel, "get_parent") and kernel else None
    if not request or request["header"]["msg_type"] != "execute_request":
        return None
    cell_id, content = request["metadata"].get("cellId"), request["content"]
    if not (cell_id or content.get("allow_stdin")):
        return None
    path, saved = os.environ.get("JPY_SESSION_NAME", ""), dict[str, Any]()
    with suppress(OSError, ValueError):
        saved = json.loads(Path(path).read_bytes())
    # A notebook of an older version gets new ids whenever it is opened.
    if (
        not cell_id
        or saved.get("nbformat_minor", _FIRST_VERSION_WITH_IDS) < _FIRST_VERSION_WITH_IDS
    ):
        cell_id = content["code"]
    paper = json.dumps(saved.get("metadata", {}).get("fuzzyda"), sort_keys=True)
    return RunningCell(
        cell_id, request["header"]["msg_id"], content["code"], path if saved else "", paper
    )
