"""A regular expression, which serves as an automaton for its language."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache, cached_property, reduce
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.words import Alphabet, read_alphabet
from fuzzyda.errors import InputError, LimitExceeded, bad_value
from fuzzyda.regular.empty_moves import EMPTY, Sketch
from fuzzyda.regular.syntax import parse, warn_of_signs
from fuzzyda.regular.terms import Sign, Term

_LONG = 10_000
"""In a longer expression, such as a word list, equal beginnings and endings share their states."""


class Regex(Automaton):
    """A regular expression. It prints as its text, and is accepted wherever an automaton is.

    It equals another expression, or a string, with the same text. To compare languages, use
    `equivalent`.
    """

    term: Term

    def __init__(self, term: Term, alphabet: Iterable[str]) -> None:
        within_limit(term.size, times=20)
        vars(self).update(term=term, alphabet=Alphabet.of(alphabet), structure=named("boolean"))

    @cached_property
    def automaton(self) -> Automaton:
        """A nondeterministic automaton for the language."""
        return _with_twins_merged(_sketch(self.term, self.alphabet).finished())

    @property
    def states(self) -> Sequence[Hashable]:  # type: ignore[override]
        return self.automaton.states

    @property
    def initial(self) -> Vector:  # type: ignore[override]
        return self.automaton.initial

    @property
    def transitions(self) -> Mapping[str, Matrix]:  # type: ignore[override]
        return self.automaton.transitions

    @property
    def final(self) -> Vector:  # type: ignore[override]
        return self.automaton.final

    @cached_property
    def text(self) -> str:
        return str(self.term)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Regex | str) and self.text == str(other)

    def __hash__(self) -> int:
        return hash(self.text)

    def __reduce__(self) -> tuple[Any, ...]:
        return regex, (self.text, self.alphabet)

    def __repr__(self) -> str:
        return self.text


def regex(text: str | Regex, alphabet: Iterable[str] | None = None) -> Regex:
    r"""A regular expression, from the spelling of textbooks.

    Union is `+`, `|` or `∪`; concatenation is `·` or nothing; `*` is the star, and `⁺` or `^+` is
    one or more. `ε` or `λ` is the empty word, and `∅` the empty language. Spaces are ignored. A
    backslash makes a sign a letter, as in `\+`, and `\{if}` is a letter with a longer name. The
    alphabet is by default the letters that appear.

    >>> r = regex("(a|b)*abb")
    >>> r, r("babb"), len(fz.determinize(r))
    ((a + b)*abb, 1, 4)
    """
    if not isinstance(text, str | Regex):
        raise bad_value("The expression", text, 'Give a string, such as "(a+b)*".')
    term = text.term if isinstance(text, Regex) else parse(text)
    if alphabet is None and isinstance(text, str):
        warn_of_signs(text)
    if alphabet is None:
        return Regex(term, text.alphabet if isinstance(text, Regex) else sorted(term.letters()))
    letters = read_alphabet(alphabet)
    if missing := term.letters().difference(letters):
        raise InputError(f"The expression has the letter {min(missing)!r}. Add it to alphabet.")
    return Regex(term, letters)


def within_limit(size: int, times: int = 1) -> None:
    """Refuse an expression too long to write out. Shared parts can hide a vast length."""
    if size > times * limits.characters:
        reason = f"the expression has grown longer than {times * limits.characters:,} characters"
        raise LimitExceeded(reason, limit="characters")


def _sketch(whole: Term, alphabet: Sequence[str]) -> Sketch:
    """Start from one arrow that carries the whole expression, and split it down to letters."""
    sketch = Sketch(named("boolean"), alphabet)
    one, start, end = sketch.structure.one, sketch.state(), sketch.state()
    sketch.initial, sketch.final = {start: one}, {end: one}
    arrows = [(start, whole, end)]

    @cache
    def after(source: int, term: Term) -> int:
        arrows.append((source, term, new := sketch.state()))
        return new

    @cache
    def before(target: int, term: Term) -> int:
        arrows.append((new := sketch.state(), term, target))
        return new

    for source, term, target in arrows:
        if term.kind in (Sign.LETTER, Sign.EMPTY_WORD):
            sketch.move(source, term.letter or EMPTY, target, one)
        elif term.kind is Sign.UNION:
            arrows += ((source, part, target) for part in term.parts)
        elif term.kind is Sign.CONCATENATION and whole.size > _LONG:
            middle = len(term.parts) // 2
            beginning = reduce(after, term.parts[:middle], source)
            ending = reduce(before, term.parts[:middle:-1], target)
            arrows.append((beginning, term.parts[middle], ending))
        elif term.kind is Sign.CONCATENATION:
            stops = [source, *(sketch.state() for _ in term.parts[1:]), target]
            arrows += zip(stops[:-1], term.parts, stops[1:], strict=True)
        elif term.kind is not Sign.NOTHING:
            # A loop gets states of its own, or what is beside it could be repeated too.
            first = sketch.state()
            last = first if term.kind is Sign.STAR else sketch.state()
            arrows.append((first, term.parts[0], last))
            for p, q in (source, first), (last, first), (last, target):
                sketch.move(p, EMPTY, q, one)
    return sketch


def _with_twins_merged(A: Automaton) -> Automaton:
    """One state for all that have the same edges and finality, numbered breadth-first."""
    moves: list[list[tuple[str, int]]] = [[] for _ in A.states]
    for letter, matrix in A.transitions.items():
        for source, target, _ in matrix.support():
            moves[source].append((letter, target))
    final, firsts = dict(A.final.support()), dict[Hashable, int]()
    twin = [firsts.setdefault((p in final, *sorted(each)), p) for p, each in enumerate(moves)]
    merged, one = Builder(A.structure, ["q0"]), A.structure.one
    reached, number = [0], {0: 0}
    for at, source in enumerate(reached):
        for letter, target in moves[source]:
            if (target := twin[target]) not in number:
                number[target] = merged.number(f"q{len(reached)}")
                reached.append(target)
            merged.move(at, letter, number[target], one)
    merged.initial = {0: one}
    merged.final = {at: one for at, state in enumerate(reached) if state in final}
    return Automaton.of(*merged.parts(A.alphabet))
