"""The shapes of answers. A form reads any reasonable spelling, or raises `InputError`."""

import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from dataclasses import dataclass, field
from itertools import combinations, product
from typing import Any, Protocol

import numpy as np

from fuzzyda.algebra.arrays import Names, as_list
from fuzzyda.algebra.frames import as_plain, as_plain_row, labels_of
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import read_number
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.patterns import Pattern, repeated_parts
from fuzzyda.automata.words import read_word
from fuzzyda.engine.marks import MarkingTable
from fuzzyda.errors import InputError, bad_value, counted, listed, quoted
from fuzzyda.regular.morphisms import Morphism

_LONGEST_PATTERN = 100
_REMEDIES = {
    "natural": "A count is a whole number: 0, 1, 2 and so on.",
    "boolean": "Give 1 or 0.",
    "rational": "Give a number, such as 0.5 or 1/3.",
}
"""The structures in which answers are plain numbers, and so are not called weights."""


class Form(Protocol):
    @property
    def how(self) -> str:
        """A sentence on how to write the answer. Backquotes mark code."""

    def read(self, given: Any) -> Any: ...


def _members(given: Any, wanted: str) -> list[Any]:
    """The things in a list, or in text with commas or spaces between them."""
    if isinstance(given, str):
        return re.findall(r"""[^\s,;()\[\]{}'"]+""", given)
    return as_list(list(given) if isinstance(given, set | frozenset) else given, "This", wanted)


@dataclass(frozen=True)
class Entries:
    """A weight, a vector with `columns`, or a matrix with `rows` too. Read as a flat list.

    `explain` may name the mistake behind entries that are not weights. A paper does not hold it.
    """

    structure: Structure
    columns: Names = None
    rows: Names = None
    explain: Callable[[list[Any]], str] | None = field(default=None, compare=False, kw_only=True)

    @property
    def places(self) -> list[tuple[Hashable, ...]]:
        return list(product(*filter(None, (self.rows, self.columns))))

    @property
    def how(self) -> str:
        if self.rows and self.columns:
            return "Answer with a list of rows: `[[…], […], …]`."
        if self.columns:
            return f"Answer with a list of {len(self.columns)} numbers: `[…]`."
        return "Answer with a number."

    def read(self, given: Any) -> list[Weight]:
        places, typed = self.places, self._flat(given)
        if len(typed) != len(places):
            found = counted(len(typed), "entry", "entries")
            raise InputError(f"This has {found}, and the answer has {len(places)}.")
        names = (f"The entry for {', '.join(map(str, at))}" if at else "This" for at in places)
        try:
            return [self._entry(*each) for each in zip(typed, names, strict=True)]
        except InputError as error:
            if self.explain and (slip := self.explain(typed)):
                raise InputError(f"{slip} {error}") from None
            raise

    def _entry(self, typed: Any, place: str) -> Weight:
        try:
            return self.structure.weight(typed, place)
        except InputError:
            if remedy := _REMEDIES.get(self.structure.name):
                raise bad_value(place, typed, remedy) from None
            raise

    def _from_set(self, given: Any) -> list[int] | None:
        """A Boolean vector from the names that have a 1, which is how it prints."""
        if self.structure.name != "boolean" or self.rows or not self.columns:
            return None
        names, text = [*map(str, self.columns)], given.strip() if isinstance(given, str) else ""
        if text == "∅" or (isinstance(given, Mapping) and not given):
            given = set()
        if not isinstance(given, str | Set | list | tuple):
            return None
        members = {str(each) for each in _members(given, "a set")}
        has_braces = isinstance(given, Set) or text.startswith("{")
        if members <= {*names} and (has_braces or members - {"0", "1"}):
            return [int(name in members) for name in names]
        if isinstance(given, Set):
            unknown = quoted(min(members - {*names}))
            raise InputError(f"The set has {unknown}. Its members can be {listed(names)}.")
        return None

    def _from_pandas(self, given: Any) -> Any:
        """A frame or series as lists, in the order of its labels. Anything else stays as it is."""
        if hasattr(given, "iloc") and given.ndim == 1:
            is_labelled = {*map(str, labels_of(given) or ())} == {*map(str, self.columns or ())}
            return as_plain(given, self.columns if is_labelled else None, "the series")
        if not hasattr(given, "iloc"):
            return given
        if not self.rows:
            return as_plain_row(given, self.columns, "the frame")
        if self.rows == self.columns:
            return as_plain(given, self.rows, "the frame")
        labels = as_plain(given.columns.to_series(), self.columns, "the transposed frame")
        columns = (as_plain(given[label], self.rows, "the frame") for label in labels)
        return [*zip(*columns, strict=True)]

    def _flat(self, given: Any) -> list[Any]:
        given = self._from_set(given) or self._from_pandas(given)
        if isinstance(given, np.ndarray):
            given = given.tolist()
        if isinstance(given, str):
            given = re.sub(r" */ *", "/", given)
            # A comma is a decimal sign if that gives the right number of entries.
            spaced = re.findall(r"[^\s,;()\[\]]+(?:,[^\s,;()\[\]]+)*", given)
            return spaced if len(spaced) == len(self.places) else _members(given, "")
        if isinstance(given, Mapping) and self.rows and set(given) == set(self.rows):
            row = Entries(self.structure, self.columns)
            return [weight for name in self.rows for weight in row.read(given[name])]
        if isinstance(given, Mapping):
            keys = [at if len(at) > 1 else at[0] for at in self.places if at]
            if set(given) != set(keys):
                raise InputError(f"The keys are {listed(given)}. They should be {listed(keys)}.")
            return [given[key] for key in keys]
        if not _is_nested(given):
            return [given]
        rows = as_list(given, "This", "a list, since the order matters")
        rows = [as_list(row, "A row") if _is_nested(row) else [row] for row in rows]
        if len(set(map(len, rows))) > 1:
            raise InputError("The rows are of different lengths.")
        return [entry for row in rows for entry in row]


