"""The four parts of a frame."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.rich import Notation


@dataclass(frozen=True)
class Frame:
    """What is `said` of a step, the `algorithm` with some lines `lit`, a `picture`, the `work`."""

    title: str
    said: Html
    algorithm: Sequence[str]
    lit: Collection[int]
    picture: Html
    work: Html
    layout: str = ""

    def html(self) -> Html:
        lines = (
            m.tag("li", written(line), aria_current="step" if at in self.lit else "")
            for at, line in enumerate(self.algorithm)
        )
        algorithm = m.tag("div", self.title, class_="fz-title"), m.tag("ol", *lines)
        return m.tag(
            "div",
            m.tag("div", self.said, class_="fz-said"),
            _region("algorithm", "Algorithm", *algorithm),
            _region("picture", "Picture", self.picture),
            _region("work", "Working", self.work),
            class_=f"fz-frame {self.layout}",
        )


def _region(name: str, label: str, *content: Html) -> Html:
    return m.tag("div", *content, class_=f"fz-{name}", role="group", aria_label=label, tabindex=0)


def written(line: str) -> Html:
    """A line of the library's own, whose `_[…]` marks are subscripts."""
    if isinstance(line, Html):
        return line
    return m.symbol(line if isinstance(line, Notation) else Notation(line), 200)


def sentence(*parts: object) -> Html:
    """Text and markup run together, with the subscripts of names lowered."""
    return m.join(m.symbol(part) if isinstance(part, Notation) else part for part in parts)
