"""The model answers of the programming exercises. A solution shows their source."""

from fuzzyda.algebra.arrays import Vector
from fuzzyda.automata.automaton import Automaton


def nerode_child(A: Automaton, v: Vector, x: str) -> Vector:
    child: Vector = v @ A.transitions[x]
    return child


def reverse_child(A: Automaton, v: Vector, x: str) -> Vector:
    child: Vector = A.transitions[x] @ v
    return child


def inclusion_child(A: Automaton, taus: list[Vector], v: Vector, x: str) -> Vector:
    moved, implies = v @ A.transitions[x], A.structure.residuum
    degrees = [min(implies(tau[a], moved @ tau) for tau in taus) for a in range(len(A))]
    return Vector(A.structure, degrees)


def interior(sigmas: list[Vector], taus: list[Vector], v: Vector) -> Vector:
    join = Vector(v.structure, [0] * len(v))
    for sigma in sigmas:
        if all(sigma @ tau <= v @ tau for tau in taus):
            join = join | sigma
    return join
