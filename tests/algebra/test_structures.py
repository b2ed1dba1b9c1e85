import math
import operator
from itertools import product

import pytest

import fuzzyda as fz
from fuzzyda.algebra.laws import Law
from tests.helpers.definitions import ALGEBRAS, RESIDUATED

named = fz.structures.named


def elements(algebra):
    return dict.fromkeys([algebra.zero, algebra.one, *algebra.pool])


@pytest.mark.parametrize("name", ALGEBRAS)
def test_operations_are_the_defined_ones(name):
    algebra = ALGEBRAS[name]
    structure = named(algebra.library)
    assert (structure.zero, structure.one) == (algebra.zero, algebra.one)
    for a, b in product(elements(algebra), repeat=2):
        p, q = structure.weight(a), structure.weight(b)
        assert (structure.add(p, q), structure.mul(p, q)) == (algebra.add(a, b), algebra.mul(a, b))


@pytest.mark.parametrize("name", RESIDUATED)
def test_residuum_and_what_follows_from_it(name):
    s = ALGEBRAS[name]
    structure = named(s.library)
    assert structure.kind == "residuated lattice"
    for a, b in product(elements(s), repeat=2):
        assert structure.residuum(a, b) == s.implies(a, b)
        assert structure.biresiduum(a, b) == s.meet(s.implies(a, b), s.implies(b, a))
        assert structure.negation(a) == s.implies(a, s.zero)


@pytest.mark.parametrize("name", fz.structures.NAMES)
def test_every_law_not_declared_has_a_counterexample(name):
    structure = named(name)
    report = structure.check_laws()
    assert {law for law in Law if report[law].holds is not False} == structure.laws


def test_samples_never_prove_a_law():
    assert named("product").check_laws()["commutative"].holds is None
    assert named("boolean").check_laws()["commutative"].holds is True


def test_the_first_counterexample_is_reported():
    diamond = fz.structures.lattice([(0, m) for m in "abc"] + [(m, 1) for m in "abc"])
    add, mul = diamond.add, diamond.mul
    first = next(
        (a, b, c)
        for a, b, c in product(diamond.elements, repeat=3)
        if mul(a, add(b, c)) != add(mul(a, b), mul(a, c))
    )
    assert diamond.kind == "strong bimonoid"
    assert diamond.check_laws()["left distributive"].counterexample == first


def test_kinds_of_non_commutative_structures():
    assert ALGEBRAS["relations"].library.kind == "lattice-ordered monoid"
    assert named("string").kind == "strong bimonoid"


@pytest.mark.parametrize("typed", ["Gödel", "GODEL", "goedel", " godel "])
def test_names_forgive_case_and_accents(typed):
    assert named(typed) is named("godel")


def test_a_users_infinite_structure_computes_exactly():
    mine = fz.Structure(
        "mine",
        add=max,
        mul=lambda a, b: a * b,
        zero=0,
        one=1,
        residuum=lambda a, b: 1 if a <= b else b / a,
        laws="residuated lattice",
        samples=[0.5, 0.3],
    )
    A = fz.Automaton(mine, [1, 0, 0], {"x": [[0, "0.5", 1], [0, 1, 0], [0, 1, 0.5]]}, [0, 1, 0])
    assert [list(d) for d in fz.by_inclusion(A).labels] == [[1, 0, 0.5], [1, 0.5, 1], [1, 1, 1]]


def test_weights_that_are_tuples_stay_whole():
    def each(operation):
        return lambda a, b: tuple(map(operation, a, b))

    pairs = fz.Structure(
        "pairs", add=each(max), mul=each(min), zero=(0, 0), one=(1, 1), laws="semiring"
    )
    A = fz.Automaton(pairs, [(1, 1)], {"x": [[(0.5, 1)]]}, [(1, 0.2)])
    assert list(fz.brzozowski(A).final) == [(1, 0.2), (0.5, 0.2)]
    assert A.initial.__array__().shape == (1,)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"add": operator.sub}, "⊕ associative"),
        ({"add": operator.add, "elements": [0, 1]}, r"add\(1, 1\) is 2.*not among"),
        ({"add": operator.add, "laws": ["idempotent"]}, "idempotent.*a = 1"),
        ({"laws": ["distributive"]}, "laws has 'distributive'. Choose from"),
        ({"residuum": lambda a, b: b, "elements": [0, 1]}, "residuated"),
        ({"mul": lambda a, b: math.sqrt(a * b), "samples": [2]}, "rounded number"),
        ({"one": 0}, "as zero and as one"),
        ({"elements": [0, 2]}, "one=1 is not among"),
        ({"elements": range(300)}, "at most 256"),
        ({"add": "max"}, "Give a function"),
    ],
)
def test_a_faulty_structure_is_refused(changes, message):
    with pytest.raises(fz.InputError, match=message):
        fz.Structure("mine", **{"add": max, "mul": operator.mul, "zero": 0, "one": 1} | changes)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: named("godle"), "Did you mean 'godel'"),
        (lambda: fz.structures.chain(1), "size is 1"),
        (lambda: fz.structures.chain(3, "product"), "lukasiewicz"),
        (lambda: fz.structures.lattice([(0, "a"), (0, "b")]), "no least upper bound"),
        (lambda: fz.structures.lattice([(0, 1), (1, 0)]), "cycle"),
        (lambda: fz.structures.chain(3).weight(0.3), "one of 0, 0.5, 1"),
    ],
)
def test_bad_arguments_to_the_factories(make, message):
    with pytest.raises(fz.InputError, match=message):
        make()


def test_operations_read_their_arguments_as_weights():
    named = fz.structures.named
    assert named("lukasiewicz").mul(0.7, 0.35) == 0.05
    assert fz.structures.chain(4).mul(1 / 3, "2/3") == 0
    assert named("tropical").add("inf", 1) == 1
    assert fz.structures.lattice([(0, 0.3), (0.3, 1)]).mul(0.3, 1) == 0.3
    with pytest.raises(fz.InputError, match="5, which is not a weight of product"):
        named("product").mul(5, 1)


@pytest.mark.parametrize(("name", "meant"), [("max-plus", "arctic"), ("Max-Min", "godel")])
def test_another_name_of_a_structure_suggests_ours(name, meant):
    with pytest.raises(fz.InputError, match=f"Did you mean '{meant}'"):
        fz.structures.named(name)
