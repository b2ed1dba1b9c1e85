"""A formula worked out as it would be by hand, under the right rules or under bent ones."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import reduce
from math import prod
from typing import Any, NamedTuple

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Account, Calculation, Gathering, Lookup, Part, Rules, Table
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.formulas import runs
from fuzzyda.formulas.functions import Function
from fuzzyda.formulas.syntax import Formula, delta, delta_of, given, over_states, sigma, state, tau
from fuzzyda.formulas.text import SIGNS, Spelling
from fuzzyda.rich import MOST_COLUMNS, Notation

MOST_VECTORS, _MOST_PAIRS = 200, 3000
"""The most states of an earlier tree, and pairs of states of two, that are gone through."""
_LOOKED_UP = tau, delta @ state, sigma @ state
_ROWS, _COLUMNS = ("rows", "rows"), ("columns", "columns")


@dataclass(frozen=True, eq=False)
class Scope:
    """What the symbols stand for throughout one run of a construction, and how they are written."""

    automaton: Automaton
    spelling: Spelling = field(default_factory=Spelling)
    given: Mapping[str, Any] = field(default_factory=dict)
    trees: Mapping[Formula, TransitionTree] = field(default_factory=dict)

    @staticmethod
    def of_arrays(spelling: Spelling | None = None, **arrays: Vector | Matrix) -> "Scope":
        """A scope for formulas that speak only of given arrays, all of one size."""
        first = next(iter(arrays.values()))
        nothing = Vector.of(first.structure, len(first), ())
        A = Automaton.of(tuple(first.names or range(len(first))), nothing, {}, nothing)
        return Scope(A, spelling or Spelling(), arrays)


class Instance(NamedTuple):
    """A formula at one `state`, whose word is `u`, and one letter `x`. It came out as `value`."""

    formula: Formula | Function
    scope: Scope
    state: Any = None
    u: str = ""
    x: str = ""
    value: Any = None

    def parts(self, rules: Rules | None = None) -> list[Part]:
        """The arithmetic in order. A bare symbol has none."""
        working = Working(self, rules)
        working.value(self.formula)
        return working.parts

    @property
    def is_short(self) -> bool:
        """Whether it is short enough to be spelled out."""
        A, sizes = self.scope.automaton, [len(tree) for tree in self.scope.trees.values()]
        if self.is_looked_up:
            return len(A) <= MOST_VECTORS
        is_small = max(len(A), len(A.alphabet)) <= MOST_COLUMNS
        return is_small and max(sizes, default=0) <= MOST_VECTORS and prod(sizes) <= _MOST_PAIRS

    @property
    def is_looked_up(self) -> bool:
        """Whether it only picks entries, by a table whose matrices are too large to show."""
        A = self.scope.automaton
        is_large = max(len(A), len(A.alphabet)) > MOST_COLUMNS
        is_table = isinstance(A, DeterministicAutomaton)
        is_of_a_vector = self.state is None or isinstance(self.state, Vector)
        return is_large and is_table and is_of_a_vector and self.formula in _LOOKED_UP

    @property
    def written(self) -> Notation:
        """The formula with its word and letter, and a short tuple with all its members."""
        spelling, pieces = self.scope.spelling, self.pieces()
        if isinstance(self.formula, Function):
            return Notation(self.formula.written(spelling.state), u=self.u, x=self.x)
        if len(pieces) in range(2, 5):
            return Notation.joined("(", Notation.listed(each.written for each in pieces), ")")
        return spelling.written(self.formula, self.u, self.x)

    def pieces(self) -> list["Instance"]:
        """The instance itself, or for a tuple one for each of its members."""
        if not isinstance(self.formula, Formula) or self.formula.sign != "each_letter":
            return [self]
        each, weight = self.formula.parts
        members = [_on(each, letter) for letter in self.scope.automaton.alphabet]
        return [self._replace(formula=formula) for formula in (*members, weight)]


def fits(value: object, A: Automaton) -> bool:
    """Whether a value is a vector or a matrix over the states of an automaton."""
    if isinstance(value, Matrix):
        return value.shape == (len(A), len(A))
    return isinstance(value, Vector) and len(value) == len(A)


def _on(formula: Formula, letter: str) -> Formula:
    """A formula whose δ is that of one letter."""
    if formula == delta:
        return delta_of(letter)
    if formula.sign == "meet" and not over_states(formula):
        return formula  # It runs over the letters itself.
    return replace(formula, parts=tuple(_on(part, letter) for part in formula.parts))


class Working:
    """Gives the value of each node as a table, and notes the `parts` of the arithmetic."""

    def __init__(self, instance: Instance, rules: Rules | None = None) -> None:
        self._at, self._scope, self._A = instance, instance.scope, instance.scope.automaton
        self._rules = rules or Rules.of(self._A.structure)
        self._known: dict[Formula, Any] = {}
        self.parts: list[Part] = []

    def value(self, formula: Formula | Function) -> Any:
        if isinstance(formula, Function):
            return self._done(self._call(formula))
        if formula not in self._known:
            self._known[formula] = self._compute(formula)
        return self._known[formula]

    def name(self, formula: Formula) -> Notation:
        return self._scope.spelling.written(formula, self._at.u, self._at.x)

    def _done(self, part: Part) -> Table:
        self.parts.append(part)
        return part.result

    def _compute(self, formula: Formula) -> Any:
        if not formula.parts:
            return self._symbol(formula)
        if formula.sign == "each_letter":
            return [self.value(piece.formula) for piece in self._at.pieces()]
        operations: dict[str, Callable[[Formula, Notation], Part]] = {
            "@": self._composition,
            "/": self._residual,
            "under": self._residual,
            "meet": self._meet_over_states if over_states(formula) else self._by_entry,
            "join": self._join,
            "norm": self._norm,
        }
        return self._done(operations.get(formula.sign, self._by_entry)(formula, self.name(formula)))

    def _symbol(self, symbol: Formula) -> Any:
        A, at, name = self._A, self._at, self.name(symbol)
        if symbol.sign == "states_of":
            tree = self._scope.trees[symbol]
            return Table(name, [list(vector) for vector in tree.labels], tree.states, A.states)
        meanings: dict[str, Callable[[], Any]] = {
            "sigma": lambda: A.initial,
            "delta": lambda: A.transitions[symbol.name or at.x],
            "tau": lambda: A.final,
            "identity": lambda: Matrix.identity(A.structure, len(A)),
            "start": lambda: A.states[0],
            "given": lambda: self._scope.given[symbol.name],
            "part": lambda: at.state[A.alphabet.index(at.x)],
        }
        value = meanings.get(symbol.sign, lambda: at.state)()
        return Table.of(name, value, A.states) if fits(value, A) else value

    def _composition(self, formula: Formula, name: Notation) -> Part:
        if self._at.is_looked_up and formula in _LOOKED_UP:
            return self._pick(formula, name)
        left, right = map(self.value, formula.parts)
        if isinstance(left, runs.Runs):
            step = runs.summed if formula.parts[1] == tau else runs.continued
            return step(self._rules, name, left, right.upright)
        if not isinstance(left, Table):
            return self._look_up(name, self.name(formula.parts[0]), left, right.upright)
        if formula.parts[1].sign == "states_of":
            return Calculation(self._rules, name, left.lying, right, lines=_ROWS)
        return Calculation(self._rules, name, left.lying, right.upright)

    def _pick(self, formula: Formula, name: Notation) -> Part:
        """δₓ ∘ v or σ ∘ v over a deterministic automaton, without its matrices."""
        D, x, vector = self._A, self._at.x, self.value(state)
        assert isinstance(D, DeterministicAutomaton)
        if formula == delta @ state:
            successors = D.successors[:, D.alphabet.index(x)].tolist()
            return Lookup(self._rules, name, x, successors, vector)
        first = vector.entries[0]
        weight = D.structure.show(first)
        line = Notation.joined("is the initial state, and its entry is ", weight)
        return Account(self._rules, name, [], [(D.states[0], line)], Table(name, [[first]]))

    def _look_up(self, name: Notation, source: Notation, q: Any, table: Table) -> Account:
        """q ∘ δ or q ∘ τ, for a single state q. It only picks a row."""
        structure, row = self._A.structure, table.rows[self._A.index(q)]
        if table.column_names is None:
            found, text = [list(row)], f", which has the final weight {structure.show(row[0])}"
            line = Notation.joined("is ", q, text)
        else:
            target = table.column_names[row.index(structure.one)]
            found, line = [], Notation.joined("is ", q, ", whose row has its one under ", target)
        return Account(self._rules, name, [table], [(source, line)], Table(name, found))

    def _residual(self, formula: Formula, name: Notation) -> Part:
        left, right = map(self.value, formula.parts)
        if formula.sign == "under":
            return Calculation(self._rules, name, left.lying, right.lying, "→", _COLUMNS)
        if formula.parts[0].sign == "states_of":
            left = right = left.T
        return Calculation(self._rules, name, left.upright, right.upright, "←", _ROWS)

    def _meet_over_states(self, formula: Formula, name: Notation) -> Part:
        [body] = formula.parts
        if body.sign != ">>":
            return self._residual(body, name)
        states, degrees = map(self.value, body.parts)
        return Calculation(self._rules, name, states, degrees.upright, "→", _COLUMNS)

    def _by_entry(self, formula: Formula, name: Notation) -> Part:
        sign = "&" if formula.sign == "meet" else formula.sign
        tables = [self.value(operand).lying for operand in self._operands(formula, sign)]
        top = Table(name, [[self._A.structure.one]])  # The meet over no letters.
        return Gathering(self._rules, name, tables or [top], SIGNS[sign])

    def _operands(self, formula: Formula, sign: str) -> Iterator[Formula]:
        """All that a join or meet gathers, through those within it and through the letters."""
        if formula.sign == "meet" and sign == "&" and not over_states(formula):
            yield from (_on(formula.parts[0], letter) for letter in self._A.alphabet)
        elif formula.sign == sign == ">>":
            yield from formula.parts
        elif formula.sign == sign:
            for part in formula.parts:
                yield from self._operands(part, sign)
        else:
            yield formula

    def _join(self, formula: Formula, name: Notation) -> Part:
        member, condition = formula.parts
        low, high = condition.parts
        members, bound = self.value(member), self.value(high)
        futures = self._composition(low, self.name(low)).result
        add = self._rules.add
        below = [list(map(add, row, bound.entries)) == bound.entries for row in futures.rows]
        vectors = [
            Table(Notation.joined(name), [row], None, self._A.states)
            for name, row in zip(members.row_names, members.rows, strict=True)
        ]
        return Gathering(self._rules, name, vectors, "∨", below, (futures, bound))

    def _norm(self, formula: Formula, name: Notation) -> Part:
        vector = self.value(formula.parts[0]).lying
        factor = Table(Notation("factor"), [[reduce(self._rules.add, vector.entries)]])
        return Calculation(self._rules, name, vector, factor, "÷", _COLUMNS)

    def _call(self, function: Function) -> Account:
        """Nothing is known of a function's arithmetic, so it is shown with all that it may use."""
        at, A = self._at, self._A
        symbols = [state, sigma, delta, tau] if at.x else [state, sigma, tau]
        values = map(self.value, [*symbols, *map(given, self._scope.given)])
        name = at.written
        result = Table(name, [[at.value]] if function.role == "final" else [])
        if fits(at.value, A):
            result = Table.of(name, at.value, A.states)
        tables = [value for value in values if isinstance(value, Table)]
        lines = [(Notation(""), Notation.joined(line)) for line in str(function).splitlines()]
        return Account(self._rules, name, tables, lines, result)
