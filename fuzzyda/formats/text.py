"""The text of a file, in whatever encoding it was saved."""

import codecs
import os
import re
from collections.abc import Iterator
from pathlib import Path

from fuzzyda.algebra.limits import limits
from fuzzyda.errors import InputError, bad_value, quoted

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]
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
    """The content of a file, or enough of it for `decoded` to see that it is too large."""
    try:
        with path.open("rb") as file:
            return file.read(limits.file_bytes + 1)
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}. Check the name.") from None


def decoded(content: bytes, name: object, encoding: str | None = None) -> tuple[str, bool]:
    """The text of a file, and whether its encoding had to be guessed to be Windows-1252."""
    for start, what in _NOT_TEXT.items():
        if content.startswith(start):
            raise InputError(f"{name} is {what}")
    if len(content) > limits.file_bytes:
        raise InputError(
            f"{name} is over {limits.file_bytes:,} bytes. To read it, raise fz.limits.file_bytes."
        )
    for each in [encoding] if encoding else _encodings(content):
        try:
            text = content.decode(each)
        except (LookupError, TypeError):
            raise InputError(f"There is no encoding {quoted(each)}. Try cp1250 or utf-8.") from None
        except ValueError:
            continue
        # DOS ended a file with Ctrl-Z.
        return text.lstrip("\ufeff").rstrip("\x1a"), each == "cp1252" != encoding
    raise InputError(f"{name} is not {encoding or 'UTF-8'} text. Save it as UTF-8.")


def is_marked(content: bytes) -> bool:
    return content.startswith(tuple(mark for mark, _ in _MARKS))


def _encodings(content: bytes) -> list[str]:
    if marked := [name for mark, name in _MARKS if content.startswith(mark)]:
        return marked[:1]
    if content.count(0) > len(content) // 8:
        return ["utf-16-le" if content[1::2].count(0) > content[::2].count(0) else "utf-16-be"]
    declared = re.match(rb"\s*<\?xml[^>]{,100}encoding=.((?i:iso|windows)[\w-]+)", content)
    return ["utf-8", declared[1].decode() if declared else "cp1252"]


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
