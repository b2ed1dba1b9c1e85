"""A graph as DOT, laid out by Graphviz and embedded as an image."""

import os
import shutil
import subprocess
from base64 import b64encode
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import lru_cache
from html import escape
from xml.etree import ElementTree

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.display.text import Pieces, pieces

INK, MUTED = "#24292f", "#6e7781"
PICKED_OUT = {"color": "#d9730d", "penwidth": "2.5"}

_SVG = "http://www.w3.org/2000/svg"
_FONT = "Helvetica,Arial,sans-serif"
_NO_GRAPHVIZ = (
    "No diagram: pygraphviz did not load and there is no dot program. "
    "Install Graphviz (graphviz.org/download) to see one."
)


class Drawing:
    """Nodes and edges whose labels are always shown as typed."""

    def __init__(self, description: str, **graph: str) -> None:
        import graphviz

        self.description = description
        common = {"fontname": _FONT, "color": INK, "fontcolor": INK}
        self.graph = graphviz.Digraph(
            graph_attr={"rankdir": "LR", "bgcolor": "white", "pad": "0.15", **graph},
            node_attr={**common, "fontsize": "12"},
            edge_attr={**common, "fontsize": "11", "arrowsize": "0.7", "color": "#57606a"},
        )
        self._lines: dict[str, list[Pieces]] = {}

    def node(self, key: str, *lines: Hashable, width_of_text: int = 16, **attributes: str) -> None:
        """A node with some lines of text. `key` is the program's, and never a user's name."""
        self._lines[key] = [pieces(line, width_of_text) for line in lines]
        plain = ["".join(text for _, text in line) for line in self._lines[key]]
        self.graph.node(key, _label(plain), id=key, **attributes)

    def edge(self, source: str, target: str, *lines: str, **attributes: str) -> None:
        self.graph.edge(source, target, _label([f" {line} " for line in lines]), **attributes)

    def svg(self) -> str | None:
        """The drawing laid out, or None if there is no Graphviz to do it."""
        laid_out = _lay_out(self.graph.source)
        if laid_out is None:
            return None
        root = ElementTree.fromstring(laid_out)
        for group in root.iter(f"{{{_SVG}}}g"):
            lines = self._lines.get(group.get("id", ""), [])
            for element, line in zip(group.findall(f"{{{_SVG}}}text"), lines, strict=False):
                _set_scripts(element, line)
        ElementTree.register_namespace("", _SVG)
        return ElementTree.tostring(root, "unicode")

    def image(self) -> Html:
        """An image, since an untrusted notebook drops inline SVG. It is white in any theme."""
        svg = self.svg()
        if svg is None:
            return m.note(_NO_GRAPHVIZ)
        source = "data:image/svg+xml;base64," + b64encode(svg.encode()).decode()
        style = f"max-width:100%;height:auto;margin:0;border-radius:6px;border:{m.RULE};"
        style += "box-sizing:border-box;display:block;"
        return Html(f'<img src="{source}" alt="{escape(self.description)}" style="{style}">')


def _label(lines: list[str]) -> str:
    import graphviz

    # Graphviz reads backslashes and entities in a label, and a label in <…> as HTML.
    safe = (
        line.replace("&", "&amp;").replace("\\", "\\\\").replace('"', "&quot;") for line in lines
    )
    label: str = graphviz.nohtml("\\n".join(safe))
    return label


def _set_scripts(element: ElementTree.Element, line: Pieces) -> None:
    """Lower the subscripts of a line. Graphviz's own way to do so fails in some browsers."""
    if not any(mark for mark, _ in line):
        return
    element.text, level = None, 0
    for mark, text in line:
        wanted = {"": 0, "_": 3, "^": -5}[mark]
        span = ElementTree.SubElement(element, f"{{{_SVG}}}tspan", dy=str(wanted - level))
        span.text, level = text, wanted
        if mark:
            span.set("font-size", "80%")


@lru_cache(64)
def _lay_out(source: str) -> bytes | None:
    try:
        with _hushed():
            import pygraphviz

            return bytes(pygraphviz.AGraph(string=source).draw(format="svg", prog="dot"))
    except (ImportError, OSError):
        # The wheel's Graphviz needs a few system libraries, which a bare server may lack.
        if not (dot := shutil.which("dot")):
            return None
        done = subprocess.run(
            [dot, "-Tsvg"], input=source.encode(), capture_output=True, check=False
        )
        return done.stdout if done.returncode == 0 else None


@contextmanager
def _hushed() -> Iterator[None]:
    """Discard what C libraries print. The wheel's Fontconfig complains of the system's files."""
    standard_error = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(standard_error, 2)
        os.close(standard_error)
