"""An automaton in coded form: the few products that kernels are made of."""

from collections.abc import Iterable
from functools import cached_property, lru_cache, reduce

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Law, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.tables import Tables, generated
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.lazy import Integers, Weights
from fuzzyda.automata.reshape import are_final, edge_arrays, sinks
from fuzzyda.engine.bits import Bits
from fuzzyda.engine.coding import Coding, Map
from fuzzyda.engine.finite import Indices, Numerators, Ranks
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.sets import Sets
from fuzzyda.engine.sparse import Sparse
from fuzzyda.errors import StructureError

_MOST_TABULATED = 64


def coding_for(structure: Structure, weights: set[Weight]) -> Coding:
    """The quickest coding that holds all that can be computed from some weights."""
    one = structure.one
    is_crisp = not weights or weights <= {structure.zero, one}
    if is_crisp and (Law.IDEMPOTENT in structure.laws or structure.add(one, one) == one):
        return Bits(structure)
    if structure.chain == "godel":
        return Ranks(structure, weights)
    if structure.chain == "lukasiewicz":
        is_small = Numerators.common_denominator(weights) <= Numerators.LARGEST_DENOMINATOR
        return Numerators(structure, weights) if is_small else Interned(structure, weights)
    tables = structure.tables
    if tables is None and structure.is_locally_finite:
        tables = _tables_for(structure, frozenset(weights))
    return Indices(structure, tables) if tables else Interned(structure, weights)


@lru_cache(8)
def _tables_for(s: Structure, weights: frozenset[Weight]) -> Tables | None:
    """The part of a locally finite structure that some weights generate, if that is small."""
    operations = [s.add, s.mul]
    if Law.IDEMPOTENT in s.laws:
        operations.append(s.meet)
    if Law.RESIDUATED in s.laws:
        operations.append(s.residuum)
    try:
        for values in generated(dict.fromkeys([s.zero, s.one, *weights]), operations):
            if len(values) > _MOST_TABULATED:
                return None
    except StructureError:  # Some meet is not known.
        return None
    return Tables(values, s.add, s.mul)


def weights_in(part: Automaton | Matrix | Vector) -> set[Weight]:
    """The weights that an automaton or a relation uses."""
    if isinstance(part, Matrix):
        # A fraction is slow to hash, and most are the same few objects.
        return set({id(w): w for row in part.supports().values() for w in row.values()}.values())
    if isinstance(part, DeterministicAutomaton):
        return set(part.tree.final.values)
    if isinstance(part, Vector):
        return set({id(weight): weight for _, weight in part.support()}.values())
    if isinstance(edges := part.transitions, EdgeArrays):
        on_edges = [set(Weights.among(edges.weights.codes, edges.weights.values).values)]
    else:
        on_edges = [*map(weights_in, edges.values())]
    return weights_in(part.initial).union(weights_in(part.final), *on_edges)


def _weights_of(parts: Iterable[Automaton | Matrix]) -> set[Weight]:
    return set().union(*map(weights_in, parts))


def coding_of(*parts: Automaton | Matrix) -> Coding:
    structure = parts[0].structure
    if len(structure.elements or ()) == 2:  # There is no need to look at the weights.
        return coding_for(structure, set())
    return coding_for(structure, _weights_of(parts))


def coding_for_paths(A: Automaton, *others: Automaton, interned: bool = False) -> Coding:
    """The coding for vectors that are only ever composed with an automaton's δ, σ and τ.

    An `interned` one can divide, and takes no time to set up.
    """
    parts = A, *others
    coding = Interned(A.structure, _weights_of(parts)) if interned else coding_of(*parts)
    if any(_is_sparse(each, coding) for each in parts):
        if isinstance(coding, Bits):
            return Sets(A.structure)
        return Sparse(A.structure, _weights_of(parts), coding.is_open)
    return coding


