"""Reduction: push the weights, merge the states, or write them in a basis.

Answers come from the definitions, so that no problem depends on how the library searches.
"""

from collections.abc import Callable, Hashable, Iterable
from functools import reduce
from itertools import combinations, pairwise, product
from operator import or_
from typing import Any, TypeVar

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Table
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.reshape import trim
from fuzzyda.display.algebra import value
from fuzzyda.display.markup import Html
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.forms import Entries, Pairs
from fuzzyda.practice.problem import STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, tables, titled
from fuzzyda.rich import Notation
from fuzzyda.slips import STOPPED_EARLY, mistake, only_mistake, wrong_side

Stage = TypeVar("Stage")
Classes = list[str]

_IDLE = "Let every state lie on a path from an initial to a final one, as fz.trim does."
_TROPICAL, _RATIONAL = named("tropical"), named("rational")
_FROM_THE_START = mistake(
    "Costs from the start",
    "Those are the costs from the start to each state. Go from the state to the end.",
)
_NO_FINAL_WEIGHTS = mistake(
    "The final weights are left out",
    "You have left out the final weights. A word pays for stopping too.",
)
_SINGLE_EDGES = mistake(
    "Single edges are compared",
    "You have compared single edges. Only their sum into each class must agree.",
)
_NO_WEIGHTS = mistake("The weights are left out", "The weights of the edges count too.")


def rounds_of(first: Stage, following: Callable[[Stage], Stage]) -> list[Stage]:
    """The rounds of an iteration, up to the first that repeats."""
    rounds = [first]
    while (latest := following(rounds[-1])) not in rounds:
        rounds.append(latest)
    return rounds


def _pushing(dice: Dice) -> Problem | None:
    names, places = tuple("pqrst"), sorted(dice.shuffled(product("pqrst", "xy"))[:7])
    edges = [(p, x, dice.pick("pqrst".replace(p, "")), 1 + dice.below(6)) for p, x in places]
    cheap, dear, *_ = dice.shuffled(names[1:])
    final = {cheap: 1 + dice.below(3), dear: 6 + dice.below(4)}
    A = dice.given("A", Automaton.from_edges(_TROPICAL, edges, "p", final, names, "xy"))
    dice.needs_structure(A.structure, "tropical")
    dice.needs(len(trim(A)) == len(A) and any(A.edges()), _IDLE)
    names, moves = tuple(map(str, A.states)), reduce(or_, A.transitions.values())
    edges = sorted((str(p), x, str(q), w) for p, x, q, w in A.edges())
    final = {names[at]: w for at, w in A.final.support()}

    def best(ends: Vector, by: Matrix = moves) -> Vector:
        return rounds_of(ends, lambda d: ends | by @ d)[-1]

    d = best(A.final)
    cheapest = dict(zip(names, map(min, moves), strict=True))
    misleads = (w == cheapest[p] and w + d[q] > d[p] and p not in final for p, _, q, w in edges)
    is_dull = len(set(d)) < 5 or all(d[q] == A.final[q] for q in final) or not any(misleads)
    if dice.is_fussy and is_dull:
        return None
    order = sorted(names, key=d.__getitem__)
    free_ends = Vector(_TROPICAL, [0 if q in final else _TROPICAL.zero for q in names])

    def fault(yours: list[Weight]) -> str | None:
        if yours == list(d):
            return None
        known = (_FROM_THE_START, best(A.initial, moves.T)), (_NO_FINAL_WEIGHTS, best(free_ends))
        if slip := only_mistake(Vector(_TROPICAL, yours), known):
            return slip
        for p in order:  # So that each entry rests on right ones.
            if (got := yours[names.index(p)]) < d[p]:
                return f"No word from {p} is as cheap as {got}, with its final weight."
            if got == A.final[p] != d[p] and p in final:
                return f"State {p} is final, but it is cheaper to go on than to stop there."
            if got > d[p]:
                return f"The entry for {p} is too high. Compare whole words, not their first edges."
        return None

    def line(p: str) -> str:
        terms = [(f"τ({p})", f"{final[p]}")] if p in final else []
        terms += [(f"{w} + d({q})", f"{w} + {d[q]}") for source, _, q, w in edges if source == p]
        sides = [f"min({', '.join(side)})" for side in zip(*terms, strict=True)]
        return " = ".join([f"d({p})", *(sides if terms[1:] else terms[0][:1]), str(d[p])])

    def pushed() -> Automaton:
        moved = [(p, x, q, w + d[q] - d[p]) for p, x, q, w in edges]
        ends = {q: w - d[q] for q, w in final.items()}
        starts = {names[at]: w + d[at] for at, w in A.initial.support()}
        return Automaton.from_edges(_TROPICAL, moved, starts, ends, names, A.alphabet)

    asked = "Over the tropical structure, find d: the cost of the best word from each state."
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        Vector(_TROPICAL, list(d), names),
        Entries(_TROPICAL, names),
        fault,
        [
            "Work backwards. From a state you may stop and pay its final weight, or pay for an "
            "edge and then d of its target. Take the least.",
            f"The two least entries are {' and '.join(f'd({p}) = {d[p]}' for p in order[:2])}.",
        ],
        lambda: stacked(
            "Work backwards, the cheapest state first. An edge to a dearer state cannot help.",
            *map(line, order),
            "Pushing adds d of its target to each edge, and takes off d of its source.",
            titled("After pushing", pushed()),
        ),
    )


