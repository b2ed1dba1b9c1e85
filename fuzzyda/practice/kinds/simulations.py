"""Comparing states: how far one simulates another, and whether two are twins.

Answers come from the definitions, so that no problem depends on how the library searches.
"""

from collections.abc import Sequence
from itertools import product

from fuzzyda.algebra.arrays import Matrix, Vector, same_structure
from fuzzyda.algebra.calculation import Table
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.reshape import trim
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.forms import Entries, NamedWords
from fuzzyda.practice.kinds.reduction import rounds_of
from fuzzyda.practice.problem import HARD, Kind, Problem
from fuzzyda.practice.showing import over, said, shown, stacked, tables, titled
from fuzzyda.rich import Notation
from fuzzyda.slips import STOPPED_EARLY, TRANSPOSED, only_mistake

Relation = dict[tuple[str, str], Weight]
Edges = list[tuple[str, str, str, Weight]]

_OURS, _THEIRS = "abc", "pqr"
_TROPICAL = named("tropical")


def _drawn(
    dice: Dice, s: Structure, names: str, edges: int, pool: Sequence[Weight], letters: Sequence[str]
) -> Automaton:
    """So many edges and two final states. Every state is reached from the first."""
    places = {(dice.pick(names[:at]), dice.pick(letters), q) for at, q in enumerate(names) if at}
    while len(places) < edges:
        places.add((dice.pick(names), dice.pick(letters), dice.pick(names)))
    final = {q: dice.pick(pool) for q in dice.shuffled(names)[:2]}
    weighted = [(*place, dice.pick(pool)) for place in sorted(places)]
    return Automaton.from_edges(s, weighted, names[0], final, list(names), letters)


def _too_high(
    A: Automaton, B: Automaton, phi: Relation
) -> dict[tuple[str, str], tuple[Weight, str]]:
    """For each entry that breaks a condition, how far it must fall and why. Here ⊗ is min."""
    falls: dict[tuple[str, str], tuple[Weight, str]] = {}
    edges, answers = list(A.edges()), list(B.edges())
    for a, p in filter(phi.__getitem__, phi):
        needs = [(B.final[p], A.final[a], f"{a} is final", f"{p} is", f"{p} is not")]
        for _, x, b, degree in (edge for edge in edges if edge[0] == a):
            offers = [min(w, phi[str(b), str(q)]) for *move, q, w in answers if move == [p, x]]
            told = f"{a} goes on {x} to {b}", f"{p} matches that", f"{p} cannot match that"
            needs.append((max(offers, default=A.structure.zero), degree, *told))
        if unmet := [need for need in needs if need[0] < min(phi[a, p], need[1])]:
            got, due, ours, partly, not_at_all = min(unmet)
            degree = "" if A.structure.name == "boolean" else f" with degree {due}"
            theirs = f"{partly} only to degree {got}" if got else not_at_all
            falls[a, p] = got, f"{ours}{degree}, and {theirs}."
    return falls


def _simulation(dice: Dice) -> Problem | None:
    s = dice.structure("boolean", "godel", "godel", "godel")
    own = dice.given("A", dice.given("B", None))
    dice.needs_structure(s := own.structure if own else s, "boolean", "godel")
    pool, letters = [1, *dice.degrees(s, 2)], own.alphabet if own else "xy"
    A = dice.given("A", _drawn(dice, s, _OURS, 4, pool, letters))
    B = dice.given("B", _drawn(dice, s, _THEIRS, 7, [1, 1, *pool], letters))
    same_structure(A.structure, B.structure)
    if dice.is_fussy and (A.final[0] > B.final[0] or len(trim(A)) + len(trim(B)) < 6):
        return None
    ours, theirs = [*map(str, A.states)], [*map(str, B.states)]
    places = list(product(ours, theirs))

    def lowered(phi: Relation) -> Relation:
        return phi | {place: fall[0] for place, fall in _too_high(A, B, phi).items()}

    def rows(phi: Relation) -> list[list[Weight]]:
        return [[phi[a, p] for p in theirs] for a in ours]

    rounds = rounds_of({(a, p): s.residuum(A.final[a], B.final[p]) for a, p in places}, lowered)
    answer = rounds[-1]
    matched = Vector(s, [max(min(B.initial[p], answer[a, p]) for p in theirs) for a in ours])
    dice.needs(A.initial <= matched, "B does not simulate A: the initial states do not match.")
    is_dull = len(rounds) != 3 or len(set(answer.values())) <= min(len(pool), 2)
    if dice.is_fussy and (is_dull or any(all(answer[a, p] == 1 for a in ours) for p in theirs)):
        return None

    def fault(entries: list[Weight]) -> str | None:
        if (yours := dict(zip(places, entries, strict=True))) == answer:
            return None
        known = [(TRANSPOSED, [list(column) for column in zip(*rows(answer), strict=True)])]
        slip = only_mistake(rows(yours), [*known, *((STOPPED_EARLY, rows(r)) for r in rounds)])
        if slip == TRANSPOSED:
            return said(slip, " The rows are for the states of A.")
        # Entries that are too low are raised, so that no right one is blamed for them.
        if falls := _too_high(A, B, {at: max(yours[at], answer[at]) for at in places}):
            (a, p), (_, reason) = min(falls.items())
            too_high = f"The entry for {a}, {p} is too high: {reason}"
            return said(slip, " ", too_high) if slip else too_high
        return "No entry is too high, but that is not the greatest. Lower only what you must."

    def table(k: int) -> Html:
        return tables(s, [Table(Notation("φ_[{k}]", k=k + 1), rows(rounds[k]), A.states, B.states)])

    def lowering(k: int) -> Html:
        falls = _too_high(A, B, rounds[k - 1]).items()
        lines = (f"φ({a}, {p}) falls to {got}: {reason}" for (a, p), (got, reason) in falls)
        return stacked(*lines, table(k))

    asked = (
        f"Over {over(s)}, find φ, the greatest simulation of A by B. It has a row for each state "
        "of A, and a column for each state of B."
    )
    start = "Start from the final degrees: φ_[1](i, j) = τ(i) → τ(j), for i in A and j in B."
    return Problem(
        lambda: stacked(asked, titled("A", A), titled("B", B)),
        {"A": A, "B": B},
        Matrix(s, rows(answer)),
        Entries(s, B.states, A.states),
        fault,
        [
            start,
            "Each edge from i needs a match from j: an edge on the same letter, to a state that φ "
            "relates to the target. Lower each entry that lacks one, until nothing changes.",
            m.join(["The next round gives:", table(min(1, len(rounds) - 1))]),
        ],
        lambda: stacked(
            start,
            table(0),
            *map(lowering, range(1, len(rounds))),
            f"Nothing more falls: φ = φ_[{len(rounds)}].",
        ),
    )


