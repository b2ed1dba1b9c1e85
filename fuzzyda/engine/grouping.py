"""Finding the equal columns of an array, by signatures that are then verified."""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from fuzzyda.automata.lazy import Integers


@cache
def _multipliers(how_many: int) -> Integers:
    return np.random.PCG64(0).random_raw(how_many) | np.uint64(1)


def first_equals(array: Integers) -> tuple[Integers, NDArray[np.bool_]]:
    """For each column the place of the first that equals it, and whether any other does."""
    array, count = array.astype(np.int64, copy=False), array.shape[1]
    places, low = np.arange(count), np.uint64((1 << count.bit_length()) - 1)
    # With its place in the low bits of each signature, a plain sort serves for the slower argsort.
    keys = np.einsum("i,ij->j", _multipliers(len(array)), array.view(np.uint64))
    keys &= ~low
    keys |= places.view(np.uint64)
    keys.sort()
    order = (keys & low).view(np.int64)
    starts = np.ones(count + 1, bool)
    np.greater(keys[1:] ^ keys[:-1], low, out=starts[1:-1])
    runs = starts.nonzero()[0]
    lengths = runs[1:] - runs[:-1]
    firsts = np.empty(count, np.int64)
    firsts[order] = order.take(runs[:-1]).repeat(lengths)
    if not np.array_equal(
        array.take(firsts, axis=1), array
    ):  # Two signatures were alike by chance.
        _, leaders, groups = np.unique(array, axis=1, return_index=True, return_inverse=True)
        firsts = leaders[groups.ravel()]
    return firsts, np.bincount(firsts, minlength=count).take(firsts) > 1
