"""Tests of `fuzzyda.exams`."""
