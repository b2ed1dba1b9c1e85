"""Moore's algorithm: round k separates the states that a word of k letters tells apart."""

from collections.abc import Iterator
from functools import partial
from itertools import count

import numpy as np

from fuzzyda.automata.lazy import Integers
from fuzzyda.constructions.minimization.hopcroft import hopcroft
from fuzzyda.constructions.minimization.refinement import Reachable
from fuzzyda.engine.grouping import first_equals
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Step
from fuzzyda.errors import counted

PHASE = "Moore's algorithm"

_IDLE_ROUNDS = 6
"""The full rounds that may gain next to nothing. Hopcroft's algorithm costs some fifty."""


def moore(states: Reachable, may_hand_over: bool = False) -> Process[Integers]:
    """Refine until a round changes nothing. A class goes by the number of its first state.

    A deep automaton needs a round for each state. If it may, Hopcroft's algorithm takes over once
    the rounds have become unproductive.
    """

    def steps(k: int, classes: Integers, stable: bool) -> Iterator[Step]:
        remark = f"no word of at most {counted(k, 'letter')} separates two states of one class"
        if k == 0:
            remark = "the states, grouped by final weight"
        same_as = states.step("", f"≡_[{k - 1}]", None, "").name if stable else None
        partition = states.partition(classes)
        line = 2 if stable else min(k, 1)
        yield states.step(PHASE, f"≡_[{k}]", partition, remark, same_as=same_as, line=line)

    classes, shared = first_equals(states.by_final_weight[None])
    yield Progress(len(states), steps=partial(steps, 0, classes, False))
    # A state that is alone in its class takes no further part.
    active, successors = np.arange(len(states)), np.ascontiguousarray(states.successors.T, np.intp)
    idle = 0
    for k in count(1):
        if np.count_nonzero(shared) < 0.8 * len(active):
            active, successors = active[shared], successors[:, shared]
        before = classes.take(active)
        firsts, shared = first_equals(np.vstack([before, classes.take(successors)]))
        classes = classes.copy()
        classes[active] = after = active.take(firsts)
        gained = int(np.count_nonzero((after == active) & (before != active)))
        status = PHASE, len(states) - int(np.count_nonzero(shared)), len(states)
        yield Progress(200 + successors.size, False, partial(steps, k, classes, not gained), status)
        if not gained:
            break
        idle += (successors.size + 3000) * (gained < k)
        if may_hand_over and idle > _IDLE_ROUNDS * (states.successors.size + 3000):
            return (yield from hopcroft(states, classes))
    return classes
