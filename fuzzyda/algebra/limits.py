"""The settings of the limits. `budget` holds a call to them."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from fuzzyda.errors import whole_number


@dataclass(slots=True)
class Limits:
    """The default limits. Assign to a field of `fz.limits` to change one.

    A search is *open* if nothing promises that it ends, as over the product structure, where
    there is no end to the weights that can arise.
    """

    states: int = 5_000_000
    """The most states of a search that is sure to end."""
    open_states: int = 2_000
    """The most states of an open search."""
    work: int = 4_000_000
    """Units of arithmetic for the open searches of one call that does not give `max_states`.

    What is sure to end gets ten times as many, and some more for each edge that it finds.
    """
    digits: int = 1_000
    """The longest weight in a search, in digits or characters. Elsewhere, 20 times as long."""
    memory: int = 1_500_000_000
    """The most bytes that the searches of one call may take together."""
    characters: int = 100_000
    """The longest result of `to_regex`. Other expressions, and listed words, get 20 times that."""
    edges: int = 500_000
    """The most edges that removing empty moves, or a substitution, may add."""
    file_bytes: int = 50_000_000
    """The largest file that is read."""
    file_edges: int = 2_000_000
    """The most edges that a file may hold, with its ranges and words written out."""

    def __setattr__(self, name: str, value: object) -> None:
        object.__setattr__(self, name, whole_number(value, f"fz.limits.{name}"))

    @contextmanager
    def changed(self, **limits: int) -> Iterator[None]:
        """Other limits for the length of a `with` block.

        >>> with fz.limits.changed(states=4):
        ...     fz.compare(fz.examples.thesis_3_2)["nerode"].status
        'not finished at 4 states'
        """
        before = {name: getattr(self, name) for name in limits}
        try:
            for name, value in limits.items():
                setattr(self, name, value)
            yield
        finally:
            for name, value in before.items():
                setattr(self, name, value)


limits = Limits()
