"""The kernel's time for a step and for an edit. Run `python benchmarks/widgets.py`."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from statistics import median
from time import perf_counter

import fuzzyda as fz
from fuzzyda.constructions.catalogue import METHODS
from fuzzyda.widgets import Editor, Stepper, Workbench

AUTOMATA = [
    fz.examples.random_automaton(structure, 6, seed=seed, density=0.6)
    for structure in ("godel", "lukasiewicz", "product")
    for seed in range(2)
]


def steps() -> Iterator[Callable[[], object]]:
    for A in AUTOMATA:
        for method in METHODS.values():
            with suppress(fz.StructureError):
                yield from [partial(Stepper(method, A).go, "next")] * 40


def edits(editor_of: Callable[[fz.Automaton], Editor]) -> Iterator[Callable[[], object]]:
    for A in AUTOMATA:
        editor = editor_of(A)
        for at in range(12):
            yield partial(editor._act, "fill", at % 2, at // 2, at % 6, "0.35")


def report(name: str, actions: Iterator[Callable[[], object]]) -> None:
    times = []
    for action in actions:
        start = perf_counter()
        action()
        times.append(1000 * (perf_counter() - start))
    print(f"| {name} | {len(times):,} | {median(times):.0f} ms | {max(times):.0f} ms |")


if __name__ == "__main__":
    Editor()  # The first diagram loads Graphviz.
    print("| Action | Runs | Median | Slowest |\n| --- | --- | --- | --- |")
    report("A step", steps())
    report("An edit", edits(Editor))
    report("An edit in a workbench, with all methods rerun", edits(lambda A: Workbench(A).editor))
