"""The few HTML elements that every display is built from.

An untrusted notebook drops style sheets and CSS variables, so styles are inline. Text inherits
the theme's colour, and every tint is translucent, so one display suits light and dark.
"""

from collections.abc import Hashable, Iterable
from html import escape

from fuzzyda.display.text import clipped, pieces

ACCENT, GOOD, BAD, GREY = "66,133,244", "46,160,67", "229,83,75", "128,128,128"
RULE = f"1px solid rgba({GREY},0.45)"
FAINT = "opacity:0.7;"
LIT = "outline:2px solid #d9730d;outline-offset:-2px;font-weight:bold;"

_TAGS = {"_": "sub", "^": "sup"}


class Html(str):
    """Markup that is safe to show. Any other string is a user's text, and is escaped."""


def text(content: object) -> Html:
    """Text as text: neither the browser nor MathJax will read anything into it."""
    if isinstance(content, Html):
        return content
    # MathJax looks for its delimiters within one element, so each gets an element to itself.
    safe = escape(str(content)).replace("$", "<span>$</span>")
    return Html(safe.replace("\\", "<span>\\</span>"))


def join(parts: Iterable[object], between: str = "") -> Html:
    return Html(text(between).join(map(text, parts)))


def tag(name: str, *content: object, style: str = "", **attributes: object) -> Html:
    given = {"style": style, **attributes}
    # Python spells class as class_, and data-row as data_row.
    written = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(str(value))}"'
        for key, value in given.items()
        if value not in ("", None)
    )
    return Html(f"<{name}{written}>{join(content)}</{name}>")


def tint(colour: str, strength: float) -> str:
    return f"background-color:rgba({colour},{strength:.2f});"


def symbol(name: Hashable, width: int = 24) -> Html:
    """A name or a formula, with its subscripts lowered."""
    # Jupyter sets no spacing for scripts, and they would push table rows apart.
    return join(
        tag(_TAGS[mark], piece, style="line-height:0;") if mark else piece
        for mark, piece in pieces(name, width)
    )


def shortened(full: str, width: int) -> Html:
    """Text cut to a width, with more of it in a tooltip."""
    short = clipped(full, width)
    return text(short) if short == full else tag("span", short, title=clipped(full, 2000))


def cell(*content: object, style: str = "", head: bool = False, **attributes: object) -> Html:
    """A table cell, with all that Jupyter's own table style would otherwise decide."""
    base = "padding:4px 10px;text-align:center;vertical-align:middle;white-space:nowrap;"
    base += "max-width:none;font-weight:normal;" + FAINT if head else "max-width:none;"
    return tag("th" if head else "td", *content, style=base + style, **attributes)


def left(*content: object, style: str = "", head: bool = False, **attributes: object) -> Html:
    """A cell of prose or formulas, which starts at the left."""
    return cell(*content, style="text-align:left;" + style, head=head, **attributes)


def prose(*content: object, style: str = "", **attributes: object) -> Html:
    """A cell that may wrap."""
    return left(*content, style="white-space:normal;" + style, head=False, **attributes)


def row(cells: Iterable[Html], style: str = "") -> Html:
    return tag("tr", *cells, style="background-color:transparent;" + style)


def header(*titles: object, centred: Iterable[int] = ()) -> Html:
    """A row of column titles, at the left except for the columns that are `centred`."""
    middle = set(centred)
    cells = ((cell if at in middle else left)(title, head=True) for at, title in enumerate(titles))
    return row(cells, f"border-bottom:{RULE};")


def table(rows: Iterable[Html]) -> Html:
    style = "border-collapse:collapse;border:none;margin:0;font-size:14px;table-layout:auto;"
    return tag("table", tag("tbody", *rows), style=style + "width:auto;")


def beside(*parts: Html) -> Html:
    """Blocks in a row, which wraps when the window is narrow."""
    style = "display:inline-block;vertical-align:top;margin:0 24px 10px 0;max-width:100%;"
    return tag(
        "div", *(tag("div", part, style=style + "overflow-x:auto;") for part in parts if part)
    )


def column(content: object, ems: int) -> Html:
    """A block of some width, which goes on a line of its own where there is no room beside."""
    style = f"display:inline-block;vertical-align:top;width:{ems}em;max-width:100%;"
    return tag("span", content, style=style + "overflow-wrap:break-word;margin-right:0.6em;")


def note(*content: object) -> Html:
    """A remark in small print."""
    return tag("div", *content, style=FAINT + "font-size:12px;margin:4px 0;max-width:60em;")


def callout(colour: str, *content: object) -> Html:
    """A sentence that should be seen first."""
    style = f"border-left:4px solid rgb({colour});padding:6px 12px;margin:4px 0;max-width:60em;"
    return tag("div", *content, style=style + tint(colour, 0.12))


def panel(title: object, subtitle: object, *body: str) -> Html:
    """A whole display: a title line, and the rest under it."""
    aside = tag("span", subtitle, style=FAINT + "margin-left:10px;")
    top = tag("div", tag("b", title), " ", aside, style="margin:2px 0 8px 0;")
    return tag("div", top if title else "", *body, style="font-size:14px;line-height:1.45;")
