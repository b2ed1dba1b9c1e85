"""The automaton of a tree that has weights on its edges."""

from collections.abc import Sequence
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.automata.words import Word


class Factored(Automaton):
    """An automaton with one initial state, and at most one edge for each state and letter.

    `labels` are the vectors that its states stand for, and `words` the first that reach them.
    """

    tree: TransitionTree
    labels: Sequence[Vector]
    words: Sequence[Word]

    def __init__(self, tree: TransitionTree, initial: Weight) -> None:
        s, factors = tree.structure, tree.factors or ()
        kept = [at for at in range(len(tree)) if at == 0 or tree.labels[at].support()]
        number = {old: new for new, old in enumerate(kept)}
        names, labels, words = (
            tuple(each[at] for at in kept) for each in (tree.states, tree.labels, tree.words)
        )
        rows = [zip(tree.successors[at].tolist(), factors[at], strict=True) for at in kept]
        # An edge into the vector of zeros has the factor zero, so it is no edge.
        columns = (
            [(p, number.get(q, 0), w) for p, (q, w) in enumerate(c)]
            for c in zip(*rows, strict=True)
        )
        matrices = (Matrix.of(s, (len(kept), len(kept)), edges, names) for edges in columns)
        self._hold(
            names,
            Vector.of(s, len(kept), [(0, s.one if initial == s.zero else initial)], names),
            dict(zip(tree.alphabet, matrices, strict=True)),
            Vector.of(s, len(kept), enumerate(tree.final[at] for at in kept), names),
        )
        vars(self).update(tree=tree, labels=labels, words=words)

    def __reduce__(self) -> tuple[Any, ...]:
        return Factored, (self.tree, self.initial[0])
