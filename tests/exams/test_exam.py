"""`fuzzyda exam`, which writes the papers, the sheets and the keys."""

import csv
import json
import re

import nbformat
import pytest
from markdown_it import MarkdownIt

import fuzzyda as fz
from fuzzyda import cli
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


@needs_chromium
def test_any_name_stays_text_and_gets_its_own_folder(exam, tmp_path):
    assert exam(NAMES, "residuum", "reasons_quotient", "nerode") == 0
    out = tmp_path / "out"
    assert {folder.name for folder in (out / "papers").iterdir()} == set(FOLDERS)
    with (out / "key" / "students.csv").open(encoding="utf-8-sig") as file:
        listed = {row["folder"]: row["name"] for row in csv.DictReader(file)}
    assert listed["1-1"] == "'=1+1"
    assert [(f, n.lstrip("'")) for f, n in listed.items()] == [*zip(FOLDERS, NAMES, strict=True)]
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


def test_a_name_that_is_changed_for_the_files_is_announced(exam, tmp_path, capsys):
    exam(["Ann"], "t_norm", options=["--name", "Midterm 1"])
    assert "'Midterm 1' is called Midterm-1" in capsys.readouterr().err
    assert (tmp_path / "out/papers/Ann/Midterm-1.ipynb").is_file()
    exam(["Ann"], "t_norm", options=["--name", "final"], folder="final")
    assert "note" not in capsys.readouterr().err


@needs_chromium
def test_long_questions_are_printed_two_to_a_page(exam, tmp_path):
    exam(["Ann"], "composition,nerode,brzozowski,right_invariant,by_inclusion,interior,minimize")
    with chromium(375, 700) as page:
        page.goto((tmp_path / "out/papers/Ann/exam.html").as_uri())
        assert page.evaluate("document.documentElement.scrollWidth") == 375
        for size in "A4", "Letter":
            assert len(re.findall(rb"/Type /Page\b", page.pdf(format=size))) <= 4
