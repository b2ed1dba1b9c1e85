"""Counted runs, the states of the run automaton, and their arithmetic by hand."""

from collections.abc import Hashable, Iterable
from functools import reduce
from math import lcm
from typing import Any, NamedTuple

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.calculation import Account, Rules, Table
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.rich import Notation

End = tuple[Hashable, Weight]
"""The state in which a run ends, and the product of the weights along it."""


class Counting(NamedTuple):
    """From `index` copies of a weight on, `period` more copies do not change their sum."""

    index: int  # type: ignore[assignment]
    period: int

    @staticmethod
    def of(structure: Structure, weights: Iterable[Weight]) -> "Counting":
        """The least index, and then period, that serve for all of some weights."""
        index, period = 0, 1
        for weight in weights:
            copies, total = dict[Weight, int](), structure.zero
            while total not in copies:
                if len(copies) * 40 > limits.work:
                    reason = f"the sums of {structure.show(weight)} take very long to repeat"
                    budget.refuse("work", reason)
                copies[total] = len(copies)
                total = structure.add(total, weight)
            index, period = max(index, copies[total]), lcm(period, len(copies) - copies[total])
        return Counting(index, period)

    def reduced(self, counts: Any) -> Any:
        """The least counts that give the same sums."""
        return np.minimum(counts, self.index + (counts - self.index) % self.period)


class Runs(dict[End, int]):
    """For a state and a product of weights, how many runs end there with that product."""

    def __init__(self, structure: Structure, counting: Counting, counts: Iterable[tuple[End, int]]):
        super().__init__(counts)
        self.structure, self.counting = structure, counting

    def __repr__(self) -> str:
        each = (f"{q}: {n}×{self.structure.show(c)}" for (q, c), n in self.items())
        return "{" + ", ".join(each) + "}"


def continued(rules: Rules, name: Notation, runs: Runs, delta: Table) -> Account:
    """π ∘ δ. A run goes on along each edge, and those that then end alike are counted together."""
    show, states = rules.structure.show, list(delta.row_names or ())
    arrivals: dict[End, list[tuple[int, str, Hashable]]] = {}
    for at, q in enumerate(states):
        for (p, product), count in runs.items():
            weight = delta.rows[states.index(p)][at]
            if (longer := rules.mul(product, weight)) != rules.structure.zero:
                term = f"{count}×({show(product)} ⊗ {show(weight)})"
                arrivals.setdefault((q, longer), []).append((count, term, p))
    lines: list[tuple[Hashable, Notation]] = []
    for (q, product), found in arrivals.items():
        counts, terms, sources = zip(*found, strict=True)
        text = f": {' + '.join(terms)} = {sum(counts)}×{show(product)}"
        if (kept := runs.counting.reduced(sum(counts))) != sum(counts):
            text += f", which sums as {kept}×{show(product)} does"
        lines.append(
            (Notation.joined("to ", q), Notation.joined("from ", Notation.listed(sources), text))
        )
    lines = lines or [(Notation(""), Notation("No run goes on."))]
    return Account(rules, name, [delta], lines, Table(name, []))


def summed(rules: Rules, name: Notation, runs: Runs, tau: Table) -> Account:
    """π ∘ τ. Each run is multiplied by the final weight where it ends, and all are added."""
    show, final = rules.structure.show, dict(zip(tau.row_names or (), tau.entries, strict=True))
    terms = [f"{n}×({show(c)} ⊗ {show(final[q])})" for (q, c), n in runs.items()]
    copies = (rules.mul(c, final[q]) for (q, c), n in runs.items() for _ in range(n))
    total = reduce(rules.add, copies, rules.structure.zero)
    text = Notation.joined(" ⊕ ".join(terms) or "the sum of no runs", f" = {show(total)}")
    return Account(rules, name, [tau], [(Notation(""), text)], Table(name, [[total]]))
