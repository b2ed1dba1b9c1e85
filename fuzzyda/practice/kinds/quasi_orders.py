"""Find a least or a greatest relation. A wrong one is told which of the conditions it breaks."""

from collections.abc import Iterator
from itertools import accumulate, product
from operator import matmul
from typing import Any

from fuzzyda.algebra import relations
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Table
from fuzzyda.automata.automaton import Automaton
from fuzzyda.constructions.quasi_orders import left_invariant, right_invariant
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.display.algebra import value
from fuzzyda.engine.trace import steps
from fuzzyda.practice.dice import DEGREES, Dice
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.problem import HARD, STANDARD, Kind, Maker, Problem
from fuzzyda.practice.showing import over, said, shown, stacked, tables, traced
from fuzzyda.rich import Notation
from fuzzyda.slips import STOPPED_EARLY, TRANSPOSED, mistake, only_mistake

Condition = tuple[str, Any, Any]
"""A claim, and its two sides: the first must be below the second."""

_START = mistake("Stopping too early", "That is only where the rounds start.")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def _broken(conditions: list[Condition]) -> str | None:
    for claim, low, high in conditions:
        names = low.names
        places = list(product(names, names)) if isinstance(low, Matrix) else list(names)
        for place in places:
            if low[place] > high[place]:
                where = ", ".join(place) if isinstance(low, Matrix) else place
                return f"It breaks {claim}: at ({where}) that says {low[place]} ≤ {high[place]}."
    return None


def _as_matrix(like: Matrix, entries: list[Any]) -> Matrix:
    size = len(like)
    rows = [entries[at : at + size] for at in range(0, len(entries), size)]
    return Matrix(like.structure, rows, like.names)


def _closure(dice: Dice) -> Problem | None:
    structure = dice.structure()
    dice.needs_structure(structure, *DEGREES)
    rows = [[w if dice.below(3) else 0 for w in row] for row in dice.rows(structure, 3, 3)]
    R = dice.given("R", Matrix(structure, rows, ("a", "b", "c")))
    closure, names = relations.transitive_closure(R), R.names or ()
    powers = list(accumulate([R] * max(2, len(R)), matmul))
    if dice.is_fussy and closure == R | R @ R:
        return None

    def fault(entries: list[Any]) -> str | None:
        T = _as_matrix(R, entries)
        if closure == T:
            return None
        broken = _broken([("R ≤ T", R, T), ("T ∘ T ≤ T", T @ T, T)])
        return broken or "That is transitive and contains R, but a smaller relation does too."

    titles = ["R", *(f"R{k}".translate(_RAISED) for k in range(2, len(powers) + 1))]
    named = [Table.of(Notation(n), p, names) for n, p in zip(titles, powers, strict=True)]
    joined = " ∨ ".join(titles)
    asked = f"Over {over(structure)}, find T, the transitive closure of R."
    return Problem(
        lambda: stacked(asked, tables(structure, named[:1])),
        {"R": R},
        closure,
        Entries(structure, names, names),
        fault,
        [
            f"T(a, b) is the best degree of any path from a to b. Here {joined} will do.",
            said("R² = ", value(structure, powers[1])),
        ],
        lambda: stacked(
            f"T = {joined}, since a longer path has a loop that can be left out.",
            tables(structure, [*named, Table.of(Notation("T"), closure, names)]),
        ),
    )


def _conditions(A: Automaton, R: Matrix, side: str) -> Iterator[Condition]:
    if side == "weakly right":
        backwards = reverse_nerode(A)
        for word, tau in zip(backwards.words, backwards.labels, strict=True):
            name, tau = f"τ_[{(word or 'ε')[::-1]}]", Vector(A.structure, tau, A.states)
            yield f"φ ∘ {name} ≤ {name}", R @ tau, tau
    elif side == "right":
        yield "φ ∘ τ ≤ τ", R @ A.final, A.final
        for x, delta in A.transitions.items():
            yield f"φ ∘ δ_[{x}] ≤ δ_[{x}] ∘ φ", R @ delta, delta @ R
    else:
        yield "σ ∘ ψ ≤ σ", A.initial @ R, A.initial
        for x, delta in A.transitions.items():
            yield f"δ_[{x}] ∘ ψ ≤ ψ ∘ δ_[{x}]", delta @ R, R @ delta


def _greatest(side: str, idea: str) -> Maker:
    find = left_invariant if side == "left" else right_invariant
    weak, symbol = side.startswith("weakly"), "ψ" if side == "left" else "φ"

    def make(dice: Dice) -> Problem | None:
        A = dice.given("A", dice.automaton(dice.structure("godel", "lukasiewicz"), density=0.6))
        dice.needs_structure(A.structure, *DEGREES)
        if dice.is_fussy and weak and len(reverse_nerode(A, max_states=5)) < 3:
            return None
        answer = find(A, weak, max_states=dice.most(5))
        if dice.is_fussy and {weight for row in answer for weight in row} <= {0, 1}:
            return None
        rounds = [] if weak else [step.value for step in steps(find, A)]
        if dice.is_fussy and not weak and len(rounds) != 3:
            return None

        def fault(entries: list[Any]) -> str | None:
            R = _as_matrix(answer, entries)
            if answer == R:
                return None
            known = [(TRANSPOSED, answer.T), *((_START, each) for each in rounds[:1])]
            known += [(STOPPED_EARLY, each) for each in rounds[1:]]
            slip = only_mistake(R, known)
            if slip == TRANSPOSED:
                return slip
            if not relations.is_reflexive(R):
                return "A quasi-order is reflexive, so its diagonal is all ones."
            transitive = f"{symbol} ∘ {symbol} ≤ {symbol}", R @ R, R
            broken = _broken([*_conditions(A, R, side), transitive])
            reason = broken or f"That is {side} invariant, but it is not the greatest."
            return said(slip, " ", reason) if slip else reason

        asked = (
            f"Over {over(A.structure)}, find {symbol}, the greatest {side} invariant quasi-order."
        )
        start = value(A.structure, rounds[0] if rounds else tuple(reverse_nerode(A).labels))
        return Problem(
            lambda: stacked(asked, shown(A)),
            {"A": A},
            answer,
            Entries(A.structure, A.states, A.states),
            fault,
            [idea, said("The vectors are " if weak else "The rounds start from ", start)],
            lambda: traced(find, A, weak),
        )

    return make


KINDS = [
    Kind("transitive_closure", 1, HARD, "A transitive closure", _closure),
    Kind(
        "weakly_right_invariant",
        5,
        STANDARD,
        "The greatest weakly right invariant quasi-order",
        _greatest("weakly right", "List all τ_[u]. Then φ(a, b) = ⋀_[u] τ_[u](b) → τ_[u](a)."),
    ),
    Kind(
        "right_invariant",
        5,
        HARD,
        "The greatest right invariant quasi-order",
        _greatest(
            "right",
            "Start from φ(a, b) = τ(b) → τ(a). Lower it to the degree to which row b of δ_[x] ∘ φ "
            "is included in row a, for each x, and repeat until nothing changes.",
        ),
    ),
    Kind(
        "left_invariant",
        5,
        HARD,
        "The greatest left invariant quasi-order",
        _greatest(
            "left",
            "Start from ψ(a, b) = σ(a) → σ(b). Lower it to the degree to which column a of "
            "ψ ∘ δ_[x] is included in column b, for each x, and repeat until nothing changes.",
        ),
    ),
]
