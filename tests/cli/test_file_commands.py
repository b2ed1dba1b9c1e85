"""The commands for files of automata."""

import subprocess
import sys

import pytest

import fuzzyda as fz
from fuzzyda import cli


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    fz.save(fz.examples.thesis_4_1, "A.json")
    fz.save(fz.examples.thesis_4_1.derivative("x"), "B.json")
    (tmp_path / "A.txt").write_text("3 1\n1 0 0\n0 1 0\n0 0.5 1\n0 1 0\n0 1 0.5")
    return lambda line: (cli.main(line.split()), *capsys.readouterr())


def test_determinize_prints_or_writes(run):
    assert run("determinize A.json") == (0, f"{fz.determinize(fz.examples.thesis_4_1)!r}\n", "")
    assert run("determinize A.txt --structure product --method by-inclusion -o D.csv")[0] == 0
    assert fz.load("D.csv").states == ("d_ε", "d_x", "d_xx")
    assert run("equivalent A.json D.csv")[0] == 0


def test_a_difference_is_status_1_with_its_witness(run):
    status, out, _ = run("equivalent A.json B.json")
    assert (status, out) == (1, "Not equivalent: ε weighs 0 in the first and 0.5 in the second.\n")


def test_a_result_can_go_to_standard_output(run):
    assert run("convert A.json - --to csv")[1].startswith("\ufefffrom,letter,to,weight")
    _, out, err = run("determinize A.json --method reverse_nerode --to json")
    assert ('"τ_ε"' in out, "reversed language" in err) == (True, True)


def test_compare_and_convert(run):
    assert "brzozowski 3 states" in " ".join(run("compare A.json --max-states 9")[1].split())
    status, out, err = run("convert A.json A.out --to att")
    assert (status, out, err) == (0, "", "")
    assert fz.equivalent(fz.load("A.out"), fz.examples.thesis_4_1)


@pytest.mark.parametrize(
    ("line", "status", "message"),
    [
        ("determinize A.txt", 2, "as in --structure godel"),
        ("determinize none.json", 2, "none.json cannot be read"),
        ("determinize A.json --method nerod", 2, "Did you mean 'nerode'"),
        ("determinize A.json --method nerode --max-states 5", 3, "stopped at 5 states"),
        ("determinize A.json --method by_inclusion --structure viterbi", 2, "no residuum"),
        ("determinize A.json --method nerode", 3, "--method brzozowski does end"),
        ("convert A.json A.jff", 2, "JFLAP cannot hold weights"),
        ("convert A.json no/A.csv", 2, "cannot be written"),
        ("convert A.json", 2, "required: OUT. See fuzzyda convert --help"),
        ("", 2, "See fuzzyda --help"),
    ],
)
def test_an_error_is_one_line(run, line, status, message):
    got, out, err = run(line)
    assert (got, out, err.count("\n")) == (status, "", 1)
    assert message in err


@pytest.mark.parametrize("line", ["--version", "--help", "determinize --help", "compare A.json"])
def test_starting_loads_no_jupyter(run, line):
    command = [sys.executable, "-X", "importtime", "-m", "fuzzyda", *line.split()]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", check=True)
    assert done.stdout
    assert "numpy" in done.stderr
    assert not any(
        name in done.stderr for name in ("jupyter", "IPython", "ipywidgets", "matplotlib")
    )


@pytest.mark.parametrize(
    "line",
    ["determinize A.json -o A.json", "reduce A.json -o link.json", "convert A.json ./A.json"],
)
def test_the_input_is_never_written_over(run, tmp_path, line):
    (tmp_path / "link.json").symlink_to("A.json")
    status, _, error = run(line)
    assert (status, "is the input" in error) == (2, True)
    assert fz.load("A.json") == fz.examples.thesis_4_1


def test_a_code_page_is_refused_with_the_option_that_reads_it(run):
    with open("B.csv", "wb") as file:
        file.write("from,letter,to\n,,č\nč,a,č\nč".encode("cp1250"))
    status, _, err = run("convert B.csv - --to json")
    assert (status, "--encoding cp1250" in err) == (2, True)
    assert '"č"' in run("convert B.csv - --to json --encoding cp1250")[1]


def test_a_file_that_another_program_holds_open(run, monkeypatch):
    def locked(*arguments):
        raise PermissionError(13, "Permission denied", "grades.csv")

    monkeypatch.setattr("fuzzyda.cli.automata.load", locked)
    assert "grades.csv: Permission denied. If another program has" in run("compare A.json")[2]
