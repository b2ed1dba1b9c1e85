"""The errors that fuzzyda raises. Each names a value, its place and the remedy."""

import errno
import linecache
import textwrap
import traceback
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from functools import partial
from itertools import islice
from typing import Any, NamedTuple, Self, TypeVar

Error = TypeVar("Error", bound=BaseException)


class Option(NamedTuple):
    """An argument that a message names. The command line has its own spelling for it."""

    name: str
    value: str | bool | None = None

    def __str__(self) -> str:
        if self.value is None:
            return self.name
        if self.name == "method":
            return f"fz.{self.value}"
        return f"{self.name}=True" if self.value is True else f'{self.name}="{self.value}"'


class Message(str):
    """Text that remembers where it names an `Option`. Adding text to it keeps that."""

    parts: tuple[object, ...]

    def __new__(cls, *parts: object) -> Self:
        self = super().__new__(cls, "".join(map(str, parts)))
        nested = (part.parts if isinstance(part, Message) else [part] for part in parts)
        self.parts = tuple(part for each in nested for part in each)
        return self

    def __add__(self, after: str) -> "Message":
        return Message(self, after)

    def __radd__(self, before: str) -> "Message":
        return Message(before, self)


def option(name: str, value: str | bool | None = None) -> Message:
    return Message(Option(name, value))


class FuzzydaError(Exception):
    """The base of every error that fuzzyda raises on purpose."""

    @property
    def wording(self) -> Message:
        return Message(*self.args)

    def _render_traceback_(self) -> list[str]:
        return _brief_traceback(self)


class InputError(FuzzydaError, ValueError):
    """A value cannot be used where it was given.

    Where the fault is in one argument, `place` names it, `value` is it, and `remedy` says what to
    give. Where it is in a file, `file` and `line` say where.
    """

    place: str = ""
    value: Any = None
    remedy: str = ""
    file: str | None = None
    line: int | None = None


def bad_value(place: str, value: object, remedy: str) -> InputError:
    error = InputError(f"{place} is {quoted(value)}. " + remedy)
    error.place, error.value, error.remedy = place, value, remedy
    return error


class FormulaError(InputError):
    """A construction of your own is at fault: the `formula` that is its `place`, such as child."""

    formula: str = ""


class StructureError(FuzzydaError):
    """An operation needs a law that the structure of weights lacks. `lack` says so in short."""

    def __init__(self, *message: str, lack: str = "") -> None:
        super().__init__(*message)
        self.lack = lack


class LimitExceeded(FuzzydaError):
    """A computation that may be endless reached a limit.

    `limit` is the field of `fz.limits` that it reached. `what` is the search that stopped, and
    `how_far` it had come. `partial` holds what it had built: a transition tree, or the last matrix
    of an iteration. `certificate` is a proof that it would never end, or None if that is not known.
    """

    def __init__(
        self, message: str = "", partial: Any = None, *, limit: str = "", instead: str = ""
    ) -> None:
        super().__init__(message)
        self.reason, self.partial, self.limit, self.instead = message, partial, limit, instead
        self.context = self.what = self.how_far = ""
        self.may_be_endless = False
        self.proof: Any = None
        self.advice: Callable[[], str] | str = ""

    def stops(self, what: str, how_far: str, may_be_endless: bool, partial: Any) -> Self:
        # A limit is reached deep inside a search, which then notes here that it was under way.
        self.what, self.how_far, self.may_be_endless = what, how_far, may_be_endless
        self.partial = partial
        return self

    @property
    def certificate(self) -> Any:
        if callable(self.proof):  # It takes a moment to find, and many of these errors go unread.
            self.proof = self.proof()
        return self.proof

    @certificate.setter
    def certificate(self, proof: Any) -> None:
        self.proof = proof

    @property
    def bound(self) -> str:
        return "the limit on arithmetic" if self.limit == "work" else "the limit"

    @property
    def remedy(self) -> str:
        remedies = {
            "states": "pass a larger " + option("max_states"),
            "work": "pass " + option("max_states") + ", which lifts that limit",
        }
        remedy = remedies.get(self.limit, f"raise fz.limits.{self.limit}")
        return remedy + ", or " + self.instead if self.instead else remedy

    def _told(self, verb: str) -> str:
        """What stopped, where and why."""
        stopped = " ".join(filter(None, [self.what or "The computation", verb, self.how_far]))
        reason = self.reason or f"that is {self.bound}"
        return f"{stopped}: {reason}." if self.limit else f"{stopped}."

    @property
    def message(self) -> str:
        """What stopped and how to go on, without the certificate."""
        if not self.limit and not self.what:
            return self.reason
        lines = [self.context, self._told("is not finished" if self.what else "stopped")]
        told = "\n".join(filter(None, lines))
        doubt = "It may be endless; to try further" if self.may_be_endless else "To go further"
        return f"{told}\n{doubt}, " + self.remedy + "." if self.limit else told

    @property
    def wording(self) -> Message:
        if callable(self.advice):
            self.advice = self.advice()
        # With a proof, where it stopped is still of use, but its doubts are not.
        told = self.message
        if self.certificate:
            where = f"\n{self._told('stopped')}" if self.limit or self.what else ""
            told = f"{self.certificate}{where}"
        return Message(told, "\n", self.advice) if self.advice else Message(told)

    def __str__(self) -> str:
        return str(self.wording)


class FileWarning(UserWarning):
    """A file was read as its own tool reads it, which may not be meant, or lacks some detail."""


def remedy_for_file(error: OSError) -> str:
    """What to do about a file that the system would not read or write."""
    if error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        return "Make room, or write elsewhere."
    # Windows reports a file that another program has open as a lack of permission.
    if error.errno in (errno.EACCES, errno.EPERM, errno.EBUSY):
        return "If another program has it open, close it there. If not, check its permissions."
    return "Name another path."


def briefly(error: Error) -> Error:
    """One of Python's own errors that a user has caused, made to show as briefly as ours."""
    vars(error)["_render_traceback_"] = partial(_brief_traceback, error)
    return error


def _brief_traceback(error: BaseException) -> list[str]:
    """What a notebook shows of an error: its message, and the lines of the user's own cells."""
    lines = []
    for frame, number in traceback.walk_tb(error.__traceback__):
        if frame.f_globals.get("__name__") == "__main__":
            code = linecache.getline(frame.f_code.co_filename, number).strip()
            lines.append(f"line {number}:  {code}")
    told = f"{type(error).__name__}: {error}".splitlines()
    return [*lines[-3:], *(textwrap.fill(line, 95) for line in told)]


def quoted(value: object, width: int = 60) -> str:
    """The `repr` of a value, cut short enough to stand in a message."""
    try:
        text = repr(value).replace("\n", " ")
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    return text if len(text) <= width else text[: width - 1] + "…"


def listed(values: Iterable[object], most: int = 12) -> str:
    """The first few values, quoted and separated by commas."""
    first = [quoted(value) for value in islice(values, most + 1)]
    return ", ".join([*first[:most], "…"] if len(first) > most else first) or "none"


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


def yes_or_no(value: object, name: str) -> bool:
    """An argument that switches something on, checked."""
    if value is not None and not (hasattr(value, "real") and value in (0, 1)):
        raise bad_value(name, value, "Give True or False.")
    return bool(value)


def whole_number(value: object, name: str, least: int = 1) -> int:
    """An argument that counts something, checked."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not hasattr(value, "__index__") or value.__index__() < least:
        raise bad_value(name, value, f"Give a whole number, {least} or more.")
    return int(value.__index__())
