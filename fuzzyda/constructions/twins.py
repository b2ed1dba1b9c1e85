"""The twins property, which promises that factorization ends (Mohri).

Two states are *siblings* if one word u leads to both, and one word v loops at both. They are
*twins* if every such v has the same weight at both. The property holds if all siblings are twins.
"""

from collections import deque
from collections.abc import Hashable
from dataclasses import dataclass

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import digits
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.words import Word, as_word
from fuzzyda.constructions.certificates import after, uneven_loops
from fuzzyda.engine.paths import Letters, Paths
from fuzzyda.engine.process import Process, Progress, construction, told
from fuzzyda.engine.square import Square
from fuzzyda.engine.step import Stage
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.rich import Notation, Rich

PHASE = "The twins property"
ALGORITHM = (
    "Find the pairs of states that one word leads to.",
    "Follow each pair round its cycles, and compare the weights of the two paths.",
    "If those differ, but better paths may hide it, compare the best paths word by word.",
)

Loop = tuple[int, int, Letters]
"""Two states, and a word that loops at both."""


@dataclass(frozen=True, repr=False)
class Twins(Rich):
    """True if the twins property holds. If not, the word `u` leads to both `states`, and the word
    `v` loops at them with two different `weights`. The `witness` is (u, v).
    """

    structure: Structure
    states: tuple[Hashable, Hashable] | None = None
    u: Word | None = None
    v: Word | None = None
    weights: tuple[Weight, Weight] | None = None

    def __bool__(self) -> bool:
        return self.states is None

    @property
    def witness(self) -> tuple[Word, Word] | None:
        return None if self.u is None or self.v is None else (self.u, self.v)

    @property
    def evidence(self) -> Notation:
        if self:
            return Notation("where a word leads to two states, a loop at both weighs the same")
        return uneven_loops(self.structure, self.states, self.witness, self.weights)

    def __repr__(self) -> str:
        return f"The twins property {'holds' if self else 'fails'}: {self.evidence}."


@construction
def twins(A: Automaton, *, max_states: int | None = None) -> Process[Twins]:
    """Whether A has the twins property. If so, `by_factorization` ends.

    If A is trim and no word has two accepting paths, it ends only then. Needs a division, as the
    tropical and product structures have. The answer is quick unless a word loops at one state along
    two paths. It is then still sure to come (Kirsten), but may be beyond the limits.

    >>> edges = [(0, "a", 1, 1), (0, "a", 2, 2), (1, "b", 1, 3), (2, "b", 2, 4)]
    >>> twins(fz.Automaton.from_edges("tropical", edges, initial=0, final=[1, 2]))
    The twins property fails: a leads to 1 and 2, where b loops with the weights 3 and 4.
    """
    s = an_automaton(A).structure
    s.require_division("fz.twins")
    square = Square(A, max_states)

    def stage(line: int, name: str, remark: str) -> Progress:
        step = s, PHASE, Notation(name), Notation(""), None, remark
        return told([Stage(*step, algorithm=ALGORITHM, line=line, automata=(A,))])

    yield from square.grow()
    different = sum(p < q for p, q in square.pairs)
    yield stage(0, "Pairs", f"words lead to {counted(different, 'pair')} of different states")
    doubtful: list[tuple[int, int]] = []
    found: Loop | None = None
    for pairs in square.parts():
        (p, q), cycles = pairs[0], (yield from square.uneven_cycles(pairs))
        if uneven := [v for v in cycles if _weight(A, p, v) != _weight(A, q, v)]:
            found = p, q, uneven[0]
            break
        doubtful += [(p, q) for p, q in pairs if cycles and p < q]
    if doubtful and not found:
        yield stage(1, "Cycles", "two paths differ in weight, but they may not be the best ones")
        found = yield from _word_by_word(A, doubtful, max_states)
    verdict = Twins(s)
    if found:
        p, q, v = min(found[:2]), max(found[:2]), found[2]
        words = (as_word(each, A.alphabet) for each in (square.word_to((p, q)), v))
        weights = _weight(A, p, v), _weight(A, q, v)
        verdict = Twins(s, (A.states[p], A.states[q]), next(words), next(words), weights)
    yield stage(2 if doubtful else 1, "It holds" if verdict else "It fails", verdict.evidence)
    return verdict


def _unit(A: Automaton, state: int) -> Vector:
    return Vector.of(A.structure, len(A), {state: A.structure.one})


def _weight(A: Automaton, state: int, loop: Letters) -> Weight:
    return after(A, _unit(A, state), loop)[state]


def _word_by_word(
    A: Automaton, pairs: list[tuple[int, int]], max_states: int | None
) -> Process[Loop | None]:
    """The rows of δ_v for two states, as far as they can return, up to a common factor.

    That is a factorization, so if the property holds it ends. If not, some v shows it.
    """
    s, component = A.structure, Paths(A).component
    most = budget.most_states(max_states, is_open=False)

    def moved(row: Vector, letter: str, home: int) -> dict[int, Weight]:
        entries = (row @ A.transitions[letter]).support()
        return {r: weight for r, weight in entries if component[r] == component[home]}

    waiting = deque((p, q, Letters(), _unit(A, p), _unit(A, q)) for p, q in pairs)
    seen: set[Hashable] = set()
    try:
        while waiting:
            p, q, v, ours, theirs = waiting.popleft()
            for x, letter in enumerate(A.alphabet):
                rows = moved(ours, letter, p), moved(theirs, letter, q)
                if p in rows[0] and q in rows[1] and rows[0][p] != rows[1][q]:
                    return p, q, (*v, x)
                factor = s.sum(weight for row in rows for weight in row.values())
                size = sum(map(len, rows)) * (1 + digits(factor) // 10)
                yield Progress(50 + len(v) // 10 + 100 * size, is_open=True)
                scaled = [{r: s.divide(w, factor) for r, w in row.items()} for row in rows]
                key = p, q, *(frozenset(row.items()) for row in scaled)
                if all(rows) and key not in seen:
                    seen.add(key)
                    ends = [Vector.of(s, len(A), row) for row in scaled]
                    waiting.append((p, q, (*v, x), ends[0], ends[1]))
            if len(seen) > most:
                budget.refuse("states")
    except LimitExceeded as error:
        error.context = "The twins property is undecided."
        raise error.stops(
            "The comparison of loops", f"at {counted(len(seen), 'word')}", False, None
        ) from None
    return None
