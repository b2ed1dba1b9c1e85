"""Random formulas mean what their definitions say, as kernels and as arithmetic by hand."""

from functools import reduce
from typing import Any, NamedTuple

import pytest
from hypothesis import given as for_all
from hypothesis import settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.formulas import (
    delta,
    given,
    identity,
    join,
    meet,
    sigma,
    state,
    states_of,
    tau,
    under,
)
from tests.helpers.definitions import (
    ALGEBRAS,
    FINITE,
    RESIDUATED,
    breadth_first,
    matrices,
    plain_automata,
    vectors,
)

MOST = 8


class Term(NamedTuple):
    """A formula of the library, and its definition: a function of the symbols' values."""

    formula: Any
    value: Any


def transposed(matrix):
    return tuple(zip(*matrix, strict=True))


def by_entry(operation, sort):
    if sort == "weight":
        return operation
    inner = by_entry(operation, "weight" if sort == "vector" else "vector")
    return lambda first, second: tuple(map(inner, first, second))


def operations(name, sort):
    """How to get a sort: the sorts of two operands, the formula, and the definition."""
    s = ALGEBRAS[name]

    def included(low, high):
        return reduce(s.meet, map(s.implies, low, high))

    def over(g, f):
        return tuple(tuple(included(b, a) for b in f) for a in g)

    def below(f, g):
        return tuple(tuple(included(a, b) for b in transposed(g)) for a in transposed(f))

    def compose(f, g):
        return f @ g

    found = {
        "weight": [("vector", "vector", compose, s.dot)],
        "vector": [
            ("vector", "matrix", compose, s.row_times),
            ("matrix", "vector", compose, s.times_column),
        ],
        "matrix": [("matrix", "matrix", compose, s.compose)],
    }[sort]
    found.append((sort, sort, lambda f, g: f | g, by_entry(s.add, sort)))
    if name in RESIDUATED:
        found.append((sort, sort, lambda f, g: f & g, by_entry(s.meet, sort)))
        found.append((sort, sort, lambda f, g: f >> g, by_entry(s.implies, sort)))
    if name in RESIDUATED and sort == "matrix":
        found += [
            ("matrix", "matrix", lambda g, f: g / f, over),
            ("matrix", "matrix", under, below),
            (
                "vector",
                "vector",
                lambda g, f: g / f,
                lambda g, f: over(transposed([g]), transposed([f])),
            ),
            ("vector", "vector", under, lambda f, g: below([f], [g])),
        ]
    return found


SYMBOLS = {
    "vector": {"sigma": sigma, "tau": tau, "f": given("f")},
    "matrix": {"identity": identity, "R": given("R")},
    "weight": {},
}


@st.composite
def terms(draw, name, sort, states, has_letter, depth=3):
    symbols = dict(SYMBOLS[sort])
    if sort == states:
        symbols = {"state": state} | symbols
    if sort == "matrix" and has_letter:
        symbols = {"delta": delta} | symbols
    if symbols and (depth <= 0 or draw(st.integers(0, 3)) == 0):
        key = draw(st.sampled_from([*symbols, *[next(iter(symbols))] * 3]))
        return Term(symbols[key], lambda known: known[key])
    if name in RESIDUATED and depth > 0 and draw(st.integers(0, 5)) == 0:
        body, lower = (
            draw(terms(name, sort, states, True, depth - 1)),
            by_entry(ALGEBRAS[name].meet, sort),
        )

        def over_letters(known):
            return reduce(lower, (body.value(known | {"delta": d}) for d in known["deltas"]))

        return Term(meet(body.formula), over_letters)
    choices = operations(name, sort)
    *sorts, write, define = draw(st.sampled_from(choices if depth > 0 else choices[:1]))
    left, right = (draw(terms(name, each, states, has_letter, depth - 1)) for each in sorts)
    formula = write(left.formula, right.formula)
    return Term(formula, lambda known: define(left.value(known), right.value(known)))


def plain(value):
    return tuple(map(plain, value)) if isinstance(value, fz.Vector | fz.Matrix) else value


def flat(value):
    return [w for part in value for w in flat(part)] if isinstance(value, tuple) else [value]


