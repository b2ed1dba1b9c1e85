"""A lecturer's givens and kinds, their way onto a paper, and partial credit."""

import json
import os
import re
import subprocess
import sys
import zlib
from base64 import b64decode
from fractions import Fraction

import nbformat
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import fuzzyda as fz
from fuzzyda import cli
from fuzzyda.exams.credit import share
from fuzzyda.exams.scoring import mark
from fuzzyda.practice import KINDS, Problem, exercise, sealing
from fuzzyda.practice.forms import Entries
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.records import MIME_TYPE
from fuzzyda.practice.sitting import on_paper

A = fz.examples.thesis_3_2
ENDLESS = fz.Automaton("product", [1], {"x": [[0.5]], "y": [[1]]}, [1])


def asking(answer, **options):
    return exercise(lambda dice: Problem("What?", {"A": A}, answer, **options))


def recorded(e, answer):
    """The mark for an answer that was given to a sealed paper."""
    question = on_paper(sealing.encoded(e, 1, "", gives_feedback=False))
    question.check(answer)
    data = json.loads(question._record_output()[MIME_TYPE])["answer"]
    return mark(e, data, Fraction(1), rewards_guesses=False)


def replaceable(kind):
    """The givens of one of a kind's problems that it does not make itself."""
    dice = fz.practice.Dice(kind, 1)
    problem, _ = KINDS[kind]._thrown(dice, 5000)
    return {name: each for name, each in problem.given.items() if name in dice.asked_for}, problem


@pytest.mark.parametrize("kind", KINDS)
def test_the_givens_of_one_seed_make_its_problem_under_another(kind):
    theirs, problem = replaceable(kind)
    for name in problem.given.keys() - theirs.keys():
        with pytest.raises(fz.InputError, match=f"cannot take '{name}'"):
            exercise(kind, **{name: problem.given[name]})
    e = exercise(kind, 2 if theirs else 1, **theirs)
    assert {name: e.given[name] for name in theirs} == theirs
    if e.given == problem.given:
        assert e.check(problem.answer).correct
    assert "Solution" in repr(e.solution())

    # On a paper, it is the same question, and what is recorded of the right answer is right.
    opened, sealed = (on_paper(sealing.encoded(e, 1, "", each)) for each in (True, False))
    assert opened.check(e.answer).correct
    assert repr(sealed) == repr(opened) != ""
    assert repr(sealed) in repr(e)
    assert sealed.given == e.given
    assert type(sealed._question.form) is type(opened._question.form) is type(e._problem.form)
    assert recorded(e, e.answer).status == "right"
    assert recorded(e, ...).status == "unanswered"


def test_the_mistakes_and_hints_follow_the_lecturers_automaton():
    e = exercise("nerode", A=A)
    assert fz.isomorphism(e.answer, fz.nerode(A))
    assert f"There are {len(fz.nerode(A))} states" in repr([e.hint() for _ in "123"][-1])
    e = exercise("t_norm", structure="lukasiewicz", a=0.7, b=0.9)
    assert "That is the product t-norm" in repr(e.check(0.63))
    assert e.check(0.6).correct


@pytest.mark.parametrize(
    ("kind", "givens", "reason"),
    [
        ("nerode", {"A": ENDLESS}, "Give one on which the construction ends"),
        ("subsets", {"A": ENDLESS}, "Its weights are in product. Use 'boolean'"),
        ("nerode", {"B": A}, "has no given 'B'"),
        ("nerode", {"A": "x*"}, "A is 'x\\*'"),
        ("word_degree", {"A": A, "word": "q"}, "'q'"),
        ("order_inverse", {"lines": {}}, "takes no givens of yours"),
    ],
)
def test_a_given_that_does_not_suit_is_refused(kind, givens, reason):
    with pytest.raises(fz.InputError, match=reason):
        exercise(kind, **givens)


@pytest.mark.parametrize(
    ("answer", "right", "wrong"),
    [
        (Fraction(1, 3), "1/3", 0.333),
        (True, "yes", False),
        ("xx", "x x", "x"),
        ("Gödel", " gödel", "Godel"),
        ({"x", ""}, ["ε", "x"], ["x"]),
        ([[1, 2], [3, 4]], "1 2; 3 4", [[1, 3], [2, 4]]),
        (np.eye(2, dtype=int), "1 0; 0 1", np.ones((2, 2))),
        (fz.Vector("godel", [0.5, 1]), ["1/2", 1], [1, 0.5]),
        (fz.regex("(x+y)*"), "(x*y*)*", "x*y*"),
        (A, fz.nerode(A), A.derivative("x")),
        (fz.minimize(fz.nerode(A)), fz.determinize(A), A),
    ],
)
def test_the_type_of_an_answer_chooses_the_judging(answer, right, wrong):
    e = asking(answer)
    assert (e.check(right).status, e.check(wrong).status) == ("right", "wrong")
    assert e.check(object()).status == "unreadable"
    assert recorded(e, right).points == 1 > recorded(e, wrong).points


