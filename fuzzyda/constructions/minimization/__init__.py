"""Minimizing a deterministic automaton: drop what is unreachable, find the classes, merge them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, as_deterministic
from fuzzyda.automata.partition import Block
from fuzzyda.automata.tree import Legend
from fuzzyda.constructions.minimization.hopcroft import hopcroft
from fuzzyda.constructions.minimization.moore import moore
from fuzzyda.constructions.minimization.refinement import Minimizer, Reachable
from fuzzyda.engine.process import Process, Progress, construction
from fuzzyda.engine.search import Recipe, build
from fuzzyda.engine.step import Step
from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.rich import Notation

MINIMAL = Legend(
    "Minimal automaton",
    "q_[{u}]",
    "the class of the initial state",
    "the class that {x} leads q_[{u}] to",
    "the final weight that the states of q_[{u}] share",
)

METHODS: dict[str, Minimizer] = {"moore": moore, "hopcroft": hopcroft}

# A round of Moore's is a few array operations, but a deep automaton needs one for each state.
_QUICKEST: Minimizer = partial(moore, most_rounds=32)


@construction
def minimize(
    D: Automaton, method: str | None = None, *, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton with the language of a deterministic one.

    D may be a crisp-deterministic `Automaton`, even one with missing transitions. `method` is
    "moore" or "hopcroft", and by default whichever is quicker. All give the same numbered result,
    whose labels are the states of D that were merged. Always ends, over any structure.

    >>> minimize(fz.nerode(fz.examples.thesis_3_2)).labels
    ({σ_ε}, {σ_x}, {σ_xx, σ_xxx, σ_xxxx})
    """
    if method is not None and (not isinstance(method, str) or method not in METHODS):
        raise InputError(f"method is {quoted(method)}. Choose from {listed(METHODS)}.")
    table = as_deterministic(D)
    states = Reachable(table)

    def unreachable() -> Iterator[Step]:
        lost = Block(table.states, states.unreachable)
        remark = Notation.joined("leave out ", lost, ", which no word reaches")
        remark = remark if lost else Notation("every state is reachable")
        yield states.step("Reachable states", "Q", Block(table.states, states.members), remark)

    yield Progress(len(table), steps=unreachable)
    classes = yield from (METHODS[method] if method else _QUICKEST)(states)
    leaders = np.unique(classes, return_index=True)[1]
    successors = classes[states.successors[leaders]].astype(np.int32)
    final = table.tree.final.codes[states.members[leaders]]
    recipe = Recipe(
        MINIMAL,
        table,
        table.tree.final.values,
        root=classes[None, :1].astype(np.int32),
        child=lambda blocks, x: successors[blocks, x],
        final=lambda blocks: final[blocks[:, 0]],
        label=lambda block: Block(table.states, states.members[classes == block]),
    )
    return (yield from build(recipe, max_states))
