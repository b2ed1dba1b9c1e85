"""Tests of the notebooks, the exercise sheets and the manual."""
