"""Endless trees: find what fades, prove a language infinite, and factorize."""

from collections.abc import Hashable, Sequence
from functools import reduce
from math import lcm
from operator import matmul

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import given_tables
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.relations import transitive_closure
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import why_not_deterministic
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.factorization import FACTORIZATION, by_factorization
from fuzzyda.constructions.fading import pumps_of
from fuzzyda.display.algebra import value
from fuzzyda.display.arithmetic import worked
from fuzzyda.display.markup import Html
from fuzzyda.errors import counted
from fuzzyda.formulas.text import Spelling
from fuzzyda.formulas.working import Instance, Scope
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.forms import Entries, NamedWords
from fuzzyda.practice.judging import WithWeightedEdges
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, tables, traced
from fuzzyda.practice.table_feedback import table_fault, tree_working
from fuzzyda.slips import Task

_PRODUCT, _TROPICAL = named("product"), named("tropical")
# Most quotients are no fun by hand, so the product structure needs more throws for an even share.
_STRUCTURES = "product", "product", "product", "tropical"
_MOST_TO_PUMP = 4


def period(states: int) -> int:
    """The supports of the powers of a small matrix repeat by this many, from this power on."""
    return lcm(*range(1, max(3, states) + 1))


def _weights(dice: Dice, structure: Structure, count: int) -> list[Weight]:
    """Weights that are not zero, and are easy to divide by."""
    pool = range(7) if structure is _TROPICAL else [Exact(k, 10) for k in (1, 2, 4, 5, 8, 10)]
    return [structure.weight(dice.pick(pool)) for _ in range(count)]


def _normalized(structure: Structure, entries: Sequence[Weight]) -> list[Weight]:
    factor = structure.sum(entries)
    return [structure.divide(entry, factor) for entry in entries]


def _how_to_normalize(structure: Structure) -> str:
    if structure is _TROPICAL:
        return "Subtract the least entry from every entry."
    return "Divide every entry by the greatest."


def _is_short(entries: Sequence[Weight]) -> bool:
    return all(100 * entry % 1 == 0 for entry in entries)


def _vertex(dice: Dice) -> Problem | None:
    structure, names = dice.structure(*_STRUCTURES), dice.names(("a", "b", "c"))
    dice.needs_structure(structure, "product", "tropical")
    entries = _normalized(structure, _weights(dice, structure, len(names)))
    nu = dice.given("nu", Vector(structure, entries, names))
    rows = [_weights(dice, structure, len(names)) for _ in names]
    delta = dice.given("delta", Matrix(structure, rows, names))
    moved = list(nu @ delta)
    dice.needs(structure.sum(moved) != structure.zero, "ν ∘ δ is zero, and has no factor.")
    answer = _normalized(structure, moved)
    is_dull = answer in (moved, list(nu)) or len(set(answer)) < 3
    if dice.is_fussy and (is_dull or not _is_short([*nu, *moved, *answer])):
        return None
    A = Automaton.of(names, nu, {"x": delta}, nu)
    task = Task.of(Instance(FACTORIZATION.child, Scope(A, Spelling("ν")), nu, x="x"))

    def fault(yours: list[Weight]) -> Html | str | None:
        if yours != moved and structure.sum(yours) != structure.one:
            best = "least" if structure is _TROPICAL else "greatest"
            return f"That is not normalized: its {best} entry should be {structure.one}."
        return task.fault(yours)

    asked = said(f"Over {over(structure)}, compute the next vertex, ", task.parts[-1].name, ".")
    rule, factor = _how_to_normalize(structure), structure.sum(moved)
    return Problem(
        lambda: stacked(paragraph(asked), tables(structure, given_tables(task.parts))),
        {"structure": structure, "nu": nu, "delta": delta},
        Vector(structure, answer, names),
        Entries(structure, names),
        fault,
        [f"First take a Nerode step. {rule}", task.hints()[1]],
        lambda: stacked(
            worked(task.parts[:1]),
            f"{rule} That takes out {factor}, and leaves {Vector(structure, answer)}.",
        ),
    )


def _support(vector: Vector) -> list[int]:
    return [at for at, _ in vector.support()]


