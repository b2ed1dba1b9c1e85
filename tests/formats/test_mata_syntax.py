"""What Mata's parser gives a meaning to is read so, or refused."""

import pytest

import fuzzyda as fz

pytestmark = pytest.mark.filterwarnings("error::fuzzyda.FileWarning")


def mata(lines):
    return f"@NFA-explicit\n{lines}\n%Initial q0\nq0 a q1\nq1 b q2\n"


@pytest.mark.parametrize(
    ("lines", "final"),
    [
        (r"%Final \true", "q0 q1 q2"),
        (r"%Final \false", ""),
        ("%Final", ""),
        ("%Final q1# end", "q1"),
        ('%Final "q1"# end', "q1"),
        ("%Final !q0", "q1 q2"),
        ("%Final !q0&!q1", "q2"),
        ("%Final (!q0) & (!q1)", "q2"),
        ("%Final q0|q1", "q0 q1"),
        ("%Final (q0 | q1)", "q0 q1"),
        ("%Final q1\n%Final q2", "q1 q2"),
        ("%Final q1\\\nq2", "q1 q2"),
        ("%Final q1\\\n\n# a comment\nq2", "q1 q2"),
        ("%States-marked\n%Alphabet-marked\n%Final q2", "q2"),
        ("%Alphabet-utf\n%Nodes-auto\n%Final q2", "q2"),
        ("q0 a & q1\n%Final q2", "q2"),
    ],
)
def test_final_states(load, lines, final):
    A, wanted = load(mata(lines)), {("q0", "a", "q1", 1), ("q1", "b", "q2", 1)}
    assert (sorted(A.states), set(A.edges())) == (["q0", "q1", "q2"], wanted)
    assert sorted(A.states[at] for at, _ in A.final.support()) == final.split()


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        ("%Final q0 & q1", "has a formula"),
        ("%Final q0&q1", "has a formula"),
        ("%Final !(q0 | q1)", "has a formula"),
        (r"%Final \all", "has a formula"),
        (r"%Final q0 \true", "has a formula"),
        (r"%Initial \true", "has a formula"),
        ("%Final true", r"Write \\true"),
        (r"q0 \true q1", "meaning of its own"),
        ("q0 a@x q1", "meaning of its own"),
        ('q0 a "q1', "meaning of its own"),
        ("%Epsilon !a", "meaning of its own"),
        ("q0 a|b q1", "Put quotes"),
        ("q0 a#b q1", "Put quotes"),
        ("%Alias x a", "this is '%Alias x a'"),
        ("%Final p\n%States-marked", "'p' is not marked"),
    ],
)
def test_what_is_not_understood_is_refused(load, lines, message):
    with pytest.raises(fz.InputError, match=f"line 2: .*{message}"):
        load(mata(lines))


@pytest.mark.parametrize("letter", ["[a-z]", r"\u{1c}", "ε", "eps"])
def test_a_doubtful_letter_is_mentioned_unless_it_is_declared(load, letter):
    with pytest.warns(fz.FileWarning, match=r"line 2: .* was read as (one|a) letter"):
        load(mata(f"q0 {letter} q1"))
    assert letter in load(mata(f"%Alphabet-enum a b {letter}\nq0 {letter} q1")).alphabet


def test_quotes_make_anything_a_name(load, tmp_path):
    A = load(mata('%Final "\\\\true" "!x" "\\n" n'))
    assert A.states[:4] == ("\\true", "!x", "\\n", "n")
    with pytest.warns(fz.FileWarning, match="Mata's own parser"):
        fz.save(A, tmp_path / "A.mata")
    assert fz.load(tmp_path / "A.mata") == A
