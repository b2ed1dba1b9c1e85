"""How long each public function runs under the default limits, and how much memory it takes.

Run `python benchmarks/limits.py`, or name some rows: `python benchmarks/limits.py reduce twins`.
Each function gets automata that are hard for it, at a usual size and at ten times that. Each call
has a process of its own, which may take 4 GB. The script fails if a call passes `fz.limits.memory`,
or has not stopped after `PATIENCE` seconds of CPU time.
It also lists the refusals that took over 3 s.
"""

import multiprocessing
import resource
import signal
import sys
import time
import warnings
from fractions import Fraction
from functools import partial
from random import Random

from growth import ON_ANY, ON_DETERMINISTIC

import fuzzyda as fz

CAP, PATIENCE, SOON = 4_000_000_000, 120, 3


def random_edges(structure: str, weights: list[object], each: int, n: int) -> fz.Automaton:
    """Some edges for `each` state and letter, to any states. Every third state is final."""
    chance = Random(0)
    ends = [(p, x, chance.randrange(n)) for p in range(n) for x in "ab" for _ in range(each)]
    edges = [(*edge, chance.choice(weights)) for edge in dict.fromkeys(ends)]
    return fz.Automaton.from_edges(structure, edges, [0], [*range(0, n, 3)], [*range(n)])


def dense(structure: str, n: int) -> fz.Automaton:
    return fz.examples.random_automaton(structure, n, "ab", density=0.7)


TENTHS = [Fraction(k, 10) for k in range(1, 11)]
FAMILIES = {
    "one path": (partial(random_edges, "tropical", [*range(1, 10)], 1), 300),
    "tropical": (partial(random_edges, "tropical", [0, 1, 2], 2), 300),
    "rational": (partial(random_edges, "rational", [1, 2, 3], 2), 300),
    "classical": (partial(random_edges, "boolean", [1], 2), 300),
    "Gödel": (partial(random_edges, "godel", TENTHS, 2), 30),
    "product": (partial(dense, "product"), 6),
    "bimonoid": (partial(dense, "algebraic-sum"), 6),
}
"""How to make an automaton, and its usual number of states."""

JOBS = ON_ANY | {
    "equivalent to a union": lambda A: fz.equivalent(A, fz.union(A, A.derivative("a"))),
    "equivalent to its reverse": lambda A: fz.equivalent(A, A.reverse()),
    "equivalent to the reduced": lambda A: fz.equivalent(A, fz.reduce(A, "bisimulation")),
    "twins as it is": fz.twins,
    "hadamard as it is": lambda A: fz.hadamard(A, A),
    "bisimulation": lambda A: fz.bisimulation(A, A),
}


def random_table(n: int) -> fz.DeterministicAutomaton:
    chance = Random(0)
    rows = [[chance.randrange(n), chance.randrange(n)] for _ in range(n)]
    return fz.DeterministicAutomaton("godel", "ab", rows, chance.choices(TENTHS, k=n))


def out_of_patience(*_: object) -> None:
    raise KeyboardInterrupt


def measure(row: str, family: str, size: int) -> tuple[float, float, str]:
    """The CPU seconds of a call, the bytes of its process, and how it ended."""
    warnings.simplefilter("ignore")
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))
    A = FAMILIES[family][0](size) if row in JOBS else random_table(size)
    signal.signal(signal.SIGPROF, out_of_patience)
    signal.setitimer(signal.ITIMER_PROF, PATIENCE)
    outcome, start = "done", time.process_time()
    try:
        (JOBS | ON_DETERMINISTIC)[row](A)
    except fz.LimitExceeded as error:
        outcome = "refused" if str(error) else ""  # To write its text, it looks for a proof.
    except fz.FuzzydaError:
        outcome = "does not apply"
    except KeyboardInterrupt:
        outcome = "not stopped"
    except MemoryError:
        outcome = "out of memory"
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return time.process_time() - start, peak * (1 if sys.platform == "darwin" else 1e3), outcome


def apart(row: str, family: str, size: int) -> tuple[float, float, str]:
    with multiprocessing.get_context("fork").Pool(1) as pool:
        return pool.apply(measure, (row, family, size))


def main(wanted: list[str]) -> int:
    faults, late, calls, refusals = [], [], 0, 0
    print(f"{'':<28}{'slowest':>9}{'peak':>9}   the slowest call")
    for row in JOBS | ON_DETERMINISTIC:
        if wanted and not any(part in row for part in wanted):
            continue
        usual = (
            {name: size for name, (_, size) in FAMILIES.items()} if row in JOBS else {"table": 3000}
        )
        results = []
        for family, size in ((name, times * n) for name, n in usual.items() for times in (1, 10)):
            seconds, peak, outcome = apart(row, family, size)
            results.append((seconds, peak, call := f"{family} {size:,}, {outcome}"))
            calls, refusals = (
                calls + (outcome != "does not apply"),
                refusals + (outcome == "refused"),
            )
            if peak > fz.limits.memory or outcome in ("out of memory", "not stopped"):
                faults.append(f"{row}: {call}, {peak / 1e6:.0f} MB")
            elif outcome == "refused" and seconds > SOON:
                late.append(f"{row}: {call} after {seconds:.1f} s")
        (seconds, _, call), peak = max(results), max(result[1] for result in results)
        print(f"{row:<28}{seconds:>7.1f} s{peak / 1e6:>6.0f} MB   {call}", flush=True)
    print(f"\n{calls} calls apply, and {refusals} of them are refused.")
    print(f"{len(late)} are refused after over {SOON} s.", *late, sep="\n  ")
    print(f"{len(faults)} pass a limit.", *faults, sep="\n  ")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
