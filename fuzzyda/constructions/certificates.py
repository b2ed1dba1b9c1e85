"""Proofs that a tree, or the set of weights of a language, is infinite.

They are for structures with a division, such as product and tropical, where a product of weights
other than zero is never zero, and the powers of a weight below one tend to zero.

Let σ_u and σ_u ∘ δ_v have one support S. A state of S *fades* if in δ_v no cycle in S of weights
one leads to it. Every long path to it then has many weights below one, so its entry in σ_uvᵏ tends
to zero, and is never zero. All of this depends only on which weights are zero and which are one.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from itertools import accumulate
from numbers import Number
from operator import matmul
from typing import Literal

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import INFINITY
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.words import Word, as_word, spelled
from fuzzyda.engine.coded import weights_in
from fuzzyda.engine.pumps import Letters, pumps
from fuzzyda.rich import Notation, Rich

Infinite = Literal["language", "nerode", "reverse_nerode", "values"]

LARGEST_SEARCHED = 200
"""The most states of an automaton for which words are sought."""
_MOST_SKIPPED, _VALUES_SHOWN = 12, 4


@dataclass(frozen=True, repr=False)
class Certificate(Rich):
    """Words that prove something infinite. `values` are the first of infinitely many weights.

    If `kind` is "language", they are those of the words uvᵏw, for k = 0, 1, … If it is "nerode",
    they are those of `state` in σ_uvᵏ. If it is "reverse_nerode", they are those in τ_vᵏu. If it
    is "values", they are the powers of one weight, and there are no words.
    """

    structure: Structure
    kind: Infinite
    u: Word
    v: Word
    w: Word | None
    state: Hashable
    values: tuple[Weight, ...]

    @property
    def claim(self) -> str:
        if self.kind == "language":
            return "every crisp-deterministic automaton for this language is infinite"
        if self.kind == "values":
            return "the set of values that the weights generate is infinite"
        return f"the {'' if self.kind == 'nerode' else 'reverse '}Nerode automaton is infinite"

    @property
    def evidence(self) -> Notation:
        """The words and their values."""
        u, v, w = (spelled(word) if word else "" for word in (self.u, self.v, self.w))
        power = f"({v})ᵏ" if len(v) > 1 else f"{v}ᵏ"
        values = ", ".join(map(self.structure.show, self.values)) + ", …"
        if self.kind == "language":
            return Notation.joined(
                f"the words {'·'.join(filter(None, (u, power, w)))} weigh {values}"
            )
        if self.kind == "values":
            return Notation.joined(f"the powers of {self.values[0]} are {values}")
        symbol, parts = ("σ", (u, power)) if self.kind == "nerode" else ("τ", (power, u))
        name = Notation.of(("", symbol), ("_", "·".join(filter(None, parts))))
        return Notation.joined("the entry for ", self.state, " in ", name, f" is {values}")

    @property
    def reason(self) -> str:
        if self.structure.zero == INFINITY:
            return "These stay finite, and grow without bound."
        if self.structure.zero == 0:
            return "These are never 0, and tend to 0."
        return "None is zero, and there are infinitely many."

    def __repr__(self) -> str:
        return f"{self.claim[0].upper()}{self.claim[1:]}: {self.evidence} {self.reason}"


def certificate(A: Automaton, kinds: Sequence[Infinite]) -> Certificate | None:
    """A certificate of the first of some kinds for which a bounded search finds one."""
    if not kinds or isinstance(A, DeterministicAutomaton) or not A.structure.has_division:
        return None
    found = _certificates(A) if len(A) <= LARGEST_SEARCHED else {}
    return next((found[kind] for kind in kinds if kind in found), None)


@lru_cache(4)  # A comparison asks once for each method.
def _certificates(A: Automaton) -> dict[Infinite, Certificate]:
    found: dict[Infinite, Certificate] = {}
    if graded := weights_in(A) - {A.structure.zero, A.structure.one}:
        weight = max(graded) if isinstance(A.structure.one, Number) else A.structure.sum(graded)
        powers = tuple(accumulate([weight] * _VALUES_SHOWN, A.structure.mul))
        found["values"] = Certificate(A.structure, "values", "", "", None, None, powers)
    for is_mirrored in False, True:
        for u, v, state, w in pumps(A.reverse() if is_mirrored else A):
            kind: Infinite = "reverse_nerode" if is_mirrored else "nerode"
            if w is not None:
                return found | {"language": _written(A, "language", is_mirrored, u, v, w, state)}
            if kind not in found:
                found[kind] = _written(A, kind, is_mirrored, u, v, w, state)
    return found


def _written(
    A: Automaton,
    kind: Infinite,
    is_mirrored: bool,
    u: Letters,
    v: Letters,
    w: Letters | None,
    at: int,
) -> Certificate:
    """The product commutes, so a proof for the reverse automaton holds for the reversed words."""
    B = A.reverse() if is_mirrored else A
    values, vector = list[Weight](), _after(B, B.initial, u)
    # The values may stand still or rise at first, so u takes in the first few rounds of v.
    for rounds in range(_MOST_SKIPPED + _VALUES_SHOWN):
        values.append(vector[at] if w is None else _after(B, vector, w) @ B.final)
        shown, vector = tuple(values[-_VALUES_SHOWN:]), _after(B, vector, v)
        if rounds + 1 >= _VALUES_SHOWN and not A.structure.leq(shown[0], shown[-1]):
            break
    u = u + v * (len(values) - _VALUES_SHOWN)

    def word(letters: Letters) -> Word:
        return as_word(letters[::-1] if is_mirrored else letters, A.alphabet)

    if w is None:
        return Certificate(A.structure, kind, word(u), word(v), None, A.states[at], shown)
    u, w = (w, u) if is_mirrored else (u, w)
    return Certificate(A.structure, kind, word(u), word(v), word(w), None, shown)


def _after(A: Automaton, vector: Vector, word: Sequence[int]) -> Vector:
    return reduce(matmul, (A.transitions[A.alphabet[x]] for x in word), vector)
