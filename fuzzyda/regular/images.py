"""The automata for the image and the preimage of a language."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from itertools import chain
from operator import matmul

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix, same_structure
from fuzzyda.algebra.laws import SEMIRING, Law
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import (
    DeterministicAutomaton,
    as_deterministic,
    why_not_deterministic,
)
from fuzzyda.automata.reshape import over_alphabet
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.automata.words import Word, read_word, spelled
from fuzzyda.constructions.operands import lifted
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Step
from fuzzyda.formulas.syntax import delta_of
from fuzzyda.formulas.working import Instance, Scope
from fuzzyda.regular.sketch import Sketch
from fuzzyda.rich import MOST_COLUMNS, Notation

INVERSE = "Inverse morphism"


@dataclass(frozen=True, repr=False, kw_only=True)
class Inversion(Step):
    """A step of an inverse morphism for one `letter`. In a table it is in the `row` of `source`."""

    automaton: Automaton = field(compare=False)
    words: Mapping[str, Word] = field(compare=False)
    letter: str
    source: Hashable | None = None
    row: int | None = None
    arithmetic: tuple[Instance, ...] = field(default=(), compare=False)


def image(
    A: Automaton, languages: Mapping[str, Automaton], alphabet: Sequence[str], is_morphism: bool
) -> Automaton:
    """A with a copy of the automaton for σ(x) in the place of each edge on x."""
    graded = [part.structure for part in languages.values() if part.structure != named("boolean")]
    structure = graded[0] if graded and A.structure is named("boolean") else A.structure
    for other in graded:
        same_structure(structure, other)
    structure.require(SEMIRING, "The image of a language", "A preimage of fz.nerode(A) exists.")
    if not is_morphism:
        # A word may come from another in several ways, and must count only once.
        structure.require(frozenset({Law.IDEMPOTENT}), "A substitution", "A morphism does apply.")
    if graded:
        advice = "Give the letters crisp languages."
        structure.require(frozenset({Law.COMMUTATIVE}), "A graded substitution", advice)

    A = lifted(A, structure)
    languages = {letter: lifted(language, structure) for letter, language in languages.items()}
    sizes = {x: len(each) + sum(1 for _ in each.edges()) for x, each in languages.items()}
    edges = [(p, x, q, w) for x, matrix in A.transitions.items() for p, q, w in matrix.support()]
    if sum(sizes[letter] for _, letter, _, _ in edges) > limits.edges:
        reason = f"the image would have more than {limits.edges:,} states and edges"
        budget.refuse("edges", reason)
    sketch = Sketch(structure, alphabet)
    for name in A.states:
        sketch.state(name)
    sketch.initial, sketch.final = dict(A.initial.support()), dict(A.final.support())
    for source, letter, target, weight in edges:
        sketch.splice(source, weight, languages[letter], target)
    return sketch.finished()


def preimage(A: Automaton, words: Mapping[str, Word]) -> Process[Automaton]:
    """A on the same states, with each letter doing what its word did."""
    A = over_alphabet(A, tuple(dict.fromkeys(chain(A.alphabet, *words.values()))))
    if why_not_deterministic(A) is None:
        return (yield from _deterministic_preimage(as_deterministic(A), words))
    A.structure.require(SEMIRING, "The preimage of this automaton", "Take that of fz.nerode(A).")
    unit, transitions = Matrix.identity(A.structure, len(A), A.states), {}
    for letter, word in words.items():
        matrix = transitions[letter] = reduce(matmul, (A.transitions[x] for x in word), unit)
        names = Notation("δ′_[{x}]", x=letter), Notation("δ_[{u}]", u=spelled(word))
        remark = f"{letter} does what h({letter}) = {spelled(word)} did"
        product = (
            [Instance(reduce(matmul, map(delta_of, word)), Scope(A))]
            if 0 < len(word) <= MOST_COLUMNS
            else []
        )
        step = Inversion(
            A.structure,
            INVERSE,
            *names,
            matrix,
            remark,
            automaton=A,
            words=words,
            letter=letter,
            arithmetic=tuple(product),
        )
        yield Progress(len(A) * len(word), steps=[step].copy)
    return Automaton.of(A.states, A.initial, transitions, A.final)


def _deterministic_preimage(
    D: DeterministicAutomaton, words: Mapping[str, Word]
) -> Process[DeterministicAutomaton]:
    table = np.empty((len(D), len(words)), np.int32)
    for at, word in enumerate(words.values()):
        table[:, at] = range(len(D))
        for letter in read_word(list(word), D.alphabet):
            table[:, at] = D.successors[table[:, at], letter]

    def steps() -> Iterator[Step]:
        for state, name in enumerate(D.states):
            for (letter, word), target in zip(words.items(), table[state].tolist(), strict=True):
                yield Inversion(
                    D.structure,
                    INVERSE,
                    Notation.joined("δ′(", name, f", {letter})"),
                    Notation.joined("δ(", name, f", {spelled(word)})"),
                    Notation.joined(D.states[target]),
                    source=name,
                    automaton=D,
                    words=words,
                    row=state,
                    letter=letter,
                    remark=f"{letter} does what h({letter}) = {spelled(word)} did",
                )

    yield Progress(table.size, steps=steps)
    legend = Legend("Preimage")
    tree = TransitionTree(D.structure, tuple(words), table, D.tree.final, legend, names=D.states)
    return DeterministicAutomaton.from_tree(tree)
