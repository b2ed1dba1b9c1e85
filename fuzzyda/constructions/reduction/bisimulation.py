"""The coarsest bisimulation quotient, over any semiring.

States may be merged if they have the same final weight and, for each letter and each class, their
edges into that class have the same ⊕. For a deterministic automaton this is Moore's algorithm.
"""

from collections import defaultdict
from collections.abc import Hashable
from functools import partial
from itertools import count

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.graphs import turned
from fuzzyda.automata.partition import Partition
from fuzzyda.automata.reshape import graph_of
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Stage
from fuzzyda.errors import counted
from fuzzyda.rich import Notation

PHASE = "The coarsest bisimulation"
ALGORITHM = (
    "Group the states by their final weights.",
    "For each state, letter and class, add up the edges into that class.",
    "Split the classes whose states differ in a sum, until none does.",
    "Merge each class into one state, whose edges are those sums.",
)

Sums = dict[tuple[str, int], Weight]
"""For a letter and a class, the ⊕ of a state's edges into it."""


class _Classes:
    """A partition of the states, in which each state has the `number` of its class."""

    def __init__(self, A: Automaton) -> None:
        self._structure, firsts = A.structure, dict[Weight, int]()
        self.number = [firsts.setdefault(weight, len(firsts)) for weight in A.final]
        self.members: list[set[int]] = [set() for _ in firsts]
        self.edges: list[list[tuple[str, int, Weight]]] = [[] for _ in self.number]
        for state, number in enumerate(self.number):
            self.members[number].add(state)
        for letter, matrix in A.transitions.items():
            for p, q, weight in matrix.support():
                self.edges[p].append((letter, q, weight))
        self._common: dict[int, Hashable] = {}  # The sums that the members of a class last had.

    def sums(self, state: int) -> Sums:
        s, sums = self._structure, Sums()
        for letter, target, weight in self.edges[state]:
            key = letter, self.number[target]
            sums[key] = s.add(sums[key], weight) if key in sums else weight
        return {key: weight for key, weight in sums.items() if weight is s.one or weight != s.zero}

    def split(self, doubtful: set[int]) -> list[int]:
        """Split by the sums of some states, which alone can have changed. Give those that move."""
        groups: defaultdict[int, defaultdict[Hashable, set[int]]] = defaultdict(
            partial(defaultdict, set)
        )
        for state in sorted(doubtful):
            if len(self.members[self.number[state]]) > 1:
                groups[self.number[state]][frozenset(self.sums(state).items())].add(state)
        moved: list[int] = []
        for number, parts in groups.items():
            rest = self.members[number]
            rest.difference_update(*parts.values())
            if rest:
                rest |= parts.pop(self._common[number], set())
                parts[self._common[number]] = rest
            # The largest part keeps its number, so no state moves more than log n times.
            largest = self._common[number] = max(parts, key=lambda sums: len(parts[sums]))
            self.members[number] = parts.pop(largest)
            for sums, part in parts.items():
                self._common[new := len(self.members)] = sums
                self.members.append(part)
                for state in part:
                    self.number[state] = new
                moved += part
        return moved


def bisimulation_quotient(A: Automaton, max_states: int | None) -> Process[Automaton]:
    A.structure.require(SEMIRING, 'The method "bisimulation"', "fz.trim does apply.")
    classes, sources = _Classes(A), turned(graph_of(A))

    def steps(k: int, line: int, remark: str, shown: Automaton = A) -> list[Stage]:
        partition = Partition(A.states, np.arange(len(A)), np.array(classes.number))
        told = A.structure, PHASE, Notation("P_[{k}]", k=k), Notation(""), partition, remark
        return [Stage(*told, algorithm=ALGORITHM, line=line, automata=(shown,))]

    yield Progress(len(A), steps=partial(steps, 0, 0, "the states, grouped by final weight"))
    doubtful, allowance = set(range(len(A))), 100 * sum(map(len, classes.edges))
    for k in count(1):
        work = sum(5 + 5 * len(classes.edges[state]) for state in doubtful)
        budget.spend(max(0, work - allowance), max_states)
        allowance = max(0, allowance - work)
        if not (moved := classes.split(doubtful)):
            break
        doubtful = {source for state in moved for source in sources[state]}
        remark = "states whose sums differed are apart now"
        yield Progress(
            work, False, partial(steps, k, 2, remark), (PHASE, len(classes.members), len(A))
        )
    quotient = _merged(A, classes)
    remark = f"nothing splits any more, so the quotient has {counted(len(quotient), 'state')}"
    yield Progress(len(A), steps=partial(steps, k, 3, remark, quotient))
    return quotient


def _merged(A: Automaton, classes: _Classes) -> Automaton:
    """Each class is named after its first state."""
    if len(classes.members) == len(A):
        return A
    s, leaders = A.structure, sorted(map(min, classes.members))
    builder = Builder(s, (A.states[leader] for leader in leaders))
    place = {classes.number[leader]: at for at, leader in enumerate(leaders)}
    for state, weight in A.initial.support():
        at = place[classes.number[state]]
        builder.initial[at] = s.add(builder.initial.get(at, s.zero), weight)
    for at, leader in enumerate(leaders):
        builder.final[at] = A.final[leader]
        for (letter, number), weight in classes.sums(leader).items():
            builder.move(at, letter, place[number], weight)
    return Automaton.of(*builder.parts(A.alphabet))
