"""A structure of weights: two operations, their neutral elements, and the laws they obey."""

import os
import pickle
import re
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property, reduce
from numbers import Number
from typing import Any
from weakref import WeakValueDictionary

from fuzzyda.algebra import laws as known
from fuzzyda.algebra.laws import Law, LawCheck, LawReport, Operation, Operations, Weight
from fuzzyda.algebra.tables import MOST_ELEMENTS, Tables
from fuzzyda.algebra.weights import exact_results, exactly, numbers_in, show_plainly
from fuzzyda.errors import (
    InputError,
    StructureError,
    bad_value,
    chosen,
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

    Four declarations say more about an infinite structure. `locally_finite` promises that finitely
    many weights generate only finitely many, so that every construction ends. `chain` is "godel"
    or "lukasiewicz" for a chain with that product, which is locally finite and computed on small
    integers. `divide(a, b)` is the one c with b ⊗ c = a, for a ≤ b in a chain whose top is one.
    It allows factorization, truncation and proofs of infinity. `arithmetic` names the built-in
    structure whose numbers and operations these are, such as "rational". The last three are tried
    on `samples`.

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
        locally_finite: bool = False,
        chain: str | None = None,
        divide: Operation | None = None,
        arithmetic: str | None = None,
    ) -> None:
        self.name = str(name)
        self.formulas = formulas
        self.show = show or show_plainly
        self._read = read or exactly
        self.zero, self.one = self._read(zero), self._read(one)
        for role, weight in ("zero", self.zero), ("one", self.one):
            if not isinstance(weight, Hashable):
                raise InputError(f"{role} is {quoted(weight)}, which can change. Give a tuple.")
        self.made_by: tuple[Any, ...] | None = None
        self.add, self.mul = exact_results("add", add), exact_results("mul", mul)
        self._residuum = residuum and exact_results("residuum", residuum)
        self._meet = meet and exact_results("meet", meet)
        self._divide = divide and exact_results("divide", divide)
        self.chain = chain and chosen(chain, "chain", known.CHAINS)
        self.arithmetic = arithmetic and chosen(arithmetic, "arithmetic", known.ARITHMETICS)
        self.is_locally_finite = bool(locally_finite or chain) or elements is not None
        self.laws = _named_laws(laws) | ({Law.RESIDUATED} if residuum else set())
        has_one_on_top = bool(chain or divide) and arithmetic != "min-plus"
        self.laws |= known.INTEGRAL_MONOID if has_one_on_top else set()
        self._checks_bounds = has_one_on_top and not read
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
        self._token = os.urandom(16)
        self._functions: dict[str, Any] = {"add": add, "mul": mul, "residuum": residuum}
        self._functions |= {"meet": meet, "divide": divide, "read": read, "show": show}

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
        declared = known.CHAINS.get(self.chain or "", ()) + (known.DIVISION if self._divide else ())
        if declared and len(self.samples) < 4 and self.tables is None:
            raise InputError(
                f"{self.name} declares a chain or a division, which zero and one cannot test. "
                "Give two other weights as its samples=."
            )
        checks = self.check_laws().checks
        declared = (known.SELECTIVE, *declared) if declared else ()
        for law in declared + known.ARITHMETICS.get(self.arithmetic or "", ()):
            checks += (self._tried(law, self.samples),)
        for check in checks:
            is_unclaimed = isinstance(check.name, Law) and check.name not in self.laws
            if check.holds is False and not is_unclaimed:
                is_axiom = any(check.name == axiom.name for axiom in known.AXIOMS)
                remedy = "their neutral elements" if is_axiom else "do not claim that law"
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
        self._report = self._report or self._check(self.samples)
        return self._report

    def _check(self, samples: Sequence[Weight]) -> LawReport:
        checks = (self._tried(law, samples) for law in known.AXIOMS + known.OPTIONAL)
        return LawReport(self.name, tuple(checks))

    def _tried(self, law: known.Equation, samples: Sequence[Weight]) -> LawCheck:
        if law.name == Law.RESIDUATED and not self._residuum:
            return LawCheck(law.name, law.formula, False, detail="it has no residuum")
        on_weights = Operations(
            self.add, self.mul, self.zero, self.one, self._residuum, self.divide
        )
        if self.tables and law in known.AXIOMS + known.OPTIONAL:
            on_indices = self.tables.on_indices(self.zero, self.one)
            values = known.first_failure_in_tables(law, on_indices, samples)
        else:
            values = known.first_failure_among(law, on_weights, samples)
        if values is None:
            return LawCheck(law.name, law.formula, True if self.tables else None)
        show = str if law.name == Law.RESIDUATED else self.show
        left, right = map(show, law.sides(on_weights, *values))
        where = ", ".join(f"{'abc'[at]} = {self.show(v)}" for at, v in enumerate(values))
        detail = f"at {where} the sides are {left} and {right}"
        return LawCheck(law.name, law.formula, False, values, detail)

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
        if isinstance(value, str) and "," in value:
            self.check_thousands(value, place)
        readings = [] if value is None and None not in self.samples else [value]
        if isinstance(value, str) and self._read is exactly:
            # Text is first a name among the elements, and failing that a number.
            readings = [value] if self.tables or not isinstance(self.one, Number) else []
            readings += numbers_in(value)
        for reading in readings:
            try:
                weight = self._read(reading)
                if self.tables is None:
                    hash(weight)
                    if self._checks_bounds and not self._is_within_bounds(weight):
                        continue
                    return weight
                return self.tables.elements[self.tables.index[weight]]
            except (ValueError, TypeError, KeyError):
                continue
        wanted = self.carrier or f"a value like {listed(self.samples)}"
        raise InputError(
            f"{place} is {quoted(value)}, which is not a weight of {self.name}. Give {wanted}."
        )

    def check_thousands(self, text: str, place: str) -> None:
        # Refuse 1,234 where 1234 is a weight, since the sign may also be the decimal one.
        found = re.fullmatch(r"([-+−]?[1-9]\d{,2})[.,](\d{3})", text.strip())
        if not found or not isinstance(self.one, Number):
            return
        try:
            self.weight(whole := found[1] + found[2])
        except InputError:
            return
        remedy = f"That could be {whole} or {found[1]}.{found[2]}0. Write it in one of those ways."
        raise bad_value(place, text, remedy)

    def _is_within_bounds(self, weight: Weight) -> bool:
        add = self._functions["add"]
        return bool(add(weight, self.zero) == weight and add(weight, self.one) == self.one)

    def read(self, text: str, place: str = "The weight") -> Weight:
        """The weight that is printed as some text, or else the one that it stands for."""
        return self._printed[text] if text in self._printed else self.weight(text, place)

    def reads_back(self, weight: Weight) -> bool:
        """Whether a weight is what its printed form is read as."""
        try:
            return bool((text := self.show(weight)) and self.read(text) == weight)
        except InputError:
            return False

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

    @property
    def has_division(self) -> bool:
        return self._divide is not None

    def divide(self, a: Weight, b: Weight) -> Weight:
        """The c with b ⊗ c = a, for a ≤ b, in a structure that has a division. Zero stays zero."""
        if not self._divide:
            self.require_division("Dividing")
        assert self._divide
        return a if a == self.zero else self._divide(a, b)

    def require_division(self, purpose: str, instead: str = "") -> None:
        if not self.has_division:
            lack = f"needs a division, and {self.name} has none"
            if self.arithmetic == "rational":
                lack = f"needs a division by the best weight, and {self.name} has no best"
            remedy = "Use product, viterbi, tropical or min-plus, or give your own a divide=."
            raise StructureError(purpose + f" {lack}. " + (instead or remedy), lack=lack)

    def biresiduum(self, a: Weight, b: Weight) -> Weight:
        """a ↔ b = (a → b) ∧ (b → a), the degree to which a and b are equal."""
        return self.meet(self.residuum(a, b), self.residuum(b, a))

    def negation(self, a: Weight) -> Weight:
        """¬a = a → 0."""
        return self.residuum(a, self.zero)

    def __deepcopy__(self, memo: object) -> "Structure":
        return self  # Structures are told apart by identity, so a copy must share its original's.

    def __reduce__(self) -> tuple[Any, ...]:
        if self.made_by:
            return self.made_by
        for role, function in self._functions.items():
            try:
                pickle.dumps(function)
            except (pickle.PicklingError, AttributeError, TypeError):
                raise pickle.PicklingError(
                    f"{self.name} cannot be pickled, because its {role} cannot. "
                    "Define that with def, at the top of a module or notebook."
                ) from None
        kept = "zero", "one", "elements", "laws", "samples", "carrier", "formulas", "chain"
        arguments = self._functions | {name: getattr(self, name) for name in kept}
        arguments |= {"locally_finite": self.is_locally_finite, "arithmetic": self.arithmetic}
        _OWN[self._token] = self
        return _unpickled, (self._token, self.name, arguments)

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


_OWN: WeakValueDictionary[bytes, Structure] = WeakValueDictionary()


def _unpickled(token: bytes, name: str, arguments: dict[str, Any]) -> Structure:
    """Structures are told apart by identity, so each process builds a pickled one only once."""
    if (structure := _OWN.get(token)) is None:
        structure = _OWN[token] = Structure(name, **arguments)
        structure._token = token
    return structure
