"""Tests of `fuzzyda.algebra`."""
