"""The theorems of the thesis and of the interior paper, on random automata."""

from functools import reduce
from itertools import product

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import (
    ALGEBRAS,
    FINITE,
    ORDERED_MONOIDS,
    RESIDUATED,
    SEMIRINGS,
    breadth_first,
    class_count,
    ended,
    plain_automata,
    table_of,
    words,
)

WORDS = words(4)


def language(D):
    return [D(word) for word in WORDS]


@pytest.mark.parametrize("name", ALGEBRAS)
@given(data=st.data())
def test_chapter_3(name, data):
    plain = data.draw(plain_automata(name))
    s, A = plain.algebra, plain.automaton
    N = ended(fz.nerode, A)
    assume(N)
    states, table = breadth_first(plain.initial, lambda v, x: s.row_times(v, plain.transitions[x]))
    assert (list(map(tuple, N.labels)), N.successors.tolist()) == (states, table)
    assert [plain.after(word) for word in N.words] == states

    R, M = fz.reduced_nerode(A), fz.minimize(N)
    assert language(N) == language(R) == language(M) == list(map(plain.weight, WORDS))
    assert len(M) == class_count(N) <= len(R) <= len(N) <= 2 * len(R) + 1  # Theorems 3.2 and 3.4
    assert table_of(fz.children(N)) == table_of(R)
    assert table_of(fz.determinize(A)) == table_of(M)
    if myhill := ended(fz.myhill, A):
        assert language(myhill) == list(map(plain.transition_weight, WORDS))


@pytest.mark.parametrize("name", SEMIRINGS)
@given(data=st.data())
def test_canonical_constructions_agree(name, data):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    reverse = ended(fz.reverse_nerode, A)
    assume(reverse)
    assert language(reverse) == [plain.weight(word[::-1]) for word in WORDS]
    assert list(map(tuple, reverse.labels)) == [plain.before(word[::-1]) for word in reverse.words]

    B = fz.brzozowski(A)
    assert language(B) == list(map(plain.weight, WORDS))
    assert len(B) == class_count(B)  # Theorem 4.3
    others = [fz.determinize(A), fz.brzozowski(B), fz.minimize(B)]
    if name in RESIDUATED:
        others.append(fz.by_inclusion(A))
    if name in ORDERED_MONOIDS and ended(fz.nerode, A):
        others.append(fz.by_interior(A))
    assert all(table_of(other) == table_of(B) for other in others)


@pytest.mark.parametrize("name", RESIDUATED)
@given(data=st.data())
def test_two_in_one_keeps_the_language(name, data):
    plain = data.draw(plain_automata(name))
    A, expected = plain.automaton, list(map(plain.weight, WORDS))
    for weak in False, True:
        phi, psi = ended(fz.right_invariant, A, weak), ended(fz.left_invariant, A, weak)
        if phi and (D := ended(fz.two_in_one, A, phi)):
            assert language(D) == language(fz.children(D)) == expected  # Theorems 5.1 and 5.9
            assert fz.isomorphism(D, fz.nerode(fz.afterset(A, phi)))  # 5.2
            assert len(fz.children(D)) <= len(D) <= 2 * len(fz.children(D)) + 1  # 5.10 and 5.11
        if psi and (E := ended(fz.reverse_two_in_one, A, psi)):
            assert [E(word[::-1]) for word in WORDS] == expected  # 5.5
            B = fz.brzozowski(A, psi)
            assert (language(B), len(B)) == (expected, class_count(B))  # 5.8


@pytest.mark.parametrize("name", FINITE)
@given(data=st.data())
def test_invariant_quasi_orders_only_shrink_the_result(name, data):
    A = data.draw(plain_automata(name, 4)).automaton
    N, D = fz.nerode(A), fz.two_in_one(A)
    assert fz.homomorphism(N, D)  # Theorem 5.3
    assert fz.homomorphism(fz.children(N), fz.children(D))  # 5.14
    assert fz.isomorphism(N, fz.nerode(fz.afterset(A, fz.left_invariant(A, weak=True))))  # 5.4
    assert fz.homomorphism(fz.reverse_nerode(A), fz.reverse_two_in_one(A))


def test_theorem_5_14_needs_more_than_weak_invariance():
    A = fz.examples.against_theorem_5_14
    weak = fz.two_in_one(A, fz.right_invariant(A, weak=True))
    assert (len(fz.children(fz.nerode(A))), len(fz.children(weak))) == (4, 5)


@pytest.mark.parametrize("name", ["boolean", "chain", "heyting"])
@given(data=st.data())
def test_the_four_quasi_orders_are_the_greatest(name, data):
    plain = data.draw(plain_automata(name, 3 if name == "boolean" else 2))
    s, A, size = plain.algebra, plain.automaton, len(plain.initial)
    deltas = plain.transitions
    sigmas = breadth_first(plain.initial, lambda v, x: s.row_times(v, deltas[x]))[0]
    taus = breadth_first(plain.final, lambda v, x: s.times_column(deltas[x], v))[0]

    def below(first, second):
        return all(map(s.below, first, second))

    def right(r, weak):
        return all(
            s.below(s.times_column(r, tau), tau) for tau in (taus if weak else taus[:1])
        ) and (weak or all(below(s.compose(r, d), s.compose(d, r)) for d in deltas.values()))

    def left(r, weak):
        return all(s.below(s.row_times(v, r), v) for v in (sigmas if weak else sigmas[:1])) and (
            weak or all(below(s.compose(d, r), s.compose(r, d)) for d in deltas.values())
        )

    rows = [
        [row for row in product([s.zero, *s.pool], repeat=size) if row[at] == s.one]
        for at in range(size)
    ]
    for weak, (greatest, is_invariant, use) in product(
        (False, True),
        [
            (fz.right_invariant, right, fz.two_in_one),
            (fz.left_invariant, left, fz.reverse_two_in_one),
        ],
    ):
        found = greatest(A, weak=weak)
        assert is_invariant(found, weak)
        assert fz.relations.is_quasi_order(found)
        assert all(below(r, found) for r in product(*rows) if is_invariant(r, weak))
        relation = data.draw(st.tuples(*map(st.sampled_from, rows)))
        if is_invariant(relation, True):
            assert use(A, relation)("") == plain.weight("")
        else:
            with pytest.raises(fz.InputError, match=r"is not weakly .* invariant"):
                use(A, relation)


@pytest.mark.parametrize("name", FINITE)
@given(data=st.data())
def test_labels_by_inclusion_and_by_interior(name, data):
    plain = data.draw(plain_automata(name))
    s, A, deltas = plain.algebra, plain.automaton, plain.transitions
    sigmas = breadth_first(plain.initial, lambda v, x: s.row_times(v, deltas[x]))[0]
    taus = breadth_first(plain.final, lambda v, x: s.times_column(deltas[x], v))[0]

    def future(vector):
        return [s.dot(vector, tau) for tau in taus]

    D, E = fz.by_inclusion(A), fz.by_interior(A)
    for word, d, interior in zip(D.words, D.labels, E.labels, strict=True):
        wanted = future(plain.after(word))
        assert future(d) == wanted  # Theorem 6.1
        columns = zip(*taus, strict=True)
        assert list(d) == [reduce(s.meet, map(s.implies, column, wanted)) for column in columns]
        smaller = [sigma for sigma in sigmas if s.below(future(sigma), wanted)]
        assert list(interior) == [reduce(s.add, column) for column in zip(*smaller, strict=True)]
