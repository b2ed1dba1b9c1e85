"""fuzzyda beside its peers, in one run: python benchmarks/speed [WORD ...]

Words choose the rows whose titles have them. Times are CPU times, the best of up to nine, and
leave out building the input except in the tiny row. Every result is checked against the peers'.
"""

import gc
import sys
import time
import tracemalloc
from fractions import Fraction
from functools import partial
from statistics import geometric_mean

import definitions
import workloads as w
from libraries import AutomataLib, Fuzzyda, OpenFst

import fuzzyda as fz
from fuzzyda.formulas import delta, sigma, state, tau

LIBRARIES = Fuzzyda, AutomataLib, OpenFst


def timed(*jobs, repeats=1):
    """The best time and the result of each job: a function, and a maker of fresh inputs for it.

    The jobs take turns, so that a slow minute of the machine falls on all of them.
    """
    best, results, spent = [float("inf")] * len(jobs), [None] * len(jobs), [0] * len(jobs)
    for _ in range(9):
        for at, (function, fresh) in enumerate(jobs):
            if spent[at] < 5:
                began, results[at], argument = time.process_time(), None, fresh()
                gc.collect()
                start = time.process_time()
                for _ in range(repeats):
                    results[at] = function(argument)
                best[at] = min(best[at], (time.process_time() - start) / repeats)
                spent[at] += time.process_time() - began
    return best, results


def peak_memory(function, argument):
    tracemalloc.start()
    function(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def row(*cells):
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def ms(seconds):
    return f"{1000 * seconds:,.0f} ms" if seconds > 0.1 else f"{1000 * seconds:.2g} ms"


def ratio(value):
    return f"{value:,.0f}×" if value >= 10 else f"{value:.2g}×"


def side_by_side(title, make, task):
    plain = make()

    def job(library):
        if task == "tiny":
            return lambda plain: library.both(library.nfa(plain)), make
        build = library.dfa if task == "minimize" else library.nfa
        return getattr(library, task), partial(build, plain)

    times, results = timed(*map(job, LIBRARIES), repeats=500 if task == "tiny" else 1)
    tables = [L.table(result, plain.alphabet) for L, result in zip(LIBRARIES, results, strict=True)]
    assert tables[0] == tables[1] == tables[2], f"the results differ on {title}"
    ratios = [seconds / times[0] for seconds in times[1:]]
    row(title, f"{len(results[0]):,}", ms(times[0]), *map(ratio, ratios))
    return ratios


def real_files(title):
    ratios = [
        side_by_side(f"`{file.name}`", partial(w.real, file), "both") for file in w.REAL_FILES
    ]
    if ratios:
        row(title, "", "", *(ratio(geometric_mean(each)) for each in zip(*ratios, strict=True)))
    else:
        row(title, "skipped: there is no ../shared/files/nfa")


def against_definition(title, ours, theirs, make):
    (quick, slow), (got, due) = timed((ours, make), (theirs, make))
    if isinstance(got, fz.Matrix):
        assert got == due, title
    else:
        table, final, *one = due
        assert got.successors.tolist() == table, title
        assert list(got.final) == [Fraction(weight, *one) for weight in final], title
    row(title, f"{len(got):,}", ms(quick), ratio(slow / quick))


def own_formulas(title, make):
    mine = fz.Construction("Mine", root=sigma, child=state @ delta, final=state @ tau)
    (own, built_in), (got, due) = timed((mine, make), (fz.nerode, make))
    assert got.successors.tolist() == due.successors.tolist(), title
    row(title, f"{len(got):,}", ms(own), ratio(built_in / own))


def memory(title):
    ours, theirs = (peak_memory(L.determinize, L.nfa(w.nth_letter(18))) for L in LIBRARIES[:2])
    row(title, f"{ours / 1e6:.0f} MB, against {theirs / 1e6:.0f} MB for automata-lib")


def growth(title, method, make):
    (short, long), _ = timed((method, partial(make, 1)), (method, partial(make, 10)))
    less, more = (peak_memory(method, make(factor)) for factor in (1, 10))
    row(title, f"{long / short:.1f}× the time, {more / less:.1f}× the memory")


def long_word(title):
    D = fz.nerode(w.as_nfa(w.nth_letter(12)))
    [seconds], _ = timed((D, lambda: "abbab" * 200_000))
    row(title, ms(seconds))


NFAS = {f"n-th letter {n}": partial(w.nth_letter, n) for n in (16, 18)} | {
    "random NFA": w.median_nfa
}
CLASSICAL = [
    *((f"Determinize: {name}", side_by_side, make, "determinize") for name, make in NFAS.items()),
    *(
        (f"Determinize and minimize: {name}", side_by_side, make, "both")
        for name, make in NFAS.items()
    ),
    ("Minimize: random DFA", side_by_side, w.random_dfa, "minimize"),
    ("Real files, geometric mean", real_files),
    ("Minimize: chain", side_by_side, w.chain, "minimize"),
    ("Determinize: cycles", side_by_side, w.cycles, "determinize"),
    ("Tiny, built and minimized", side_by_side, partial(w.nth_letter, 3), "tiny"),
]
FUZZY = [
    (title, against_definition, ours, theirs, partial(w.fuzzy, *arguments))
    for title, ours, theirs, *arguments in [
        ("Nerode, Gödel", fz.nerode, definitions.nerode_on_integers, "godel", 14, 10),
        ("Nerode, Łukasiewicz", fz.nerode, definitions.nerode_on_integers, "lukasiewicz", 14, 21),
        ("Brzozowski", fz.brzozowski, definitions.brzozowski, "godel", 8, 10),
        ("Inclusion", fz.by_inclusion, definitions.by_inclusion, "godel", 8, 10),
        ("Quasi-order", fz.right_invariant, definitions.right_invariant, "godel", 60, 3, 60),
    ]
]
FUZZY.append(("Your own formulas, Gödel", own_formulas, partial(w.fuzzy, "godel", 14, 10)))
RESOURCES = [
    ("Peak memory, n-th letter 18", memory),
    (
        "Ten times the states, determinized",
        growth,
        fz.nerode,
        lambda k: w.as_nfa(w.counted_letter(k)),
    ),
    (
        "Ten times the states, minimized",
        growth,
        fz.minimize,
        lambda k: Fuzzyda.dfa(w.random_dfa(30_000 * k)),
    ),
    ("A word of a million letters", long_word),
]

for head, rows in [
    (["Workload", "States", "fuzzyda", "against automata-lib", "against OpenFst"], CLASSICAL),
    (["Workload", "States", "fuzzyda", "against the baseline"], FUZZY),
    (["Measure", "Result"], RESOURCES),
]:
    words = [word.lower() for word in sys.argv[1:]] or [""]
    if rows := [each for each in rows if any(word in each[0].lower() for word in words)]:
        row(*head)
        row(*["---"] * len(head))
        for title, run, *arguments in rows:
            run(title, *arguments)
        print()
