"""How the mathematics reaches a display without knowing of one."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import singledispatch
from typing import Any, Self

from fuzzyda.errors import chosen

MOST_COLUMNS = 12
"""The widest table that is shown, and so the largest whose arithmetic is spelled out."""


@dataclass(slots=True)
class Settings:
    """How things are shown. Assign to a field of `fz.settings` to change it.

    >>> fz.settings.empty_word = "λ"
    >>> fz.first_words(fz.regex("a*"), 2)
    {λ, a, …}
    >>> fz.settings.empty_word = "ε"
    """

    empty_word: str = "ε"
    """The sign for the empty word, "ε" or "λ". Both are always read."""

    def __setattr__(self, name: str, value: object) -> None:
        chosen(name, "The name of the setting", ["empty_word"])
        object.__setattr__(self, name, chosen(value, f"fz.settings.{name}", ("ε", "λ")))


settings = Settings()


class _EmptyWord(str):
    """A script that stands for the empty word, and not for a letter of that name."""


def _shown(text: str) -> str:
    return settings.empty_word if isinstance(text, _EmptyWord) else text


@singledispatch
def html(thing: object) -> str | None:
    """The HTML of a thing. `fuzzyda.display` registers one renderer for each type."""
    return None


@singledispatch
def steppable(trace: object, most_steps: int) -> str:
    """A trace as HTML that steps through it. `fuzzyda.display` registers the renderer."""
    raise NotImplementedError


class Rich:
    """A thing that a notebook shows with the renderer registered for its type."""

    __slots__ = ()

    def _repr_html_(self) -> str | None:
        return html(self)


class Value(Rich):
    """A thing that equals another with the same parts, as its copy or its pickle has."""

    def _parts(self) -> tuple[Any, ...]:
        """What makes it what it is. The first can be hashed, and those slow to compare are last."""
        raise NotImplementedError

    def __eq__(self, other: object) -> bool:
        return self is other or (type(other) is type(self) and self._parts() == other._parts())

    def __hash__(self) -> int:
        return hash(self._parts()[0])


class Notation(str):
    """Text that remembers its subscripts and superscripts.

    The template marks them as `_[...]` and `^[...]`. Fields are filled in after the marks are
    read, so a user's letter is never taken for a mark.

    >>> name = Notation("σ_[{u}]", u="xy")
    >>> name, name.pieces
    ('σ_xy', (('', 'σ'), ('_', 'xy')))
    """

    pieces: tuple[tuple[str, str], ...]

    def __new__(cls, template: str, **fields: object) -> Self:
        found = re.findall(r"([_^])\[(.*?)\]|((?:(?![_^]\[).)+)", template)
        pieces = []
        for mark, inner, plain in found:
            text = (inner or plain).format(**fields)
            is_empty = inner in ("ε", "{u}") and text in ("ε", settings.empty_word)
            pieces.append((mark, _EmptyWord("ε") if is_empty else text))
        return cls.of(*pieces)

    @classmethod
    def of(cls, *pieces: tuple[str, str]) -> Self:
        """Notation from pairs of a mark ("", "_" or "^") and a text."""
        self = super().__new__(cls, "".join(mark + text for mark, text in pieces))
        self.pieces = pieces
        return self

    @classmethod
    def joined(cls, *parts: object) -> Self:
        """Names and text run together. Each part that has scripts keeps them."""
        each = (getattr(part, "pieces", None) or [("", str(part))] for part in parts)
        return cls.of(*(piece for pieces in each for piece in pieces))

    @classmethod
    def listed(cls, parts: Iterable[object], between: str = ", ") -> Self:
        """Names with some text between them."""
        return cls.joined(*[piece for part in parts for piece in (between, part)][1:])

    @property
    def shown(self) -> tuple[tuple[str, str], ...]:
        """The pieces, with the chosen sign for the empty word. The name itself always has ε."""
        return tuple((mark, _shown(text)) for mark, text in self.pieces)

    def __str__(self) -> str:
        return "".join(mark + text for mark, text in self.shown)

    def __reduce__(self) -> tuple[Any, ...]:
        return Notation.of, self.pieces
