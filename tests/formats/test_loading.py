"""Files as people really save them, and files that are wrong."""

import contextlib
import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda.formats import loading

CSV = "from,letter,to,weight\n,,p,\np,x,é,0.5\né,y,p,\né,,,0.25\n"
EDGES = [("p", "x", "é", 0.5), ("é", "y", "p", 1)]
WANTED = fz.Automaton.from_edges("godel", EDGES, "p", {"é": 0.25})
JSON = {
    "format": "fuzzyda",
    "version": 1,
    "kind": "automaton",
    "structure": "godel",
    "alphabet": ["x", "y"],
    "states": ["p", "é"],
    "initial": [["p"]],
    "final": [["é", 0.25]],
    "edges": EDGES,
}


def jff(*labels, states='<state id="0"><initial/></state><state id="1"><final/></state>'):
    edges = (f"<transition><from>0</from><to>1</to><read>{x}</read></transition>" for x in labels)
    return f"<structure><type>fa</type>{states}{''.join(edges)}</structure>"


def changed(**parts):
    return json.dumps(JSON | parts)


@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.replace(",", ";").replace(".", ",").replace("\n", "\r\n").encode("utf-8-sig"),
        CSV.replace(",", "\t").encode("utf-16"),
        "My automaton, from p to é\n\n" + CSV.replace("\n", "\n,,,\n"),
        ' Weight , TO,From,letter,Note\n,p\n"0,5", é , p ,x,why not\n1,p,é,y\n25%,,é',
        "".join(f"{at or ''},{line}\n" for at, line in enumerate(CSV.splitlines())),
        changed(),
        json.dumps(JSON, indent=4, sort_keys=True, ensure_ascii=False).encode("utf-16"),
    ],
)
def test_every_saving_is_the_same_automaton(load, content):
    assert load(content, "godel") == WANTED


@pytest.mark.parametrize("encoding", ["cp1250", "utf-16-le"])
def test_no_encoding_is_guessed(load, encoding):
    text = CSV.replace("é", "č")
    with pytest.raises(fz.InputError, match=r"not UTF-8 text.*encoding="):
        load(text.encode(encoding), "godel")
    for content in text.encode(encoding), text.encode("utf-8-sig"), text.encode("utf-32"):
        assert load(content, "godel", encoding=encoding).states == ("p", "č")


def test_xml_names_its_own_encoding(load):
    text = jff("č")
    for encoding in "iso-8859-2", "utf-16":
        declared = f'<?xml version="1.0" encoding="{encoding}"?>{text}'
        assert load(declared.encode(encoding)).alphabet == ("č",)
    for content in text.encode("cp1250"), f'<?xml version="1.0" encoding="no"?>{text}':
        with pytest.raises(fz.InputError, match="encoding="):
            load(content)
    assert load(text.encode("cp1250"), encoding="cp1250").alphabet == ("č",)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (CSV + "The end", "line 6: 'The end' would be a final state"),
        (CSV.replace("y,p", "y,P"), "line 4: 'p' and 'P' may be one state"),
        (CSV.replace(",y,", ",?,").replace("é", "q"), "line 4: .* lost character"),
        (CSV.replace(",y,", ',"x,y",'), "give each a row"),
        (CSV.replace(",y,", ",eps,"), "write ε"),
        (CSV + "p,-,-,1", "leave the cell empty"),
        (CSV.replace("y,p", "y,p\u200b"), "invisible"),
        (CSV.replace("weight", "weight,final"), "'final' is unknown"),
        ("r,x,p\n" + CSV, "line 1: this names a state, above the header"),
        (CSV + CSV, "line 6: the header is repeated"),
        ("0 1 2 1\n1", "could be a weight or an output label"),
    ],
    ids=lambda value: value[-20:],
)
def test_a_doubtful_reading_is_refused(load, content, message):
    with pytest.raises(fz.InputError, match=message):
        load(content, "godel")


def test_an_apostrophe_confirms_a_name(load):
    A = load(CSV.replace("y,p", "'eps,'P") + "'alone", "godel")
    assert (A.states, A.alphabet) == (("p", "é", "P", "alone"), ("eps", "x"))


def test_two_spellings_of_a_letter_in_a_spreadsheet_are_one(load):
    assert load("from,letter,to\n,,p\np,\u00e9,q\nq,e\u0301,p\nq").alphabet == ("\u00e9",)


def test_a_structure_that_overrides_is_mentioned(load):
    with pytest.warns(fz.FileWarning, match="it is over product, and was read over godel"):
        assert load(changed(structure="product"), "godel") == WANTED


def test_a_comma_in_a_weight(load):
    with pytest.raises(fz.InputError, match=r"line 4: .*could be 1000 or 1\.0000"):
        load("1 1\n0\n0\n1,000", "tropical")
    assert load("from;letter;to;weight\n;;p\np;x;p;1,234\np", "tropical")("x") == 1.234


@pytest.mark.parametrize(
    "text", [jff("a").replace("<initial/>", ""), "from,letter,to\np,a,q\nq", "@NFA\np a q"]
)
def test_the_editor_gets_a_file_with_no_initial_state(text):
    source = loading.opened(text.encode(), "A")
    source.is_for_editor = True
    assert loading.read(source).initial == [0, 0]
    assert source.notices == ["A: there is no initial state. Choose one."]