def _feeders(S: list[int], delta: Matrix) -> dict[int, int | None]:
    """For each state of S, a state on a cycle of ones in S that leads to it. None if it fades."""
    paths = transitive_closure(delta)
    on_cycles = [p for p in S if paths[p, p] == 1]
    return {
        q: q if q in on_cycles else next((p for p in on_cycles if paths[p, q]), None) for q in S
    }


def _fading(dice: Dice) -> Problem | None:
    names, pool = tuple("abcde"), [1, 1, *dice.degrees(_PRODUCT, 2)]
    # An edge into every state keeps the support full.
    pairs = {(dice.pick(names), q) for q in (*names, dice.pick(names), dice.pick(names))}
    edges = [(p, "x", q, dice.pick(pool)) for p, q in sorted(pairs)]
    if dice.is_fussy and (len(edges) < len(names) + 2 or sum(p == q for p, q in pairs) > 1):
        return None
    A = dice.given("A", Automaton.from_edges(_PRODUCT, edges, names, [], names))
    dice.needs_structure(A.structure, "product")
    names, x = tuple(map(str, A.states)), A.alphabet[0]
    delta, S = A.transitions[x], sorted(_support(A.initial))
    is_full = len(S) == len(A) == len(_support(A.initial @ delta))
    dice.needs(is_full, f"Let every state be initial, and have an edge on {x} into it.")
    feeders = _feeders(S, delta)
    fades = [int(feeders[q] is None) for q in S]
    fed = [q for q in S if feeders[q] not in (None, q)]
    if dice.is_fussy and (sum(fades) < 2 or not fed):
        return None

    def fault(yours: list[Weight]) -> str | None:
        if missed := [q for q in S if fades[q] and not yours[q]]:
            return f"You have missed {counted(len(missed), 'state')}. Follow the edges backwards."
        if extra := [names[q] for q in S if yours[q] and not fades[q]]:
            return f"The entry for {extra[0]} does not tend to 0. What leads to that state?"
        return None

    def reason(q: int) -> str:
        if (p := feeders[q]) is None:
            return f"{names[q]} fades: no cycle of ones leads to it."
        if p == q:
            return f"{names[q]} does not fade: it lies on a cycle of ones."
        return f"{names[q]} does not fade: the cycle of ones through {names[p]} leads to it."

    asked = (
        f"Over the product structure, take u = ε and v = {x}. Which states fade? "
        "Write 1 for each state that does, and 0 for each that does not."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        Vector("boolean", fades, names),
        Entries(named("boolean"), names),
        fault,
        [
            "Find the cycles whose weights are all 1. Whatever they lead to does not fade.",
            f"State {reason((fed or S)[0])}",
            f"There are {sum(fades)} states that fade.",
        ],
        lambda: stacked(*(f"State {reason(q)}" for q in S)),
    )


def _takes_endless_values(A: Automaton, u: str, v: str, w: str) -> bool:
    """Whether the words uvᵏw have infinitely many weights.

    The test for fading is exact once the supports stand still. They do so on each class of k
    modulo the period, so a triple passes even if the lecture's theorem does not apply as it stands.
    """
    unit = Matrix.identity(A.structure, len(A))
    delta = reduce(matmul, map(A.transitions.__getitem__, v), unit)
    loop = reduce(matmul, [delta] * period(len(A)))
    vector, ends = A.derivative(u).initial @ loop, _support(A.derivative(w, "right").final)
    for _ in range(period(len(A))):
        feeders = _feeders(_support(vector), loop)
        if {feeders[q] for q in ends if q in feeders} == {None}:
            return True
        vector = vector @ delta
    return False


