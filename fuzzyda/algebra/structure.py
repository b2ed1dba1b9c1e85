"""A structure of weights: two operations, their neutral elements, and the laws they obey."""

import math
from collections.abc import Callable, Hashable, Iterable
from decimal import Decimal
from fractions import Fraction
from functools import cached_property, partial, reduce
from numbers import Number
from pickle import PicklingError
from typing import Any

import numpy as np

from fuzzyda.algebra import laws as known
from fuzzyda.algebra.laws import Law, LawCheck, LawReport, Operation, Operations, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.numbers import digits, read_number, show_number, simple_fraction
from fuzzyda.algebra.tables import MOST_ELEMENTS, Tables
from fuzzyda.errors import (
    InputError,
    LimitExceeded,
    StructureError,
    bad_value,
    brief_traceback,
    listed,
    quoted,
)
from fuzzyda.rich import Rich


class Structure(Rich):
    """Weights with a sum ⊕ and a product ⊗: at the least, a strong bimonoid.

    Given its `elements`, a structure has every law checked in full, and its order and residuum
    derived. Otherwise declare its `laws`, each a `Law` or a kind such as "semiring". They are
    then tried on `samples`, which can refute a law but never prove one.

    `meet` is needed only by an infinite residuated lattice that is not a chain. `read` turns a
    typed value into a weight or raises `ValueError`, `show` prints a weight, and `carrier` and
    `formulas` describe the weights and the operations in displays and errors.

    >>> parity = Structure("parity", add=lambda a, b: (a + b) % 2, mul=min, zero=0, one=1,
    ...                    elements=[0, 1])
    >>> parity.kind, parity.add(1, 1)
    ('semiring', 0)
    """

    def __init__(
        self,
        name: str,
        *,
        add: Operation,
        mul: Operation,
        zero: Weight,
        one: Weight,
        elements: Iterable[Weight] | None = None,
        residuum: Operation | None = None,
        laws: str | Iterable[str] = (),
        samples: Iterable[Weight] = (),
        meet: Operation | None = None,
        read: Callable[[Any], Weight] | None = None,
        show: Callable[[Weight], str] | None = None,
        carrier: str = "",
        formulas: tuple[str, ...] = (),
    ) -> None:
        self.name = str(name)
        self.formulas = formulas
        self.show = show or _show_plainly
        self._read = read or exactly
        self.zero, self.one = self._read(zero), self._read(one)
        for role, weight in ("zero", self.zero), ("one", self.one):
            if not isinstance(weight, Hashable):
                raise InputError(f"{role} is {quoted(weight)}, which can change. Give a tuple.")
        self.made_by: tuple[Any, ...] | None = None
        self.add, self.mul = _exact_results("add", add), _exact_results("mul", mul)
        self._residuum = residuum and _exact_results("residuum", residuum)
        self._meet = meet and _exact_results("meet", meet)
        self.laws = _named_laws(laws) | ({Law.RESIDUATED} if residuum else set())
        self.tables: Tables | None = None
        self.elements: tuple[Weight, ...] | None = None
        self.carrier = carrier
        self.samples = self._samples_from(samples)
        if elements is not None:
            if not isinstance(elements, Iterable):
                raise bad_value("elements", elements, "Give a list of the weights.")
            self._tabulate([self._read(element) for element in elements])
        self._report: LawReport | None = None
        self._admit()
        self.add, self.mul = self._on_typed(self.add), self._on_typed(self.mul)

    def _on_typed(self, operation: Operation) -> Operation:
        """An operation that also takes its weights as people type them."""
        trusted = {type(self.zero), type(self.one)} - {float}

        def apply(a: Weight, b: Weight) -> Weight:
            if type(a) in trusted and type(b) in trusted:
                try:
                    return operation(a, b)
                except KeyError:
                    pass  # It is not in the tables, and `weight` will say so.
            a, b = (w if w is self.zero or w is self.one else self.weight(w) for w in (a, b))
            return operation(a, b)

        return apply

    def _samples_from(self, given: Iterable[Weight]) -> tuple[Weight, ...]:
        samples = [self.zero, self.one, *map(self._read, given)]
        if len(samples) == 2:
            two = self.add(self.one, self.one)
            samples += [two, self.add(two, self.one)]
        return tuple(dict.fromkeys(samples))

    def _tabulate(self, elements: list[Weight]) -> None:
        # With one object for each weight, most comparisons need only `is`.
        own = {self.zero: self.zero, self.one: self.one}
        self.elements = self.samples = tuple(
            own.get(each, each) for each in dict.fromkeys(elements)
        )
        if len(self.elements) > MOST_ELEMENTS:
            raise InputError(
                f"{self.name} has {len(self.elements):,} elements, and at most {MOST_ELEMENTS} can "
                "be checked in full. Leave out elements= and declare laws= instead."
            )
        for role, weight in ("zero", self.zero), ("one", self.one):
            if weight not in self.elements:
                raise InputError(f"{role}={quoted(weight)} is not among the elements. Add it.")
        self.carrier = self.carrier or f"one of {listed(self.elements)}"
        self.tables = tables = Tables(self.elements, self.add, self.mul)
        self.add, self.mul = tables.on_weights(tables.add), tables.on_weights(tables.mul)
        if self._residuum:
            tables.residuum = tables.tabulate("residuum", self._residuum)
        if tables.residuum is not None:
            self._residuum = tables.on_weights(tables.residuum)
        if tables.meet is not None:
            self._meet = tables.on_weights(tables.meet)

    def _admit(self) -> None:
        """Refuse a structure that breaks an axiom or a law declared for it."""
        if self.zero == self.one:
            raise InputError(f"{self.name} has {quoted(self.one)} as zero and as one. Use two.")
        checks = self.check_laws().checks
        for check in checks:
            optional = isinstance(check.name, Law)
            if check.holds is False and (not optional or check.name in self.laws):
                remedy = "do not claim that law" if optional else "their neutral elements"
                raise InputError(
                    f"{self.name} breaks the law “{check.name}”, {check.formula}: {check.detail}. "
                    f"Correct the operations, or {remedy}."
                )
        self.laws |= {c.name for c in checks if c.holds and isinstance(c.name, Law)}

    @property
    def kind(self) -> str:
        """The strongest of the four kinds of structure that this one is."""
        return next(kind for kind, needed in known.KINDS.items() if needed <= self.laws)

    def check_laws(self, samples: Iterable[Weight] | None = None) -> LawReport:
        """Try every law, and report the first counterexample to each that fails.

        A finite structure is tried in full, and any other on `samples` or else on its own.

        >>> fz.structures.named("bounded-sum").check_laws()["left distributive"].counterexample
        (0.25, 1, 1)
        """
        if samples is not None and self.tables is None:
            return self._check([self.weight(sample, "samples") for sample in samples])
        self._report = self._report or self._check(list(self.samples))
        return self._report

    def _check(self, samples: list[Weight]) -> LawReport:
        operations = Operations(self.add, self.mul, self.zero, self.one, self._residuum)

        def check(law: known.Equation) -> LawCheck:
            if law.name == Law.RESIDUATED and not self._residuum:
                return LawCheck(law.name, law.formula, False, detail="it has no residuum")
            if self.tables:
                on_indices = self.tables.on_indices(self.zero, self.one)
                values = known.first_failure_in_tables(law, on_indices, samples)
            else:
                values = known.first_failure_among(law, operations, samples)
            if values is None:
                return LawCheck(law.name, law.formula, True if self.tables else None)
            show = str if law.name == Law.RESIDUATED else self.show
            left, right = map(show, law.sides(operations, *values))
            where = ", ".join(f"{'abc'[at]} = {self.show(v)}" for at, v in enumerate(values))
            detail = f"at {where} the sides are {left} and {right}"
            return LawCheck(law.name, law.formula, False, values, detail)

        return LawReport(self.name, tuple(map(check, known.AXIOMS + known.OPTIONAL)))

    def require(self, needed: frozenset[Law], purpose: str, instead: str = "") -> None:
        """Raise `StructureError` unless the structure obeys the laws that a purpose needs."""
        missing = [law for law in Law if law in needed - self.laws]
        if not missing:
            return
        law = Law.RESIDUATED if Law.RESIDUATED in missing else missing[0]
        check = self.check_laws()[law]
        if law == Law.RESIDUATED:
            fault, detail = "has no residuum", ""
        elif check.holds is False:
            fault, detail = f"is not {law}", f": {check.formula} fails: {check.detail}"
        else:
            fault, detail = f"is not declared {law}", ". If it is, say so in its laws="
        kinds = [f"a {kind}" for kind, laws in known.KINDS.items() if laws == needed]
        wanted = kinds[0] if kinds else f"weights that are {law}"
        lack = f"needs {wanted}, and {self.name} {fault}"
        advice = " " + instead if instead else ""
        raise StructureError(purpose + f" {lack}{detail}." + advice, lack=lack)

    def weight(self, value: object, place: str = "The weight") -> Weight:
        """The weight that a typed value stands for. An error names the `place` it stood in."""
        readings = [value] * (value is not None or None in (self.zero, self.one, *self.samples))
        if isinstance(value, str) and self._read is exactly:
            # Text is first a name among the elements, and failing that a number.
            readings = [value] * (self.tables is not None or not isinstance(self.one, Number))
            readings += _numbers_in(value)
        for reading in readings:
            try:
                weight = self._read(reading)
                if self.tables is None:
                    hash(weight)
                    return weight
                return self.tables.elements[self.tables.index[weight]]
            except (ValueError, TypeError, KeyError):
                continue
        wanted = self.carrier or f"a value like {listed(self.samples)}"
        raise InputError(
            f"{place} is {quoted(value)}, which is not a weight of {self.name}. Give {wanted}."
        )

    def read(self, text: str, place: str = "The weight") -> Weight:
        """The weight that is printed as some text, or else the one that it stands for."""
        return self._printed[text] if text in self._printed else self.weight(text, place)

    @cached_property
    def _printed(self) -> dict[str, Weight]:
        return {self.show(weight): weight for weight in (self.zero, *(self.elements or ()))}

    def sum(self, weights: Iterable[Weight]) -> Weight:
        """The ⊕ of any number of weights; zero for none."""
        return reduce(self.add, weights, self.zero)

    def leq(self, a: Weight, b: Weight) -> bool:
        """Whether a ≤ b in the order that ⊕ gives: a ⊕ b = b."""
        self.require(known.ORDERED, "Ordering weights")
        a, b = self.weight(a, "a"), self.weight(b, "b")
        return bool(self.add(a, b) == b)

    def meet(self, a: Weight, b: Weight) -> Weight:
        """The greatest weight below both a and b."""
        if self._meet:
            return self._meet(self.weight(a, "a"), self.weight(b, "b"))
        for low, high in (a, b), (b, a):
            if self.leq(low, high):
                return self.weight(low)
        raise StructureError(
            f"{self.show(a)} and {self.show(b)} are not comparable in {self.name}, so their meet "
            "is unknown. Give the structure a meet=."
        )

    def residuum(self, a: Weight, b: Weight) -> Weight:
        """a → b: the greatest c with c ⊗ a ≤ b, the degree to which a implies b.

        >>> fz.structures.named("product").residuum(0.6, 0.2)
        1/3
        """
        if not self._residuum:
            self.require(frozenset({Law.RESIDUATED}), "Implication", "Try godel or product.")
        assert self._residuum
        return self._residuum(self.weight(a, "a"), self.weight(b, "b"))

    def biresiduum(self, a: Weight, b: Weight) -> Weight:
        """a ↔ b = (a → b) ∧ (b → a), the degree to which a and b are equal."""
        return self.meet(self.residuum(a, b), self.residuum(b, a))

    def negation(self, a: Weight) -> Weight:
        """¬a = a → 0."""
        return self.residuum(a, self.zero)

    def __deepcopy__(self, memo: object) -> "Structure":
        return self  # Structures are told apart by identity, so a copy must share its original's.

    def __reduce__(self) -> tuple[Any, ...]:
        if self.made_by is None:
            raise PicklingError(
                f"{self.name} is a structure of your own. Build it where it is used."
            )
        return self.made_by

    def __repr__(self) -> str:
        return f"<{self.name}: a {self.kind}>"


