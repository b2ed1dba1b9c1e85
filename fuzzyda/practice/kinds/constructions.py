"""Carry out a whole construction, or find an automaton on which one beats another."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from fuzzyda.algebra.calculation import Rules, Table
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.constructions.brzozowski import brzozowski
from fuzzyda.constructions.children import children
from fuzzyda.constructions.inclusion import by_inclusion
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.nerode import nerode, reduced_nerode
from fuzzyda.constructions.quasi_orders import right_invariant
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.two_in_one import two_in_one
from fuzzyda.display.algebra import value
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, LimitExceeded, counted
from fuzzyda.practice.dice import MOST_BY_HAND, T_NORMS, Dice
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.judging import AnAutomaton, weigh, with_transposed_matrices
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Maker, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, tables, traced
from fuzzyda.practice.table_feedback import table_fault, tree_working
from fuzzyda.rich import Notation

_MOST_BY_HAND = 5
"""The largest tree that anyone is asked to grow by hand."""
_WITH_PHI = " Two-in-one uses φ, the greatest right invariant quasi-order."
_SHORT_WORDS = "x", "y", "xx", "xy", "yx", "yy"
_FUZZY = "godel", "lukasiewicz"


Method = Any
"""A function such as `fz.nerode`, which has its record as `.method`."""


def _in_words(method: Method) -> Notation:
    """How to go about a method, from its formulas."""
    return Notation.listed(
        (tree.in_words() for tree in method.method.trees),
        " Then go on with that automaton, whose parts have primes. ",
    )


def _size(method: Method, A: Automaton, most: int) -> int:
    """The number of states, or one more than `most` if there are more."""
    try:
        return len(method(A, max_states=most))
    except LimitExceeded:
        return most + 1


def _instance(dice: Dice, method: Method, structures: tuple[str, ...]) -> Automaton | None:
    """An automaton that is not deterministic, and in which the degrees and their product matter."""
    structure = dice.structure(*structures)
    A = dice.automaton(structure, dice.pick([2, 3]) if structure.name != "boolean" else 3, 1, 0.55)
    if (own := dice.given("A", A)) is not A:
        if structures == ("boolean",):
            dice.needs_structure(own.structure, "boolean")
        return own
    is_fuzzy = {*A.final, *(edge[3] for edge in A.edges())} - {0, 1}
    if not why_not_deterministic(A) or not (is_fuzzy or structure.name == "boolean"):
        return None
    as_godel = replace(Rules.of(structure), mul=min)
    if structure.name == "lukasiewicz" and all(A(u) == weigh(A, u, as_godel) for u in _SHORT_WORDS):
        return None  # The t-norm would not matter.
    if method is children:
        D = nerode(A, max_states=_MOST_BY_HAND + 2)
        return DeterministicAutomaton(
            structure, "xy", D.successors, D.final, [*"pqrstuv"][: len(D)]
        )
    return A


def _built(dice: Dice, method: Method, A: Automaton) -> DeterministicAutomaton | None:
    """The result, if it takes some work and not too much, and differs from Nerode's."""
    D: DeterministicAutomaton = method(A, max_states=dice.most(_MOST_BY_HAND))
    if not dice.is_fussy:
        return D
    if len(D) < 3 or len(set(D.final)) < 2:
        return None
    if method not in (nerode, reverse_nerode) and _size(nerode, A, len(D)) <= len(D):
        return None
    return D


def _mistaken(method: Method, A: Automaton) -> Iterator[DeterministicAutomaton]:
    """The results with δ on the wrong side, with words read backwards, and with other t-norms."""
    inputs = [with_transposed_matrices(A), A.reverse()]
    if A.structure.name in T_NORMS:
        inputs += [A.over(name) for name in T_NORMS if name != A.structure.name]
    for each in inputs:
        with suppress(FuzzydaError):  # A slip may make the tree endless.
            yield method(each, max_states=MOST_BY_HAND)


def _whole(method: Method, structures: tuple[str, ...] = _FUZZY) -> Maker:
    def make(dice: Dice) -> Problem | None:
        if not (A := _instance(dice, method, structures)) or not (D := _built(dice, method, A)):
            return None
        source = A.reverse() if method is reverse_nerode else A

        def statement() -> Html:
            asked = f"Over {over(A.structure)}, build {title} of this automaton."
            if method is not two_in_one:
                return stacked(asked, shown(A))
            phi = Table.of(Notation("φ"), right_invariant(A), A.states)
            return stacked(asked + _WITH_PHI, shown(A), tables(A.structure, [phi]))

        root, title = value(A.structure, D.labels[0]), method.method.result
        working = tree_working(method, A)

        def fault(yours: Automaton) -> Html | None:
            mistaken = partial(_mistaken, method, A)
            return table_fault(yours, D, title, source, working, mistaken=mistaken)

        return Problem(
            statement,
            {"A": A},
            D,
            AnAutomaton.by_table(A.structure, "".join(A.alphabet)),
            fault,
            [
                _in_words(method),
                said("The initial state stands for ", root, f", of final weight {D.final[0]}."),
                f"There are {len(D)} states." if len(D) > 1 else "There is one state.",
            ],
            lambda: traced(method, A),
        )

    return make


