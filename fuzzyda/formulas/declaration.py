"""The three formulas of a transition tree: checked, and put into words."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector, as_array
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.tree import Legend
from fuzzyda.errors import InputError, bad_value, listed, quoted, suggestion
from fuzzyda.formulas.functions import PARAMETERS, Function
from fuzzyda.formulas.sorts import Place, Sort, V, sort_of_states, sort_of_value
from fuzzyda.formulas.syntax import Formula, a_name
from fuzzyda.formulas.text import Spelling
from fuzzyda.rich import Notation, Value


@dataclass(frozen=True, repr=False, eq=False)
class Declaration(Value):
    """All of a `Construction` but the way to run it."""

    name: str
    root: Any
    child: Any
    final: Any
    _: KW_ONLY
    symbol: str = "s"
    backwards: bool = False
    ends: bool = False
    prime: str = ""

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not self.name.strip():
            raise bad_value("name", self.name, 'Give some text, such as "Mine".')
        a_name(str(self.symbol).removesuffix("^"), "symbol")
        if self.prime not in ("", "′", "″"):
            raise bad_value("prime", self.prime, 'Give "", "′" or "″".')
        for place, node in self._nodes:
            if not self.has_formulas and node.sign in ("norm", "each_letter", "states_of"):
                raise place.error(f"With {node.sign}, root, child and final must all be formulas.")
            if node.sign in ("unknown", "*", "+"):
                place.sort(node, {})
        if not self.given and self.has_formulas:
            self._sort({})

    def _parts(self) -> tuple[Any, ...]:
        return tuple(getattr(self, each.name) for each in fields(self))

    @cached_property
    def rules(self) -> dict[str, Any]:
        """The root, child and final, each as a `Formula` or a `Function`."""
        rules = {role: getattr(self, role) for role in PARAMETERS}
        for role, rule in rules.items():
            if callable(rule):
                rules[role] = Function(self.name, role, rule)
            elif not isinstance(rule, Formula):
                remedy = f"Give a formula, or a function of ({', '.join(PARAMETERS[role])})."
                raise Place(self.name, role, quoted(rule)).error(remedy)
        return rules

    @cached_property
    def has_formulas(self) -> bool:
        return all(isinstance(rule, Formula) for rule in self.rules.values())

    @cached_property
    def _nodes(self) -> list[tuple[Place, Formula]]:
        formulas = [(role, rule) for role, rule in self.rules.items() if isinstance(rule, Formula)]
        return [(Place(self.name, role, f), node) for role, f in formulas for node in f.nodes()]

    @cached_property
    def signs(self) -> set[str]:
        return {node.sign for _, node in self._nodes}

    @cached_property
    def trees(self) -> dict[Formula, Place]:
        """The symbols for the states of other trees, which must be grown first."""
        return {node: place for place, node in self._nodes if node.sign == "states_of"}

    @cached_property
    def given(self) -> dict[str, Place | None]:
        """What the caller can pass by name, each with a place that needs it, if one does."""
        given: dict[str, Place | None] = {}
        for role, rule in self.rules.items():
            for name, is_needed in rule.given.items() if isinstance(rule, Function) else ():
                given[name] = Place(self.name, role, rule) if is_needed else given.get(name)
        for symbol in self.trees:
            given |= symbol.tree.given
        return given | {n.name: place for place, n in reversed(self._nodes) if n.sign == "given"}

    def checked(self, A: Automaton, given: Mapping[str, Any]) -> dict[str, Any]:
        """What is given, read for an automaton, if the formulas make sense with both."""
        if unknown := [name for name in given if name not in self.given]:
            raise InputError(
                f"{quoted(self.name)} takes no {unknown[0]}=.{suggestion(unknown[0], self.given)} "
                f"It takes {listed(['max_states', *self.given])}."
            )
        for name, place in self.given.items():
            if place and name not in given:
                raise place.error(f"{name} was not given. Pass it as {name}=.")
        values = {name: value(A) if callable(value) else value for name, value in given.items()}
        for name, place in self.given.items():
            if place and isinstance(place.formula, Formula):
                values[name] = _an_array(A, name, values[name])
        if self.has_formulas:
            self._sort({name: sort_of_value(value) for name, value in values.items()})
        for declaration in self, *(symbol.tree for symbol in self.trees):
            for place, node in reversed(declaration._nodes):
                place.require_laws(node, A.structure)
        return values

    def _sort(self, given: Mapping[str, Any]) -> Sort:
        sort = sort_of_states(self.name, self.rules, given)
        for symbol, place in self.trees.items():
            tree = symbol.tree
            if tree._sort(given) is not V or tree.signs & {"norm", "empty_runs"}:
                raise place.error(f"The states of {quoted(tree.name)} must be plain vectors.")
        return sort

    @cached_property
    def spelling(self) -> Spelling:
        script = "[{u}]" if self.symbol.endswith("^") else "_[{u}]"
        return Spelling(self.symbol + script, self.prime)

    @cached_property
    def legend(self) -> Legend:
        spelling = self.spelling
        root, child, final = (
            spelling(rule) if isinstance(rule, Formula) else rule.written(spelling.state)
            for rule in self.rules.values()
        )
        aside = spelling.aside(self.child, self.final) if self.has_formulas else ""
        return Legend(self.name, spelling.state, root, child, final, self.backwards, aside)

    def equations(self) -> tuple[Notation, Notation, Notation]:
        """The root, the child of u on x, and the final weight of u, as they stand on the page."""
        legend = self.legend
        root, child = (legend.write(legend.state, word) for word in ("", "ux"))
        return (
            Notation.joined(root, " = ", legend.write(legend.root, "")),
            Notation.joined(child, " = ", legend.write(legend.child, "u", "x")),
            legend.write(legend.final, "u"),
        )

    def in_words(self) -> Notation:
        """How to carry the construction out."""
        root, child, final = self.equations()
        earlier = [self.spelling.written(symbol, "", "") for symbol in self.trees]
        first = ["List all ", Notation.listed(earlier, " and all "), ". "] if earlier else []
        steps = "Start from ", root, ". The child on x is ", child
        aside = Notation(f" Here {self.legend.aside}." if self.legend.aside else "")
        state = self.legend.write(self.legend.state, "u")
        return Notation.joined(
            *first, *steps, ", and ", state, " has the final weight ", final, ".", aside
        )

    def __repr__(self) -> str:
        return f"{self.name}: {self.in_words()}"


def _an_array(A: Automaton, name: str, value: Any) -> Vector | Matrix:
    """A given vector or square matrix over the states of an automaton."""
    try:
        array = as_array(A.structure, value)
    except InputError as error:
        raise InputError(f"{name} cannot be used. {error}") from None
    shape = array.shape if isinstance(array, Matrix) else (len(array),)
    if set(shape) != {len(A)}:
        raise InputError(
            f"{name} has the size {' × '.join(map(str, shape))}. Give a vector of {len(A)} "
            f"weights, or a {len(A)} × {len(A)} matrix."
        )
    return array