def _grouped(states: Iterable[str], key: Callable[[str], object]) -> Classes:
    keys = {p: key(p) for p in states}
    return sorted({"".join(q for q in keys if keys[q] == ours) for ours in keys.values()})


def _into(A: Automaton, p: str, x: str, members: str) -> list[Weight]:
    return sorted(w for q in members if (w := A.transitions[x][p, q]) != A.structure.zero)


def _partitions(A: Automaton, total: Callable[[list[Weight]], Hashable]) -> list[Classes]:
    """The rounds of splitting, where `total` says what counts of the edges into a class."""

    def split(classes: Classes) -> Classes:
        def sums(p: str) -> object:
            return [total(_into(A, p, x, members)) for x in A.alphabet for members in classes]

        return sorted(part for members in classes for part in _grouped(members, sums))

    return rounds_of(_grouped(map(str, A.states), A.final.__getitem__), split)


def _braced(*classes: str) -> str:
    return " ".join(f"{{{', '.join(members)}}}" for members in classes)


def _difference(A: Automaton, classes: Classes, states: Iterable[str]) -> str | None:
    """A sum into one of the classes in which two of the states differ."""
    for x, target, (p, q) in product(A.alphabet, classes, combinations(states, 2)):
        a, b = (A.structure.show(A.structure.sum(_into(A, r, x, target))) for r in (p, q))
        if a != b:
            return f"On {x} the sum into {_braced(target)} is {a} from {p}, and {b} from {q}."
    return None


