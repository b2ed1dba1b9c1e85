"""Listing the first words of a language."""

import pytest

import fuzzyda as fz


def test_first_words_know_whether_there_are_more():
    fading = fz.Automaton("lukasiewicz", [1], {"x": [[0.6]]}, [1])
    assert (fz.first_words(fading), fz.first_words(fading).complete) == (["", "x", "xx"], True)
    assert not fz.first_words(fading, 2).complete
    assert fz.first_words(fz.regex("(a+b)" * 60), 2) == ["a" * 60, "a" * 59 + "b"]


def test_too_many_letters_are_not_listed(limits):
    limits.characters = 100
    with pytest.raises(fz.LimitExceeded, match="Ask for fewer"):
        fz.first_words(fz.regex("a*"), 100_000)
