"""AT&T text means to us what it means to OpenFst, HFST and foma, or else we say so."""

import gzip
import math
import subprocess
import warnings
from itertools import product

import pytest

import fuzzyda as fz
from tests.helpers.programs import needs

pytestmark = pytest.mark.filterwarnings("error::fuzzyda.FileWarning")


def edges(structure, moves, initial=0, final=(1,), **options):
    return fz.Automaton.from_edges(structure, moves, initial, final, **options)


@pytest.mark.parametrize("structure", ["boolean", "godel", "natural"])
@pytest.mark.parametrize(
    "text",
    [
        "0\t1\tk\tk\t0.000000\n1\t0.000000\n",
        "0 1 k 0\n1 0",
        "0 Infinity\n1 0.0\n0 1 k k 0.0",
        "0 1 k\n0 0 k Infinity\n1",
    ],
)
def test_a_file_without_costs_is_crisp(load, text, structure):
    assert load(text, structure) == edges(structure, [(0, "k", 1)])


@pytest.mark.parametrize(
    ("text", "structure", "message"),
    [
        ("0 1 k 0\n1", "boolean", "line 1: .* 0 is OpenFst's one"),
        ("0 1 k k 0.5\n1 0.000000", "product", "line 2: .* 0 is OpenFst's one"),
        ("0 1 k 1,2\n1", None, "a pair of weights"),
        ("0 1 a a\n1 1 @_IDENTITY_SYMBOL_@ @_IDENTITY_SYMBOL_@", None, "line 2: .*any other"),
        ("0 1 @_UNKNOWN_SYMBOL_@", None, "any other letter"),
        ("0 1 @U.CASE.NOM@ @U.CASE.NOM@", None, "a flag"),
        ("0 1 @_SOMETHING_@", None, "HFST reserves"),
        ("0 1 <rho>", None, "matchers"),
        ("0 1 <> <>", None, "empty word"),
        ("0 1 -1", None, "negative labels"),
        ("0 1 λ", None, 'labels="empty"'),
        ("0 1 <EPS>", None, 'labels="empty"'),
    ],
)
def test_what_means_more_to_another_program_is_refused(load, text, structure, message):
    with pytest.raises(fz.InputError, match=message):
        load(text, structure)


def test_what_openfst_takes_for_letters_is_mentioned(load):
    with pytest.warns(fz.FileWarning, match="two letters"):
        assert len(load("0 1 \u00e9\n0 1 e\u0301").alphabet) == 2
    with pytest.warns(fz.FileWarning, match="matchers"):
        assert load("0 1 <rho>", table="<rho> 1").alphabet == ("<rho>",)


def test_labels_choose_a_reading(load):
    assert load("0 1 λ\n1", labels="empty")("") == 0
    assert load("0 1 <rho>\n1", labels="literal").alphabet == ("<rho>",)
    assert load("0 1 b@_SPACE_@c b@_SPACE_@c\n0 1 @_TAB_@ @_TAB_@").alphabet == ("\t", "b c")


def test_with_a_table_only_the_id_makes_a_label_empty(load):
    A = load("0\t1\tγ\n1\t2\tε\n2", "boolean", table="<eps> 0\nγ 1\nε 2")
    assert (A("γε"), A("γ")) == (1, 0)
    with pytest.warns(fz.FileWarning, match="'a' was read as the empty word"):
        assert load("0 1 a\n1", table="a 0")("") == 0
    with pytest.warns(fz.FileWarning, match="'<eps>' was read as a letter"):
        assert load("0 1 <eps>\n1", table="<eps> 1").alphabet == ("<eps>",)
    assert load("0 1 a\n1 2 A\n2", table="a 1\nA 1")("aa") == 0
    with pytest.raises(fz.InputError, match="line 2: 'a' has the id 1 already"):
        load("0 1 a\n1", table="a 1\na 2")


def test_labels_that_are_both_symbols_and_ids(load):
    text, table = "0\t1\t0\n1\t2\t1\n2", "<eps> 0\n0 1\n1 2"
    with pytest.warns(fz.FileWarning, match='both the symbols and the ids.*labels="ids"'):
        assert list(fz.first_words(load(text, "boolean", table=table))) == ["01"]
    for labels, word in ("ids", "0"), ("literal", "01"):
        assert list(fz.first_words(load(text, "boolean", table=table, labels=labels))) == [word]
    assert load("0 1 1\n1", table="<eps> 0\n1 1").alphabet == ("1",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0 1 k k\n1\n--\n0 1 k k\n1", "line 3: a second automaton"),
        (b"HFST\0.\0\0version", "hfst-fst2txt"),
        (gzip.compress(b"##foma-net 1.0##", mtime=0), "write att"),
    ],
)
def test_what_is_not_one_automaton_as_text(load, content, message):
    with pytest.raises(fz.InputError, match=message):
        load(content)


