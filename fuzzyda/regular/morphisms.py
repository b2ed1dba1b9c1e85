"""Substitutions and morphisms, on words, expressions and automata."""

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import cached_property
from itertools import chain
from typing import Any

from fuzzyda.algebra import budget
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.reshape import trim
from fuzzyda.automata.words import (
    Alphabet,
    Word,
    as_word,
    has_long_letters,
    letters_of,
    read_alphabet,
    read_word,
    spelled,
)
from fuzzyda.engine.process import Process, construction
from fuzzyda.errors import InputError, quoted
from fuzzyda.regular import images
from fuzzyda.regular.expression import Regex
from fuzzyda.regular.listing import Words, term_of
from fuzzyda.regular.terms import Term
from fuzzyda.rich import Rich

Letters = tuple[str, ...]
Language = frozenset[Letters] | Automaton


class Substitution(Rich):
    """A language for each letter, extended by σ(ε) = {ε} and σ(uv) = σ(u)σ(v).

    A letter maps to a word, a set or list of words, an expression or an automaton. `domain` and
    `codomain` are the two alphabets. `g @ h` is the composition in which h comes first.

    >>> sigma = Substitution({"a": {"ab", "ac", "b"}, "b": {"b", "ba"}})
    >>> sigma("ba")
    {bb, bab, bac, baab, baac}
    >>> sigma.image(fz.regex("ab*"))
    (b + ab + ac)(b + ba)*
    """

    def __init__(self, languages: Mapping[str, Any]) -> None:
        if not isinstance(languages, Mapping):
            raise InputError(f'{quoted(languages)} maps no letters. Give {{"a": "xy", …}}.')
        self.domain = read_alphabet(list(languages), "The map")
        self._languages = {
            letter: self._read(value, f"The image of {quoted(letter)}")
            for letter, value in zip(self.domain, languages.values(), strict=True)
        }
        self.codomain = Alphabet(sorted(set().union(*map(_letters_in, self._languages.values()))))

    @staticmethod
    def _read(value: Any, place: str) -> Language:
        return _a_language(value, place)

    def __getitem__(self, letter: str) -> Any:
        """The image of a letter."""
        [at] = read_word([letter], self.domain)
        language = self._languages[self.domain[at]]
        return language if isinstance(language, Automaton) else _in_order(language, self.codomain)

    def __call__(self, word: Word) -> Any:
        """The image of a word: a set of words if those of its letters are, or else a language."""
        letters = tuple(self.domain[at] for at in read_word(word, self.domain))
        parts = [self._languages[letter] for letter in letters]
        finite: list[Set[Letters]] = [part for part in parts if not isinstance(part, Automaton)]
        if len(finite) < len(parts):
            return self.image(_as_automaton(frozenset([letters])))
        while len(finite) > 1:  # Joining neighbours in rounds copies each letter only a few times.
            finite = [*map(_product, finite[::2], finite[1::2]), *finite[len(finite) // 2 * 2 :]]
        return _in_order(finite[0] if finite else {()}, self.codomain)

    def image(self, language: Any) -> Any:
        """σ(L): words for a set of words, an expression for one, and else an automaton.

        A word w weighs the ⊕ of A(u) ⊗ σ(u)(w) over all u. That needs a semiring, with an
        idempotent sum unless σ is a morphism. If letters are erased, the sum must be finite.
        """
        language = _a_language(language, "The language", self.domain)
        A = _as_automaton(language)
        A = A.automaton if isinstance(A, Regex) and A.has_weights else A
        A = A if isinstance(A, Regex) else trim(A)
        used = A.term.letters() if isinstance(A, Regex) else {edge[1] for edge in A.edges()}
        if missing := used.difference(self.domain):
            raise InputError(
                f"The language has the letter {min(missing)!r}, which has no image. Give it one."
            )
        parts = {letter: self._languages[letter] for letter in self.domain if letter in used}
        if not any(isinstance(each, Automaton) for each in (language, *parts.values())):
            assert isinstance(language, frozenset)
            each_image = (Substitution.__call__(self, word) for word in language)
            return _in_order(set(map(tuple, chain(*each_image))), self.codomain)
        if isinstance(A, Regex) and used <= self._terms.keys():
            return Regex(A.term.replacing(self._terms.__getitem__), self.codomain)
        automata = {letter: _as_automaton(each) for letter, each in parts.items()}
        is_morphism = all(isinstance(p, frozenset) and len(p) == 1 for p in parts.values())
        return images.image(A, automata, self.codomain, is_morphism)

    @cached_property
    def _terms(self) -> dict[str, Term]:
        automata = {letter: _as_automaton(each) for letter, each in self._languages.items()}
        expressions = {x: each for x, each in automata.items() if isinstance(each, Regex)}
        return {x: each.term for x, each in expressions.items() if not each.has_weights}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_terms"}

    def __matmul__(self, first: "Substitution") -> "Substitution":
        if not isinstance(first, Substitution):
            return NotImplemented
        if isinstance(self, Morphism) and isinstance(first, Morphism):
            return Morphism({x: list(self(list(first[x]))) for x in first.domain})
        return Substitution({x: self.image(each) for x, each in first._languages.items()})

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Substitution) and self._languages == other._languages

    def __hash__(self) -> int:
        return hash(frozenset(self.domain))

    def __repr__(self) -> str:
        def short(image: Any) -> str:
            if isinstance(image, Regex | Words):
                return repr(image)
            return f"<{image.summary()}>" if isinstance(image, Automaton) else spelled(image)

        arrows = ", ".join(f"{x} ↦ {short(self[x])}" for x in self.domain)
        return f"{type(self).__name__}: {arrows}"


class Morphism(Substitution):
    """A word for each letter, extended by h(ε) = ε and h(uv) = h(u)h(v).

    A letter is erased if its word is "", "ε" or "λ". Give a list for a word of longer letters.

    >>> h = Morphism({"a": "a", "b": "ba", "c": "a"})
    >>> h("abc"), fz.first_words(h.preimage("abaa"))
    ('abaa', {aba, abc, cba, cbc})
    """

    @staticmethod
    def _read(value: Any, place: str) -> Language:
        if isinstance(value, Set | Words | Automaton):
            raise InputError(f"{place} is a language. Give one word, or use fz.Substitution.")
        return frozenset([_a_word(value, place)])

    @cached_property
    def _words(self) -> dict[str, Word]:
        return {letter: Substitution.__getitem__(self, letter)[0] for letter in self.domain}

    def __getitem__(self, letter: str) -> Word:
        return self([letter])

    def __call__(self, word: Word) -> Word:
        """The image of a word."""
        parts = (self._words[self.domain[at]] for at in read_word(word, self.domain))
        return _written(chain.from_iterable(parts), self.codomain)

    @construction
    def preimage(self, language: Any) -> Process[Automaton]:
        """h⁻¹(L), the automaton for u ↦ L(h(u)). L may also be a word or a set of words.

        A deterministic automaton keeps its states, with δ′(q, a) = δ(q, h(a)), over any structure.
        Any other gets the matrices δ′ₐ = δ_h(a), which needs a semiring.
        """
        A = _as_automaton(_a_language(language, "The language", self.codomain))
        return (yield from images.preimage(A, self._words))


def _a_word(value: Any, place: str) -> Letters:
    if isinstance(value, int) and not isinstance(value, bool):
        value = str(value)
    try:
        return tuple(letters_of(value))
    except InputError:
        raise InputError(
            f"{place} has {quoted(value)} for a word. Give a string, or a list of letters."
        ) from None


def _a_language(value: Any, place: str, alphabet: Sequence[str] = ()) -> Language:
    if isinstance(value, Automaton):
        return value
    if isinstance(value, str) and value == "∅" and value not in alphabet:
        return frozenset()
    if isinstance(value, str) and value[1:] and set("+|∪*⁺()∅").difference(alphabet) & set(value):
        raise InputError(
            f"{place} is {quoted(value)}, which could be a word or an expression. "
            f"Write fz.regex({quoted(value)}), or {{{quoted(value)}}} for the word."
        )
    # Where letters have long names, the library itself writes a word as a tuple.
    has_long_names = has_long_letters(alphabet)
    is_word = has_long_names and isinstance(value, tuple) and all(x in alphabet for x in value)
    is_set = isinstance(value, Set | Sequence) and not isinstance(value, str) and not is_word
    return frozenset(_a_word(word, place) for word in (value if is_set else [value]))


def _product(starts: Set[Letters], ends: Set[Letters]) -> Set[Letters]:
    letters = len(ends) * sum(map(len, starts)) + len(starts) * sum(map(len, ends))
    if letters > 20 * limits.characters:
        reason = f"the image has too many words to list, with up to {letters:,} letters in all"
        instead = "use .image on fz.regex of the word"
        budget.refuse("characters", reason, instead)
    return {start + end for start in starts for end in ends}


def _letters_in(language: Language) -> Iterable[str]:
    return language.alphabet if isinstance(language, Automaton) else chain(*language)


def _as_automaton(language: Language) -> Automaton:
    if isinstance(language, Automaton):
        return language
    words = sorted(language, key=lambda word: (len(word), word))
    return Regex(term_of(words), sorted(set(_letters_in(language))))


def _written(letters: Iterable[str], alphabet: Sequence[str]) -> Word:
    return as_word(read_word(list(letters), alphabet), alphabet)


def _in_order(words: Set[Letters], alphabet: Sequence[str]) -> Words:
    return Words([_written(w, alphabet) for w in sorted(words, key=lambda w: (len(w), w))])
