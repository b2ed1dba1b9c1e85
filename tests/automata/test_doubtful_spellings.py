"""What is typed gets the warnings that a file gets, and é is one name however it is encoded."""

import warnings

import pytest

import fuzzyda as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzyda.FileWarning")

ONE, TWO = "\u00e9", "e\u0301"


@pytest.mark.parametrize("letters", [["ε"], ["λ"], ["eps"], ["<eps>"], ["0,1"], [ONE, TWO]])
def test_a_doubtful_letter_of_an_edge(letters):
    edges = [(0, letter, 1) for letter in letters]
    with pytest.warns(fz.FileWarning, match="give alphabet") as caught:
        A = fz.Automaton.from_edges("godel", edges, 0, [1])
    assert [warning.filename for warning in caught] == [__file__]
    assert fz.Automaton.from_edges("godel", edges, 0, [1], alphabet=sorted(letters)) == A


@pytest.mark.parametrize("build", [fz.nfa, fz.dfa])
def test_classical_automata_warn_too(build):
    with pytest.warns(fz.FileWarning, match="give each an edge") as caught:
        build([(0, "a,b", 1)], 0, [1])
    assert [warning.filename for warning in caught] == [__file__]
    assert build([(0, "(0,1)", 1)], 0, [1]).alphabet == ("(0,1)",)


@pytest.mark.parametrize(
    "text", ["<2>a", "0,5a", "1/2a", "a,b", "a&b", "~a", "a+!", "a+ø", "a + eps", TWO + "*"]
)
def test_a_sign_of_another_notation_in_an_expression(text):
    with pytest.warns(fz.FileWarning, match=r"at column \d was read as plain letters"):
        r = fz.regex(text)
    assert fz.regex(text, r.alphabet) == r


@pytest.mark.parametrize("text", [r"\<2\>a", r"0\,5", r"\{eps}", r"\{<2>}", "steps", "a<b"])
def test_plain_or_escaped_letters_get_no_warning(text):
    assert fz.regex(text).alphabet


def test_a_state_in_two_encodings_is_one_state(tmp_path):
    edges = [("p", "a", ONE), (TWO, "b", "p")]
    A = fz.nfa(edges, "p", [TWO])
    assert (A.states, A("aba"), A.index(TWO)) == (("p", ONE), 1, 1)
    assert fz.Automaton.from_edges("boolean", edges, "p", [TWO], states=["p", ONE]) == A
    fz.save(A, tmp_path / "A.json")
    files = {
        "A.csv": f"from,letter,to\n,,p\np,a,{ONE}\n{TWO},b,p\n{TWO}",
        "A.mata": f"@NFA\n%Initial p\n%Final {ONE}\np a {TWO}\n{TWO} b p",
        "A.json": (tmp_path / "A.json")
        .read_text("utf-8")
        .replace(f'"{ONE}", "b"', f'"{TWO}", "b"'),
    }
    for name, text in files.items():
        assert TWO in text
        (tmp_path / name).write_text(text, "utf-8")
        assert fz.load(tmp_path / name) == A
    with pytest.raises(fz.InputError, match="two weights"):
        fz.Automaton.from_edges("godel", edges, "p", {ONE: 1, TWO: 0.5})


@pytest.mark.parametrize("extension", ["json", "csv", "tsv", "mata", "jff"])
def test_states_that_are_both_declared_stay_two(tmp_path, extension):
    A = fz.nfa([(ONE, "a", TWO)], [ONE], [TWO], states=[ONE, TWO])
    fz.save(A, tmp_path / f"A.{extension}")
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*were read as two states")
        assert (len(A), fz.load(tmp_path / f"A.{extension}")) == (2, A)
