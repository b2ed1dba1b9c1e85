"""`fuzzyda exam`, from the class list to nbgrader's table of marks."""

import csv
import json
import os
import re
import subprocess
import sys

import nbformat
import pytest
from markdown_it import MarkdownIt

import fuzzyda as fz
from fuzzyda import cli
from fuzzyda.practice.roster import read_roster
from tests.helpers.browser import chromium, needs_chromium

NAMES = [
    "Zoë O'Neil",
    'Ana "Ani" Pop',
    "../../up",
    "=1+1",
    "<b>$x$ *a*",
    "李平",
    "CON",
    "zoë o'neil",
]
FOLDERS = ["Zoë-O-Neil", "Ana-Ani-Pop", "up", "1-1", "b-x-a", "李平", "CON_", "zoë-o-neil-2"]


@pytest.fixture
def exam(tmp_path):
    def write(names, *kinds, options=(), folder="out"):
        with (tmp_path / "class.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows([["Name"], *([name] for name in names)])
        command = ["exam", tmp_path / "class.csv", "-o", tmp_path / folder, *options, "--kinds"]
        return cli.main([*map(str, command), *kinds])

    return write


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("name,id\nZoë Müller,007\nBo Li,8\n", "utf-8"),
        ("ID;Surname;First Name\r\n007;Müller;Zoë\r\n;;\r\n8; Li ;Bo\r\n", "cp1252"),
        (
            "Automata, spring\n\nStudent ID\tE-mail\tFull name\n007\tz\tZoë Müller\n8\t\tBo Li",
            "utf-16",
        ),
        ('sep=;\r"id";"Vorname";"name"\r007;x;"Zoe\u0308  Müller"\r8;y;Bo Li;;', "utf-8-sig"),
    ],
)
def test_a_class_list_as_spreadsheets_save_it(text, encoding, tmp_path):
    (tmp_path / "class.csv").write_bytes(text.encode(encoding))
    students, notices = read_roster(tmp_path / "class.csv")
    assert [(s.name, s.folder) for s in students] == [("Zoë Müller", "007"), ("Bo Li", "8")]
    assert bool(notices) == (encoding == "cp1252")


def test_another_code_page_and_a_bare_comma_in_a_single_column(tmp_path):
    (tmp_path / "class.csv").write_bytes("name\nJančić, Z".encode("cp1250"))
    assert read_roster(tmp_path / "class.csv", "cp1250")[0][0].name == "Jančić, Z"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"Ann\nBo", "has no header"),
        (b"name\n\n", "has 0 students"),
        (b"name,id\nAnn,1\nBo,1", "line 3: the id '1' is used twice"),
        (b"id,name\n1,Li, Bo", "line 2: 'Bo' has no column"),
        (b"id,name\n1,", "line 2 has no name"),
        (b'name\n"Ann\nBo\n', "line 2: a quote is never closed"),
        (b"name,Student\nAnn,Bo", "both 'name' and 'Student'"),
        (b"PK\x03\x04", "is a workbook"),
    ],
)
def test_an_unclear_class_list_is_refused(content, message, tmp_path):
    (tmp_path / "class.csv").write_bytes(content)
    with pytest.raises(fz.InputError, match=message):
        read_roster(tmp_path / "class.csv")


@needs_chromium
def test_any_name_stays_text_and_gets_its_own_folder(exam, tmp_path):
    assert exam(NAMES, "residuum", "reasons_quotient", "nerode") == 0
    out = tmp_path / "out"
    assert {folder.name for folder in (out / "papers").iterdir()} == set(FOLDERS)
    with (out / "key" / "students.csv").open(encoding="utf-8-sig") as file:
        listed = {row["folder"]: row["name"] for row in csv.DictReader(file)}
    assert listed["'1-1"] == "'=1+1"
    assert [(f.lstrip("'"), n.lstrip("'")) for f, n in listed.items()] == [
        *zip(FOLDERS, NAMES, strict=True)
    ]
    with chromium() as page:
        for name, folder in zip(NAMES, FOLDERS, strict=True):
            notebook = nbformat.read(out / "papers" / folder / "exam.ipynb", 4)
            nbformat.validate(notebook)
            page.set_content(MarkdownIt().render(notebook.cells[0].source))
            assert page.locator("p").first.inner_text() == f"For {name}"
            seed = re.search(r"seed=(\d+)", notebook.cells[3].source)[1]
            e = fz.practice.exercise("residuum", int(seed))
            question = f"{e.given['a']} → {e.given['b']}"
            for file in out / "papers" / folder / "exam.html", out / "key" / f"{folder}.html":
                page.goto(file.as_uri())
                assert page.locator("header p").inner_text() == name
                text = page.inner_text("body")
                assert question in text
                assert (f"{question} = {e.answer}." in text) == (file.parent.name == "key")


