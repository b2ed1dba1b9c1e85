"""Linear algebra on the vectors that words reach, where ⊕ and ⊗ are the + and · of numbers."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import partial
from math import gcd, lcm

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.numbers import Exact, digits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.words import Word, as_word, spelled
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Stage, Step
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.rich import Notation

Numbers = dict[int, int | Fraction]
"""A vector without its zeros. Python's own numbers are several times quicker than weights."""

TITLE = "A basis of the vectors that words reach"
ALGORITHM = (
    "Start from σ.",
    "For each vector that is kept and each letter x, compose it with δ_[x].",
    "Keep the result, unless it is a linear combination of those that are kept.",
    "The kept vectors are the new states, and the combinations their edges.",
)


def _plain(weight: Fraction) -> int | Fraction:
    return weight.numerator if weight.denominator == 1 else Fraction(weight)


def numbers(vector: Vector) -> Numbers:
    return {at: _plain(weight) for at, weight in vector.support()}


def dot(first: Numbers, second: Numbers) -> int | Fraction:
    return sum(entry * second[at] for at, entry in first.items() if at in second)


class Basis:
    """The vectors σ_u that are no linear combination of earlier ones, found breadth-first.

    The children of any other vector are combinations of the children of these. So the basis spans
    every σ_u, and has no more members than the automaton has states.

    `children[i][x]` is the child of member i on letter x, as a combination of the members.
    """

    def __init__(self, A: Automaton, max_states: int | None, title: str = TITLE) -> None:
        self._automaton, self._max_states, self._title = A, max_states, title
        self._edges: list[list[tuple[int, int, int | Fraction]]] = [[] for _ in range(len(A))]
        for x, matrix in enumerate(A.transitions.values()):
            for p, q, weight in matrix.support():
                self._edges[p].append((x, q, _plain(weight)))
        self.vectors: list[Numbers] = []
        self.children: list[list[Numbers]] = []
        self._reached_by: list[tuple[int, int]] = []
        self._rows: dict[int, dict[int, int]] = {}  # In echelon form, each by its first column.
        self._work = 0

    def word(self, member: int, *more: int) -> Word:
        """The word of a member, with some more letters after it."""
        letters = list(reversed(more))
        while member:
            member, letter = self._reached_by[member]
            letters.append(letter)
        return as_word(reversed(letters), self._automaton.alphabet)

    def grow(self, until: Callable[[Numbers], object] | None = None) -> Process[Word | None]:
        """Find the basis, or stop at its first member that `until` marks, and give that word."""
        most = budget.most_states(self._max_states, is_open=False)
        seen = average = 0
        try:
            for vector, edge in self._candidates():
                known = len(self.vectors)
                combination = self.combination(vector)
                if combination is None:
                    if known == most:
                        budget.refuse("states")
                    self.vectors.append(vector)
                    self._reached_by.append(edge or (0, 0))
                if edge:
                    self.children[edge[0]].append(
                        {known: 1} if combination is None else combination
                    )
                work, self._work = 20 + self._work, 0
                steps = partial(self._steps, vector, edge, combination)
                yield Progress(work, False, steps, (self._title, known, len(self._automaton)))
                if combination is None and until and until(vector):
                    return self.word(known)
                # The vectors only get longer, so each child that waits will cost about as much.
                seen, average = seen + 1, (15 * average + work) // 16
                waiting = len(self.vectors) * len(self._automaton.alphabet) + 1 - seen
                budget.spend(work, self._max_states, waiting * average)
        except LimitExceeded as error:
            error.stops(self._title, f"at {counted(len(self.vectors), 'vector')}", False, None)
            raise
        return None

    def automaton(self) -> Automaton:
        """The automaton whose states are the members, once they are all found."""
        A, members = self._automaton, range(max(1, len(self.vectors)))
        builder, final = Builder(A.structure, (f"q{at}" for at in members)), numbers(A.final)
        builder.initial[0] = A.structure.one
        for p, (vector, children) in enumerate(zip(self.vectors, self.children, strict=True)):
            builder.final[p] = Exact(dot(vector, final))
            for letter, combination in zip(A.alphabet, children, strict=True):
                for q, coefficient in sorted(combination.items()):
                    builder.move(p, letter, q, Exact(coefficient))
        return Automaton.of(*builder.parts(A.alphabet))

    def _candidates(self) -> Iterator[tuple[Numbers, tuple[int, int] | None]]:
        """σ, and then each child of each member, with the member and the letter."""
        yield numbers(self._automaton.initial), None
        for member, vector in enumerate(self.vectors):
            sums: list[Numbers] = [defaultdict(int) for _ in self._automaton.alphabet]
            for p, entry in vector.items():
                self._work += len(self._edges[p]) * (1 if type(entry) is int else 10)
                for x, q, weight in self._edges[p]:
                    sums[x][q] += entry * weight
            self.children.append([])
            for x, child in enumerate(sums):
                yield {q: entry for q, entry in child.items() if entry}, (member, x)

    def combination(self, vector: Numbers) -> Numbers | None:
        """A vector as a combination of the members. If it is none, it is taken into the rows.

        Each row says in further columns, one for each member, what combination it is.
        """
        if not vector:
            return {}
        size = len(self._automaton)
        own, scale = size + len(self._rows), lcm(*(e.denominator for e in vector.values()))
        row = {at: int(entry * scale) for at, entry in vector.items()} | {own: scale}
        while (first := min(row)) in self._rows:
            row = self._eliminated(row, self._rows[first], first)
        if first < size:
            self._rows[first] = row
            return None
        return {at - size: Fraction(-entry, row[own]) for at, entry in row.items() if at != own}

    def _eliminated(self, row: dict[int, int], other: dict[int, int], at: int) -> dict[int, int]:
        """A whole multiple of a row, less the multiple of another that clears one column."""
        ours, theirs = row[at], other[at]
        result = {column: entry * theirs for column, entry in row.items()}
        for column, entry in other.items():
            result[column] = result.get(column, 0) - entry * ours
        common, length = gcd(*result.values()), digits(ours) + digits(theirs)
        if length > 40 * limits.digits:
            budget.refuse("digits", f"a number has over {20 * limits.digits:,} digits")
        self._work += 3 + len(result) * (1 + length // 40 + length**2 // 30_000)
        return {column: entry // common for column, entry in result.items() if entry}

    def _steps(
        self, vector: Numbers, edge: tuple[int, int] | None, combination: Numbers | None
    ) -> Iterator[Step]:
        A = self._automaton

        def name(*path: int) -> Notation:
            return Notation("σ_[{u}]", u=spelled(self.word(*path)))

        formula = Notation("σ")
        remark = Notation("no combination of the earlier ones, so it is kept")
        if edge:
            formula = Notation.joined(name(edge[0]), Notation(" ∘ δ_[{x}]", x=A.alphabet[edge[1]]))
        if combination is not None:
            terms: list[object] = []
            for at, c in sorted(combination.items()):
                plus, minus = (" + ", " − ") if terms else ("", "−")
                terms += [plus if c > 0 else minus, f"{Exact(c if c > 0 else -c)} · ", name(at)]
            remark = Notation.joined("it is ", *terms or ["zero"])
        value = Vector.of(A.structure, len(A), ((q, Exact(e)) for q, e in vector.items()), A.states)
        told = A.structure, self._title, name(*edge or (0,)), formula, value, remark
        yield Stage(*told, algorithm=ALGORITHM, line=2 if edge else 0, automata=(A,))


def independent(A: Automaton, vectors: Iterable[Vector]) -> list[Vector]:
    """Those of some vectors over the states of A that are no combination of earlier ones."""
    basis = Basis(A, None)
    return [each for each in vectors if basis.combination(numbers(each)) is None]
