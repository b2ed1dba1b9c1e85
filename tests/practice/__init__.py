"""Tests of `fuzzyda.practice`."""
