"""The text, code and outputs of a cell, as HTML that needs no other file."""

import json
import re
from collections.abc import Mapping
from html import escape, unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote, urlsplit

from latex2mathml.converter import convert
from nbconvert.filters.markdown_mistune import IPythonRenderer, MarkdownWithMath
from nbformat import NotebookNode

from fuzzyda.display.frames.standalone import SCRIPT, STYLE
from fuzzyda.errors import quoted
from fuzzyda.publish.embedding import Embedder, data_address
from fuzzyda.publish.running import say

_IMAGES = "image/svg+xml", "image/png", "image/jpeg", "image/gif", "image/webp", "image/bmp"
_REMEDY = "Show a picture of it, or skip the cell."
_COLOUR_CODE = re.compile(r"\x1b\[[0-9;]*[A-Za-z]")
_MATHEMATICS = re.compile(r"(\(?)<span data-tex>([^<]*)</span>(-\w+|[.,;:?!)]*)")
_INLINE_TAG = re.compile(r"</?(b|i|u|em|strong|code|del|span|sub|sup|small|font)\b[^>]*>")


class Renderer(IPythonRenderer):
    """Renders the cells of one notebook. `decks` has the files that other notebooks become."""

    def __init__(self, notebook: Path, decks: Mapping[Path, str]) -> None:
        super().__init__(escape=False, exclude_anchor_links=True)
        self._notebook, self._decks = notebook, decks

    def markdown(self, source: str, attachments: Any = None) -> str:
        source = re.sub(
            r"(?m)^\|.*", lambda row: re.sub(r"\$\S.*?\$", _without_bars, row[0]), source
        )
        html = _MATHEMATICS.sub(_unbroken, MarkdownWithMath(renderer=self).render(source))
        return Embedder(self._notebook, attachments or {}).html(html)

    def code(self, source: str) -> str:
        return self.block_code(source, "ipython3")

    def raw(self, cell: NotebookNode) -> str:
        """A raw cell in its format. One that names none is HTML if it starts with a tag."""
        guess = "text/html" if cell.source.lstrip().startswith("<") else "text/plain"
        kind = cell.metadata.get("raw_mimetype") or cell.metadata.get("format") or guess
        if kind in ("text/html", "html"):
            return Embedder(self._notebook, cell.get("attachments", {})).html(cell.source)
        if kind in ("text/markdown", "markdown"):
            return self.markdown(cell.source, cell.get("attachments"))
        if kind != "text/plain":
            self._warn(cell, f"A deck cannot typeset {kind}, and shows its source. Use Markdown.")
        return _printed(cell.source)

    def output(self, cell: NotebookNode, output: NotebookNode) -> str:
        data, embedder = output.get("data", {}), Embedder(self._notebook)
        if output.get("metadata", {}).get("needs_kernel"):
            self._warn(cell, "Its widget needs a kernel, which a deck does not have. " + _REMEDY)
        if "text/html" in data:
            # The deck has the frames' style once, and steps through them with its own keys.
            html = data["text/html"].replace(STYLE, "").replace(SCRIPT, "")
            return f'<div class="output">{embedder.html(html)}</div>'
        if kind := next((kind for kind in _IMAGES if kind in data), None):
            address = f"data:{kind};base64,{data[kind]}"
            if "svg" in kind:
                address = data_address(kind, embedder.svg(data[kind]).encode())
            width = output.metadata.get(kind, {}).get("width", "")
            image = f'<img src="{address}" width="{width}" alt="A figure">'
            return f'<div class="output figure">{image}</div>'
        for kind in "text/markdown", "text/latex":
            if kind in data:
                return self.markdown(data[kind])
        if "application/json" in data:
            return _printed(json.dumps(data["application/json"], indent=2, ensure_ascii=False))
        if output.output_type == "error":
            return _printed(f"{output.ename}: {output.evalue}")
        if others := [kind for kind in data if kind != "text/plain"]:
            self._warn(cell, f"A deck cannot show its output, which is {others[0]}. " + _REMEDY)
            return _printed(data.get("text/plain") or "This output shows only in the notebook.")
        return _printed(output.get("text") or data.get("text/plain", ""))

    def _warn(self, cell: NotebookNode, fault: str) -> None:
        first_line = cell.source.strip().partition("\n")[0]
        say(f"warning: {self._notebook}, the cell {quoted(first_line)}: {fault}")

    def text(self, text: str) -> str:
        # The parser has taken the mathematics out, so a dollar that is left is a dollar.
        return super().text(text).replace("$", "<span>$</span>")

    def inline_math(self, body: str) -> str:
        return f"<span data-tex>{super().inline_math(body)}</span>"

    def link(self, text: str, url: str, title: str | None = None) -> str:
        """A link to the web or to another deck. Other files do not travel with the deck."""
        parts = urlsplit(url)
        if parts.scheme:
            return super().link(text, url, title)
        if parts.fragment.startswith("cell-id="):  # That cell may be on no slide.
            return text
        deck = self._decks.get((self._notebook.parent / unquote(parts.path)).resolve())
        return super().link(text, quote(deck), title) if deck else text

    def image(self, text: str, url: str, title: str | None = None) -> str:
        return f'<img src="{escape(url)}" alt="{escape(text)}">'


def without_links(html: str) -> str:
    return re.sub(r"</?a\b[^>]*>|<br\b[^>]*>", " ", html)


def as_text(html: str) -> str:
    """A rendered line for a window's title, which can show no styles and no formulas."""
    text = _INLINE_TAG.sub("", re.sub(r"\$([^$<]+)\$", _formula_as_text, html))
    return " ".join(unescape(text).split())


def _formula_as_text(formula: re.Match[str]) -> str:
    try:
        text = re.sub(r"<[^>]*>", "", convert(unescape(formula[1])))
    except Exception:  # Its errors have no base of their own. MathJax reports bad TeX.
        text = formula[1]
    return re.sub(r"[\\{}]", "", text)


def _without_bars(formula: re.Match[str]) -> str:
    """A formula in a table, where the parser would take a bar for the end of the cell."""
    return formula[0].replace("\\|", "\\Vert{}").replace("|", "\\vert{}")


def _unbroken(found: re.Match[str]) -> str:
    """A formula with the signs around it, which a browser would otherwise leave on another line."""
    return f'<span class="unbroken">{found[1]}{found[2]}{found[3]}</span>'


def _printed(text: str) -> str:
    shown = escape(_COLOUR_CODE.sub("", text).rstrip())
    return f'<pre class="printed">{shown}</pre>' if shown else ""