def _is_sparse(A: Automaton, coding: Coding) -> bool:
    """Whether following single edges in Python beats NumPy on whole vectors."""
    # Whole vectors pay for every letter, also for those with few edges. Bits pay next to nothing.
    letters = 1 if isinstance(coding, Bits) else max(1, len(A.alphabet) // 2)
    if len(A) ** 2 * letters <= coding.kept_whole**2:
        return False
    if isinstance(A, DeterministicAutomaton):  # δ ∘ τ is small if τ is, or if most edges are lost.
        is_mostly_lost = sinks(A)[A.successors].sum() > 0.8 * A.successors.size
        return bool(is_mostly_lost or 50 * are_final(A).sum() < len(A))
    if isinstance(A.transitions, EdgeArrays):
        return 10 * len(A.transitions.sources) < len(A) ** 2
    rows = (row for matrix in A.transitions.values() for row in matrix.supports().values())
    return 10 * sum(map(len, rows)) < len(A) ** 2


class Coded:
    """An automaton whose products take and give batches of coded vectors.

    The coding also holds the weights of the `others`, which are to be used with it.
    """

    def __init__(self, A: Automaton, *others: Automaton | Matrix, coding: Coding | None = None):
        self.automaton = an_automaton(A)
        self.coding = coding or coding_of(A, *others)
        self.weights = self.coding

    @property
    def width(self) -> int:
        """The codes in a vector."""
        return int(self.initial.shape[1])

    def coded(self, array: Vector | Matrix) -> Integers:
        """A vector, or a matrix with its rows in a line, as a batch of one."""
        return self.coding.pack(self.coding.entries(array)).reshape(1, -1)

    @cached_property
    def each_delta(self) -> Integers:
        """The matrices of the letters, as a batch."""
        nothing = np.zeros((0, len(self.automaton) * self.width), self.initial.dtype)
        return np.vstack([nothing, *map(self.coded, self.automaton.transitions.values())])

    @cached_property
    def initial(self) -> Integers:
        """σ, as a batch of one."""
        return self.coding.coded(self.automaton.initial)

    @cached_property
    def final(self) -> Integers:
        """τ, as a batch of one."""
        A, coding = self.automaton, self.coding
        if isinstance(A, DeterministicAutomaton) and not isinstance(coding, Sparse):
            entries = np.array([coding.entry(w) for w in A.tree.final.values], coding.dtype)
            return coding.pack(entries[None, A.tree.final.codes])
        return coding.coded(A.final)

    @cached_property
    def times_each_delta(self) -> Map:
        """v ∘ δₓ for each letter x, vector after vector."""
        if isinstance(self.coding, Sets):
            return self.coding.along(edge_arrays(self.automaton), on_left=False)
        return self.times_each(list(self.automaton.transitions.values()), on_left=False)

    @cached_property
    def each_delta_times(self) -> Map:
        """δₓ ∘ v for each letter x, vector after vector."""
        A = self.automaton
        if isinstance(self.coding, Sets):
            return self.coding.along(edge_arrays(A), on_left=True)
        if not isinstance(A, DeterministicAutomaton):
            return self.times_each(list(A.transitions.values()), on_left=True)
        if isinstance(self.coding, Sparse):
            return self.times_each(list(edge_arrays(A).values()), on_left=True)
        picks = A.successors.T.astype(np.intp).ravel()

        def picked(batch: Integers) -> Integers:
            # Each row of δₓ has a single one, so the product only picks entries.
            self.coding.work += len(batch) * len(picks) // 30
            return self.coding.pack(self.entries(batch).take(picks, axis=1).reshape(-1, len(A)))

        return picked

    def times_each(self, matrices: list[Matrix], on_left: bool) -> Map:
        if not matrices:
            return lambda batch: batch[:0]
        if on_left:
            matrices = [matrix.T for matrix in matrices]
        return self.coding.times_each(matrices, len(self.automaton), on_left)

    @cached_property
    def times_final(self) -> Map:
        """The entry v ∘ τ of each vector."""
        return self.coding.dot(self.final, len(self.automaton))

    @cached_property
    def initial_times(self) -> Map:
        """The entry σ ∘ v of each vector."""
        if isinstance(self.automaton, DeterministicAutomaton) and not isinstance(
            self.coding, Sparse
        ):
            return lambda batch: self.coding.unpack(batch[:, :1], 1)[:, 0]
        return self.coding.dot(self.initial, len(self.automaton), on_left=True)

    def meets(self, states: Integers) -> Map:
        """v ↦ the meet of t → v ∘ t over some states t."""
        entries = self.entries(states)
        times, implies = self.coding.times(entries.T), self.coding.implies(entries)
        return lambda batch: implies(times(batch))

    def joins(self, members: Integers, states: Integers) -> Map:
        """v ↦ the join of the members s that have s ∘ t ≤ v ∘ t for all of some states t."""
        coding, times = self.coding, self.coding.times(self.entries(states).T)
        reason = f"{len(members):,} × {len(states):,} products of states do not fit in memory"
        size = 3 * len(members) * times(members[:1]).nbytes
        budget.require_memory(size, reason, "use fz.brzozowski")
        products = times(members)
        nothing = coding.pack(np.full(len(self.automaton), coding.zero, coding.dtype))

        def join(bound: Integers) -> Integers:
            below = (coding.add(products, bound) == bound).all(axis=1)
            chosen = members[below]
            coding.work += products.size // 500 + 5 * len(chosen)
            return reduce(coding.add, chosen) if len(chosen) else nothing

        return lambda batch: np.array([*map(join, times(batch))]).reshape(batch.shape)

    def entries(self, batch: Integers) -> Integers:
        """The entries of vectors over this automaton's states."""
        return self.coding.unpack(batch, len(self.automaton))

    def vector(self, codes: Integers) -> Vector:
        """One vector over this automaton's states, decoded."""
        return self.coding.vector(codes, len(self.automaton), self.automaton.states)

    def matrix(self, codes: Integers) -> Matrix:
        """One matrix whose rows are in a line, decoded."""
        return self.coding.matrix(codes.reshape(-1, self.width), self.automaton.states)
