"""What each known mistake gives in an exercise. The arithmetic is done apart from the library."""

from dataclasses import replace
from functools import reduce
from itertools import chain

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, plus, words
from tests.helpers.exercise_markers import plain, right_invariant, rows, sigmas, taus

T_NORMS = {"godel": "Gödel", "lukasiewicz": "Łukasiewicz", "product": "product"}
KINDS = [
    *("t_norm", "residuum", "image_of_set", "composition", "set_inclusion", "residual"),
    *("word_degree", "nerode_vertex", "reverse_vertex", "two_in_one_vertex", "futures"),
    *("inclusion_vertex", "interior", "language_inclusion"),
]
WITH_RESIDUUM = "residuum", "set_inclusion", "residual", "inclusion_vertex", "language_inclusion"


def structure_of(e):
    return (e.given.get("structure") or e.given["A"].structure).name


def dot(s, row, column):
    return reduce(s.add, map(s.mul, row, column))


def stages(e, s, swapped="", left_out=""):
    """The results on the way and then the answer, by the rules s and with a matrix misplaced."""
    given, right = e.given, ALGEBRAS[structure_of(e)]

    def times(v, matrix, name, by=s, is_column=False):
        if name == left_out:
            return tuple(v)
        lines = matrix if (name == swapped) != is_column else zip(*matrix, strict=True)
        return tuple(dot(by, v, line) for line in lines)

    def closure(v, by):
        scores = tuple(dot(by, v, t) for t in taus(P))
        residua = (map(by.implies, column, scores) for column in zip(*taus(P), strict=True))
        return [scores, tuple(reduce(by.meet, each) for each in residua)]

    def interior(v, by):
        scores = tuple(dot(by, v, t) for t in taus(P))
        below = [
            w
            for w in sigmas(P)
            if all(
                by.add(dot(by, w, t), top) == top for t, top in zip(taus(P), scores, strict=True)
            )
        ]
        columns = zip(*below or [(0,) * len(v)], strict=True)
        return [scores, tuple(reduce(by.add, column) for column in columns)]

    match e.kind:
        case "t_norm" | "residuum":
            return [((s.mul if e.kind == "t_norm" else s.implies)(given["a"], given["b"]),)]
        case "image_of_set":
            return [times(given["f"], rows(given["R"]), "R")]
        case "composition":
            R, S = rows(given["R"]), rows(given["S"])
            if left_out:
                return [tuple(chain(*(S if left_out == "R" else R)))]
            R, S = (S, R) if swapped else (R, S)
            return [tuple(chain(*(times(row, S, "a matrix") for row in R)))]
        case "set_inclusion":
            return [(reduce(s.meet, map(s.implies, given["f"], given["g"])),)]
        case "residual":
            return [tuple(s.implies(a, b) for a in given["f"] for b in given["g"])]
        case "language_inclusion":
            pairs = {(given["A"](u), given["B"](u)) for u in words(4, "xy")}
            return [(reduce(s.meet, (s.implies(*pair) for pair in pairs)),)]
    P, word = plain(given["A"]), given["word"]
    if e.kind == "word_degree":
        v = reduce(lambda v, x: times(v, P.transitions[x], "δ"), word, P.initial)
        return [(dot(s, v, P.final),)]
    if e.kind == "futures":
        v = reduce(right.row_times, map(P.transitions.get, word), P.initial)
        return [tuple(dot(s, v, t) for t in taus(P))]
    if e.kind == "reverse_vertex":
        v = reduce(lambda v, x: right.times_column(P.transitions[x], v), word[:0:-1], P.final)
        return [times(v, P.transitions[word[0]], "δ", is_column=True)]
    phi = right_invariant(P) if e.kind == "two_in_one_vertex" else None
    finish = {
        "nerode_vertex": lambda v, by: [],
        "two_in_one_vertex": lambda v, by: [times(v, phi, "φ" if by is s else "a matrix", by)],
        "inclusion_vertex": closure,
        "interior": interior,
    }[e.kind]
    v = [P.initial, *finish(P.initial, replace(right))][-1]
    for x in word[:-1]:
        v = right.row_times(v, P.transitions[x])
        v = [v, *finish(v, replace(right))][-1]
    v = times(v, P.transitions[word[-1]], "δ")
    return [v, *finish(v, s)]


