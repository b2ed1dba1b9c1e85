"""The shape of an automaton, and changes to it that leave the weight of every word alone."""

from collections.abc import Sequence
from itertools import chain, islice
from operator import itemgetter

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, unused_name
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.graphs import reachable_from, turned
from fuzzyda.automata.lazy import Lazy, Weights
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.automata.words import check_no_new_letter, read_word

_FEW_LETTERS = 8  # With so few, a trace should show them all.


def trim(A: Automaton) -> Automaton:
    """The automaton without the states that lie on no path from an initial to a final state.

    If no state does, a single one is left, with no edges.

    >>> trim(fz.nfa([(0, "a", 1), (0, "b", 2), (3, "a", 1)], initial=[0], final=[1])).states
    (0, 1)
    """
    if isinstance(edges := an_automaton(A).transitions, EdgeArrays) and _is_plainly_trim(A, edges):
        return A
    forwards = graph_of(A)
    backwards = turned(forwards)
    starts, ends = ((state for state, _ in vector.support()) for vector in (A.initial, A.final))
    useful = reachable_from(starts, forwards) & reachable_from(ends, backwards)
    if not useful:
        nothing = Automaton.of(*Builder(A.structure, [A.states[0]]).parts(A.alphabet))
        return nothing.assuming_alphabet(A.assumes_alphabet)
    return A if len(useful) == len(A) else restricted(A, sorted(useful)).placed_like(A)


def _is_plainly_trim(A: Automaton, edges: EdgeArrays) -> bool:
    """Whether each state is entered from an earlier one and left to a later one, or is an end."""
    is_onwards = edges.sources < edges.targets
    for vector, states in (A.initial, edges.targets), (A.final, edges.sources):
        has_a_way = np.zeros(len(A), bool)
        has_a_way[states[is_onwards]] = has_a_way[[at for at, _ in vector.support()]] = True
        if not has_a_way.all():
            return False
    return True


def depth(A: Automaton) -> int:
    """The most letters that are needed to reach a state."""
    targets = graph_of(A)
    distance = {state: 0 for state, _ in A.initial.support()}
    for state in (waiting := list(distance)):
        for target in targets[state]:
            if target not in distance:
                distance[target] = distance[state] + 1
                waiting.append(target)
    return max(distance.values(), default=0)


def graph_of(A: Automaton) -> list[set[int]]:
    """For each state, those that an edge leads to."""
    targets: list[set[int]] = [set() for _ in range(len(A))]
    if isinstance(edges := A.transitions, EdgeArrays):
        for source, target in zip(edges.sources.tolist(), edges.targets.tolist(), strict=True):
            targets[source].add(target)
        return targets
    for matrix in edges.values():
        for source, row in matrix.supports().items():
            targets[source].update(row)
    return targets


def is_acyclic(A: Automaton) -> bool:
    """Whether no path comes back to a state, so that all long words lead to the zero vector."""
    if isinstance(A, DeterministicAutomaton):
        return not A.alphabet
    targets, entering = graph_of(A), [0] * len(A)
    for target in chain.from_iterable(targets):
        entering[target] += 1
    in_order = [state for state, count in enumerate(entering) if not count]
    for state in in_order:
        for target in targets[state]:
            entering[target] -= 1
            if not entering[target]:
                in_order.append(target)
    return len(in_order) == len(A)


def is_deterministic_backwards(A: Automaton) -> bool:
    """Whether the reverse automaton is crisp-deterministic."""
    one = A.structure.one
    if len(final := [*islice(A.final.support(), 2)]) != 1 or final[0][1] != one:
        return False
    for matrix in A.transitions.values():
        entered: set[int] = set()
        for row in matrix.supports().values():
            for target, weight in row.items():
                if target in entered or (weight is not one and weight != one):
                    return False
                entered.add(target)
    return True


def sinks(D: DeterministicAutomaton) -> NDArray[np.bool_]:
    """For each state, whether it stays put, at the final weight zero."""
    stays = (D.successors == np.arange(len(D))[:, None]).all(axis=1)
    return np.asarray(stays & ~are_final(D))


def are_final(D: DeterministicAutomaton) -> NDArray[np.bool_]:
    """For each state, whether its final weight is other than zero."""
    final = D.tree.final
    return np.array([weight != D.structure.zero for weight in final.values]).take(final.codes)


