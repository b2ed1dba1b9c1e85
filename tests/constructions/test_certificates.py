"""Proofs of infinity, factorization, and the two constructions that the thesis measures against."""

import pickle
from collections import Counter
from fractions import Fraction as F
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.engine import index
from tests.helpers.definitions import (
    ALGEBRAS,
    FINITE,
    Algebra,
    Plain,
    ended,
    matrices,
    plain_automata,
    table_of,
    vectors,
    words,
)

DIVIDING = ["product", "viterbi", "tropical"]
A_3_1, A_4_1 = fz.examples.thesis_3_1, fz.examples.thesis_4_1


def stop(method, *arguments, max_states=1, **options):
    with pytest.raises(fz.LimitExceeded) as error:
        method(*arguments, max_states=max_states, **options)
    return error.value


def test_example_4_1_has_an_infinite_nerode_automaton_and_a_way_out():
    error = stop(fz.nerode, A_4_1, max_states=20)
    proof = error.certificate
    assert (proof.kind, proof.u, proof.v, proof.state) == ("nerode", "x", "x", "a3")
    assert str(error) == (
        "The Nerode automaton is infinite: the entry for a3 in σ_x·xᵏ is 1, 0.5, 0.25, 0.125, … "
        "These are never 0, and tend to 0.\nNerode automaton stopped at 20 states: that is the "
        "limit.\nfz.brzozowski does end, with 3 states."
    )
    assert str(pickle.loads(pickle.dumps(stop(fz.nerode, A_4_1, max_states=20)))) == str(error)
    assert stop(fz.brzozowski, A_4_1.reverse()).certificate.kind == "reverse_nerode"


def test_example_3_1_has_no_finite_crisp_automaton():
    error = stop(fz.determinize, A_3_1, max_states=20)
    assert (error.certificate.kind, error.certificate.values[:2]) == ("language", (0.1, 0.01))
    assert "fz.by_factorization does end, with 2 states" in str(error)
    table = fz.compare(A_3_1)
    assert {table[name].status for name in ("nerode", "brzozowski", "fuzzy_subsets")} == {
        "infinite"
    }
    assert "xᵏ weigh 0.1, 0.01" in table["nerode"].note
    assert table["by_factorization"].size == 2


@pytest.mark.parametrize(
    ("method", "A", "more"),
    [
        (fz.brzozowski, A_4_1, []),
        (fz.determinize, A_4_1, []),
        (fz.two_in_one, A_4_1, []),
        (fz.by_factorization, A_3_1, []),
        (fz.brzozowski, A_4_1.reverse(), [fz.left_invariant(A_4_1.reverse())]),
        (fz.nerode, fz.Automaton("natural", [1], {"x": [[2]]}, [1]), []),
    ],
)
def test_without_a_proof_it_is_only_not_finished(method, A, more):
    error = stop(method, A, *more)
    assert error.certificate is None
    assert "not finished at 1 state" in str(error)
    assert "infinite" not in str(error)


def test_the_stepper_tells_the_two_apart():
    endless = fz.steps(fz.nerode, A_4_1).to_html(5)
    assert "is infinite" in endless
    assert "not finished" not in endless
    finite = fz.steps(fz.nerode, fz.examples.thesis_5_1).to_html(5)
    assert "not finished at 4 states" in finite
    assert "infinite" not in finite


def recheck(plain, proof):
    """The hypotheses of the theorem, from the definitions."""
    s, states = plain.algebra, range(len(plain.initial))
    u, v, w = proof.u, proof.v, proof.w

    def fading(start, matrix):
        S = {a for a in states if start[a] != s.zero}
        if {a for a, weight in enumerate(s.row_times(start, matrix)) if weight != s.zero} != S:
            return S, set()
        ones = {(a, b) for a in S for b in S if matrix[a][b] == s.one}
        edges = {(a, b) for a in S for b in S if matrix[a][b] != s.zero}
        for k in states:
            for relation in ones, edges:
                relation |= {(a, b) for a in S for b in S if {(a, k), (k, b)} <= relation}
        return S, S - {b for a, b in edges if (a, a) in ones}

    matrix = [[s.one if a == b else s.zero for b in states] for a in states]
    for letter in v:
        matrix = s.compose(matrix, plain.transitions[letter])
    forwards = fading(plain.after(u), matrix)
    backwards = fading(plain.before(u if w is None else w), list(zip(*matrix, strict=True)))
    if proof.kind == "language":
        values = [plain.weight(u + v * k + w) for k in range(30)]
        sides = (forwards, plain.before(w)), (backwards, plain.after(u))
        assert any(
            set() < {a for a in S if other[a] != s.zero} <= weak for (S, weak), other in sides
        )
    else:
        a, is_forwards = int(proof.state[1:]) - 1, proof.kind == "nerode"
        values = [
            (plain.after(u + v * k) if is_forwards else plain.before(v * k + u))[a]
            for k in range(30)
        ]
        assert a in (forwards if is_forwards else backwards)[1]
    assert list(proof.values) == values[:4]
    assert s.zero not in values
    assert len(set(values)) > 8


