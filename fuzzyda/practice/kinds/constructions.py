"""Carry out a whole construction, or find an automaton on which one beats another."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from fuzzyda.algebra.calculation import Rules, Table
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.constructions.brzozowski import brzozowski
from fuzzyda.constructions.inclusion import by_inclusion
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.nerode import nerode, reduced_nerode
from fuzzyda.constructions.quasi_orders import right_invariant
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.two_in_one import children, two_in_one
from fuzzyda.display.algebra import value
from fuzzyda.display.markup import Html
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.judging import AnAutomaton, language_fault, shape_fault, weigh
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Dice, Kind, Maker, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, tables, traced
from fuzzyda.rich import Notation

MOST_STATES = 5
"""The largest tree that anyone is asked to grow by hand."""
_WITH_PHI = " Two-in-one uses φ, the greatest right invariant quasi-order."
_SHORT_WORDS = "x", "y", "xx", "xy", "yx", "yy"
_FUZZY = "godel", "lukasiewicz"


@dataclass(frozen=True)
class Method:
    """A construction, what its result is called, and how to go about it."""

    build: Callable[..., DeterministicAutomaton]
    title: str
    idea: str


NERODE = Method(
    nerode,
    "the Nerode automaton",
    "Start from σ. The child of σ_[u] on x is σ_[u] ∘ δ_[x], and its final weight is σ_[u] ∘ τ.",
)
REDUCED = Method(
    reduced_nerode,
    "the reduced Nerode automaton",
    "Two words share a state if their Nerode vectors have the same children and final weight.",
)
REVERSE = Method(
    reverse_nerode,
    "the reverse Nerode automaton",
    "Start from τ. The child of τ_[u] on x is δ_[x] ∘ τ_[u], and its final weight is σ ∘ τ_[u].",
)
BRZOZOWSKI = Method(
    brzozowski,
    "the Brzozowski automaton",
    "Build the reverse Nerode automaton, and then the reverse Nerode automaton of that.",
)
TWO_IN_ONE = Method(
    two_in_one,
    "the two-in-one automaton",
    "Start from σ ∘ φ. The child of φ_[u] on x is φ_[u] ∘ δ_[x] ∘ φ, of final weight φ_[u] ∘ τ.",
)
INCLUSION = Method(
    by_inclusion,
    "the automaton by degrees of language inclusion",
    "List all τ_[v]. Then d_[ε](a) = ⋀_[v] τ_[v](a) → σ ∘ τ_[v], and for d_[ux] put d_[u] ∘ δ_[x] "
    "in the place of σ.",
)
INTERIOR = Method(
    by_interior,
    "the interior automaton",
    "List all σ_[w] and all τ_[v]. Start from int(σ). The child of ι_[u] is int(ι_[u] ∘ δ_[x]).",
)
CHILDREN = Method(
    children,
    "the children automaton",
    "Write down each state's two successors and final weight. Equal rows become one state.",
)


def _size(method: Method, A: Automaton, most: int) -> int:
    """The number of states, or one more than `most` if there are more."""
    try:
        return len(method.build(A, max_states=most))
    except LimitExceeded:
        return most + 1


def _instance(dice: Dice, method: Method, structures: tuple[str, ...]) -> Automaton | None:
    """An automaton that is not deterministic, and on which the method differs from Nerode's."""
    structure = dice.structure(*structures)
    A = dice.automaton(structure, dice.pick([2, 3]) if structure.name != "boolean" else 3, 1, 0.55)
    is_fuzzy = {*A.final, *(edge[3] for edge in A.edges())} - {0, 1}
    if not why_not_deterministic(A) or not (is_fuzzy or structure.name == "boolean"):
        return None
    as_godel = replace(Rules.of(structure), mul=min)
    if structure.name == "lukasiewicz" and all(A(u) == weigh(A, u, as_godel) for u in _SHORT_WORDS):
        return None  # The t-norm would not matter.
    if method is CHILDREN:
        D = nerode(A, max_states=MOST_STATES + 2)
        return DeterministicAutomaton(
            structure, "xy", D.successors, D.final, [*"pqrstuv"][: len(D)]
        )
    return A


def _built(method: Method, A: Automaton) -> DeterministicAutomaton | None:
    """The result, if it takes some work and not too much."""
    D = method.build(A, max_states=MOST_STATES)
    if len(D) < 3 or len(set(D.final)) < 2:
        return None
    if method not in (NERODE, REVERSE) and _size(NERODE, A, len(D)) <= len(D):
        return None
    return D


def _whole(method: Method, structures: tuple[str, ...] = _FUZZY) -> Maker:
    def make(dice: Dice) -> Problem | None:
        if not (A := _instance(dice, method, structures)) or not (D := _built(method, A)):
            return None
        source = A.reverse() if method is REVERSE else A

        def statement() -> Html:
            asked = f"Over {over(A.structure)}, build {method.title} of this automaton."
            if method is not TWO_IN_ONE:
                return stacked(asked, shown(A))
            phi = Table.of(Notation("φ"), right_invariant(A), A.states)
            return stacked(asked + _WITH_PHI, shown(A), tables(A.structure, [phi]))

        root = value(A.structure, D.labels[0])
        return Problem(
            statement,
            {"A": A},
            D,
            AnAutomaton.by_table(A.structure, "xy"),
            lambda yours: language_fault(yours, D, source) or shape_fault(yours, D, method.title),
            [
                method.idea,
                said("The initial state stands for ", root, f", of final weight {D.final[0]}."),
                f"There are {len(D)} states.",
            ],
            lambda: traced(method.build, A),
        )

    return make


