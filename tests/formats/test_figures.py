"""Figures for a paper."""

import pickle
import re
import subprocess
from itertools import pairwise
from xml.etree import ElementTree

import pytest

import fuzzyda as fz
from tests.helpers.programs import needs

NAMES = [r"\input{x}", "100% & $5 #1", "a_b^c~", '<b>"q"', "]{", "Zoë, σ′", r"\N"]
AWKWARD = fz.Automaton.from_edges(
    "godel",
    [(p, q, q, "1/3") for p, q in pairwise(NAMES)],
    {NAMES[0]: 0.5},
    NAMES[-1],
    alphabet=sorted(NAMES[1:]),
)
NERODE = fz.nerode(fz.examples.interior_2)


def unfinished(A):
    with pytest.raises(fz.LimitExceeded) as stop:
        fz.nerode(A, max_states=4)
    return stop.value.partial


FIGURES = [
    fz.examples.thesis_4_1,
    AWKWARD,
    fz.regex("a" * 11),
    NERODE,
    NERODE.tree,
    unfinished(AWKWARD),
    *(method(fz.examples.thesis_3_2).tree for method in (fz.myhill, fz.reduced_nerode)),
    fz.minimize(NERODE).tree,
    fz.by_factorization(fz.examples.thesis_3_1).tree,
    fz.run_automaton(fz.examples.interior_2).tree,
]


def saved(thing, path):
    fz.save(thing, path)
    return path.read_bytes()


def test_svg_has_every_name_whole(tmp_path):
    long = "a state whose name a display would cut short"
    A = fz.nfa([(long, x, q) for x in "abcdef" for q in range(25)], [long], [])
    for B, wanted in (AWKWARD, NAMES), (A, [long, "24", "f"]):
        texts = set(map(str.strip, ElementTree.fromstring(saved(B, tmp_path / "A.svg")).itertext()))
        assert texts >= set(wanted)


@pytest.mark.parametrize(
    ("extension", "start"), [("png", b"\x89PNG"), ("pdf", b"%PDF"), ("dot", b"digraph")]
)
def test_graphviz_draws_automata_and_trees(tmp_path, capfd, extension, start):
    for thing in FIGURES:
        assert saved(thing, tmp_path / f"A.{extension}").startswith(start)
    assert capfd.readouterr().err == ""


def test_tikz_has_named_nodes_from_left_to_right(tmp_path):
    text = saved(fz.dfa([(0, "a", 1), (1, "a", 1)], 0, [1]), tmp_path / "A.tex").decode()
    [first, second] = re.findall(r"\\node\[(.*)\] \((\w+)\) at \(([\d.]+),", text)
    assert (first[:2], second[:2]) == (("state, initial", "s0"), ("state, accepting", "s1"))
    assert float(first[2]) < float(second[2])
    assert r"\path (s1) edge[loop above] node {$a$} (s1);" in text


def test_a_tree_keeps_its_factors(tmp_path):
    tree = pickle.loads(pickle.dumps(fz.by_factorization(fz.examples.thesis_3_1))).tree
    assert saved(tree, tmp_path / "A.tex").count(b"{$x/0.1$}") == 2
    assert saved(tree, tmp_path / "A.ltx").count(b"& 0.1") == 2


def test_what_is_too_large_to_lay_out_is_refused_and_not_cut(tmp_path):
    A = fz.examples.random_automaton(states=40)
    with pytest.raises(fz.InputError, match=r"arrows are too many to draw.*\.dot"):
        fz.save(A, tmp_path / "A.svg")
    assert saved(A, tmp_path / "A.dot").count(b"->") == 1 + len({e[::2] for e in A.edges()})


def compile_figures(folder, things):
    """Typeset figures under the preamble that the first of them names."""
    lines = [r"\pdfpagewidth=60cm\begin{document}"]
    for at, thing in enumerate(things):
        for name in f"{at}.tex", f"{at}.ltx":
            fz.save(thing, folder / name)
            lines.append(rf"\input{{{name}}}\par")
    comment = (folder / "0.tex").read_text("utf-8").splitlines()[0]
    preamble = [r"\documentclass{article}", comment.removeprefix("% In the preamble: ")]
    (folder / "paper.tex").write_text("\n".join([*preamble, *lines, r"\end{document}"]))
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    done = subprocess.run(command, cwd=folder, capture_output=True, check=False)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-1500:]
    assert b"Missing character" not in (folder / "paper.log").read_bytes()


@needs("pdflatex")
def test_latex_compiles_and_prints_names_as_typed(tmp_path):
    compile_figures(tmp_path, FIGURES)
    assert r"\backslash input\{x\}" in (tmp_path / "1.tex").read_text("utf-8")


def with_states(names):
    return fz.nfa([], [], [], states=names, alphabet="a")


@needs("pdflatex")
@pytest.mark.filterwarnings("error::fuzzyda.FileWarning")
def test_latin_letters_and_signs_compile_under_the_named_preamble(tmp_path):
    text = "".join(chr(code) for code in range(0x180) if chr(code) not in "ĦħĸĿŀŉŦŧſ")
    text += "ȘșȚț–—‘’‚“”„‹›†‡•€ϕϑ⊥⊤∘⊕⊗∧∨∩∪≤≥≠≡→⟨⟩₁₂"
    names = [text[at : at + 12] for at in range(0, len(text), 12)]
    compile_figures(tmp_path, [with_states(names), fz.nerode(fz.regex("đą₁₂")).tree])


@pytest.mark.parametrize("name", ["ħ", "Ж", "李"])
def test_a_character_beyond_pdflatex_is_mentioned(tmp_path, name):
    with pytest.warns(fz.FileWarning, match=f"LuaLaTeX.*{name}"):
        lines = saved(with_states([name, "đ"]), tmp_path / "A.tex").decode().splitlines()
    assert ("fontenc" in lines[0], "LuaLaTeX" in lines[1]) == (False, True)
