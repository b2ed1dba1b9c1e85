"""Putting the site together, and showing it on this machine."""

import shutil
from collections.abc import Sequence
from copy import deepcopy
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from tempfile import TemporaryDirectory
from urllib.parse import quote

from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from fuzzyda.errors import InputError
from fuzzyda.publish import book, require_extra, slides
from fuzzyda.publish.exercises import for_reading
from fuzzyda.publish.output import replace_build, require_room
from fuzzyda.publish.private import copy_public, require_public
from fuzzyda.publish.running import executed, say
from fuzzyda.publish.web.fetching import fetched
from fuzzyda.publish.web.lite import write_lite
from fuzzyda.publish.web.runtime import require_full_distribution


def write_site(
    course: Path, own: Sequence[Path], folder: Path, full: Path | None, timeout: int
) -> None:
    """Build the site aside, and put it into `folder` once it is whole."""
    require_extra("jupyterlite_core", "The site needs")
    book.require_course(course)
    require_room(folder, course)
    with TemporaryDirectory() as scratch:
        site = Path(scratch, "site")
        course = _with_own(course, own, Path(scratch, "course")) if own else course
        packages = fetched()
        if full:
            require_full_distribution(full, packages)
        ran = dict(executed(book.chapters(course), timeout, for_reading))
        say("Building JupyterLite")
        write_lite(site / "lite", course, ran.values(), packages, full)
        lectures = {path: each for path, each in ran.items() if path.parent.name == "notebooks"}
        slides.write_decks(list(lectures), deepcopy(lectures).items(), site / "decks")
        for path, notebook in ran.items():
            _add_links(path, notebook, path in lectures)
        book.write_pages(course, ran.items(), site)
        replace_build(site, folder)
    (folder / ".nojekyll").touch()  # Or GitHub Pages would leave out the folders like _static.
    say(f"Wrote the site to {folder}")


def _with_own(course: Path, own: Sequence[Path], copy: Path) -> Path:
    """A copy of the course, with a user's notebooks, files and folders among its lectures."""
    left_out = book.copy_course(course, copy)
    (copy / "notebooks").mkdir(parents=True, exist_ok=True)
    for path in own:
        if not path.exists():
            raise InputError(f"There is no {path}. Name a notebook, or a file or folder it uses.")
        require_public(path)
        target = copy / "notebooks" / path.resolve().name
        if path.is_dir():
            left_out += copy_public(path, target)
        elif target.exists() and target.read_bytes() != path.read_bytes():
            raise InputError(f"The site already has a {path.name}. Rename {path}.")
        else:
            shutil.copyfile(path, target)
    for line in left_out:
        say(line)
    return copy


def _add_links(path: Path, notebook: NotebookNode, is_lecture: bool) -> None:
    """Under its title, a page leads to the other forms of the same chapter."""
    name = quote(path.stem)
    run = f"../lite/lab/index.html?path={path.parent.name}/{name}.ipynb&amp;run"
    links = {"▶ Run this chapter" if is_lecture else "▶ Run these exercises": run}
    if is_lecture:
        links["Slides"] = f"../decks/{name}.html"
    other, title = ("exercises", "Exercises") if is_lecture else ("notebooks", "Chapter")
    if (path.parents[1] / other / path.name).exists():
        links[title] = f"../{other}/{name}.html"
    row = "".join(f'<a href="{address}">{text}</a>' for text, address in links.items())
    row = f'<nav class="fz-forms" aria-label="Other forms of this page">{row}</nav>'
    first = next((cell for cell in notebook.cells if cell.cell_type == "markdown"), None)
    if first and first.source.startswith("# "):
        heading, _, rest = first.source.partition("\n")
        first.source = f"{heading}\n\n{row}\n\n{rest}"
    else:
        notebook.cells.insert(0, new_markdown_cell(row))  # type: ignore[no-untyped-call]


class _Handler(SimpleHTTPRequestHandler):
    # A system's own table may lack these, and a browser runs none of them under another type.
    extensions_map = {  # noqa: RUF012
        ".js": "text/javascript",
        ".mjs": "text/javascript",
        ".wasm": "application/wasm",
    }

    def log_message(self, *_: object) -> None:
        pass


def server(folder: Path, port: int) -> ThreadingHTTPServer:
    """A server for this machine alone. A browser keeps work by port, so no other is tried."""
    try:
        return ThreadingHTTPServer(("127.0.0.1", port), partial(_Handler, directory=str(folder)))
    except (OSError, OverflowError) as error:
        raise InputError(f"The port {port} cannot be used: {error}. Give another --port.") from None
