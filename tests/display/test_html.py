"""What automata, trees and traces show in a notebook."""

import base64
import re
import sys
from base64 import b64decode
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest

import fuzzyda as fz
from fuzzyda.display import drawing

A = fz.examples.thesis_4_1
AWKWARD = ["%a", "<C-v>", '"', "\\", "$x$", "&amp;", "<script>", "\\N", 'a\\"', "{u}", "_[x]"]
NOT_A_USERS = r'(alt|title)="[^"]*"|<span class="tex">.*?</span>'


class Page(HTMLParser):
    """A display's text, its tags, and the lines of text in its diagrams."""

    def __init__(self, thing):
        super().__init__()
        self.text, self.tags, self.drawn = "", set(), []
        self.source = thing._repr_html_()
        self.feed(self.source)

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        if tag == "img":
            svg = ElementTree.fromstring(base64.b64decode(dict(attributes)["src"].split(",")[1]))
            self.drawn += ["".join(line.itertext()).strip() for line in svg.findall(".//{*}text")]

    def handle_data(self, data):
        self.text += data


def classical(name):
    D, h = fz.dfa([(name, name, "q")], name, ["q"]), fz.Morphism({name: [name, name]})
    classes, word = fz.myhill_nerode(D), [name]
    return [
        *(fz.to_regex(D), fz.first_words(D), h, fz.Substitution({name: D, "x": [word]})),
        *(classes, classes.by_state, classes.refinement, fz.equivalent_words(D, word, [])),
        *(fz.prefix_table(D, word), fz.marking_table(D), fz.isomorphism(D, D)),
        *(fz.steps(fz.to_regex, D), fz.steps(h.preimage, D), fz.steps(fz.minimize, D, "table")),
        *(fz.steps(fz.minimize, D, "revuz"), fz.proofs.inverse_morphism(h, D, word)),
    ]


def everything(B):
    D = fz.nerode(B)
    traces = [fz.steps(method, B) for method in (fz.two_in_one, fz.myhill, fz.reduced_nerode)]
    return [
        *(B, B.structure, B.structure.check_laws(), B.initial, B.transitions[B.alphabet[0]]),
        *(D, D.tree, fz.children(D), fz.minimize(D), fz.compare(B), *traces, traces[0][0]),
        *(fz.steps(fz.minimize, D, "hopcroft"), fz.steps(fz.minimize, D)),
        *(fz.equivalent(B, D), fz.equivalent(B, B.derivative([B.alphabet[0]]))),
    ]


@pytest.mark.parametrize("name", AWKWARD)
def test_a_users_text_stays_text(name):
    structure = fz.structures.lattice([(0, name), (name, 1)], name)
    B = fz.Automaton.from_edges(structure, [(name, name, "q", name)], name, "q")
    for thing in everything(B) + classical(name):
        page = Page(thing)
        # An untrusted notebook keeps these and nothing more.
        assert page.tags <= {
            "div",
            "span",
            "b",
            "sub",
            "sup",
            "img",
            "table",
            "tbody",
            "tr",
            "td",
            "th",
        }
        assert "var(" not in page.source
        assert not re.search(r"\$[^<]|\\[^<]", re.sub(NOT_A_USERS, "", page.source))
        assert "object at 0x" not in repr(thing) + page.text
    assert {name, f"{name}/{name}"} <= set(Page(B).drawn)
    assert f"δ{name}" in Page(B).text
    assert f"σ{name}" in Page(fz.nerode(B)).drawn


@pytest.mark.parametrize("name", fz.structures.NAMES)
def test_every_structure_can_be_shown(name):
    B = fz.examples.random_automaton(name, 3)
    assert name in Page(B).text
    assert "new state" in Page(fz.steps(fz.reduced_nerode, B, max_states=5)).text


def test_an_automaton_shows_its_diagram_and_matrices():
    page = Page(A)
    assert {"a1", "a2", "a3", "x/0.5"} <= set(page.drawn)
    assert "σa1a2a3100δxa1a2a3a100.51a2010a3010.5τ" in page.text
    assert page.source == Page(A).source


def test_states_are_named_as_in_the_thesis():
    assert fz.by_inclusion(A).states == ("d_ε", "d_x", "d_xx")
    assert "dx(1, 0.5, 1)" in Page(fz.by_inclusion(A)).text
    assert "τxxx = τxx" in Page(fz.reverse_nerode(A).tree).drawn


def test_a_large_automaton_shows_a_part_and_says_so():
    B = fz.examples.random_automaton("godel", 14, density=0.25)
    D = fz.nerode(B)
    assert f"of the {len(D):,} states" in Page(D).text
    assert "first 12 of 14 states" in Page(B).text
    assert "Only the top of the tree" in Page(D.tree).text
    assert "first 30 steps" in Page(fz.steps(fz.nerode, B)).text
    assert len(Page(D).source) + len(repr(D)) < 100_000


def test_a_trace_shows_the_limit_that_stopped_it():
    trace = fz.steps(fz.nerode, A, max_states=3)
    assert "stopped at 3 states" in Page(trace).text
    assert "stopped at 3 states" in repr(trace)


def test_without_any_graphviz_the_tables_remain(monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    monkeypatch.setenv("PATH", "")
    monkeypatch.setattr(drawing, "_lay_out", drawing._lay_out.__wrapped__)
    page = Page(A)
    assert "Install Graphviz" in page.text
    assert "δx" in page.text


def test_awkward_names_are_drawn_as_typed():
    letters = ["<C-v>", '"', "\\", "$", "&"]
    html = fz.nfa(
        [("%a", letter, at) for at, letter in enumerate(letters)], "%a", [0]
    )._repr_html_()
    svg = ElementTree.fromstring(b64decode(html.split("base64,")[1].split('"')[0]))
    drawn = {"".join(text.itertext()).strip() for text in svg.findall(".//{*}text")}
    assert drawn >= {"%a", *letters}
