"""Exercises and exams on paper, with a real TeX."""

import re

import pytest

import fuzzyda as fz
from fuzzyda.display import markup as m
from fuzzyda.display.proofs import mathml
from fuzzyda.exams import printing
from fuzzyda.exams.printing import Printed, sheet_and_key, write_pdfs
from fuzzyda.formats.latex.characters import beyond_t1
from tests.helpers.programs import needs
from tests.helpers.typeset import compiled, pages_of

AWKWARD = r"\input{x} $&#%_^~{}"
PLAIN = Printed("Sum", "1 point", "hard", lambda: m.text("Add."), lambda: m.text("It is four."))


def question(name):
    kind = fz.practice.KINDS[name]
    problem, _ = kind.problem(1)
    return Printed(kind.title, "2 points", kind.level, problem.statement, problem.solution)


def files_in(folder):
    return sorted(path.name for path in folder.iterdir())


@needs("pdflatex")
@needs("pdftotext")
def test_each_paper_starts_a_sheet_and_has_its_name_on_every_page(tmp_path):
    questions = [*map(question, ["nerode", "reasons_quotient", "write_nerode", "marking_table"])]
    counts = {"Anđela Šćepanović": [PLAIN], AWKWARD: questions, "Ana Bălan": [PLAIN] * 7}
    papers = [sheet_and_key("Test #1 & Ș ț", who, asked) for who, asked in counts.items()]
    write_pdfs(tmp_path, papers, [].append)
    assert files_in(tmp_path) == ["key.pdf", "key.tex", "papers.pdf", "papers.tex"]
    sheets, keys = pages_of(tmp_path / "papers.pdf"), pages_of(tmp_path / "key.pdf")
    for pages in sheets, keys:
        for name in counts:
            own = [
                at for at, page in enumerate(pages) if re.search(rf"{re.escape(name)} Page", page)
            ]
            assert (own[0] % 2, len(own) % 2) == (0, 0)
            assert [int(pages[at].split()[-1]) for at in own] == list(range(1, len(own) + 1))
            assert "Test #1 &" in pages[own[0]]
    assert [page.count("Add.") for page in sheets[-4:]] == [3, 3, 1, 0]
    for answer in "It is four.", "def nerode_child", "new state, final weight":
        assert (answer in " ".join(sheets), answer in " ".join(keys)) == (False, True)


@needs("lualatex")
@needs("pdftotext")
def test_names_beyond_latin_are_printed_or_reported(tmp_path):
    names, said = ["Ђорђе Љубичић", "Ștefan Țăranu", "Γιώργος", "Ra 𓀀"], []
    write_pdfs(tmp_path, [sheet_and_key("Испит", who, [PLAIN]) for who in names], said.append)
    firsts = pages_of(tmp_path / "papers.pdf")[::2]
    for name, page in zip(names[:3], firsts, strict=False):
        assert page.startswith(f"Испит {name} 1. Sum")
    lacks = [line.partition(",")[0] for line in said if "lacks" in line]
    assert lacks == ["papers.pdf lacks '𓀀'", "key.pdf lacks '𓀀'"]


def test_no_kind_needs_more_than_pdflatex_or_leaves_markup():
    sheet, key = sheet_and_key("All", "Ana", [*map(question, fz.practice.KINDS)])
    assert beyond_t1(key) == []
    assert re.findall(r"\{<\}/?[a-z]+|\\&[a-z#]+;", key) == []
    assert sheet.count(r"\room") == len(fz.practice.KINDS)


@needs("pdflatex")
@needs("pdftotext")
def test_an_exercise_has_its_solution_only_if_asked(tmp_path, progress_file):
    exercise = fz.practice.exercise("nerode", seed=1)
    assert "new state" not in fz.latex(exercise)
    [page] = compiled(tmp_path, fz.latex(exercise, solution=True, standalone=True))
    assert re.search("build the Nerode automaton.*Solution.*new state", page)
    assert not progress_file.exists()


def test_without_tex_the_sources_are_written_and_old_pdfs_go(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", "")
    (tmp_path / "key.pdf").write_text("of last year")
    with pytest.raises(fz.FuzzydaError, match=r"no pdflatex.*Install TeX Live.*papers\.tex"):
        write_pdfs(tmp_path, [sheet_and_key("Test", "Ana", [PLAIN])], [].append)
    assert files_in(tmp_path) == ["key.tex", "papers.tex"]


@needs("pdflatex")
def test_a_wrong_formula_is_reported_with_its_line(tmp_path):
    wrong = PLAIN._replace(statement=lambda: mathml(r"\sigmma"))
    with pytest.raises(fz.FuzzydaError, match=r"line \d+ of .*papers\.tex: Undefined control"):
        write_pdfs(tmp_path, [sheet_and_key("Test", "Ana", [wrong])], [].append)
    assert files_in(tmp_path) == ["key.tex", "papers.tex"]


@needs("pdflatex")
def test_tex_is_stopped_when_its_time_is_up(tmp_path, monkeypatch):
    monkeypatch.setattr(printing, "_SECONDS_TO_START", 0.01)
    monkeypatch.setattr(printing, "_SECONDS_FOR_A_PAPER", 0)
    with pytest.raises(fz.FuzzydaError, match="TeX was stopped"):
        write_pdfs(tmp_path, [sheet_and_key("Test", "Ana", [PLAIN])], [].append)
