"""Expressions as JFLAP reads them."""

import re
import warnings
from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzyda.FileWarning")

expressions = st.recursive(
    st.sampled_from("abε∅"),
    lambda inner: st.builds(
        str.format, st.sampled_from(["({}+{})", "{}{}", "({})*", "({})⁺"]), inner, inner
    ),
    max_leaves=8,
)


def jff(text):
    return f"<structure><type>re</type><expression>{text}</expression></structure>"


def test_lambda_is_the_empty_word(load):
    assert load(jff("a+λ")) == "a + ε"
    assert load(jff("a+λ"), labels="literal").alphabet == ("a", "λ")
    with pytest.warns(fz.FileWarning, match="ε was read as the empty word"):
        assert load(jff("a+ε")) == "a + ε"


def test_a_lambda_that_the_first_release_wrote_is_a_letter(load):
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<structure>\n'
    text = head + "\t<type>re</type>\n\t<expression>a+λ+ø</expression>\n</structure>\n"
    with pytest.warns(fz.FileWarning, match="read as a letter"):
        assert load(text) == r"a + \λ + ∅"


@pytest.mark.parametrize("text", ["a|b", "a + b", "a?", "[ab]", "a+∅"])
def test_signs_of_other_notations_are_mentioned(load, text):
    with pytest.warns(fz.FileWarning, match="were read as letters"):
        assert set(load(jff(text)).alphabet) == set(text) - {"+"}


@given(expressions)
def test_jflap_gets_no_empty_language_and_no_empty_factor(load, tmp_path_factory, text):
    r, file = fz.regex(text), tmp_path_factory.mktemp("jflap") / "r.jff"
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*the empty language")
        fz.save(r, file)
    assert fz.load(file) == r
    root = ElementTree.parse(file).getroot()
    assert not re.search("ø|[^(+]!|![^)+]", root.findtext("expression", ""))
    root.remove(root.find("fuzzyda"))
    assert fz.equivalent(load(ElementTree.tostring(root)), r)


@pytest.mark.parametrize("text", ["a∅", r"a + \λ", r"\[*", "😀*"])
def test_what_jflap_would_misread_becomes_an_automaton(tmp_path, text):
    with pytest.warns(fz.FileWarning, match="so an automaton was written"):
        fz.save(fz.regex(text), tmp_path / "r.jff")
    assert ElementTree.parse(tmp_path / "r.jff").findtext("type") == "fa"
    assert fz.load(tmp_path / "r.jff") == text


def test_a_changed_file_is_read_as_it_now_stands(load, tmp_path):
    fz.save(fz.regex("(ab)*ε"), tmp_path / "r.jff")
    text = (tmp_path / "r.jff").read_text("utf-8")
    assert load(text.replace(">(ab)*<", ">c+λ<")) == "c + ε"