def _is_nested(given: Any) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str)


class Numbers(Entries):
    """Entries that may be any numbers."""

    def _entry(self, typed: Any, place: str) -> Weight:
        try:
            return read_number(typed)
        except InputError:
            raise bad_value(place, typed, _REMEDIES["rational"]) from None


@dataclass(frozen=True)
class YesOrNo:
    how = "Answer with `True` or `False`."

    def read(self, given: Any) -> bool:
        text = str(given).strip(" .\"'").lower()
        if text not in ("yes", "true", "1", "no", "false", "0"):
            raise bad_value("This", given, "Give yes or no.")
        return text in ("yes", "true", "1")


@dataclass(frozen=True)
class AnyText:
    how = "Answer with text in quotes."

    def read(self, given: Any) -> str:
        if not isinstance(given, str):
            raise bad_value("This", given, "Give text.")
        return unicodedata.normalize("NFC", " ".join(given.split()))


@dataclass(frozen=True)
class Anything:
    how = "Answer with a Python value."

    def read(self, given: Any) -> Any:
        return given


@dataclass(frozen=True)
class EntriesWithNames(Entries):
    """Entries among which some `names` may stand, such as tiny."""

    names: Sequence[str] = ()

    @property
    def how(self) -> str:
        shape = super().how.replace("numbers", "entries")
        return f'{shape} Put a word in quotes: `"{self.names[0]}"`.'

    def _entry(self, typed: Any, place: str) -> Weight:
        name = typed.strip(" '\"").lower() if isinstance(typed, str) else None
        return name if name in self.names else super()._entry(typed, place)


@dataclass(frozen=True)
class WeightOrPattern:
    """A weight, or words in which some parts are repeated k times: by ᵏ, ^k or k after them."""

    structure: Structure
    alphabet: str
    how = 'Answer with a number, or with a pattern in quotes: `"y(x^k y)^k"`.'

    def read(self, given: Any) -> Weight | Pattern:
        if not isinstance(given, str) or not re.search(f"[{self.alphabet}]", given):
            return self.structure.weight(given, "This")
        signs = re.sub(r"\^?[kᵏ]", "k", re.sub(r"""[\s·ελ{}'"]""", "", given))
        if len(signs) > _LONGEST_PATTERN:
            raise InputError("That pattern is too long to check. A short answer exists.")
        # For each open bracket, the letters and closed brackets that have come since.
        levels: list[list[Pattern]] = [[]]
        for sign in signs:
            if sign in self.alphabet:
                levels[-1].append((self.alphabet.index(sign),))
            elif sign == "(":
                levels.append([])
            elif sign == ")" and len(levels) > 1:
                inside = sum(levels.pop(), ())
                levels[-1].append(inside)
            elif sign == "k" and levels[-1]:
                levels[-1][-1] = (levels[-1][-1],)
            else:
                allowed = f"{', '.join(self.alphabet)}, brackets, and ^k after what is repeated"
                raise bad_value("This", given, f"Give a number, or a pattern of {allowed}.")
        if len(levels) > 1:
            raise bad_value("This", given, "Close each bracket.")
        if not repeated_parts(pattern := sum(levels[0], ())):
            raise bad_value("This", given, "Give its weight, or put ^k after what is repeated.")
        return pattern


@dataclass(frozen=True)
class OneWord:
    alphabet: str
    how = 'Answer with a word in quotes. The empty word is `""`.'

    def read(self, given: Any) -> str:
        given = re.sub(r"""[\s·'"]""", "", given) if isinstance(given, str) else given
        return "".join(self.alphabet[at] for at in read_word(given, tuple(self.alphabet)))


