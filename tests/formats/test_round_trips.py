"""What is saved comes back, or is refused."""

import csv
import io
import os
from fractions import Fraction
from pathlib import Path

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, SEMIRINGS, plain_automata, table_of, words

pytestmark = pytest.mark.filterwarnings("ignore::fuzzyda.FileWarning")

SAVED = Path(__file__).parent / "saved"
AWKWARD = [
    "=1+1", "-", "+a", "@x", "'", "''", "q'", "'q", "007", "1e5", "1/2", "mar1", "TRUE", "from",
    "a,b", "a;b", " a", "a ", '"', "\\", "#", "%Final", "<&>", "ε", "λ", "<eps>", "[", "]]>", "0",
    "a\nb", "\t", "Jančić", "李", "{", "\u2028", "\xa0", "|",
]  # fmt: skip
texts = st.one_of(
    st.sampled_from(AWKWARD),
    st.text(st.characters(exclude_categories=["C"]), min_size=1, max_size=3),
)
characters = st.sampled_from([text for text in AWKWARD if len(text) == 1] + list(" ,*a\r"))
hashables = st.recursive(
    st.one_of(
        texts,
        st.text(st.characters()),
        st.integers(),
        st.fractions(),
        st.floats(allow_nan=False),
        st.none(),
    ),
    lambda inner: st.tuples(inner, inner) | st.frozensets(inner, max_size=2),
    max_leaves=3,
)


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    folder = tmp_path_factory.mktemp("files")

    def saved_and_loaded(A, extension, structure=None, **options):
        fz.save(A, folder / f"A.{extension}", **options)
        return fz.load(folder / f"A.{extension}", structure)

    return saved_and_loaded


@st.composite
def renamed(draw, name, states=texts, letters=texts):
    plain = draw(plain_automata(name))
    size = len(plain.initial)
    alphabet = draw(st.lists(letters, min_size=2, max_size=2, unique=True))
    return fz.Automaton(
        plain.algebra.library,
        plain.initial,
        dict(zip(alphabet, plain.transitions.values(), strict=True)),
        plain.final,
        draw(st.lists(states, min_size=size, max_size=size, unique=True)),
    )


@pytest.mark.parametrize("name", ALGEBRAS)
@given(data=st.data())
def test_json_holds_everything(again, name, data):
    A = data.draw(renamed(name, hashables))
    assert again(A, "json") == A


@given(plain_automata("godel"))
def test_json_keeps_a_table_deterministic_and_its_subscripts(again, plain):
    D = fz.reverse_two_in_one(plain.automaton)
    E = again(D, "json")
    assert (type(E), table_of(E)) == (fz.DeterministicAutomaton, table_of(D))
    assert [name.pieces for name in E.states] == [name.pieces for name in D.states]


@pytest.mark.parametrize("name", ["boolean", "product", "tropical", "string", "relations"])
@given(data=st.data(), extension=st.sampled_from(["csv", "tsv"]))
def test_a_spreadsheet(again, name, data, extension):
    A = data.draw(renamed(name, texts | st.just("")))
    assert again(A, extension, A.structure if name == "relations" else None) == A


def test_a_spreadsheet_finds_only_text(tmp_path):
    names = ["=1+1", "-2", "@x", "007", "1/2", "mar1", "TRUE", " =1"]
    fz.save(
        fz.Automaton.from_edges("godel", [(n, "+", n, "1/3") for n in names], names, []),
        tmp_path / "A.csv",
    )
    header, *rows = csv.reader(io.StringIO((tmp_path / "A.csv").read_text("utf-8-sig")))
    assert header == ["from", "letter", "to", "weight", "structure"]
    assert {cell for row in rows for cell in row if cell[:1] != "'"} == {"", "1", "godel"}


@given(renamed("boolean", *[texts.filter(lambda text: "\n" not in text)] * 2))
def test_mata(again, A):
    assert again(A, "mata") == A


@given(renamed("boolean", texts.filter(str.strip), characters))
def test_jflap(again, A):
    assume({edge[1] for edge in A.edges()} == set(A.alphabet))
    B = again(A, "jff")
    assert fz.equivalent(A, B)
    assert B.states[: len(A)] == A.states
    assert len(B) == len(A) + (sum(A.initial) != 1)
    assert set(A.edges()) <= set(B.edges())


@pytest.mark.parametrize("text", ["(a+b)*abb", "(ab)⁺ + ε", "∅", "a**(b + ∅)⁺", r"\.\ \λ<"])
def test_expressions(again, text):
    r = fz.regex(text)
    assert again(r, "json") == r
    assert isinstance(again(r, "jff"), fz.Regex)
    assert fz.equivalent(again(r, "jff"), r)


@pytest.mark.parametrize("name", ["boolean", "tropical", "arctic", "natural"])
@given(data=st.data())
def test_att_and_matrices(again, name, data):
    assert name in SEMIRINGS
    letters = texts.filter(lambda x: x.split() == [x] and x not in ("ε", "<eps>", "@0@"))
    A = data.draw(renamed(name, letters=letters | st.sampled_from("12")))
    B, C = again(A, "att", name, rename=True), again(A, "txt", name, rename=True)
    assert set(B.alphabet) == set(A.alphabet)
    for word in words(3):
        letters = [A.alphabet["xy".index(x)] for x in word]
        assert A(letters) == B(letters) == C(word)
    assert list(C.transitions.values()) == list(A.transitions.values())


def test_att_output_never_reads_two_ways(again):
    A = fz.Automaton.from_edges("tropical", [(5, "1", 3, 1)], 5, {3: Fraction(1, 1024)}, [3, 5])
    assert again(A, "att") == A


