"""Choosing a method: measure both trees, say which methods end, and follow a race."""

from collections.abc import Callable, Sequence

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.automata.reshape import trim
from fuzzyda.constructions.certificates import Certificate
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.minimization import minimize
from fuzzyda.constructions.nerode import nerode
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.markup import Html
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, traced

Method = Callable[..., DeterministicAutomaton]

_BOOLEAN, _NATURAL, _PRODUCT = map(named, ("boolean", "natural", "product"))
_TREES: dict[str, Method] = {"forward": nerode, "backward": reverse_nerode}
_OTHER = {"forward": "backward", "backward": "forward"}
_MOST_BY_HAND, _MOST_STRETCHES, _MOST_OF_AN_ANSWER = 6, 12, 5000
_BOTH_TREES = (
    "The forward tree starts at σ, and the child of v on x is v ∘ δ_[x]. The backward tree starts "
    "at τ, and the child is δ_[x] ∘ v."
)


def _turns(costs: Sequence[int], stretches: Sequence[int]) -> list[tuple[int, list[int]]]:
    """For each turn of a race: the route that runs, and the work that each has then done."""
    work, turns = [0] * len(costs), []
    while True:
        route = work.index(min(work))
        work[route] += costs[route]
        turns.append((route, list(work)))
        if work[route] == costs[route] * stretches[route]:
            return turns


def _race(dice: Dice) -> Problem | None:
    names = tuple(dice.names(("a", "b", "c")))
    given = {
        name: dice.given(name, Vector(_NATURAL, [2 + dice.below(most) for _ in names], names))
        for name, most in (("costs", 8), ("stretches", 6))
    }
    for each in given.values():
        dice.needs_structure(each.structure, "natural")
    costs, stretches = ([*map(int, each)] for each in given.values())
    dice.needs(
        len(costs) == len(stretches) > 1 and min(*costs, *stretches) > 0,
        "Give two or more routes, each with a cost and a number of stretches that are not 0.",
    )
    dice.needs(max(stretches) <= _MOST_STRETCHES, f"Give at most {_MOST_STRETCHES} stretches.")
    turns = _turns(costs, stretches)
    winner, work = turns[-1]
    # Simply taking turns would let the route with the fewest stretches win.
    is_dull = stretches[winner] == min(stretches) or len(set(costs)) < len(costs)
    if dice.is_fussy and (is_dull or not 6 <= len(turns) <= 10):
        return None

    def fault(yours: list[Weight]) -> str | None:
        for name, cost, done in zip(names, costs, yours, strict=True):
            if done % cost:
                return f"A stretch is never cut short, so {name} has done a multiple of {cost}."
        if not any(done == c * k for done, c, k in zip(yours, costs, stretches, strict=True)):
            return "In yours no route has just finished. The race ends as soon as one does."
        for name, done, due in zip(names, yours, work, strict=True):
            if done != due:
                rule = "Before each stretch, look for the route with the least work done."
                return f"Route {name} does {'less' if done > due else 'more'} than {done}. {rule}"
        return None

    def statement() -> Html:
        rows = [m.header("route", "cost of a stretch", "stretches to finish", centred=(0, 1, 2))]
        rows += [m.row(map(m.cell, row)) for row in zip(names, costs, stretches, strict=True)]
        return stacked(
            "These routes race. The one that has done the least work runs its next stretch, and of "
            "several such the first. How much work has each done when the race ends?",
            m.beside(m.table(rows)),
        )

    def solution() -> Html:
        rows = [m.header("runs", *names, centred=range(len(names) + 1))]
        rows += [m.row(map(m.cell, [names[route], *done])) for route, done in turns]
        return stacked(
            "The work that each route has done, after each turn:",
            m.beside(m.table(rows)),
            f"Route {names[winner]} has finished. It did {work[winner]} of the {sum(work)} units.",
        )

    return Problem(
        statement,
        given,
        Vector(_NATURAL, work, names),
        Entries(_NATURAL, names),
        fault,
        [
            "Keep a running total for each route. All start at 0, so the first route begins.",
            f"Route {names[winner]} wins, after {counted(len(turns), 'turn')} in all.",
        ],
        solution,
    )


