"""Whether weights tend to zero along some words, decided on the *kinds* of the weights alone.

A weight is one, zero, or else *some*. An entry that depends on k can also be *fading*: never zero,
but tending to it. Kinds are added by the better and multiplied by the worse, in the order one,
some, fading, zero. If a matrix e has e ∘ e = e, then k repeats of it have the kinds

    e♯(p, q) = the best, over all r, of e(p, r) ⊗ loop(r) ⊗ e(r, q),

where loop(r) is e(r, r), with some turned into fading. Close the letters' matrices under ∘ and ♯.
The weights of words tend to zero just if σ ∘ m ∘ τ is fading for some m among them (Leung; Simon).
"""

from collections.abc import Iterator
from functools import reduce
from itertools import pairwise

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.structures import lattice
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.patterns import Pattern
from fuzzyda.engine.coding import require_matrices
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.pumps import Rows, image

_STRETCH, _BITS_IN_A_UNIT, _LONG_STRETCH = 20, 3, 100_000
_SHORT_ROW = 20
"""Up to so many states, the cost of a row is counted with the row."""


class Kinds:
    """The arithmetic of kinds for one automaton.

    A row is an integer with three sets of states as its bits: those whose entry is one, those
    where it is at least some, and those where it is not zero. A product acts on each set apart.
    """

    def __init__(self, A: Automaton) -> None:
        self.automaton, self._size = A, len(A)
        self._levels = [((1 << len(A)) - 1) << (level * len(A)) for level in range(3)]
        self.letters = [tuple(map(self._row, matrix)) for matrix in A.transitions.values()]
        self.initial, self.final = self._row(A.initial), self._row(A.final)
        self.unit = tuple(self._ones(1 << p) for p in range(len(A)))
        self.bits = 0
        """Those of the rows that have been multiplied. With many states, they take the time."""

    def _ones(self, states: int) -> int:
        return states | states << self._size | states << 2 * self._size

    def _row(self, vector: Vector) -> int:
        one = vector.structure.one
        ones = sum(1 << q for q, weight in vector.support() if weight == one)
        return ones | self._ones(sum(1 << q for q, _ in vector.support())) & ~self._levels[0]

    def times(self, matrix: Rows) -> "_Times":
        return _Times(tuple(row & level for level in self._levels for row in matrix), self)

    def sharp(self, e: Rows) -> Rows | None:
        """e♯, or None unless e ∘ e = e."""
        times_e = self.times(e)
        if any(times_e[row] != row for row in e):
            return None
        loops_of_one = sum(row & 1 << p for p, row in enumerate(e))
        through = self._ones(loops_of_one) | self._levels[2]
        return tuple(times_e[row & through] for row in e)

    def fades(self, row: int) -> bool:
        """Whether row ∘ τ is fading."""
        ends = row & self.final
        return bool(ends) and not ends & self._levels[1]

    def of(self, pattern: Pattern) -> Rows:
        """The kinds of a pattern, each of whose repeated parts has e ∘ e = e."""

        def followed_by(rows: Rows, part: "int | Pattern") -> Rows:
            matrix = self.letters[part] if isinstance(part, int) else self.sharp(self.of(part))
            assert matrix is not None
            return tuple(map(self.times(matrix).__getitem__, rows))

        return reduce(followed_by, pattern, self.unit)

    def decoded(self, rows: Rows) -> Matrix:
        names = "zero", "fading", "some", "one"
        kinds = lattice(pairwise(names), "kinds")
        columns = [self._ones(1 << q) for q in range(self._size)]
        entries = [[names[(row & column).bit_count()] for column in columns] for row in rows]
        return Matrix(kinds, entries, self.automaton.states)


class _Times(dict[int, int]):
    """Each row times one matrix, computed when it is first looked up."""

    def __init__(self, relation: Rows, kinds: Kinds) -> None:
        self._relation, self._kinds = relation, kinds

    def __missing__(self, row: int) -> int:
        self._kinds.bits += row.bit_count()
        product = self[row] = image(row, self._relation)
        return product


class _Closure:
    """Matrices closed under products with some factors, each with the first pattern that gave it.

    Factors may be added at any time. They take turns, so that a new one is soon put to use.
    """

    def __init__(self, root: Rows) -> None:
        self.patterns: dict[Rows, Pattern] = {root: ()}
        self._in_order = [root]
        self._factors: list[tuple[_Times, Pattern]] = []
        self._done: list[int] = []
        self.products = 0

    def add_factor(self, times: _Times, pattern: Pattern) -> None:
        self._factors.append((times, pattern))
        self._done.append(0)

    @property
    def is_closed(self) -> bool:
        return min(self._done, default=1) == len(self._in_order)

    def grow(self) -> Iterator[Rows]:
        """Take a few more products with each factor, and give those that are new."""
        end = len(self._in_order)
        for at, (times, ending) in enumerate(self._factors[:]):
            turn = self._in_order[self._done[at] : min(end, self._done[at] + _STRETCH)]
            self._done[at] += len(turn)
            self.products += len(turn)
            for rows in turn:
                product = tuple(map(times.__getitem__, rows))
                if product not in self.patterns:
                    self.patterns[product] = self.patterns[rows] + ending
                    self._in_order.append(product)
                    yield product


def fading_pattern(A: Automaton) -> Process[Pattern | None]:
    """A family of words whose weights are never zero and tend to it, or None if there is none."""
    size = len(A)
    require_matrices((2 + len(A.alphabet)) * size * size, size)
    kinds, cost_of_a_row = Kinds(A), 1 + size // 100
    # There are far fewer vectors σ ∘ m than matrices m, so those are closed first.
    matrices, vectors = _Closure(kinds.unit), _Closure((kinds.initial,))
    factors: set[Rows] = set()

    def add_factor(matrix: Rows, pattern: Pattern) -> None:
        if matrix not in factors and matrix not in matrices.patterns:
            factors.add(matrix)
            times = kinds.times(matrix)
            matrices.add_factor(times, pattern)
            vectors.add_factor(times, pattern)

    def of_long_rows() -> int:
        bits, kinds.bits = kinds.bits, 0
        return bits // _BITS_IN_A_UNIT if size > _SHORT_ROW else 0

    for letter, matrix in enumerate(kinds.letters):
        add_factor(matrix, (letter,))
    while not (matrices.is_closed and vectors.is_closed):
        work = len(factors)
        for vector in vectors.grow():
            if kinds.fades(vector[0]):
                return vectors.patterns[vector]
        for e in matrices.grow():
            work += 10 + 4 * size
            if sharp := kinds.sharp(e):
                add_factor(sharp, (matrices.patterns[e],))
            if kinds.bits > _LONG_STRETCH:
                yield Progress(of_long_rows(), is_open=True)
        work += (2 + size // 2) * matrices.products + 2 * vectors.products
        matrices.products = vectors.products = 0
        yield Progress(work * cost_of_a_row + of_long_rows(), is_open=True)
    return None
