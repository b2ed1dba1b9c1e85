"""fuzzyda beside its peers, in one run: python benchmarks/speed [WORD ...]

Words choose the rows whose titles have them. Times are CPU times, the best of up to nine, and
leave out building the input except in the tiny row. Every result is checked against the peers'.
"""

import gc
import sys
import time
import tracemalloc
from fractions import Fraction
from statistics import geometric_mean

import definitions
import workloads as w
from libraries import AutomataLib, Fuzzyda, OpenFst

import fuzzyda as fz

LIBRARIES = Fuzzyda, AutomataLib, OpenFst


def timed(function, fresh, repeats=1):
    """The time and result of a function, which gets a `fresh` input so that nothing is cached."""
    times, started = [], time.process_time()
    while len(times) < 9 and time.process_time() - started < 3:
        argument = fresh()
        gc.collect()
        start = time.process_time()
        for _ in range(repeats):
            result = function(argument)
        times.append((time.process_time() - start) / repeats)
    return min(times), result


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


def side_by_side(title, plain, task):
    times, tables = [], []
    for library in LIBRARIES:
        if task == "tiny":
            seconds, result = timed(lambda p, L=library: L.both(L.nfa(p)), lambda: plain, 500)
        else:
            build = library.dfa if task == "minimize" else library.nfa
            seconds, result = timed(getattr(library, task), lambda build=build: build(plain))
        size = len(result) if library is Fuzzyda else size  # noqa: F821
        times.append(seconds)
        tables.append(library.table(result, plain.alphabet))
    assert tables[0] == tables[1] == tables[2], f"the results differ on {title}"
    ratios = [seconds / times[0] for seconds in times[1:]]
    row(title, f"{size:,}", ms(times[0]), *map(ratio, ratios))
    return ratios


def real_files(title):
    ratios = [side_by_side(f"`{name}.mata`", plain, "both") for name, plain in w.real_files()]
    if ratios:
        row(title, "", "", *(ratio(geometric_mean(each)) for each in zip(*ratios, strict=True)))
    else:
        row(title, f"skipped: there is no {w.REAL_FILES}")


def against_definition(title, ours, theirs, make):
    (quick, got), (slow, due) = timed(ours, make), timed(theirs, make)
    if isinstance(got, fz.Matrix):
        assert got == due, title
    else:
        table, final, *one = due
        assert got.successors.tolist() == table, title
        assert list(got.final) == [Fraction(weight, *one) for weight in final], title
    row(title, f"{len(got):,}", ms(quick), ratio(slow / quick))


def memory(title):
    ours, theirs = (peak_memory(L.determinize, L.nfa(w.nth_letter(18))) for L in LIBRARIES[:2])
    row(title, f"{ours / 1e6:.0f} MB, against {theirs / 1e6:.0f} MB for automata-lib")


def growth(title, make, method):
    small, large = (
        (timed(method, lambda k=k: make(k))[0], peak_memory(method, make(k))) for k in (1, 10)
    )
    row(title, f"{large[0] / small[0]:.1f}× the time, {large[1] / small[1]:.1f}× the memory")


def long_word(title):
    D, word = fz.nerode(w.as_nfa(w.nth_letter(12))), "abbab" * 200_000
    row(title, ms(timed(D, lambda: word)[0]))


def classical():
    inputs = {f"n-th letter {n}": lambda n=n: w.nth_letter(n) for n in (16, 18)}
    inputs["random NFA"] = w.median_nfa
    for task, verb in ("determinize", "Determinize"), ("both", "Determinize and minimize"):
        for name, make in inputs.items():
            yield f"{verb}: {name}", lambda t, make=make, task=task: side_by_side(t, make(), task)
    yield "Minimize: random DFA", lambda t: side_by_side(t, w.random_dfa(), "minimize")
    yield "Real files, geometric mean", real_files
    yield "Minimize: chain", lambda t: side_by_side(t, w.chain(), "minimize")
    yield "Determinize: cycles", lambda t: side_by_side(t, w.cycles(), "determinize")
    yield "Tiny, built and minimized", lambda t: side_by_side(t, w.nth_letter(3), "tiny")


def fuzzy():
    plain = definitions.nerode_on_integers
    for title, ours, theirs, *arguments in [
        ("Nerode, Gödel", fz.nerode, plain, "godel", 14, 10),
        ("Nerode, Łukasiewicz", fz.nerode, plain, "lukasiewicz", 14, 21),
        ("Brzozowski", fz.brzozowski, definitions.brzozowski, "godel", 8, 10),
        ("Inclusion", fz.by_inclusion, definitions.by_inclusion, "godel", 8, 10),
        (
            "Right invariant quasi-order",
            fz.right_invariant,
            definitions.right_invariant,
            "godel",
            60,
            3,
            8,
            60,
        ),
    ]:
        yield (
            title,
            lambda t, a=(ours, theirs, lambda a=arguments: w.fuzzy(*a)): against_definition(t, *a),
        )


def resources():
    yield "Peak memory, n-th letter 18", memory
    yield (
        "Ten times the states, determinized",
        lambda t: growth(t, lambda k: w.as_nfa(w.counted_letter(k)), fz.nerode),
    )
    yield (
        "Ten times the states, minimized",
        lambda t: growth(t, lambda k: Fuzzyda.dfa(w.random_dfa(30_000 * k)), fz.minimize),
    )
    yield "A word of a million letters", long_word


for head, rows in [
    (["Workload", "States", "fuzzyda", "against automata-lib", "against OpenFst"], classical()),
    (["Workload", "States", "fuzzyda", "against the baseline"], fuzzy()),
    (["Measure", "Result"], resources()),
]:
    words = [word.lower() for word in sys.argv[1:]] or [""]
    if rows := [(title, run) for title, run in rows if any(x in title.lower() for x in words)]:
        row(*head)
        row(*["---"] * len(head))
        for title, run in rows:
            run(title)
        print()
