"""Short digests of the problems that each kind of exercise gives.

`python -m tests.practice.digests KIND` prints the line of `pinned_problems.txt` for a new kind.
Without a name it prints the lines of all kinds.
"""

import hashlib
import json
import sys
from collections.abc import Mapping
from math import inf
from numbers import Rational

import fuzzyda as fz

SEEDS = [0, 1, 2, 3, 7, 1_000_003]


def content_of_automaton(A):
    edges = [[str(p), letter, str(q), content(weight)] for p, letter, q, weight in A.edges()]
    return {
        "structure": A.structure.name,
        "alphabet": list(A.alphabet),
        "states": [str(state) for state in A.states],
        "initial": content(list(A.initial)),
        "edges": sorted(edges),
        "final": content(list(A.final)),
    }


def content(value):
    """A value as plain data, which does not depend on how the library prints it."""
    if isinstance(value, str):
        return value
    if isinstance(value, Rational):
        return f"{value.numerator}/{value.denominator}"
    if isinstance(value, float) and value == inf:
        return "infinity"
    if isinstance(value, fz.Structure):
        return value.name
    if isinstance(value, fz.Vector | fz.Matrix):
        return {"structure": value.structure.name, "entries": content(list(value))}
    if isinstance(value, fz.Regex):
        # Its text is a matter of printing, so its minimal automaton stands for its language.
        minimal = fz.determinize(value)
        return [list(minimal.alphabet), minimal.successors.tolist(), content(minimal.final)]
    if isinstance(value, fz.Automaton):
        return content_of_automaton(value)
    if isinstance(value, fz.Morphism):
        return {letter: value[letter] for letter in value.domain}
    if isinstance(value, Mapping):
        return [[content(key), content(each)] for key, each in value.items()]
    if isinstance(value, list | tuple):
        return [content(each) for each in value]
    if callable(value):
        return "callable"
    raise TypeError(f"Say in content() how to describe a {type(value).__name__}.")


def digest(kind, seed):
    exercise = fz.practice.exercise(kind, seed)
    text = json.dumps([content(exercise.given), content(exercise.answer)])
    return hashlib.sha256(text.encode()).hexdigest()[:8]


if __name__ == "__main__":
    for kind in sys.argv[1:] or fz.practice.KINDS:
        digests = [digest(kind, seed) for seed in SEEDS]
        print(kind.ljust(24), *digests)
