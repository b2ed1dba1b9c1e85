"""A progress bar for someone who has been kept waiting."""

import os
import sys
from typing import Any

PATIENCE = 2.0
"""The seconds before a bar appears."""

_FORMAT = "{desc}: {bar} {n:,} done of {total:,} so far"


def new_bar(title: str, done: int, total: int) -> Any:
    """A bar in a notebook or on a terminal, or None where nobody would see it."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    is_watched = hasattr(shell, "kernel") or (sys.stderr and sys.stderr.isatty())
    if not is_watched or os.environ.get("TQDM_DISABLE"):
        return None
    from tqdm.auto import tqdm

    return tqdm(
        desc=title,
        initial=done,
        total=total,
        leave=False,
        bar_format=_FORMAT,
        miniters=0,
        dynamic_ncols=True,
    )
