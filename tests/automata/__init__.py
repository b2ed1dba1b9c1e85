"""Tests of `fuzzyda.automata`."""
