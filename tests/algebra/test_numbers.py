import copy
import pickle
from decimal import Decimal
from fractions import Fraction as F
from math import inf, nan

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.algebra.numbers import Exact, read_number


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        (0.1, F(1, 10)),
        (1 / 3, F(1, 3)),
        (0.1 + 0.2, F(3, 10)),
        (1 - 0.9, F(1, 10)),
        (0.333333, F(333333, 10**6)),
        (0.1234567890123456, F(1234567890123456, 10**16)),
        (1e-30, F(1, 10**30)),
        (" 1 / 3 ", F(1, 3)),
        ("0,5", F(1, 2)),
        (Decimal("0.25"), F(1, 4)),
        (np.float32(0.1), F(1, 10)),
        (np.float32(1 / 3), F(1, 3)),
        (np.float64(0.7), F(7, 10)),
        (np.int8(3), 3),
        (True, 1),
        ("inf", inf),
        ("−∞", -inf),
    ],
)
def test_a_number_means_what_was_typed(typed, meant):
    assert read_number(typed) == meant


@given(st.integers(0, 999), st.integers(1, 999))
def test_a_quotient_of_small_integers_is_recovered(top, bottom):
    assert read_number(top / bottom) == F(top, bottom)


@given(st.fractions())
def test_printing_loses_nothing(number):
    assert F(str(Exact(number))) == number


@pytest.mark.parametrize(
    "typed", [nan, "nan", Decimal("NaN"), None, "", "1/0", "half", 1j, "1e999999999"]
)
def test_what_is_no_number_is_refused(typed):
    with pytest.raises(fz.InputError):
        read_number(typed)


def test_numbers_print_as_people_write_them():
    shown = [repr(Exact(n)) for n in (F(3, 10), F(1, 3), F(-1, 8), 2, F(1, 1024))]
    assert shown == ["0.3", "1/3", "-0.125", "2", "1/1024"]
    assert f"{Exact(1, 3):.3f} {Exact(1, 2):>4}" == "0.333  0.5"
    assert len(str(Exact(10**5000))) == 5001


def test_arithmetic_with_floats_stays_exact():
    total = Exact(1, 10) + 0.2
    assert (type(total), total.as_integer_ratio()) == (Exact, (3, 10))
    assert total == 0.3
    assert total != 0.30001
    assert not total < 0.3
    assert Exact(10**400) + inf == inf
    assert pickle.loads(pickle.dumps(total)) == copy.deepcopy(total) == total


def test_every_operation_gives_a_number_that_prints_as_typed():
    w = Exact(3, 10)
    results = [-w, +w, abs(-w), w % 0.2, 1 % w, round(Exact(1, 3), 2), *divmod(w, 0.2)]
    assert repr(results) == "[-0.3, 0.3, 0.3, 0.1, 0.1, 0.33, 1, 0.1]"


@pytest.mark.parametrize("typed", ["1,000", " 12,345"])
@pytest.mark.parametrize("structure", ["tropical", "natural", "rational"])
def test_a_comma_that_may_mark_thousands_is_refused(structure, typed):
    with pytest.raises(fz.InputError, match=r"could be (1000 or 1\.0000|12345 or 12\.3450)"):
        fz.Automaton(structure, [1], {"x": [[typed]]}, [1])


def test_a_comma_that_can_only_be_decimal():
    assert fz.Vector("godel", ["1,000", "0,125"]) == [1, 0.125]
    assert fz.Vector("tropical", ["1,25", "1234,567"]) == [1.25, 1234.567]
