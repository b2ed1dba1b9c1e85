"""A trace as HTML that needs no kernel, and the script and style that all frames share."""

from functools import cache
from importlib.resources import files
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.display.frames.sequence import Frames
from fuzzyda.engine.trace import Trace
from fuzzyda.rich import steppable


@cache
def asset(name: str, package: str = "fuzzyda.display.frames") -> str:
    return files(package).joinpath(name).read_text(encoding="utf-8")


STYLE = f"<style>{asset('frames.css')}</style>"
SCRIPT = f'<script type="module">{asset("controls.js")}{asset("standalone.js")}</script>'


class Page(str):
    """HTML as text, which a notebook shows as HTML."""

    def _repr_html_(self) -> str:
        return str(self)

    def __repr__(self) -> str:
        return f"<{len(self):,} characters of HTML>"


@steppable.register(Trace)
def _steppable(trace: Trace[Any], most_steps: int) -> Page:
    frames = Frames(trace, most_steps)
    # Where scripts are dropped, the first frame is left.
    each = (
        m.tag("div", frames.html(at), hidden="hidden" if at else "") for at in range(len(frames))
    )
    element = m.tag("fuzzyda-trace", *each, class_="fz", data_ending=frames.ending)
    return Page(f"{STYLE}{element}{SCRIPT}")
