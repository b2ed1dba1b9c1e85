"""Compute a weight, a vector or a relation: the operations of chapter 1, and tree vertices."""

from collections.abc import Mapping, Sequence
from functools import reduce
from itertools import islice
from operator import matmul
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Calculation, Part, Table, given_tables
from fuzzyda.algebra.numbers import Exact
from fuzzyda.automata.words import read_word, spelled
from fuzzyda.constructions.inclusion import by_inclusion, tau_v
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.nerode import NERODE, nerode
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.two_in_one import two_in_one
from fuzzyda.display.arithmetic import worked
from fuzzyda.display.markup import Html
from fuzzyda.engine.trace import steps
from fuzzyda.errors import listed
from fuzzyda.formulas.syntax import Formula, delta_of, given, sigma, state, tau, under
from fuzzyda.formulas.working import Instance, Scope
from fuzzyda.practice.dice import DEGREES, T_NORMS, Dice
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Maker, Problem
from fuzzyda.practice.showing import over, paragraph, plain, said, stacked, tables
from fuzzyda.rich import Notation
from fuzzyda.slips import Task

NAMES = "a", "b", "c"
_MOST_VERTICES = 63


def computing(
    dice: Dice, task: Task, asked: Html | str, known: Mapping[str, Any], idea: str
) -> Problem | None:
    """The problem of doing a task by hand, unless its answer is given, or mostly zeros and ones."""
    structure, result = task.structure, task.parts[-1].result
    operands = given_tables(task.parts)
    is_given = any(result.entries == table.entries for table in operands)
    degrees = sum(0 < entry < 1 for entry in result.entries)
    if dice.is_fussy and (is_given or degrees < max(1, len(result.entries) // 2)):
        return None
    answer: Any = result.entries[0]

    def explain(typed: list[Any]) -> str:
        return plain(task.mistake_in_numbers(typed) or "")

    form = Entries(structure, result.row_names or result.column_names, explain=explain)
    if result.row_names and result.column_names:
        answer = Matrix(structure, result.rows, result.row_names)
        form = Entries(structure, result.column_names, result.row_names, explain=explain)
    elif form.columns:
        answer = Vector(structure, result.entries, form.columns)
    return Problem(
        lambda: stacked(paragraph(f"Over {over(structure)}, ", asked), tables(structure, operands)),
        {"structure": structure, **known},
        answer,
        form,
        task.fault,
        [idea, *task.hints()],
        lambda: worked(task.parts),
    )


def _operation(sign: Any, idea: str) -> Maker:
    def make(dice: Dice) -> Problem | None:
        structure = dice.structure()
        dice.needs_structure(structure, *T_NORMS)
        a, b = (structure.weight(dice.given(n, Exact(1 + dice.below(19), 20)), n) for n in "ab")
        is_long = (
            sign == "→" and structure.name == "product" and a and (100 * b / a).denominator > 1
        )
        if dice.is_fussy and is_long:
            return None
        first, second = Table(Notation("a"), [[a]]), Table(Notation("b"), [[b]])
        name = Notation(f"a {sign} b")
        task = Task(structure, lambda rules: [Calculation(rules, name, first, second, sign)])
        [answer] = task.parts[0].result.entries
        if dice.is_fussy and answer in (0, 1):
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


def _arrays(dice: Dice, names: str, t_norms: int) -> dict[str, Any]:
    """Random fuzzy sets for names in lower case, and relations for those in upper case."""
    structure = dice.structure(*T_NORMS[:t_norms])
    dice.needs_structure(structure, *DEGREES)
    members, arrays = dice.names(NAMES), {}
    for name in names:
        rows = dice.rows(structure, len(members) if name.isupper() else 1, len(members))
        drawn = (
            Matrix(structure, rows, members)
            if name.isupper()
            else Vector(structure, rows[0], members)
        )
        arrays[name] = dice.given(name, drawn)
        dice.needs(len(arrays[name]) == len(members), "Give them one size.")
    return arrays


def _relations(formula: Formula, asked: str, idea: str, t_norms: int = 3) -> Maker:
    def make(dice: Dice) -> Problem | None:
        arrays = _arrays(dice, "".join(part.name for part in formula.parts), t_norms)
        task = Task.of(Instance(formula, Scope.of_arrays(**arrays)))
        return computing(dice, task, asked, arrays, idea)

    return make


def _set_inclusion(dice: Dice) -> Problem | None:
    arrays, name = _arrays(dice, "fg", 2), Notation("the inclusion of f in g")
    f, g = (Table.of(Notation(key), each, dice.names(NAMES)) for key, each in arrays.items())
    task = Task(
        arrays["f"].structure, lambda by: [Calculation(by, name, f, g, "→", ("rows", "rows"))]
    )
    asked = "compute the degree to which f is included in g."
    return computing(dice, task, asked, arrays, "It is the least of the residua f(a) → g(a).")


def _word_degree(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.automaton(dice.structure(), degrees=4, density=0.7))
    word = dice.given("word", dice.word(A.alphabet, 2, 3))
    read_word(word, A.alphabet)
    task = Task.of(Instance(reduce(matmul, map(delta_of, word), sigma) @ tau, Scope(A)))
    idea = "Start from σ, compose with δ for each letter in turn, and end with τ."
    asked = f"compute the degree of the word {spelled(word)} in this automaton."
    if dice.is_fussy and len(set(word)) < 2:
        return None
    return computing(dice, task, asked, {"A": A, "word": word}, idea)


def _vertex(method: Any, structures: tuple[str, ...], idea: str, depth: int = 2) -> Maker:
    """The value of an early vertex, at `depth` or below, in the last tree of a method."""

    def make(dice: Dice) -> Problem | None:
        A = dice.automaton(dice.structure(*structures), degrees=3 if depth > 1 else 2, density=0.6)
        A, wanted = dice.given("A", A), dice.given("word", None)
        if method not in (nerode, reverse_nerode):
            dice.needs_structure(A.structure, *DEGREES)
        if method in (by_inclusion, by_interior):
            futures = reverse_nerode(A, max_states=dice.most(5))
            if dice.is_fussy and len(futures) < 3:
                return None
        if method is by_interior:
            nerode(A, max_states=dice.most(6))
        prefix = method.tree.symbol + "_"
        ours = (step for step in steps(method, A) if step.name.startswith(prefix))
        vertices = dice.shuffled(islice(ours, 7 if wanted is None else _MOST_VERTICES))
        words = {step.name.removeprefix(prefix): step for step in vertices if step.letter}
        choices = listed(sorted(words, key=lambda word: (len(word), word)))
        dice.needs(wanted in (None, *words), f"Its tree has no such vertex. Take one of {choices}.")
        for word in words if wanted is None else [wanted]:
            step, task = words[word], Task.of(words[word].arithmetic[0])
            if not dice.is_fussy or (len(word) >= depth and _needs_every_part(task.parts)):
                asked = said("compute the vertex ", step.name, " = ", step.formula, ".")
                if problem := computing(dice, task, asked, {"A": A, "word": word}, idea):
                    return problem
        return None

    return make


def _needs_every_part(parts: Sequence[Part]) -> bool:
    """Whether the later parts matter. If not, the exercise would be one of an earlier chapter."""
    if parts[1:] and parts[0].result.entries == parts[-1].result.entries:
        return False
    is_any_left_out = not all(getattr(parts[-1], "chosen", [False]))
    return not parts[2:] or (len(set(parts[1].result.entries)) > 1 and is_any_left_out)


_FINITE = T_NORMS[:2]
_COMPOSE = "Pair a row of the first with a column of the second, multiply, and take the largest."


def _futures(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.automaton(dice.structure("godel"), density=0.6))
    word = dice.given("word", dice.word(A.alphabet, 1, 2))
    dice.needs_structure(A.structure, *DEGREES)
    backwards, vector = reverse_nerode(A, max_states=dice.most(6)), A.derivative(word).initial
    scope = Scope(A, NERODE.spelling, trees={tau_v: backwards.tree})
    task = Task.of(Instance(state @ tau_v, scope, vector, spelled(word)))
    products = task.parts[0].name
    asked = said(
        "compute ", products, " for each v. An interior compares vectors by these numbers."
    )
    idea = "For each row of the table: multiply entry by entry, and take the largest."
    if dice.is_fussy and len(set(task.parts[0].result.entries)) <= 2:
        return None
    return computing(dice, task, asked, {"A": A, "word": word}, idea)


_PRODUCT = _operation("⊗", "⊗ is the degree of “a and b”.")
_RESIDUUM = _operation("→", "a → b is the largest c with a ⊗ c ≤ b.")
_IMAGE = _relations(given("f") @ given("R"), "compute f ∘ R.", _COMPOSE)
_COMPOSITION = _relations(given("R") @ given("S"), "compute R ∘ S.", _COMPOSE)
_RESIDUAL = _relations(
    under(given("f"), given("g")),
    "find the greatest relation R with f ∘ R ≤ g.",
    "It needs f(a) ⊗ R(a, b) ≤ g(b) for all a and b. Use the adjunction.",
    t_norms=2,
)

KINDS = [
    Kind("futures", 7, WARM_UP, "The futures of a vector", _futures),
    Kind("t_norm", 1, WARM_UP, "A product of degrees", _PRODUCT),
    Kind("residuum", 1, WARM_UP, "A residuum", _RESIDUUM),
    Kind("image_of_set", 1, WARM_UP, "A fuzzy set through a relation", _IMAGE),
    Kind("composition", 1, STANDARD, "A composition", _COMPOSITION),
    Kind("set_inclusion", 1, STANDARD, "A degree of inclusion", _set_inclusion),
    Kind("residual", 1, HARD, "A residual", _RESIDUAL),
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
