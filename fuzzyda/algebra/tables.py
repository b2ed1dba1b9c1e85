"""A finite structure as tables of indices, from which its order and residuum follow."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from fuzzyda.algebra.laws import Operation, Operations, Weight
from fuzzyda.errors import InputError, quoted

Table = NDArray[np.uint8]

MOST_ELEMENTS = 256  # An index fits a byte, and all triples can be tried in a second or two.


class Tables:
    """The operations of a finite structure. `meet` and `residuum` are None if there is none."""

    def __init__(self, elements: Sequence[Weight], add: Operation, mul: Operation) -> None:
        self.elements = tuple(elements)
        self.index = {element: at for at, element in enumerate(self.elements)}
        self.add = self.tabulate("add", add)
        self.mul = self.tabulate("mul", mul)
        self.meet: Table | None = None
        self.residuum: Table | None = None
        indices = np.arange(len(self.elements))
        if np.array_equal(self.add.diagonal(), indices):
            below = self.add == indices  # below[a, b] says a ≤ b, that is a ⊕ b = b.
            self.meet = _greatest(below.T[:, None, :] & below.T[None, :, :], below)
            self.residuum = _greatest(below[self.mul.T].transpose(0, 2, 1), below)

    def tabulate(self, name: str, operation: Operation) -> Table:
        """The table of an operation, which must not lead out of the elements."""

        def entry(a: Weight, b: Weight) -> int:
            result = operation(a, b)
            if result not in self.index:
                raise InputError(
                    f"{name}({quoted(a)}, {quoted(b)}) is {quoted(result)}, which is not among "
                    f"the elements. Add it to them, or correct {name}."
                )
            return self.index[result]

        return np.array([[entry(a, b) for b in self.elements] for a in self.elements], np.uint8)

    def on_weights(self, table: Table) -> Operation:
        """A table as a function of two weights."""
        return lambda a, b: self.elements[table[self.index[a], self.index[b]]]

    def on_indices(self, zero: Weight, one: Weight) -> Operations:
        """The operations as functions of arrays of indices."""
        residuum = self.residuum
        return Operations(
            add=lambda a, b: self.add[a, b],
            mul=lambda a, b: self.mul[a, b],
            zero=self.index[zero],
            one=self.index[one],
            residuum=None if residuum is None else lambda a, b: residuum[a, b],
        )


def generated(weights: Iterable[Weight], operations: Sequence[Operation]) -> Iterator[list[Weight]]:
    """Some weights and all that operations make of them, as a list that grows pair after pair."""
    values = list(weights)
    seen = set(values)
    for at, a in enumerate(values):
        for b in values[: at + 1]:
            for operation in operations:
                for new in operation(a, b), operation(b, a):
                    if new not in seen:
                        seen.add(new)
                        values.append(new)
            yield values


def _greatest(members: NDArray[np.bool_], below: NDArray[np.bool_]) -> Table | None:
    """For each a and b, the c such that `members[a, b]` marks just the elements below c."""
    tops = {down_set.tobytes(): top for top, down_set in enumerate(below.T)}
    try:
        return np.array([[tops[marks.tobytes()] for marks in row] for row in members], np.uint8)
    except KeyError:
        return None
