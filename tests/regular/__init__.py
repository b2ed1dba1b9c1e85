"""Tests of `fuzzyda.regular`."""
