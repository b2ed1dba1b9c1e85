"""Expressions with weights, empty moves with weights, and the Hadamard product."""

import pickle
from fractions import Fraction as F
from functools import cache
from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, SEMIRINGS, plain_automata, total, words

PRINTABLE = [name for name in SEMIRINGS if name != "relations"]


class NoStar(Exception):
    pass


def star_of(s, weight):
    if s.library == "rational":
        if abs(weight) >= 1:
            raise NoStar
        return 1 / (1 - F(weight))
    sums = [s.one]
    for _ in range(8):
        sums.append(s.add(s.one, s.mul(sums[-1], weight)))
    if sums[-1] != sums[-2]:
        raise NoStar
    return sums[-1]


def trees(s):
    def larger(parts):
        return st.one_of(
            st.tuples(st.sampled_from("+·"), parts, parts),
            st.tuples(st.sampled_from("*⁺"), parts),
            st.tuples(st.sampled_from("<>"), parts, st.sampled_from(s.pool)),
        )

    return st.recursive(st.sampled_from("xxyyε∅"), larger, max_leaves=6)


def text_of(tree, structure):
    match tree:
        case "<", part, weight:
            return f"<{structure.show(structure.weight(weight))}>({text_of(part, structure)})"
        case ">", part, weight:
            return f"({text_of(part, structure)})<{structure.show(structure.weight(weight))}>"
        case sign, first, second:
            return f"({text_of(first, structure)}){sign}({text_of(second, structure)})"
        case sign, part:
            return f"({text_of(part, structure)}){sign}"
    return tree


def meaning(s):
    @cache
    def weight(tree, u):
        cuts = [(u[:at], u[at:]) for at in range(len(u) + 1)]
        match tree:
            case "<", part, factor:
                return s.mul(factor, weight(part, u))
            case ">", part, factor:
                return s.mul(weight(part, u), factor)
            case "+", first, second:
                return s.add(weight(first, u), weight(second, u))
            case "·", first, second:
                return total(s, [s.mul(weight(first, v), weight(second, w)) for v, w in cuts])
            case "⁺", part:
                return weight(("·", part, ("*", part)), u)
            case "*", part:
                rest = [s.mul(weight(part, v), weight(tree, w)) for v, w in cuts[1:]]
                return s.mul(star_of(s, weight(part, "")), total(s, rest) if u else s.one)
        return s.one if u == tree.replace("ε", "") else s.zero

    return weight


@pytest.mark.parametrize("name", PRINTABLE)
@given(data=st.data())
def test_an_expression_weighs_what_its_definition_says(name, data):
    s = ALGEBRAS[name]
    structure, tree, weight = fz.structures.named(s.library), data.draw(trees(s)), meaning(s)
    text = text_of(tree, structure)
    try:
        due = [weight(tree, u) for u in words(3)]
    except NoStar:
        with pytest.raises(fz.StructureError, match="no finite sum"):
            fz.regex(text, "xy", structure=structure)
        return
    r = fz.regex(text, "xy", structure=structure)
    for each in r, fz.regex(str(r), "xy", structure=structure), pickle.loads(pickle.dumps(r)):
        assert [each(u) for u in words(3)] == due


@pytest.mark.parametrize("name", SEMIRINGS)
@settings(max_examples=20)
@given(data=st.data())
def test_the_expression_of_an_automaton_reads_back_to_its_language(name, data):
    plain = data.draw(plain_automata(name))
    A = plain.automaton
    r = fz.regex(str(fz.to_regex(A)), "xy", structure=A.structure)
    assert all(r(u) == plain.weight(u) for u in words(4))


def test_the_notation_of_vcsn():
    r = fz.regex(r"<2>a.b<3>* + <1/2>\e + \z + c{+}", structure="rational")
    assert (r("abb"), r(""), r("cc")) == (18, 0.5, 1)
    assert r == "<2>a(b<3>)* + <0.5>ε + ∅ + c⁺"
    assert fz.regex("<2>a*", structure="natural")("aaa") == 2


def test_brackets_as_letters_survive_beside_weights(tmp_path):
    A = fz.Automaton("natural", [1], {"<": [[2]], ">": [[3]]}, [1])
    fz.save(r := fz.to_regex(A), path := tmp_path / "r.json")
    assert fz.load(path) == r
    assert fz.load(path)("<><") == 12


@pytest.mark.parametrize("text", ["<2>a", "<0.5>a"])
def test_weights_without_a_structure_are_refused(text):
    with pytest.raises(fz.InputError, match="give a structure"):
        fz.regex(text)


@pytest.mark.parametrize(
    ("text", "structure", "message"),
    [
        ("a + <2>b", "product", "weight at column 5 is '2'"),
        ("<0.5 a", "product", "< has no partner at column 1"),
        ("<>a", "product", "weight at column 1"),
        ("a", "bounded-sum", "distributive"),
        ("(a*)*", "natural", "no finite sum"),
    ],
)
def test_a_bad_expression_is_refused(text, structure, message):
    with pytest.raises(fz.FuzzydaError, match=message):
        fz.regex(text, structure=structure)


