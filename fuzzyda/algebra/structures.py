"""The structures of the thesis by name, and factories for finite chains, lattices and languages.

Example numbers are those of Zorana Jančić, *Algorithms for Determinization of Weighted and Fuzzy
Automata*.
"""

import operator
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from functools import cache, wraps
from itertools import takewhile
from typing import Any

from fuzzyda.algebra.laws import (
    INTEGRAL_MONOID,
    LATTICE_ORDERED_MONOID,
    RESIDUATED_LATTICE,
    SEMIRING,
    Law,
    Weight,
)
from fuzzyda.algebra.numbers import INFINITY, Exact, read_number
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.tables import MOST_ELEMENTS
from fuzzyda.algebra.weights import exactly
from fuzzyda.errors import InputError, bad_value, listed, quoted, suggestion, whole_number

__all__ = ["NAMES", "chain", "languages", "lattice", "named"]

ZERO, ONE = Exact(0), Exact(1)


def _numbers(belongs: Callable[[Any], bool], carrier: str, samples: str) -> dict[str, Any]:
    """The arguments of a `Structure` whose weights are the numbers that pass a test."""

    def read(value: object) -> Weight:
        number = read_number(value)
        if not belongs(number):
            raise InputError(f"{quoted(value)} is not {carrier}")
        return number

    return {"read": read, "carrier": carrier, "samples": samples.split(), "zero": 0, "one": 1}


def _is_whole(number: Weight) -> bool:
    return isinstance(number, Exact) and number.denominator == 1 and number >= 0


def _arctic_plus(a: Weight, b: Weight) -> Weight:
    # Zero must absorb, so −∞ + ∞ is −∞.
    return -INFINITY if -INFINITY in (a, b) else a + b


def _read_string(value: object) -> Weight:
    if value in (INFINITY, "∞", "inf"):
        return INFINITY
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not a string")
    return "" if value == "ε" else value


def _common_prefix(a: Weight, b: Weight) -> Weight:
    if INFINITY in (a, b):
        return b if a == INFINITY else a
    agreeing = takewhile(lambda pair: pair[0] == pair[1], zip(a, b, strict=False))
    return "".join(letter for letter, _ in agreeing)


_DEGREES = _numbers(
    lambda a: 0 <= a.numerator <= a.denominator if isinstance(a, Exact) else False,
    "a number from 0 to 1",
    "1/4 1/2 2/3",
)
_FUZZY = _DEGREES | {"add": max, "meet": min, "laws": RESIDUATED_LATTICE}

