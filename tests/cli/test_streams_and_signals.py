"""Closed streams, full disks, Ctrl-C and ASCII locales end in one line and a documented status."""

import os
import subprocess
import sys

import pytest

import fuzzyda as fz

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs sh, ulimit and /dev/full")

ASCII = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}


@pytest.fixture
def shell(tmp_path):
    """Runs a line in which `fuzzyda` is the command, and gives its status, output and errors."""
    fz.save(fz.examples.random_automaton("godel", 12), tmp_path / "A.json")

    def run(line, **settings):
        script = f'fuzzyda() {{ "$0" -m fuzzyda "$@"; }}; {line}'
        done = subprocess.run(
            ["sh", "-c", script, sys.executable],
            cwd=tmp_path,
            env=os.environ | settings,
            capture_output=True,
            encoding="utf-8",
            check=False,
        )
        return done.returncode, done.stdout, done.stderr

    return run


@pytest.mark.parametrize("unbuffered", ["", "1"])
@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("ulimit -f 1; fuzzyda convert A.json - > B.json", "File too large"),
        ("ulimit -f 1; fuzzyda determinize --help > B.txt", "File too large"),
        ("fuzzyda equivalent A.json A.json > /dev/full", "No space left"),
        ("fuzzyda equivalent A.json A.json >&-", "it is closed"),
    ],
)
def test_lost_output_is_an_error(shell, line, message, unbuffered):
    status, _, errors = shell(line, PYTHONUNBUFFERED=unbuffered)
    assert (status, errors.count("\n")) == (2, 1)
    assert errors.startswith(f"fuzzyda: standard output: {message}")


def test_a_command_that_prints_nothing_needs_no_streams(shell, tmp_path):
    assert shell("fuzzyda convert A.json B.csv >&- 2>&-") == (0, "", "")
    assert fz.load(tmp_path / "B.csv") == fz.load(tmp_path / "A.json")


@pytest.mark.parametrize("redirection", ["2>&-", "2>/dev/full"])
def test_the_status_does_not_depend_on_standard_error(shell, redirection):
    assert shell(f"fuzzyda determinize none.json {redirection}") == (2, "", "")


def test_a_reader_that_has_gone(tmp_path):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "fuzzyda", "--version"]
    done = subprocess.run(command, stdout=writing, stderr=subprocess.PIPE, check=False)
    os.close(writing)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_while_the_package_is_imported(shell, tmp_path):
    (tmp_path / "numpy.py").write_text("import signal\nsignal.raise_signal(signal.SIGINT)\n")
    (tmp_path / "fuzzyda").write_text("from fuzzyda.cli import main\nmain()\n")
    for line in "fuzzyda compare A.json", '"$0" ./fuzzyda compare A.json':
        assert shell(line) == (130, "", "\nfuzzyda: interrupted\n")
    assert shell('"$0" -c "import fuzzyda"')[2].splitlines().count("KeyboardInterrupt") == 1


def test_names_beyond_an_ascii_locale(shell, tmp_path):
    fz.save(fz.nfa([("Ştefan", "a", "q")], "Ştefan", ["q"]), tmp_path / "Ştefan.json")
    assert shell("fuzzyda convert Ştefan.json Ştefan.svg", **ASCII) == (0, "", "")
    assert "Ştefan" in (tmp_path / "Ştefan.svg").read_text("utf-8")
    (tmp_path / "class.csv").write_text("name\nŞtefan\n", "utf-8")
    status, _, errors = shell("fuzzyda exam class.csv --kinds residuum -o exam", **ASCII)
    assert (status, errors.count("\n"), "PYTHONUTF8=1" in errors) == (2, 1, True)
    program = "import fuzzyda as fz; fz.load(chr(350))"
    assert "InputError: path is" in shell(f'"$0" -c "{program}"', **ASCII)[2]
