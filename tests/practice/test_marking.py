"""Every kind of exercise agrees with an independent marker, on right and altered answers."""

from collections import Counter
from fractions import Fraction as F
from functools import wraps
from itertools import product
from random import Random

import pytest

import fuzzyda as fz
from tests.helpers.definitions import words
from tests.helpers.exercise_markers import MARKERS

KINDS = fz.practice.KINDS
DEGREES = [F(k, 10) for k in range(11)]


def other_weight(weight, structure, random):
    if structure.name in ("natural", "tropical-bimonoid"):
        return abs(weight + random.choice([-1, 1, 2]))
    return 1 - weight if structure.name == "boolean" else random.choice(DEGREES)


def altered_automaton(A, random):
    """Another weight or transition, or a state more. States are renamed and reordered."""
    s, size = A.structure, len(A)
    initial, final = list(A.initial), list(A.final)
    matrices = {x: [list(row) for row in matrix] for x, matrix in A.transitions.items()}
    row, q = random.choice(matrices[random.choice(A.alphabet)]), random.randrange(size)
    is_table = isinstance(A, fz.DeterministicAutomaton)
    match random.choice(["nothing", "final", "edge", "edge", "twin" if is_table else "edge"]):
        case "final":
            final[q] = other_weight(final[q], s, random)
        case "edge" if is_table:
            row[:] = [int(at == q) for at in range(size)]
        case "edge":
            row[q] = other_weight(row[q], s, random)
        case "twin":
            q, size = row.index(1), size + 1
            for matrix in matrices.values():
                for each in matrix:
                    each.append(0)
            row[q], row[-1] = 0, 1
            for matrix in matrices.values():
                matrix.append(list(matrix[q]))
            initial, final = [*initial, 0], [*final, final[q]]
    order = random.sample(range(size), size)
    shuffled = {x: [[m[p][q] for q in order] for p in order] for x, m in reversed(matrices.items())}
    ends = [[vector[p] for p in order] for vector in (initial, final)]
    return fz.Automaton(s, ends[0], shuffled, ends[1], [f"s{p}" for p in range(size)])


def altered_word(word, letters, random):
    at = random.randrange(len(word) + 1)
    return word[:at] + random.choice(["", *letters]) + word[at + random.randrange(2) :]


def altered_function(model, random):
    """The model, except on one input, which a check of a few samples would miss."""
    odd = [random.choice([F(3, 4), 1]), random.choice([F(3, 4), 1]), F(random.randrange(5), 4)]

    @wraps(model)
    def altered(*arguments):
        [v] = [each for each in arguments if isinstance(each, fz.Vector)]
        first, *rest = model(*arguments)
        return [(0 if first else 1) if v == odd else first, *rest]

    return altered


def any_pattern(random):
    u, v, w = (random.choice(["x", "y", "xᵏ", "yᵏ", "xy"]) for _ in "uvw")
    return random.choice([f"{u} ({v})ᵏ {w}", f"({u} {v})ᵏ {w}", f"{u} ({v} {w})ᵏ"])


def altered(e, random):
    answer = e.answer
    if e.kind == "finite_or_not":
        return random.choice([any_pattern(random), random.choice(DEGREES) ** 2])
    if e.kind == "truncated_vertex":
        items = list(answer)
        items[random.randrange(3)] = random.choice(["tiny", 0, e.given["threshold"]])
        return items
    if e.kind == "linear_combination":
        rows = [list(row) for row in answer]
        random.choice(rows)[random.randrange(2)] = random.randrange(-3, 4)
        return rows
    structure = next((v.structure for v in e.given.values() if hasattr(v, "structure")), None)
    structure = getattr(answer, "structure", e.given.get("structure", structure))
    if isinstance(answer, fz.Automaton):
        return altered_automaton(answer, random)
    if isinstance(answer, fz.Morphism):
        x = random.choice("xy")
        return fz.Morphism(
            {"x": answer["x"], "y": answer["y"], x: altered_word(answer[x], "ab", random)}
        )
    if callable(answer):
        return altered_function(answer, random)
    if isinstance(answer, str) and answer.isupper():
        p, q = random.sample(answer, 2)
        return answer.translate(str.maketrans(p + q, q + p))
    if isinstance(answer, str):
        return altered_word(answer, "xy" if e.kind == "distinguishing_word" else "ab", random)
    if isinstance(answer, int):
        return answer + random.choice([-1, 1, 2])
    if isinstance(answer, F):
        return random.choice([*DEGREES, answer * F(999, 1000)])
    if isinstance(answer, fz.Matrix):
        rows = [list(row) for row in answer]
        pool = ["one", "some", "fading", "zero"] if e.kind == "stabilization" else DEGREES
        pool = [0, 1] if structure.name == "boolean" else pool
        random.choice(rows)[random.randrange(3)] = random.choice(pool)
        return rows
    items, at = list(answer), random.randrange(len(answer))
    if isinstance(items[0], F | int):
        items[at] = other_weight(items[at], structure, random)
    elif isinstance(items[0], str):
        items[at] = altered_word(items[at], "ab" if e.kind == "substitution" else "xy", random)
    else:
        items[at : at + random.randrange(2)] = [tuple(sorted(random.sample("pqrst", 2)))]
    return items