_DEFINITIONS: dict[str, dict[str, Any]] = {
    "boolean": _FUZZY
    | {
        "mul": min,
        "elements": [0, 1],
        "carrier": "0 or 1",
        "formulas": ("a or b", "a and b", "if a then b"),
    },
    "godel": _FUZZY
    | {
        "mul": min,
        "residuum": lambda a, b: ONE if a <= b else b,
        "chain": "godel",
        "formulas": ("max(a, b)", "min(a, b)", "1 if a ≤ b, otherwise b"),
    },
    "lukasiewicz": _FUZZY
    | {
        "mul": lambda a, b: max(a + b - 1, ZERO),
        "residuum": lambda a, b: min(1 - a + b, ONE),
        "chain": "lukasiewicz",
        "formulas": ("max(a, b)", "max(a + b − 1, 0)", "min(1 − a + b, 1)"),
    },
    "product": _FUZZY
    | {
        "mul": operator.mul,
        "residuum": lambda a, b: ONE if a <= b else b / a,
        "divide": operator.truediv,
        "formulas": ("max(a, b)", "a · b", "1 if a ≤ b, otherwise b / a"),
    },
    # Example 1.8: the operations of the product structure, taken as a semiring only.
    "viterbi": _FUZZY
    | {
        "mul": operator.mul,
        "divide": operator.truediv,
        "laws": INTEGRAL_MONOID,
        "formulas": ("max(a, b)", "a · b"),
    },
    # Example 1.6
    "tropical": _numbers(lambda a: a >= 0, 'a number from 0 up, or "inf"', "1/2 1 3")
    | {
        "add": min,
        "mul": operator.add,
        "zero": INFINITY,
        "one": 0,
        "divide": operator.sub,
        "laws": INTEGRAL_MONOID,
        "formulas": ("min(a, b)", "a + b"),
    },
    # Example 1.7
    "arctic": _numbers(
        lambda a: a >= 0 or a == -INFINITY, 'a number from 0 up, "inf" or "-inf"', "1 2 inf"
    )
    | {
        "add": max,
        "mul": _arctic_plus,
        "zero": -INFINITY,
        "one": 0,
        "laws": LATTICE_ORDERED_MONOID | {Law.COMMUTATIVE},
        "formulas": ("max(a, b)", "a + b"),
    },
    "natural": _numbers(_is_whole, "a whole number from 0 up", "2 3")
    | {
        "add": operator.add,
        "mul": operator.mul,
        "laws": SEMIRING | {Law.COMMUTATIVE},
        "formulas": ("a + b", "a · b"),
    },
    # Example 1.1
    "tropical-bimonoid": _numbers(
        lambda a: a == INFINITY or _is_whole(a), 'a whole number from 0 up, or "inf"', "1 2 3"
    )
    | {
        "add": operator.add,
        "mul": min,
        "one": INFINITY,
        "laws": {Law.COMMUTATIVE, Law.INTEGRAL},
        "formulas": ("a + b", "min(a, b)"),
    },
    # Example 1.2
    "algebraic-sum": _DEGREES
    | {
        "add": lambda a, b: a + b - a * b,
        "mul": operator.mul,
        "laws": {Law.COMMUTATIVE, Law.INTEGRAL},
        "formulas": ("a + b − a · b", "a · b"),
    },
    # Example 1.3
    "bounded-sum": _DEGREES
    | {
        "add": lambda a, b: min(a + b, ONE),
        "mul": operator.mul,
        "laws": {Law.COMMUTATIVE, Law.INTEGRAL},
        "formulas": ("min(a + b, 1)", "a · b"),
    },
    # Example 1.5
    "string": {
        "add": _common_prefix,
        "mul": lambda a, b: INFINITY if INFINITY in (a, b) else a + b,
        "zero": INFINITY,
        "one": "",
        "laws": {Law.LEFT_DISTRIBUTIVE, Law.IDEMPOTENT, Law.INTEGRAL},
        "samples": ["a", "b", "ab"],
        "read": _read_string,
        "show": lambda a: "∞" if a == INFINITY else a or "ε",
        "carrier": 'a string, or "∞"',
        "formulas": ("the longest common prefix of a and b", "a followed by b"),
    },
}

NAMES = tuple(_DEFINITIONS)
"""The names that `named` knows."""


def _bare(name: str) -> str:
    """A name without its case, accents and punctuation."""
    decomposed = unicodedata.normalize("NFKD", name.lower().replace("ł", "l"))
    return re.sub("[^a-z]", "", decomposed).replace("goedel", "godel")


_BARE = {_bare(name): name for name in NAMES}


def _factory(make: Callable[..., Structure]) -> Callable[..., Structure]:
    """Equal arguments give one structure, so automata over it can be compared and pickled."""

    @wraps(make)
    @cache
    def made(*arguments: Hashable) -> Structure:
        structure = make(*arguments)
        structure.made_by = made, arguments
        return structure

    return made


@_factory
def _built(name: str) -> Structure:
    return Structure(name, **_DEFINITIONS[name])


def named(structure: str | Structure) -> Structure:
    """The structure of a name in `NAMES`, whatever its case and accents.

    >>> named("Łukasiewicz")
    <lukasiewicz: a residuated lattice>
    """
    if isinstance(structure, Structure):
        return structure
    if isinstance(structure, str) and (
        name := structure if structure in NAMES else _BARE.get(_bare(structure))
    ):
        return _built(name)
    raise InputError(
        f"There is no structure {quoted(structure)}.{suggestion(structure, NAMES)} "
        f"Choose from {listed(NAMES)}, or make an fz.Structure."
    )