def _counting(method: Method) -> Maker:
    def make(dice: Dice) -> Problem | None:
        if not (A := _instance(dice, method, _FUZZY)) or not (D := _built(dice, method, A)):
            return None

        def fault(answer: list[Any]) -> str | None:
            if answer[0] < len(D):
                return (
                    "There are more. Does every state have all its children? A zero vector counts."
                )
            if answer[0] > len(D):
                return "There are fewer. Close a leaf as soon as it repeats."
            return None

        title, second = method.method.result, [value(A.structure, v) for v in D.labels[1:2]]
        asked = f"Over {over(A.structure)}, how many states has {title} of this automaton?"
        return Problem(
            lambda: stacked(asked, shown(A)),
            {"A": A},
            len(D),
            Entries(named("natural")),
            fault,
            [_in_words(method), *(said("The second state is ", each, ".") for each in second)],
            lambda: traced(method, A),
        )

    return make


def _beating(winner: Method, loser: Method, idea: str) -> Maker:
    def make(dice: Dice) -> Problem | None:
        structure, states = dice.structure("boolean", "godel"), dice.pick([2, 3])
        dice.needs_structure(structure, "boolean", "godel", "lukasiewicz")
        dice.needs(2 <= (states := dice.given("states", states)) <= 5, "Give 2 to 5 states.")
        A = dice.automaton(structure, states, 1)
        size = len(winner(A, max_states=dice.most(8)))
        if dice.given("size", size) != size or (dice.is_fussy and not 2 <= size <= 4):
            return None
        if _size(loser, A, size) <= size:
            return None
        better, worse = winner.method.result, loser.method.result

        def fault(yours: Automaton) -> str | None:
            if len(yours) > len(A):
                return f"Yours has {len(yours)} states, and may have at most {len(A)}."
            if (found := len(winner(yours, max_states=5000))) != size:
                return f"For yours, {better} has {counted(found, 'state')}, and not {size}."
            if (found := _size(loser, yours, size)) <= size:
                return f"For yours, {worse} has {counted(found, 'state')}, and it should have more."
            return None

        asked = (
            f"Over {over(A.structure)}, find an automaton with at most {len(A)} states and the "
            f"letters x and y, for which {better} has exactly {size} states and {worse} has more."
        )
        if two_in_one in (winner, loser):
            asked += _WITH_PHI
        return Problem(
            lambda: paragraph(asked),
            {"structure": A.structure, "states": len(A), "size": size},
            A,
            AnAutomaton(A.structure, "xy", "Answer with an `fz.Automaton`."),
            fault,
            [idea, "Try your ideas in `fz.widgets.Workbench`.", f"One answer has τ = {A.final}."],
            lambda: stacked("One of many.", shown(A), traced(winner, A), shown(loser(A))),
        )

    return make


_ALIKE = "Make two states of your automaton behave alike, and let different words reach them."

KINDS = [
    Kind("subsets", 3, WARM_UP, "The subset construction", _whole(nerode, ("boolean",))),
    Kind("nerode_size", 3, STANDARD, "Count the Nerode states", _counting(nerode)),
    Kind("nerode", 3, STANDARD, "A Nerode automaton", _whole(nerode)),
    Kind("reduced_nerode", 3, HARD, "A reduced Nerode automaton", _whole(reduced_nerode)),
    Kind(
        "reduced_wins", 3, HARD, "Let reduced Nerode win", _beating(reduced_nerode, nerode, _ALIKE)
    ),
    Kind("reverse_size", 4, STANDARD, "Count the reverse Nerode states", _counting(reverse_nerode)),
    Kind("reverse_nerode", 4, STANDARD, "A reverse Nerode automaton", _whole(reverse_nerode)),
    Kind("brzozowski", 4, HARD, "A Brzozowski automaton", _whole(brzozowski)),
    Kind(
        "brzozowski_wins",
        4,
        HARD,
        "Let Brzozowski win",
        _beating(
            brzozowski, reduced_nerode, "Let two vectors with one language have different children."
        ),
    ),
    Kind("children", 5, WARM_UP, "A children automaton", _whole(children)),
    Kind("two_in_one", 5, HARD, "A two-in-one automaton", _whole(two_in_one)),
    Kind(
        "two_in_one_wins",
        5,
        HARD,
        "Let two-in-one win",
        _beating(two_in_one, reduced_nerode, _ALIKE),
    ),
    Kind(
        "crisp_inclusion", 6, STANDARD, "Inclusion, classically", _whole(by_inclusion, ("boolean",))
    ),
    Kind("by_inclusion", 6, HARD, "An automaton by inclusion", _whole(by_inclusion)),
    Kind(
        "inclusion_wins",
        6,
        HARD,
        "Let inclusion win",
        _beating(by_inclusion, two_in_one, "Look for two vectors that weigh all words alike."),
    ),
    Kind(
        "crisp_interior", 7, STANDARD, "Interiors, classically", _whole(by_interior, ("boolean",))
    ),
    Kind("by_interior", 7, HARD, "An interior automaton", _whole(by_interior, ("godel",))),
    Kind("interior_wins", 7, HARD, "Let interiors win", _beating(by_interior, nerode, _ALIKE)),
]
