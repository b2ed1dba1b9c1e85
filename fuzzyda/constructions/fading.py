"""Proofs of infinity over a structure with a division, such as product and tropical.

There a product of weights other than zero is never zero, and a long product of weights below one
tends to zero. So all depends only on which weights are zero and which are one.

Let σ_u and σ_u ∘ δ_v have one support S. A state of S *fades* if in δ_v no cycle in S of weights
one leads to it. Every long path to it then has many weights below one, so its entry in σ_uvᵏ tends
to zero, and is never zero. Where no such *pump* shows the language infinite, stabilization may.
"""

from collections.abc import Hashable, Iterable, Iterator
from functools import reduce
from operator import matmul
from typing import NamedTuple

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata import patterns
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.graphs import components
from fuzzyda.automata.partition import MOST_NAMES_SHOWN
from fuzzyda.automata.patterns import Pattern
from fuzzyda.automata.remembering import remembered
from fuzzyda.automata.reshape import trim
from fuzzyda.automata.words import abridged, as_word, spelled
from fuzzyda.constructions.certificates import (
    VALUES_SHOWN,
    Certificate,
    Family,
    Infinite,
    Line,
    after,
    family,
    leaving_out,
    line,
)
from fuzzyda.engine.coded import weights_in
from fuzzyda.engine.paths import Letters, Paths
from fuzzyda.engine.process import Process
from fuzzyda.engine.pumps import pumps
from fuzzyda.engine.stabilization import Kinds
from fuzzyda.rich import MOST_COLUMNS, Notation

LARGEST_SEARCHED = 200
"""The most states of an automaton for which pumps are sought."""
_MOST_SKIPPED = 12


class Pump(NamedTuple):
    """Words as the automaton reads them, a state that fades, and the first values."""

    u: Letters
    v: Letters
    w: Letters
    state: int
    values: tuple[Weight, ...]
    is_mirrored: bool


@remembered  # A comparison asks once for each method.
def pumps_of(A: Automaton) -> dict[Infinite, Pump]:
    """The first pump of each kind that a bounded search finds. It stops at one for the language."""
    found: dict[Infinite, Pump] = {}
    for is_mirrored in (False, True) if len(A) <= LARGEST_SEARCHED else ():
        B = A.reverse() if is_mirrored else A
        for u, v, state, w in pumps(B):
            kind: Infinite = "reverse_nerode" if is_mirrored else "nerode"
            if w is not None:
                return found | {"language": _measured(B, (*u,), (*v,), (*w,), state, is_mirrored)}
            if kind not in found:
                found[kind] = _measured(B, (*u,), (*v,), None, state, is_mirrored)
    return found


def _measured(
    B: Automaton, u: Letters, v: Letters, w: Letters | None, state: int, is_mirrored: bool
) -> Pump:
    """The product commutes, so a pump of the reverse automaton holds for the reversed words."""
    values, vector = list[Weight](), after(B, B.initial, u)
    # The values may stand still or rise at first, so u takes in the first few rounds of v.
    for rounds in range(_MOST_SKIPPED + VALUES_SHOWN):
        values.append(vector[state] if w is None else after(B, vector, w) @ B.final)
        shown, vector = tuple(values[-VALUES_SHOWN:]), after(B, vector, v)
        if rounds + 1 >= VALUES_SHOWN and not B.structure.leq(shown[0], shown[-1]):
            break
    u = u + v * (len(values) - VALUES_SHOWN)
    if is_mirrored:
        u, v, w = (u[::-1], v[::-1], None) if w is None else (w[::-1], v[::-1], u[::-1])
    return Pump(u, v, w or (), state, shown, is_mirrored)


def of_a_tree(A: Automaton, kind: Infinite) -> Certificate | None:
    """The proof that the Nerode or the reverse Nerode automaton is infinite, if one is found."""
    if (pump := pumps_of(A).get(kind)) is None:
        return None
    u, v = as_word(pump.u, A.alphabet), as_word(pump.v, A.alphabet)
    return Certificate(A.structure, kind, u, v, None, A.states[pump.state], pump.values)


def by_a_pump(A: Automaton) -> Process[Certificate | None]:
    """The proof that the language is infinite along words uvᵏw, if one is found."""
    if (pump := pumps_of(A).get("language")) is None:
        return None
    words = yield from family(A, (*pump.u, pump.v, *pump.w))
    return words.certificate(A, _pump_argument(A, words, pump.is_mirrored))