@dataclass(frozen=True)
class ManyWords:
    """A set of words. Without an alphabet, they are any names."""

    alphabet: str
    how = 'Answer with a list of words, in any order: `["…", "…"]`.'

    def read(self, given: Any) -> set[str]:
        if not self.alphabet:
            return set(map(AnyText().read, _members(given, "a list of words")))
        if isinstance(given, str):  # A pair of quotes is the empty word.
            given = re.sub(r"""(?<!\w)(''|"")(?!\w)""", "ε", re.sub("[+∅]", " ", given))
        return set(map(OneWord(self.alphabet).read, _members(given, "a list of words")))


@dataclass(frozen=True)
class NamedWords:
    """A word for each of the `names`, which are single letters, in their order."""

    alphabet: str
    names: str

    @property
    def how(self) -> str:
        blanks = ", ".join('"…"' for _ in self.names)
        return (
            f'Answer with {", ".join(self.names)} in order: `({blanks})`. The empty word is `""`.'
        )

    def read(self, given: Any) -> tuple[str, ...]:
        if isinstance(given, Mapping) and set(given) == set(self.names):
            given = [given[name] for name in self.names]
        if isinstance(given, str):
            text = given.strip().strip("()[]")
            given = re.split("[,;]", text) if re.search("[,;]", text) else text.split()
        words = as_list(given, "This", "a list of words, since the order matters")
        if len(words) != len(self.names):
            found = counted(len(words), "word")
            raise InputError(f"This has {found}, and the answer has {len(self.names)}.")
        return tuple(map(OneWord(self.alphabet).read, words))


@dataclass(frozen=True)
class Arrangement:
    """Each of the `labels`, which are capital letters, once."""

    labels: str
    how = 'Answer with the letters in order, such as `"BAC…"`.'

    def read(self, given: Any) -> str:
        if isinstance(given, Mapping) and set(given) == set(range(1, len(given) + 1)):
            given = [given[line] for line in sorted(given)]
        letters = re.sub(r"\W", "", "".join(map(str, _members(given, "letters in order")))).upper()
        if isinstance(given, set | frozenset) or sorted(letters) != sorted(self.labels):
            raise bad_value("This", given, f"Use each of {', '.join(self.labels)} once.")
        return letters


@dataclass(frozen=True)
class Pairs:
    """Unordered pairs of different `states`."""

    states: Sequence[str]

    @property
    def how(self) -> str:
        is_short = all(len(state) == 1 for state in self.states)
        example = '["pq", "rs", …]' if is_short else '[("p", "q"), ("r", "s"), …]'
        return f"Answer with a list of pairs, in any order: `{example}`."

    def read(self, given: Any) -> set[frozenset[str]]:
        if isinstance(given, MarkingTable):
            given = {pair: given[pair] is not None for pair in combinations(given.states, 2)}
        if isinstance(given, Mapping):  # The empty word is a mark too.
            given = [pair for pair, mark in given.items() if mark or mark == ""]
        if isinstance(given, str):
            names = self._names(given)
            given = [names[at : at + 2] for at in range(0, len(names), 2)]
        return set(map(self._pair, _members(given, "a list of pairs")))

    def _names(self, text: str) -> list[str]:
        longest_first = map(re.escape, sorted(self.states, key=len, reverse=True))
        return re.findall("|".join([*longest_first, r"""[^\s,;()\[\]{}'"]"""]), text)

    def _pair(self, given: Any) -> frozenset[str]:
        parts = [given] if isinstance(given, str) else _members(given, "a list of pairs")
        pair = [name for part in parts for name in self._names(str(part))]
        if len(pair) != 2 or len(set(pair) & set(self.states)) != 2:
            raise InputError(f"{quoted(given)} is not two of the states {', '.join(self.states)}.")
        return frozenset(pair)


@dataclass(frozen=True)
class Mapped:
    """A morphism from the letters of `domain` to words over `alphabet`."""

    domain: str
    alphabet: str
    how = 'Answer with a word for each letter: `{"x": "…", "y": "…"}`.'

    def read(self, given: Any) -> Morphism:
        if isinstance(given, Morphism):
            given = {letter: given[letter] for letter in given.domain}
        if isinstance(given, str):
            pattern = rf"([{self.domain}])\W*?(?:[=:↦→]|->)[\s'\"]*(\w*)"
            given = dict(re.findall(pattern, given))
        if not isinstance(given, Mapping) or set(given) != set(self.domain):
            raise InputError(f"This is not a map of just the letters {', '.join(self.domain)}.")
        return Morphism({x: OneWord(self.alphabet).read(given[x]) for x in self.domain})


@dataclass(frozen=True)
class Function:
    """A function, which is tried with each of the `inputs` as its arguments."""

    name: str
    parameters: Sequence[str]
    inputs: Sequence[tuple[Any, ...]] = ()

    @property
    def how(self) -> str:
        return f"Answer with a Python function of `({', '.join(self.parameters)})`."

    def read(self, given: Any) -> Any:
        if not callable(given):
            raise bad_value("This", given, "Give the function, without calling it.")
        return given