@pytest.mark.parametrize("name", DIVIDING)
def test_every_certificate_holds_and_none_is_for_a_tree_that_ends(name):
    seen = Counter()

    @settings(max_examples=80)
    @given(plain_automata(name, 4), st.booleans())
    def check(plain, is_mirrored):
        if is_mirrored:
            turned = {x: tuple(zip(*M, strict=True)) for x, M in plain.transitions.items()}
            plain = Plain(plain.algebra, plain.final, turned, plain.initial)
        A = plain.automaton
        for method in fz.nerode, fz.reverse_nerode:
            try:
                method(A, max_states=1)
            except fz.LimitExceeded as error:
                seen[error.certificate and error.certificate.kind] += 1
                if error.certificate:
                    recheck(plain, error.certificate)
                    assert ended(method, A) is None

    check()
    assert set(seen) == {None, "language", "nerode", "reverse_nerode"}


@pytest.mark.parametrize("name", DIVIDING)
@given(data=st.data())
def test_factorization_is_deterministic_and_keeps_every_weight(name, data):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    for phi in [None, ended(fz.right_invariant, A)] if name == "product" else [None]:
        if (result := ended(fz.by_factorization, A, phi)) is not None:
            assert [result(u) for u in words(4)] == [plain.weight(u) for u in words(4)]
            assert len(list(result.initial.support())) == 1
            assert max(Counter(edge[:2] for edge in result.edges()).values(), default=1) == 1
            assert all(A.structure.sum(label) == plain.algebra.one for label in result.labels[1:])
            assert fz.equivalent(A, result)


def test_a_quasi_order_can_make_factorization_end():
    assert ended(fz.by_factorization, A_4_1) is None
    assert len(fz.by_factorization(A_4_1, fz.right_invariant(A_4_1))) == 3
    with pytest.raises(fz.InputError, match="not weakly right invariant"):
        fz.by_factorization(A_4_1, [[1] * 3] * 3)
    with pytest.raises(fz.StructureError, match="needs product, viterbi or tropical"):
        fz.by_factorization(fz.examples.interior_2)
    assert fz.by_factorization(fz.Automaton("tropical", [2, 3], {}, [4, 1]))("") == 4


def test_factorization_is_traced_with_its_factors():
    A = fz.Automaton("tropical", [1, 3], {"x": [[2, 5], [7, 2]]}, [0, 0])
    root, child = fz.steps(fz.by_factorization, A)
    assert (root.value, root.factor, child.factor, child.same_as) == ([0, 2], 1, 2, "ν_ε")
    assert "(4 − 2)" in fz.steps(fz.by_factorization, A).to_html()


def test_equivalence_is_decided_where_the_weights_never_repeat():
    def loop(weight, size):
        edges = [(q, "x", (q + 1) % size, weight if q == size - 1 else 0.5) for q in range(size)]
        return fz.Automaton.from_edges("product", edges, 0, range(size))

    assert fz.equivalent(loop(0.5, 2), loop(0.5, 3))
    assert fz.equivalent(loop(0.5, 2), loop(0.4, 9)).witness == "x" * 9


@pytest.mark.parametrize("name", [*FINITE, "relations"])
@settings(max_examples=10)
@given(data=st.data())
def test_fuzzy_subsets_has_every_vector(name, data):
    plain = data.draw(plain_automata(name, 2))
    s, D, N = plain.algebra, fz.fuzzy_subsets(plain.automaton), fz.nerode(plain.automaton)
    rows = [plain.initial, plain.final, *plain.transitions["x"], *plain.transitions["y"]]
    values = {s.zero, s.one}.union(*rows)
    while more := {f(a, b) for a in values for b in values for f in (s.add, s.mul)} - values:
        values |= more
    labels = list(map(tuple, D.labels))
    assert Counter(labels) == Counter(product(values, repeat=2))
    for label, row, final in zip(labels, *table_of(D), strict=True):
        assert [labels[q] for q in row] == [s.row_times(label, plain.transitions[x]) for x in "xy"]
        assert final == s.dot(label, plain.final)
    assert (D.labels[: len(N)], D.states[: len(N)]) == (N.labels, N.states)


