"""Fuzzy sets and fuzzy relations: residuals, inclusion, closure and quasi-orders.

A fuzzy set is a `Vector` and a fuzzy relation a `Matrix`. Composition is `@`.
"""

from collections.abc import Iterator
from functools import reduce
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Support, Vector, as_array, require_entries
from fuzzyda.algebra.laws import LATTICE_ORDERED_MONOID, RESIDUATED_LATTICE, Law, Weight
from fuzzyda.errors import InputError, bad_value

__all__ = [
    "aftersets",
    "foresets",
    "inclusion",
    "inverse",
    "is_quasi_order",
    "is_reflexive",
    "is_symmetric",
    "is_transitive",
    "left_residual",
    "natural_equivalence",
    "right_residual",
    "transitive_closure",
]


def inverse(R: Matrix) -> Matrix:
    """R⁻¹(a, b) = R(b, a)."""
    return _relation(R, square=False).T


def inclusion(f: Vector, g: Vector) -> Weight:
    """The degree to which f is included in g: the meet of f(a) → g(a) over all a.

    >>> inclusion(fz.Vector("lukasiewicz", [0.9, 0.2]), [0.6, 1])
    0.7
    """
    if not isinstance(f, Vector):
        raise bad_value("f", f, "Give an fz.Vector, which knows its structure.")
    f.structure.require(RESIDUATED_LATTICE, "A degree of inclusion")
    return _included(f, dict(f.partner(g).support()))


def _included(f: Vector, g: Support) -> Weight:
    s = f.structure  # Where f is zero, the residuum is one.
    degrees = [s.residuum(weight, g.get(at, s.zero)) for at, weight in f.support()]
    return reduce(s.meet, degrees) if degrees else s.one


def right_residual(f: Vector | Matrix, g: Vector | Matrix) -> Matrix:
    """f \\ g: the greatest relation R with f ∘ R ≤ g.

    Its entry (a, b) is the degree to which column a of f is included in column b of g.
    """
    f, g = _pair(f, g)
    first, second = (_as_rows(x) if isinstance(x, Vector) else x.T for x in (f, g))
    return _inclusions(first, second, f)


def left_residual(g: Vector | Matrix, f: Vector | Matrix) -> Matrix:
    """g / f: the greatest relation R with R ∘ f ≤ g.

    Its entry (a, b) is the degree to which row b of f is included in row a of g.

    >>> final = fz.Vector("godel", [1, 0.5])
    >>> left_residual(final, final)
    [  1  1]
    [0.5  1]
    """
    g, f = _pair(g, f)
    first, second = (_as_rows(x) if isinstance(x, Vector) else x for x in (f, g))
    return _inclusions(first, second, f).T


def is_reflexive(R: Matrix) -> bool:
    """Whether R(a, a) = 1 for every a."""
    return all(R[a, a] == R.structure.one for a in range(len(_relation(R))))


def is_symmetric(R: Matrix) -> bool:
    """Whether R(a, b) = R(b, a) for every a and b."""
    return _relation(R) == R.T


def is_transitive(R: Matrix) -> bool:
    """Whether R ∘ R ≤ R."""
    return bool(_relation(R) @ R <= R)


def is_quasi_order(R: Matrix) -> bool:
    """Whether R is reflexive and transitive."""
    return is_reflexive(R) and is_transitive(R)


def transitive_closure(R: Matrix) -> Matrix:
    """R ∨ R² ∨ R³ ∨ …, the least transitive relation that contains R.

    The powers must stop adding anything. They do when one is the greatest weight, since a detour
    then never helps, and when the structure is finite.
    """
    *_, closure = closure_rounds(R)
    return closure


def closure_rounds(R: Matrix) -> Iterator[Matrix]:
    """R, and each relation joined with its own square, until two in a row are equal."""
    structure = _relation(R).structure
    structure.require(LATTICE_ORDERED_MONOID, "A transitive closure")
    if structure.elements is None:
        structure.require(frozenset({Law.INTEGRAL}), "A transitive closure that is sure to exist")
    yield R
    while (larger := R | R @ R) != R:
        yield (R := larger)
    yield R


def aftersets(R: Matrix) -> tuple[Vector, ...]:
    """The different rows of R, in order. Row a is the fuzzy set of what comes after a."""
    return tuple(R[at] for at in first_rows(_relation(R)))


def first_rows(R: Matrix) -> list[int]:
    """The place at which each different row of R first stands."""
    first: dict[frozenset[tuple[int, Weight]], int] = {}
    for at, row in enumerate(R):
        first.setdefault(frozenset(row.support()), at)
    return list(first.values())


def foresets(R: Matrix) -> tuple[Vector, ...]:
    """The different columns of R, in order. Column a is the fuzzy set of what comes before a."""
    return aftersets(inverse(R))


def natural_equivalence(R: Matrix) -> Matrix:
    """R ∧ R⁻¹, the fuzzy equivalence that belongs to a quasi-order R."""
    return _relation(R) & R.T


def _relation(R: Any, square: bool = True) -> Matrix:
    if not isinstance(R, Matrix):
        raise bad_value("R", R, "Give an fz.Matrix, which knows its structure.")
    if square and R.shape[0] != R.shape[1]:
        raise InputError(f"R is {R.shape[0]} × {R.shape[1]}. Give a square matrix.")
    return R


def _pair(first: Any, second: Any) -> tuple[Vector | Matrix, Vector | Matrix]:
    if not isinstance(first, Vector | Matrix):
        raise bad_value("The first operand", first, "Give an fz.Vector or fz.Matrix.")
    first.structure.require(RESIDUATED_LATTICE, "A residual")
    return first, as_array(first.structure, second)


def _as_rows(f: Vector) -> Matrix:
    return Matrix.of(f.structure, (len(f), 1), ((at, 0, weight) for at, weight in f.support()))


def _inclusions(first: Matrix, second: Matrix, like: Vector | Matrix) -> Matrix:
    shape = len(first), len(second)
    require_entries(len(first) * len(second), shape)
    if all(shape):
        first[0].partner(second[0])  # It refuses rows of different lengths.
    rows = [dict(g.support()) for g in second]
    degrees = ((a, b, _included(f, g)) for a, f in enumerate(first) for b, g in enumerate(rows))
    names = like.names if len(first) == len(second) == len(like) else None
    return Matrix.of(first.structure, shape, degrees, names)