def edge_arrays(A: Automaton) -> EdgeArrays:
    """The edges of an automaton. Those into the sinks of a table are left out."""
    if isinstance(A, DeterministicAutomaton):
        sources, letters = np.nonzero(~sinks(A)[A.successors])
        ends = sources, letters, A.successors[sources, letters]
        ones = Weights(np.zeros(len(sources), np.int32), (A.structure.one,))
        return EdgeArrays(A.structure, A.states, A.alphabet, ends, ones)
    if isinstance(A.transitions, EdgeArrays):
        return A.transitions
    edges = [(x, *edge) for x, M in enumerate(A.transitions.values()) for edge in M.support()]
    x, p, q = (np.fromiter(map(itemgetter(at), edges), np.intp, len(edges)) for at in range(3))
    weights = Weights.of_objects([edge[3] for edge in edges])
    return EdgeArrays(A.structure, A.states, A.alphabet, (p, x, q), weights)


def restricted(A: Automaton, kept: Sequence[int]) -> Automaton:
    """The part of an automaton on the states at some positions."""
    new = {old: at for at, old in enumerate(kept)}
    names, size = tuple(A.states[old] for old in kept), len(kept)

    def vector(whole: Vector) -> Vector:
        return Vector.of(A.structure, size, enumerate(whole[old] for old in kept), names)

    def matrix(whole: Matrix) -> Matrix:
        inside = ((new[p], new[q], w) for p, q, w in whole.support() if p in new and q in new)
        return Matrix.of(A.structure, (size, size), inside, names)

    transitions = {letter: matrix(whole) for letter, whole in A.transitions.items()}
    return Automaton.of(names, vector(A.initial), transitions, vector(A.final))


def with_letters_merged(A: Automaton) -> tuple[Automaton, list[int] | None]:
    """Of many letters, only the first with each matrix; and for each letter, the place of that."""
    if len(A.alphabet) <= _FEW_LETTERS or isinstance(A, DeterministicAutomaton):
        return A, None
    if isinstance(edges := A.transitions, EdgeArrays):
        sums = np.bincount(edges.letters, 3 * edges.sources + edges.targets, len(A.alphabet))
        if len(set(sums.tolist())) == len(sums):  # Equal matrices would have equal sums.
            return A, None
    kept: dict[str, Matrix] = {}
    alike: dict[tuple[object, ...], list[tuple[int, object]]] = {}
    places, place, before = [], 0, None
    for letter, matrix in A.transitions.items():
        if (rows := matrix.supports()) != before:  # Equal letters mostly stand together.
            earlier = alike.setdefault((*rows, *chain(*islice(rows.values(), 4))), [])
            place, before = next((at for at, its in earlier if its == rows), len(kept)), rows
            if place == len(kept):
                kept[letter] = matrix
                earlier.append((place, rows))
        places.append(place)
    return Automaton.of(A.states, A.initial, kept, A.final), places


def over_alphabet(A: Automaton, alphabet: tuple[str, ...]) -> Automaton:
    """The automaton over an alphabet that includes its own. A new letter weighs zero."""
    if alphabet == A.alphabet:
        return A
    check_no_new_letter(A.alphabet, alphabet)
    if not isinstance(A, DeterministicAutomaton):
        nothing = Matrix.of(A.structure, (len(A), len(A)), (), A.states)
        transitions = {letter: A.transitions.get(letter, nothing) for letter in alphabet}
        wider = Automaton.of(A.states, A.initial, transitions, A.final)
        return wider.assuming_alphabet(A.assumes_alphabet)
    size = len(A) + 1 if len(alphabet) > len(A.alphabet) else len(A)
    table = np.full((size, len(alphabet)), len(A), np.int32)
    table[: len(A), read_word(A.alphabet, alphabet)] = A.successors
    final = Weights.of([*A.tree.final, A.structure.zero][:size])
    names = Lazy(size, lambda at: A.states[at] if at < len(A) else unused_name("sink", A.states))
    tree = TransitionTree(A.structure, alphabet, table, final, Legend(), names=names)
    return DeterministicAutomaton.from_tree(tree).assuming_alphabet(A.assumes_alphabet)


def joined(A: Automaton, B: Automaton) -> Automaton:
    """The states of A and then those of B, as one automaton. They share their letters."""
    s, shift, size = A.structure, len(A), len(A) + len(B)
    names = Lazy(size, lambda at: (1, A.states[at]) if at < shift else (2, B.states[at - shift]))

    def vector(ours: Vector, theirs: Vector) -> Vector:
        moved = ((shift + p, weight) for p, weight in theirs.support())
        return Vector.of(s, size, chain(ours.support(), moved), names)

    def matrix(letter: str) -> Matrix:
        moved = ((shift + p, shift + q, w) for p, q, w in B.transitions[letter].support())
        return Matrix.of(s, (size, size), chain(A.transitions[letter].support(), moved), names)

    matrices = {letter: matrix(letter) for letter in A.alphabet}
    return Automaton.of(names, vector(A.initial, B.initial), matrices, vector(A.final, B.final))
