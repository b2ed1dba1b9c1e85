"""Determinize and minimize fuzzy, weighted and classical automata, exactly.

>>> import fuzzyda as fz
>>> A = fz.Automaton("product", initial=[1, 0, 0], final=[0, 1, 0],
...                  transitions={"x": [[0, 0.5, 1], [0, 1, 0], [0, 1, 0.5]]})
>>> A("x"), len(fz.determinize(A))
(0.5, 3)
"""

from fuzzyda import examples
from fuzzyda.algebra import relations, structures
from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.homomorphism import homomorphism, isomorphism
from fuzzyda.automata.quotients import afterset, factor, foreset
from fuzzyda.constructions.brzozowski import brzozowski
from fuzzyda.constructions.comparison import compare
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import equivalent, inclusion_degree
from fuzzyda.constructions.inclusion import by_inclusion
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.minimization import minimize
from fuzzyda.constructions.nerode import myhill, nerode, reduced_nerode
from fuzzyda.constructions.quasi_orders import left_invariant, right_invariant
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.two_in_one import children, reverse_two_in_one, two_in_one
from fuzzyda.display import plot
from fuzzyda.engine.limits import limits
from fuzzyda.engine.trace import steps
from fuzzyda.errors import FuzzydaError, InputError, LimitExceeded, StructureError

__all__ = [
    "Automaton",
    "DeterministicAutomaton",
    "FuzzydaError",
    "InputError",
    "LimitExceeded",
    "Matrix",
    "Structure",
    "StructureError",
    "Vector",
    "afterset",
    "brzozowski",
    "by_inclusion",
    "by_interior",
    "children",
    "compare",
    "determinize",
    "equivalent",
    "examples",
    "factor",
    "foreset",
    "homomorphism",
    "inclusion_degree",
    "isomorphism",
    "left_invariant",
    "limits",
    "minimize",
    "myhill",
    "nerode",
    "plot",
    "reduced_nerode",
    "relations",
    "reverse_nerode",
    "reverse_two_in_one",
    "right_invariant",
    "steps",
    "structures",
    "two_in_one",
]
