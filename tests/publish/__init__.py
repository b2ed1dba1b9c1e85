"""Tests of `fuzzyda.publish`."""