def _sizes(dice: Dice) -> Problem | None:
    structure = dice.structure("boolean", "godel")
    A = dice.given("A", dice.automaton(structure, 3, 1))
    forward, backward = (tree(A, max_states=dice.most(_MOST_BY_HAND)) for tree in _TREES.values())
    minimal = minimize(forward)
    names, sizes = (*_TREES, "minimal"), [len(forward), len(backward), len(minimal)]
    is_dull = len(set(sizes)) < 3 or min(sizes) < 3 or len(minimal) == len(forward)
    if dice.is_fussy and (is_dull or not why_not_deterministic(A)):
        return None

    def fault(yours: list[Weight]) -> str | None:
        if yours == sizes:
            return None
        if yours[:2] == sizes[1::-1] != sizes[:2]:
            return "The two trees have changed places. The forward one starts at σ."
        if yours[2] > yours[0]:
            return "The minimal automaton is never larger than the forward tree."
        for name, got, due in zip(_TREES, yours, sizes, strict=False):
            if got < due:
                return f"The {name} tree has more. A zero vector counts."
            if got > due:
                return f"The {name} tree has fewer. Close a leaf as soon as it repeats."
        wanted = "more" if yours[2] < sizes[2] else "fewer"
        return f"Both trees are right, but the table has {wanted} different rows."

    def solution() -> Html:
        rows = [m.header("", *(value(A.structure, t) for t in backward.labels))]
        for s in forward.labels:
            degrees = [A.structure.show(s @ t) for t in backward.labels]
            rows.append(m.row(map(m.cell, [value(A.structure, s), *degrees])))
        return stacked(
            *(traced(tree, A) for tree in _TREES.values()),
            f"Compose each of the {sizes[0]} forward vectors with each of the {sizes[1]} backward "
            f"ones. That gives {counted(sizes[2], 'different row')}.",
            m.beside(m.table(rows)),
        )

    asked = (
        f"Over {over(A.structure)}, how many states have the forward tree (Nerode), the backward "
        "tree (reverse Nerode) and the minimal automaton? Give them in that order."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        Vector(_NATURAL, sizes, names),
        Entries(_NATURAL, names),
        fault,
        [
            _BOTH_TREES,
            "Make a table of σ_[u] ∘ τ_[v], with a row for each forward vector and a column for "
            "each backward one. The minimal automaton has a state for each different row.",
            f"The forward tree has {counted(sizes[0], 'state')}.",
        ],
        solution,
    )


def _fate(method: Method, A: Automaton, most: int | None) -> DeterministicAutomaton | Certificate:
    """The result of a method, or the proof that it never ends. A bare limit is passed on."""
    try:
        return method(A, max_states=most)
    except LimitExceeded as stopped:
        if isinstance(proof := stopped.certificate, Certificate):
            return proof
        raise


def _with_a_fading_loop(dice: Dice) -> Automaton:
    names, [degree] = tuple("abc"), dice.degrees(_PRODUCT, 1)
    weights = {(dice.pick(names), dice.pick(names)): dice.pick([1, 1, degree]) for _ in range(4)}
    weights[(state := dice.pick(names)), state] = degree
    edges = [(p, "x", q, weight) for (p, q), weight in sorted(weights.items())]
    initial, final = (dice.shuffled(names)[: dice.pick([1, 2])] for _ in range(2))
    return Automaton.from_edges(_PRODUCT, edges, initial, final, names)


