"""The table of the marking algorithm, with its history, from which the steps are told."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field
from typing import Any

from fuzzyda.automata.words import Word, as_word, spelled
from fuzzyda.engine.partitions import Reachable
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, quoted
from fuzzyda.rich import Notation, Value

PHASE = "Marking algorithm"

Pair = tuple[int, int]
"""Two reachable states, the earlier one first."""


@dataclass(frozen=True)
class Mark:
    """Why two states differ. `word` gets different weights from them.

    Their final weights differ, or else `letter` leads them to the pair `cause`, marked earlier.
    """

    word: Word
    letter: str | None = None
    cause: tuple[Hashable, Hashable] | None = None


@dataclass
class Record:
    """All that the algorithm has done, each thing with the number of the step that did it."""

    marks: dict[Pair, tuple[int, int, Pair | None]] = field(default_factory=dict)
    lists: defaultdict[Pair, list[tuple[int, int, Pair]]] = field(
        default_factory=lambda: defaultdict(list)
    )
    steps: list[Pair] = field(default_factory=list)

    def mark(self, pair: Pair, letter: int, cause: Pair | None) -> None:
        self.marks[pair] = len(self.steps), letter, cause
        self.steps.append(pair)


class MarkingTable(Value):
    """The triangular table after some number of steps. `table[p, q]` is a `Mark`, or None."""

    def __init__(self, states: Reachable, record: Record, time: int) -> None:
        self.reachable, self.record, self._time = states, record, time

    @property
    def states(self) -> tuple[Hashable, ...]:
        """The reachable states."""
        return self.reachable.block(range(len(self.reachable)))[:]  # type: ignore[no-any-return]

    def __getitem__(self, names: tuple[Hashable, Hashable]) -> Mark | None:
        if not isinstance(names, tuple) or len(names) != 2:
            raise InputError(f"A cell is named by two states, not by {quoted(names)}.")
        return self.mark_at(self._pair(*names))

    def waiting(self, p: Hashable, q: Hashable) -> list[tuple[Hashable, Hashable]]:
        """The pairs that have been put on the list of (p, q): they differ if p and q do."""
        return [self.names(pair) for pair in self.waiting_at(self._pair(p, q))]

    def earlier(self) -> "MarkingTable":
        """The table one step before."""
        return MarkingTable(self.reachable, self.record, self._time - 1)

    def _pair(self, p: Hashable, q: Hashable) -> Pair:
        return ordered(self.reachable.number(p), self.reachable.number(q))

    def names(self, pair: Pair) -> tuple[Hashable, Hashable]:
        return self.reachable.name(pair[0]), self.reachable.name(pair[1])

    def mark_at(self, pair: Pair) -> Mark | None:
        marks, alphabet = self.record.marks, self.reachable.automaton.alphabet
        if pair not in marks or marks[pair][0] >= self._time:
            return None
        _, first_letter, first_cause = _, letter, cause = marks[pair]
        letters = []
        while cause:
            letters.append(letter)
            _, letter, cause = marks[cause]
        word = as_word(letters, alphabet)
        return (
            Mark(word, alphabet[first_letter], self.names(first_cause))
            if first_cause
            else Mark(word)
        )

    def waiting_at(self, pair: Pair) -> list[Pair]:
        entries = self.record.lists.get(pair, ())
        return list(dict.fromkeys(waiter for time, _, waiter in entries if time < self._time))

    def _parts(self) -> tuple[Any, ...]:
        return self._time, self.reachable.automaton

    def __repr__(self) -> str:
        shown = range(min(len(self.reachable), 12))
        names = [str(self.reachable.name(state)) for state in shown]
        marks = [[self.mark_at((p, q)) for p in range(q)] for q in shown]
        rows = [[names[q], *(spelled(m.word) if m else "·" for m in marks[q])] for q in shown[1:]]
        rows.append(["", *names[:-1]])
        width = max(len(cell) for row in rows for cell in row)
        lines = ["  ".join(cell.ljust(width) for cell in row).rstrip() for row in rows]
        return "\n".join([*lines, "…"] if len(self.reachable) > len(shown) else lines)


@dataclass(frozen=True, repr=False, kw_only=True)
class Marking(Step):
    """A look at the pair `operand`, by a `line` of the algorithm, and the `table` after it."""

    table: MarkingTable = field(compare=False)
    operand: Pair
    letter: str | None
    line: int


def ordered(p: int, q: int) -> Pair:
    return (p, q) if p < q else (q, p)


def steps_of(states: Reachable, record: Record, times: range) -> Iterator[Step]:
    def named(pair: Pair) -> Notation:
        return Notation.joined("(", states.name(pair[0]), ", ", states.name(pair[1]), ")")

    for time in times:
        pair, table = record.steps[time], MarkingTable(states, record, time + 1)
        if (mark := table.mark_at(pair)) is None:
            children = dict.fromkeys(map(ordered, *states.successors[list(pair)].tolist()))
            hosts = [named(child) for child in children if pair in table.waiting_at(child)]
            listed = Notation.listed(hosts, " and ")
            ending = [", so it waits on ", listed] if hosts else [", and none ever will"]
            line, remark = 4, Notation.joined("no letter leads to a marked pair", *ending)
        elif (cause := record.marks[pair][2]) is None:
            line, remark = 0, Notation("marked because the final weights differ")
        else:
            waited = pair in table.waiting_at(cause)
            reason = f"from a waiting list: {mark.letter}" if waited else f"because {mark.letter}"
            line = 3 if waited else 2
            remark = Notation.joined(
                f"marked {reason} leads it to ",
                named(cause),
                f"; {spelled(mark.word)} tells them apart",
            )
        letter = mark.letter if mark else None
        told = states.automaton.structure, PHASE, named(pair), Notation(""), None, remark
        yield Marking(*told, table=table, operand=pair, letter=letter, line=line)
