"""Tests of `fuzzyda.formulas`."""
