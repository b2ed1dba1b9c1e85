"""How soon endless constructions stop under the default limits, and how much memory they take.

Run `python benchmarks/limits.py`. Each structure gets a process of its own, whose peak is reported.
"""

import resource
import sys
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from itertools import product
from time import perf_counter
from typing import Any

import fuzzyda as fz

METHODS: dict[str, Callable[[fz.Automaton], Any]] = {
    method.__name__: method
    for method in (
        fz.nerode,
        fz.reduced_nerode,
        fz.myhill,
        fz.reverse_nerode,
        fz.brzozowski,
        fz.right_invariant,
        fz.two_in_one,
        fz.reverse_two_in_one,
        fz.by_inclusion,
        fz.by_interior,
        fz.by_factorization,
        fz.fuzzy_subsets,
        fz.determinize,
        fz.compare,
    )
} | {"equivalent": lambda A: fz.equivalent(A, A.derivative(""))}
FINITE = "boolean", "godel", "lukasiewicz"
STRUCTURES = [name for name in fz.structures.NAMES if name not in FINITE] + ["languages"]
SHAPES = (2, "x"), (3, "xy"), (6, "xy"), (10, "xyz")


def slowest(name: str) -> str:
    structure = fz.structures.languages() if name == "languages" else name
    stopped, worst = 0, (0.0, "")
    for (states, letters), seed, (method, run) in product(SHAPES, range(2), METHODS.items()):
        A = fz.examples.random_automaton(structure, states, letters, seed=seed, density=0.7)
        start = perf_counter()
        try:
            run(A)
        except fz.LimitExceeded as error:
            stopped += bool(str(error))  # Reading it starts the search for a method that ends.
        except fz.StructureError:
            continue
        worst = max(worst, (perf_counter() - start, f"{method}, {states} states"))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    megabytes = peak / (1e6 if sys.platform == "darwin" else 1e3)
    return f"{name:<18}{stopped:>8}{worst[0]:>9.2f} s{megabytes:>7.0f} MB   {worst[1]}"


if __name__ == "__main__":
    print(f"{'structure':<18}{'stopped':>8}{'slowest':>11}{'peak':>10}")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for line in pool.map(slowest, sys.argv[1:] or STRUCTURES):
            print(line, flush=True)