@pytest.mark.parametrize(
    ("answer", "wrong"),
    [({"p": (1, 0.5)}, {"p": 1}), (fz.Morphism({"a": "xy"}), fz.Morphism({"a": "x"}))],
)
def test_a_paper_records_a_value_that_has_no_boxes(answer, wrong):
    e = asking(answer, check=lambda yours: yours == answer)
    assert (recorded(e, answer).status, recorded(e, wrong).status) == ("right", "wrong")


def endless(*_):
    while True:
        pass


@pytest.mark.parametrize(
    ("function", "status", "message"),
    [
        (lambda A, v, x: list(v @ A.transitions[x]), "right", "tried on 250 inputs"),
        (lambda A, v, x: v, "wrong", "and should give"),
        (lambda A, v, x: 1 / 0, "wrong", "raises ZeroDivisionError: division by zero"),
        (lambda A, v, x: object(), "wrong", "cannot hold"),
        (endless, "wrong", "Does it loop?"),
        (lambda A, v, x: ..., "unanswered", "No answer"),
    ],
)
def test_the_record_of_a_function_is_its_results(function, status, message):
    found = recorded(exercise("write_nerode", 1), function)
    assert (found.status, message in found.html) == (status, True)


def test_a_lecturers_function_is_tried_on_the_inputs_of_their_check():
    e = asking(len, check=lambda f: [f(word) for word in ("", "ab", [1])] == [0, 2, 1])
    assert recorded(e, lambda word: sum(1 for _ in word)).status == "right"
    assert recorded(e, lambda word: 2).status == "wrong"


def test_a_kind_that_cannot_work_says_so():
    with pytest.raises(fz.InputError, match="give a check too"):
        asking({1: 2})
    with pytest.raises(fz.InputError, match="does not accept its own answer"):
        asking(3, check=lambda n: n == 4)
    with pytest.raises(fz.InputError, match="must return True"):
        asking(3, check=lambda n: None)
    with pytest.raises(fz.InputError, match="Floats have rounded it"):
        asking([1, 0.1 + 0.2])
    with pytest.raises(fz.FuzzydaError, match="gives no lambda exercise"):
        exercise(lambda dice: None)
    assert asking(len, check=lambda f: f("ab") == 2).check(lambda word: 2).correct


def test_a_check_that_finds_no_match_does_not_pass():
    e = asking("xxx", check=lambda word: re.fullmatch("(xx)*x", word))
    assert [e.check(word).status for word in ("x", "xx")] == ["right", "wrong"]


def credit(e, answer):
    found = share(e._problem, e._problem.form.read(answer))
    return Fraction(found.right, found.out_of) if found else 0


@given(st.lists(st.tuples(st.integers(0, 2), st.integers(0, 2)), min_size=1, max_size=6))
def test_entries_earn_their_share_and_zeros_earn_nothing(pairs):
    key, yours = map(list, zip(*pairs, strict=True))
    hits, misses = sum(a == b != 0 for a, b in pairs), sum(a != b for a, b in pairs)
    assert credit(asking(key), yours) == (Fraction(hits, hits + misses) if misses else 0)


def test_tables_earn_their_cells_whatever_the_states_are_called():
    key = fz.DeterministicAutomaton("godel", "xy", [[1, 0], [2, 0], [2, 2]], [0, 0.5, 1])
    e = asking(key)
    table = {"a": ("c", "a", 0), "b": ("b", "b", 1), "c": ("b", "a", 0.5)}
    assert e.check(table).correct
    assert credit(e, table | {"b": ("b", "a", 0.7)}) == Fraction(7, 9)
    # The third state is missing, with its row and the edge to it.
    assert credit(e, {"a": ("c", "a", 0), "c": ("c", "a", 0.5)}) == Fraction(5, 9)
    assert credit(e, table | {"b": ("d", "b", 1), "d": ("d", "d", 1)}) == Fraction(8, 12)


def test_guessing_and_copying_earn_nothing():
    e = exercise("marking_table", 1)
    states = e.given["D"].states
    assert credit(e, [(p, q) for p in states for q in states if p < q]) == 0
    assert 0 < credit(e, e.answer[1:]) < 1
    for kind, name in ("minimize", "D"), ("transitive_closure", "R"):
        assert credit(exercise(kind, 1), exercise(kind, 1).given[name]) == 0
    assert credit(asking({"x", "y", "xx"}), ["x", "y", "yy"]) == Fraction(2, 4)
    assert credit(asking([1, 2], check=lambda v: v == [1, 2]), [1, 3]) == 0


def guesses(form):
    if isinstance(form, Entries) and form.columns:
        zero, one = form.structure.zero, form.structure.one
        yield from ([each] * len(form.places) for each in (zero, one, *getattr(form, "names", ())))
        if form.rows:
            yield (unit := [one if row == column else zero for row, column in form.places])
            yield [unit[0], 0.123, *unit[2:]]
    if isinstance(form, AnAutomaton):
        yield fz.widgets.Editor()
        yield fz.Automaton.from_edges(form.structure, [], "p", [], ["p", "q"], form.alphabet)
        yield fz.Automaton.from_edges(form.structure, [("p", form.alphabet[0], "q")], "p", [])
        for final in [], ["p"]:
            loops = [("p", x, "p") for x in form.alphabet]
            yield fz.Automaton.from_edges(form.structure, loops, "p", final)


