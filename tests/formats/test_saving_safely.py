"""Saving writes only what can be loaded, and replaces only what may be replaced."""

import json
from itertools import pairwise

import pytest

import fuzzyda as fz

pytestmark = pytest.mark.filterwarnings("ignore:.*does not record the structure")


def cycle(size):
    return fz.DeterministicAutomaton(
        "boolean", "a", [[(at + 1) % size] for at in range(size)], [1] + [0] * (size - 1)
    )


@pytest.fixture(scope="module")
def minimal():
    return fz.minimize(cycle(8000))


def test_json_keeps_the_rule_for_long_names(tmp_path, minimal):
    fz.save(minimal, tmp_path / "D.json")
    D = fz.load(tmp_path / "D.json")
    assert (tmp_path / "D.json").stat().st_size < 200_000
    assert (D.successors == minimal.successors).all()
    assert D.tree.final == minimal.tree.final
    assert (D.states[0], D.states[-1].pieces) == ("q_ε", (("", "q"), ("_", "a" * 7999)))


def test_a_rule_may_read_its_word_backwards(tmp_path):
    letters = "ab" * 750
    A = fz.Automaton.from_edges(
        "godel", [(at, x, at + 1) for at, x in enumerate(letters)], 0, {len(letters): "1/3"}
    )
    D = fz.reverse_nerode(A)
    fz.save(D, tmp_path / "D.json")
    assert json.loads((tmp_path / "D.json").read_bytes())["backwards"]
    assert fz.load(tmp_path / "D.json") == D


@pytest.mark.parametrize("extension", ["csv", "tsv", "jff", "mata", "att"])
def test_other_formats_number_states_with_long_names(tmp_path, minimal, extension):
    file = tmp_path / f"D.{extension}"
    with pytest.warns(fz.FileWarning, match="written as q0, q1"):
        fz.save(minimal, file)
    assert file.stat().st_size < 1_500_000
    assert fz.equivalent(fz.load(file, "boolean"), minimal)


TABLE = {"format": "fuzzyda", "version": 2, "kind": "table", "structure": "godel"}
TABLE |= {"alphabet": ["x"], "names": "σ_[{u}]", "backwards": False, "rows": [[1, "0"], [0, "1/3"]]}


def test_version_2_opens(load):
    assert load(json.dumps(TABLE)) == fz.DeterministicAutomaton(
        "godel", "x", [[1], [0]], [0, "1/3"], ["σ_ε", "σ_x"]
    )


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"names": "{u.__class__}"}, '"names" is'),
        ({"names": "q"}, '"names" is'),
        ({"names": "q_[{u}]{"}, '"names" is'),
        ({"backwards": "no"}, "true or false"),
        ({"rows": []}, "no states"),
        ({"rows": [[0]]}, r"rows\[0\]"),
        ({"rows": [[1, "0"]]}, "from 0 to 0"),
        ({"rows": [[0, "7"]]}, r"rows\[0\], the weight"),
        ({"rows": [[0, "0"], [0, "0"]]}, "no word reaches"),
    ],
)
def test_a_wrong_table_is_refused(load, change, message):
    with pytest.raises(fz.InputError, match=message):
        load(json.dumps(TABLE | change))


@pytest.mark.parametrize("extension", ["json", "csv", "tsv", "jff", "mata", "att"])
@pytest.mark.parametrize("limit", ["file_bytes", "file_edges"])
def test_a_file_beyond_the_limits_is_not_written(tmp_path, limits, limit, extension):
    setattr(limits, limit, 5)
    with pytest.raises(fz.InputError, match=f"fz.limits.{limit}"):
        fz.save(cycle(6), tmp_path / f"A.{extension}")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("extension", ["jff", "att"])
def test_nor_one_whose_empty_moves_could_not_be_removed(tmp_path, limits, extension):
    A = fz.nfa([(p, "a", q) for p, q in pairwise(range(9))], range(9), [8])
    limits.edges = 5
    with pytest.raises(fz.InputError, match=r"(?s)Nothing was written.*fz\.limits\.edges"):
        fz.save(A, tmp_path / f"A.{extension}")


@pytest.mark.parametrize("protected", ["A.att", "A.att.syms"])
def test_a_read_only_file_stays_and_so_does_its_companion(tmp_path, protected):
    for name in "A.att", "A.att.syms":
        (tmp_path / name).write_text("old")
    (tmp_path / protected).chmod(0o444)
    with pytest.raises(fz.InputError, match="cannot be written: it is read-only") as error:
        fz.save(cycle(2), tmp_path / "A.att")
    assert error.value.file == str(tmp_path / protected)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old", "old"]
