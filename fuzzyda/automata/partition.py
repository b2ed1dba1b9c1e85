"""Sets of states, and partitions into such sets, under the names the user gave them."""

from collections.abc import Callable, Hashable, Sequence
from typing import Any

import numpy as np

from fuzzyda.automata.lazy import Integers, Lazy
from fuzzyda.automata.words import abridged
from fuzzyda.rich import Notation

MOST_NAMES_SHOWN = 12
_FEW_BLOCKS = 50


class Block(Lazy[Hashable]):
    """The names of some states, printed as a set."""

    def __init__(self, names: Sequence[Hashable], members: Integers) -> None:
        super().__init__(len(members), lambda at: names[members.item(at)])
        self.members = members

    @property
    def pieces(self) -> tuple[tuple[str, str], ...]:
        """The block as part of a `Notation`."""
        names = abridged(self, MOST_NAMES_SHOWN, lambda name: name)
        with_commas = [part for name in names for part in (", ", name)][1:]
        return Notation.joined("{", *with_commas, "}").pieces

    def __reduce__(self) -> tuple[Any, ...]:
        return Block, (self[:], np.arange(len(self)))

    def __repr__(self) -> str:
        return str(Notation.joined(self))


def blocks_of(
    names: Sequence[Hashable], members: Integers, classes: Integers
) -> Callable[[Any], Block]:
    """The block of each class. A display asks for few, and only who asks for more pays a sort."""
    asked, order = 0, classes[:0]

    def block(number: Any) -> Block:
        nonlocal asked, order
        if (asked := asked + 1) <= _FEW_BLOCKS:
            return Block(names, members[classes == number])
        if not len(order):
            order = np.argsort(classes, kind="stable")
        start, end = classes.searchsorted(
            np.array([number, number + 1], classes.dtype), sorter=order
        )
        return Block(names, members[order[start:end]])

    return block


class Partition(Lazy[Block]):
    """Blocks of states, in the order of their first members. `classes` numbers each one's block."""

    def __init__(self, names: Sequence[Hashable], members: Integers, classes: Integers) -> None:
        classes = np.array(classes)
        firsts = np.sort(np.unique(classes, return_index=True)[1])
        block = blocks_of(names, members, classes)
        super().__init__(len(firsts), lambda at: block(classes[firsts[at]]))
        self._made_from = names, members, classes

    def __reduce__(self) -> tuple[Any, ...]:
        return Partition, self._made_from

    def __repr__(self) -> str:
        return " ".join(abridged(self, MOST_NAMES_SHOWN, repr))
