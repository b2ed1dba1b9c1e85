"""How much of a wrong answer is right."""

from collections.abc import Hashable, Iterable, Set
from contextlib import suppress
from itertools import chain, combinations
from operator import eq
from typing import Any, NamedTuple

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.reshape import trim
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.errors import FuzzydaError
from fuzzyda.practice.forms import Entries, ManyWords, Pairs
from fuzzyda.practice.judging import WithWeightedEdges
from fuzzyda.practice.problem import Problem


class Share(NamedTuple):
    right: int
    out_of: int
    what: str


def share(problem: Problem, yours: Any) -> Share | None:
    """What a wrong answer earns, as its form has read it. None is for all or nothing."""
    found = _by_form(problem, yours) if problem.has_one_answer else None
    if not found or not 0 < found.right < found.out_of or _repeats_a_given(problem, yours):
        return None
    return found


def can_be_guessed(problem: Problem) -> bool:
    form = problem.form
    is_array = isinstance(form, Entries) and len(form.places) > 1
    return is_array and is_guess(problem, form.read(problem.answer))


def is_guess(problem: Problem, yours: Any) -> bool:
    """Whether an answer has nothing right but what can be written down without any work."""
    form = problem.form
    if isinstance(form, ManyWords):
        return bool(form.alphabet) and all(len(word) < 2 for word in yours)
    if isinstance(yours, Automaton):
        table, letters, arrows = _Table(yours), yours.alphabet, len([*yours.edges()])
        is_blind = all(len({table.move(q, x)[0] for x in letters}) == 1 for q in yours.states)
        needed = len([*trim(form.read(problem.answer)).edges()])
        return arrows <= len(letters) or 2 * arrows < needed or (is_blind and len(letters) > 1)
    if not isinstance(form, Entries):
        return False
    zero, one, key = form.structure.zero, form.structure.one, form.read(problem.answer)
    guesses = [[each] * len(key) for each in (zero, one, *getattr(form, "names", ()))]
    if form.rows and form.columns:
        guesses.append([one if row == column else zero for row, column in form.places])
    right = [at for at, entry in enumerate(key) if yours[at] == entry]
    # Mostly a guess, with nothing right that the guess has not. One changed entry is no work.
    near = (guess for guess in guesses if 2 * sum(map(eq, guess, yours)) > len(key))
    has_no_more = any(all(guess[at] == key[at] for at in right) for guess in near)
    automata = [A for A in problem.given.values() if isinstance(A, Automaton)]
    parts = [[*part] for A in automata for part in (A.initial, A.final)]
    parts += [[*chain(*delta)] for A in automata for delta in A.transitions.values()]
    return has_no_more or len(set(yours)) == 1 or yours in parts


def _by_form(problem: Problem, yours: Any) -> Share | None:
    form, answer = problem.form, problem.answer
    if isinstance(form, Entries):
        pairs = zip(yours, form.read(answer), strict=True)
        counted = [(a, b) for a, b in pairs if not a == b == form.structure.zero]
        right = sum(a == b for a, b in counted)
        return Share(right, len(counted), "entries that are not zero in your answer or the key")
    if isinstance(form, ManyWords):
        return _overlap(yours, form.read(set(answer)), "words in your answer or the key")
    if isinstance(form, Pairs):
        due, every = form.read(answer), set(map(frozenset, combinations(form.states, 2)))
        named = _overlap(yours, due, "pairs in your answer or the key")
        others = _overlap(every - yours, every - due, "pairs that you or the key leave out")
        return min(named, others, key=lambda each: each.right / max(each.out_of, 1))
    is_table = isinstance(answer, DeterministicAutomaton | TransitionTree)
    if is_table or isinstance(form, WithWeightedEdges):
        return _cells(yours, form.read(answer))
    return None


def _overlap(yours: Set[Any], due: Set[Any], what: str) -> Share:
    return Share(len(yours & due), len(yours | due), what)


def _repeats_a_given(problem: Problem, yours: Any) -> bool:
    for given in problem.given.values():
        with suppress(FuzzydaError, TypeError, ValueError):
            read = problem.form.read(given)
            if isinstance(read, Automaton) and (cells := _cells(yours, read)):
                if cells.right == cells.out_of:
                    return True
            elif read == yours:
                return True
    return False


_SINK = object()


class _Table:
    """An automaton with one initial state, in which a missing edge leads to a sink."""

    def __init__(self, A: Automaton) -> None:
        edges = list(A.edges())
        self.starts = [A.states[at] for at, _ in A.initial.support()]
        self._moves = {(p, x): (q, weight) for p, x, q, weight in edges}
        self.is_one = len(self.starts) == 1 and len(self._moves) == len(edges)
        self._final, self._structure = dict(zip(A.states, A.final, strict=True)), A.structure

    def move(self, state: Hashable, letter: str) -> tuple[Hashable, Weight]:
        return self._moves.get((state, letter), (_SINK, self._structure.one))

    def final(self, state: Hashable) -> Weight:
        return self._final.get(state, self._structure.zero)


def _cells(yours: Automaton, key: Automaton) -> Share | None:
    """A row has a cell for each letter, and one for the final weight."""
    your_table, table = _Table(yours), _Table(key)
    if not (your_table.is_one and table.is_one):
        return None
    match, rows = _matched(your_table, table, key.alphabet)
    right = 0
    for state, your_state in match.items():
        right += table.final(state) == your_table.final(your_state)
        for letter in key.alphabet:
            target, weight = table.move(state, letter)
            if target in match:
                right += (match[target], weight) == your_table.move(your_state, letter)
    return Share(right, max(rows, len(yours)) * (len(key.alphabet) + 1), "cells of the table")


def _matched(yours: _Table, key: _Table, alphabet: Iterable[str]) -> tuple[dict[Any, Any], int]:
    """Your state for each of the key's that you have found, and how many the key has.

    It is the one that the same first word reaches, unless that already stands for another.
    """
    reached = {key.starts[0]: yours.starts[0]}
    waiting = [*reached]
    for state in waiting:
        for letter in alphabet:
            if (target := key.move(state, letter)[0]) not in reached:
                reached[target] = yours.move(reached[state], letter)[0]
                waiting.append(target)
    first: dict[Hashable, Hashable] = {}
    for state, your_state in reached.items():
        first.setdefault(your_state, state)
    return {state: your_state for your_state, state in first.items()}, len(reached)
