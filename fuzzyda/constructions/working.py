"""The working behind one step of a construction, as it would be written out by hand."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import reduce
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Calculation, Gathering, Rules, Table
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.brzozowski import FIRST_PASS, SECOND_PASS
from fuzzyda.constructions.closure import Squaring
from fuzzyda.constructions.factorization import FACTORIZATION, WIDENED_FACTORIZATION
from fuzzyda.constructions.inclusion import INCLUSION
from fuzzyda.constructions.interior import INTERIOR
from fuzzyda.constructions.nerode import MYHILL, NERODE, REDUCED
from fuzzyda.constructions.quasi_orders import RIGHT, Round
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE
from fuzzyda.constructions.two_in_one import REVERSE_TWO_IN_ONE, TWO_IN_ONE
from fuzzyda.engine.search import Growth, Search
from fuzzyda.engine.step import Step
from fuzzyda.rich import Notation

MOST_STATES, MOST_VECTORS = 12, 30


class TooLong(Exception):
    """Nobody would read the working."""


@dataclass
class Working:
    """The `parts` of the arithmetic in order. The one at `main` gives the value of the step."""

    automaton: Automaton
    rules: Rules
    prime: str = ""
    parts: list[Calculation | Gathering] = field(default_factory=list)
    main: int = -1

    def table(self, name: object, array: Vector | Matrix, upright: bool = False) -> Table:
        return Table.of(Notation.joined(name), array, self.automaton.states, upright)

    @property
    def sigma(self) -> Table:
        return self.table("σ" + self.prime, self.automaton.initial)

    @property
    def tau(self) -> Table:
        return self.table("τ" + self.prime, self.automaton.final, upright=True)

    def delta(self, letter: str) -> Table:
        name = Notation("δ{prime}_[{x}]", prime=self.prime, x=letter)
        table = self.table(name, self.automaton.transitions[letter])
        return table.T if self.rules.transposes else table

    def family(self, search: Search) -> Table:
        """The states of an earlier tree, one to a row."""
        if len(search.states) > MOST_VECTORS:
            raise TooLong
        tree = search.tree()
        name = tree.legend.write(tree.legend.state, "v")
        return Table(name, [list(v) for v in tree.labels], tree.states, self.automaton.states)

    def done(self, part: Calculation | Gathering) -> Table:
        self.parts.append(part)
        return part.result

    def compose(self, first: Table, second: Table, **how: Any) -> Table:
        name = Notation.joined(first.name, " ∘ ", second.name)
        return self.done(Calculation(self.rules, name, first, second, **how))

    def found(self, step: Step, value: Table) -> Table:
        """Note that the last part gave the value of the step, and give that its name."""
        self.main = len(self.parts) - 1
        return replace(value, name=step.name)


def _forwards(w: Working, step: Step) -> Table:
    """σ at the root, and elsewhere the parent times δ."""
    if step.letter is None:
        return w.sigma
    return w.compose(w.table(step.source, step.operand), w.delta(step.letter))


def _backwards(w: Working, step: Step) -> Table:
    if step.letter is None:
        return w.tau
    return w.compose(w.delta(step.letter), w.table(step.source, step.operand, upright=True))


def _ending_forwards(w: Working, step: Step, vector: Table) -> None:
    vector = w.found(step, vector)
    if not step.closed:
        w.compose(vector, w.tau)


def _ending_backwards(w: Working, step: Step, vector: Table) -> None:
    vector = w.found(step, vector)
    if not step.closed:
        w.compose(w.sigma, vector)


def _nerode(w: Working, step: Step, given: None) -> None:
    _ending_forwards(w, step, _forwards(w, step))


def _reverse_nerode(w: Working, step: Step, given: None) -> None:
    _ending_backwards(w, step, _backwards(w, step))


def _two_in_one(w: Working, step: Step, phi: Matrix) -> None:
    _ending_forwards(w, step, w.compose(_forwards(w, step), w.table("φ", phi)))


def _reverse_two_in_one(w: Working, step: Step, psi: Matrix) -> None:
    _ending_backwards(w, step, w.compose(w.table("ψ", psi), _backwards(w, step)))


def _factorization(w: Working, step: Step, phi: Matrix | None) -> None:
    vector = _forwards(w, step)
    vector = vector if phi is None else w.compose(vector, w.table("φ", phi))
    best = reduce(w.rules.add, vector.entries)
    factor, name = Table(Notation("factor"), [[best]]), Notation.joined("norm(", vector.name, ")")
    quotient = Calculation(w.rules, name, vector, factor, "÷", ("columns", "columns"))
    _ending_forwards(w, step, w.done(quotient).T)


def _reduced(w: Working, step: Step, given: None) -> None:
    alphabet, eta = w.automaton.alphabet, w.sigma
    if step.letter is not None:
        eta = w.table("η", step.operand[alphabet.index(step.letter)])
    for letter in alphabet:
        w.compose(eta, w.delta(letter))
    w.compose(eta, w.tau)


def _myhill(w: Working, step: Step, given: None) -> None:
    matrix = w.found(step, _forwards(w, step) if step.letter else w.table("I", step.value))
    if not step.closed:
        w.compose(w.compose(w.sigma, matrix), w.tau)


def _inclusion(w: Working, step: Step, backwards: Search) -> None:
    taus = w.family(backwards)
    degrees = w.compose(_forwards(w, step), taus, lines=("rows", "rows"))
    name = Notation.joined(Notation("⋀_[v] "), taus.name, " → ", degrees.name)
    meet = w.done(Calculation(w.rules, name, taus, degrees.T, "→", ("columns", "columns")))
    _ending_forwards(w, step, meet.T)


def _interior(w: Working, step: Step, trees: tuple[Search, Search]) -> None:
    sigmas, taus = map(w.family, trees)
    vector, by_rows = _forwards(w, step), ("rows", "rows")
    bound = w.compose(vector, taus, lines=by_rows)
    futures = Calculation(w.rules, Notation("σ_[w] ∘ τ_[v]"), sigmas, taus, lines=by_rows).result
    below = [list(map(w.rules.add, row, bound.entries)) == bound.entries for row in futures.rows]
    names = map(Notation.joined, sigmas.row_names or ())
    parts = [
        Table(n, [row], None, sigmas.column_names)
        for n, row in zip(names, sigmas.rows, strict=True)
    ]
    name = Notation.joined("int(", vector.name, ")")
    _ending_forwards(
        w, step, w.done(Gathering(w.rules, name, parts, True, below, (futures, bound)))
    )


def _round(w: Working, step: Step, scene: Round) -> None:
    is_right = scene.side is RIGHT

    def residual(table: Table, name: Notation | None = None) -> Table:
        inner = Notation.joined("(", table.name, ")") if " " in table.name else table.name
        name = name or Notation.joined(inner, " / " if is_right else " \\ ", inner)
        if is_right:
            return w.done(Calculation(w.rules, name, table, table, "←", ("rows", "rows")))
        return w.done(Calculation(w.rules, name, table, table, "→", ("columns", "columns")))

    if scene.family:
        vectors = w.family(scene.family)
        w.found(step, residual(vectors.T if is_right else vectors, step.formula))
    elif step.operand is None:
        w.found(step, residual(w.tau if is_right else w.sigma))
    else:
        bounds = [before := w.table(step.source, step.operand)]
        for delta in map(w.delta, w.automaton.alphabet):
            bounds.append(residual(w.compose(*(delta, before) if is_right else (before, delta))))
        w.found(step, w.done(Gathering(w.rules, Notation.joined("their meet ", step.name), bounds)))


def _squaring(w: Working, step: Step, scene: Squaring) -> None:
    parts = [before := w.table(step.source, step.operand), w.compose(before, before)]
    w.found(
        step, w.done(Gathering(w.rules, Notation.joined("their join ", step.name), parts, True))
    )


_TREES: dict[Legend, Callable[[Working, Step, Any], None]] = {
    NERODE: _nerode,
    REDUCED: _reduced,
    MYHILL: _myhill,
    REVERSE_NERODE: _reverse_nerode,
    FIRST_PASS: _reverse_nerode,
    SECOND_PASS: _reverse_nerode,
    TWO_IN_ONE: _two_in_one,
    REVERSE_TWO_IN_ONE: _reverse_two_in_one,
    FACTORIZATION: _factorization,
    WIDENED_FACTORIZATION: _factorization,
    INCLUSION: _inclusion,
    INTERIOR: _interior,
}


def working(step: Step, rules: Rules | None = None) -> Working | None:
    """The arithmetic of a step, or None if it has none. Raises `TooLong` for a large automaton."""
    scene, prime = step.scene, ""
    given: Any
    spell: Callable[[Working, Step, Any], None]
    if isinstance(scene, Round):
        spell, A, given = _round, scene.automaton, scene
    elif isinstance(scene, Squaring):
        nothing = Vector.of(step.structure, len(scene.names), ())
        spell, A, given = _squaring, Automaton.of(scene.names, nothing, {}, nothing), scene
    elif isinstance(scene, Growth) and (recipe := scene.search.recipe).legend in _TREES:
        spell, A, given = _TREES[recipe.legend], recipe.source, recipe.given
        prime = "′" * (recipe.legend == SECOND_PASS)
    else:
        return None
    if max(len(A), len(A.alphabet)) > MOST_STATES:
        raise TooLong
    found = Working(A, rules or Rules.of(step.structure), prime)
    spell(found, step, given)
    return found
