"""Tests of `fuzzyda.widgets`."""
