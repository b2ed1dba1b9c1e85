"""A Sphinx extension that lists the book's passages, for `search.js` to look through.

Sphinx's own search finds whole pages, and cannot quote from them when it is read from a disk.
"""

import json
import re
from html import unescape
from itertools import count
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

_FORMULA = "\ufffc"
"""Stands in the text for the next of the passage's formulas."""
_BLOCKS = nodes.title, nodes.row, nodes.paragraph, nodes.literal_block, nodes.raw
_UNSEEN = re.compile(r"<(style|script|math|svg)\b.*?</\1>|<div class=\"math\".*", re.DOTALL)
_INLINE_TAG = re.compile(r"</?(b|i|em|strong|code|span|sub|sup)\b[^>]*>")

_pages: dict[str, list[list[dict[str, Any]]]] = {}
"""For each page its sections, each a list of passages that starts with its title."""


def _text(node: nodes.Node, formulas: list[str]) -> str:
    if isinstance(node, nodes.math | nodes.math_block):
        formulas.append(node.astext())
        return _FORMULA
    if isinstance(node, nodes.raw):
        shown = _INLINE_TAG.sub("", _UNSEEN.sub("", node.astext()))
        return unescape(re.sub(r"<[^>]*>", " ", shown))
    if isinstance(node, nodes.Text):
        return str(node)
    between = " · " if isinstance(node, nodes.row) else ""
    return between.join(_text(child, formulas) for child in node.children)


def _list_passages(app: Sphinx, tree: nodes.document, name: str) -> None:
    sections, numbers = _pages.setdefault(name, []), count(1)
    pending = list(reversed(tree.children))
    while pending:
        node = pending.pop()
        if not isinstance(node, _BLOCKS):
            pending += reversed(node.children)
            continue
        formulas: list[str] = []
        text = " ".join(_text(node, formulas).split())
        # A stepper hides all its frames but one.
        if not text or "<fuzzyda-trace" in node.astext():
            continue
        if isinstance(node, nodes.title) or not sections:
            sections.append([])
        # Sphinx writes no element of its own for raw HTML, and links a title by its section.
        place = node.parent if isinstance(node, nodes.raw | nodes.title) else node
        if not place["ids"]:
            place["ids"].append(f"passage-{next(numbers)}")
        bold = " ".join(_text(each, []) for each in node.findall(nodes.strong))
        is_prose = not isinstance(node, nodes.raw | nodes.literal_block)
        passage = {"id": place["ids"][0], "text": text, "formulas": formulas, "bold": bold}
        sections[-1].append(passage | {"isProse": is_prose})


def _add_scripts(app: Sphinx, name: str, *_: object) -> None:
    if name == "search":
        for script in app.config.mathjax_path, "passages.js", "search.js":
            app.add_js_file(script, loading_method="defer")
        Path(app.outdir, "_static").mkdir(exist_ok=True)
        listed = json.dumps(_pages, separators=(",", ":"))
        Path(app.outdir, "_static", "passages.js").write_text(f"const PAGES = {listed};", "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("doctree-resolved", _list_passages)
    app.connect("html-page-context", _add_scripts)
