"""Exams and progress stay out of a book or a site, and a withdrawn page leaves it."""

import json
import shutil

import nbformat
import pytest
from nbformat.v4 import new_markdown_cell, new_notebook

from fuzzyda import cli
from fuzzyda.publish import output
from fuzzyda.publish.rendering import Renderer
from tests.helpers.site import SECRET, files_with, write_exam, write_files

FIGURE = '<svg xmlns="http://www.w3.org/2000/svg"><!-- okapi --></svg>'


def write_notebook(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), path)


@pytest.fixture
def course(tmp_path, monkeypatch):
    write_notebook(tmp_path / "course/notebooks/00_start_here.ipynb", "# Start")
    monkeypatch.chdir(tmp_path / "course")
    return tmp_path / "course"


@pytest.mark.parametrize("marker", ["key/exam.json", "source/exam/seeds.json"])
def test_what_is_private_is_refused_where_it_is_named(course, marker, capsys):
    exam = write_exam(course / "exam", marker)
    (course / "link").symlink_to(exam / "papers")
    write_files(course, {"mine.json": '{"format": "fuzzyda-progress"}', "host/links/.keep": ""})
    (course / "host/links/key").symlink_to(exam / "key")
    write_exam(course / "holder/2026/exam", marker)
    for arguments, message in [
        ("site exam -o out", "exam is an exam's folder"),
        ("site exam/key -o out", "is part of the exam"),
        ("site exam/papers/ana/exam.ipynb -o out", "is part of the exam"),
        ("site link -o out", "is part of the exam"),
        ("site mine.json -o out", "is a progress file"),
        ("site -o exam", "would mix the pages with the exam"),
        ("book -o exam/papers/new", "would mix the pages with the exam"),
        ("book -o holder", "which would publish an exam"),
        ("site -o host", "which would publish an exam"),
        ("book -o notebooks", "the course itself"),
        ("book -o .", "the course itself"),
    ]:
        assert cli.main(arguments.split()) == 2
        assert message in capsys.readouterr().err, arguments
    write_exam(course, marker)
    assert cli.main(["book", "-o", "../out"]) == 2
    assert "lies in the exam's folder" in capsys.readouterr().err
    assert not list(course.parent.rglob("index.html"))


def test_a_deck_does_not_embed_a_picture_of_an_exam(course, capsys):
    write_files(write_exam(course / "exam"), {"key/answer.svg": FIGURE})
    picture = "![](../exam/key/answer.svg)"
    assert "base64" not in Renderer(course / "notebooks/talk.ipynb", {}).markdown(picture)
    assert "is part of an exam" in capsys.readouterr().err
    assert "base64" in Renderer(course / "exam/review.ipynb", {}).markdown(picture)


def test_a_book_has_no_exam_and_loses_what_is_withdrawn(course, capsys):
    write_exam(course / "docs/old/exam")
    paper = write_exam(course.parent / "exam") / "papers/ana/exam.ipynb"
    (course / "notebooks/paper.ipynb").symlink_to(paper)
    (course / "exercises").symlink_to(paper.parent)
    write_notebook(course / "notebooks/it's gone.ipynb", "# okapi\n\n![](a.svg) [data](a.csv)")
    write_files(course, {"notebooks/a.svg": FIGURE, "notebooks/a.csv": "okapi", "docs/a.md": "# A"})
    book = course / "docs/book"  # The next build must not copy this one.
    assert cli.main(["book", "-o", str(book)]) == 0
    assert capsys.readouterr().err.count("Left out") == 3
    assert files_with(SECRET, book) == []
    assert len(files_with("okapi", book)) >= 5

    own = ["CNAME", ".git/HEAD", "notebooks/mine.html", "_images/logo.svg", "_static/mine.css"]
    write_files(book, dict.fromkeys(own, "mine"))
    unlisted = shutil.copytree(book, course.parent / "unlisted")
    (unlisted / ".fuzzyda-files.json").unlink()
    for name in "it's gone.ipynb", "a.svg", "a.csv":
        (course / "notebooks" / name).unlink()
    for folder in book, unlisted:
        assert cli.main(["book", "-o", str(folder)]) == 0
        assert files_with("okapi", folder) == []
        assert [(folder / name).read_text() for name in own] == ["mine"] * len(own)
        assert not (folder / "docs/book").exists()


def test_a_list_of_files_removes_nothing_outside_its_folder(tmp_path):
    listed = ["../kept", "link/kept", str(tmp_path / "kept"), "old"]
    files = {"kept": "", "new/page": "", "out/old": ""}
    write_files(tmp_path, files | {"out/.fuzzyda-files.json": json.dumps(listed)})
    (tmp_path / "out/link").symlink_to(tmp_path)
    output.replace_build(tmp_path / "new", tmp_path / "out")
    assert (tmp_path / "kept").exists()
    assert not (tmp_path / "out/old").exists()