def _classes(dice: Dice) -> Problem | None:
    s, names = dice.structure("natural", "tropical"), "pqrstu"
    dealt = "".join(dice.shuffled(names[1:]))
    planted = ["p", *dice.shuffled([dealt[:2], dealt[2:4], dealt[4]])]
    # A chain through the classes, so that most states are of use, and two moves more.
    moves = {(members, dice.pick("xy")): target for members, target in pairwise(planted)}
    moves = {(dice.pick(planted), x): dice.pick(planted) for x in "xy"} | moves
    edges = []
    for (members, x), target in moves.items():
        total = 2 + dice.below(2)
        parts = (total, total + 1) if s is _TROPICAL else (1, total - 1)
        for p in members:
            weights = parts if target[1:] and (dice.below(2) or not members[1:]) else (total,)
            edges += [(p, x, q, w) for q, w in zip(dice.shuffled(target), weights, strict=False)]
    final = list(planted[-1] + dice.pick(["", *planted[:-1]]))
    A = Automaton.from_edges(s, sorted(edges), "p", final, list(names), "xy")
    A = dice.given("A", A)
    dice.needs_structure(s := A.structure, "natural", "tropical")
    names = "".join(map(str, A.states))
    dice.needs(len(names) == len(A) > 1, "Give it two states or more, each named by one character.")
    if dice.is_fussy and (len([*A.edges()]) > 11 or len(trim(A)) < len(A)):
        return None
    rounds = _partitions(A, s.sum)
    one_by_one, answer = _partitions(A, tuple)[-1], rounds[-1]
    if dice.is_fussy and (len(rounds) != 3 or one_by_one == answer):
        return None
    unweighted = _partitions(A, bool)[-1]

    def fault(pairs: set[frozenset[str]]) -> str | None:
        for p, q, r in product(names, repeat=3):
            if p < r and {p, q} in pairs and {q, r} in pairs and {p, r} not in pairs:
                return f"If {p} goes with {q}, and {q} with {r}, then {p} goes with {r} too."
        yours = _grouped(names, lambda p: {p}.union(*(pair for pair in pairs if p in pair)))
        if yours == answer:
            return None
        for p, q in sorted(map(sorted, pairs)):
            if A.final[p] != A.final[q]:
                return f"States {p} and {q} have different final weights."
        known = [(_SINGLE_EDGES, one_by_one), (_NO_WEIGHTS, unweighted)]
        slip = only_mistake(yours, [*known, *((STOPPED_EARLY, each) for each in rounds)])
        if slip == _SINGLE_EDGES:
            return slip
        for classes, pair in product(rounds, sorted(map(sorted, pairs))):
            if reason := _difference(A, classes, pair):
                return said(slip, " ", reason) if slip else reason
        return "None of your pairs is wrong, but more states can merge. Split only what you must."

    def why(classes: Classes) -> str:
        return " ".join(filter(None, (_difference(A, classes, members) for members in classes)))

    summed = "the least of their costs" if s is _TROPICAL else "their weights added up"
    asked = f"Over {over(s)}, which pairs of states share a class of the coarsest bisimulation?"
    lines = [f"P_[{k}] = {_braced(*classes)}." for k, classes in enumerate(rounds)]
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        sorted(pair for members in answer for pair in combinations(members, 2)),
        Pairs(names),
        fault,
        [
            "Group the states by final weight. Split a class if its states differ in the sum of "
            f"their edges on a letter into a class. Here the sum is {summed}.",
            *(f"After one round, {line}" for line in lines[1:2]),
            f"In the end there are {len(answer)} classes.",
        ],
        lambda: stacked(
            f"By final weight, {lines[0]}",
            *(f"{why(rounds[k])} So {lines[k + 1]}" for k in range(len(rounds) - 1)),
            "Nothing splits any more, so these are the classes.",
        ),
    )