def chain(size: int, product: str = "lukasiewicz") -> Structure:
    """The chain of `size` evenly spaced degrees from 0 to 1, with a Łukasiewicz or Gödel product.

    >>> chain(4).elements
    (0, 1/3, 2/3, 1)
    """
    size, name = whole_number(size, "size", least=2), named(product).name
    if name not in ("lukasiewicz", "godel"):
        raise bad_value("product", product, 'A chain takes "lukasiewicz" or "godel".')
    if size > MOST_ELEMENTS:
        raise InputError(f"size is {size:,}, above {MOST_ELEMENTS}. Use {name!r} itself instead.")
    return _chain(size, name)


@_factory
def _chain(size: int, name: str) -> Structure:
    elements = [Exact(k, size - 1) for k in range(size)]
    degrees: dict[str, Any] = {"elements": elements, "carrier": "", "chain": None}
    return Structure(f"{name}-{size}", **_DEFINITIONS[name] | degrees)


def lattice(below: Iterable[tuple[Hashable, Hashable]], name: str = "lattice") -> Structure:
    """The finite lattice in which a < b for each pair (a, b), with ⊕ as join and ⊗ as meet.

    Every such lattice is a strong bimonoid (Example 1.4), and a distributive one is residuated.

    >>> lattice([(0, "a"), (0, "b"), ("a", 1), ("b", 1)], "square")
    <square: a residuated lattice>
    """
    if not isinstance(below, Iterable):
        raise bad_value("below", below, "Give a list of pairs (lower, higher).")
    pairs = list(below)
    for at, pair in enumerate(pairs):
        if not isinstance(pair, tuple | list) or len(pair) != 2:
            raise bad_value(f"below[{at}]", pair, "Give a pair (lower, higher).")
    if not pairs:
        raise InputError("below is empty. Give at least one pair (lower, higher).")
    return _lattice(exactly(pairs), name)


@_factory
def _lattice(pairs: tuple[tuple[Hashable, Hashable], ...], name: str) -> Structure:
    up = {element: {element} for pair in pairs for element in pair}
    if len(up) > MOST_ELEMENTS:
        raise InputError(f"{name} has {len(up):,} elements. Give at most {MOST_ELEMENTS}.")
    for low, high in dict.fromkeys(pairs):
        if low in up[high]:
            raise InputError(f"{quoted((low, high))} closes a cycle in the order. Remove a pair.")
        for above in up.values():
            if low in above:
                above |= up[high]
    down = {high: {low for low in up if high in up[low]} for high in up}

    def bound(cones: dict[Hashable, set[Hashable]], what: str) -> Callable[..., Hashable]:
        tips = {frozenset(cone): tip for tip, cone in cones.items()}

        def of(*elements: Hashable) -> Hashable:
            common = frozenset(cones).intersection(*(cones[element] for element in elements))
            if common not in tips:
                raise InputError(
                    f"{name} is not a lattice: {listed(elements)} have no {what}. Add one."
                )
            return tips[common]

        return of

    join, meet = bound(up, "least upper bound"), bound(down, "greatest lower bound")
    return Structure(
        name, add=join, mul=meet, zero=meet(*up), one=join(*up), elements=up,
        formulas=("the join a ∨ b", "the meet a ∧ b"),
    )  # fmt: skip


def _read_language(value: Any) -> frozenset[str]:
    if isinstance(value, str) and value.startswith("{") and value.endswith("}"):
        value = value[1:-1].replace(",", " ").split()  # As a language is printed.
    if isinstance(value, str):
        value = [] if value == "∅" else [value]
    words = frozenset(value)
    if not all(isinstance(word, str) for word in words):
        raise InputError(f"{quoted(value)} is not a set of strings")
    return frozenset("" if word == "ε" else word for word in words)


def _show_language(words: frozenset[str]) -> str:
    in_order = sorted(words, key=lambda word: (len(word), word))
    return "{" + ", ".join(word or "ε" for word in in_order) + "}" if words else "∅"


@_factory
def languages() -> Structure:
    """Finite sets of strings under union and concatenation (Example 1.10): not commutative."""
    return Structure(
        "languages",
        add=operator.or_,
        mul=lambda first, second: frozenset(u + v for u in first for v in second),
        zero=(),
        one="",
        laws=LATTICE_ORDERED_MONOID,
        samples=["a", "b", {"", "ab"}],
        meet=operator.and_,
        read=_read_language,
        show=_show_language,
        carrier="a string or a set of strings",
        formulas=("the union of a and b", "every word of a followed by every word of b"),
    )
