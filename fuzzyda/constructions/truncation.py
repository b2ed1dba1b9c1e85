"""Determinizing by truncation: all the weights beyond a threshold count as one weight.

The thesis does not have it. Lumping those weights respects ⊕ and ⊗, so the Nerode automaton over
the truncated structure gives each word its weight, or the lump. That automaton is finite.
"""

from collections.abc import Iterator
from dataclasses import replace

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structures import truncated
from fuzzyda.algebra.truncation import lump_of, require_truncation
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.words import Word, spelled
from fuzzyda.constructions.infinity import certificate
from fuzzyda.constructions.method import SAME, Method
from fuzzyda.constructions.nerode import NERODE
from fuzzyda.engine.construction import unless_final
from fuzzyda.engine.process import Process, Progress, relayed, told
from fuzzyda.engine.step import Step
from fuzzyda.errors import LimitExceeded, option
from fuzzyda.rich import Notation

# After these, the threshold leaps: a long automaton can have a great many weights to pass.
_CAREFUL_ROUNDS = 8


@Method(
    source="Not in the thesis",
    trees=(NERODE,),
    also_needs="weights that only fall or only grow",
    gives=SAME,
    infinite_with=("language",),
    is_way_out=True,
)
def by_truncation(
    A: Automaton, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """A deterministic automaton for A, which is found whenever there is a finite one.

    It is the Nerode automaton over `fz.structures.truncated(A.structure, t)`. The threshold t
    starts at one. If a word turns out tiny, or huge, t moves to the true weight of that word, and
    the tree is grown again. When no word does, the automaton is exact. Needs the product, Viterbi,
    tropical, arctic or natural structure. It ends just if the language has finitely many weights.

    >>> by_truncation(fz.examples.thesis_4_1).labels
    ((1, 0, 0), (0, 0.5, 1), (0, 1, 0.5), (0, 1, tiny))
    """
    require_truncation(A.structure, option("method", "by_truncation"))
    spent = 0

    def counted(progress: Progress) -> Iterator[Progress]:
        """Each tree is finite, but there may be ever more. A short search often proves that."""
        nonlocal spent
        yield progress
        budget.spend(progress.work, max_states)
        is_long = spent <= limits.work < (spent := spent + progress.work)
        if is_long and max_states is None and certificate(A, ["language"]):
            budget.refuse("work")

    return relayed(_rounds(A, max_states), counted)


def _rounds(A: Automaton, max_states: int | None) -> Process[DeterministicAutomaton]:
    structure, threshold, lump = A.structure, A.structure.one, lump_of(A.structure)
    rounds = 0
    while True:
        over = truncated(structure, threshold)
        tree = replace(NERODE, name=f"Truncated at {_briefly(structure.show(threshold))}")
        try:
            found = yield from unless_final(tree, A.reweighted(over, over.weight), lump, max_states)
        except LimitExceeded as error:
            error.may_be_endless = True  # This tree is finite, but it need not be the last.
            raise
        if isinstance(found, DeterministicAutomaton):
            return found.reweighted(structure, lambda weight: weight)
        threshold, rounds = A(found), rounds + 1
        yield told([_moving_on(A, found, threshold)])
        if rounds > _CAREFUL_ROUNDS:
            threshold = structure.mul(threshold, threshold)


def _briefly(number: str) -> str:
    return number if len(number) <= 24 else f"{number[:12]}… ({len(number):,} characters)"


def _moving_on(A: Automaton, word: Word, weight: Weight) -> Step:
    name = Notation.joined(f"A({spelled(word)})")
    remark = (
        f"that counted as {lump_of(A.structure)}, so start again with a threshold that keeps it"
    )
    return Step(
        A.structure,
        "A new threshold",
        name,
        Notation("σ ∘ δ_[{u}] ∘ τ", u=spelled(word)),
        weight,
        remark,
    )
