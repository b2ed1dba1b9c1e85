"""Minimizing a deterministic automaton: drop what is unreachable, find the classes, merge them."""

from collections.abc import Callable, Iterator

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, as_deterministic
from fuzzyda.automata.partition import MOST_NAMES_SHOWN, Block
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.minimization.hopcroft import hopcroft
from fuzzyda.constructions.minimization.marking import fill, marking
from fuzzyda.constructions.minimization.moore import PHASE as MOORE
from fuzzyda.constructions.minimization.moore import moore
from fuzzyda.constructions.minimization.revuz import revuz
from fuzzyda.engine.fingerprints import by_fingerprints
from fuzzyda.engine.marks import MarkingTable
from fuzzyda.engine.partitions import Classes, Reachable
from fuzzyda.engine.process import Process, construction
from fuzzyda.engine.step import Step
from fuzzyda.errors import chosen
from fuzzyda.rich import Notation

CLASSES = Legend(
    "Minimal automaton",
    "q_[{u}]",
    "the initial class",
    "the class of q_[{u}] after {x}",
    "as in its members",
)

_MINIMIZERS: dict[str, Callable[[Reachable], Process[Classes]]] = {
    "table": marking,
    "moore": moore,
    "hopcroft": hopcroft,
    "revuz": revuz,
}


def _quickest(states: Reachable) -> Process[Classes]:
    if states.are_few:
        return (yield from hopcroft(states))
    classes, is_final = yield from by_fingerprints(states)
    if not is_final:
        return (yield from hopcroft(states, classes.tolist()))

    def steps() -> Iterator[Step]:
        remark = "many rounds at once, after which no word separates two states of one class"
        yield states.step(MOORE, "≡", states.partition(classes), remark, line=2)

    yield states.progress(steps)
    return classes


@construction
def minimize(
    D: Automaton, method: str | None = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton with the language of a deterministic one.

    D may be a crisp-deterministic `Automaton`, even one with missing transitions. `method` is
    "table" (the marking algorithm), "moore", "hopcroft", or for a finite language "revuz". The
    default does many of Moore's rounds at once, and leaves few or stubborn states to Hopcroft's.
    All give the same numbered result, whose labels are the states of D that were merged. Always
    ends, over any structure.

    >>> minimize(fz.nerode(fz.examples.thesis_3_2)).labels
    ({σ_ε}, {σ_x}, {σ_xx, σ_xxx, σ_xxxx})
    """
    minimizer = _quickest if method is None else _MINIMIZERS[chosen(method, "method", _MINIMIZERS)]
    table = as_deterministic(D)
    states = Reachable(table)

    def unreachable() -> Iterator[Step]:
        lost = Block(table.states, states.unreachable)
        remark = Notation.joined("leave out ", lost, ", which no word reaches")
        remark = remark if lost else Notation("every state is reachable")
        yield states.step("Reachable states", "Q", Block(table.states, states.members), remark)

    yield states.progress(unreachable)
    classes = yield from minimizer(states)

    def merging() -> Iterator[Step]:
        merged = states.merged(classes)
        blocks = Notation.listed(merged[:MOST_NAMES_SHOWN], " and ")
        remark = Notation.joined("merge ", blocks, " …" if len(merged) > MOST_NAMES_SHOWN else "")
        remark = remark if merged else Notation("no two states are equivalent")
        yield states.step("Merging", "Q/≡", states.partition(classes), remark, line=2)

    yield states.progress(merging)
    minimal = yield from states.quotient(classes, CLASSES, max_states)
    return minimal.with_threshold(table.threshold).assuming_alphabet(D.assumes_alphabet)


@construction
def marking_table(D: Automaton) -> Process[MarkingTable]:
    """The table that `minimize(D, "table")` fills in, for the reachable states of D.

    A marked cell has a word that tells its two states apart, and knows the cell it came from.

    >>> table = marking_table(fz.dfa([(0, "a", 1), (1, "a", 2), (2, "a", 2)], 0, final=[2]))
    >>> table[0, 1]
    Mark(word='a', letter='a', cause=(1, 2))
    """
    return (yield from fill(Reachable(as_deterministic(D))))
