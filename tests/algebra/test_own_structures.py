"""What a structure of the user's declares, it gets: speed, division and pickling."""

import operator
import pickle
import subprocess
import sys
from fractions import Fraction as F
from math import gcd, lcm

import pytest

import fuzzyda as fz
from fuzzyda.engine.coded import coding_of
from tests.helpers.definitions import table_of
from tests.helpers.paths import ROOT

DEGREES = {"add": max, "zero": 0, "one": 1, "samples": [F(1, 3), F(1, 2), F(4, 5)]}


def bold(a, b):
    return max(a + b - 1, 0)


GODEL = fz.Structure("my Gödel", mul=min, chain="godel", **DEGREES)
LUKASIEWICZ = fz.Structure("my Łukasiewicz", mul=bold, chain="lukasiewicz", **DEGREES)
PRODUCT = fz.Structure("my product", mul=operator.mul, divide=operator.truediv, **DEGREES)
DIVISORS = {"add": gcd, "mul": lcm, "zero": 0, "one": 1, "laws": "semiring", "samples": [4, 6]}


def over(structure, A):
    matrices = {x: [list(row) for row in matrix] for x, matrix in A.transitions.items()}
    return fz.Automaton(structure, list(A.initial), matrices, list(A.final))


@pytest.mark.parametrize(("own", "name"), [(GODEL, "godel"), (LUKASIEWICZ, "lukasiewicz")])
def test_a_declared_chain_is_coded_like_the_built_in_one(own, name, limits):
    limits.open_states = 5
    A = fz.examples.random_automaton(name, 5, seed=1)
    D = fz.nerode(over(own, A))
    assert len(D) > limits.open_states
    assert table_of(D) == table_of(fz.nerode(A))
    assert type(coding_of(over(own, A))) is type(coding_of(A))


def test_a_locally_finite_structure_is_sure_to_end(limits):
    limits.open_states = 2
    parts = [2, 3], {"x": [[5, 7], [0, 1]], "y": [[0, 2], [3, 0]]}, [1, 5]
    with pytest.raises(fz.LimitExceeded, match="may be endless"):
        fz.nerode(fz.Automaton(fz.Structure("divisors", **DIVISORS), *parts))
    A = fz.Automaton(fz.Structure("divisors", locally_finite=True, **DIVISORS), *parts)
    for D in fz.nerode(A), fz.run_automaton(A), fz.determinize(A):
        assert all(D(word) == A(word) for word in ("", "x", "xy", "yxx", "xyxy"))


def test_a_declared_division_factorizes_and_proves_infinity():
    A = fz.examples.thesis_3_1
    mine = over(PRODUCT, A)
    assert list(fz.by_factorization(mine).edges()) == list(fz.by_factorization(A).edges())
    assert fz.compare(mine, methods=["nerode"])["nerode"].status == "infinite"


@pytest.mark.parametrize(
    ("declared", "fault"),
    [
        ({"mul": operator.mul, "chain": "godel"}, "breaks the law"),
        ({"mul": min, "chain": "lukasiewicz"}, "breaks the law"),
        ({"mul": operator.mul, "divide": operator.sub}, "breaks the law"),
        ({"mul": min, "chain": True}, "Choose from 'godel', 'lukasiewicz'"),
        ({"mul": min, "chain": "godel", "samples": []}, "Give two other weights"),
    ],
)
def test_a_false_declaration_is_refused(declared, fault):
    with pytest.raises(fz.InputError, match=fault):
        fz.Structure("mine", **DEGREES | declared)


@pytest.mark.parametrize("own", [GODEL, LUKASIEWICZ, PRODUCT], ids=lambda s: s.name)
def test_a_structure_comes_back_from_a_pickle_as_itself(own):
    A = over(own, fz.examples.interior_2)
    assert pickle.loads(pickle.dumps(A)) == A
    assert pickle.loads(pickle.dumps(own)) is own


def test_pickles_of_one_structure_meet_again_in_another_process():
    A = over(PRODUCT, fz.examples.thesis_3_1)
    pickles = pickle.dumps([pickle.dumps(A), pickle.dumps(A.reverse())])
    program = (
        "import pickle, sys, fuzzyda as fz\n"
        "A, B = map(pickle.loads, pickle.load(sys.stdin.buffer))\n"
        "pickle.dump(fz.by_factorization(fz.union(A, B)), sys.stdout.buffer)"
    )
    run = subprocess.run(
        [sys.executable, "-c", program], input=pickles, capture_output=True, cwd=ROOT
    )
    assert pickle.loads(run.stdout) == fz.by_factorization(fz.union(A, A.reverse()))


def test_a_structure_of_lambdas_says_why_it_cannot_be_pickled():
    with pytest.raises(pickle.PicklingError, match="because its mul cannot"):
        pickle.dumps(fz.Structure("mine", mul=lambda a, b: a * b, **DEGREES))