def test_an_expression_with_weights_goes_wherever_an_automaton_does():
    r = fz.regex("<0.5>a(<0.8>b)* + c", structure="product")
    assert len(fz.by_factorization(r)) == 3
    assert fz.star(r)("abc") == fz.concatenation(r, fz.regex("c"))("abc") == 0.4
    assert fz.Morphism({"a": "x", "b": "", "c": "x"}).image(r)("x") == 1
    assert fz.first_words(r, 3) == ["a", "c", "ab"]
    assert "0.32" in r._repr_html_()
    assert r.over("godel") == fz.regex(str(r), structure="godel") != r


def test_the_star_over_the_rationals_is_a_geometric_series():
    def with_empty_word(weight):
        return fz.Automaton("rational", [1, 0], {"x": [[0, 1], [0, 0]]}, [weight, 1])

    assert [fz.star(with_empty_word(0.5))(u) for u in ("", "x")] == [2, 4]
    for weight in 1, -1:
        with pytest.raises(fz.StructureError, match="no finite sum"):
            fz.star(with_empty_word(weight))


@pytest.mark.parametrize("name", ["godel", "product", "tropical", "relations"])
@given(data=st.data())
def test_empty_moves_are_summed_over_all_paths(name, data):
    plain = data.draw(plain_automata(name))  # Its y stands for the empty word.
    edges = [(p, x.replace("y", ""), q, w) for p, x, q, w in plain.automaton.edges()]
    names, s = plain.automaton.states, plain.algebra
    ends = [dict(zip(names, vector, strict=True)) for vector in (plain.initial, plain.final)]
    A = fz.Automaton.from_edges(s.library, edges, *ends, names, "x")
    for u in "", "x":
        padded = (u.join("y" * k for k in ks) for ks in product(range(7), repeat=len(u) + 1))
        assert A(u) == total(s, map(plain.weight, padded))


@settings(max_examples=100)
@given(st.lists(st.sampled_from([0, 0, F(1, 2), F(-1, 2), F(3, 4), -1]), min_size=9, max_size=9))
def test_rational_empty_moves_have_a_sum_just_if_their_powers_die_away(entries):
    E = np.array(entries, object).reshape(3, 3)
    radius = max(abs(np.linalg.eigvals(E.astype(float))))
    assume(abs(radius - 1) > 1e-4)
    edges = [(p, "", q, E[p, q]) for p in range(3) for q in range(3)]
    arguments = "rational", edges, 0, {0: 1, 1: 2, 2: 3}, range(3)
    if radius > 1:
        with pytest.raises(fz.StructureError, match="no finite sum"):
            fz.Automaton.from_edges(*arguments)
    else:
        final = np.array(fz.Automaton.from_edges(*arguments).final)
        assert list(final - E @ final) == [1, 2, 3]


def test_negative_weights():
    A = fz.Automaton.from_edges("min-plus", [(0, "a", 1, -2), (1, "a", 1, 1)], 0, 1)
    assert A("aaa") == 0
    with pytest.raises(fz.StructureError, match=r"cycle that reads nothing.*state [01]"):
        fz.Automaton.from_edges("min-plus", [(0, "", 1, -2), (1, "", 0, 1)], 0, 1)
    assert fz.Automaton.from_edges("min-plus", [(0, "", 1, -2), (1, "", 0, 2)], 0, 1)("") == -2
    with pytest.raises(fz.StructureError, match="only fall"):
        fz.determinize(A, threshold=3)


@pytest.mark.parametrize("name", SEMIRINGS)
@settings(max_examples=15)
@given(data=st.data())
def test_the_hadamard_product_and_a_classical_operand(name, data):
    f, g, crisp = (data.draw(plain_automata(each)) for each in (name, name, "boolean"))
    s, A, B = f.algebra, f.automaton, crisp.automaton
    within, either = fz.hadamard(B, A), fz.union(A, B)
    for u in words(3):
        assert within(u) == (f.weight(u) if crisp.weight(u) else s.zero)
        assert either(u) == s.add(f.weight(u), s.one if crisp.weight(u) else s.zero)
    if name in ("relations", "languages"):
        with pytest.raises(fz.StructureError, match="not commutative"):
            fz.hadamard(A, A)
    else:
        H = fz.hadamard(A, g.automaton)
        assert all(H(u) == s.mul(f.weight(u), g.weight(u)) for u in words(3))
        assert len(H) <= len(A) * len(g.initial)


def test_a_classical_expression_counts_each_word_once_beside_counting_weights():
    r = fz.union(fz.regex("a + a*"), fz.regex("<3>a", structure="natural"))
    assert (r("a"), fz.regex("a + a*").over("natural")("a")) == (4, 2)
    assert fz.equivalent(fz.regex("a + a*"), fz.regex("a*", structure="natural"))


@given(plain_automata("rational"))
def test_the_first_words_leave_out_those_that_cancel(plain):
    found, due = fz.first_words(plain.automaton, 5), [u for u in words(6) if plain.weight(u)]
    assert [u for u in found if len(u) <= 6] == due[:5]
    assert found.complete == (len(due) <= 5 and not any(len(u) > 3 for u in due))
