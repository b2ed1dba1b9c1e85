"""Tests of `fuzzyda.cli`."""
