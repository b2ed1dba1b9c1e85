"""The symbols and operations from which a `Construction` is written.

`@` composes, `|` and `&` are join and meet by entry, `>>` is the residuum →, and `/` the residual.
Python groups `a @ b @ c` from the left, and so does the arithmetic.

>>> from fuzzyda.formulas import delta, given, state
>>> state @ delta @ given("phi")
state @ delta @ phi
"""

from fuzzyda.formulas.syntax import (
    delta,
    each_letter,
    given,
    identity,
    join,
    last,
    meet,
    norm,
    part,
    sigma,
    state,
    states_of,
    tau,
    under,
)

__all__ = [
    "delta",
    "each_letter",
    "given",
    "identity",
    "join",
    "last",
    "meet",
    "norm",
    "part",
    "sigma",
    "state",
    "states_of",
    "tau",
    "under",
]
