"""Union, concatenation, star, intersection and complement, against their definitions."""

import pickle
from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, FINITE, SEMIRINGS, plain_automata, total, words

few = settings(max_examples=12)


@pytest.mark.parametrize("name", ALGEBRAS)
@few
@given(data=st.data())
def test_union_and_concatenation(name, data):
    s, f, g = ALGEBRAS[name], data.draw(plain_automata(name)), data.draw(plain_automata(name))
    either = fz.union(f.automaton, g.automaton)
    assert all(either(w) == s.add(f.weight(w), g.weight(w)) for w in words(3))
    if name not in SEMIRINGS:
        with pytest.raises(fz.StructureError, match="distributive"):
            fz.concatenation(f.automaton, g.automaton)
        return
    both = fz.concatenation(f.automaton, g.automaton)
    for w in words(3):
        cuts = (s.mul(f.weight(w[:at]), g.weight(w[at:])) for at in range(len(w) + 1))
        assert both(w) == total(s, cuts)


@pytest.mark.parametrize("name", SEMIRINGS)
@few
@given(data=st.data())
def test_star(name, data):
    s, f = ALGEBRAS[name], data.draw(plain_automata(name))
    powers = [s.one]
    for _ in range(6):
        powers.append(s.add(s.one, s.mul(powers[-1], f.weight(""))))
    if powers[-1] != powers[-2]:
        with pytest.raises(fz.StructureError, match="no finite sum"):
            fz.star(f.automaton)
        return

    @cache
    def starred(w):
        cuts = (s.mul(f.weight(w[:at]), starred(w[at:])) for at in range(1, len(w) + 1))
        return s.mul(powers[-1], total(s, cuts) if w else s.one)

    repeated = fz.star(f.automaton)
    assert all(repeated(w) == starred(w) for w in words(3))


@pytest.mark.parametrize("name", FINITE)
@few
@given(data=st.data())
def test_intersection_complement_and_first_words(name, data):
    s, f, g = ALGEBRAS[name], data.draw(plain_automata(name)), data.draw(plain_automata(name))
    common, others = fz.intersection(f.automaton, g.automaton), fz.complement(f.automaton, "xyz")
    assert all(common(w) == s.meet(f.weight(w), g.weight(w)) for w in words(3))
    assert all(others(w) == s.implies(f.weight(w), s.zero) for w in words(3))
    assert others("xz") == s.one
    listed = [w for w in fz.first_words(f.automaton, 40) if len(w) <= 4]
    assert listed == [w for w in words(4) if f.weight(w) != s.zero]


def test_a_star_adds_no_loop_to_the_start():
    for A in fz.regex("(ab*)*"), fz.star(fz.determinize(fz.regex("ab*"))):
        assert (A("b"), A("bb"), A("abba"), len(fz.determinize(A))) == (0, 0, 1, 3)


@pytest.mark.parametrize(
    "derived",
    [
        lambda N: N,
        fz.minimize,
        fz.determinize,
        fz.star,
        lambda N: N.reverse().over("godel"),
        lambda N: N | fz.regex("a"),
        lambda N: fz.concatenation(fz.regex("a"), N),
        lambda N: pickle.loads(pickle.dumps(N)),
    ],
)
def test_a_complement_with_no_alphabet_is_refused_beside_a_new_letter(derived):
    with pytest.raises(fz.InputError, match=r"alphabet=\['a', 'b'\]"):
        fz.regex("(a+b)*") & derived(~fz.regex("aa"))


def test_a_complement_whose_letters_are_known():
    everything, only_a = fz.regex("(a+b)*"), fz.regex("a*")
    with pytest.raises(fz.InputError, match="alphabet="):
        assert "b" in ~only_a
    assert list(fz.first_words(everything & fz.complement(only_a, "ab"), 3)) == ["b", "ab", "ba"]
    assert not list(fz.first_words(everything & fz.complement(only_a, "a")))
    difference = ~fz.regex("aa") & only_a  # It has no word with b, over any alphabet.
    assert fz.equivalent(difference & everything, fz.regex("ε + a + aaaa*"))


def test_a_union_keeps_useless_states():
    A = fz.nfa([("p", "a", "q"), ("p", "a", "dead")], "p", ["q"])
    assert (A | fz.nfa([("r", "b", "r")], "r", [])).states == ("p", "q", "dead", "r")
