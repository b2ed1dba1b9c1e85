"""An editor's uploads and downloads, and controls for the options that their messages name."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Any, Self

from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import NAMES, named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, Message, Option, counted, option
from fuzzyda.formats import loading
from fuzzyda.formats.source import MissingStructure

_ENCODINGS = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "iso-8859-2": "Central European, ISO",
    "mac-roman": "Western European, Mac",
    "gb18030": "Simplified Chinese",
    "big5": "Traditional Chinese",
    "cp932": "Japanese",
    "cp949": "Korean",
    "utf-16-le": "Unicode",
    "utf-16-be": "Unicode",
}
_MENUS = {
    "encoding": {code: f"{title} ({code})" for code, title in _ENCODINGS.items()},
    "structure": {name: name for name in NAMES},
    "format": {name: name for name in loading.READERS},
}


@dataclass(frozen=True)
class Upload:
    """A file, and those options of `load` that the user has chosen for it."""

    name: str
    content: bytes
    encoding: str | None = None
    format: str | None = None
    structure: str | None = None
    columns: str | None = None
    labels: frozenset[str] = frozenset()

    def with_option(self, name: str, value: Any) -> Self:
        chosen: dict[str, Any] = {name: self.labels | {value} if name == "labels" else value}
        return replace(self, **chosen)

    def read(self, structure: Structure) -> tuple[Automaton, list[str]]:
        """The automaton and the notices. Weights that name no structure are read in `structure`."""
        file = loading.opened(self.content, self.name, self.encoding)
        file.is_for_editor, file.labels, file.columns = True, self.labels, self.columns
        file.structure = named(self.structure) if self.structure else None
        try:
            A = loading.read(file, self.format)
        except MissingStructure:
            file.structure, file.notices = structure, []
            file.notice(None, f"its weights are read in {structure.name}, as chosen above.")
            try:
                A = loading.read(file, self.format)
            except InputError as error:
                advice = " If its weights are right, choose another " + option("structure") + "."
                raise InputError(error.wording + advice) from None
        if file.empty_moves:
            removed = f"it has {counted(file.empty_moves, 'empty move')}, and the editor has none."
            file.notice(None, f"{removed} A state took over the arrows of those that they led to.")
        return A, file.notices

    def controls(self, messages: Iterable[str]) -> list[dict[str, Any]]:
        """A menu or a button for each option that was named. A menu stays once it has been used."""
        options = _options_in(messages)
        menus = [
            {"name": name, "menu": menu, "value": getattr(self, name) or ""}
            for name, menu in _MENUS.items()
            if getattr(self, name) or any(each.name == name for each in options)
        ]
        return menus + [
            _button("Read with", each)
            for each in options
            if each.name in ("columns", "labels") and each.value
        ]


@dataclass(frozen=True)
class Download:
    """The ending of a file's name, and the option of `save`."""

    extension: str
    rename: bool = False

    def with_option(self, name: str, value: Any) -> Self:
        return replace(self, **{name: value})

    def controls(self, messages: Iterable[str]) -> list[dict[str, Any]]:
        options = _options_in(messages)
        return [_button("Download with", each) for each in options if each.name == "rename"]


def _options_in(messages: Iterable[str]) -> list[Option]:
    parts = (part for message in messages for part in Message(message).parts)
    return list(dict.fromkeys(part for part in parts if isinstance(part, Option)))


def _button(verb: str, offered: Option) -> dict[str, Any]:
    return {"name": offered.name, "value": offered.value, "title": f"{verb} {offered}"}
