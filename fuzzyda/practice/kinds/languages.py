"""Exercises on what an automaton means: design one, repair one, tell two apart."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import reduce
from itertools import permutations, product
from operator import ne
from typing import Any

from fuzzyda.algebra.calculation import Rules
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import equivalent, inclusion_degree
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError, counted, quoted
from fuzzyda.practice.dice import DEGREES, Dice
from fuzzyda.practice.forms import Entries, OneWord
from fuzzyda.practice.judging import AnAutomaton, language_fault, run
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, titled
from fuzzyda.practice.table_feedback import language_or_cell_fault
from fuzzyda.regular.expression import regex
from fuzzyda.regular.operations import union
from fuzzyda.slips import REVERSED_RESIDUUM, only_mistake, results_of_slips

_ANY = "Answer with an `fz.Automaton`."
_UNDECIDABLE = "Over {} an answer cannot always be judged. Use boolean, godel or lukasiewicz."
_PATTERNS = {"begins with": "{}(x+y)*", "ends with": "(x+y)*{}", "contains": "(x+y)*{}(x+y)*"}
_MOST_TO_REPAIR = 5
_SEMANTICS = "initial", "transition", "run"


def _graded(relation: str, word: str, degree: Weight) -> Automaton:
    """The words that meet a condition, each to the given degree."""
    D = determinize(regex(_PATTERNS[relation].format(word)))
    return DeterministicAutomaton("godel", D.alphabet, D.successors, [degree * w for w in D.final])


def _are_rules(rules: Any) -> bool:
    match rules:
        case [[str(first), str(u), high], [str(second), str(v), low]]:
            are_known = {first, second} <= {*_PATTERNS} and {*u, *v} <= {*"xy"}
            return are_known and named("godel").weight(high) >= named("godel").weight(low)
    return False


def _design(dice: Dice) -> Problem | None:
    high, low = sorted(dice.degrees(named("godel"), 2), reverse=True)
    rules = [
        (dice.pick(list(_PATTERNS)), dice.word("xy", 1, 2, 2), degree) for degree in (high, low)
    ]
    rules = dice.given("rules", rules)
    example = '[("ends with", "xy", 0.8), ("contains", "x", 0.3)]'
    dice.needs(_are_rules(rules), f"Give two rules on x and y, the higher degree first: {example}.")
    high, low = (named("godel").weight(degree) for _, _, degree in rules)
    D = determinize(union(_graded(*rules[0][:2], high), _graded(*rules[1][:2], low)))
    if dice.is_fussy and (not 4 <= len(D) <= 6 or len(set(D.final)) < 3):
        return None
    first, second = (f"{degree} if it {relation} {word}" for relation, word, degree in rules)
    asked = f"Over {over(D.structure)}, design an automaton with the letters x and y that gives a "
    asked += f"word the degree {first}, otherwise {second}, and otherwise 0."
    return Problem(
        lambda: paragraph(asked),
        {"rules": rules},
        D,
        AnAutomaton.by_table(D.structure, "xy"),
        lambda yours: language_or_cell_fault(yours, D),
        [
            "It need not be deterministic, and of all the paths for a word the best one counts.",
            "Build an ordinary automaton for each condition, and put the two side by side.",
            f"Give their final states the weights {high} and {low}.",
        ],
        lambda: stacked(
            "An automaton for each condition, side by side, will do. Determinized, they become "
            "this one, whose state q_[u] remembers what matters about the word u.",
            shown(D),
        ),
    )


def _weights(A: Automaton, order: Sequence[int]) -> list[Weight]:
    """Every weight of an automaton, with its states taken in some order."""
    ends = [vector[p] for vector in (A.initial, A.final) for p in order]
    return ends + [A.transitions[x][p, q] for x in sorted(A.alphabet) for p in order for q in order]


def _with_edge(A: Automaton, p: Any, x: Any, q: Any, weight: Any) -> Automaton:
    edges = [edge for edge in A.edges() if edge[:3] != (p, x, q)] + [(p, x, q, weight)]
    initial, final = (dict(zip(A.states, each, strict=True)) for each in (A.initial, A.final))
    return Automaton.from_edges(A.structure, edges, initial, final, A.states, A.alphabet)


def _changes(A: Automaton, B: Automaton) -> int:
    """In how few weights two automata differ, whichever way their states are matched."""
    ours, orders = _weights(A, range(len(A))), permutations(range(len(A)))
    return min(sum(map(ne, ours, _weights(B, order))) for order in orders)


@dataclass(frozen=True)
class _Repaired(AnAutomaton):
    """The automaton after the repair, or just the edge that changes."""

    def read(self, given: Any) -> Automaton:
        if self.start and isinstance(given, tuple | list):
            if len(given) != 4:
                raise InputError(f"The edge is {quoted(given)}, and it needs four parts.")
            p, x, q, weight = given
            if {p, q} - set(self.start.states) or x not in self.start.alphabet:
                raise InputError(
                    f"There is no edge from {quoted(p)} on {quoted(x)} to {quoted(q)}."
                )
            return _with_edge(self.start, p, x, q, self.structure.weight(weight))
        return super().read(given)


def _damaged(dice: Dice, A: Automaton) -> Automaton:
    """A copy with one weight changed."""
    p, x, q = dice.pick(A.states), dice.pick(A.alphabet), dice.pick(A.states)
    return _with_edge(A, p, x, q, dice.pick([A.structure.zero, A.structure.one, *A.final]))


def _differing(A: Automaton, B: Automaton) -> list[tuple[Any, str, Any, Weight]]:
    """The edges of A, with their weights, that B weighs otherwise. The two have the same states."""
    places = product(A.states, A.alphabet, A.states)
    edges = ((p, x, q, A.transitions[x][p, q]) for p, x, q in places)
    return [(p, x, q, weight) for p, x, q, weight in edges if B.transitions[x][p, q] != weight]


def _witness(dice: Dice, A: Automaton, B: Automaton) -> str | None:
    """A shortest word that tells two automata apart, unless it is too short to be of interest."""
    dice.needs(A.structure is B.structure, "Give both the same structure.")
    dice.needs({*A.alphabet} == {*B.alphabet}, "Give both the same letters.")
    word = equivalent(A, B).witness
    dice.needs(word is not None, "The two have the same language. Change one.")
    return None if dice.is_fussy and len(word or "") < 2 else "".join(word or "")


def _repaired(dice: Dice, B: Automaton, D: Automaton) -> Automaton:
    """B with one edge changed, so that it has the language of D."""
    weights = sorted({0, 1, *B.final, *D.final, *(edge[3] for edge in B.edges())})
    changes = product(B.states, B.alphabet, B.states, weights)
    mended = (A for change in changes if equivalent(A := _with_edge(B, *change), D))
    found = next(mended, None)
    dice.needs(found, "No edge of A, set to a weight that either has, gives the language of D.")
    return found or B


def _repair(dice: Dice) -> Problem | None:
    A = dice.automaton(dice.structure("godel"), density=0.45)
    B, own = dice.given("A", _damaged(dice, A)), dice.given("D", None)
    dice.needs(len(dice.fixed) != 1, "Give both A, which has the fault, and D.")
    dice.needs_structure(B.structure, "boolean", "godel", "lukasiewicz")
    dice.needs(len(B) <= _MOST_TO_REPAIR, f"Give A at most {_MOST_TO_REPAIR} states.")
    if (word := _witness(dice, own or A, B)) is None:
        return None
    A, D = (_repaired(dice, B, own), own) if own else (A, determinize(A))
    if not own and (not 3 <= len(D) <= 5 or len(set(D.final)) < 3):
        return None
    [edge] = _differing(A, B)

    def fault(yours: Automaton) -> Html | str | None:
        if len(yours) != len(B):
            return f"Keep the {len(B)} states."
        if (count := _changes(B, yours)) > 1:
            return f"You have changed {count} weights, and may change only one."
        return language_fault(yours, D)

    asked = f"Over {over(A.structure)}, A should have the language of D. Repair it, by changing "
    example = f'("{B.states[0]}", "{B.alphabet[0]}", "{B.states[min(1, len(B) - 1)]}", 0.5)'
    how = f"Answer with the new edge, such as `{example}`, or with the whole automaton."
    return Problem(
        lambda: stacked(asked + "just one weight.", titled("A", B), titled("D", D)),
        {"A": B, "D": D},
        A,
        _Repaired(A.structure, "".join(B.alphabet), how, B),
        fault,
        [
            "Find a short word on which the two differ. The fault is on one of its paths.",
            f"They differ on {spelled(word)}.",
            f"One repair is in row {edge[0]} of δ_[{edge[1]}].",
        ],
        lambda: stacked(
            paragraph(
                f"On {spelled(word)}, A runs ",
                run(B, word),
                f" and gives {B(word)}, not {D(word)}.",
            ),
            "Set the weight from {} on {} to {} to {}.".format(*edge),
            paragraph(
                "The run is then ", run(A, word), ", and every word weighs the same as in D."
            ),
        ),
    )


def _distinguish(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.given("B", dice.automaton(dice.structure("godel"), density=0.45)))
    B = dice.given("B", other := _damaged(dice, A))
    A = other if A is B else A
    if (word := _witness(dice, A, B)) is None:
        return None
    hints = [f"A shortest such word has {counted(len(word), 'letter')}."]
    are_alike = (A.states, A.initial, A.final) == (B.states, B.initial, B.final)
    if are_alike and len(edges := _differing(A, B)) == 1:
        hints[:0] = [
            "They differ in one weight. The word must use that edge on its best path.",
            "It is the edge from {} on {} to {}.".format(*edges[0]),
        ]
    asked = f"Over {over(A.structure)}, find a word to which A and B give different degrees."
    return Problem(
        lambda: stacked(asked, titled("A", A), titled("B", B)),
        {"A": A, "B": B},
        word,
        OneWord("".join(A.alphabet)),
        lambda u: f"Both give {spelled(u)} the degree {A(u)}." if A(u) == B(u) else None,
        hints,
        lambda: stacked(
            f"A shortest one is {spelled(word)}.",
            paragraph("A: ", run(A, word), f", of degree {A(word)}."),
            paragraph("B: ", run(B, word), f", of degree {B(word)}."),
        ),
    )


def _derivative(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.automaton(dice.structure("godel", "lukasiewicz"), density=0.6))
    dice.needs(A.structure.is_locally_finite, _UNDECIDABLE.format(A.structure.name))
    first, last = A.alphabet[0], A.alphabet[-1]
    answer = A.derivative(word := dice.given("word", dice.pick([first + last, last + first])))
    dice.needs(word, "The derivative by the empty word is the language itself. Give a longer one.")
    if dice.is_fussy:
        mistakes = A, A.derivative(word[::-1]), A.derivative(word, side="right")
        if set(answer.initial) <= {0, 1} or not any(map(answer, ["", first, last])):
            return None
        if any(equivalent(answer, mistake) for mistake in mistakes):
            return None
    asked = (
        f"Let f be the language of this automaton, over {over(A.structure)}. Build an automaton "
        f"for the derivative ({word})⁻¹f, which gives v the degree f({word}v)."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A, "word": word},
        answer,
        AnAutomaton(A.structure, "".join(A.alphabet), _ANY, A),
        lambda yours: language_fault(yours, answer),
        [f"f({word}v) = σ ∘ δ_[{word}] ∘ δ_[v] ∘ τ. Move the brackets.", "Only σ has to change."],
        lambda: stacked(
            paragraph("Keep δ and τ, and start where the word ends: ", run(A, word), "."),
            shown(answer),
        ),
    )


def _semantics(dice: Dice) -> Problem | None:
    structure = named("tropical-bimonoid")
    rows = [[dice.below(5) for _ in "pq"] for _ in range(4)]
    A = dice.given("A", Automaton(structure, rows[0], {"x": rows[1:3]}, rows[3]))
    dice.needs_structure(A.structure, structure.name)
    dice.needs("x" in A.alphabet and len(A) <= 3, "Give it the letter x, and at most 3 states.")
    weights, delta = [A("xx", each) for each in _SEMANTICS], A.transitions["x"]
    if dice.is_fussy and len(set(weights)) < 3:
        return None
    runs = [
        min(A.initial[p], delta[p, q], delta[q, r], A.final[r])
        for p, q, r in product(range(len(A)), repeat=3)
    ]

    def fault(yours: list[Weight]) -> str | None:
        wrong = [n for n, a, b in zip(_SEMANTICS, yours, weights, strict=True) if a != b]
        if wrong and sorted(yours) == sorted(weights):
            return "Those are the three numbers, in another order."
        return f"Look again at the {wrong[0]} semantics." if wrong else None

    asked = "In the tropical bimonoid ⊕ is + and ⊗ is min. Give the weight of xx in the initial "
    return Problem(
        lambda: stacked(asked + "algebra, the transition and the run semantics.", shown(A)),
        {"A": A},
        weights,
        Entries(structure, _SEMANTICS),
        fault,
        [
            "The first is ((σ δ) δ) τ, and the second (σ (δ δ)) τ. "
            f"The third adds up all {len(runs)} paths.",
            f"σ δ = {A.initial @ delta}.",
        ],
        lambda: stacked(
            paragraph("Initial algebra: ", run(A, "xx"), f", and with τ, {weights[0]}."),
            f"Transition: δ δ has the rows {tuple(delta @ delta)}. After σ that is "
            f"{A.initial @ (delta @ delta)}, and with τ, {weights[1]}.",
            f"Run: {' + '.join(map(str, runs))} = {weights[2]}.",
        ),
    )


def _inclusion(dice: Dice) -> Problem | None:
    structure = dice.structure("godel", "lukasiewicz")
    own = dice.given("A", dice.given("B", None))
    structure, letters = (own.structure, own.alphabet) if own else (structure, ("x", "y"))
    dice.needs_structure(structure, *DEGREES)

    def drawn(names: str) -> DeterministicAutomaton:
        successors = [[dice.below(len(names)) for _ in letters] for _ in names]
        final = dice.degrees(structure, len(names)) or dice.rows(structure, 1, len(names))[0]
        return DeterministicAutomaton(structure, letters, successors, final, list(names))

    A, B = dice.given("A", drawn("pq")), dice.given("B", drawn("rst"))
    dice.needs({*A.alphabet} == {*B.alphabet}, "Give both the same letters.")
    met, waiting = {(0, 0): ""}, [""]
    for longer in (word + x for word in waiting for x in letters):
        if met.setdefault((A.after(longer), B.after(longer)), longer) == longer:
            waiting.append(longer)
    answer = inclusion_degree(A, B)
    terms = {u: structure.residuum(A(u), B(u)) for u in met.values()}
    is_dull = not 4 <= len(met) <= 5 or answer == terms[""] or None in (*A.words, *B.words)
    if dice.is_fussy and is_dull:
        return None

    def by(rules: Rules) -> Weight:
        return reduce(rules.meet, (rules.residuum(A(u), B(u)) for u in terms))

    def fault(yours: list[Weight]) -> str | None:
        if yours[0] == answer:
            return None
        slip = only_mistake(yours[0], results_of_slips(structure, by, uses_residuum=True))
        if slip == REVERSED_RESIDUUM:
            return said("That is the degree to which B is included in A. ", slip)
        if slip:
            return slip
        if yours[0] > answer:
            return "Some word u has a smaller A(u) → B(u)."
        return "No word gives so little. Count only the pairs of states that one word reaches."

    rows = [m.row([m.left(spelled(u)), m.left(f"{A(u)} → {B(u)} = {t}")]) for u, t in terms.items()]
    asked = f"Over {over(structure)}, to what degree is the language of A included in that of B?"
    return Problem(
        lambda: stacked(asked, titled("A", A), titled("B", B)),
        {"A": A, "B": B},
        answer,
        Entries(structure),
        fault,
        [
            "It is the least of A(u) → B(u), over all words u.",
            f"Run both at once. Words reach {len(met)} different pairs of states.",
        ],
        lambda: stacked(
            "These words reach every pair of states that any word does.",
            m.beside(m.table(rows)),
            said(f"The least is {answer}."),
        ),
    )


KINDS = [
    Kind("distinguishing_word", 2, STANDARD, "Tell two automata apart", _distinguish),
    Kind("derivative", 2, STANDARD, "A derivative", _derivative),
    Kind("three_semantics", 2, STANDARD, "Three semantics", _semantics),
    Kind("design", 2, HARD, "Design a fuzzy automaton", _design),
    Kind("repair", 2, HARD, "Repair an automaton", _repair),
    Kind("language_inclusion", 6, WARM_UP, "A degree of language inclusion", _inclusion),
]
