"""The Python that runs in the browser: Pyodide, Graphviz, and the wheels that it starts with."""

import json
import re
import shutil
import tarfile
from collections.abc import Mapping
from importlib.metadata import version
from pathlib import Path
from typing import Any
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

from fuzzyda.errors import InputError
from fuzzyda.publish.private import copy_public, exam_of
from fuzzyda.publish.running import say
from fuzzyda.publish.web.fetching import digest_of

KERNEL = "jupyterlite_pyodide_kernel"
EXTENSIONS = KERNEL, "jupyterlab_widgets", "anywidget"
"""The wheels that have a part for the page. The first two have no other."""

_HERE = Path(__file__).parent
_PACKAGE = _HERE.parents[1]
_LOCK = "pyodide-lock.json"
_INTERPRETER = "pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm", "python_stdlib.zip", _LOCK
_OF_THE_KERNEL = re.compile(r"/static/pypi/((?:ipykernel|piplite|pyodide_kernel)-.*\.whl)$")
_NOT_FOR_THE_BROWSER = {"__pycache__", "cli", "conftest.py", "course", "exams", "publish"}


def from_npm(package: Path, name: str) -> bytes:
    with tarfile.open(package) as archive:
        file = archive.extractfile(f"package/{name}")
        assert file
        return file.read()


def require_full_distribution(full: Path, packages: Mapping[str, Path]) -> None:
    """It must be of the release that the kernel was made for, and really hold Matplotlib."""
    ours = json.loads(from_npm(packages["pyodide"], _LOCK))["info"]
    release = packages["pyodide"].stem.removeprefix("pyodide-")
    try:
        lock = json.loads((full / _LOCK).read_bytes())
        needed = [*_INTERPRETER, lock["packages"]["matplotlib"]["file_name"]]
        lacking = [name for name in needed if not (full / name).is_file()]
        fault = f"lacks {lacking[0]}" if lacking else ""
        if lock["info"]["abi_version"] != ours["abi_version"]:
            fault = "is another release of Pyodide"
    except (OSError, ValueError, LookupError, TypeError):
        fault = f"has no {_LOCK} that lists Matplotlib"
    if fault:
        raise InputError(
            f"{full} {fault}. Unpack the full distribution of Pyodide {release}, and give "
            "--pyodide its folder."
        )


def write_runtime(
    folder: Path, packages: Mapping[str, Path], course: Path, full: Path | None
) -> list[str]:
    """Fill a new folder, and return the names of the packages that the kernel is to load."""
    if full:
        for line in copy_public(full, folder):
            say(line)
    else:
        folder.mkdir(parents=True)
        for name in _INTERPRETER:
            (folder / name).write_bytes(from_npm(packages["pyodide"], name))
    (folder / "viz.js").write_bytes(from_npm(packages["@viz-js/viz"], "dist/viz.js"))
    for name in "start.js", "output.js", "in_kernel.py":
        shutil.copyfile(_HERE / name, folder / name)
    lock = json.loads((folder / _LOCK).read_bytes())
    if not full:
        lock["packages"] = {}  # npm has the list, and none of the files.
    names = ["matplotlib"] if full else []
    for wheel in _wheels(folder, packages, course):
        entry = _entry(wheel)
        lock["packages"].setdefault(entry["name"], entry)
        names.append(entry["name"])
    (folder / _LOCK).write_text(json.dumps(lock), encoding="utf-8")
    return names


def _wheels(folder: Path, packages: Mapping[str, Path], course: Path) -> list[Path]:
    wheels = [
        Path(shutil.copyfile(file, folder / file.name))
        for name, file in packages.items()
        if file.suffix == ".whl" and name not in EXTENSIONS[:2]
    ]
    with ZipFile(packages[KERNEL]) as kernel:
        for found in filter(None, map(_OF_THE_KERNEL.search, kernel.namelist())):
            wheels.append(folder / found[1])
            wheels[-1].write_bytes(kernel.read(found.string))
    return [*wheels, _our_wheel(folder, course)]


def _our_wheel(folder: Path, course: Path) -> Path:
    """The library as it is installed here. The same files always give the same wheel."""
    files = {
        f"fuzzyda/{relative.as_posix()}": file.read_bytes()
        for file in _PACKAGE.rglob("*.*")
        if file.is_file()
        and _NOT_FOR_THE_BROWSER.isdisjoint((relative := file.relative_to(_PACKAGE)).parts)
    }
    for file in course.glob("exercises/*.ipynb"):  # `progress` reads the exercises' numbers there.
        if not exam_of(file):
            files[f"fuzzyda/course/exercises/{file.name}"] = file.read_bytes()
    release = version("fuzzyda")
    about = f"Metadata-Version: 2.1\nName: fuzzyda\nVersion: {release}\n"
    files[f"fuzzyda-{release}.dist-info/METADATA"] = about.encode()
    draft = folder / "fuzzyda.zip"
    with ZipFile(draft, "w") as wheel:
        for name in sorted(files):
            wheel.writestr(ZipInfo(name), files[name], ZIP_DEFLATED)
    # Another library gets another name, so that no browser takes an old one from its cache.
    return draft.rename(folder / f"fuzzyda-{release}-0{digest_of(draft)[:8]}-py3-none-any.whl")


def _entry(wheel: Path) -> dict[str, Any]:
    """All wheels are loaded at the start, side by side, so none needs its dependencies listed."""
    name, release, *_ = wheel.name.split("-")
    return {
        "name": name.replace("_", "-"),
        "version": release,
        "file_name": wheel.name,
        "sha256": digest_of(wheel),
        "install_dir": "site",
        "package_type": "package",
        "imports": [],
        "depends": [],
    }