def test_the_values_shown_fall_although_the_first_ones_do_not():
    edges = [(q, "x", q + 1) for q in range(5)] + [(q, "x", q, 0.5) for q in range(6)]
    A = fz.Automaton.from_edges("product", edges, range(6), [5])
    proof = stop(fz.nerode, A).certificate
    assert proof.values == tuple(A(proof.u + proof.v * k + proof.w) for k in range(4))
    assert proof.values[0] > proof.values[-1]


def test_one_graded_weight_makes_the_fuzzy_subsets_infinite():
    table = fz.compare(fz.Automaton("product", [1, 0], {"x": [[0, 0.5], [0, 0]]}, [0, 1]))
    assert (table["nerode"].size, table["fuzzy_subsets"].status) == (3, "infinite")
    assert table["fuzzy_subsets"].note == "the powers of 0.5 are 0.5, 0.25, 0.125, 0.0625, …"


def test_fuzzy_subsets_says_at_once_when_it_is_too_large():
    with pytest.raises(fz.LimitExceeded, match=r"at least 11\^9 states"):
        fz.fuzzy_subsets(fz.examples.random_automaton("godel", 9))


def bimonoid(add, mul, zero, one, elements):
    structure = fz.Structure("finite", add=add, mul=mul, zero=zero, one=one, elements=elements)
    return Algebra(structure, add, mul, zero, one, tuple(set(elements) - {zero}))


BIMONOIDS = [
    bimonoid(lambda a, b: (a + b) % 4, min, 0, 3, range(4)),
    bimonoid(lambda a, b: min(a + b, 1), min, 0, 1, [F(k, 3) for k in range(4)]),
    bimonoid(lambda a, b: a + b if a + b < 5 else 2 + (a + b - 2) % 3, min, 0, 4, range(5)),
    ALGEBRAS["relations"],
    ALGEBRAS["lukasiewicz"],
    ALGEBRAS["boolean"],
]


@pytest.mark.parametrize("s", BIMONOIDS, ids=range(len(BIMONOIDS)))
@settings(max_examples=20)
@given(data=st.data())
def test_the_run_automaton_keeps_the_run_semantics(s, data):
    deltas = {x: data.draw(matrices(s, 2)) for x in "xy"}
    plain = Plain(s, data.draw(vectors(s, 2)), deltas, data.draw(vectors(s, 2)))
    D = fz.run_automaton(plain.automaton)
    assert [D(u) for u in words(4)] == [plain.run_weight(u) for u in words(4)]


def test_counts_may_be_larger_than_the_number_of_weights(monkeypatch):
    # Two cyclic groups of orders 3 and 7, under a zero and below an absorbing sum.
    def add(a, b):
        if "0" in (a, b):
            return a if b == "0" else b
        return (a[0], (a[1] + b[1]) % a[0]) if a[0] == b[0] else (1, 0)

    def mul(a, b):
        return "0" if "0" in (a, b) else b if a == (3, 1) else a

    elements = ["0", *((n, k) for n in (1, 3, 7) for k in range(n))]
    s = bimonoid(add, mul, "0", (3, 1), elements).library
    A = fz.Automaton(s, [(3, 1)] * 2, {"x": [[(3, 1)] * 2, ["0", (3, 1)]]}, ["0", (3, 1)])
    monkeypatch.setattr(index, "MANY_ROWS", 1)
    D = fz.run_automaton(A)
    assert [label["a2", (3, 1)] for label in D.labels] == list(range(1, 22))


def test_a_long_cycle_is_found():
    edges = [(at, x, (at + 1) % 11, 0.5) for at, x in enumerate("determinize")]
    edges += [(-1 - at, x, -at) for at, x in enumerate("abbabaabbaab")]
    proof = stop(fz.nerode, fz.Automaton.from_edges("product", edges, -12, [7])).certificate
    assert (proof.kind, len(proof.v)) == ("language", 11)


def test_runs_are_counted_by_index_and_period():
    A = fz.Automaton(BIMONOIDS[2].library, [4, 4], {"x": [[1, 1], [1, 1]]}, [4, 0])
    D = fz.run_automaton(A)
    assert [label.get(("a1", 1)) for label in D.labels] == [None, 2, 4]  # 8 runs count as 2.
    assert D("xx") == A("xx", "run") != A("xx")
    with pytest.raises(fz.StructureError, match="natural is infinite"):
        fz.run_automaton(fz.Automaton("natural", [1], {}, [1]))