def test_papers_differ_and_can_be_made_again(exam, tmp_path, capsys):
    def seeds(folder):
        return json.loads(next((tmp_path / folder).glob("source/*/seeds.json")).read_text())

    names = [f"S{number}" for number in range(40)]
    exam(names, "residuum")
    exam(names, "residuum", folder="again")
    exam(names, "residuum", folder="resit", options=["--name", "Resit"])
    assert seeds("out") == seeds("again") != seeds("resit")
    assert len({repr(fz.practice.exercise("residuum", s)) for [s] in seeds("out").values()}) == 40
    assert "warning" not in capsys.readouterr().err
    exam(names, "order_interior", folder="few")
    assert "had to repeat another" in capsys.readouterr().err


def test_a_kind_that_is_asked_twice_gives_two_questions(exam, tmp_path, capsys):
    exam(list("ABCDE"), *["reduced_wins"] * 3)
    for seeds in json.loads((tmp_path / "out/source/exam/seeds.json").read_text()).values():
        assert len({repr(fz.practice.exercise("reduced_wins", seed)) for seed in seeds}) == 3
    assert exam(["A"], *["order_interior"] * 24, folder="many") == 2
    assert "too few problems" in capsys.readouterr().err


def test_a_large_class_is_shared_out_among_processes(exam, tmp_path):
    assert exam([f"S{number}" for number in range(70)], "t_norm,composition", "word_image") == 0
    assert len(list(tmp_path.glob("out/papers/*/exam.ipynb"))) == 70


def test_a_refusal_writes_and_overwrites_nothing(exam, tmp_path, capsys):
    assert exam(["Ann"], "nerod") == 2
    assert "Did you mean 'nerode'" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    exam(["Ann"], "nerode")
    (paper := tmp_path / "out" / "papers" / "Ann" / "exam.ipynb").write_text("my answers")
    assert exam(["Ann"], "nerode") == 2
    assert paper.read_text() == "my answers"
    assert cli.main(["exam", "--list"]) == 0
    assert len(capsys.readouterr().out.splitlines()) == len(fz.practice.KINDS)


def test_nbgrader_marks_a_right_a_wrong_and_a_copied_paper(exam, tmp_path, monkeypatch):
    exam(["Zoë", "Wrong", "Copier"], "composition", "nerode")
    out = tmp_path / "out"
    for student, origin in ("Zoë", "Zoë"), ("Wrong", "Wrong"), ("Copier", "Zoë"):
        notebook = nbformat.read(out / "papers" / origin / "exam.ipynb", 4)
        cells = {cell.id: cell for cell in notebook.cells}
        cells["answer_1"].source = "answer_1 = " + typed(cells["question_1"])
        right = "answer_2 = " + typed(cells["question_2"])
        cells["answer_2"].source = "answer_2 = [[0, 0, 1]]" if student == "Wrong" else right
        (out / "submitted" / student / "exam").mkdir(parents=True)
        nbformat.write(notebook, out / "submitted" / student / "exam" / "exam.ipynb")
    monkeypatch.setenv("PATH", os.path.dirname(sys.executable), prepend=os.pathsep)
    for command in ["generate_assignment", "exam"], ["autograde", "exam"], ["export"]:
        subprocess.run(["nbgrader", *command], cwd=out, check=True)
    with (out / "grades.csv").open(encoding="utf-8") as file:
        marks = {
            row["student_id"]: (row["score"], row["max_score"]) for row in csv.DictReader(file)
        }
    assert marks == {"Zoë": ("4.0", "4.0"), "Wrong": ("2.0", "4.0"), "Copier": ("0.0", "4.0")}


def typed(question):
    """The answer to the question in a cell, as a student would type it."""
    kind, seed = re.search(r'"(\w+)", seed=(\d+)', question.source).groups()
    answer = fz.practice.exercise(kind, int(seed)).answer
    if kind == "nerode":
        return str(
            [[*row, w] for row, w in zip(answer.successors.tolist(), answer.final, strict=True)]
        )
    return str([list(row) for row in answer])
