"""Time `fuzzyda exam` and `fuzzyda mark` for a class: python benchmarks/exam.py [STUDENTS]

There is a question from each of eight chapters, and one of the lecturer's own. Each answer is
right, another student's or missing, and the marks are checked against that.
"""

import subprocess
import sys
import time
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

sys.path.insert(0, str(Path(__file__).parents[1]))
from tests.helpers.exams import filled_in, right_answers, rows_of, zipped

QUESTIONS = '''\
import fuzzyda as fz


def vertex(dice):
    """A vertex of the tree"""
    A, u = dice.automaton("godel"), dice.word("xy", 2)
    return fz.practice.Problem("Compute σ_[u].", {"A": A, "u": u}, A.derivative(u).initial)


KINDS = "composition word_degree nerode brzozowski right_invariant by_inclusion interior minimize"
QUESTIONS = [(question, 2) for question in [*KINDS.split(), vertex]]
'''


def timed(what, *command):
    start = time.monotonic()
    subprocess.run([sys.executable, "-m", "fuzzyda", *command], check=True)
    print(f"{what}: {time.monotonic() - start:.1f} s", flush=True)


def main(folder, size):
    roster, questions, exam = folder / "class.csv", folder / "mine.py", folder / "exam"
    roster.write_text("name,id\n" + "".join(f"Student {n},{n}\n" for n in range(size)))
    questions.write_text(QUESTIONS, "utf-8")
    timed(f"Writing {size} papers", "exam", roster, "--questions", questions, "-o", exam)

    keys = [right_answers(exam, str(n)) for n in range(size)]
    random, answers = Random(1), []
    for n in range(size):
        choices = ([own, own, other, ...] for own, other in zip(keys[n], keys[n - 1], strict=True))
        answers.append(list(map(random.choice, choices)))
    files = {
        f"Student {n}_{n}_assignsubmission_file/exam.ipynb": filled_in(exam, str(n), answers[n])
        for n in range(size)
    }
    archive = zipped(folder / "all.zip", files)
    for what in "Marking them", "Marking them again":
        timed(what, "mark", exam, archive)
    for row, given, key in zip(rows_of(exam / "marks.csv")[1:], answers, keys, strict=True):
        for points, answer, right in zip(row[3:-2], given, key, strict=True):
            assert points == ("2" if answer is right else "0" if answer is ... else points or None)


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 300)
