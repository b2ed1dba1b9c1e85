"""Reading an automaton that a learner has built, and finding what is wrong with it."""

from collections import Counter
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, reduce
from itertools import islice
from typing import Any

from fuzzyda.algebra.arrays import as_list
from fuzzyda.algebra.calculation import Rules
from fuzzyda.algebra.laws import ORDERED, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.automata.words import Word, all_words, spelled
from fuzzyda.constructions.equivalence import equivalent
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError, LimitExceeded, bad_value, listed, quoted
from fuzzyda.practice.printed import read_printed
from fuzzyda.practice.showing import over, said
from fuzzyda.regular.expression import Regex, regex
from fuzzyda.slips import mistake, only_mistake, results_of_slips, wrong_side

MOST_COMPARED = 20_000
"""Where the comparison of two languages gives up. No answer made by hand comes near it."""
_MOST_IN_A_RUN, _WORDS_TO_TELL_A_SLIP, _MOST_TO_TELL_A_SLIP = 12, 63, 500
_BACKWARDS = mistake(
    "Words are read the other way round", "Yours is right for the words read the other way round."
)


class FromExpression(Automaton):
    """The automaton of a learner's expression. Feedback does not speak of its states."""


@dataclass(frozen=True)
class AnAutomaton:
    """Any automaton or table. `start` is what the form's editor opens with."""

    structure: Structure
    alphabet: str
    how: str
    start: Automaton | None = None
    takes_expressions: bool = False

    @staticmethod
    def by_table(structure: Structure, alphabet: str) -> "AnAutomaton":
        successors = ", ".join(f"after {letter}" for letter in alphabet)
        example = "".join(f'"{"qp"[at % 2]}", ' for at in range(len(alphabet)))
        how = (
            f'Answer with a table, initial state first: `{{"p": ({example}1), "q": …}}`. '
            f"A row is ({successors}, final weight). An automaton will do too."
        )
        return AnAutomaton(structure, alphabet, how)

    def read(self, given: Any) -> Automaton:
        if isinstance(given, str) and (printed := read_printed(given, self.structure)) is not None:
            given = printed
        if isinstance(given, str | Regex) and not self.takes_expressions:
            raise InputError("This asks for an automaton, and an expression or text is not one.")
        if isinstance(given, str):
            is_classical = self.structure.name == "boolean"
            given = regex(given, structure=None if is_classical else self.structure)
        if isinstance(given, TransitionTree):
            given = DeterministicAutomaton.from_tree(given)
        if isinstance(given, Regex):
            A = self._over_ours(given)
            return FromExpression(A.structure, A.initial, A.transitions, A.final, A.states)
        if hasattr(given, "iterrows"):  # A pandas frame.
            is_labelled = {*given.columns} == {*self.alphabet, "final"}
            cells = given[[*self.alphabet, "final"]] if is_labelled else given
            given = {state: row for state, *row in cells.itertuples(name=None)}
        return self._over_ours(given) if isinstance(given, Automaton) else self._from_table(given)

    def _from_table(self, given: Any) -> Automaton:
        if not isinstance(given, Mapping):
            rows = [as_list(row, "A row", "a list") for row in as_list(given, "This", "a table")]
            is_named = all(len(row) == len(self.alphabet) + 2 for row in rows)
            named = [(row[0], row[1:]) for row in rows] if is_named else list(enumerate(rows))
            if len(given := dict(named)) < len(named):
                raise InputError("Two rows are for the same state.")
        if not given:
            raise InputError("The table has no rows.")
        edges, final = [], {}
        for state, row in given.items():
            if isinstance(row, Mapping) and set(row) == {*self.alphabet, "final"}:
                row = [row[key] for key in (*self.alphabet, "final")]
            row = as_list(row, f"The row of {quoted(state)}", "successors and a final weight")
            if len(row) != len(self.alphabet) + 1:
                raise InputError(
                    f"The row of {quoted(state)} is {quoted(row)}. Give a successor for each of "
                    f"{listed(self.alphabet)}, and then the final weight."
                )
            *targets, final[state] = row
            for letter, target in zip(self.alphabet, targets, strict=True):
                if not isinstance(target, Hashable) or target not in given:
                    raise InputError(
                        f"{quoted(state)} leads to {quoted(target)}, which has no row."
                    )
                edges.append((state, letter, target))
        states = list(given)
        return Automaton.from_edges(self.structure, edges, states[:1], final, states, self.alphabet)

    def _over_ours(self, A: Automaton) -> Automaton:
        """The same automaton over this structure and alphabet, if that keeps its language."""
        edges, initial = list(A.edges()), dict(zip(A.states, A.initial, strict=True))
        if foreign := [edge[1] for edge in edges if edge[1] not in tuple(self.alphabet)]:
            raise InputError(f"It reads {quoted(foreign[0])}. Use only {listed(self.alphabet)}.")
        if A.structure != self.structure:
            theirs = A.structure
            has_degrees = theirs.laws >= ORDERED and (theirs.zero, theirs.one) == (0, 1)
            is_crisp = {*(edge[3] for edge in edges), *initial.values()} <= {0, 1}
            if not (has_degrees and is_crisp):
                raise InputError(f"It is over {over(A.structure)}. Use {self.structure.name}.")
        final = dict(zip(A.states, A.final, strict=True))
        return Automaton.from_edges(self.structure, edges, initial, final, A.states, self.alphabet)