def _combination(dice: Dice) -> Problem | None:
    names: tuple[Any, ...] = "a", "b", "c"
    words, small = ("y", "xx", "xy"), (-1, 0, 0, 1, 1, 2)
    k, m, start = dice.pick((-1, 1, 2)), dice.pick((-1, 1)), dice.pick(small)

    def in_plane(a: int, b: int) -> list[int]:
        return [a, b, k * a + m * b]

    def keeping_the_plane() -> list[list[int]]:
        last = [dice.pick(small) for _ in names]
        images = ((in_plane(dice.pick(small), dice.pick(small)), n) for n in (k, m))
        return [*([w - n * z for w, z in zip(row, last, strict=True)] for row, n in images), last]

    rows = {x: keeping_the_plane() for x in "xy"}
    A = dice.given("A", Automaton(_RATIONAL, in_plane(1, start), rows, [0, 0, 1], names))
    dice.needs_structure(A.structure, "rational")
    dice.needs(A.alphabet == ("x", "y") and len(A) == 3, "Give it three states, and x and y.")
    names = tuple(A.states)
    sigma = {u: A.derivative(u).initial for u in ("", "x", "yx", *words)}
    first, second = sigma[""], sigma["x"]

    def minor(v: Vector, w: Vector) -> Weight:
        return v[0] * w[1] - v[1] * w[0]

    pivot = minor(first, second)
    dice.needs(pivot, "The first two entries of σ and of σ ∘ δₓ must be independent.")
    answer = [[minor(sigma[u], second) / pivot, minor(first, sigma[u]) / pivot] for u in words]
    entries = [w for row in answer for w in row]
    is_long = any(abs(w) > 3 for *_, w in A.edges()) or not set(entries) <= set(range(-4, 5))
    is_dull = entries.count(0) > 1 or len(set(entries)) < 4 or list(second)[:2] == [0, 1]
    if dice.is_fussy and (is_long or is_dull or sigma["xy"] == sigma["yx"]):
        return None

    def combined(a: Weight, b: Weight) -> Vector:
        return Vector(_RATIONAL, [a * v + b * w for v, w in zip(first, second, strict=True)])

    are_spanned = all(combined(*row) == sigma[u] for u, row in zip(words, answer, strict=True))
    dice.needs(are_spanned, "Words reach a vector that is no combination of σ and σ ∘ δₓ.")

    def fault(yours: list[Weight]) -> Html | str | None:
        for u, a, b in zip(words, yours[::2], yours[1::2], strict=True):
            if (got := combined(a, b)) == sigma[u]:
                continue
            swapped = f"The coefficients for σ_[{u}] are swapped. That of σ_[ε] comes first."
            backwards = "That row gives σ_[yx]. For σ_[xy], read x first: σ_[x] ∘ δ_[y]."
            entries = f"Those are entries of σ_[{u}]. Find how much of σ_[ε] and σ_[x] it has."
            known = [
                (said(swapped), combined(b, a) == sigma[u]),
                (said(backwards), got == sigma[u[::-1]]),
                (wrong_side("δ"), got == A.transitions[u[-1]] @ sigma[u[:-1]]),
                (said(entries), [a, b] == list(sigma[u])[:2]),
            ]
            if slip := only_mistake(True, known):
                return slip
            due = f". It should give σ_[{u[:-1] or 'ε'}] ∘ δ_[{u[-1]}]."
            return said(f"Your row for σ_[{u}] gives ", value(_RATIONAL, got), due)
        return None

    def vector(u: str) -> Html:
        return said(f"σ_[{u or 'ε'}] = ", value(_RATIONAL, sigma[u]))

    def line(u: str, row: list[Weight]) -> Html:
        a, b = (f"({w})" if w < 0 else w for w in row)
        return paragraph(vector(u), f" = {a} · σ_[ε] + {b} · σ_[x]")

    def on_the_basis() -> Automaton:
        matrices = {"x": [[0, 1], answer[1]], "y": answer[::2]}
        return Automaton(_RATIONAL, [1, 0], matrices, [A(""), A("x")], columns)

    columns, lines = ([Notation("σ_[{u}]", u=u) for u in each] for each in ("εx", words))
    given = [Table.of(Notation("σ"), first, names)]
    given += [Table.of(Notation("δ_[{x}]", x=x), A.transitions[x], names) for x in "xy"]
    given += [Table.of(Notation("τ"), A.final, names).upright]
    asked = (
        "Over the rational numbers, σ_[ε] and σ_[x] are a basis of the vectors that words reach "
        "in this automaton. Write each of σ_[y], σ_[xx] and σ_[xy] as α · σ_[ε] + β · σ_[x], and "
        "give α and β as a row."
    )
    return Problem(
        lambda: stacked(asked, tables(_RATIONAL, given)),
        {"A": A},
        answer,
        Entries(_RATIONAL, ("α", "β"), lines),
        fault,
        [
            "Compute each vector with the ordinary + and ·. Its first two entries give two "
            "equations for α and β, and the third is a check.",
            said("On the way, ", vector("x"), " and ", vector("y"), "."),
        ],
        lambda: stacked(
            paragraph("The basis is ", vector(""), " and ", vector("x"), "."),
            "For each vector, solve for α and β in the first two entries. The third then agrees.",
            *map(line, words, answer),
            "These rows are the edges of an automaton whose states are the two vectors.",
            titled("On the basis", on_the_basis()),
        ),
    )


KINDS = [
    Kind("pushing", 12, WARM_UP, "The weights to push", _pushing),
    Kind("bisimulation_classes", 12, STANDARD, "The coarsest bisimulation", _classes),
    Kind("linear_combination", 12, STANDARD, "Vectors in a basis", _combination),
]