def _ending(dice: Dice) -> Problem | None:
    A = dice.given("A", _with_a_fading_loop(dice))
    dice.needs_structure(A.structure, "product")
    if dice.is_fussy and len(trim(A)) < len(A):
        return None
    fates = [_fate(tree, A, dice.most(_MOST_BY_HAND)) for tree in _TREES.values()]
    fates.append(_fate(determinize, A, None))
    forward, backward, exists = (not isinstance(each, Certificate) for each in fates)
    # The two extremes are the commonest, and ask for no choice.
    if dice.is_fussy and forward == backward == exists and dice.below(4):
        return None
    names = "Nerode", "Brzozowski", "interior", "exists"
    answer = [*map(int, [forward, backward, forward and backward, exists])]

    def fault(yours: list[Weight]) -> str | None:
        if yours[2] != min(yours[:2]):
            return "The interior construction ends exactly when both trees are finite."
        if max(yours[:2]) > yours[3]:
            return "A method that ends has found a finite automaton, so one exists."
        for name, tree, got, due in zip(names, _TREES, yours, answer, strict=False):
            if got != due:
                return f"Look again at {name}. Does some entry of the {tree} vectors fade for ever?"
        if yours != answer:
            return "Both trees are endless. But how many different degrees do the words get?"
        return None

    def reason(what: str, fate: DeterministicAutomaton | Certificate) -> Html:
        if isinstance(fate, Certificate):
            told = paragraph(f"The {what} is infinite: ", fate.evidence)
            return Html(told.replace("…", "and so on."))
        if what == "minimal automaton":
            return paragraph(f"The {what} has {counted(len(fate), 'state')}.")
        vectors = m.join((value(A.structure, vector) for vector in fate.labels), ", ")
        return paragraph(f"The {what} has only these vectors: ", vectors, ".")

    asked = (
        "Over the product structure, does Nerode's construction end? Does Brzozowski's? Does the "
        "interior construction? And does a finite crisp-deterministic automaton for the language "
        "exist? Write 1 for yes and 0 for no, in that order."
    )
    needs = "Nerode needs the forward tree, Brzozowski the backward tree, and interiors need both."
    subjects = "forward tree", "backward tree", "minimal automaton"
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A},
        Vector(_BOOLEAN, answer, names),
        Entries(_BOOLEAN, names),
        fault,
        [
            f"{needs} {_BOTH_TREES}",
            "A loop below 1 makes an entry fade, unless a better path keeps that entry up.",
            said("The forward tree is ", "finite." if forward else "infinite."),
        ],
        lambda: stacked(*map(reason, subjects, fates), needs),
    )


def _lopsided(dice: Dice) -> Problem | None:
    structure = dice.structure("boolean", "godel")
    dice.needs_structure(structure, "boolean", "godel", "lukasiewicz")
    states, lead = dice.given("states", dice.pick([3, 4])), dice.given("lead", dice.pick([3, 4]))
    winner = dice.given("winner", dice.pick([*_TREES]))
    dice.needs(2 <= states <= 5, "Give 2 to 5 states.")
    dice.needs(winner in _TREES, "The winner is 'forward' or 'backward'.")
    dice.needs(lead > 0, "Give a lead of at least 1.")
    loser, A = _OTHER[winner], dice.automaton(structure, states, 1)
    small, large = (_TREES[name](A, max_states=dice.most(10)) for name in (winner, loser))
    found = len(large) - len(small)
    if len(set(small.final)) < 2 or found < lead or (dice.is_fussy and found > lead):
        return None

    def fault(yours: Automaton) -> str | None:
        if len(yours) > states:
            return f"Yours has {len(yours)} states, and may have at most {states}."
        trees = [_TREES[name](yours, max_states=_MOST_OF_AN_ANSWER) for name in (winner, loser)]
        if len(set(trees[0].final)) < 2:
            return f"Yours gives every word the degree {trees[0].final[0]}."
        if len(trees[1]) - len(trees[0]) < lead:
            return (
                f"Your {winner} tree has {counted(len(trees[0]), 'state')} and your {loser} tree "
                f"has {len(trees[1])}. That should be at least {len(trees[0]) + lead}."
            )
        return None

    asked = (
        f"Over {over(structure)}, find an automaton with at most {states} states and the letters x "
        f"and y, whose {loser} tree has at least {counted(lead, 'state')} more than its {winner} "
        "tree. Not all words may have the same degree."
    )
    deterministic = "it" if winner == "forward" else "its reverse"
    return Problem(
        lambda: paragraph(asked),
        {"structure": structure, "states": states, "winner": winner, "lead": lead},
        A,
        AnAutomaton(structure, "xy", "Answer with an `fz.Automaton`."),
        fault,
        [
            f"The {winner} tree is small if {deterministic} is deterministic. Then let the letters "
            f"move a set of states about, so that the {loser} tree meets many sets.",
            "Try your ideas in `fz.widgets.Workbench`. Reversing an automaton swaps its two trees.",
            f"One answer has τ = {A.final}, and trees of {len(small)} and {len(large)} states.",
        ],
        lambda: stacked("One of many.", shown(A), *(traced(tree, A) for tree in _TREES.values())),
    )


KINDS = [
    Kind("race", 10, WARM_UP, "Follow a race", _race),
    Kind("three_sizes", 10, STANDARD, "Two trees and the minimum", _sizes),
    Kind("which_end", 10, STANDARD, "Which methods end?", _ending),
    Kind("direction_wins", 10, HARD, "Let one direction win", _lopsided),
]