def test_empty_moves_and_the_letter_epsilon(load):
    A = load("from,letter,to\n,,0\n0,ε,1\n1,'ε,2\n2")
    assert (A.structure.name, A.alphabet, A(["ε"]), A([])) == ("boolean", ("ε",), 1, 0)


def test_the_matrix_text(load):
    text = "3 1\r\n1 0 0\r\n0 1 0\r\n\r\n0\t0,5\t1\r\n0 1 0\r\n0 1 0.5 \r\n"
    assert load(text, "product") == fz.examples.thesis_4_1


@pytest.mark.parametrize(
    ("label", "literally", "option", "meant", "warning"),
    [
        ("0,1", ["0,1"], "choices", ["0", "1"], "'0,1' from 'q0' to 'q1'.*choices"),
        ("λ", ["λ"], "empty", [""], "read as a letter"),
        ("if", ["if"], "letters", [("if",)], "read as a word"),
        ("[a-bX]", ["X", "a", "b"], "literal", ["X", "a", "b"], "JFLAP takes one range"),
        ("[", ["["], "literal", ["["], "on which JFLAP fails"),
    ],
)
def test_jflap_labels(load, label, literally, option, meant, warning):
    with pytest.warns(fz.FileWarning, match=warning):
        assert list(fz.first_words(load(jff(label)))) == literally
    assert list(fz.first_words(load(jff(label), labels=option))) == meant


def test_jflap_states_go_by_id(load):
    states = '<state id="9" name="p"><initial/></state><state id="-1" name=" "><initial/></state>'
    states += '<state id="10" name="p"><initial/><final/></state>'
    with pytest.warns(fz.FileWarning, match="highest id"):
        A = load(jff(states=states))
    assert (A.states, A.initial, A("")) == (("p", "q-1", "p (2)"), [0, 0, 1], 1)
    assert load(jff("[0-2]", " ", ",")).alphabet == tuple(" ,012")


def test_att_adds_parallel_arcs_and_asks_about_label_zero(load):
    assert load("0 1 a 3\n0 1 a 2\n1 2 @0@ 1\n2 0.5\n0 Infinity")("a") == 3.5
    with pytest.raises(fz.InputError, match="line 1: the label '0' could be"):
        load("0 1 0\n1")
    assert load("0 1 0\n1", labels="literal")("0") == 0
    assert load("0 1 0\n1", labels="empty")("") == 0


def test_mata_with_comments_continuations_and_empty_moves(load):
    A = load('# c\n@NFA\n%Initial p \\\n q\n%Final "r s"\n%Epsilon e\np 0 t # c\nt e "r s"')
    assert (A.states, A.alphabet, A("0")) == (("p", "q", "r s", "t"), ("0",), 1)


