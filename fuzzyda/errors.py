"""The errors that fuzzyda raises. Each names a value, its place and the remedy."""

import re
import textwrap
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from itertools import islice
from typing import Any


class FuzzydaError(Exception):
    """The base of every error that fuzzyda raises on purpose."""


class InputError(FuzzydaError, ValueError):
    """A value cannot be used where it was given."""


class StructureError(FuzzydaError):
    """An operation needs a law that the structure of weights lacks."""


class LimitExceeded(FuzzydaError):
    """A computation that may be endless reached a limit.

    `partial` holds what it had built: a transition tree, or the last matrix of an iteration.
    `certificate` is a proof that it would never end, or None if that is not known.
    """

    def __init__(self, message: str, partial: Any = None) -> None:
        super().__init__(message)
        self.message, self.partial = message, partial
        self.certificate: Any = None
        self.advice: Callable[[], str] | str = ""

    def __str__(self) -> str:
        if callable(self.advice):  # It takes a moment to find, and most of these errors go unread.
            self.advice = self.advice()
        lines = [self.message]
        if self.certificate:  # Where it stopped is still of use, but its doubts are not.
            stops = re.findall(r"(?m)^(.*) is not finished(.*)", self.message)
            lines = [str(self.certificate), *(f"{what} stopped{where}" for what, where in stops)]
        return "\n".join([*lines, self.advice]).strip()

    def _render_traceback_(self) -> list[str]:
        # Reaching a limit is an answer, not a bug, so IPython shows no stack for it.
        return [textwrap.fill(line, 95) for line in f"LimitExceeded: {self}".splitlines()]


class FileWarning(UserWarning):
    """A file was read or written in a way that its author may not have meant."""


def quoted(value: object, width: int = 60) -> str:
    """The `repr` of a value, cut short enough to stand in a message."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(values: Iterable[object], most: int = 12) -> str:
    """The first few values, quoted and separated by commas."""
    first = [quoted(value) for value in islice(values, most + 1)]
    return ", ".join(first[:most] + ["…"] * (len(first) > most)) or "none"


def suggestion(typed: object, choices: Iterable[str]) -> str:
    """A "Did you mean" sentence with a space before it, or nothing if no choice is close."""
    close = get_close_matches(str(typed), list(choices), n=1)
    return f" Did you mean {close[0]!r}?" if close else ""


def counted(number: int, noun: str, plural: str = "") -> str:
    """A number with its noun: "1 state", "2,000 states"."""
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def chosen(value: object, name: str, choices: Iterable[str]) -> str:
    """An argument that must be one of some words, checked."""
    if not isinstance(value, str) or value not in choices:
        close = suggestion(quoted(value).strip("'"), choices)
        raise InputError(f"{name} is {quoted(value)}.{close} Choose from {listed(choices, 20)}.")
    return value


def whole_number(value: object, name: str, least: int = 1) -> int:
    """An argument that counts something, checked."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise InputError(f"{name} is {quoted(value)}. Give a whole number, {least} or more.")
    return int(value.__index__())
