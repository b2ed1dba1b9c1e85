"""Languages as lists of words: the first words of an automaton, and automata for finite sets."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence, Set
from itertools import islice
from typing import Any

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structures import NAMES, languages, named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.lazy import Lazy
from fuzzyda.automata.reshape import trim
from fuzzyda.automata.words import Word, abridged, as_word, spelled
from fuzzyda.constructions.equivalence import as_table
from fuzzyda.constructions.reduction import reduce
from fuzzyda.engine.linear import independent
from fuzzyda.engine.process import budgeted, finish
from fuzzyda.errors import whole_number
from fuzzyda.regular.terms import Sign, Term, letter_term
from fuzzyda.rich import Rich

MOST_WORDS_SHOWN = 40


class Words(Rich, Lazy[Word]):
    """Words, shorter ones first. It equals a list, a tuple or a set of the same words.

    `complete` is false if the language has more. They are those of `automaton`, if there is one.
    """

    def __init__(
        self, words: Sequence[Word], complete: bool = True, automaton: Automaton | None = None
    ) -> None:
        super().__init__(len(words), words.__getitem__)
        self.complete, self.automaton = complete, automaton

    def __eq__(self, other: object) -> bool:
        return set(self) == other if isinstance(other, Set) else super().__eq__(other)

    def __reduce__(self) -> tuple[Any, ...]:
        return Words, (self[:], self.complete, self.automaton)

    def __repr__(self) -> str:
        shown = abridged(self, MOST_WORDS_SHOWN, spelled, self.complete)
        return "{" + ", ".join(shown) + "}" if shown else "∅"


def term_of(words: Iterable[Sequence[str]]) -> Term:
    """The expression for a finite set of words."""
    return Term(Sign.UNION, *(Term(Sign.CONCATENATION, *map(letter_term, w)) for w in words))


def first_words(A: Automaton, count: int = 10) -> Words:
    """The first words whose weight is not zero: shorter ones first, then in alphabetical order.

    A finite language may have fewer. Over a structure in which weights other than zero can
    multiply or add up to zero, such as Łukasiewicz's, A is determinized first, or over the
    rational numbers reduced.

    >>> first_words(fz.regex("a*b"), 3), first_words(fz.regex("ε + ab"))
    ({b, ab, aab, …}, {ε, ab})
    """
    count, structure = whole_number(count, "count"), an_automaton(A).structure
    never_cancel = [named(name) for name in NAMES if name != "lukasiewicz"] + [languages()]
    if structure.arithmetic == "rational":
        words = _along_vectors(reduce(A))
    else:
        paths = A if structure in never_cancel else finish(budgeted(as_table(A, None), None))
        words = _along_paths(trim(paths))
    found, letters = [], 0
    for word in islice(words, count + 1):
        found.append(word)
        if (letters := letters + len(word)) > 20 * limits.characters:
            reason = f"the first {len(found):,} words already have {letters:,} letters"
            budget.refuse("characters", f"{reason}. Ask for fewer")
    return Words(found[:count], len(found) <= count, A)


def _along_vectors(A: Automaton) -> Iterator[Word]:
    """The words of a minimal automaton over a field, where weights can cancel.

    A vector leads to a word of k more letters just if it does not cancel some τ_v with |v| = k.
    """
    s, ending = A.structure, [independent(A, [A.final])]
    while ending[-1]:
        waiting: list[tuple[tuple[int, ...], Vector]] = [((), A.initial)]
        while waiting:
            word, vector = waiting.pop()
            if any(vector @ end != s.zero for end in ending[-1 - len(word)]):
                if len(word) == len(ending) - 1:
                    yield as_word(word, A.alphabet)
                    continue
                children = enumerate(vector @ matrix for matrix in A.transitions.values())
                waiting += reversed([((*word, x), child) for x, child in children])
        longer = (matrix @ end for matrix in A.transitions.values() for end in ending[-1])
        ending.append(independent(A, longer))
        budget.spend(0, None, len(ending) * len(A) * sum(map(len, ending[-1])) * 30)


def _along_paths(A: Automaton) -> Iterator[Word]:
    """The words on the paths from an initial to a final state of a trim automaton."""
    after: list[defaultdict[int, list[int]]] = [defaultdict(list) for _ in A.alphabet]
    before: defaultdict[int, set[int]] = defaultdict(set)
    for x, matrix in enumerate(A.transitions.values()):
        for source, target, _ in matrix.support():
            after[x][source].append(target)
            before[target].add(source)
    initial = {state for state, _ in A.initial.support()}
    # ending[k] holds the states with a path of exactly k letters to a final state. It steers the
    # search, which therefore never enters a dead end.
    ending, work = [{state for state, _ in A.final.support()}], 0
    while ending[-1] and initial:
        word: list[int] = []
        waiting = [(0, 0, initial & ending[-1])]
        while waiting:
            length, letter, states = waiting.pop()
            if not states:
                continue
            if length > 0:
                word[length - 1 :] = [letter]
            if length == len(ending) - 1:
                yield as_word(word, A.alphabet)
                continue
            for x in reversed(range(len(after))):
                reached = {target for state in states for target in after[x].get(state, ())}
                waiting.append((length + 1, x, reached & ending[-2 - length]))
        ending.append({source for state in ending[-1] for source in before[state]})
        if (work := work + len(ending[-1])) * 100 > budget.memory_left():
            reason = f"the search for words of {len(ending):,} letters fills the memory allowed"
            budget.refuse("memory", reason)
