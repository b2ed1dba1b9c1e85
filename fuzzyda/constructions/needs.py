"""Refusing a structure that lacks a law, and saying what would work in its place."""

from fuzzyda.algebra.laws import SEMIRING, Law
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.errors import option


def require(A: Automaton, laws: frozenset[Law], method: str) -> None:
    """Raise `StructureError` unless the weights of A obey the laws that a method needs."""
    structure = an_automaton(A).structure
    instead = option("method", "brzozowski" if structure.laws >= SEMIRING else "nerode")
    advice = "Use " + instead + " or " + option("method", "determinize") + ", which do apply."
    if structure is named("viterbi"):
        advice += ' The structure "product" has the same operations and a residuum.'
    structure.require(laws, option("method", method), advice)