@pytest.mark.parametrize(
    ("content", "structure", "message"),
    [
        (CSV, None, "line 3: the weight '0.5' is not 0 or 1.*structure="),
        *(
            (CSV.replace("0.5", date), "godel", f"line 3.*'{date}' looks like a date")
            for date in ("01-Feb", "1/2/2026", "01.05.2026", "2026-01-02", "01/02")
        ),
        (CSV.replace("0.5", "0,5"), "godel", "line 3: '5' has no column"),
        (CSV.replace("0.5", "0,5").replace("ght", "ght,note"), "godel", "end of a number"),
        (CSV.replace("0.5", '"1,234"'), "tropical", "could be 1234 or 1.2340"),
        (CSV.replace("0.5", "2"), "godel", "line 3: the weight is '2'"),
        (CSV.replace("weight", "Gewicht"), "godel", "'Gewicht' is unknown"),
        (CSV.replace("weight", "to"), "godel", "'to' stands twice"),
        (CSV.replace("p,x", ",x"), "godel", "line 3: nothing stands under from"),
        (CSV.replace(",x,", ",,"), "godel", "under letter.*ε"),
        (CSV + "p,x,é,1", "godel", "line 6: the edge .* is repeated"),
        (CSV + "é,,,1", "godel", "line 6: 'é' is final already"),
        (CSV + "p,ε,é", "bounded-sum", "empty moves.*needs a semiring"),
        (changed(version=4), None, "format version 4.*Upgrade"),
        (changed(edgse=[]), None, "'edgse' is unknown. Did you mean 'edges'"),
        (changed(final=[["r"]]), None, r"final\[0\] is 'r', which is no state"),
        (changed(edges=[["p", "x", "p", 7]]), None, r"edges\[0\], the weight is 7"),
        (changed(kind="deterministic"), None, "not deterministic"),
        (changed(structure="__import__('os')"), None, "There is no structure"),
        (changed()[:-1] + ', "final": []}', None, "'final' is given twice"),
        (changed()[:-1] + ",}", None, "line 1: this is not JSON"),
        ("[" * 100_000, None, "nested over 50"),
        (changed(states=json.loads("[" * 99 + "]" * 99)), None, "nested over 50"),
        ("<a>" * 100_000, None, "nested over 50"),
        ('<!DOCTYPE s [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]>' + jff("&b;"), None, "DOCTYPE"),
        (jff(states=""), None, "there are no states"),
        (jff("a").replace("<to>1", "<to>7"), None, "no state has the id '7'"),
        (jff("[!-\U000f0000]"), None, "at most 70,000 letters"),
        ("<structure><type>re</type><expression>(a</expression></structure>", None, "never closed"),
        ("999999999 999999999\n1\n1", None, "999,999,999 states.*there are 2"),
        ("2 1\n1 0\n0 1\n0 1 1\n0 1", None, "line 4: it has 3 weights"),
        ("0 1 a\n1 2 b b 1", None, "line 1: it has 3 fields"),
        ("0 1 a -1", None, "line 1: the weight is '-1'"),
        ("@NFA\n%Final q0 & !q1", None, "line 2: %Final has a formula"),
        ("@NFA\n%Alphabet a\np b q", None, "line 3: the letter 'b' is not declared"),
        ("@NFA\np a q", None, "no initial state"),
        ("@NFA\n%Initial p,q", None, "has a comma"),
        ("0\t1\ta\n1\t2\t \t \n2", None, "line 2: the label is blank"),
        ("Dear all", None, "in no known format"),
        (" \n", None, "it is empty"),
        (b"PK\x03\x04", None, "is a workbook"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_fault_is_named_with_its_place(load, content, structure, message):
    with pytest.raises(fz.FuzzydaError, match=message) as error:
        load(content, structure)
    assert "A.txt" in str(error.value)


@pytest.mark.parametrize("limit", ["file_bytes", "file_edges"])
def test_the_limits_on_a_file(load, limits, limit):
    setattr(limits, limit, 1)
    with pytest.raises(fz.InputError, match=f"fz.limits.{limit}"):
        load(CSV, "godel")


def test_a_format_can_be_forced(load):
    assert load("1 0\n1 0 a", format="att")("") == load("1 0\n1 0 a", name="A.att")("") == 0
    with pytest.raises(fz.InputError, match=r"format is 'jsn'\. Did you mean 'json'"):
        load(CSV, format="jsn")


TABLES = {"name": "two", "elements": [0, 1], "printed": ["0", "1"], "zero": 0, "one": 1}
TABLES |= {"add": [[0, 1], [1, 1]], "mul": [[0, 0], [0, 1]]}
SEEDS = {
    "csv": [CSV, "from;letter;to;structure\n;;0;tropical\n0;ε;1\n;y\n1"],
    "json": [
        changed(),
        changed(structure=TABLES, edges=[], final=[], scripts=True),
        changed(structure={"lattice": "L", "below": [[0, {"set": [1]}]]}, edges=[], final=[]),
        changed(structure={"chain": 5, "product": "godel"}),
        '{"format": "fuzzyda", "version": 2, "kind": "table", "structure": "godel", '
        '"alphabet": ["x"], "names": "q_[{u}]", "backwards": false, "rows": [[1, "0"], [0, 1]]}',
    ],
    "jflap": [
        jff("a,b", "[0-9]", ""),
        "<structure><type>re</type><expression>(a+!)*ø</expression></structure>",
        '<structure type="fsa"><structure type="state_set"><state><id>0</id></state></structure>'
        '<structure type="start_state"><state><id>0</id></state></structure></structure>',
    ],
    "att": ["0 1 a a 0.5\n1 2 <eps> <eps>\n2 Infinity", "0 1 1 2\n1"],
    "mata": [
        '@NFA-explicit\n%Alphabet a "b c"\n%Initial p\n%Final q\np a q',
        "@NFA\n%Initial (p | q)\n%Final !p & !q\np a & q",
    ],
    "matrix": ["2 1\n1 0\n0 1\n0.5 1\n0 1"],
}
PIECES = [
    *"[]{}\"',;\\\n\r\t\0<>/#%@ -²", "", '""', "[]", "{}", "null", "true", "NaN", "-1", "2",
    "1e999999", "9" * 5000, "1/0", "inf", '"\\ud800"', "[[]]", "&#0;", "٣",
]  # fmt: skip


@pytest.mark.filterwarnings("ignore::fuzzyda.FileWarning")
@pytest.mark.parametrize("format", SEEDS)
@settings(max_examples=300)
@given(chance=st.randoms(use_true_random=True))
def test_only_our_own_errors_come_out(load, format, chance):
    tokens = re.findall(r'"[^"]*"|\[[^\[\]]*\]|\w+|\W', chance.choice(SEEDS[format]))
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(tokens))
        tokens[at : at + chance.randint(0, 1)] = [chance.choice(chance.choice([PIECES, tokens]))]
    options = chance.choice([{}, {"format": format}, {"labels": "choices empty letters"}])
    with contextlib.suppress(fz.FuzzydaError):
        A = load("".join(tokens), chance.choice([None, "godel", "natural"]), **options)
        assert isinstance(A, fz.Automaton)
        assert A(A.alphabet[:1]) == fz.nerode(A, max_states=50)(A.alphabet[:1])
