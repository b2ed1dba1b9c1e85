"""Moore's algorithm: round k separates the states that a word of k letters tells apart."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from fuzzyda.automata.lazy import Integers
from fuzzyda.constructions.minimization.hopcroft import hopcroft
from fuzzyda.constructions.minimization.refinement import Reachable, ranks
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Step
from fuzzyda.errors import counted

PHASE = "Moore's algorithm"

_LARGEST_KEY = 1 << 62


def moore(states: Reachable, most_rounds: int | None = None) -> Process[Integers]:
    """Refine until a round changes nothing. After `most_rounds`, Hopcroft's algorithm goes on."""

    def steps(k: int, classes: Integers, stable: bool) -> Iterator[Step]:
        remark = f"no word of at most {counted(k, 'letter')} separates two states of one class"
        if k == 0:
            remark = "the states, grouped by final weight"
        same_as = states.step("", f"≡_[{k - 1}]", None, "").name if stable else None
        partition = states.partition(classes)
        line = 2 if stable else min(k, 1)
        yield states.step(PHASE, f"≡_[{k}]", partition, remark, same_as=same_as, line=line)

    classes = states.by_final_weight
    yield Progress(len(states), steps=partial(steps, 0, classes, False))
    for k in count(1):
        finer = _refined(classes, states.successors)
        stable = bool(finer.max() == classes.max())
        yield Progress(200 + states.successors.size, steps=partial(steps, k, finer, stable))
        classes = finer
        if stable:
            break
        if k == most_rounds:
            return (yield from hopcroft(states, classes))
    return classes


def _refined(classes: Integers, successors: Integers) -> Integers:
    """Classes by a state's own class and those of its successors, read as digits of one number."""
    base = int(classes.max()) + 1
    keys, bound = classes, base
    for targets in successors.T:
        if bound * base > _LARGEST_KEY:
            keys, bound = ranks(keys), len(keys)
        keys, bound = keys * base + classes[targets], bound * base
    return ranks(keys)
