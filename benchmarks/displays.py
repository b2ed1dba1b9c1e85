"""How long the displays take, from small automata to large. Run `python benchmarks/displays.py`."""

from collections.abc import Iterator
from time import perf_counter
from typing import Any

import fuzzyda as fz
from fuzzyda.examples import random_automaton


def kth_from_the_end(k: int) -> fz.Automaton:
    """The words with an a in place k from the end, which need 2ᵏ deterministic states."""
    edges = [(0, "a", 0), (0, "b", 0), (0, "a", 1)]
    edges += [(at, letter, at + 1) for at in range(1, k) for letter in "ab"]
    return fz.Automaton.from_edges("boolean", edges, initial=0, final=k)


def things() -> Iterator[tuple[str, Any]]:
    yield "Example 4.1, with imports", fz.examples.thesis_4_1
    yield "7 states, every edge", random_automaton("godel", 7, "xyz", density=1)
    yield "20 states, sparse", random_automaton("godel", 20, density=0.06)
    yield "500 states, dense", random_automaton("godel", 500)
    yield "100 states, 256 letters", random_automaton("godel", 100, range(256), density=0.02)
    large = fz.nerode(kth_from_the_end(20))
    yield "2²⁰ states", large
    yield "its tree", large.tree
    yield "its trace", fz.steps(fz.nerode, kth_from_the_end(20))
    yield "its minimal automaton", fz.minimize(large)
    yield "the trace of that", fz.steps(fz.minimize, large)
    yield "a trace of large matrices", fz.steps(fz.myhill, random_automaton("godel", 300))
    yield "an endless trace", fz.steps(fz.nerode, fz.examples.thesis_4_1)


if __name__ == "__main__":
    for name, thing in things():
        start = perf_counter()
        size = len(thing._repr_html_()) + len(repr(thing))
        print(f"{name:<28}{perf_counter() - start:>6.2f} s{size / 1000:>7.0f} kB")