@pytest.mark.parametrize("name", [*RESIDUATED, "relations", "natural", "bounded-sum"])
@pytest.mark.parametrize("sort", ["vector", "matrix"])
@settings(max_examples=25)
@for_all(data=st.data())
def test_any_formula_gives_the_tree_of_its_definition(name, sort, data):
    P, s = data.draw(plain_automata(name)), ALGEBRAS[name]
    size = len(P.initial)
    root = data.draw(terms(name, sort, None, False))
    child = data.draw(terms(name, sort, sort, True))
    final = data.draw(terms(name, "weight", sort, False, 2))
    arrays = {"f": data.draw(vectors(s, size)), "R": data.draw(matrices(s, size))}
    unit = tuple(tuple(s.one if p == q else s.zero for q in range(size)) for p in range(size))
    known = arrays | {"sigma": P.initial, "tau": P.final, "identity": unit}
    known["deltas"] = list(P.transitions.values())

    C = fz.Construction("Any", root.formula, child.formula, final.formula)
    passed = {"f": fz.Vector(s.library, arrays["f"]), "R": fz.Matrix(s.library, arrays["R"])}
    steps, _ = fz.steps(C, P.automaton, **{key: passed[key] for key in C.given}).first(MOST)
    seen = []
    for step in steps:
        due = root.value(known)
        if step.letter:
            at = {"state": seen[step.parent], "delta": P.transitions[step.letter]}
            due = child.value(known | at)
        assert (plain(step.value), step.closed) == (due, due in seen)
        assert step.final == final.value(known | {"state": due})
        for instance, result in zip(step.arithmetic, (due, step.final), strict=False):
            for last in instance.parts()[-1:]:
                assert last.result.entries == flat(result)
        if not step.closed:
            seen.append(due)
    assert seen


@pytest.mark.parametrize("name", FINITE)
@settings(max_examples=10)
@for_all(data=st.data())
def test_meets_and_joins_over_the_states_of_earlier_trees(name, data):
    P, s = data.draw(plain_automata(name)), ALGEBRAS[name]
    sigmas, _ = breadth_first(P.initial, lambda v, x: s.row_times(v, P.transitions[x]))
    taus, _ = breadth_first(P.final, lambda v, x: s.times_column(P.transitions[x], v))
    u, t = states_of(fz.nerode, "u"), states_of(fz.reverse_nerode, "v")

    def closure(v):
        return tuple(
            reduce(s.meet, (s.implies(each[a], s.dot(each, v)) for each in sigmas))
            for a in range(len(v))
        )

    def interior(v):
        bounds = [s.dot(v, each) for each in sigmas]
        below = [m for m in taus if s.below([s.dot(m, each) for each in sigmas], bounds)]
        return reduce(by_entry(s.add, "vector"), below, (s.zero,) * len(v))

    for write, define in [
        (lambda v: meet(u >> u @ v), closure),
        (lambda v: join(t, where=t @ u <= v @ u), interior),
    ]:
        C = fz.Construction("Mirrored", write(tau), write(delta @ state), sigma @ state)
        states, table = breadth_first(
            define(P.final), lambda v, x, define=define: define(s.times_column(P.transitions[x], v))
        )
        D = C(P.automaton)
        assert (list(map(plain, D.labels)), D.successors.tolist()) == (states, table)


@pytest.mark.parametrize("name", ALGEBRAS)
@settings(max_examples=5)
@for_all(data=st.data())
def test_functions_and_formulas_give_one_tree_in_any_mixture(name, data):
    A = data.draw(plain_automata(name)).automaton
    formulas = sigma, state @ delta, state @ tau
    functions = lambda A: A.initial, lambda A, v, x: v @ A.transitions[x], lambda A, v: v @ A.final
    mixed = [data.draw(st.sampled_from(pair)) for pair in zip(formulas, functions, strict=True)]

    def tree(method):
        return [(s.value, s.state, s.final) for s in fz.steps(method, A).first(15)[0]]

    assert tree(fz.Construction("Mixed", *mixed)) == tree(fz.nerode)


def test_an_automaton_without_letters_has_its_root_alone():
    A = fz.Automaton("godel", [1, 0.5], {}, [0.2, 1])
    C = fz.Construction("Lone", sigma @ meet(delta), (delta @ delta / delta) @ state, state @ tau)
    assert (C(A).labels, C(A)("")) == (((1, 1),), 1)


def test_formulas_are_written_as_on_the_page():
    phi = given("phi")
    C = fz.Construction(
        "Mine", sigma @ phi, phi @ (delta @ state) | tau, (state & tau) @ tau, symbol="m"
    )
    assert C.equations() == ("m_ε = σ ∘ φ", "m_ux = φ ∘ (δ_x ∘ m_u) ∨ τ", "(m_u ∧ τ) ∘ τ")
    assert repr(C.child) == "phi @ (delta @ state) | tau"
