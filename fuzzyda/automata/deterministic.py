"""The complete deterministic automaton, in which only the final states carry weights."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any, cast

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector, as_list
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata import semantics as meanings
from fuzzyda.automata.automaton import Automaton, Conversion, an_automaton
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.edges import read_states
from fuzzyda.automata.lazy import Integers, Weights
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.automata.words import Word, read_alphabet, read_word
from fuzzyda.errors import InputError, bad_value, listed, quoted

_MOST_PRINTED = 20


class DeterministicAutomaton(Automaton):
    """One initial state, one successor for each state and letter, and final weights.

    The thesis calls this crisp-deterministic. States are numbered, and state 0 is initial.
    `labels[i]` is what state i stands for in the construction that made it, and `words[i]` is the
    first word that reaches it, or None if no word does.

    >>> D = DeterministicAutomaton("godel", "x", successors=[[1], [0]], final=[1, 0.5])
    >>> D("xxx"), D.words
    (0.5, ('', 'x'))
    """

    tree: TransitionTree
    successors: Integers
    labels: Sequence[Any]
    words: Sequence[Word | None]

    def __init__(
        self,
        structure: str | Structure,
        alphabet: Iterable[str],
        successors: Any,
        final: Any,
        states: Iterable[Hashable] | None = None,
    ) -> None:
        structure, letters = named(structure), read_alphabet(alphabet)
        rows = as_list(successors, "successors", "a row of state numbers for each state")
        names = read_states([f"q{at}" for at in range(len(rows))] if states is None else states)
        weights = Weights.of(Vector(structure, final, names, "final"))
        table = _read_successors(rows, len(names), len(letters))
        self._hold_tree(TransitionTree(structure, letters, table, weights, Legend(), names=names))

    def _hold_tree(self, tree: TransitionTree) -> None:
        vars(self).update(
            tree=tree,
            structure=tree.structure,
            alphabet=tree.alphabet,
            states=tree.states,
            successors=tree.successors,
            labels=tree.labels,
            words=tree.words,
        )

    @staticmethod
    def from_tree(tree: TransitionTree) -> "DeterministicAutomaton":
        """The automaton that a complete tree becomes when its closed leaves are glued back."""
        if not tree.complete:
            raise InputError("The tree is unfinished. Run its construction with more max_states.")
        self = object.__new__(DeterministicAutomaton)
        self._hold_tree(tree)
        return self

    @cached_property
    def initial(self) -> Vector:  # type: ignore[override]
        return Vector.of(self.structure, len(self), [(0, self.structure.one)], self.states)

    @cached_property
    def final(self) -> Vector:  # type: ignore[override]
        return Vector.of(self.structure, len(self), enumerate(self.tree.final), self.states)

    @cached_property
    def transitions(self) -> Mapping[str, Matrix]:  # type: ignore[override]
        return _CrispMatrices(self.tree)

    def __reduce__(self) -> tuple[Any, ...]:
        return DeterministicAutomaton.from_tree, (self.tree,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, DeterministicAutomaton):
            return super().__eq__(other)
        if (self.structure, self.alphabet) != (other.structure, other.alphabet):
            return False
        if not np.array_equal(self.successors, other.successors) or self.final != other.final:
            return False
        by_words = self.tree.has_only_reachable and other.tree.has_only_reachable
        return (by_words and self.tree.legend == other.tree.legend) or self.states == other.states

    __hash__ = Automaton.__hash__

    @property
    def threshold(self) -> Weight | None:
        """The weight at which `determinize` cut the language, or None if it is whole."""
        return self.tree.legend.threshold

    def with_threshold(self, threshold: Weight | None) -> "DeterministicAutomaton":
        # For an automaton that has the language of one that was cut. No weight is changed.
        if threshold is None:
            return self
        tree = object.__new__(TransitionTree)  # A copy would compute every label.
        vars(tree).update(vars(self.tree))
        title = f"{tree.legend.title}, cut at {self.structure.show(threshold)}"
        tree.legend = replace(tree.legend, title=title, threshold=threshold)
        return DeterministicAutomaton.from_tree(tree).placed_like(self)

    def over(self, structure: str | Structure, convert: Conversion | None = None) -> Automaton:
        D: Any = super().over(structure, convert)
        if convert is not None and self.threshold is not None:  # It is one of the old weights.
            D.tree.legend = Legend(state=self.tree.legend.state)
        return cast(Automaton, D)

    def reweighted(
        self, structure: Structure, convert: Callable[[Weight], Weight]
    ) -> "DeterministicAutomaton":
        old = self.tree
        label = old.labels.__getitem__ if old.has_labels else None
        names, final = None if old.has_only_reachable else old.states, old.final.mapped(convert)
        return DeterministicAutomaton.from_tree(
            TransitionTree(structure, old.alphabet, old.successors, final, old.legend, label, names)
        )

    def after(self, word: Word, state: int = 0) -> int:
        """The number of the state that a word leads to."""
        if not isinstance(state, int | np.integer) or not 0 <= state < len(self):
            raise bad_value("state", state, f"Give a number from 0 to {len(self) - 1}.")
        successor = self.successors.item
        for letter in read_word(word, self.alphabet):
            state = successor(state, letter)
        return state

    def __call__(self, word: Word, semantics: str = "initial") -> Weight:
        meanings.named(semantics)  # With a single run, all three are the same.
        return self.tree.final[self.after(word)]

    def __repr__(self) -> str:
        shown = range(min(len(self), _MOST_PRINTED))
        rows = [
            ["state", *self.alphabet[:8], "final", "stands for" if self.tree.has_labels else ""]
        ]
        for at in shown:
            targets = [str(self.states[target]) for target in self.successors[at, :8]]
            label = str(self.labels[at]).replace("\n", " ") if self.tree.has_labels else ""
            final = self.structure.show(self.tree.final[at])
            rows.append([str(self.states[at]), *targets, final, label])
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        rest = [f"… {len(self) - len(shown):,} more"] if len(self) > len(shown) else []
        return "\n".join([f"{self.tree.legend.title}: {self.summary()}", *lines, *rest])


class _CrispMatrices(Mapping[str, Matrix]):
    """The matrices of a table of successors, each built when it is first wanted."""

    def __init__(self, tree: TransitionTree) -> None:
        self._tree = tree
        self._columns = dict(zip(tree.alphabet, tree.successors.T, strict=True))
        self._built: dict[str, Matrix] = {}

    def __getitem__(self, letter: str) -> Matrix:
        if letter not in self._built:
            tree, targets = self._tree, self._columns[letter].tolist()
            entries = ((p, q, tree.structure.one) for p, q in enumerate(targets))
            self._built[letter] = Matrix.of(tree.structure, (len(tree),) * 2, entries, tree.states)
        return self._built[letter]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __repr__(self) -> str:
        return f"<the matrices of the letters {listed(self._columns)}>"


def _read_successors(rows: list[Any], states: int, letters: int) -> Integers:
    if len(rows) != states:
        raise InputError(f"successors has {len(rows)} rows for {states} states. Give one for each.")
    for at, row in enumerate(rows):
        targets = as_list(row, f"successors[{at}]", "a list of state numbers")
        valid = (isinstance(q, int | np.integer) and 0 <= q < states for q in targets)
        if len(targets) != letters or not all(valid):
            raise bad_value(
                f"successors[{at}]",
                row,
                f"Give a state number from 0 to {states - 1} for each of the {letters} letters.",
            )
    return np.array(rows, np.int32).reshape(states, letters)


def why_not_deterministic(A: Automaton) -> str | None:
    """What keeps an automaton from being crisp-deterministic. Missing transitions do not."""
    if isinstance(A, DeterministicAutomaton):
        return None
    one = A.structure.one
    if [weight for _, weight in A.initial.support()] != [one]:
        return "it does not have a single initial state, of weight one"
    if isinstance(edges := A.transitions, EdgeArrays) and (fork := edges.a_fork()):
        return f"state {quoted(fork[0])} has two transitions on {quoted(fork[1])}"
    for letter, matrix in A.transitions.items():
        for source, row in matrix.supports().items():
            for weight in row.values():
                if (is_weighted := weight is not one and weight != one) or len(row) > 1:
                    fault = "a weighted transition" if is_weighted else "two transitions"
                    return f"state {quoted(A.states[source])} has {fault} on {quoted(letter)}"
    return None


def as_deterministic(A: Automaton, place: str = "D") -> DeterministicAutomaton:
    """A crisp-deterministic automaton as a table, with its initial state moved to the front.

    It keeps its names and unreachable states, and gains a sink if a transition is missing.
    """
    if isinstance(A, DeterministicAutomaton):
        return A
    if fault := why_not_deterministic(an_automaton(A, place)):
        raise InputError(f"{place} is not deterministic: {fault}. Use fz.determinize on it.")
    [(start, _)] = A.initial.support()
    order = [start, *(at for at in range(len(A)) if at != start)]
    number = {old: new for new, old in enumerate(order)}
    sink = len(A)
    columns = [[sink] * (sink + 1) for _ in A.alphabet]
    for column, matrix in zip(columns, A.transitions.values(), strict=True):
        for source, (target,) in matrix.supports().items():
            column[number[source]] = number[target]
    table = np.array(columns, np.int32).reshape(-1, sink + 1).T.copy()
    weights = list(A.final)
    names, final = [A.states[at] for at in order], [weights[at] for at in order]
    if (table[:sink] == sink).any():
        names.append(unused_name("sink", names))
        final.append(A.structure.zero)
    rows = table[: len(names)]
    tree = TransitionTree(
        A.structure, A.alphabet, rows, Weights.of(final), Legend(), names=tuple(names)
    )
    return DeterministicAutomaton.from_tree(tree).placed_like(A)


def unused_name(name: str, taken: Iterable[Hashable]) -> str:
    """A name, with as many primes as make it new."""
    names = set(taken)
    while name in names:
        name += "′"
    return name
