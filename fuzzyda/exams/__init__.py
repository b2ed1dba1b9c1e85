"""Exams, for the lecturer. Start at `writing` for `fuzzyda exam`, and `marking` for `fuzzyda mark`.

A student's side of a paper is in `fuzzyda.practice.sitting`.
"""