def edge(*parts, structure="boolean", **options):
    return fz.Automaton.from_edges(structure, [parts], parts[0], [parts[2]], **options)


@pytest.mark.parametrize(
    ("A", "extension", "message"),
    [
        (fz.examples.thesis_4_1, "jff", "JFLAP cannot hold weights"),
        (fz.examples.thesis_4_1, "mata", "Mata cannot hold weights"),
        (edge(0, "if", 1), "jff", "'if', which it would read as a word"),
        (edge(0, "a", 1, alphabet="ab"), "jff", "'b', which nothing reads"),
        (edge(" ", "a", 1), "jff", "blank name"),
        (fz.regex("a!", "a!"), "jff", "'!' in an expression"),
        (edge(0, "a", "0"), "csv", "both 0 and '0'"),
        (edge("a\rb", "a", 0), "csv", "control character"),
        (edge("a\nb", "a", 0), "mata", "control character"),
        (edge("even", "x", "odd"), "att", "names of states.*rename=True"),
        (edge(0, "a b", 1), "att", "the letter 'a b'"),
        (edge(0, "a", 1), "txt", "'a' would come back as 'x'"),
        (edge(0, "x", 1, "1/3", structure="godel"), "txt", "1/3, which is no decimal"),
        (fz.examples.three_semantics, "att", "initial weights"),
        (edge(object(), "a", 1), "json", "cannot hold the state"),
        (
            edge(0, "a", 1, structure=fz.Structure("mine", add=max, mul=min, zero=0, one=9)),
            "json",
            "given by code",
        ),
        (fz.nerode(fz.examples.thesis_3_2).tree, "json", "this is a tree"),
        (edge(0, "a", 1), "xlsx", "does not say which format"),
        ("A.json", "json", "Give an automaton first"),
    ],
)
def test_what_cannot_be_held_is_refused_and_the_old_file_stays(tmp_path, A, extension, message):
    (file := tmp_path / f"A.{extension}").write_text("old")
    with pytest.raises(fz.InputError, match=message):
        fz.save(A, file)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


def test_a_full_disk_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(descriptor):
        raise OSError(28, "No space left on device")

    (file := tmp_path / "A.json").write_text("old")
    monkeypatch.setattr(os, "fsync", fail)
    with pytest.raises(fz.InputError, match=r"A\.json cannot be written: No space"):
        fz.save(fz.examples.thesis_4_1, file)
    assert (list(tmp_path.iterdir()), file.read_text()) == ([file], "old")


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_only_an_ordinary_file_is_replaced(tmp_path):
    os.mkfifo(tmp_path / "A.json")
    with pytest.raises(fz.InputError, match="not an ordinary file"):
        fz.save(fz.examples.thesis_4_1, tmp_path / "A.json")
    assert (tmp_path / "A.json").is_fifo()


def test_a_structure_that_is_not_recorded_is_mentioned(tmp_path):
    with pytest.warns(fz.FileWarning, match="does not record the structure, product"):
        fz.save(fz.examples.thesis_4_1, tmp_path / "A.txt")
    fz.save(edge(0, "x", 1, structure=fz.structures.chain(3)), tmp_path / "A.csv")
    with pytest.raises(fz.InputError, match="'lukasiewicz-3' is not built in"):
        fz.load(tmp_path / "A.csv")


@pytest.mark.parametrize(
    ("name", "states", "weights"),
    [
        ("automaton", ("a1", "a2", "a3"), {"": 0, "x": 0.5, "xx": 1}),
        ("deterministic", ("β_ε", "β_x", "β_xx"), {"": 0, "x": 0.5, "xx": 1}),
        ("expression", ("q0", "q1", "q2", "q3"), {"babb": 1, "ab": 0, "c": 0}),
        ("tables", ((0, "a"), frozenset({1, 2})), {"": 1, "x": 0, "xx": 1}),
        ("chain", ("a1",), {"xx": Fraction(1, 3)}),
        ("lattice", ("a1",), {"xx": "a", "xy": 0}),
    ],
)
def test_version_1_still_opens_and_is_written_the_same(tmp_path, name, states, weights):
    A = fz.load(SAVED / f"v1_{name}.json")
    assert (tuple(A.states), {word: A(word) for word in weights}) == (states, weights)
    fz.save(A, tmp_path / "A.json")
    assert (tmp_path / "A.json").read_text("utf-8") == (SAVED / f"v1_{name}.json").read_text(
        "utf-8"
    )


def test_matrices_of_zeros_and_ones_keep_their_structure(again):
    A = fz.Automaton("natural", [1, 1], {"x": [[1, 1], [0, 1]]}, [1, 1])
    assert again(A, "txt") == A


def test_a_saved_spreadsheet_may_have_names_that_look_like_slips(again):
    A = fz.nfa([("q", "a", "Q")], "q", ["Q"])
    assert again(A, "csv") == A
    assert again(A, "csv", "godel") == A.over("godel")


def test_a_cut_automaton_still_says_so(again):
    D = fz.determinize(fz.examples.thesis_3_1, threshold=0.01)
    for E in fz.minimize(D), again(D, "json"), again(fz.minimize(D, "table"), "json"):
        assert (E.threshold, E("xx"), E("xxx")) == (0.01, 0.01, 0)
        assert "cut at 0.01" in repr(E)
    assert again(D, "json", "godel").threshold is None
    assert D.over("tropical", lambda weight: 1 / weight).threshold is None
    assert D.threshold == 0.01
