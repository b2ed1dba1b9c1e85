"""Copying a lecturer's files without those that must not be published: exams and progress."""

import shutil
from pathlib import Path

from fuzzyda import store
from fuzzyda.errors import InputError
from fuzzyda.exams.folder import is_exam

_PROGRESS_FORMAT = f'"{store.FORMAT}"'.encode()


def exam_of(path: Path) -> Path | None:
    """The exam's folder that `path` is or lies in, once symbolic links are followed."""
    real = path.resolve()
    return next((folder for folder in (real, *real.parents) if is_exam(folder)), None)


def is_built(folder: Path) -> bool:
    """Whether a book or a site has been written there."""
    return (folder / "_static" / "fuzzyda.css").exists()


def reason_to_leave_out(path: Path) -> str:
    """Why a file or folder is not published, or nothing if it may be."""
    if exam := exam_of(path):
        return "is an exam's folder" if exam == path.resolve() else f"is part of the exam {exam}"
    if _is_progress(path.resolve()):
        return "is a progress file, which holds someone's answers"
    if is_built(path):  # It may have pages that have been withdrawn since.
        return "is a book or a site that was built earlier"
    return ""


def _is_progress(path: Path) -> bool:
    if ".json" not in path.suffixes or not path.is_file():
        return False
    return path.name.startswith("progress.json") or _PROGRESS_FORMAT in path.read_bytes()


def require_public(path: Path) -> None:
    if reason := reason_to_leave_out(path):
        raise InputError(
            f"{path} {reason}, so it cannot be published. Name only what everyone may read."
        )


def copy_public(folder: Path, target: Path) -> list[str]:
    """Copy a folder, and return a line for each thing that is left out, apart from hidden files."""
    lines = []

    def is_left_out(path: Path) -> bool:
        if reason := reason_to_leave_out(path):
            lines.append(f"Left out {path}: it {reason}.")
        return bool(reason)

    def ignored(parent: str, names: list[str]) -> list[str]:
        return [n for n in names if n.startswith((".", "__")) or is_left_out(Path(parent, n))]

    if not is_left_out(folder):
        shutil.copytree(folder, target, ignore=ignored, dirs_exist_ok=True)
    return lines