@pytest.mark.parametrize("kind", KINDS)
def test_the_check_agrees_with_the_definitions(kind, monkeypatch):
    monkeypatch.setattr("fuzzyda.store.count_events", lambda *events: "")  # It is slow.
    random, seen, is_program = Random(kind), Counter(), kind.startswith("write_")
    seeds = range(4 if is_program else 15)
    for seed in seeds:
        e = fz.practice.exercise(kind, seed)
        assert e.check(e.answer).correct, seed
        if seed < 2 or not is_program:
            assert MARKERS[kind](e.answer, **e.given), seed
        for _ in range(1 if is_program else 3):
            answer = altered(e, random)
            is_right = not is_program and MARKERS[kind](answer, **e.given)
            assert e.check(answer).status == ("right" if is_right else "wrong"), (seed, answer)
            seen[is_right] += 1
    assert seen[False] >= len(seeds) / 2


@pytest.mark.parametrize("kind", KINDS)
def test_an_exercise_has_hints_and_a_solution_and_survives_any_answer(kind):
    e = fz.practice.exercise(kind, 1)
    assert repr(e) != repr(fz.practice.exercise(kind, 2)) or kind.endswith("wins")
    first, second = repr(e.hint()), repr(e.hint())
    assert second.startswith(first + "\nHint 2")
    for text in repr(e), second, repr(e.solution()):
        assert "_[" not in text
        assert "`" not in text
        assert "…" not in text.partition("Answer with")[0].replace(", …, ", ", ")
    assert [e.check(blank).status for blank in (..., None)] == ["unanswered"] * 2
    for junk in (
        object(),
        "?!",
        [[1], [2, [3]]],
        {1: 2},
        {"p": ([], [], [])},
        float("nan"),
        b"x",
        -1,
    ):
        assert e.check(junk).status == "unreadable", junk
    for junk in [], 10**5000, print, fz.examples.three_semantics, fz.regex("z"), [None] * 3:
        assert not e.check(junk).correct


def test_just_the_triples_with_infinitely_many_weights_pass(monkeypatch):
    monkeypatch.setattr("fuzzyda.store.count_events", lambda *events: "")
    seen = Counter()
    for seed in range(6):
        e = fz.practice.exercise("infinite_language", seed)
        for triple in product(words(1, "xy"), words(2, "xy"), words(1, "xy")):
            is_right = MARKERS[e.kind](triple, **e.given)
            assert e.check(triple).status == ("right" if is_right else "wrong"), (seed, triple)
            seen[is_right] += 1
        u, v, w = e.answer
        for spelling in f"{u}, {v}, {w}", f"{u or 'ε'} {v} {w or 'ε'}", {"w": w, "v": v, "u": u}:
            assert e.check(spelling).correct, spelling
        assert e.check({u, v, w}).status == e.check([u, v]).status == "unreadable"
    assert min(seen[True], seen[False]) >= 20


def test_just_the_words_that_break_the_twins_property_pass(monkeypatch):
    monkeypatch.setattr("fuzzyda.store.count_events", lambda *events: "")
    seen = Counter()
    for e in (fz.practice.exercise("twins", seed) for seed in range(3)):
        for pair in product(words(2, "xy"), words(3, "xy")):
            is_right = MARKERS[e.kind](pair, **e.given)
            assert e.check(pair).status == ("right" if is_right else "wrong"), (e.seed, pair)
            seen[is_right] += 1
    assert seen[True] > 3


def test_just_the_patterns_that_fade_pass(monkeypatch):
    monkeypatch.setattr("fuzzyda.store.count_events", lambda *events: "")
    random, seen = Random(0), Counter()
    for e in (fz.practice.exercise("finite_or_not", seed) for seed in range(4)):
        for pattern in (any_pattern(random) for _ in range(20)):
            is_right = MARKERS[e.kind](pattern, **e.given)
            for spelling in pattern, pattern.replace("ᵏ", "^k"), pattern.replace("ᵏ", "^{k}"):
                assert e.check(spelling).status == ("right" if is_right else "wrong"), spelling
            seen[is_right] += 1
    assert min(seen[True], seen[False]) >= 5
    for junk in "xy", "(xᵏ", "xᵏ)", "ᵏx", "xᵏz", "x" + "ᵏ" * 5000:
        assert e.check(junk).status == "unreadable", junk


@pytest.mark.parametrize("seed", range(4))
def test_a_factorization_is_read_from_a_table_and_must_be_the_one_asked_for(seed):
    e = fz.practice.exercise("factorization", seed)
    s, names = e.answer.structure, dict(zip(e.answer.states, "pqrs", strict=True))
    edges = {(names[p], x): (names[q], weight) for p, x, q, weight in e.answer.edges()}
    finals = zip("pqrs", e.answer.final, strict=True)
    table = {p: (edges[p, "x"], edges[p, "y"], final) for p, final in finals}
    assert e.check(table).correct
    assert "not deterministic" in repr(e.check(e.given["A"]))
    assert "no word reaches t" in repr(e.check(table | {"t": table["q"]}))
    (target, weight), *rest = table["s"]
    assert "yours gives" in repr(e.check(table | {"s": ((target, F(1, 7)), *rest)}))
    assert e.check(table | {"p": (target, target, weight)}).status == "unreadable"
    # Nothing leads back to the root, so what all its weights share can go to the initial weight.
    shared = s.sum([edges["p", "x"][1], edges["p", "y"][1], table["p"][2]])
    moved = [(p, x, q, s.divide(w, shared) if p == "p" else w) for (p, x), (q, w) in edges.items()]
    final = {p: s.divide(row[2], shared) if p == "p" else row[2] for p, row in table.items()}
    reply = e.check(fz.Automaton.from_edges(s, moved, {"p": shared}, final))
    assert reply.correct if shared == s.one else "the initial weight is not" in repr(reply)
