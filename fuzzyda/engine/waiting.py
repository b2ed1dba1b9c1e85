"""A progress bar for someone who has been kept waiting."""

import os
import sys

PATIENCE = 2.0
"""The seconds before a bar appears."""


class Bar:
    """How much is done of what has been found so far. Nobody knows the total in advance."""

    def __init__(self) -> None:
        from tqdm.auto import tqdm

        self._bar = tqdm(total=1, leave=False, bar_format="{bar} {desc}", miniters=0)

    @staticmethod
    def would_be_seen() -> bool:
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        is_watched = hasattr(shell, "kernel") or (sys.stderr and sys.stderr.isatty())
        return bool(is_watched) and not os.environ.get("TQDM_DISABLE")

    def show(self, title: str, done: int, total: int) -> None:
        self._bar.desc, self._bar.n = f"{title}: {done:,} done of {total:,} so far", done / total
        self._bar.refresh()

    def close(self) -> None:
        self._bar.n = 1  # A notebook would keep a bar that is not full, and turn it red.
        self._bar.close()
