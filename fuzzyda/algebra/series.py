"""The sum of all powers of a weight, or of a matrix of rational numbers, where there is one."""

from collections.abc import Mapping
from fractions import Fraction
from math import lcm

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import Exact, digits
from fuzzyda.algebra.structure import Structure
from fuzzyda.errors import StructureError

_TOO_MUCH = "the cycles of empty moves are too much work"


def star(structure: Structure, weight: Weight) -> Weight | None:
    """1 ⊕ a ⊕ a² ⊕ …, or None if that has no sum.

    >>> star(fz.structures.named("rational"), Exact(1, 2)), star(fz.structures.named("godel"), 0.5)
    (2, 1)
    """
    if structure.arithmetic == "rational":
        return Exact(1) / (1 - weight) if -1 < weight < 1 else None
    total = structure.one
    for _ in range(1 + len(structure.elements or range(3))):
        total, before = structure.add(structure.one, structure.mul(total, weight)), total
        if total == before:
            return total
    return None


def no_sum(structure: Structure, fault: str, remedy: str) -> StructureError:
    """The error for powers that have no sum. `fault` says whose they are."""
    lack = f"over {structure.name} the weights of its rounds have no finite sum"
    return StructureError(f"{fault}, and {lack}. {remedy}", lack=lack)


def matrix_star(
    entries: Mapping[tuple[int, int], Fraction], size: int, is_checked: bool
) -> list[list[Exact]] | None:
    """I + E + E² + … = (I − E)⁻¹, or None if that has no sum, unless that `is_checked` already.

    The recurrence of Faddeev and LeVerrier gives the characteristic polynomial p, and with it the
    terms of the adjugate of zI − E. At z = 1 the inverse is that adjugate, divided by p(1).
    """
    scale, work = lcm(*(entry.denominator for entry in entries.values())), 0
    whole = {place: int(entry * scale) for place, entry in entries.items()}
    budget.spend(0, None, size * size * (size + len(whole)), _TOO_MUCH)
    term, adjugate = ([[0] * size for _ in range(size)] for _ in range(2))
    coefficients = [1]
    for k in range(1, size + 1):
        product = [[0] * size for _ in range(size)]
        for at in range(size):
            term[at][at] += coefficients[-1]
            adjugate[at] = _combined(scale, adjugate[at], 1, term[at])
        for (p, q), entry in whole.items():
            product[p] = _combined(1, product[p], entry, term[q])
        term = product
        coefficients.append(-sum(term[at][at] for at in range(size)) // k)
        work += size * (size + len(whole)) * (1 + k * digits(max(map(abs, whole.values()))) // 100)
        budget.spend(0, None, work, _TOO_MUCH)
    polynomial = [c * scale ** (size - k) for k, c in enumerate(coefficients)]
    if not (at_one := sum(polynomial)):
        return None
    inverse = [[Exact(scale * entry, at_one) for entry in row] for row in adjugate]
    if is_checked:
        return inverse
    if min(whole.values()) > 0:
        return inverse if all(entry >= 0 for row in inverse for entry in row) else None
    return inverse if _has_only_small_roots(list(map(Fraction, polynomial))) else None


def _combined(a: int, first: list[int], b: int, second: list[int]) -> list[int]:
    return [a * x + b * y for x, y in zip(first, second, strict=True)]


def _has_only_small_roots(coefficients: list[Fraction]) -> bool:
    """Whether all the roots of a polynomial lie inside the unit circle (Schur and Cohn)."""
    work = 0
    while len(coefficients) > 1:
        ratio = coefficients[-1] / coefficients[0]
        if abs(ratio) >= 1:
            return False
        work += len(coefficients) * (20 + digits(ratio) ** 2 // 1000)
        budget.spend(0, None, work, _TOO_MUCH)
        pairs = zip(coefficients[:-1], coefficients[:0:-1], strict=True)
        coefficients = [own - ratio * mirrored for own, mirrored in pairs]
    return True
