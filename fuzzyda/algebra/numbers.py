"""Exact numbers: reading them as they were typed, and printing them as people write them."""

import math
import operator
import re
from collections.abc import Callable
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import Any

import numpy as np

from fuzzyda.errors import InputError, quoted

INFINITY = math.inf

_INFINITIES = {"inf", "infinity", "∞"}
_LARGEST_EXPONENT = 4000
_LARGEST_SIMPLE_DENOMINATOR = 100_000


def _arithmetic(name: str) -> Callable[["Exact", Any], Any]:
    """A method of Fraction that reads floats as typed and keeps its result `Exact`."""
    method = getattr(Fraction, name)

    def apply(self: "Exact", other: Any) -> Any:
        if isinstance(other, float):
            if not math.isfinite(other):
                # Beside an infinity only the sign matters, and a huge fraction fits no float.
                sign = 1 if self > 0 else -1 if self < 0 else 0
                return method(Fraction(sign), other)
            other = _from_float(other)
        result = method(self, other)
        return Exact(result) if type(result) is Fraction else result

    return apply


def _kept_exact(name: str) -> Callable[..., Any]:
    """A method of Fraction that takes no second number, and keeps its result `Exact`."""
    method = getattr(Fraction, name)

    def apply(self: "Exact", *arguments: Any, **options: Any) -> Any:
        result = method(self, *arguments, **options)
        return Exact(result) if type(result) is Fraction else result

    return apply


def _comparison(compare: Callable[[Any, Any], bool]) -> Callable[["Exact", Any], Any]:
    def apply(self: "Exact", other: Any) -> Any:
        if type(other) is not Exact:
            if not isinstance(other, float | np.floating):
                return getattr(Fraction, f"__{compare.__name__}__")(self, other)
            if not math.isfinite(other):
                return compare(0.0, other)
            other = _from_float(other)
        return compare(self.numerator * other.denominator, other.numerator * self.denominator)

    return apply


class Exact(Fraction):
    """A fraction that prints as 0.3 or 1/3, and meets a float as the number that was typed.

    >>> Exact(3, 10), Exact(1, 3), Exact(3, 10) == 0.1 + 0.2
    (0.3, 1/3, True)
    """

    __slots__ = ()

    __add__ = _arithmetic("__add__")
    __radd__ = _arithmetic("__radd__")
    __sub__ = _arithmetic("__sub__")
    __rsub__ = _arithmetic("__rsub__")
    __mul__ = _arithmetic("__mul__")
    __rmul__ = _arithmetic("__rmul__")
    __truediv__ = _arithmetic("__truediv__")
    __rtruediv__ = _arithmetic("__rtruediv__")
    __pow__ = _arithmetic("__pow__")
    __rpow__ = _arithmetic("__rpow__")
    __mod__ = _arithmetic("__mod__")
    __rmod__ = _arithmetic("__rmod__")
    __floordiv__ = _arithmetic("__floordiv__")
    __rfloordiv__ = _arithmetic("__rfloordiv__")
    __neg__ = _kept_exact("__neg__")
    __pos__ = _kept_exact("__pos__")
    __abs__ = _kept_exact("__abs__")
    __round__ = _kept_exact("__round__")
    limit_denominator = _kept_exact("limit_denominator")
    __eq__ = _comparison(operator.eq)
    __lt__ = _comparison(operator.lt)
    __le__ = _comparison(operator.le)
    __gt__ = _comparison(operator.gt)
    __ge__ = _comparison(operator.ge)
    __hash__ = Fraction.__hash__

    def __divmod__(self, other: Any) -> Any:
        return self // other, self % other

    def __rdivmod__(self, other: Any) -> Any:
        return other // self, other % self

    def __repr__(self) -> str:
        return show_number(self)

    __str__ = __repr__

    def __format__(self, specification: str) -> str:
        if re.search(r"([eEfFgG%]|\.\d+)$", specification):
            return format(Decimal(self.numerator) / self.denominator, specification)
        return format(str(self), specification)

    def __reduce__(self) -> tuple[Any, ...]:
        return Exact, (self.numerator, self.denominator)


