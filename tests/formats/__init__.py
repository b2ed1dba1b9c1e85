"""Tests of `fuzzyda.formats`."""
