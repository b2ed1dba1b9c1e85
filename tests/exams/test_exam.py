"""`fuzzyda exam`, which writes the papers, the sheets and the keys."""

import csv
import re

import nbformat
import pytest
from markdown_it import MarkdownIt

import fuzzyda as fz
from fuzzyda import cli
from fuzzyda.exams.folder import read_exam
from tests.helpers.browser import chromium, needs_chromium
from tests.helpers.exams import question_in, right_answers, run
from tests.helpers.paths import ROOT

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
            e = fz.practice.exercise("residuum", read_exam(out).seeds[folder][0])
            question = f"{e.given['a']} → {e.given['b']}"
            for file in out / "papers" / folder / "exam.html", out / "key" / f"{folder}.html":
                page.goto(file.as_uri())
                assert page.locator("header p").inner_text() == name
                text = page.inner_text("body")
                assert question in text
                assert (f"{question} = {e.answer}." in text) == (file.parent.name == "key")


def test_papers_differ_and_only_the_secret_makes_them_again(exam, tmp_path, capsys):
    def seeds(folder):
        return read_exam(tmp_path / folder).seeds

    def files(folder):
        return [file.read_bytes() for file in sorted(tmp_path.glob(f"{folder}/papers/S*/*"))]

    names = [f"S{number}" for number in range(40)]
    exam(names, "residuum")
    secret = tmp_path / "out/key/secret.txt"
    exam([*names, "Late"], "residuum", folder="again", options=["--secret", secret])
    exam(names, "residuum", folder="guessed")
    assert files("out") == files("again")
    assert not any(secret.read_bytes().strip() in content for content in files("out"))
    assert all(seeds("out")[name] != seeds("guessed")[name] for name in names)
    assert exam(names, "residuum", folder="bad", options=["--secret", tmp_path / "class.csv"]) == 2
    assert len({repr(fz.practice.exercise("residuum", s)) for [s] in seeds("out").values()}) == 40
    assert "warning" not in capsys.readouterr().err
    exam(names, "order_interior", folder="few")
    assert "had to repeat another" in capsys.readouterr().err


@pytest.mark.parametrize("options", [[], ["--no-feedback"], ["--feedback"]])
def test_a_paper_is_sealed_unless_it_is_homework(exam, tmp_path, options):
    exam(["Ann"], "t_norm", options=options)
    [right], is_open = right_answers(tmp_path / "out", "Ann"), options == ["--feedback"]
    cell = nbformat.read(tmp_path / "out/papers/Ann/exam.ipynb", 4).cells[-1]
    assert (cell.metadata.deletable, cell.metadata.editable) == (False, False)
    question = question_in(cell)
    statuses = [question.check(answer).status for answer in (right, 0.999)]
    assert statuses == (["right", "wrong"] if is_open else ["noted", "noted"])
    assert [hasattr(question, name) for name in ("answer", "seed")] == [is_open] * 2
    assert ("Solution" in repr(question.solution())) == is_open


def test_a_lecture_sets_its_exercises(tmp_path, capsys):
    (tmp_path / "class.csv").write_text("name\nAnn\n")
    command = "exam", tmp_path / "class.csv", "-o", tmp_path / "out", "--lectures"
    for bad in "0", "13", "4-3", "four":
        assert run(*command, bad) == 2
        assert f"--lectures is '{bad}'" in capsys.readouterr().err
    assert run(*command, "4", "1-2") == 0
    text = "".join(file.read_text("utf-8") for file in ROOT.glob("exercises/0[124]_*.ipynb"))
    kinds = read_exam(tmp_path / "out").questions.kinds
    assert sorted(kinds) == sorted(set(re.findall(r'exercise\(\\"(\w+)', text)))
    assert fz.practice.KINDS[kinds[0]].chapter == 4


def test_no_key_is_a_row_of_equal_entries(exam, tmp_path):
    exam([f"S{number}" for number in range(20)], "two_in_one_vertex")
    keys = [right_answers(tmp_path / "out", f"S{number}")[0] for number in range(20)]
    assert min(len(set(key)) for key in keys) > 1


def test_a_kind_that_is_asked_twice_gives_two_questions(exam, tmp_path, capsys):
    exam(list("ABCDE"), *["reduced_wins"] * 3)
    for seeds in read_exam(tmp_path / "out").seeds.values():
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
