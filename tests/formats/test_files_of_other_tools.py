"""Other people's files, from the shared folder, against the results that come with them."""

import csv
import json

import pytest

import fuzzyda as fz
from tests.helpers.definitions import words
from tests.helpers.paths import SHARED

FILES = SHARED / "files"
if not FILES.is_dir():
    pytest.skip("there is no ../shared/files", allow_module_level=True)
pytestmark = pytest.mark.filterwarnings("ignore::fuzzyda.FileWarning")

REFUSED = {
    "jflap/refuse_pda.jff": "pushdown automaton.*'pda'",
    "jflap/refuse_turing.jff": "'turing'",
    "jflap/refuse_grammar.jff": "'grammar'",
    "jflap/refuse_mealy.jff": "'mealy'",
    "jflap/bad_malformed_xml.jff": "line 9: the XML is malformed",
    "jflap/fa_tc_automato.jff": "no initial state",
    "jflap/fa_tc_automatoN.jff": "no initial state",
    "jflap/fa_tocode_Logger.jff": "no initial state",
    "att/refuse_transducer.txt": "line 2: this is a transducer",
    "att/openfst_p1_numeric.txt": 'columns="transducer"',
    "att/regex2dfa_static.txt": 'columns="transducer"',
    "att/regex2dfa_nul.txt": 'columns="transducer"',
    "att/derived_det_in.txt": 'columns="acceptor"',
    "att/derived_det_expected.txt": 'columns="acceptor"',
    "nfa/refuse_or_expand_bits.mata": "@NFA-bits",
}
EXPRESSIONS = {
    "v8_regEx.jff": "(a+b)* + c",
    "re_book_ex4.1a.jff": "q + a + b* + cd",
    "re_ronin_ER.jff": "01*",
    "re_auto2_bang.jff": "((ε+a+aa)(b+c))*(ε+a+aa)",
}


def each_row(folder):
    with (FILES / folder / "EXPECTED.tsv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file, delimiter="\t"))
    rows = [row for row in rows if folder == "att" or f"{folder}/{row['file']}" not in REFUSED]
    return pytest.mark.parametrize("row", rows, ids=lambda row: row["file"])


@pytest.mark.parametrize("name", REFUSED)
def test_a_file_is_refused_by_name(name):
    with pytest.raises(fz.InputError, match=REFUSED[name]):
        fz.load(FILES / name)


@each_row("jflap")
def test_jflap(row):
    A = fz.load(FILES / "jflap" / row["file"])
    if row["file"] in EXPRESSIONS:
        assert fz.equivalent(A, fz.regex(EXPRESSIONS[row["file"]]))
        return
    # A label of several characters adds states, after those of the file.
    assert len(fz.load(FILES / "jflap" / row["file"], labels="letters")) == int(row["states"])
    if row["minimal_states"] != "-":
        assert len(fz.determinize(A)) == int(row["minimal_states"])
    verdicts = json.loads((FILES / "jflap" / "WORDS.json").read_bytes()).get(row["file"], {})
    for verdict, listed in verdicts.items():
        assert {A(list(word)) for word in listed} <= {int(verdict == "accepted")}


@each_row("nfa")
def test_mata(row):
    A = fz.load(FILES / "nfa" / row["file"])
    sizes = [len(A), len(list(A.edges())), len({edge[1] for edge in A.edges()})]
    sizes += [sum(map(any, fz.nerode(A).labels)), len(fz.determinize(A))]
    assert sizes == [int(size) for size in list(row.values())[1:]]


@each_row("att")
def test_att(row):
    path, layout = FILES / "att" / row["file"], row["column_layout"].split()[0]
    A = fz.load(path, columns=layout, labels="literal")
    assert f"att/{row['file']}" in REFUSED or fz.load(path) == A
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    arcs = [tuple(line[:3]) for line in lines if len(line) > 2]
    assert (len(A), len(arcs)) == (int(row["states"]), int(row["arcs"]))
    if "<epsilon>" not in {arc[2] for arc in arcs}:
        assert {(str(p), str(q), x) for p, x, q, _ in A.edges()} == set(arcs)
        assert len(list(A.final.support())) == int(row["final_states"])


@pytest.mark.parametrize("stem", ["jopenfst_det", "derived_det", "derived_min"])
def test_a_result_of_openfst_has_the_language_of_its_input(stem):
    layout = "acceptor" if stem == "derived_det" else None
    A, B = (
        fz.load(FILES / "att" / f"{stem}_{part}.txt", columns=layout) for part in ("in", "expected")
    )
    weights = [A(word) for word in words(3, A.alphabet)]
    assert weights == [B(word) for word in words(3, A.alphabet)]
    assert len(set(weights)) > 2


def test_a_symbol_table_names_the_ids():
    options = {"columns": "transducer", "symbols": FILES / "att" / "openfst_p1.syms"}
    A = fz.load(FILES / "att" / "openfst_p1_numeric.txt", "boolean", **options)
    assert fz.load(FILES / "att" / "openfst_p1_syms.txt", "boolean", **options) == A
    assert fz.equivalent(A, fz.regex("abcd(ε + e + ee)"))
