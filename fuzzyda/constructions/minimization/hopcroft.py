"""Hopcroft's algorithm: split by one class at a time, and go on with the smaller half."""

from collections import defaultdict
from collections.abc import Iterator
from functools import partial

import numpy as np

from fuzzyda.automata.lazy import Integers
from fuzzyda.constructions.minimization.refinement import Reachable
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Step
from fuzzyda.rich import Notation

PHASE = "Hopcroft's algorithm"


def hopcroft(states: Reachable, start: Integers | None = None) -> Process[Integers]:
    """Refine the partition by final weight, or a finer `start`, in O(|Σ| |Q| log |Q|)."""
    block_of: list[int] = (states.by_final_weight if start is None else start).tolist()
    blocks: list[set[int]] = [set() for _ in range(max(block_of) + 1)]
    for state, block in enumerate(block_of):
        blocks[block].add(state)
    sources = [_predecessors(targets) for targets in states.successors.T]

    def first_step() -> Iterator[Step]:
        remark = "the states, grouped by final weight" if start is None else "the classes so far"
        yield states.step(PHASE, "P", states.partition(block_of), remark)

    def split_step(
        splitter: list[int], x: int, inside: list[int], both: list[int]
    ) -> Iterator[Step]:
        letter, whole = states.automaton.alphabet[x], blocks[both[0]] | blocks[both[1]]
        goes, stays = states.block(inside), states.block(whole - set(inside))
        remark = Notation.joined(
            letter, " leads into ", states.block(splitter), " from ", goes, " but not from ", stays
        )
        yield states.step(PHASE, "P", states.partition(block_of), remark, letter=letter, line=2)

    yield Progress(2 * states.successors.size, steps=first_step)
    # What splits by all other blocks is also split by the last, so the largest can be spared.
    waiting = sorted(range(len(blocks)), key=lambda block: len(blocks[block]))[:-1]
    while waiting:
        splitter = list(blocks[waiting.pop()])
        for x, (ordered, starts) in enumerate(sources):
            entering: defaultdict[int, list[int]] = defaultdict(list)
            for target in splitter:
                for state in ordered[starts[target] : starts[target + 1]]:
                    entering[block_of[state]].append(state)
            for block, inside in entering.items():
                if len(inside) == len(blocks[block]):
                    continue
                smaller = set(inside)
                if 2 * len(inside) > len(blocks[block]):
                    smaller = blocks[block] - smaller
                blocks[block] -= smaller
                for state in smaller:
                    block_of[state] = len(blocks)
                waiting.append(len(blocks))
                blocks.append(smaller)
                steps = partial(split_step, splitter, x, inside, [block, waiting[-1]])
                yield Progress(20 + len(inside), steps=steps)
    return np.array(block_of)


def _predecessors(targets: Integers) -> tuple[list[int], list[int]]:
    """The states in order of their successor, and where each successor's run of them starts."""
    ordered = np.argsort(targets, kind="stable")
    return ordered.tolist(), np.searchsorted(targets[ordered], range(len(targets) + 1)).tolist()
