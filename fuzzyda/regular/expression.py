"""A regular expression, which serves as an automaton for its language."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from functools import cache, cached_property, partial, reduce
from typing import Any

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton, Conversion, carried_over
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.empty_moves import EMPTY
from fuzzyda.automata.words import Alphabet, read_alphabet
from fuzzyda.errors import InputError, bad_value
from fuzzyda.regular.sketch import Sketch
from fuzzyda.regular.syntax import check_signs, parse, weight_term
from fuzzyda.regular.terms import BRACKETS, SIGNS, Sign, Term
from fuzzyda.regular.weighted import require_stars
from fuzzyda.rich import settings

_LONG = 10_000
"""In a longer expression, such as a word list, equal beginnings and endings share their states."""


class Regex(Automaton):
    """A regular expression. It prints as its text, and is accepted wherever an automaton is.

    It equals another expression, or a string, with the same text. To compare languages, use
    `equivalent`.
    """

    term: Term

    def __init__(
        self, term: Term, alphabet: Iterable[str], structure: Structure | str = "boolean"
    ) -> None:
        within_limit(term.size, times=20)
        vars(self).update(term=term, alphabet=Alphabet.of(alphabet), structure=named(structure))
        if self.has_weights:
            self.structure.require(SEMIRING, "An expression", "Give the automaton by its edges.")
            require_stars(term, self.structure)

    @property
    def has_weights(self) -> bool:
        return self.structure is not named("boolean")

    @cached_property
    def automaton(self) -> Automaton:
        """A nondeterministic automaton for the language."""
        return _with_copies_merged(_sketch(self).finished(is_checked=True))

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
        return self.term.written(self._signs)

    @property
    def _signs(self) -> str:
        return SIGNS + BRACKETS if self.has_weights else SIGNS

    def with_positions(self, positions: Mapping[Any, Any] | None) -> Any:
        return self.automaton.with_positions(positions) if positions else self

    def reweighted(self, structure: Structure, convert: Conversion) -> Automaton:
        return self.automaton.reweighted(structure, convert)

    def over(self, structure: str | Structure, convert: Conversion | None = None) -> "Regex":
        """The same expression, with its weights in another structure."""
        old, new = self.structure, named(structure)

        def converted(text: str) -> Term:
            return weight_term(new, carried_over(old.read(text), old, new, convert))

        term = self.term.replacing(converted, Sign.WEIGHT) if self.has_weights else self.term
        return self if new is old and convert is None else Regex(term, self.alphabet, new)

    def __eq__(self, other: object) -> bool:
        if isinstance(other, Regex):
            return self.text == other.text and self.structure is other.structure
        return self.text == other

    def __hash__(self) -> int:
        return hash(self.text)

    def __reduce__(self) -> tuple[Any, ...]:
        reader = partial(regex, structure=self.structure) if self.has_weights else regex
        return reader, (self.text, self.alphabet)

    def __repr__(self) -> str:
        if settings.empty_word == Sign.EMPTY_WORD.value:
            return self.text
        return self.term.written(self._signs, settings.empty_word)


def regex(
    text: str | Regex,
    alphabet: Iterable[str] | None = None,
    *,
    structure: str | Structure | None = None,
) -> Regex:
    r"""A regular expression, from the spelling of textbooks.

    Union is `+`, `|` or `∪`; concatenation is `·` or nothing; `*` is the star, and `⁺` or `^+` is
    one or more. `ε` or `λ` is the empty word, and `∅` the empty language. Spaces are ignored. A
    backslash makes a sign a letter, as in `\+`, and `\{if}` is a letter with a longer name. The
    alphabet is by default the letters that appear.

    With a `structure`, which must be a semiring, `<0.5>` before or after an operand multiplies it
    by that weight, as in Vcsn. A word weighs the ⊕ over all the ways to read it.

    >>> regex("<0.5>a(<0.8>b)* + c", structure="product")("abb")
    0.32
    >>> r = regex("(a|b)*abb")
    >>> r, r("babb"), len(fz.determinize(r))
    ((a + b)*abb, 1, 4)
    """
    if not isinstance(text, str | Regex):
        raise bad_value("The expression", text, 'Give a string, such as "(a+b)*".')
    if isinstance(text, Regex):
        r = text if structure is None else text.over(structure)
    else:
        term = parse(text, None if structure is None else named(structure))
        if alphabet is None:
            check_signs(text, structure is not None)
        r = Regex(term, sorted(term.letters()), structure or "boolean")
    if alphabet is None:
        return r
    letters = read_alphabet(alphabet)
    if missing := r.term.letters().difference(letters):
        raise InputError(f"The expression has the letter {min(missing)!r}. Add it to alphabet.")
    return Regex(r.term, letters, r.structure)


def within_limit(size: int, times: int = 1) -> None:
    """Refuse an expression too long to write out. Shared parts can hide a vast length."""
    if size > times * limits.characters:
        reason = f"the expression has grown longer than {times * limits.characters:,} characters"
        budget.refuse("characters", reason)


def _sketch(r: Regex) -> Sketch:
    """Start from one arrow that carries the whole expression, and split it down to letters."""
    whole, sketch, weight = r.term, Sketch(r.structure, r.alphabet), cache(r.structure.read)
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
        elif term.kind is Sign.WEIGHT:
            sketch.move(source, EMPTY, target, weight(term.letter))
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
                if p != q:
                    sketch.move(p, EMPTY, q, one)
    return sketch


def _with_copies_merged(A: Automaton) -> Automaton:
    """One state for all that have the same edges and final weight, numbered breadth-first."""
    one = A.structure.one
    moves: list[list[tuple[str, int, Weight]]] = [[] for _ in A.states]
    for letter, matrix in A.transitions.items():
        for source, target, weight in matrix.support():  # None is quicker to hash than one.
            moves[source].append((letter, target, None if weight is one else weight))
    final, firsts = dict(A.final.support()), dict[Hashable, int]()
    first = [firsts.setdefault((final.get(p), *sorted(each)), p) for p, each in enumerate(moves)]
    merged = Builder(A.structure, ["q0"], adds_up=True)
    reached, number = [0], {0: 0}
    for at, source in enumerate(reached):
        for letter, target, weight in moves[source]:
            if (target := first[target]) not in number:
                number[target] = merged.number(f"q{len(reached)}")
                reached.append(target)
            merged.move(at, letter, number[target], one if weight is None else weight)
    merged.initial = {0: one}
    merged.final = {at: final[state] for at, state in enumerate(reached) if state in final}
    return Automaton.of(*merged.parts(A.alphabet))
