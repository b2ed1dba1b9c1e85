"""Hopcroft's algorithm: split by one class at a time, and go on with the smaller half."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from fuzzyda.engine.partitions import Classes, Reachable
from fuzzyda.engine.process import Process
from fuzzyda.engine.step import Step
from fuzzyda.rich import Notation

PHASE = "Hopcroft's algorithm"


_SPLITS_IN_A_STRETCH = 2000

Split = tuple[list[int], int, list[int]]
"""A splitter, a letter, and the states of one block that the letter leads into the splitter."""


def hopcroft(states: Reachable, start: list[int] | None = None) -> Process[Classes]:
    """Refine the partition by final weight, or a finer `start`, in O(|Σ| |Q| log |Q|)."""
    numbers: dict[int, int] = {}
    first = start or states.by_final_weight.tolist()
    block_of = [numbers.setdefault(each, len(numbers)) for each in first]
    blocks: list[Any] = [set() for _ in numbers]
    for state, block in enumerate(block_of):
        blocks[block].add(state)
    sizes = list(map(len, blocks))
    sources = list(enumerate(map(_predecessors, states.successors.T.tolist())))
    splits: list[Split] = []
    told = _Telling(states, block_of, start is None)
    # What splits by all other blocks is also split by the last, so the largest can be spared.
    waiting = sorted(range(len(blocks)), key=sizes.__getitem__)[:-1]
    while waiting:
        splitter = [*blocks[waiting.pop()]]
        for x, (last, previous) in sources:
            entering: dict[int, list[int]] = {}
            for target in splitter:
                state = last[target]
                while state >= 0:
                    if sizes[block := block_of[state]] > 1:
                        entering.setdefault(block, []).append(state)
                    state = previous[state]
            for block in entering:
                smaller = inside = entering[block]
                if 2 * len(inside) > sizes[block]:
                    if len(inside) == sizes[block]:
                        continue
                    smaller = [*blocks[block].difference(inside)]
                rest, new, size = blocks[block], len(blocks), len(smaller)
                for state in smaller:
                    rest.remove(state)
                    block_of[state] = new
                sizes[block] -= size
                sizes.append(size)
                blocks.append(set(smaller) if size > 1 else smaller)
                waiting.append(new)
                splits.append((splitter, x, inside))
        if len(splits) > _SPLITS_IN_A_STRETCH:
            status = PHASE, len(blocks) - len(waiting), len(blocks)
            yield states.progress(partial(told.steps, splits), status)
            splits = []
    yield states.progress(partial(told.steps, splits))
    return block_of


def _predecessors(targets: list[int]) -> tuple[list[int], list[int]]:
    """Linked lists: the last state that enters each state, and the previous with each's target."""
    last, previous = [-1] * len(targets), []
    for state, target in enumerate(targets):
        previous.append(last[target])
        last[target] = state
    return last, previous


class _Telling:
    """Goes through the splits again for a trace, which shows the partition after each."""

    def __init__(self, states: Reachable, block_of: list[int], is_first: bool) -> None:
        self._states, self._block_of = states, block_of.copy()
        self._opening = "the states, grouped by final weight" if is_first else "the classes so far"

    def steps(self, splits: list[Split]) -> Iterator[Step]:
        states, block_of = self._states, self._block_of
        if self._opening:
            yield states.step(PHASE, "P", states.partition(block_of), self._opening)
        self._opening = ""
        for splitter, x, inside in splits:
            block, new = block_of[inside[0]], max(block_of) + 1
            for state in inside:
                block_of[state] = new
            outside = [state for state, its in enumerate(block_of) if its == block]
            letter = states.automaton.alphabet[x]
            into, goes, stays = map(states.block, (splitter, inside, outside))
            remark = Notation.joined(
                letter, " leads into ", into, " from ", goes, " but not from ", stays
            )
            yield states.step(PHASE, "P", states.partition(block_of), remark, letter=letter, line=2)
