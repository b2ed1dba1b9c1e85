"""Morphisms and substitutions, against their definitions word by word."""

from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.classical_inputs import expressions
from tests.helpers.definitions import (
    ALGEBRAS,
    ORDERED_MONOIDS,
    SEMIRINGS,
    plain_automata,
    total,
    words,
)

few = settings(max_examples=12)
NOTES = {"a": {"ab", "ac", "b"}, "b": {"b", "ba"}}


def weigh(A, word):
    return A(word) if set(word) <= set(A.alphabet) else A.structure.zero


def test_the_examples_of_the_notes():
    assert fz.Substitution(NOTES)("ba") == {"bab", "bac", "bb", "baab", "baac"}
    assert fz.Substitution(NOTES)("") == {""}
    h1 = fz.Morphism({"a": "a", "b": "ba", "c": "a"})
    h2 = fz.Morphism({"a": "0", "b": "1", "c": "1"})
    assert h1("abc") == "abaa"
    assert fz.first_words(h1.preimage("aba")) == {"ab", "cb"}
    assert h2.image(h1.preimage("aba"))("11")  # So the notes' first route does not give 0ⁿ1ⁿ.


short_words = st.text("ab", max_size=2)
morphisms = st.fixed_dictionaries({"a": short_words, "b": short_words})


def applied(images, word):
    return "".join(images[letter] for letter in word)


@given(morphisms, morphisms, expressions(4), st.text("ab"))
def test_morphisms_on_words_and_languages(first, second, spellings, word):
    g, h, r = fz.Morphism(first), fz.Morphism(second), fz.regex(spellings[0], "ab")
    assert (g @ h)(word) == g(h(word)) == applied(first, applied(second, word))
    for language in r, fz.determinize(r):
        back = h.preimage(language)
        assert all(back(u) == r(applied(second, u)) for u in words(4, "ab"))
    # With four letters in r, a word of two letters has a short original if it has any.
    expected = {applied(second, u) for u in words(8, "ab") if len(applied(second, u)) <= 2 and r(u)}
    assert isinstance(h.image(r), fz.Regex)
    for image in h.image(r), h.image(r.automaton), h.image(fz.determinize(r)):
        assert {w for w in words(2, "ab") if weigh(image, w)} == expected
    assert fz.equivalent((g @ h).image(r), g.image(h.image(r.automaton)))


@given(expressions(3), expressions(3), st.sets(short_words, max_size=3), st.text("pqr", max_size=3))
def test_a_substitution_takes_words_sets_expressions_and_automata(first, second, finite, word):
    parts = {
        "p": fz.regex(first[0], "ab"),
        "q": fz.determinize(fz.regex(second[0], "ab")),
        "r": finite,
    }
    has = {"p": parts["p"], "q": parts["q"], "r": finite.__contains__}

    def inside(w, u):
        cuts = range(len(w) + 1)
        return any(has[u[0]](w[:at]) and inside(w[at:], u[1:]) for at in cuts) if u else not w

    image = fz.Substitution(parts)(word)
    member = (lambda w: weigh(image, w)) if callable(image) else image.__contains__
    assert all(bool(member(w)) == inside(w, word) for w in words(4, "ab"))
    twice = fz.Substitution(NOTES) @ fz.Substitution(parts)
    assert fz.equivalent(
        twice.image(fz.regex("pq*r")),
        fz.Substitution(NOTES).image(fz.Substitution(parts).image(fz.regex("pq*r"))),
    )


@pytest.mark.parametrize("name", SEMIRINGS)
@few
@given(
    data=st.data(), x=st.text("xy", min_size=1, max_size=2), y=st.text("xy", min_size=1, max_size=2)
)
def test_weighted_images_and_preimages(name, data, x, y):
    s, f, images = ALGEBRAS[name], data.draw(plain_automata(name)), {"x": x, "y": y}
    image, back = fz.Morphism(images).image(f.automaton), fz.Morphism(images).preimage(f.automaton)
    for w in words(3):
        assert weigh(image, w) == total(
            s, (f.weight(u) for u in words(3) if applied(images, u) == w)
        )
        assert back(w) == f.weight(applied(images, w))


@pytest.mark.parametrize("name", ORDERED_MONOIDS[:8])
@few
@given(data=st.data())
def test_erasing_takes_the_best_of_infinitely_many_words(name, data):
    s, f = ALGEBRAS[name], data.draw(plain_automata(name))
    image = fz.Morphism({"x": "x", "y": "λ"}).image(f.automaton)
    for length in range(3):
        # On three states, a run of more than two y's has a cycle, which cannot raise its weight.
        originals = ("x".join(gaps) for gaps in product(["", "y", "yy"], repeat=length + 1))
        assert image("x" * length) == total(s, map(f.weight, originals))


def test_a_letter_may_have_a_fuzzy_language():
    typo = fz.Automaton.from_edges("product", [(0, "a", 1), (0, "s", 1, 0.5)], 0, 1)
    image = fz.Substitution({"a": typo, "b": "b"}).image(fz.regex("aba"))
    assert [image(word) for word in ("aba", "sba", "sbs", "ab")] == [1, 0.5, 0.25, 0]


def test_a_structure_that_does_not_allow_it_is_refused():
    counting = fz.Automaton("natural", [1], {"x": [[1]]}, [1])
    with pytest.raises(fz.StructureError, match="no finite sum"):
        fz.Morphism({"x": ""}).image(counting)
    with pytest.raises(fz.StructureError, match="idempotent"):
        fz.Substitution({"x": {"a", "aa"}}).image(counting)
    twice, A = fz.Morphism({"x": "xx"}), fz.examples.three_semantics
    for operation in twice.image, twice.preimage:
        with pytest.raises(fz.StructureError, match="distributive"):
            operation(A)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: fz.Morphism({"a": {"x", "y"}}), "fz.Substitution"),
        (lambda: fz.Morphism({"a": None}), "The image of 'a' has None"),
        (lambda: fz.Morphism("ab"), "maps no letters"),
        (lambda: fz.Substitution({"a": "b*"}), "fz.regex"),
        (lambda: fz.Morphism({"a": "0"}).preimage("0*"), "fz.regex"),
        (lambda: fz.Morphism({"a": "b"})("ac"), "Letter 2"),
        (lambda: fz.Morphism({"a": "b"}).image(fz.regex("ac")), "'c', which has no image"),
        (lambda: fz.complement(fz.regex("ac"), "ab"), "'c'"),
        (lambda: fz.nfa([(0, "a")], 0, 0), r"edges\[0\]"),
    ],
)
def test_bad_input_is_explained(call, said):
    with pytest.raises(fz.InputError, match=said):
        call()


def test_the_steps_of_an_inverse_morphism_are_its_transitions():
    D = fz.dfa([("even", "a", "odd"), ("odd", "a", "even")], "even", ["even"])
    trace = fz.steps(fz.Morphism({"x": "aaa"}).preimage, D)
    assert [(step.name, step.formula, step.value) for step in trace] == [
        ("δ′(even, x)", "δ(even, aaa)", "odd"),
        ("δ′(odd, x)", "δ(odd, aaa)", "even"),
    ]


def test_the_ways_to_write_a_word_or_nothing():
    h = fz.Morphism({"a": ["if", "x"], "b": "ϵ"})
    assert h.preimage(h("a"))("bab") == h.preimage(h("λ"))("b") == 1
    assert fz.first_words(fz.Substitution({"a": "∅", "b": "x"}).image(fz.regex("a+b"))) == {"x"}
    assert fz.Morphism({"a": "x"}).image(fz.determinize(fz.regex("a*", "ab")))("xx")
