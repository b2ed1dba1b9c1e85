"""Checking a reply sentence by sentence. A sentence that no check knows fails the test."""

import re
from dataclasses import dataclass
from fractions import Fraction as F
from functools import cached_property, reduce
from math import inf

from tests.helpers.exercise_markers import algebra, plain, step

CHECKS = []
ADVICE = (
    "✗ Not yet.",
    "That is not the value. Check each operation against its definition.",
    "In v ∘ δ, v meets the columns of δ. In δ ∘ v, the rows.",
    "Of several products take the best, and of several residua the least.",
    "Of several products take the best.",
    "Take the largest.",
    "Before each stretch, look for the route with the least work done.",
    "Does every state have all its children?",
    "A zero vector counts.",
    "Close a leaf as soon as it repeats.",
    "Follow the edges backwards.",
    "What leads to that state?",
    "Compare whole words, not their first edges.",
    "Lower only what you must.",
    "Split only what you must.",
    "Where can a path wait at no cost?",
    "Which loops can its paths use?",
    "Some stays some, or turns into fading.",
    "Tiny is not zero.",
    "The threshold itself is kept.",
    "Is there a threshold at which none is?",
    "Count only the pairs of states that one word reaches.",
)
"""Sentences that say nothing about the answer."""


def claim(pattern, *kinds):
    """Register the check of a sentence. In the pattern, # is a number and @ a name or a word."""
    full = pattern.replace("#", r"(-?[\d./]*\d|∞|tiny)").replace("@", r"(\w+)")
    return lambda check: CHECKS.append((re.compile(full), kinds, check))


def number(text):
    return {"∞": inf, "tiny": "tiny"}.get(text) or F(text)


def word(text):
    return text.replace("ε", "")


def vector_after(A, u):
    P = plain(A)
    return reduce(lambda v, x: step(P, v, x), word(u), P.initial)


def weight(A, u):
    P = plain(A)
    return P.algebra.dot(vector_after(A, u), P.final)


def reached(A, u):
    """The names of the states that a word leads to."""
    zero = algebra(A.structure).zero
    return [str(q) for q, w in zip(A.states, vector_after(A, u), strict=True) if w != zero]


@dataclass
class Attempt:
    """An `answer` to the exercise `e`."""

    e: object
    answer: object

    @cached_property
    def yours(self):
        return self.e._problem.form.read(self.answer)

    @cached_property
    def right(self):
        return self.e._problem.form.read(self.e.answer)

    @cached_property
    def entries(self):
        """For the name of each entry, yours and the right one."""
        names = (", ".join(map(str, place)) for place in self.e._problem.form.places)
        return dict(zip(names, zip(self.yours, self.right, strict=True), strict=True))

    def __getattr__(self, name):
        return self.e.given[name]


def check_equation(attempt, line):
    """A line of a table of arithmetic."""
    s = algebra(attempt.e.answer.structure)
    for a, b, result in re.findall(r"(\S+) → (\S+) = (\S+)", line):
        assert s.implies(number(a), number(b)) == number(result), line
    products = re.findall(r"\((\S+) ⊗ (\S+)\)", line)
    if products and "tiny" not in line and attempt.e.kind != "cut_at_threshold":
        total = s.dot(*zip(*(map(number, pair) for pair in products), strict=True))
        assert total == number(line.rpartition(" = ")[2]), line


def check_reply(attempt, reply):
    """Assert every claim, and return the patterns that were used."""
    lines, used = repr(reply).splitlines(), set()
    for line in lines:
        if not line.endswith((".", "?")):
            check_equation(attempt, line)
    rest = " ".join(line for line in lines if line.endswith((".", "?")))
    ours = [each for each in CHECKS if not each[1] or attempt.e.kind in each[1]]
    while rest := rest.lstrip():
        if advice := next((each for each in ADVICE if rest.startswith(each)), None):
            rest = rest.removeprefix(advice)
            continue
        matches = ((pattern.match(rest), check) for pattern, _, check in ours)
        found, check = next((each for each in matches if each[0]), (None, None))
        assert found, f"No check knows this sentence: {rest}"
        assert check(attempt, *found.groups()), f"{found[0]}\nis false of\n{attempt.answer}"
        rest = rest[found.end() :]
        used.add(found.re.pattern)
    return used
