"""The folder that a book or a site is written to. A build replaces the last one, and only that."""

import json
import os
import re
import shutil
from collections.abc import Iterator
from contextlib import suppress
from html import unescape
from pathlib import Path
from urllib.parse import unquote

from fuzzyda.errors import InputError
from fuzzyda.files import write_atomically
from fuzzyda.publish.private import exam_of, is_built

PARTS = {"notebooks": "Lectures", "exercises": "Exercises", "docs": "Manual"}
_LIST = ".fuzzyda-files.json"
"""The files and folders that the last build wrote."""
_COPIES_OF_THE_COURSE = (
    "_downloads/" + "[0-9a-f]" * 32 + "/*",
    "_images/" + "[0-9a-f]" * 64 + ".*",
    "_sources/**/*.txt",
    "lite/api/contents/**/*",
    "lite/files/**/*",
    "lite/static/pyodide/fuzzyda-*.whl",
    "lite/static/pyodide/plots/*.json",
)


def require_room(folder: Path, course: Path) -> None:
    """Refuse a folder that has another use, or that would publish an exam with the pages."""
    if (folder / "index.html").exists() and not is_built(folder):
        raise InputError(f"{folder} holds another site's index.html. Name a new folder.")
    if folder.resolve() in [(course / name).resolve() for name in ("", *PARTS)]:
        raise InputError(f"{folder} holds the files of the course itself. Name a new folder.")
    if exam := exam_of(folder):
        raise InputError(f"{folder} would mix the pages with the exam {exam}. Name a new folder.")
    written = _last_build(folder)
    for path in _everything_in(folder):
        if path not in written and (path.is_dir() or path.is_symlink()) and exam_of(path):
            raise InputError(
                f"{folder} holds {path}, which would publish an exam. "
                "Move it out, or name a new folder."
            )
    folder.mkdir(parents=True, exist_ok=True)


def replace_build(new: Path, folder: Path) -> None:
    """Copy a finished build into `folder`, and remove what only the last build had."""
    before = _last_build(folder)
    now = {folder / path.relative_to(new) for path in new.rglob("*")}
    _write_list(folder, before | now)  # If this build is stopped, the next one still knows both.
    for path in sorted(before - now, reverse=True):
        if path.is_dir() and not path.is_symlink():
            with suppress(OSError):  # It stays if it has files of the lecturer's own.
                path.rmdir()
        else:
            path.unlink()
    shutil.copytree(new, folder, dirs_exist_ok=True)
    _write_list(folder, now)


def _everything_in(folder: Path) -> Iterator[Path]:
    """Symbolic links are not followed, so nothing outside the folder is ever removed."""
    for parent, folders, files in os.walk(folder):
        folders[:] = [name for name in folders if name != ".git"]
        yield from (Path(parent, name) for name in folders + files)


def _write_list(folder: Path, paths: set[Path]) -> None:
    names = sorted(path.relative_to(folder).as_posix() for path in paths)
    write_atomically(folder / _LIST, json.dumps(names, indent=0).encode())


def _last_build(folder: Path) -> set[Path]:
    try:
        paths = {folder / name for name in json.loads((folder / _LIST).read_bytes())}
    except (OSError, ValueError, TypeError):
        paths = set(_recognized(folder)) if is_built(folder) else set()
        paths |= {parent for path in paths for parent in path.parents}
    return paths.intersection(_everything_in(folder))


def _recognized(folder: Path) -> Iterator[Path]:
    """What came from the course, in a build that has no list of its files."""
    for pattern in _COPIES_OF_THE_COURSE:
        yield from folder.glob(pattern)
    yield from (folder / "_images" / file.name for file in folder.glob("lite/files/**/*"))
    for page in (page for name in PARTS for page in folder.glob(f"{name}/**/*.html")):
        text = page.read_text("utf-8", "replace") if page.is_file() else ""
        name = page.relative_to(folder).with_suffix("").as_posix()
        if "_static/fuzzyda.css" in text and f".pagename = '{name}'" in unescape(text):
            yield page
            for link in re.findall(r'"(?:\.\./)+((?:_images|decks)/[^"]+)"', text):
                if link.startswith("_images/") or unquote(link) == f"decks/{page.name}":
                    yield folder / unquote(unescape(link))
