"""Chapter 3: the Nerode, reduced Nerode and Myhill automata, over any strong bimonoid."""

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Recipe, Walk
from fuzzyda.engine.search import build

NERODE = Legend("Nerode automaton", "σ_[{u}]", "σ", "σ_[{u}] ∘ δ_[{x}]", "σ_[{u}] ∘ τ")
REDUCED = Legend(
    "Reduced Nerode automaton",
    "θ_[{u}]",
    "(σ ∘ δ for each letter, σ ∘ τ)",
    "(η ∘ δ for each letter, η ∘ τ) with η the {x}-part of θ_[{u}]",
    "the last part of θ_[{u}]",
)
MYHILL = Legend("Myhill automaton", "δ_[{u}]", "I", "δ_[{u}] ∘ δ_[{x}]", "(σ ∘ δ_[{u}]) ∘ τ")


def nerode_recipe(a: Coded) -> Recipe:
    """The tree of the vectors σ_u."""
    return Recipe(
        NERODE, a.automaton, a.coding, a.initial, a.times_each_delta, a.times_final, a.vector
    )


def walk_recipe(D: DeterministicAutomaton, legend: Legend) -> Recipe:
    """The tree of the reachable states of a deterministic automaton, each as its number."""
    return Recipe(
        legend,
        D,
        D.tree.final.values,
        root=np.zeros((1, 1), np.int32),
        children=Walk(D.successors),
        final=lambda states: D.tree.final.codes.take(states[:, 0]),
        label=lambda state: D.states[state.item()],
    )


@construction
@infinite_with("language", "nerode")
def nerode(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The Nerode automaton: the subset construction, with weights.

    Its states are the vectors σ_ε = σ and σ_ux = σ_u ∘ δₓ, of final weight σ_u ∘ τ. It keeps the
    initial algebra semantics over any strong bimonoid. It ends if only finitely many weights can
    arise, as over the Boolean, Gödel and Łukasiewicz structures, and otherwise it may not.

    >>> nerode(fz.examples.thesis_3_2).labels
    ((1, 0, 0), (0, 1, 0), (0, 0, 1), (1, 0, 1), (1, 1, 1))
    """
    if not isinstance(A, DeterministicAutomaton):
        return (yield from build(nerode_recipe(Coded(A)), max_states))

    # Every σ_u has a single one, and its position says as much as the whole vector.
    def unit(state: Integers) -> Vector:
        return Vector.of(A.structure, len(A), [(state.item(), A.structure.one)], A.states)

    return (yield from build(walk_recipe(A, NERODE)._replace(label=unit), max_states))


@construction
@infinite_with("language", "nerode")
def reduced_nerode(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The reduced Nerode automaton (Algorithm 3.5), which looks one letter ahead.

    Its states are the tuples θ_u = (σ_ux for each letter x, σ_u ∘ τ), so vectors that differ in
    nothing that matters later become one state. Over any strong bimonoid it is equivalent to A
    (Theorem 3.1), and no larger than the Nerode automaton (3.2). It ends when that does (3.4).

    >>> len(reduced_nerode(fz.examples.thesis_3_2))
    4
    """
    a = Coded(A)
    width = a.initial.shape[1]

    def theta(vectors: Integers) -> Integers:
        children = a.times_each_delta(vectors).reshape(len(vectors), len(a.letters) * width)
        return np.hstack([children, a.times_final(vectors)[:, None]])

    def parts(states: Integers) -> Integers:
        return states[..., :-1].reshape(-1, width)

    recipe = Recipe(
        REDUCED,
        A,
        a.coding,
        root=theta(a.initial),
        children=lambda states: theta(parts(states)),
        final=lambda states: states[:, -1],
        label=lambda state: (*map(a.vector, parts(state)), a.coding.values[state.item(-1)]),
    )
    return (yield from build(recipe, max_states))


@construction
@infinite_with("language", "nerode", "reverse_nerode")
def myhill(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The Myhill automaton, whose states are the matrices of words.

    They are δ_ε = I and δ_ux = δ_u ∘ δₓ, of final weight (σ ∘ δ_u) ∘ τ. It keeps the transition
    semantics over any strong bimonoid, and ends if only finitely many weights can arise.

    >>> len(myhill(fz.examples.thesis_3_2))
    5
    """
    a, size = Coded(A), len(A)
    coding = a.coding

    def rows(states: Integers) -> Integers:
        return states.reshape(-1, a.initial.shape[1])

    def children(states: Integers) -> Integers:
        products = a.times_each_delta(rows(states)).reshape(len(states), size, len(a.letters), -1)
        return products.swapaxes(1, 2).reshape(-1, states.shape[1])

    def final(states: Integers) -> Integers:
        columns = a.entries(rows(states)).reshape(-1, size, size).transpose(0, 2, 1)
        starts = a.initial_times(coding.pack(columns.reshape(-1, size)))
        return a.times_final(coding.pack(starts.reshape(-1, size)))

    recipe = Recipe(
        MYHILL,
        A,
        coding,
        root=coding.pack(coding.entries(Matrix.identity(A.structure, size))).reshape(1, -1),
        children=children,
        final=final,
        label=lambda state: coding.matrix(rows(state), A.states),
    )
    return (yield from build(recipe, max_states))