def _named_laws(names: str | Iterable[str]) -> frozenset[Law]:
    choices = known.KINDS | {law.value: frozenset({law}) for law in Law}
    found: frozenset[Law] = frozenset()
    for name in names if isinstance(names, Iterable) and not isinstance(names, str) else [names]:
        if name not in choices:
            raise InputError(f"laws has {quoted(name)}. Choose from {listed(choices)}.")
        found |= choices[name]
    return found


def exactly(value: Any) -> Weight:
    """A value fit to be a weight: inexact numbers are read as typed, and containers frozen."""
    if isinstance(value, np.integer | np.bool_):
        return value.item()
    if isinstance(value, float | np.floating | Decimal | Fraction):
        return read_number(value)
    if isinstance(value, set):
        return frozenset(value)
    return tuple(map(exactly, value)) if isinstance(value, list | tuple) else value


def _numbers_in(text: str) -> list[Weight]:
    try:
        number = read_number(text)
    except InputError:
        return []
    return [int(number) if isinstance(number, Fraction) and number.denominator == 1 else number]


def _exact_results(name: str, operation: Operation) -> Operation:
    """An operation that refuses to bring a rounded number into a computation."""
    if not callable(operation):
        raise bad_value(name, operation, "Give a function of two weights.")

    def apply(a: Weight, b: Weight) -> Weight:
        try:
            result = operation(a, b)
        except Exception as error:
            # The fault is in the user's function, so a notebook leaves our frames out.
            vars(error)["_render_traceback_"] = partial(brief_traceback, error)
            raise
        rounded = isinstance(result, float) and math.isfinite(result)
        if rounded and simple_fraction(result) is None:
            raise InputError(
                f"{name}({quoted(a)}, {quoted(b)}) is the rounded number {result}. "
                "Compute with integers and fractions only."
            )
        if digits(result) > 20 * limits.digits:
            reason = f"a weight has grown longer than {20 * limits.digits:,} digits"
            raise LimitExceeded(reason, limit="digits")
        return exactly(result)

    return apply


def _show_plainly(weight: Weight) -> str:
    if isinstance(weight, Fraction | float):
        return show_number(weight)
    if isinstance(weight, frozenset):
        return "{" + ", ".join(sorted(map(_show_plainly, weight))) + "}" if weight else "∅"
    return str(weight)
