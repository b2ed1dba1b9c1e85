"""Compute a weight, a vector or a relation: the operations of chapter 1, and tree vertices."""

from collections.abc import Callable, Mapping
from itertools import islice
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Calculation, Rules, Table
from fuzzyda.algebra.numbers import Exact
from fuzzyda.automata.automaton import Automaton
from fuzzyda.constructions.inclusion import by_inclusion
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.nerode import nerode
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.two_in_one import two_in_one
from fuzzyda.constructions.working import Working
from fuzzyda.display.frames.arithmetic import given_tables
from fuzzyda.display.markup import Html
from fuzzyda.engine.trace import steps
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.problem import HARD, STANDARD, T_NORMS, WARM_UP, Dice, Kind, Maker, Problem
from fuzzyda.practice.showing import over, paragraph, said, stacked, tables, worked
from fuzzyda.rich import Notation
from fuzzyda.slips import Parts, Task

NAMES = "a", "b", "c"


def computing(task: Task, asked: Html | str, given: Mapping[str, Any], idea: str) -> Problem | None:
    """The problem of doing a task by hand, unless its answer is given, or mostly zeros and ones."""
    structure, result = task.structure, task.parts[-1].result
    operands = given_tables(task.parts)
    is_given = any(result.entries == table.entries for table in operands)
    degrees = sum(0 < entry < 1 for entry in result.entries)
    if is_given or degrees < max(1, len(result.entries) // 2):
        return None
    answer: Any = result.entries[0]
    form = Entries(structure, result.row_names or result.column_names)
    if result.row_names and result.column_names:
        answer = Matrix(structure, result.rows, result.row_names)
        form = Entries(structure, result.column_names, result.row_names)
    elif form.columns:
        answer = Vector(structure, result.entries, form.columns)
    return Problem(
        lambda: stacked(paragraph(f"Over {over(structure)}, ", asked), tables(structure, operands)),
        {"structure": structure, **given},
        answer,
        form,
        task.fault,
        [idea, *task.hints()],
        lambda: worked(task.parts),
    )


def _operation(sign: Any, idea: str) -> Maker:
    def make(dice: Dice) -> Problem | None:
        structure = dice.structure()
        a, b = (Exact(1 + dice.below(19), 20) for _ in "ab")
        if sign == "→" and structure.name == "product" and (100 * b / a).denominator > 1:
            return None
        first, second = Table(Notation("a"), [[a]]), Table(Notation("b"), [[b]])
        name = Notation(f"a {sign} b")
        task = Task(structure, lambda rules: [Calculation(rules, name, first, second, sign)])
        [answer] = task.parts[0].result.entries
        if answer in (0, 1):
            return None
        rule = structure.formulas[1 if sign == "⊗" else 2]
        return Problem(
            lambda: paragraph(f"Over {over(structure)}, compute {a} {sign} {b}."),
            {"structure": structure, "a": a, "b": b},
            answer,
            Entries(structure),
            task.fault,
            [idea, f"Here {name} = {rule}."],
            lambda: paragraph(f"Here {name} = {rule}. So {a} {sign} {b} = {answer}."),
        )

    return make


def _relations(
    shape: str, name: str, sign: Any, lines: tuple[str, str], asked: str, idea: str
) -> Maker:
    """Two random fuzzy sets (lower case in `shape`) or relations (upper case), combined."""

    def make(dice: Dice) -> Problem | None:
        structure = dice.structure(*T_NORMS[: 3 if sign == "⊗" else 2])
        given: dict[str, Vector | Matrix] = {
            letter: Matrix(structure, dice.rows(structure, 3, 3), NAMES)
            if letter.isupper()
            else Vector(structure, dice.rows(structure, 1, 3)[0], NAMES)
            for letter in shape
        }
        first, second = (Table.of(Notation(key), each, NAMES) for key, each in given.items())
        task = Task(
            structure, lambda by: [Calculation(by, Notation(name), first, second, sign, lines)]
        )
        return computing(task, asked, given, idea)

    return make


def _word_degree(dice: Dice) -> Problem | None:
    A, word = dice.automaton(dice.structure(), degrees=4, density=0.7), dice.word("xy", 2, 3)

    def spell(rules: Rules) -> Parts:
        w = Working(A, rules)
        vector = w.sigma
        for letter in word:
            vector = w.compose(vector, w.delta(letter))
        w.compose(vector, w.tau)
        return w.parts

    idea = "Start from σ, compose with δ for each letter in turn, and end with τ."
    asked = f"compute the degree of the word {word} in this automaton."
    given = {"A": A, "word": word}
    return computing(Task(A.structure, spell), asked, given, idea) if len(set(word)) > 1 else None


def _vertex(
    construction: Callable[..., Automaton], structures: tuple[str, ...], idea: str, depth: int = 2
) -> Maker:
    """The value of an early vertex, at `depth` or below, in the last tree of a construction."""
    symbol = _SYMBOLS[construction]

    def make(dice: Dice) -> Problem | None:
        A = dice.automaton(dice.structure(*structures), degrees=3 if depth > 1 else 2, density=0.6)
        if construction in (by_inclusion, by_interior) and len(reverse_nerode(A, max_states=5)) < 3:
            return None
        if construction is by_interior:
            nerode(A, max_states=6)
        ours = (step for step in steps(construction, A) if step.name.startswith(symbol))
        for step in dice.shuffled(islice(ours, 7)):
            word, task = step.name.removeprefix(symbol), Task.of(step)
            if step.letter and len(word) >= depth and _needs_every_part(task.parts):
                asked = said("compute the vertex ", step.name, " = ", step.formula, ".")
                if problem := computing(task, asked, {"A": A, "word": word}, idea):
                    return problem
        return None

    return make


def _needs_every_part(parts: Parts) -> bool:
    """Whether the later parts matter. If not, the exercise would be one of an earlier chapter."""
    if parts[1:] and parts[0].result.entries == parts[-1].result.entries:
        return False
    is_any_left_out = not all(getattr(parts[-1], "chosen", [False]))
    return not parts[2:] or (len(set(parts[1].result.entries)) > 1 and is_any_left_out)


_SYMBOLS: dict[Callable[..., Automaton], str] = {
    nerode: "σ_",
    reverse_nerode: "τ_",
    two_in_one: "φ_",
    by_inclusion: "d_",
    by_interior: "ι_",
}
_FINITE, _ROWS = T_NORMS[:2], ("rows", "rows")
_COMPOSE = "Pair a row of the first with a column of the second, multiply, and take the largest."


def _futures(dice: Dice) -> Problem | None:
    A, word = dice.automaton(dice.structure("godel"), density=0.6), dice.word("xy", 1, 2)
    backwards, vector = reverse_nerode(A, max_states=6), A.derivative(word).initial
    taus = Table(Notation("τ_[v]"), [list(v) for v in backwards.labels], backwards.states, A.states)
    sigma = Table.of(name := Notation("σ_[{u}]", u=word), vector, A.states)
    products = Notation.joined(name, " ∘ ", taus.name)
    task = Task(A.structure, lambda by: [Calculation(by, products, sigma, taus, lines=_ROWS)])
    asked = said(
        "compute ", products, " for each v. An interior compares vectors by these numbers."
    )
    idea = "For each row of the table: multiply entry by entry, and take the largest."
    is_varied = len(set(task.parts[0].result.entries)) > 2
    return computing(task, asked, {"A": A, "word": word}, idea) if is_varied else None


KINDS = [
    Kind("futures", 7, WARM_UP, "The futures of a vector", _futures),
    Kind(
        "t_norm",
        1,
        WARM_UP,
        "A product of degrees",
        _operation("⊗", "⊗ is the degree of “a and b”."),
    ),
    Kind(
        "residuum",
        1,
        WARM_UP,
        "A residuum",
        _operation("→", "a → b is the largest c with a ⊗ c ≤ b."),
    ),
    Kind(
        "image_of_set",
        1,
        WARM_UP,
        "A fuzzy set through a relation",
        _relations("fR", "f ∘ R", "⊗", ("rows", "columns"), "compute f ∘ R.", _COMPOSE),
    ),
    Kind(
        "composition",
        1,
        STANDARD,
        "A composition",
        _relations("RS", "R ∘ S", "⊗", ("rows", "columns"), "compute R ∘ S.", _COMPOSE),
    ),
    Kind(
        "set_inclusion",
        1,
        STANDARD,
        "A degree of inclusion",
        _relations(
            "fg",
            "the inclusion of f in g",
            "→",
            _ROWS,
            "compute the degree to which f is included in g.",
            "It is the least of the residua f(a) → g(a).",
        ),
    ),
    Kind(
        "residual",
        1,
        HARD,
        "A residual",
        _relations(
            "fg",
            "f \\ g",
            "→",
            ("columns", "columns"),
            "find the greatest relation R with f ∘ R ≤ g.",
            "It needs f(a) ⊗ R(a, b) ≤ g(b) for all a and b. Use the adjunction.",
        ),
    ),
    Kind("word_degree", 2, WARM_UP, "The degree of a word", _word_degree),
    Kind(
        "nerode_vertex",
        3,
        WARM_UP,
        "The next Nerode vertex",
        _vertex(nerode, T_NORMS, "The vector is a row. Pair it with each column of δ."),
    ),
    Kind(
        "reverse_vertex",
        4,
        WARM_UP,
        "The next reverse Nerode vertex",
        _vertex(reverse_nerode, T_NORMS, "The vector is a column. Pair each row of δ with it."),
    ),
    Kind(
        "two_in_one_vertex",
        5,
        WARM_UP,
        "The next two-in-one vertex",
        _vertex(two_in_one, _FINITE, "Take a Nerode step, and then compose with φ.", 1),
    ),
    Kind(
        "inclusion_vertex",
        6,
        STANDARD,
        "The next vertex by inclusion",
        _vertex(
            by_inclusion,
            _FINITE,
            "Take a Nerode step, and compose the result with each τ_[v]. Then, for each state a, "
            "take the least over all v of τ_[v](a) → that number.",
            1,
        ),
    ),
    Kind(
        "interior",
        7,
        STANDARD,
        "An interior",
        _vertex(
            by_interior,
            ("godel",),
            "Compose the vector with each τ_[v]. Join those σ_[w] that never give more than it.",
            1,
        ),
    ),
]
