"""Tests of `fuzzyda.constructions`."""
