"""Any value as a weight: read exactly, kept exact by the operations, and printed."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Operation, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.numbers import digits, read_number, show_number, simple_fraction
from fuzzyda.errors import InputError, bad_value, briefly, quoted


def exactly(value: Any) -> Weight:
    """A value fit to be a weight: inexact numbers are read as typed, and containers frozen."""
    if isinstance(value, np.integer | np.bool_):
        return value.item()
    if isinstance(value, float | np.floating | Decimal | Fraction):
        return read_number(value)
    if isinstance(value, set):
        return frozenset(value)
    return tuple(map(exactly, value)) if isinstance(value, list | tuple) else value


def numbers_in(text: str) -> list[Weight]:
    try:
        number = read_number(text)
    except InputError:
        return []
    return [int(number) if isinstance(number, Fraction) and number.denominator == 1 else number]


def exact_results(name: str, operation: Operation) -> Operation:
    """An operation that refuses to bring a rounded number into a computation."""
    if not callable(operation):
        raise bad_value(name, operation, "Give a function of two weights.")

    def apply(a: Weight, b: Weight) -> Weight:
        try:
            result = operation(a, b)
        except Exception as error:
            # The fault is in the user's function, so a notebook leaves our frames out.
            briefly(error)
            raise
        rounded = isinstance(result, float) and math.isfinite(result)
        if rounded and simple_fraction(result) is None:
            raise InputError(
                f"{name}({quoted(a)}, {quoted(b)}) is the rounded number {result}. "
                "Compute with integers and fractions only."
            )
        if digits(result) > 20 * limits.digits:
            reason = f"a weight has grown longer than {20 * limits.digits:,} digits"
            budget.refuse("digits", reason)
        return exactly(result)

    return apply


def show_plainly(weight: Weight) -> str:
    if isinstance(weight, Fraction | float):
        return show_number(weight)
    if isinstance(weight, frozenset):
        return "{" + ", ".join(sorted(map(show_plainly, weight))) + "}" if weight else "∅"
    return str(weight)