def _counting(method: Method) -> Maker:
    def make(dice: Dice) -> Problem | None:
        if not (A := _instance(dice, method, _FUZZY)) or not (D := _built(method, A)):
            return None

        def fault(answer: list[Any]) -> str | None:
            if answer[0] < len(D):
                return "There are more. Does every state have both children? A zero vector counts."
            return (
                "There are fewer. Close a leaf as soon as it repeats."
                if answer[0] > len(D)
                else None
            )

        asked = f"Over {over(A.structure)}, how many states has {method.title} of this automaton?"
        return Problem(
            lambda: stacked(asked, shown(A)),
            {"A": A},
            len(D),
            Entries(named("natural")),
            fault,
            [method.idea, said("The second state is ", value(A.structure, D.labels[1]), ".")],
            lambda: traced(method.build, A),
        )

    return make


def _beating(winner: Method, loser: Method, idea: str) -> Maker:
    def make(dice: Dice) -> Problem | None:
        A = dice.automaton(dice.structure("boolean", "godel"), dice.pick([2, 3]), 1)
        size = len(winner.build(A, max_states=8))
        if not 2 <= size <= 4 or _size(loser, A, size) <= size:
            return None
        better, worse = winner.title, loser.title

        def fault(yours: Automaton) -> str | None:
            if len(yours) > len(A):
                return f"Yours has {len(yours)} states, and may have at most {len(A)}."
            if (found := len(winner.build(yours, max_states=5000))) != size:
                return f"For yours, {better} has {counted(found, 'state')}, and not {size}."
            if (found := _size(loser, yours, size)) <= size:
                return f"For yours, {worse} has {counted(found, 'state')}, and it should have more."
            return None

        asked = (
            f"Over {over(A.structure)}, find an automaton with at most {len(A)} states and the "
            f"letters x and y, for which {better} has exactly {size} states and {worse} has more."
        ) + _WITH_PHI * (TWO_IN_ONE in (winner, loser))
        return Problem(
            lambda: paragraph(asked),
            {"structure": A.structure, "states": len(A), "size": size},
            A,
            AnAutomaton(A.structure, "xy", "Answer with an `fz.Automaton`."),
            fault,
            [idea, "Try your ideas in `fz.widgets.Workbench`.", f"One answer has τ = {A.final}."],
            lambda: stacked(
                "One of many.", shown(A), traced(winner.build, A), shown(loser.build(A))
            ),
        )

    return make


_ALIKE = "Make two states of your automaton behave alike, and let different words reach them."

KINDS = [
    Kind("subsets", 3, WARM_UP, "The subset construction", _whole(NERODE, ("boolean",))),
    Kind("nerode_size", 3, STANDARD, "Count the Nerode states", _counting(NERODE)),
    Kind("nerode", 3, STANDARD, "A Nerode automaton", _whole(NERODE)),
    Kind("reduced_nerode", 3, HARD, "A reduced Nerode automaton", _whole(REDUCED)),
    Kind("reduced_wins", 3, HARD, "Let reduced Nerode win", _beating(REDUCED, NERODE, _ALIKE)),
    Kind("reverse_size", 4, STANDARD, "Count the reverse Nerode states", _counting(REVERSE)),
    Kind("reverse_nerode", 4, STANDARD, "A reverse Nerode automaton", _whole(REVERSE)),
    Kind("brzozowski", 4, HARD, "A Brzozowski automaton", _whole(BRZOZOWSKI)),
    Kind(
        "brzozowski_wins",
        4,
        HARD,
        "Let Brzozowski win",
        _beating(BRZOZOWSKI, REDUCED, "Let two vectors with one language have different children."),
    ),
    Kind("children", 5, WARM_UP, "A children automaton", _whole(CHILDREN)),
    Kind("two_in_one", 5, HARD, "A two-in-one automaton", _whole(TWO_IN_ONE)),
    Kind("two_in_one_wins", 5, HARD, "Let two-in-one win", _beating(TWO_IN_ONE, REDUCED, _ALIKE)),
    Kind("crisp_inclusion", 6, STANDARD, "Inclusion, classically", _whole(INCLUSION, ("boolean",))),
    Kind("by_inclusion", 6, HARD, "An automaton by inclusion", _whole(INCLUSION)),
    Kind(
        "inclusion_wins",
        6,
        HARD,
        "Let inclusion win",
        _beating(INCLUSION, TWO_IN_ONE, "Look for two vectors that weigh all words alike."),
    ),
    Kind("crisp_interior", 7, STANDARD, "Interiors, classically", _whole(INTERIOR, ("boolean",))),
    Kind("by_interior", 7, HARD, "An interior automaton", _whole(INTERIOR, ("godel",))),
    Kind("interior_wins", 7, HARD, "Let interiors win", _beating(INTERIOR, NERODE, _ALIKE)),
]