@pytest.mark.parametrize(
    ("text", "A"),
    [
        ("0\t1\ta\n0\t0\tb\t0\n1\n", edges("boolean", [(0, "a", 1)], alphabet="ab")),
        ("0\t0\t1\t1\t0\n1\t0\n", edges("boolean", [], 0, [], states=[0, 1], alphabet="1")),
        ("0\t0\n", edges("godel", [], 0, [])),
    ],
)
def test_files_of_the_first_release_are_the_same_automata(load, text, A):
    with pytest.warns(fz.FileWarning):
        assert load(text, A.structure, name="A.att") == A


WRITTEN = [
    edges("boolean", [(0, "a", 1)], alphabet="ab"),
    edges("boolean", [(1, "0", 0), (0, "1", 2)], 1, [2], states=range(4)),
    edges("boolean", [], 0, [], alphabet="12"),
    edges("boolean", [(1, "#", 0)], 0, [0], alphabet="#é"),
    edges("tropical", [(0, "1", 1, 1), (1, "2", 1, 2)], final={1: 0.5}),
    edges("tropical", [(0, "0.5", 1, 0.5)]),
    edges("boolean", [], 0, [0], alphabet=["Infinity"]),
    edges("tropical", [(0, "a", 1, 2), (1, "b", 0)], {0: 1, 1: 0.25}, alphabet="abc"),
    *(fz.examples.random_automaton(s, 3, seed=k) for s in ("boolean", "tropical") for k in (1, 2)),
]


def save(A, path):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*does not record the structure")
        fz.save(A, path)


@pytest.mark.parametrize("A", WRITTEN[:7])
def test_what_is_written_comes_back_with_its_table_and_no_doubt(tmp_path, A):
    save(A, tmp_path / "A.att")
    assert fz.load(tmp_path / "A.att", A.structure, symbols=tmp_path / "A.att.syms") == A
    assert fz.load(tmp_path / "A.att", A.structure) == A
    assert fz.load(tmp_path / "A.att", A.structure, labels="literal") == A


@pytest.mark.parametrize("structure", ["product", "godel", "natural", "arctic", "rational"])
def test_the_file_alone_says_that_it_is_not_tropical(load, tmp_path, structure):
    A = edges(structure, [(0, "a", 1, "1" if structure == "natural" else "0.5")], alphabet="ab")
    fz.save(A, tmp_path / "A.att")
    assert fz.load(tmp_path / "A.att") == load((tmp_path / "A.att").read_bytes()) == A


def test_a_structure_that_is_not_built_in_is_asked_for(tmp_path):
    fz.save(A := edges(fz.structures.chain(3), [(0, "a", 1, 0.5)]), tmp_path / "A.att")
    with pytest.raises(fz.InputError, match="not built in"):
        fz.load(tmp_path / "A.att")
    assert fz.load(tmp_path / "A.att", A.structure) == A


@needs("fstcompile")
def test_a_file_that_names_its_structure_compiles(tmp_path):
    fz.save(edges("product", [(0, "a", 1, 0.5)]), tmp_path / "A.att")
    assert openfst(tmp_path, "fstcompile", "--acceptor", "--isymbols=A.att.syms", "A.att")


def words(longest, alphabet):
    return [word for size in range(longest + 1) for word in product(alphabet, repeat=size)]


def openfst(folder, *command, given=b""):
    return subprocess.run(command, cwd=folder, input=given, capture_output=True, check=True).stdout


@needs("fstcompile")
@pytest.mark.parametrize("A", WRITTEN)
def test_openfst_gives_every_word_our_weight(tmp_path, A):
    save(A, tmp_path / "A.att")
    options = "--acceptor", "--isymbols=A.att.syms"
    openfst(tmp_path, "fstcompile", *options, "A.att", "A.fst")
    for word in words(2, A.alphabet):
        path = "".join(f"{at} {at + 1} {x}\n" for at, x in enumerate(word)) + f"{len(word)}\n"
        fst = openfst(tmp_path, "fstcompile", *options, given=path.encode())
        fst = openfst(tmp_path, "fstcompose", "-", "A.fst", given=fst)
        distances = openfst(tmp_path, "fstshortestdistance", "--reverse", given=fst).split()
        cost = float(distances[1]) if distances else math.inf
        if A.structure.name == "boolean":
            assert bool(distances) == (cost == 0) == A(word)
        else:
            assert cost == A(word)
    printed = openfst(tmp_path, "fstprint", *options, "A.fst")
    (tmp_path / "B.att").write_bytes(printed)
    B = fz.load(tmp_path / "B.att", A.structure, columns="acceptor", labels="literal")
    assert all(A(word) == B(word) for word in words(3, A.alphabet))


@needs("fstcompile")
def test_a_binary_file_of_openfst_is_named_as_one(load, tmp_path):
    with pytest.raises(fz.InputError, match=r"A\.fst is a binary OpenFst file.*fstprint"):
        load(openfst(tmp_path, "fstcompile", given=b"0 1 1 1\n1\n"), name="A.fst")