def _after(edges: Edges, start: str, word: str) -> dict[str, Weight]:
    """The cost of the best path on a word from one state, to each state that it reaches."""
    costs: dict[str, Weight] = {start: 0}
    for letter in word:
        offers = [(costs[p] + w, q) for p, x, q, w in edges if x == letter and p in costs]
        costs = {q: cost for cost, q in sorted(offers, reverse=True)}
    return dict(sorted(costs.items()))


def _loops(edges: Edges, start: str, u: str, v: str) -> dict[str, Weight]:
    """The cost of v at each state that u reaches and at which v loops."""
    return {q: costs[q] for q in _after(edges, start, u) if q in (costs := _after(edges, q, v))}


def _and(things: Sequence[object]) -> str:
    return f"{', '.join(map(str, things[:-1]))} and {things[-1]}"


def _twins(dice: Dice) -> Problem | None:
    A = dice.given("A", _drawn(dice, _TROPICAL, "pqrs", 8, (1, 2, 3), "xy"))
    dice.needs_structure(A.structure, "tropical")
    dice.needs(len([*A.initial.support()]) == 1, "Give it one initial state.")
    [first] = (str(A.states[at]) for at, _ in A.initial.support())
    edges = [(str(p), x, str(q), w) for p, x, q, w in A.edges()]
    words = ["".join(word) for size in (1, 2, 3) for word in product(A.alphabet, repeat=size)]
    forks = [u for u in words if len(_after(edges, first, u)) > 1]
    costs = (((u, v), [*_loops(edges, first, u, v).values()]) for v in words for u in forks)
    siblings = ((pair, len(set(each)) > 1) for pair, each in costs if len(each) > 1)
    # The first siblings that a learner meets must agree, and no single letter may do for v.
    if dice.is_fussy and next(siblings, (None, True))[1]:
        return None
    u, v = next((pair for pair, differ in siblings if differ), ("", ""))
    dice.needs(v, "No words of up to three letters show that it lacks the twins property.")
    if dice.is_fussy and (len(v) < 2 or len(u + v) > 4 or len(trim(A)) < len(A)):
        return None
    loops = _loops(edges, first, u, v)

    def fault(yours: tuple[str, str]) -> str | None:
        start, loop = yours
        reached, found = [*_after(edges, first, start)], _loops(edges, first, start, loop)
        if len(set(found.values())) > 1:
            return None
        if len(set(_loops(edges, first, loop, start).values())) > 1:
            return "Your words are swapped: u leads to the two states, and v loops at them."
        if len(reached) < 2:
            where = f"only to {reached[0]}" if reached else "nowhere"
            return f"Your u leads {where}. It must lead to two states."
        if not loop:
            return "The empty word costs 0 at every state. Let v go round a cycle."
        lead = f"Your u leads to {_and(reached)}"
        if len(found) < 2:
            where = f"only at {min(found)}" if found else "at none of them"
            return f"{lead}, but v loops {where}. It must lead each of two states back to itself."
        cost = min(found.values())
        return f"{lead}, but the best loop on v costs {cost} at {_and([*found])} alike."

    def path(q: str) -> str:
        steps = ([edge for edge in edges if edge[1] == x] for x in v)
        walks = (w for w in product(*steps) if [q, *(e[2] for e in w)] == [*(e[0] for e in w), q])
        best = min(walks, key=lambda walk: sum(edge[3] for edge in walk))
        route = "".join(f" –{x}→ {target}" for _, x, target, _ in best)
        terms = " + ".join(str(edge[3]) for edge in best)
        return f"At {q} the best loop is {q}{route}, which costs {terms} = {loops[q]}."

    asked = (
        "Over the tropical structure, show that this automaton lacks the twins property. Find a "
        "word u that leads to two states, and a word v that loops at both, at different costs."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        (u, v),
        NamedWords("".join(A.alphabet), "uv"),
        fault,
        [
            "List the pairs of states that one word leads to. Follow both states of a pair at "
            "once, until both are back. If v has several loops at a state, the cheapest counts.",
            f"One answer has u = {u}, and a v of {len(v)} letters.",
        ],
        lambda: stacked(
            f"Take u = {u} and v = {v}. Then u leads to {_and([*_after(edges, first, u)])}.",
            *map(path, loops),
            "The costs differ, so the twins property fails.",
        ),
    )


KINDS = [
    Kind("greatest_simulation", 12, HARD, "The greatest simulation", _simulation),
    Kind("twins", 12, HARD, "Siblings that are not twins", _twins),
]