class WithWeightedEdges(AnAutomaton):
    """Any automaton, or a table in which each successor comes with the weight of its edge."""

    @staticmethod
    def by_table(structure: Structure, alphabet: str) -> AnAutomaton:
        edges = ", ".join(f"(after {letter}, weight)" for letter in alphabet)
        how = (
            'Answer with a table, initial state first: `{"p": (("q", 0.5), ("p", 1), 1), "q": …}`. '
            f"A row is ({edges}, final weight). An automaton will do too."
        )
        return WithWeightedEdges(structure, alphabet, how)

    def _from_table(self, given: Any) -> Automaton:
        if not isinstance(given, Mapping):
            given = dict(enumerate(as_list(given, "This", "a table")))
        table, weights = {}, {}
        for state, row in given.items():
            place = f"The row of {quoted(state)}"
            row = as_list(row, place, "edges and a final weight")
            edges = [edge for edge in row[:-1] if isinstance(edge, list | tuple) and len(edge) == 2]
            if not len(edges) == len(row) - 1 == len(self.alphabet):
                each = f"a successor and a weight for each of {listed(self.alphabet)}"
                raise bad_value(place, row, f"Give {each}, and then the final weight.")
            table[state] = [*(target for target, _ in edges), row[-1]]
            for x, (_, weight) in zip(self.alphabet, edges, strict=True):
                edge = f"The weight from {quoted(state)} on {x}"
                weights[state, x] = self.structure.weight(weight, edge)
        A = super()._from_table(table)
        weighted = [(p, x, q, weights[p, x]) for p, x, q, _ in A.edges()]
        final = dict(zip(A.states, A.final, strict=True))
        return Automaton.from_edges(
            self.structure, weighted, A.states[:1], final, A.states, self.alphabet
        )


def run(A: Automaton, word: Word) -> Html:
    """The states, or else the vectors, that an automaton goes through on a word."""
    prefixes = [word[:at] for at in range(len(word) + 1)]
    if why_not_deterministic(A):
        vectors = [A.derivative(u).initial for u in prefixes]
        stages = [value(A.structure, vector) for vector in vectors]
        if all(len(list(vector.support())) == 1 for vector in vectors):
            ends = (end for vector in vectors for end in vector.support())
            stages = [
                said(m.symbol(A.states[at]), " with ", value(A.structure, w)) for at, w in ends
            ]
    else:
        D = as_deterministic(A)
        stages = [m.symbol(D.states[D.after(u)]) for u in prefixes]
    arrows = ["", *(f" –{letter}→ " for letter in word)]
    return m.join(m.join(pair) for pair in zip(arrows, stages, strict=True))


def weigh(A: Automaton, word: Word, rules: Rules) -> Weight:
    """The weight of a word for someone who computes by these rules."""

    def dot(row: Any, column: Any) -> Weight:
        return reduce(rules.add, map(rules.mul, row, column))

    vector: Any = A.initial
    for delta in map(A.transitions.__getitem__, word):
        vector = [dot(vector, line) for line in delta.T]
    return dot(vector, A.final)


def with_transposed_matrices(A: Automaton) -> Automaton:
    """What a learner computes with who puts δ on the wrong side."""
    transposed = {letter: delta.T for letter, delta in A.transitions.items()}
    return Automaton.of(A.states, A.initial, transposed, A.final)


def language_fault(
    yours: Automaton, wanted: Automaton, source: Automaton | None = None, names_a_slip: bool = True
) -> Html | None:
    """A shortest word on which the answer is wrong. `source` is what it was computed from."""
    verdict = equivalent(yours, wanted, max_states=MOST_COMPARED)
    if verdict.witness is None or verdict.weights is None:
        return None
    word, (got, due) = m.tag("b", spelled(verdict.witness)), verdict.weights
    if wanted.structure.name == "boolean":
        found = said("Yours ", "accepts " if got else "rejects ", word, ", and should not.")
    else:
        got, due = map(wanted.structure.show, verdict.weights)
        found = said("On ", word, f" yours gives {got} and should give {due}.")
    if len(yours) <= _MOST_IN_A_RUN and not isinstance(yours, FromExpression):
        found = said(found, " Your run: ", run(yours, verdict.witness), ".")
    slip = _slip(yours, wanted, source, verdict.witness) if names_a_slip else None
    return said(found, " ", slip) if slip else found


def _slip(
    yours: Automaton, wanted: Automaton, source: Automaton | None, witness: Word
) -> Html | None:
    """The one known mistake that gives the weights of an answer, which is wrong on `witness`."""
    weight, is_backwards = cache(yours), False
    # The answer is known to be wrong, whatever this gives. The two may have different letters.
    with suppress(InputError, LimitExceeded):
        if weight(witness) == wanted(witness[::-1]):
            is_backwards = bool(
                equivalent(yours, wanted.reverse(), max_states=_MOST_TO_TELL_A_SLIP)
            )
    if source is None:
        return _BACKWARDS if is_backwards else None
    words = [witness, *islice(all_words(source.alphabet), _WORDS_TO_TELL_A_SLIP)]

    def fits(weigh_word: Callable[[Word], Weight]) -> bool:
        return all(weigh_word(u) == weight(u) for u in words)  # Most fail on the first word.

    known = [
        (_BACKWARDS, is_backwards),
        (wrong_side("δ"), fits(with_transposed_matrices(source))),
        *results_of_slips(source.structure, lambda by: fits(lambda u: weigh(source, u, by))),
    ]
    if (slip := only_mistake(True, known)) in (None, _BACKWARDS):
        return slip
    # Wrong rules often flatten a language, so one that is nearly constant points to none of them.
    counts = Counter(map(weight, words[1:]))
    is_crisp = counts.keys() <= {source.structure.zero, source.structure.one}
    is_flat = is_crisp and max(counts.values()) > counts.total() - 3
    return None if is_flat else said("Your weights on short words fit a common slip. ", slip)


def not_deterministic(reason: str) -> Html:
    told = f"The language is right, but the automaton is not deterministic: {reason}."
    return mistake("The automaton is not deterministic", told)