def _pumping(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.automaton(_PRODUCT, degrees=1, density=0.4))
    dice.needs_structure(A.structure, "product")
    dice.needs(len(A) <= _MOST_TO_PUMP, f"Give it at most {_MOST_TO_PUMP} states.")
    by_a_letter = (_takes_endless_values(A, "", x, "") for x in A.alphabet)
    if dice.is_fussy and (not why_not_deterministic(A) or any(by_a_letter)):
        return None
    proof = pumps_of(A).get("language")
    dice.needs(proof, "No words uvᵏw were found that take infinitely many weights in it.")
    assert proof
    u, v, w = ("".join(A.alphabet[x] for x in word) for word in (proof.u, proof.v, proof.w))
    if dice.is_fussy and len(u + v + w) > 4:
        return None

    def fault(yours: tuple[str, str, str]) -> str | None:
        if _takes_endless_values(A, *yours):
            return None
        start, loop, end = yours
        if not loop:
            return "With v empty, these are all one word."
        weights = [A(start + loop * k + end) for k in range(2 * period(len(A)))]
        lead = f"For k = 0 to 4 your words weigh {', '.join(map(str, weights[:5]))}."
        if not any(weights[period(len(A)) :]):
            return f"{lead} For large k no path accepts them, so they all weigh 0."
        return f"{lead} Those that are not 0 stay away from 0: a cycle of ones holds them up."

    asked = (
        "Over the product structure, find words u, v and w such that the words uvᵏw, for k ≥ 0, "
        "take infinitely many weights in this automaton."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        (u, v, w),
        NamedWords("".join(A.alphabet), "uvw"),
        fault,
        [
            "Let v go round a cycle with a weight below 1. Reach it by u, and leave it by w.",
            "The best path counts. No accepting path may go round a cycle of ones in δ_[v].",
            f"One answer has v = {v}.",
        ],
        lambda: stacked(
            f"One of many is u = {spelled(u)}, v = {v} and w = {spelled(w)}.",
            f"For k = 0 to 3 the words weigh {', '.join(map(str, proof.values))}. "
            "These are never 0, and tend to 0.",
            "That is because no accepting path can go round a cycle of ones in δ_[v], so the "
            "longer it is, the more weights below 1 it has.",
        ),
    )


def _skeleton(A: Automaton) -> Automaton:
    """The same automaton without the weights of its edges and its start."""
    edges = [edge[:3] for edge in A.edges()]
    starts: list[Hashable] = [A.states[at] for at in _support(A.initial)]
    return Automaton.from_edges("boolean", edges, starts, [], A.states, A.alphabet)


def _factorization(dice: Dice) -> Problem | None:
    structure = dice.structure(*_STRUCTURES)
    rows = {x: [_weights(dice, structure, 2) for _ in "ab"] for x in "xy"}
    are_short = (_is_short(_normalized(structure, row)) for each in rows.values() for row in each)
    if dice.is_fussy and not all(are_short):
        return None
    A = Automaton(structure, [structure.one, structure.zero], rows, _weights(dice, structure, 2))
    A = dice.given("A", A)
    dice.needs_structure(structure := A.structure, "product", "tropical")
    F = by_factorization(A, max_states=dice.most(4))
    factors = [edge[3] for edge in F.edges()]
    entries = [entry for label in F.labels[1:] for entry in label]
    is_dull = len(F) < 4 or len(set(F.final)) < 2
    if dice.is_fussy and (is_dull or not _is_short([*factors, *entries, *F.final])):
        return None
    dice.needs(factors, "Its factorization has no edge.")
    source, letter, target, factor = next(iter(F.edges()))
    origin = "the root" if source == F.states[0] else source
    first = f"On {letter} ", origin, " leads to ", value(structure, F.labels[F.index(target)])

    working = tree_working(by_factorization, A)

    def fault(yours: Automaton) -> Html | str | None:
        if reason := why_not_deterministic(_skeleton(yours)):
            return f"Yours is not deterministic: {reason}."
        return table_fault(yours, F, "the factorization", A, working, has_weighted_edges=True)

    asked = f"Over {over(structure)}, determinize this automaton by factorization."
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        F,
        WithWeightedEdges.by_table(structure, "".join(A.alphabet)),
        fault,
        [
            f"Start from σ, and take a Nerode step. {_how_to_normalize(structure)} "
            "What you took out is the weight of the edge.",
            said(*first, f", with {factor}."),
            f"There are {len(F)} states.",
        ],
        lambda: traced(by_factorization, A),
    )


KINDS = [
    Kind("normalized_vertex", 11, WARM_UP, "The next normalized vertex", _vertex),
    Kind("fading", 11, STANDARD, "Which states fade?", _fading),
    Kind("infinite_language", 11, HARD, "Prove a language infinite", _pumping),
    Kind("factorization", 11, HARD, "A factorization", _factorization),
]
