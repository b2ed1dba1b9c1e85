"""Exercises that check an answer exactly, and explain what is wrong with it.

>>> e = fz.practice.exercise("residuum", seed=1)
>>> e.check(e.answer).correct
True
"""

from fuzzyda.practice.checking import Exercise, exercise
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.overview import progress
from fuzzyda.practice.showing import Feedback

__all__ = ["KINDS", "Exercise", "Feedback", "exercise", "progress"]
