"""A tree whose states are any Python objects, which plain functions compute one at a time."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.numbers import digits
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.recipe import Recipe
from fuzzyda.errors import InputError, quoted
from fuzzyda.formulas.functions import Function
from fuzzyda.formulas.sorts import M, Place, V, W, reads_a_letter, sort_of_value
from fuzzyda.formulas.syntax import Formula
from fuzzyda.formulas.working import Instance, Scope, Working, fits


def recipe_on_objects(legend: Legend, scope: Scope, rules: Mapping[str, Any]) -> Recipe:
    """The tree of a root, child and final, of which at least one is a function."""
    A, coding = scope.automaton, Interned(scope.automaton.structure)
    coding.is_open = True  # A function can make ever new states from any weights.
    root, child, final = (_callable(Place(legend.title, *rule), scope) for rule in rules.items())
    states: list[Any] = []
    numbers: dict[Any, int] = {}
    cost = 200 + 25 * sum(1 for _ in A.edges()) // max(1, len(A.alphabet))

    def number(state: Any) -> int:
        size = _size(state)
        coding.work += cost + size
        if numbers.setdefault(state, len(states)) == len(states):
            states.append(state)
            coding.memory += 200 + 50 * size
        return numbers[state]

    def children(batch: Integers) -> Integers:
        parents = [states[at] for at in batch[:, 0].tolist()]
        return np.array([[number(child(A, v, x))] for v in parents for x in A.alphabet])

    def finals(batch: Integers) -> Integers:
        return np.array([coding.entry(final(A, states[at])) for at in batch[:, 0].tolist()])

    first, label = np.array([[number(root(A))]]), lambda row: states[row.item()]
    return Recipe(legend, scope, coding, first, children, finals, label, False, (*rules.values(),))


def _size(state: Any) -> int:
    if isinstance(state, Vector | Matrix):
        return sum(digits(entry[-1]) for entry in state.support())
    return sum(map(_size, state)) if isinstance(state, tuple | frozenset) else digits(state)


def _callable(place: Place, scope: Scope) -> Callable[..., Any]:
    """A function whose results are checked, or a formula that is computed as by hand."""
    rule = place.formula
    if isinstance(rule, Formula):
        return lambda A, v=None, x="": _by_hand(place, rule, Instance(rule, scope, v, "", x))
    assert isinstance(rule, Function)

    def checked(*arguments: Any) -> Any:
        result = rule(arguments, scope.given)
        if result is None or isinstance(result, Iterator):
            raise rule.fault(arguments, f"it returned {quoted(result)}. Return a value.")
        try:
            if rule.role == "final":
                return scope.automaton.structure.weight(result, "its result")
            hash(result)
        except InputError as error:
            raise rule.fault(arguments, str(error)) from None
        except TypeError:
            remedy = "Return a tuple, a frozenset or an fz.Vector."
            fault = f"it returned {quoted(result)}, which is not hashable. {remedy}"
            raise rule.fault(arguments, fault) from None
        return result

    return checked


def _by_hand(place: Place, formula: Formula, at: Instance) -> Any:
    A, given = at.scope.automaton, at.scope.given
    known = {f"given {name}": sort_of_value(value) for name, value in given.items()}
    if place.role != "root":
        known["state"] = sort_of_value(at.state)
        if not fits(at.state, A):
            wanted = f"an fz.Vector or fz.Matrix of size {len(A)}"
            raise place.error(f"The state is {quoted(at.state)}, and a formula needs {wanted}.")
    sort = place.sort(formula, {name: each for name, each in known.items() if each})
    is_misplaced = reads_a_letter(formula) and place.role != "child"
    if is_misplaced or (sort is W) != (place.role == "final"):
        raise place.error(f"That is {sort}. Only final is a weight, and only child reads a letter.")
    table = Working(at).value(formula)
    if sort is M:
        return Matrix(A.structure, table.rows, A.states)
    return Vector(A.structure, table.entries, A.states) if sort is V else table.entries[0]
