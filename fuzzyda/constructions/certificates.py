"""The record of a proof that something is infinite, and the four words that stand for it."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import count
from operator import matmul
from typing import Any, Literal, NamedTuple

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.numbers import INFINITY
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata import patterns
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.partition import MOST_NAMES_SHOWN
from fuzzyda.automata.patterns import Pattern
from fuzzyda.automata.words import Word, abridged, as_word, spelled
from fuzzyda.engine.paths import Letters
from fuzzyda.engine.process import Process, Progress
from fuzzyda.rich import Notation, Rich

Infinite = Literal["language", "nerode", "reverse_nerode", "values", "factorization"]

VALUES_SHOWN = 4


class Line(NamedTuple):
    """A sentence of an argument, with the matrices that it speaks of, each under its name."""

    text: Notation
    matrices: tuple[tuple[Notation, Matrix], ...] = ()


def line(*parts: object) -> Line:
    return Line(Notation.joined(*parts))


@dataclass(frozen=True, repr=False)
class Certificate(Rich):
    """Words that prove something infinite. `values` are four of infinitely many weights.

    If `kind` is "language", they are the weights of `words`, all different and none zero. Those are
    the members of the family `pattern` for the four k in `repeats`, and the lines of `argument` say
    why there is no end. Where the pattern is uvᵏw, k counts from 0. Otherwise u, v and w are None.

    If `kind` is "nerode", the values are those of `state` in σ_uvᵏ. If it is "reverse_nerode", they
    are those in τ_vᵏu. If it is "values", they are the powers of one weight.

    If it is "factorization", then u leads to the two states in `state`, which are not twins. The
    two `values` are the weights with which v loops there.
    """

    structure: Structure
    kind: Infinite
    u: Word | None
    v: Word | None
    w: Word | None
    state: Hashable
    values: tuple[Weight, ...]
    pattern: str | None = None
    words: tuple[Word, ...] = ()
    repeats: tuple[int, ...] = ()
    argument: tuple[Line, ...] = ()

    @property
    def claim(self) -> str:
        if self.kind == "language":
            return "every crisp-deterministic automaton for this language is infinite"
        if self.kind == "values":
            return "the set of values that the weights generate is infinite"
        if self.kind == "factorization":
            return "the factorization is infinite"
        return f"the {'' if self.kind == 'nerode' else 'reverse '}Nerode automaton is infinite"

    @property
    def evidence(self) -> Notation:
        """The words and their values."""
        if self.kind == "factorization":
            return uneven_loops(self.structure, self.state, (self.u, self.v), self.values)
        values = ", ".join(map(self.structure.show, self.values)) + ", …"
        if self.kind == "language":
            return Notation.joined(f"the words {self.pattern} weigh {values}")
        if self.kind == "values":
            return Notation.joined(f"the powers of {self.values[0]} are {values}")
        u, v = (spelled(word) if word else "" for word in (self.u, self.v))
        power = f"({v})ᵏ" if len(v) > 1 else f"{v}ᵏ"
        symbol, parts = ("σ", (u, power)) if self.kind == "nerode" else ("τ", (power, u))
        name = Notation.of(("", symbol), ("_", "·".join(filter(None, parts))))
        return Notation.joined("the entry for ", self.state, " in ", name, f" is {values}")

    @property
    def sentence(self) -> Notation:
        return Notation.joined(self.evidence, "" if self.evidence.endswith("…") else ".")

    @property
    def reason(self) -> str:
        if self.kind == "factorization":
            return "So they are not twins, and their entries drift apart with every round."
        if self.structure.zero == INFINITY or not self.structure.has_division:
            return "These stay finite, and grow without bound."
        if self.structure.zero == 0:
            return "These are never 0, and tend to 0."
        return "None is zero, and there are infinitely many."

    def __repr__(self) -> str:
        return f"{self.claim[0].upper()}{self.claim[1:]}: {self.sentence} {self.reason}"


def uneven_loops(structure: Structure, states: Any, words: Any, weights: Any) -> Notation:
    """What is said of two states that are not twins."""
    (p, q), (u, v), (a, b) = states, map(spelled, words), map(structure.show, weights)
    loops = f", where {v} loops with the weights {a} and {b}"
    return Notation.joined(f"{u} leads to ", p, " and ", q, loops)


class Family(NamedTuple):
    """A pattern, four values of k, and the different weights of their words."""

    pattern: Pattern
    repeats: tuple[int, ...]
    values: tuple[Weight, ...]

    @property
    def pump(self) -> tuple[Letters, Letters, Letters] | None:
        """u, v and w, if the pattern is uvᵏw."""
        return _as_pump(self.pattern)

    def certificate(self, A: Automaton, argument: Iterable[Line]) -> Certificate:
        pump = self.pump
        u, v, w = (as_word(part, A.alphabet) for part in pump) if pump else (None, None, None)
        words = (as_word(patterns.expanded(self.pattern, k), A.alphabet) for k in self.repeats)
        shown = patterns.written(self.pattern, A.alphabet), tuple(words), self.repeats
        return Certificate(
            A.structure, "language", u, v, w, None, self.values, *shown, (*argument,)
        )


def _as_pump(pattern: Pattern) -> tuple[Letters, Letters, Letters] | None:
    repeated = patterns.repeated_parts(pattern)
    if len(repeated) != 1:
        return None
    at = pattern.index(repeated[0])
    u, v, w = (tuple(patterns.expanded(p, 1)) for p in (pattern[:at], *repeated, pattern[at + 1 :]))
    return u, v, w


def leaving_out(A: Automaton, useful: Automaton) -> list[Line]:
    """The opening of an argument that speaks only of the useful states."""
    kept = set(useful.states)
    names = abridged([name for name in A.states if name not in kept], MOST_NAMES_SHOWN, lambda q: q)
    told = "Leave out the states that no accepting path passes: ", Notation.listed(names), "."
    return [line(*told)] if names else []


def after(A: Automaton, vector: Vector, word: Sequence[int]) -> Vector:
    return reduce(matmul, (A.transitions[A.alphabet[x]] for x in word), vector)


def _reading(A: Automaton, vector: Vector, word: Sequence[int]) -> Process[Vector]:
    """The same as `after`, for a word that may be long."""
    for start in range(0, len(word), 20):
        vector = after(A, vector, some := word[start : start + 20])
        yield Progress(100 * len(some) * len([*vector.support()]))
    return vector


def _require_short(letters: int) -> None:
    if letters > limits.characters:
        reason = f"the language has infinitely many weights, but words of {letters:,} letters"
        budget.refuse("characters", f"{reason} or more are needed to show four")


def _goes_on(structure: Structure, earlier: Weight, later: Weight) -> bool:
    """Whether a weight is further along than another, in the direction that has no end."""
    return not structure.leq(earlier, later) if structure.has_division else bool(earlier < later)


def family(A: Automaton, pattern: Pattern) -> Process[Family]:
    """Four words of different weights, from a pattern whose weights have no bound."""
    if pump := _as_pump(pattern):
        return (yield from _of_a_pump(A, *pump))
    found: dict[int, Weight] = {}
    for k in count(1):
        _require_short(patterns.length(pattern, k))
        weight = (yield from _reading(A, A.initial, patterns.expanded(pattern, k))) @ A.final
        if all(_goes_on(A.structure, earlier, weight) for earlier in found.values()):
            found[k] = weight
        if len(found) == VALUES_SHOWN:
            break
    return Family(pattern, tuple(found), tuple(found.values()))


def _of_a_pump(A: Automaton, u: Letters, v: Letters, w: Letters) -> Process[Family]:
    """The weights may stand still at times. Then u takes in some rounds of v, or v is repeated."""
    vector, weights, most = (yield from _reading(A, A.initial, u)), list[Weight](), 1
    end = A.derivative(as_word(w, A.alphabet), "right").final
    while True:
        for skipped, stride in (0, most), (most, 1), (most, most):
            rounds = range(skipped, skipped + VALUES_SHOWN * stride, stride)
            _require_short(len(u + w) + rounds[-1] * len(v))
            while len(weights) <= rounds[-1]:
                weights.append(vector @ end)
                vector = yield from _reading(A, vector, v)
            values = tuple(weights[k] for k in rounds)
            are_different = len({*values} - {A.structure.zero}) == VALUES_SHOWN
            if are_different and _goes_on(A.structure, values[0], values[-1]):
                pattern: Pattern = (*u, *v * skipped, v * stride, *w)
                return Family(pattern, tuple(range(VALUES_SHOWN)), values)
        most *= 2
