"""A formula as a kernel: a function from a batch of coded states to a batch of coded results.

A result is one entry for a weight, a row of codes for a vector, and for a matrix all its rows in a
line. If it depends on the letter, each state has one for each letter.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, NamedTuple

import numpy as np

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.coding import Map, require_matrices
from fuzzyda.formulas.sorts import RESULTS, M, Sort, V, W
from fuzzyda.formulas.syntax import Formula, over_states

ONCE: Integers = np.zeros((1, 0), np.int32)
"""The batch to give a kernel that uses no state."""


class Kernel(NamedTuple):
    sort: Sort
    apply: Map
    is_constant: bool = False
    by_letter: bool = False
    sign: str = ""


def _same(batch: Integers) -> Integers:
    return batch


class Compiler:
    """Makes kernels from the products of `a`: a `Coded`, or for forward formulas a stand-in.

    `arrays` has the coded rows of each given, and of each earlier tree's states.
    """

    def __init__(self, a: Any, arrays: Mapping[Formula, tuple[Sort, Integers]]) -> None:
        self._a, self._arrays = a, arrays
        self._prepared: dict[tuple[Formula | None, Formula], Map] = {}
        self._size, self._letters = len(a.automaton), len(a.automaton.alphabet)

    def kernel(self, formula: Formula, states: Sort = V) -> Kernel:
        """The kernel of a formula in which `state` is of some sort."""
        if not formula.parts:
            return self._symbol(formula, states)
        if formula.sign in ("meet", "join") and (over := over_states(formula)):
            vector = self.kernel(over[1], states) if over[1] else None
            return self._over_states(formula, over[0], vector)
        operands = [self.kernel(part, states) for part in formula.parts]
        first, last = operands[0], operands[-1]
        by_letter = first.by_letter or last.by_letter
        if formula.sign == "@":
            apply = self._composition(first, last)
        elif formula.sign == "meet":
            apply, by_letter = self._meet_over_letters(first), False
        elif formula.sign == "inverse":
            apply = self._inverse(first)
        elif formula.sign == "each_letter":
            apply, by_letter = self._tuple(first, last), False
        elif formula.sign in ("/", "under"):
            is_twice = formula.parts[0] == formula.parts[1]
            apply = self._residual(formula.sign, first, first if is_twice else last)
        else:
            apply = self._by_entry(formula.sign, first, last)
        sort = RESULTS[formula.sign][tuple([each.sort for each in operands])]
        if first.is_constant and last.is_constant:
            rows = apply(ONCE)
            return Kernel(sort, lambda _: rows, True, by_letter)
        return Kernel(sort, apply, False, by_letter)

    def children(self, child: Kernel) -> Map:
        """A kernel that gives a result for each state and letter, whatever it depends on."""
        if child.by_letter and not child.is_constant:
            return child.apply
        return lambda batch: self._spread(child, batch, by_letter=True)

    def for_each_state(self, kernel: Kernel) -> Map:
        if kernel.is_constant:
            return lambda batch: self._spread(kernel, batch, by_letter=False)
        return kernel.apply

    def _symbol(self, symbol: Formula, states: Sort) -> Kernel:
        a, sign = self._a, symbol.sign
        if sign in ("state", "part"):
            return Kernel(states, _same)
        if sign == "last":
            return Kernel(W, lambda tuples: tuples[:, -1])
        if sign == "tau":
            return Kernel(V, lambda _: a.final, True, False, sign)
        if sign == "delta":
            return Kernel(M, lambda _: a.each_delta, True, True, sign)
        if sign == "identity":
            require_matrices(
                (1 + self._letters) * self._size**2 * a.coding.dtype.itemsize, self._size
            )
            return Kernel(
                M, lambda _: a.coded(Matrix.identity(a.coding.structure, self._size)), True
            )
        if sign == "given":
            sort, rows = self._arrays[symbol]
            return Kernel(sort, lambda _: rows, True)
        return Kernel(V, lambda _: a.initial, True, False, sign)

    def _spread(self, kernel: Kernel, batch: Integers, by_letter: bool) -> Integers:
        """The results of a kernel, repeated for each state and letter that it does not read."""
        rows = kernel.apply(batch)
        item = rows.shape[1:]
        has = 1 if kernel.is_constant else len(batch), self._letters if kernel.by_letter else 1
        due = len(batch), self._letters if by_letter else 1
        if has == due:
            return rows
        spread = np.broadcast_to(rows.reshape(*has, *item), (*due, *item))
        return spread.reshape(due[0] * due[1], *item)

    def _both(self, first: Kernel, second: Kernel, batch: Integers) -> tuple[Integers, Integers]:
        by_letter = first.by_letter or second.by_letter
        rows = self._spread(first, batch, by_letter)
        return rows, rows if second is first else self._spread(second, batch, by_letter)

    def _entries(self, sort: Sort, rows: Integers) -> Integers:
        """Results as entries, with an axis for the results and one for each of their own."""
        if sort is M:
            rows = rows.reshape(len(rows), self._size, self._a.width)
        return rows if sort is W else self._a.entries(rows)

    def _codes(self, sort: Sort, entries: Integers) -> Integers:
        codes: Integers = entries if sort is W else self._a.coding.pack(entries)
        return codes.reshape(len(codes), self._size * self._a.width) if sort is M else codes

    def _transposed(self, matrices: Integers) -> Integers:
        return self._codes(M, self._entries(M, matrices).swapaxes(1, 2))

    def _inverse(self, relation: Kernel) -> Map:
        return lambda batch: self._transposed(relation.apply(batch))

    def _composition(self, left: Kernel, right: Kernel) -> Map:
        for operand, factor, on_left in (left, right, False), (right, left, True):
            if factor.is_constant and (factor.sort is M or not factor.by_letter):
                return self._times(operand, factor, on_left)

        def one_by_one(batch: Integers) -> Integers:
            def product(first: Integers, second: Integers) -> Integers:
                factor = Kernel(right.sort, lambda _: second[None], is_constant=True)
                return self._times(Kernel(left.sort, _same), factor, False)(first[None])

            return self._gathered(map(product, *self._both(left, right, batch)), left, right)

        return one_by_one

    def _gathered(
        self, results: Iterable[Integers], left: Kernel, right: Kernel, sign: str = "@"
    ) -> Integers:
        """Results in one batch, which is empty if there are no letters."""
        sort, width = RESULTS[sign][left.sort, right.sort], self._a.width
        shape = {W: (0,), V: (0, width), M: (0, self._size * width)}[sort]
        return np.concatenate([*results] or [np.zeros(shape, self._a.initial.dtype)])

    def _times(self, operand: Kernel, factor: Kernel, on_left: bool) -> Map:
        """The product with a factor that is the same for all states, and so is prepared once."""
        times = self._on_vectors(factor, on_left)
        if operand.sort is M:
            times = self._on_matrices(times, factor, on_left)
        if operand.by_letter and factor.by_letter:
            times = self._on_the_same_letter(times)
        return times if operand.apply is _same else lambda batch: times(operand.apply(batch))

    def _on_the_same_letter(self, times: Map) -> Map:
        """Of the products for every two letters, those where both are the same."""

        def apply(rows: Integers) -> Integers:
            at = np.arange(len(rows))
            return times(rows).take(at * self._letters + at % max(1, self._letters), axis=0)

        return apply

    def _on_vectors(self, factor: Kernel, on_left: bool) -> Map:
        a: Coded = self._a
        if factor.sign == "delta":
            times = a.each_delta_times if on_left else a.times_each_delta
        elif factor.sign == ("sigma" if on_left else "tau"):
            times = a.initial_times if on_left else a.times_final
        elif factor.sort is V:
            times = a.coding.dot(factor.apply(ONCE), self._size, on_left)
        elif factor.by_letter:
            times = a.times_each(list(map(a.matrix, factor.apply(ONCE))), on_left)
        else:
            [entries] = self._entries(M, factor.apply(ONCE))
            times = a.coding.times(entries.T if on_left else entries, on_left)
        return times

    def _on_matrices(self, times: Map, factor: Kernel, on_left: bool) -> Map:
        """A product with a matrix is that with each of its rows, or columns."""
        size, width = self._size, self._a.width
        fan = self._letters if factor.by_letter else 1

        def apply(matrices: Integers) -> Integers:
            count = len(matrices)
            lines = times((self._transposed(matrices) if on_left else matrices).reshape(-1, width))
            if factor.sort is V:
                return self._codes(V, lines.reshape(count, size))
            by_letter = lines.reshape(count, size, fan, width).swapaxes(1, 2)
            products = by_letter.reshape(count * fan, size * width)
            return self._transposed(products) if on_left else products

        return apply

    def _by_entry(self, sign: str, left: Kernel, right: Kernel) -> Map:
        coding = self._a.coding
        operation = {"|": coding.add, "&": coding.meet, ">>": coding.residuum}[sign]

        def apply(batch: Integers) -> Integers:
            both = (self._entries(left.sort, rows) for rows in self._both(left, right, batch))
            return self._codes(left.sort, operation(*both))

        return apply

    def _meet_over_letters(self, body: Kernel) -> Map:
        coding = self._a.coding

        def apply(batch: Integers) -> Integers:
            entries = self._entries(body.sort, self._spread(body, batch, by_letter=True))
            by_letter = entries.reshape(len(batch), self._letters, *entries.shape[1:]).swapaxes(
                0, 1
            )
            top = np.full(by_letter.shape[1:], coding.one, coding.dtype)
            return self._codes(body.sort, reduce(coding.meet, by_letter, top))

        return apply

    def _residual(self, sign: str, left: Kernel, right: Kernel) -> Map:
        def tables(rows: Integers) -> Integers:
            entries = self._entries(left.sort, rows)
            if left.sort is V:
                return entries[:, :, None]
            return entries if sign == "/" else entries.swapaxes(1, 2)

        def apply(batch: Integers) -> Integers:
            pairs = zip(*map(tables, self._both(left, right, batch)), strict=True)
            residuals = (self._compared(sign, *pair) for pair in pairs)
            return self._gathered(residuals, left, right, sign)

        return apply

    def _compared(self, sign: str, left: Integers, right: Integers) -> Integers:
        """A residual, from the entries that belong to each state on its two sides, row by row."""
        coding = self._a.coding
        below, above = (right, left) if sign == "/" else (left, right)
        rows: Integers = coding.implies(below.T)(coding.pack(above)).reshape(1, -1)
        return rows if sign == "/" else self._transposed(rows)

    def _tuple(self, each: Kernel, last: Kernel) -> Map:
        def apply(batch: Integers) -> Integers:
            vectors = self._spread(each, batch, by_letter=True)
            in_a_line = vectors.reshape(len(batch), self._letters * vectors.shape[1])
            weights = self._spread(last, batch, by_letter=False)
            return np.hstack([in_a_line, weights[:, None]])

        return apply

    def _over_states(self, formula: Formula, t: Formula, vector: Kernel | None) -> Kernel:
        if vector is None:
            columns = self._a.entries(self._arrays[t][1]).T
            rows = self._compared(formula.parts[0].sign, columns, columns)
            return Kernel(M, lambda _: rows, is_constant=True)
        member = formula.parts[0] if formula.sign == "join" else None
        if (member, t) not in self._prepared:  # The root and the child often share it.
            states = self._arrays[t][1]
            self._prepared[member, t] = (
                self._a.joins(self._arrays[member][1], states) if member else self._a.meets(states)
            )
        operation = self._prepared[member, t]
        return vector._replace(apply=lambda batch: operation(vector.apply(batch)), sign="")
