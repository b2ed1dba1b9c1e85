"""The pieces of statements and worked solutions. Styles are inline, so they print and travel."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from html import unescape
from itertools import cycle
from typing import Any

from fuzzyda.algebra.calculation import Table
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.display import markup as m
from fuzzyda.display.grids import Pen
from fuzzyda.display.markup import Html
from fuzzyda.display.reports import step_table
from fuzzyda.engine.trace import steps
from fuzzyda.rich import Notation, html

_NAMES = {"godel": "Gödel", "lukasiewicz": "Łukasiewicz", "boolean": "Boolean"}
_LOOKS = {
    "right": (m.GOOD, "✓ Right."),
    "wrong": (m.BAD, "✗ Not yet."),
    "unanswered": (m.GREY, "No answer yet."),
    "noted": (m.GREY, "Your answer is recorded."),
    "replaced": (m.ACCENT, "This answer is not the recorded one."),
    "unreadable": (m.ACCENT, "That cannot be read as an answer."),
}


def said(*parts: object) -> Html:
    """The course's own words, in which `_[…]` is a subscript and backquotes mark code."""

    def written(text: str) -> Html:
        pieces = re.split(r"`(.*?)`|_\[(.*?)\]", text)
        styles: list[Callable[[str], Html]] = [m.text, partial(m.tag, "code"), _subscript]
        return m.join(show(piece) for piece, show in zip(pieces, cycle(styles)) if piece)

    def shown(part: object) -> object:
        if isinstance(part, Notation):
            return m.symbol(part)
        return written(part) if type(part) is str else part

    return m.join(map(shown, parts))


def _subscript(text: str) -> Html:
    return m.symbol(Notation.of(("_", text)))


def paragraph(*parts: object) -> Html:
    return m.tag("div", said(*parts), style="margin:6px 0;max-width:52em;")


def stacked(*blocks: Html | str) -> Html:
    return m.join(block if isinstance(block, Html) else paragraph(block) for block in blocks)


def over(structure: Structure) -> str:
    return f"the {_NAMES.get(structure.name, structure.name)} structure"


def shown(thing: object) -> Html:
    """The display that a notebook would give."""
    return Html(html(thing) or "")


def titled(name: str, A: Automaton) -> Html:
    """The display of an automaton, under the name that a statement gives it."""
    return Html(re.sub("<b>.*?</b>", lambda _: m.tag("b", name), shown(A), count=1))


def tables(structure: Structure, given: Iterable[Table]) -> Html:
    return m.beside(*map(Pen(structure).grid, given))


def traced(construction: Callable[..., Any], *arguments: Any, **options: Any) -> Html:
    """Every step of a construction, and the automaton that it ends with."""
    trace = steps(construction, *arguments, **options)
    result = shown(trace.result) if isinstance(trace.result, Automaton) else Html()
    return m.join([m.beside(step_table(list(trace))), result])


def plain(markup: str) -> str:
    """The text of a display, for a terminal."""
    text = re.sub(r"<sup\b[^>]*>", "^", re.sub(r"<sub\b[^>]*>", "_", markup))
    text = re.sub(r"</t[dh]>", "  ", re.sub(r"</(div|tr|pre)>(?!(</div>)*</td>)", "\n", text))
    lines = unescape(re.sub(r"<[^>]*>", "", text)).splitlines()
    return "\n".join(line.rstrip() for line in lines if line.strip())


@dataclass(frozen=True, repr=False)
class Note:
    """Something to read: as HTML in a notebook, and elsewhere as text."""

    html: Html

    def _repr_html_(self) -> str:
        return m.panel("", "", self.html)

    def __repr__(self) -> str:
        return plain(self.html)


@dataclass(frozen=True, repr=False)
class Feedback(Note):
    """The outcome of a check. Its `status` is "right", "wrong", "unanswered" or "unreadable".

    On a sealed exam paper, an answer that can be read is "noted". On any paper, one that Run All
    gives again after you have changed it is "replaced".
    """

    status: str

    @property
    def correct(self) -> bool:
        """Whether the answer is right. The feedback itself is true just when this is."""
        return self.status == "right"

    def __bool__(self) -> bool:
        return self.correct


def feedback(status: str, message: Html, notice: str = "") -> Feedback:
    colour, verdict = _LOOKS[status]
    told = m.callout(colour, m.tag("b", verdict), " ", message)
    return Feedback(m.join([told, notice]), status)
