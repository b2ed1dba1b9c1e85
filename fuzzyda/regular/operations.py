"""The operations on languages. Applied to expressions, the regular ones give expressions."""

from collections.abc import Iterable, Iterator
from typing import Any

from fuzzyda.algebra.laws import ORDERED, RESIDUATED_LATTICE, SEMIRING, Law
from fuzzyda.algebra.structures import named
from fuzzyda.automata import operators
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.products import in_step
from fuzzyda.automata.reshape import over_alphabet
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.automata.words import read_alphabet
from fuzzyda.constructions.equivalence import as_table, deterministic_pair
from fuzzyda.constructions.operands import side_by_side
from fuzzyda.engine.pairs import combined
from fuzzyda.engine.process import Process, Progress, construction
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError
from fuzzyda.regular.expression import Regex
from fuzzyda.regular.sketch import Sketch
from fuzzyda.regular.terms import Sign, Term
from fuzzyda.rich import Notation

INTERSECTION = Legend(
    "Intersection",
    "p_[{u}]",
    "the two initial states",
    "the two states of p_[{u}] after {x}",
    "the meet of the two",
)


def _of_expressions(kind: Sign, *parts: Any) -> Regex | None:
    if not all(isinstance(part, Regex) for part in parts):
        return None
    structures = {part.structure for part in parts}
    if len(structures) > 1:
        structures.discard(named("boolean"))
        if len(structures) > 1 or not next(iter(structures)).laws >= ORDERED:
            return None  # A classical expression may give a word in several ways.
    alphabet = sorted({letter for part in parts for letter in part.alphabet})
    return Regex(Term(kind, *(part.term for part in parts)), alphabet, *structures)


def union(A: Automaton, B: Automaton) -> Automaton:
    """u ↦ A(u) ⊕ B(u): the two automata side by side. Over any structure.

    >>> union(fz.regex("a*"), fz.regex("b"))
    a* + b
    """
    if (expression := _of_expressions(Sign.UNION, A, B)) is not None:
        return expression
    A, B = side_by_side(A, B)
    sketch = Sketch(A.structure, A.alphabet)
    for initial, final in map(sketch.copy_of, (A, B)):
        sketch.initial |= initial
        sketch.final |= final
    both = Automaton.of(*sketch.parts(A.alphabet))
    return both.assuming_alphabet(A.assumes_alphabet or B.assumes_alphabet)


def concatenation(A: Automaton, B: Automaton) -> Automaton:
    """w ↦ the ⊕ of A(u) ⊗ B(v) over all ways to cut w into uv. Needs a semiring.

    >>> concatenation(fz.regex("a + b"), fz.regex("c"))
    (a + b)c
    """
    if (expression := _of_expressions(Sign.CONCATENATION, A, B)) is not None:
        return expression
    A, B = side_by_side(A, B)
    A.structure.require(SEMIRING, "fz.concatenation", "fz.union does apply.")
    sketch = Sketch(A.structure, A.alphabet)
    (sketch.initial, ends), (starts, sketch.final) = sketch.copy_of(A), sketch.copy_of(B)
    sketch.link(ends, starts)
    return sketch.finished().assuming_alphabet(A.assumes_alphabet or B.assumes_alphabet)


def star(A: Automaton) -> Automaton:
    """ε ⊕ A ⊕ AA ⊕ …. Needs a semiring in which the powers of A(ε) have a sum.

    >>> star(fz.regex("ab*"))
    (ab*)*
    """
    if (expression := _of_expressions(Sign.STAR, A)) is not None:
        return expression
    an_automaton(A).structure.require(SEMIRING, "fz.star", "fz.union does apply.")
    sketch = Sketch(A.structure, A.alphabet)
    hub = sketch.initial = sketch.final = {sketch.state("start"): A.structure.one}
    starts, ends = sketch.copy_of(A)
    sketch.link(hub, starts)
    sketch.link(ends, hub)
    return sketch.finished().assuming_alphabet(A.assumes_alphabet)


def hadamard(A: Automaton, B: Automaton) -> Automaton:
    """u ↦ A(u) ⊗ B(u), on the useful pairs of states. Neither automaton is determinized.

    Needs a commutative semiring. If one of the two is classical, any semiring will do, and the
    result is the other one kept to its words.

    >>> H = hadamard(fz.regex("(<2>a + <3>b)*", structure="natural"), fz.regex("a*b"))
    >>> H("aab"), H("ba")
    (12, 0)
    """
    operands = an_automaton(A), an_automaton(B, "B")
    A, B = side_by_side(A, B)
    A.structure.require(SEMIRING, "fz.hadamard", "fz.union does apply.")
    if all(each.structure is not named("boolean") for each in operands):
        instead = "One of the two can be classical."
        A.structure.require(frozenset({Law.COMMUTATIVE}), "fz.hadamard", instead)
    return in_step(A, B).assuming_alphabet(A.assumes_alphabet and B.assumes_alphabet)


@construction
def intersection(
    A: Automaton, B: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """u ↦ A(u) ∧ B(u), on the pairs of states that words reach. Needs ordered weights.

    An automaton that is not deterministic is determinized first, so this ends if that does.

    >>> fz.first_words(intersection(fz.regex("a*b*"), fz.regex("(ab + b)*")), 4)
    {ε, b, ab, bb, …}
    """
    A, B = side_by_side(A, B)
    A.structure.require(ORDERED, "fz.intersection", "fz.union does apply.")
    D, E = yield from deterministic_pair(A, B, max_states)
    meet = yield from combined(D, E, A.structure.meet, INTERSECTION, max_states)
    return meet.assuming_alphabet(A.assumes_alphabet and B.assumes_alphabet)


@construction
def complement(
    A: Automaton, alphabet: Iterable[str] | None = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """u ↦ ¬A(u), over the letters of A or a larger `alphabet`. Needs a residuated lattice.

    Exchanging final and other states is right only for a complete deterministic automaton, so A
    is made one first. With no `alphabet`, the result is refused where it meets another letter.

    >>> fz.first_words(complement(fz.regex("a*"), alphabet="ab"), 3)
    {b, ab, ba, …}
    """
    structure = an_automaton(A).structure
    structure.require(RESIDUATED_LATTICE, "fz.complement", "Try boolean, godel or lukasiewicz.")
    letters = A.alphabet if alphabet is None else read_alphabet(alphabet)
    if missing := set(A.alphabet).difference(letters):
        raise InputError(f"A has the letter {min(missing)!r}. Add it to alphabet.")
    D = yield from as_table(over_alphabet(A, letters), max_states)
    final = D.tree.final.mapped(structure.negation)
    legend = Legend("Complement")

    def steps() -> Iterator[Step]:
        for name, old, new in zip(D.states, D.tree.final, final, strict=True):
            told = Notation.joined("τ′(", name, ")"), Notation.joined("¬", structure.show(old))
            yield Step(structure, legend.title, *told, new)

    yield Progress(len(D), steps=steps)
    tree = TransitionTree(structure, letters, D.successors, final, legend, names=D.states)
    return DeterministicAutomaton.from_tree(tree).placed_like(D).assuming_alphabet(alphabet is None)


operators.either.register(Automaton, union)
operators.both.register(Automaton, intersection)
operators.opposite.register(Automaton, complement)
