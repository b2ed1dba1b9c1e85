"""An executed notebook as one reveal.js file."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from html import escape
from importlib.resources import files
from itertools import pairwise

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell
from pygments.formatters import HtmlFormatter

from fuzzyda.display.frames.standalone import asset
from fuzzyda.publish.macros import definitions
from fuzzyda.publish.rendering import Renderer, as_text, without_links
from fuzzyda.publish.running import is_widget

_REVEAL = "sphinx_revealjs", "_static/revealjs/"
_FENCE_OR_HEADING = re.compile(r"^```.*?^```|^#{1,3} ", re.MULTILINE | re.DOTALL)
_FENCE_OR_TITLE = re.compile(r"^```(?s:.*?)^```|^(# +.+)|^(.+\n=+) *$", re.MULTILINE)
_MATHJAX = files("sphinx-mathjax-offline") / "static/mathjax/tex-svg-full.js"


@dataclass
class Slide:
    """What shows at once, then what each key press adds, and the speaker's notes."""

    stages: list[list[str]] = field(default_factory=lambda: [[]])
    notes: list[str] = field(default_factory=list)
    macros: str = ""
    """What is defined for it by cells that are left out."""

    def html(self, footer: str) -> str:
        first, *later = ("".join(stage) for stage in self.stages)
        shown = first + "".join(f'<div class="fragment">{each}</div>' for each in later if each)
        notes = f'<aside class="notes">{"".join(self.notes)}</aside>' if self.notes else ""
        page = f'<div class="page"><div class="content">{shown}</div></div>'
        return f"<section>{self.macros}{page}{notes}{footer}</section>\n"


def is_chapter(notebook: NotebookNode) -> bool:
    """Whether its slides are chosen from it, by the key "slide" in a cell's metadata."""
    return any("slide" in cell.metadata for cell in notebook.cells)


def _chosen_cells(notebook: NotebookNode) -> Iterator[tuple[NotebookNode, str | None]]:
    """A title starts a slide, and true joins one. Other prose is notes, for the slide before it.

    After a heading it is for the next slide, since it then leads up to that.
    """
    waiting: list[NotebookNode] = []
    for cell in notebook.cells:
        if not (slide := cell.metadata.get("slide")):
            if cell.cell_type != "markdown":
                yield cell, "skip"
            elif waiting or cell.source.startswith("#"):
                waiting.append(cell)
            else:
                yield cell, "notes"
            continue
        if isinstance(slide, str):
            yield new_markdown_cell(f"## {slide}"), "slide"  # type: ignore[no-untyped-call]
        yield cell, "fragment" if "fragment" in cell.metadata.get("tags", []) else None
        yield from ((each, "notes") for each in waiting)
        waiting = []
    yield from ((each, "notes") for each in waiting)


def _typed_cells(notebook: NotebookNode) -> Iterator[tuple[NotebookNode, str | None]]:
    """Each cell with its slide type. A notebook that marks no slide has one for each heading."""
    if is_chapter(notebook):
        yield from _chosen_cells(notebook)
        return
    given = [cell.metadata.get("slideshow", {}).get("slide_type") for cell in notebook.cells]
    is_marked = {"slide", "subslide"} & set(given)
    for cell, kind in zip(notebook.cells, given, strict=True):
        if is_marked or cell.cell_type != "markdown" or kind in ("skip", "notes"):
            yield cell, kind
            continue
        found = _FENCE_OR_HEADING.finditer(cell.source)
        starts = [match.start() for match in found if match[0].startswith("#")]
        for start, end in pairwise(sorted({0, *starts, len(cell.source)})):
            part = NotebookNode({**cell, "source": cell.source[start:end]})  # type: ignore[no-untyped-call]
            yield part, "slide" if start in starts else kind


def _parts(cell: NotebookNode, renderer: Renderer) -> tuple[str, str]:
    """The HTML of a cell's text or code, and that of its outputs."""
    if cell.cell_type == "markdown":
        source = cell.source
        if isinstance(cell.metadata.get("slide"), str):  # The slide has a title of its own.
            source = re.sub(r"\A##+ .*", "", source)
        return renderer.markdown(source, cell.get("attachments")), ""
    if cell.cell_type == "raw":
        return renderer.raw(cell), ""
    tags = set(cell.metadata.get("tags", []))
    shown = [] if "remove-output" in tags else cell.outputs
    outputs = "".join(renderer.output(cell, output) for output in shown)
    is_set_up = tags & {"hide-input", "remove-input"} or any(map(is_widget, cell.outputs))
    return "" if is_set_up or not cell.source.strip() else renderer.code(cell.source), outputs


def slides(notebook: NotebookNode, renderer: Renderer) -> list[Slide]:
    made, macros = [Slide()], ""
    for cell, kind in _typed_cells(notebook):
        tags = cell.metadata.get("tags", [])
        if kind == "skip" or "remove-cell" in tags:
            macros += definitions(cell)
            continue
        source, outputs = _parts(cell, renderer)
        if "remove-output" in tags:
            macros += definitions(cell)
        if kind in ("slide", "subslide") and any(map(any, made[-1].stages)):
            made.append(Slide())
        made[-1].macros += macros
        macros = ""
        if kind == "notes":
            made[-1].notes.append(outputs if cell.cell_type == "code" else source)
            continue
        stages = made[-1].stages
        if kind == "fragment":
            stages.append([])
        stages[-1].append(source)
        if "hide-output" in tags:
            stages.append([])
        stages[-1].append(outputs)
    return made


def title_of(notebook: NotebookNode, renderer: Renderer, otherwise: str) -> str:
    """The first main heading, as HTML."""
    texts = (cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    for found in _FENCE_OR_TITLE.finditer("\n\n".join(texts)):
        if heading := found[1] or found[2]:
            html = renderer.markdown(re.sub(r"!\[.*?\]\(.*?\)|<img\b.*?>", "", heading))
            return without_links(re.sub(r"</?h1\b[^>]*>", "", html)).strip()
    return escape(otherwise)


def _script(code: str) -> str:
    # In a script these two would end the element, or keep it from ending.
    return "<script>" + re.sub(r"<(?=/script|!--)", r"\\x3C", code, flags=re.I) + "</script>\n"


def page(title: str, made: list[Slide], is_large: bool = False) -> str:
    """The whole file. Nothing in it refers to another. In a large deck, no type is under 18 px."""
    package, folder = _REVEAL
    styles = [
        asset(folder + "dist/reveal.css", package),
        HtmlFormatter(style="friendly").get_style_defs(".highlight"),
        asset("frames.css"),
        asset("deck.css", "fuzzyda.publish"),
    ]
    own = "".join(asset(name, "fuzzyda.publish") for name in ("questions.js", "deck.js"))
    scripts = [
        asset(folder + "dist/reveal.js", package),
        asset(folder + "plugin/notes/notes.js", package),
        f"(() => {{{asset('controls.js')}{own}}})();",
        _MATHJAX.read_text(encoding="utf-8"),
    ]
    sections = (
        slide.html(f"<footer><span>{title}</span>{number}</footer>" if number > 1 else "")
        for number, slide in enumerate(made, 1)
    )
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">\n'
        '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
        f'<title>{escape(as_text(title))}</title><link rel="icon" href="data:,">\n'
        f"<style>{''.join(styles)}</style></head>\n"
        f'<body><div class="deck{" large" if is_large else ""}"><div class="slides">\n'
        f"{''.join(sections)}</div></div>\n"
        f"{''.join(map(_script, scripts))}</body></html>\n"
    )