@pytest.mark.parametrize("kind", KINDS)
def test_an_answer_that_took_no_work_earns_no_part_of_the_points(kind):
    for e in (exercise(kind, seed) for seed in range(2)):
        statuses = {recorded(e, guess).status for guess in guesses(e._problem.form)}
        assert "partly" not in statuses


def test_one_slip_costs_only_its_share():
    assert recorded(asking([1, 0.8]), [1, 0.7]).points == Fraction(1, 2)
    e = asking(fz.DeterministicAutomaton("godel", "xy", [[1, 0], [2, 0], [2, 2]], [0, 0.5, 1]))
    assert recorded(e, {0: (1, 0, 0), 1: (2, 1, 0.5), 2: (2, 2, 1)}).points == Fraction(88, 100)
    key = [[1, 0.5, 0], [0.2, 1, 0], [0, 0, 1]]
    assert recorded(asking(key), [[1, 0.5, 0], [0, 1, 0], [0, 0, 1]]).points == Fraction(4, 5)
    assert recorded(asking(key), np.eye(3, dtype=int)).points == 0


@pytest.fixture
def set_exam(tmp_path):
    def write(code, *options, name="mine.py"):
        (tmp_path / "class.csv").write_text("name\nAna\nBo\n")
        (tmp_path / name).write_text(code, "utf-8")
        command = ["exam", tmp_path / "class.csv", "--questions", tmp_path / name, *options]
        return cli.main([*map(str, command), "-o", str(tmp_path / "out")])

    return write


def test_a_paper_needs_only_the_library_and_holds_no_secret(set_exam, tmp_path):
    fz.save(A, tmp_path / "A.json")
    (tmp_path / "my_numbers.py").write_text("ANSWER = 918273645")
    cells = [
        "%matplotlib inline\nimport fuzzyda as fz\nfrom my_numbers import ANSWER",
        "A = fz.load('A.json')\ndisplay(A)",
        "def mine(dice):\n    given = {'A': A, 'n': dice.below(99)}\n"
        "    return fz.practice.Problem('What?', given, ANSWER, hints='HINT', solution='WORKED')",
        "QUESTIONS = [mine, (fz.practice.exercise('nerode_size', A=A), 0.5)]",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    assert set_exam(json.dumps(notebook), "--feedback", name="mine.ipynb") == 0
    folder = tmp_path / "out/papers/Ana"
    paper = nbformat.read(folder / "exam.ipynb", 4)
    nbformat.validate(paper)
    held = zlib.decompress(b64decode(paper.cells[2].source.split('"')[1])).decode()
    held += "".join(file.read_text("utf-8") for file in folder.iterdir())
    secrets = "918273645", "HINT", "WORKED"
    assert [secret for secret in secrets if secret in held] == []
    assert "WORKED" in (tmp_path / "out/key/Ana.html").read_text("utf-8")
    code = [cell.source for cell in paper.cells if cell.cell_type == "code"]
    code.append("print(question_1.check(918273645).status, question_1.check(1).status)")
    code.append("print(question_2.check(len(fz.nerode(question_1.given['A']))).status)")
    options = {"cwd": folder, "text": True, "env": os.environ}
    said = subprocess.check_output([sys.executable, "-c", "\n".join(code)], **options)
    assert said.split() == ["noted", "noted", "right"]


@pytest.mark.parametrize(
    ("code", "told"),
    [
        ("x = 1", "has no list of questions"),
        ("x = 1\nx = (", "mine.py, line 2: '(' was never closed"),
        ("QUESTIONS = ['t_norm', 'nerod']", "question 2: There is no kind of exercise"),
        ("QUESTIONS = [('t_norm', 1 / 3)]", "with up to two decimals"),
        ("QUESTIONS = [7]", "Give the name of a kind, a function"),
        ("def f(dice):\n    return 1 / 0\nQUESTIONS = [f]", "line 2: ZeroDivisionError"),
        (
            "import fuzzyda as fz\n"
            "QUESTIONS = [fz.practice.Problem('What?', {}, object(), check=lambda _: True)]",
            "question 1: A file cannot hold",
        ),
        (
            "import random, fuzzyda as fz\nn = random.random()\n"
            "QUESTIONS = [fz.practice.Problem('What?', {'n': n}, 1)]",
            "comes out differently each time",
        ),
    ],
)
def test_a_fault_in_the_questions_is_named_with_its_place(set_exam, tmp_path, capsys, code, told):
    assert set_exam(code) == 2
    assert told in capsys.readouterr().err
    assert list(tmp_path.glob("out/*")) == []
