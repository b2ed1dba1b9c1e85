"""Following a learner's table beside the right one, to the first cell in which they differ."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass, replace
from itertools import product

from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton

_MOST_TO_REPAIR = 30

Edge = tuple[int, Weight]
"""The number of the target, and the weight."""


@dataclass(frozen=True)
class StateTable:
    """An automaton with one initial state, and at most one edge for each state and letter.

    The states are numbered as in `names`. Missing edges lead to one more state, the `sink`.
    """

    names: tuple[Hashable, ...]
    start: int
    rows: list[list[Edge]]
    final: list[Weight]

    @staticmethod
    def of(A: Automaton, letters: tuple[str, ...], missing: Weight) -> "StateTable":
        """An edge that is missing gets the weight `missing`."""
        number = {state: at for at, state in enumerate(A.states)}
        rows = [[(len(A), missing)] * len(letters) for _ in range(len(A) + 1)]
        for p, x, q, weight in A.edges():
            rows[number[p]][letters.index(x)] = number[q], weight
        [(start, _)] = A.initial.support()
        return StateTable(tuple(A.states), start, rows, [*A.final, A.structure.zero])

    @property
    def sink(self) -> int:
        return len(self.names)

    def is_sink(self, state: int) -> bool:
        loops = all(target == state for target, _ in self.rows[state])
        return loops and self.final[state] == self.final[self.sink]

    def with_edge(self, state: int, letter: int, edge: Edge) -> "StateTable":
        rows = [*self.rows]
        rows[state] = [edge if at == letter else old for at, old in enumerate(rows[state])]
        return replace(self, rows=rows)

    def with_final(self, state: int, weight: Weight) -> "StateTable":
        final = [weight if at == state else old for at, old in enumerate(self.final)]
        return replace(self, final=final)


@dataclass(frozen=True)
class Comparison:
    """Your state that is `matched` with each right one, and the first of the `words` that reach it.

    The tables differ in the row of the right `state`, if there is one: on the `letter`, or
    without a letter in the final weight.
    """

    matched: dict[int, int]
    words: dict[int, tuple[int, ...]]
    state: int | None = None
    letter: int | None = None


def compare(yours: StateTable, right: StateTable) -> Comparison:
    """Go through both tables breadth-first, as a tree is grown, until they differ."""
    matched, taken, waiting = {right.start: yours.start}, {yours.start}, [right.start]
    words: dict[int, tuple[int, ...]] = {right.start: ()}
    if yours.final[yours.start] != right.final[right.start]:
        return Comparison(matched, words, right.start)
    for state in waiting:
        for letter, (due, due_weight) in enumerate(right.rows[state]):
            target, weight = yours.rows[matched[state]][letter]
            can_match = target not in taken and (target != yours.sink or right.is_sink(due))
            if due not in matched and can_match:
                matched[due], words[due] = target, (*words[state], letter)
                taken.add(target)
                waiting.append(due)
            if matched.get(due) != target or weight != due_weight:
                return Comparison(matched, words, state, letter)
            if yours.final[target] != right.final[due]:
                return Comparison(matched, words, due)
    return Comparison(matched, words)


def only_wrong_cell(
    yours: StateTable, right: StateTable, first: Comparison, may_leave_states: bool
) -> Comparison | None:
    """The cell whose change alone makes the tables agree, with the states matched as they then are.

    It may come before the `first` difference: a wrong edge to a state that has not been met yet
    shows only in the row of that state.
    """
    if first.state is None or max(yours.sink, right.sink) > _MOST_TO_REPAIR:
        return None
    for state, letter, changed in _changes(yours, right, first):
        found = compare(changed, right)
        uses_all = {*range(yours.sink)} <= {*found.matched.values()}
        if found.state is None and (uses_all or may_leave_states):
            return replace(found, state=state, letter=letter)
    return None


def _changes(
    yours: StateTable, right: StateTable, first: Comparison
) -> Iterator[tuple[int, int | None, StateTable]]:
    assert first.state is not None
    if first.letter is None:
        final = right.final[first.state]
        yield first.state, None, yours.with_final(first.matched[first.state], final)
    for state in dict.fromkeys([first.state, *first.matched]):
        edges = enumerate(right.rows[state])
        for (letter, (_, weight)), target in product(edges, range(yours.sink + 1)):
            yield state, letter, yours.with_edge(first.matched[state], letter, (target, weight))


def maps_onto(first: StateTable, second: StateTable) -> bool:
    """Whether all words that reach one state of the first table reach one state of the second."""
    image, waiting = {first.start: second.start}, [first.start]
    for state in waiting:
        for (p, _), (q, _) in zip(first.rows[state], second.rows[image[state]], strict=True):
            if p not in image:
                image[p] = q
                waiting.append(p)
            elif image[p] != q:
                return False
    return True
