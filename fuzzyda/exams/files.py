"""Every file in a folder or a zip, and in the zips within those."""

import io
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from time import localtime
from typing import IO
from zipfile import BadZipFile, ZipFile

from fuzzyda.errors import InputError

_MOST_BYTES, _DEEPEST, _MOST_IN_A_STUDENTS_ZIP = 50_000_000, 2, 200
_UNREADABLE = BadZipFile, EOFError, OSError, RuntimeError, ValueError, zlib.error


@dataclass(frozen=True)
class File:
    """The `parts` of a path, and the `content` that is there, or the `fault` that hides it."""

    parts: tuple[str, ...]
    time: tuple[int, ...]
    content: bytes = b""
    fault: str = ""

    def __str__(self) -> str:
        return "/".join(self.parts)


def files_in(source: Path, but_for: Path) -> Iterator[File]:
    """`but_for` is the exam's own folder, with its blank papers, which `source` may lie around."""
    if source.is_dir():
        is_inside = source.resolve().is_relative_to(but_for) and source.resolve() != but_for
        for path in sorted(source.rglob("*")):
            if path.is_file() and (is_inside or not path.resolve().is_relative_to(but_for)):
                yield from _on_disk(path, path.relative_to(source).parts)
    elif not source.is_file():
        raise InputError(f"{source} is not there. Name the folder or the zip of the submissions.")
    elif source.suffix.lower() == ".ipynb":
        yield from _on_disk(source, source.parts[-2:])
    else:
        try:
            archive = ZipFile(source)
        except _UNREADABLE:
            remedy = "Name a folder, or download the submissions again."
            raise InputError(f"{source} is not a zip that can be opened. {remedy}") from None
        with archive:
            yield from _members(archive, (), 0)


def _is_litter(parts: tuple[str, ...]) -> bool:
    hidden = (part.startswith(".") and part not in (".", "..") for part in parts)
    return any(hidden) or bool({"__MACOSX", "__pycache__", "Thumbs.db"} & set(parts))


def _on_disk(path: Path, parts: tuple[str, ...]) -> Iterator[File]:
    if _is_litter(parts):
        return
    try:
        with path.open("rb") as stream:
            yield from _opened(stream, parts, localtime(path.stat().st_mtime), 0)
    except OSError as error:
        yield File(parts, (), fault=f"cannot be read: {error.strerror}")


def _members(archive: ZipFile, within: tuple[str, ...], depth: int) -> Iterator[File]:
    for member in archive.infolist():
        parts = (*within, *member.filename.replace("\\", "/").split("/"))
        if parts[-1] and not _is_litter(parts):
            try:
                with archive.open(member) as stream:
                    yield from _opened(stream, parts, member.date_time, depth)
            except _UNREADABLE:
                yield File(parts, (), fault="is damaged, or locked with a password")


def _opened(
    stream: IO[bytes], parts: tuple[str, ...], time: tuple[int, ...], depth: int
) -> Iterator[File]:
    content = stream.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        yield File(parts, time, fault=f"is over {_MOST_BYTES // 10**6} MB")
    elif not parts[-1].lower().endswith(".zip"):
        yield File(parts, time, content)
    else:
        try:
            archive = ZipFile(io.BytesIO(content))
        except _UNREADABLE:
            yield File(parts, time, fault="is a zip that cannot be opened")
            return
        if depth < _DEEPEST and (not depth or len(archive.infolist()) <= _MOST_IN_A_STUDENTS_ZIP):
            yield from _members(archive, parts, depth + 1)
        else:
            yield File(parts, time, fault="has too many files, or zips within zips")
