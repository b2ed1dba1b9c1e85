"""Names that can be read as they stand, but were probably meant otherwise."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from unicodedata import normalize

from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import InputError, quoted


class Spellings:
    """Gives each state the spelling that it had first.

    Unicode writes é as one code point or as two, and nobody can see which. Both are one name,
    unless both were `declared`.
    """

    def __init__(self, declared: Iterable[Hashable] = ()) -> None:
        self._first: dict[str, str] = {}
        self._declared = dict.fromkeys(name for name in declared if isinstance(name, str))
        for name in self._declared:
            self._as_at_first(name)

    def __call__(self, name: Hashable) -> Hashable:
        return name if name in self._declared else self._as_at_first(name)

    def _as_at_first(self, name: Hashable) -> Hashable:
        if not isinstance(name, str) or name.isascii():
            return name
        return self._first.setdefault(normalize("NFC", name), name)


def looks_empty(letter: str) -> bool:
    """Whether a letter is spelled as some book or program spells the empty word."""
    return letter in EMPTY_WORDS or bool(re.fullmatch(r"(?i)<?(eps|epsilon|lambda)>?", letter))


def twin_letters(letters: Iterable[str]) -> Iterator[str]:
    """A remark on each letter that Unicode counts as another spelling of an earlier one."""
    spelled = Spellings()
    for letter in letters:
        if (first := spelled(letter)) != letter:
            yield f"{quoted(letter)} is spelled both {first!a} and {letter!a}."


def check_letters(letters: Sequence[str]) -> None:
    """Refuse a letter that may mean something else, in edges that came with no alphabet."""
    faults = []
    for letter in letters:
        if looks_empty(letter):
            faults.append(f'edges has the letter {quoted(letter)}. For an empty move, give "".')
        elif re.fullmatch(r".+,.+", letter) and letter[0] not in "([{<":
            faults.append(f"edges has the letter {quoted(letter)}. For several, give each an edge.")
    faults += (f"In edges, {twins} Spell them alike." for twins in twin_letters(letters))
    if faults:
        raise InputError(f"{faults[0]} To keep it as it is, list it in alphabet=.")
