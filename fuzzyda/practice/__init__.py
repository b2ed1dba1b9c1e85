"""Exercises that check an answer exactly, and explain what is wrong with it.

>>> e = fz.practice.exercise("residuum", seed=1)
>>> e.check(e.answer).correct
True
"""

from fuzzyda.practice import latex  # noqa: F401  It teaches `fz.latex` about exercises.
from fuzzyda.practice.agreeing import agrees
from fuzzyda.practice.checking import Exercise, exercise
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.overview import progress
from fuzzyda.practice.problem import Problem
from fuzzyda.practice.showing import Feedback

__all__ = ["KINDS", "Dice", "Exercise", "Feedback", "Problem", "agrees", "exercise", "progress"]