def wrong_rules(name, with_residuum=False):
    """Each slip, as the words by which feedback names it, and its rules."""
    s = ALGEBRAS[name]
    for other, title in T_NORMS.items():
        if other != name:
            rules = replace(s, mul=ALGEBRAS[other].mul, implies=ALGEBRAS[other].implies)
            yield f"That is the {title} t-norm", rules
    for changes in {"add": min, "mul": max}, {"add": min}, {"meet": max}, {"add": min, "meet": max}:
        yield "Min and max are swapped", replace(s, **changes)
    if name != "godel":
        yield "⊕ and ⊗ are swapped", replace(s, add=s.mul, mul=max)
    yield "You added the terms", replace(s, add=plus)
    if with_residuum:
        yield "The residuum is reversed", replace(s, implies=lambda a, b: s.implies(b, a))


def mistakes(e):
    """The right entries, and each known mistake: the words that name it, and its entries."""
    s = ALGEBRAS[structure_of(e)]
    *earlier, answer = stages(e, s)
    rules = wrong_rules(structure_of(e), e.kind in WITH_RESIDUUM)
    every = [(name, stages(e, by)) for name, by in rules]
    # A sum above 1 has no residuum.
    has_residua = e.kind == "inclusion_vertex"
    found = [(name, each[-1]) for name, each in every if not has_residua or max(each[1]) <= 1]
    found += [("stopped halfway", stage) for stage in earlier if len(stage) == len(answer)]
    if len(answer) == 9:
        found.append(("Rows and columns are swapped", answer[::3] + answer[1::3] + answer[2::3]))
    matrices = {"image_of_set": "R", "composition": "RS", "two_in_one_vertex": "δφ"}
    has_delta = "word" in e.given and e.kind != "futures"
    for name in matrices.get(e.kind, "δ" if has_delta else ""):
        swapped = "The factors are swapped" if len(answer) == 9 else f"{name} is on the wrong side"
        found.append((swapped, stages(e, s, swapped=name)[-1]))
        if name != "φ":  # To leave that out is to stop halfway.
            found.append((f"You have left out {name}", stages(e, s, left_out=name)[-1]))
    return answer, found


def typical_mistakes(e):
    """The part of `mistakes` that the course's instances must tell apart."""
    s, (_, found) = ALGEBRAS[structure_of(e)], mistakes(e)
    rare = "Min and max are swapped", "⊕ and ⊗ are swapped", "You added the terms"
    typical = [(name, result) for name, result in found if name not in rare]
    if e.kind in ("set_inclusion", "inclusion_vertex", "language_inclusion"):
        typical.append((rare[0], stages(e, replace(s, meet=max))[-1]))
    elif e.kind not in ("t_norm", "residuum", "residual"):  # These have one term for each entry.
        typical.append((rare[0], stages(e, replace(s, add=min))[-1]))
    return typical


METHODS = {
    "subsets": fz.nerode,
    "nerode": fz.nerode,
    "nerode_size": fz.nerode,
    "reduced_nerode": fz.reduced_nerode,
    "reverse_nerode": fz.reverse_nerode,
    "reverse_size": fz.reverse_nerode,
    "brzozowski": fz.brzozowski,
    "two_in_one": fz.two_in_one,
    "crisp_inclusion": fz.by_inclusion,
    "by_inclusion": fz.by_inclusion,
    "crisp_interior": fz.by_interior,
    "by_interior": fz.by_interior,
}


def mistaken_trees(e):
    """The construction of an exercise, carried out with each typical mistake."""
    A, name = e.given["A"], structure_of(e)
    transposed = {x: delta.T for x, delta in A.transitions.items()}
    inputs = {
        "δ is on the wrong side": fz.Automaton(A.structure, A.initial, transposed, A.final),
        "the other way round": A.reverse(),
    }
    if other := {"godel": "lukasiewicz", "lukasiewicz": "godel"}.get(name):
        matrices = {x: rows(delta) for x, delta in A.transitions.items()}
        B = fz.Automaton(other, list(A.initial), matrices, list(A.final))
        inputs[f"That is the {T_NORMS[other]} t-norm"] = B
    return {mistake: METHODS[e.kind](B) for mistake, B in inputs.items()}


def hidden_mistakes(e):
    """The typical mistakes that give the right answer, or the same answer as another mistake."""
    if e.kind in KINDS:
        (answer, found), typical = mistakes(e), typical_mistakes(e)
    else:

        def result(D):
            return len(D) if e.kind.endswith("size") else (D.successors.tolist(), list(D.final))

        answer = result(METHODS[e.kind](e.given["A"]))
        found = typical = [(name, result(D)) for name, D in mistaken_trees(e).items()]
    return [
        name
        for name, result in typical
        if result == answer or any(other != name and same == result for other, same in found)
    ]