def show_number(number: Fraction | float) -> str:
    """A number in full: as a decimal if that is exact and about as short, else as a fraction."""
    if isinstance(number, float):
        return "∞" if number > 0 else "-∞"
    # Decimal prints integers of any length, which `str` refuses to do.
    top, bottom = Decimal(number.numerator), number.denominator
    if bottom == 1:
        return str(top)
    fraction = f"{top}/{Decimal(bottom)}"
    if pow(10, bottom.bit_length(), bottom):
        return fraction
    places = bottom.bit_length()
    figures = str(Decimal(abs(number.numerator) * 10**places // bottom)).zfill(places + 1)
    sign = "-" if number < 0 else ""
    decimal = f"{sign}{figures[:-places]}.{figures[-places:].rstrip('0')}"
    return decimal if len(decimal) <= max(len(fraction), 7) else fraction


def simple_fraction(number: float | np.floating[Any]) -> Exact | None:
    """The short decimal or simple fraction that a finite float stands for, if there is one."""
    typed = Decimal(str(number))
    precision = np.finfo(type(number)).precision
    if len(typed.normalize().as_tuple().digits) <= max(precision - 3, min(precision, 6)):
        return Exact(typed)
    # A float that fills all its digits was computed, as 1/3 and 0.1 + 0.2 are.
    denominator = min(_LARGEST_SIMPLE_DENOMINATOR, 10 ** (precision // 3))
    near = Fraction(typed).limit_denominator(denominator)
    rounding_error = 16 * Fraction(abs(float(np.spacing(number))))
    return Exact(near) if abs(near - Fraction(typed)) <= rounding_error else None


def _from_float(number: float | np.floating[Any]) -> Exact:
    simple = None if float(number).is_integer() else simple_fraction(number)
    return Exact(Decimal(str(number))) if simple is None else simple


def _from_text(text: str) -> Exact | float:
    plain = text.strip().lower().replace("−", "-").replace(",", ".")
    if re.sub(r"^[+-]", "", plain) in _INFINITIES:
        return -INFINITY if plain.startswith("-") else INFINITY
    exponent = re.search(r"e[+-]?([\d_]+)$", plain)
    if exponent and float(exponent[1]) > _LARGEST_EXPONENT:
        raise InputError(f"{quoted(text)} has an exponent beyond {_LARGEST_EXPONENT}")
    return Exact(re.sub(r"\s*/\s*", "/", plain))


def read_number(value: object) -> Exact | float:
    """The exact number, or infinity, that a value stands for.

    >>> [read_number(value) for value in (0.1, 1 / 3, "2/6", "0,5", "inf")]
    [0.1, 1/3, 1/3, 0.5, inf]
    """
    if type(value) is Exact:
        return value
    if isinstance(value, int | np.integer | np.bool_):
        return Exact(int(value))
    if isinstance(value, Rational):
        return Exact(int(value.numerator), int(value.denominator))
    if isinstance(value, float | np.floating) and math.isfinite(value):
        return _from_float(value)
    if getattr(value, "is_Number", False) is True:  # A float or an infinity of SymPy.
        is_a_double = getattr(value, "_prec", 0) <= 53
        return read_number(float(value) if is_a_double else str(value))  # type: ignore[arg-type]
    if isinstance(value, str | float | np.floating | Decimal):
        try:
            return _from_text(str(value))
        except InputError:
            raise
        except (ValueError, ZeroDivisionError):
            pass
    raise InputError(f"{quoted(value)} is not a number")


def digits(weight: object) -> int:
    """About how many characters a weight takes to write: the measure of its size."""
    if isinstance(weight, Fraction | int):
        return max(weight.numerator.bit_length(), weight.denominator.bit_length()) * 3 // 10 + 1
    if isinstance(weight, str):
        return len(weight)
    if isinstance(weight, tuple | frozenset):
        return sum(digits(part) + 1 for part in weight)
    return 1
