"""Tests of `fuzzyda.display`."""