def _pump_argument(A: Automaton, words: Family, is_mirrored: bool) -> Iterator[Line]:
    assert words.pump
    u, v, w = (as_word(part, A.alphabet) for part in words.pump)
    reached, accepting = _support(A.derivative(u).initial), _support(A.derivative(w, "right").final)
    both = _named(A, sorted({*reached} & {*accepting}))
    yield line(f"Let u = {spelled(u)}, v = {spelled(v)} and w = {spelled(w)}.")
    if is_mirrored:
        states, stays = accepting, "The word w is accepted from the states S = "
        yield line(stays, _named(A, states), ", and vw from the same ones.")
        yield line("Of these, u leads only to ", both, ". So each word uvᵏw is accepted.")
        no_ones = "no path leads from there to a cycle whose weights are all"
    else:
        states, stays = reached, "The word u leads to the states S = "
        yield line(stays, _named(A, states), ", and uv to the same ones.")
        yield line("Of these, only ", both, " can accept w. So each word uvᵏw is accepted.")
        no_ones = "no path leads there from a cycle whose weights are all"
    delta = Notation("δ_[v]")
    told = "In the graph of ", delta, f" on S, {no_ones} {A.structure.show(A.structure.one)}."
    is_small = len(A) <= MOST_COLUMNS
    matrices = [(delta, reduce(matmul, (A.transitions[x] for x in v)))] if is_small else []
    yield Line(Notation.joined(*told), (*matrices,))
    rounds = "each round of v" if len(states) == 1 else f"any {len(states)} rounds of v"
    yield line(f"An accepting path closes a cycle in {rounds}. ", _toll(A, len(states)))


def _support(vector: Vector) -> list[int]:
    return sorted(at for at, _ in vector.support())


def _named(A: Automaton, states: list[int]) -> Notation:
    names: Iterable[Hashable] = abridged(states, MOST_NAMES_SHOWN, A.states.__getitem__)
    return Notation.joined("{", Notation.listed(names), "}")


def _toll(A: Automaton, states: int) -> str:
    s, times = A.structure, "k" if states == 1 else f"⌊k/{states}⌋"
    best = s.sum(weights_in(A) - {s.one})
    outcome = f"tends to {s.show(s.zero)}"
    return f"So it has at least {times} edges of {s.show(best)} or worse, and its weight {outcome}."


def by_any_cycle(A: Automaton) -> Process[Certificate | None]:
    """The proof for a trim automaton in which no cycle has only weights one. It is always quick."""
    one, paths = A.structure.one, Paths(A)
    of_ones: list[list[int]] = [[] for _ in range(len(A))]
    for p, _, q, weight in paths.edges_on_cycles():
        of_ones[p] += [q] if weight == one else []
    if len(set(components(of_ones))) < len(A) or any(p in of_ones[p] for p in range(len(A))):
        return None
    p, x, q, _ = next(paths.edges_on_cycles())
    u, v, w = (
        (yield from paths.word_to(p)),
        (yield from paths.between([q], [p])),
        (yield from paths.word_from(p)),
    )
    words = yield from family(A, (*u, (x, *v), *w))
    accepted = f"The repeated part leads from {A.states[p]} back to it, so each word is accepted."
    no_ones = f"No cycle of useful states has only the weight {A.structure.show(one)}. "
    cycles = f"An accepting path closes a cycle in any {len(A):,} rounds. "
    return words.certificate(A, [line(accepted), line(no_ones, cycles, _toll(A, len(A)))])


def by_kinds(A: Automaton, pattern: Pattern) -> Process[Certificate]:
    """The proof for a pattern that stabilization has found."""
    useful = trim(A)
    words = yield from family(useful, pattern)
    return words.certificate(A, [*leaving_out(A, useful), *_kinds_argument(useful, words.pattern)])


def _kinds_argument(A: Automaton, pattern: Pattern) -> Iterator[Line]:
    kinds, one, zero = Kinds(A), *map(A.structure.show, (A.structure.one, A.structure.zero))
    yield line(
        f"Keep only the kind of each weight: one for {one}, zero for {zero}, and otherwise some. ",
        "An entry that tends to zero as k grows is fading. From best to worst, the kinds are ",
        "one, some, fading and zero. A path has the worst kind on it, and the best path counts.",
    )
    yield line(
        "If a matrix of kinds has e ∘ e = e, then k rounds of it have the kinds e♯. That is e, "
        "except that some becomes fading where no path of kinds one and some passes a loop of "
        "kind one."
    )

    def named(name: str, of: Pattern) -> tuple[tuple[Notation, Matrix], ...]:
        return ((Notation(name), kinds.decoded(kinds.of(of))),) if len(A) <= MOST_COLUMNS else ()

    for part in dict.fromkeys(patterns.repeated_parts(pattern)):
        once, repeated = (patterns.written(each, A.alphabet) for each in (part, (part,)))
        told = f"The kinds e of {once} have e ∘ e = e, so those of {repeated} are e♯."
        yield Line(Notation.joined(told), named("e", part) + named("e♯", (part,)))
    told = "With m for the kinds of the whole pattern, σ ∘ m ∘ τ is fading."
    is_shown = len(pattern) == 1  # It is the last e♯.
    yield Line(Notation.joined(told), () if is_shown else named("m", pattern))
    yield line(
        "So each word is accepted, but every accepting path goes k times round a repeated part "
        "without a loop of kind one. ",
        _toll(A, len(A)),
    )
