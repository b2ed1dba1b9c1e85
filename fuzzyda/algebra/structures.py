"""The structures of the thesis by name, and factories for finite chains, lattices and languages.

Example numbers are those of Zorana Jančić, *Algorithms for Determinization of Weighted and Fuzzy
Automata*.
"""

import operator
import re
import unicodedata
from collections.abc import Callable, Hashable, Iterable
from functools import cache, wraps
from typing import Any

from fuzzyda.algebra import truncation
from fuzzyda.algebra.definitions import DEFINITIONS
from fuzzyda.algebra.laws import (
    LATTICE_ORDERED_MONOID,
    Weight,
)
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.tables import MOST_ELEMENTS
from fuzzyda.algebra.weights import exactly
from fuzzyda.errors import InputError, bad_value, listed, quoted, suggestion, whole_number

__all__ = ["NAMES", "chain", "languages", "lattice", "named", "truncated"]

NAMES = tuple(DEFINITIONS)
"""The names that `named` knows."""


def _bare(name: str) -> str:
    """A name without its case, accents and punctuation."""
    decomposed = unicodedata.normalize("NFKD", name.lower().replace("ł", "l"))
    return re.sub("[^a-z]", "", decomposed).replace("goedel", "godel")


_BARE = {_bare(name): name for name in NAMES}
# The names that books use. The closest spelling among ours may be quite another structure.
_OTHER_NAMES = {
    "arctic": "maxplus maxsum maxtropical",
    "godel": "maxmin minimum min fuzzy zadeh bottleneck",
    "product": "maxtimes maxproduct maxprod goguen",
    "min-plus": "minsum",
    "rational": "real reals probability probabilistic plustimes sumproduct integer integers",
    "natural": "counting",
    "boolean": "classical crisp",
}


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
    return Structure(name, **DEFINITIONS[name])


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
    meant = (
        name for name, others in _OTHER_NAMES.items() if _bare(str(structure)) in others.split()
    )
    raise InputError(
        f"There is no structure {quoted(structure)}.{suggestion(next(meant, structure), NAMES)} "
        f"Choose from {listed(NAMES, len(NAMES))}, or make an fz.Structure."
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
    return Structure(f"{name}-{size}", **DEFINITIONS[name] | degrees)


def truncated(structure: str | Structure, threshold: Any) -> Structure:
    """The structure in which all the weights beyond a threshold count as one weight.

    Over the product, Viterbi and tropical structures that is "tiny": worse than the threshold, but
    not zero. Over the natural and arctic ones it is "huge": greater than the threshold, but finite.
    Finitely many weights then generate only finitely many, so every construction ends.

    >>> T = truncated("product", 0.2)
    >>> T.mul(0.5, 0.5), T.mul(0.25, 0.5), T.add("tiny", 0)
    (0.25, 'tiny', 'tiny')
    """
    base = named(structure)
    return _truncated(base, truncation.read_threshold(base, threshold))


@_factory
def _truncated(base: Structure, threshold: Weight) -> Structure:
    name = f"{base.name} truncated at {base.show(threshold)}"
    return Structure(name, **truncation.definition(base, threshold, truncation.lump_of(base)))


@_factory
def cut(base: Structure, threshold: Weight) -> Structure:
    """A truncated structure in which tiny is zero. The threshold is known to be valid."""
    name = f"{base.name} cut at {base.show(threshold)}"
    return Structure(name, **truncation.definition(base, threshold, base.zero))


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
