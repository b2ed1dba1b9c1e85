"""Determinizing with weights on the edges, by taking a common factor out of every vector.

The method is Mohri's for the tropical semiring, and de Mendívil and Garitagoitia's for fuzzy
automata.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structures import has_division
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.automata.words import Word
from fuzzyda.constructions.endless import infinite_with
from fuzzyda.constructions.nerode import nerode_recipe
from fuzzyda.constructions.quasi_orders import RIGHT, invariant_relation
from fuzzyda.engine.coded import Coded, weights_in
from fuzzyda.engine.coding import Map
from fuzzyda.engine.interned import Interned
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.recipe import Factors, Recipe
from fuzzyda.engine.search import Search, explore
from fuzzyda.errors import StructureError

FACTORIZATION = Legend(
    "Factorization",
    "ν_[{u}]",
    "norm(σ)",
    "norm(ν_[{u}] ∘ δ_[{x}])",
    "ν_[{u}] ∘ τ",
    aside=", where norm takes out the best entry as a factor",
)
WIDENED_FACTORIZATION = replace(
    FACTORIZATION,
    title="Factorization with φ",
    root="norm(σ ∘ φ)",
    child="norm(ν_[{u}] ∘ δ_[{x}] ∘ φ)",
)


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


def widened(recipe: Recipe, coding: Interned, phi: Matrix | None) -> Recipe:
    """The tree in which every vector is composed with φ, if there is one."""
    return recipe if phi is None else _followed_by(recipe, coding.times(coding.entries(phi)))


def normalized(recipe: Recipe, coding: Interned) -> Recipe:
    """The tree in which every vector is normalized."""
    return _followed_by(recipe, coding.normalized)


def _followed_by(recipe: Recipe, change: Map) -> Recipe:
    return recipe._replace(root=change(recipe.root), children=lambda v: change(recipe.children(v)))


@construction
@infinite_with()
def by_factorization(
    A: Automaton, phi: Any = None, *, max_states: int | None = None
) -> Process[Factored]:
    """A deterministic automaton with weights on its edges. It may exist where no crisp one does.

    To normalize a vector is to divide it by its greatest entry, or over the tropical structure to
    subtract its least. The states are ν_ε = norm(σ) and ν_ux = norm(ν_u ∘ δₓ), of final weight
    ν_u ∘ τ. What was taken out is the weight of the edge, or the initial weight. The vector of
    zeros is left out. With a reflexive, weakly right invariant `phi`, each vector is first composed
    with that, as in `two_in_one`. Needs the product, Viterbi or tropical structure. It need not
    end. The result has `labels`, `words` and a `tree`, like the others.

    >>> F = by_factorization(fz.examples.thesis_3_1)
    >>> list(F.edges())
    [('ν_ε', 'x', 'ν_x', 0.1), ('ν_x', 'x', 'ν_x', 0.1)]
    """
    structure = an_automaton(A).structure
    if not has_division(structure):
        lack = f"needs product, viterbi or tropical weights, and these are {structure.name}"
        raise StructureError(f"fz.by_factorization {lack}. Use fz.determinize.", lack=lack)
    if phi is not None:
        phi = yield from invariant_relation(A, phi, RIGHT, max_states)
    coding = Interned(structure, weights_in(A))
    plain = widened(nerode_recipe(Coded(A, coding=coding)), coding, phi)

    def factors(states: Integers | None) -> list[Weight]:
        vectors = plain.root if states is None else plain.children(states)
        return [coding.values[entry] for entry in coding.sums(vectors)]

    def glued(search: Search) -> Factored:
        return Factored(search.tree(), *factors(None))

    legend = FACTORIZATION if phi is None else WIDENED_FACTORIZATION
    recipe = normalized(plain, coding)._replace(
        legend=legend, given=phi, factors=Factors(factors, glued)
    )
    return glued((yield from explore(recipe, max_states)))
