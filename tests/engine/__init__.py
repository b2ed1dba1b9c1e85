"""Tests of `fuzzyda.engine`."""
