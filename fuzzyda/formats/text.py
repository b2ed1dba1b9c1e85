"""The bytes of a file, and its text."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path

from fuzzyda.algebra.limits import limits
from fuzzyda.errors import InputError, bad_value, option, quoted, remedy_for_file

_MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
NAME_THE_ENCODING = "name its encoding, as in " + option("encoding", "cp1250")
_WORKBOOK = "a workbook. In the spreadsheet, save it as CSV UTF-8."
_NOT_TEXT = {
    b"PK\x03\x04": _WORKBOOK,
    b"\xd0\xcf\x11\xe0": _WORKBOOK,
    b"\xd6\xfd\xb2\x7e": "a binary OpenFst file. Turn it into text with fstprint.",
    b"\x74\xfb\xb2\x7e": "a binary OpenFst symbol table. Give the table as text.",
    b"\x5c\xf3\xb2\x7e": "an OpenFst archive. Unpack it with farextract, and then use fstprint.",
    b"\x5c\x51\x56\x00": "an OpenFst archive. Unpack it with farextract, and then use fstprint.",
    b"HFST\0": "a binary HFST file. Turn it into text with hfst-fst2txt.",
    b"\x1f\x8b": "compressed. Unpack it with gunzip, or if foma saved it, use foma's write att.",
    b"##foma-net": "in foma's own format. Turn it into text with foma's write att.",
    b"\xac\xed\x00\x05": "a Java object. If an old JFLAP saved it, save it there again as .jff.",
}
"""What a file is, by how it starts."""


def a_path(path: object, place: str = "path") -> Path:
    """An argument that must name a file, checked."""
    if not isinstance(path, str | os.PathLike) or not Path(path).name or "\0" in str(path):
        raise bad_value(place, path, 'Give the name of a file, such as "A.json".')
    try:
        os.fsencode(path)
    except UnicodeError:
        remedy = "This locale cannot spell that name. Choose another, or set PYTHONUTF8=1."
        raise bad_value(place, path, remedy) from None
    return Path(os.path.expanduser(path))


def read_bytes(path: Path) -> bytes:
    """The content of a file, or enough of it for `check_content` to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(limits.file_bytes + 1)
    except OSError as error:
        remedy = remedy_for_file(error) if isinstance(error, PermissionError) else "Check the name."
        raise InputError(f"{path} cannot be read: {error.strerror}. {remedy}") from None


def check_content(content: bytes, name: object) -> None:
    """Refuse a file that is too large, or of a kind that cannot be read."""
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"{name} is {what}")
    if len(content) > limits.file_bytes:
        raise InputError(
            f"{name} is over {limits.file_bytes:,} bytes. To read it, raise fz.limits.file_bytes."
        )


def decoded(
    content: bytes,
    name: object,
    encoding: str | None = None,
    remedy: str = "Save it as UTF-8, or " + NAME_THE_ENCODING,
) -> str:
    """The text of a file. A byte-order mark decides, then `encoding`, and the default is UTF-8."""
    check_content(content, name)
    encoding = next((_MARKS[mark] for mark in _MARKS if content.startswith(mark)), encoding)
    try:
        text = content.decode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise InputError(f"There is no encoding {quoted(encoding)}. Try cp1250 or utf-8.") from None
    except ValueError:
        raise InputError(f"{name} is not {encoding or 'UTF-8'} text. " + remedy + ".") from None
    if "\0" in text:  # UTF-16 with no mark can be valid UTF-8.
        raise InputError(f"{name} has a zero byte, so it is not UTF-8 text. " + remedy + ".")
    return text.lstrip("\ufeff").rstrip("\x1a")  # DOS ended a file with Ctrl-Z.


def lines_of(text: str) -> list[str]:
    """Lines as an editor counts them. `str.splitlines` also breaks at signs that can be letters."""
    return re.split(r"\r\n|\r|\n", text)


def split_lines(text: str, comments: bool = True) -> Iterator[tuple[int, list[str]]]:
    """The number and the fields of each line that is neither blank nor a # comment."""
    for number, line in enumerate(lines_of(text), 1):
        if (fields := line.split()) and not (comments and fields[0].startswith("#")):
            yield number, fields


def is_number(text: str) -> bool:
    """Whether some text is a whole number from 0 up, of a length that could count something."""
    return text.isascii() and text.isdigit() and len(text) <= 18
