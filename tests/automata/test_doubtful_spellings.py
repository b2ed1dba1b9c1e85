"""What is typed is read as it was meant, or refused. é is one name however it is encoded."""

import pytest

import fuzzyda as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzyda.FileWarning")

ONE, TWO = "\u00e9", "e\u0301"


@pytest.mark.parametrize("letters", [["eps"], ["<eps>"], ["0,1"], [ONE, TWO]])
def test_a_doubtful_letter_of_an_edge(letters):
    edges = [(0, letter, 1) for letter in letters]
    with pytest.raises(fz.InputError, match="alphabet="):
        fz.Automaton.from_edges("godel", edges, 0, [1])
    assert fz.Automaton.from_edges("godel", edges, 0, [1], alphabet=letters)(letters[:1]) == 1


@pytest.mark.parametrize("sign", "ελϵ")
def test_the_sign_of_the_empty_word_is_an_empty_move_unless_it_is_declared(sign):
    edges = [(0, sign, 1, 0.5), (1, "a", 1)]
    A = fz.Automaton.from_edges("godel", edges, 0, [1])
    assert (A.alphabet, A([]), A("a")) == (("a",), 0.5, 0.5)
    B = fz.Automaton.from_edges("godel", edges, 0, [1], alphabet=["a", sign])
    assert (B([]), B([sign])) == (0, 0.5)


@pytest.mark.parametrize("build", [fz.nfa, fz.dfa])
def test_classical_automata_refuse_such_letters_too(build):
    for edges in [(0, "a,b", 1)], {0: {"a,b": 1, "c": "-"}, 1: {}}:
        with pytest.raises(fz.InputError, match="give each an edge"):
            build(edges, 0, [1])
    assert build([(0, "(0,1)", 1)], 0, [1]).alphabet == ("(0,1)",)


@pytest.mark.parametrize(
    ("edges", "final", "message"),
    [
        ([("even", "a", "odd")], ["od"], "final has 'od', which is in no edge"),
        ([("even", "a", "q")], "even,q", "final has 'even,q'"),
        ([("even", "a", 1)], ["1"], "final has '1'"),
        ([("evn", "a", "q")], ["q"], "initial has 'even'"),
        ([("even", "a", "{even,q}"), ("q", "a", "q")], ["q"], "several targets"),
    ],
)
def test_a_state_that_is_misspelled_or_means_several(edges, final, message):
    with pytest.raises(fz.InputError, match=message):
        fz.nfa(edges, "even", final)


@pytest.mark.parametrize("letters", ["a,b", "{a, b}"])
def test_an_alphabet_with_commas_in_one_string(letters):
    with pytest.raises(fz.InputError, match=r"Give a list, as in \['a', 'b'\]"):
        fz.complement(fz.regex("a*"), letters)


@pytest.mark.parametrize(
    "text", ["<2>a", "0,5a", "1/2a", "a,b", "a&b", "~a", "a+!", "a+ø", "a + eps", TWO + "*"]
)
def test_a_sign_of_another_notation_in_an_expression(text):
    with pytest.raises(fz.InputError, match=r"at column \d may not be meant as plain letters"):
        fz.regex(text)
    assert set(fz.regex(text, set(text)).term.letters()) == set(text) - set("+* ")


@pytest.mark.parametrize("text", [r"\<2\>a", r"0\,5", r"\{eps}", r"\{<2>}", "steps", "a<b"])
def test_plain_or_escaped_letters_are_read(text):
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
    assert (len(A), fz.load(tmp_path / f"A.{extension}")) == (2, A)
