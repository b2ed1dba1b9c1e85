"""Chapter 5: the greatest invariant quasi-orders, which say how far a state can replace another.

The product of a residuated lattice commutes, so each left-hand notion is the right-hand one for
the reverse automaton, transposed. Only the right-hand ones are computed.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import count
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.laws import RESIDUATED_LATTICE
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.quotients import reflexive_relation
from fuzzyda.constructions.endless import Kinds, infinite_with
from fuzzyda.constructions.needs import require
from fuzzyda.constructions.nerode import nerode_recipe
from fuzzyda.constructions.reverse_nerode import reverse_nerode_recipe
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.coding import Coding
from fuzzyda.engine.process import Process, Progress, construction, quietly
from fuzzyda.engine.recipe import Recipe
from fuzzyda.engine.search import Search, explore
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, LimitExceeded, counted
from fuzzyda.rich import Notation

# A small `max_states` is meant for the automaton that follows, and not for the iteration.
_ROUNDS_ALWAYS_ALLOWED = 100


@dataclass(frozen=True)
class Side:
    """The notation of the right-hand or the left-hand notion."""

    name: str
    symbol: str
    argument: str
    first: str
    next: str
    weak: str

    def family(self, a: Coded) -> Recipe:
        """The tree of the vectors that a weakly invariant relation leaves alone."""
        return reverse_nerode_recipe(a) if self is RIGHT else nerode_recipe(a)

    def facing_right(self, A: Automaton) -> Automaton:
        return A if self is RIGHT else A.reverse()

    def oriented(self, relation: Matrix) -> Matrix:
        return relation if self is RIGHT else relation.T


RIGHT = Side(
    "right",
    "φ",
    "phi",
    first="τ / τ",
    next="φ_[{k}] ∧ ⋀_[x] (δ_[x] ∘ φ_[{k}]) / (δ_[x] ∘ φ_[{k}])",
    weak="⋀_[u] τ_[u] / τ_[u]",
)
LEFT = Side(
    "left",
    "ψ",
    "psi",
    first="σ \\ σ",
    next="ψ_[{k}] ∧ ⋀_[x] (ψ_[{k}] ∘ δ_[x]) \\ (ψ_[{k}] ∘ δ_[x])",
    weak="⋀_[u] σ_[u] \\ σ_[u]",
)


@dataclass(frozen=True)
class Round:
    """The scene of a step that finds a quasi-order: by a round, or from a `family` of vectors."""

    automaton: Automaton
    side: Side
    family: Search | None = None


def _unless_weak(weak: bool = False) -> Kinds:
    """The rounds need no tree."""
    return () if weak else ("language", "nerode", "reverse_nerode")


@construction
@infinite_with("language", "reverse_nerode", unless=_unless_weak)
def right_invariant(
    A: Automaton, weak: bool = False, *, max_states: int | None = None
) -> Process[Matrix]:
    """The greatest quasi-order φ with φ ∘ δₓ ≤ δₓ ∘ φ and φ ∘ τ ≤ τ (Algorithm 5.17).

    It is the limit of φ₁ = τ / τ and φₖ₊₁ = φₖ ∧ ⋀ₓ (δₓ ∘ φₖ) / (δₓ ∘ φₖ). With `weak`, it is the
    greatest with φ ∘ τ_u ≤ τ_u for every word u, which is ⋀ᵤ τ_u / τ_u (Algorithm 5.19). Needs a
    residuated lattice. Both end if only finitely many weights can arise, and otherwise may not.

    >>> right_invariant(fz.examples.thesis_4_1)
    [1  0  0.5]
    [1  1    1]
    [1  0    1]
    """
    return (yield from _greatest(A, RIGHT, weak, max_states))


@construction
@infinite_with("language", "nerode", unless=_unless_weak)
def left_invariant(
    A: Automaton, weak: bool = False, *, max_states: int | None = None
) -> Process[Matrix]:
    """The greatest quasi-order ψ with δₓ ∘ ψ ≤ ψ ∘ δₓ and σ ∘ ψ ≤ σ (Algorithm 5.18).

    With `weak`, it is the greatest with σ_u ∘ ψ ≤ σ_u for every word u (Algorithm 5.20). This is
    the mirror image of `right_invariant`, and needs and ends as that does.

    >>> A = fz.examples.thesis_5_1
    >>> left_invariant(A) == fz.right_invariant(A.reverse()).T
    True
    """
    return (yield from _greatest(A, LEFT, weak, max_states))


def _greatest(A: Automaton, side: Side, weak: bool, max_states: int | None) -> Process[Matrix]:
    require(A, RESIDUATED_LATTICE, f"{side.name}_invariant")
    return (yield from (_weak if weak else _by_rounds)(A, side, max_states))


def _self_residual(coding: Coding, columns: Integers) -> Integers:
    """The coded rows of M / M, from the entries of the columns of M."""
    return coding.implies(columns)(coding.pack(columns.T))


def _by_rounds(A: Automaton, side: Side, max_states: int | None) -> Process[Matrix]:
    a = Coded(side.facing_right(A))
    coding, title = a.coding, f"Greatest {side.name} invariant quasi-order"
    most_rounds = max(limits.most_states(max_states, coding.is_open), _ROUNDS_ALWAYS_ALLOWED)

    def decoded(rows: Integers) -> Matrix:
        return side.oriented(coding.matrix(rows, A.states))

    def steps(k: int, rows: Integers, before: Integers | None) -> Iterator[Step]:
        name, source = (Notation(side.symbol + "_[{k}]", k=at) for at in (k, k - 1))
        step = Step(
            A.structure, title, name, Notation(side.first), decoded(rows), scene=Round(A, side)
        )
        if before is not None:
            formula, same = Notation(side.next, k=k - 1), np.array_equal(rows, before)
            step = replace(step, formula=formula, source=source, operand=decoded(before))
            step = replace(step, same_as=source if same else None)
        yield step

    phi, k = _self_residual(coding, a.entries(a.final)), 1
    try:
        yield Progress(coding.take_work(), coding.is_open, partial(steps, 1, phi, None))
        for k in count(1):
            if k == most_rounds:
                raise LimitExceeded(limit="states")
            smaller, times_phi = phi, coding.times(a.entries(phi))
            for x in a.letters:
                product = a.entries(times_phi(coding.pack(a.delta(x))))
                smaller = coding.meet(smaller, _self_residual(coding, product.T))
                yield Progress(500 + coding.take_work(), coding.is_open)
            yield Progress(
                100, coding.is_open, partial(steps, k + 1, smaller, phi), (title, k, k + 1)
            )
            if np.array_equal(smaller, phi):
                break
            phi = smaller
    except LimitExceeded as error:
        error.stops(title, f"after {counted(k, 'round')}", coding.is_open, decoded(phi))
        raise
    return decoded(phi)


def _weak(A: Automaton, side: Side, max_states: int | None) -> Process[Matrix]:
    a = Coded(A)
    family = yield from explore(side.family(a), max_states)
    rows = _self_residual(a.coding, a.entries(family.states))
    relation = side.oriented(a.coding.matrix(rows, A.states))
    title = f"Greatest weakly {side.name} invariant quasi-order"
    step = Step(A.structure, title, Notation(side.symbol), Notation(side.weak), relation)
    step = replace(step, scene=Round(A, side, family))
    yield Progress(a.coding.take_work(), steps=lambda: [step])
    return relation


def invariant_relation(
    A: Automaton, given: Any, side: Side, max_states: int | None
) -> Process[Matrix]:
    """The greatest invariant quasi-order, or a given relation that proves weakly invariant."""
    if given is None:
        return (yield from _by_rounds(A, side, max_states))
    relation = reflexive_relation(A, given, side.argument)
    B, phi = side.facing_right(A), side.oriented(relation)
    if phi @ B.final <= B.final and all(phi @ m <= m @ phi for m in B.transitions.values()):
        return relation

    # It may still be weakly invariant, which only the whole family of vectors can show.
    a = Coded(A, relation)
    spread = a.coding.times(a.coding.entries(phi.T))
    search = Search(side.family(a), max_states)
    try:
        state = yield from quietly(search.run(until=lambda v: (spread(v) != v).any(axis=1)))
    except LimitExceeded as error:
        error.context = f"{side.argument} is not {side.name} invariant, and might not be weakly so."
        raise
    if state is None:
        return relation
    legend = search.recipe.legend
    name, vector = legend.write(legend.state, search.word(state)), a.vector(search.states[state])
    raise InputError(
        f"{side.argument} is not weakly {side.name} invariant: it turns {name} = {vector} into "
        f"{phi @ vector}, and would change the language. Use fz.{side.name}_invariant(A, "
        "weak=True), or a reflexive relation below that."
    )
