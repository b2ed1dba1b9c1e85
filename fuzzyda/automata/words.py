"""Letters and words: reading them, and writing them down."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import count, product
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import as_list
from fuzzyda.errors import InputError, bad_value, listed, quoted
from fuzzyda.rich import settings

Word = str | Sequence[str]
"""A string, read a character at a time, or a list of letters. "" and "ε" are the empty word."""

EMPTY_WORD = "ε"
EMPTY_WORDS = "ε", "ϵ", "λ"


class Alphabet(tuple[str, ...]):
    """Letters in order. What is asked of them for every word is found only once."""

    @staticmethod
    def of(letters: Iterable[str]) -> "Alphabet":
        return letters if isinstance(letters, Alphabet) else Alphabet(letters)

    @cached_property
    def positions(self) -> dict[str, int]:
        return {letter: at for at, letter in enumerate(self)}

    @cached_property
    def has_long_letters(self) -> bool:
        return any(len(letter) != 1 for letter in self)


class AssumedAlphabet(Alphabet):
    """The letters of a complement for which none were given.

    A word with another letter weighs zero in other automata. Here its weight is not known.
    """


def check_no_new_letter(alphabet: Sequence[str], letters: Iterable[str]) -> None:
    if isinstance(alphabet, AssumedAlphabet) and (new := set(letters).difference(alphabet)):
        raise InputError(
            f"A complement was taken over the letters {listed(alphabet)}, and now meets the letter "
            f"{quoted(min(new))}. Say which letters it is over: "
            f"fz.complement(A, alphabet={quoted([*alphabet, *sorted(new)])})."
        )


def read_letter(letter: object, place: str) -> str:
    """A letter as a string. Whole numbers stand for their figures."""
    if type(letter) is str and letter:
        return letter
    if isinstance(letter, int | np.integer) and not isinstance(letter, bool):
        return str(letter)
    if not isinstance(letter, str) or not letter:
        raise InputError(f"{place} has the letter {quoted(letter)}. Give a string, not empty.")
    return str(letter)


def read_alphabet(letters: Iterable[object], place: str = "alphabet") -> tuple[str, ...]:
    """Letters in their order, none twice. A set is put in sorted order."""
    if isinstance(letters, set | frozenset):
        letters = sorted(letters, key=str)
    if isinstance(letters, str) and re.fullmatch(r"\{?\w+(, ?\w+)+\}?", letters):
        meant = quoted(re.findall(r"\w+", letters))
        raise bad_value(place, letters, f"The comma would be a letter. Give a list, as in {meant}.")
    typed = letters if isinstance(letters, str) else as_list(letters, place, "a list of letters")
    alphabet: dict[str, None] = {}
    for letter in (read_letter(letter, place) for letter in typed):
        if letter in alphabet:
            raise InputError(f"{place} has the letter {quoted(letter)} twice. Remove one.")
        alphabet[letter] = None
    return Alphabet(alphabet)


def letters_of(word: Any, alphabet: Sequence[str] = ()) -> Sequence[str]:
    """The letters of a word. "ε" or "λ" is the empty word, unless the alphabet has that letter."""
    if isinstance(word, str):
        return "" if word in EMPTY_WORDS and word not in alphabet else word
    typed = as_list(word, "The word", "a string or a list of letters")
    return [read_letter(letter, "The word") for letter in typed]


def read_word(word: Word, alphabet: Sequence[str]) -> list[int]:
    """The positions in an alphabet of the letters of a word."""
    positions = Alphabet.of(alphabet).positions
    letters = letters_of(word, alphabet)
    try:
        return [positions[letter] for letter in letters]
    except KeyError as error:
        unknown = error.args[0]
    remedy = "Use only those letters."
    if isinstance(word, str) and has_long_letters(alphabet):
        longest = max(alphabet, key=len)
        remedy = f"A string is read a character at a time, so give a list, such as [{longest!r}]."
    raise InputError(
        f"Letter {letters.index(unknown) + 1} of the word {quoted(word)} is {quoted(unknown)}, "
        f"which is not in the alphabet: {listed(alphabet)}. {remedy}"
    )


def as_word(positions: Iterable[int], alphabet: Sequence[str]) -> Word:
    """A word in the form that suits its alphabet: a string, or a tuple of longer letters."""
    letters = tuple(alphabet[at] for at in positions)
    return letters if has_long_letters(alphabet) else "".join(letters)


def spelled(word: Word) -> str:
    """A word for people to read. Quotes tell a letter ε from the empty word."""
    text = word if isinstance(word, str) else "·".join(word)
    return repr(text) if text in (EMPTY_WORD, settings.empty_word) else text or settings.empty_word


def abridged(
    things: Sequence[Any], most: int, show: Callable[[Any], Any], complete: bool = True
) -> list[Any]:
    """The first few things as they are shown, and then "…" if there are more."""
    shown = [show(thing) for thing in things[:most]]
    return shown if complete and len(things) <= most else [*shown, "…"]


def all_words(alphabet: Sequence[str]) -> Iterator[Word]:
    """Every word, shorter ones first and then in the alphabet's order."""
    for length in count() if alphabet else [0]:
        for positions in product(range(len(alphabet)), repeat=length):
            yield as_word(positions, alphabet)


def has_long_letters(alphabet: Sequence[str]) -> bool:
    return Alphabet.of(alphabet).has_long_letters
