"""The commands `exam` and `mark`."""

import argparse
import re
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fuzzyda.display.text import printable
from fuzzyda.errors import InputError, bad_value, whole_number

_USAGE = "fuzzyda exam CLASS.csv (--lectures N ... | --kinds KIND ... | --questions FILE) -o DIR"


def _say(line: str) -> None:
    print(printable(line), file=sys.stderr, flush=True)


def _kinds_of_lectures(lectures: Sequence[str]) -> tuple[str, ...]:
    """The kinds of exercise of some lectures, each given as a number or a range such as 1-4."""
    from fuzzyda.practice import KINDS

    kinds = []
    for text in lectures:
        ends = re.fullmatch(r"([0-9]{1,2})(?:-([0-9]{1,2}))?", text)
        wanted = range(int(ends[1]), int(ends[2] or ends[1]) + 1) if ends else range(0)
        if not (found := [name for name, kind in KINDS.items() if kind.chapter in wanted]):
            remedy = "Give a lecture that has exercises, from 1 to 12, or a range such as 1-4."
            raise bad_value("--lectures", text, remedy)
        kinds += found
    return tuple(dict.fromkeys(kinds))


def _exam(options: argparse.Namespace) -> None:
    from fuzzyda.exams.columns import named_columns
    from fuzzyda.exams.folder import Exam
    from fuzzyda.exams.questions import Questions
    from fuzzyda.exams.roster import read_roster
    from fuzzyda.exams.writing import read_secret, write_exam
    from fuzzyda.practice import KINDS

    if options.list:
        for kind in KINDS.values():
            print(f"{kind.name:<24}lecture {kind.chapter:<4}{kind.level:<10}{kind.title}")
        return
    names = [name for given in options.kinds or options.lectures or () for name in given.split(",")]
    kinds = tuple(filter(None, names))
    kinds = _kinds_of_lectures(kinds) if options.lectures else kinds
    if not (options.CLASS and (kinds or options.questions) and options.output):
        raise InputError(f"An exam needs a class list, questions and a folder: {_USAGE}")
    questions = Questions(kinds)
    if options.questions:
        file = options.questions.resolve()
        questions = Questions(file=file, folder=file.parent)
    students, notices = read_roster(options.CLASS, options.encoding, named_columns(options.columns))
    for notice in notices:
        _say(f"note: {notice}")
    secret = options.secret and read_secret(options.secret)
    exam = Exam(options.output, options.name, questions, students, options.feedback)
    write_exam(exam, secret, options.pdf, _say)


def _mark(options: argparse.Namespace) -> None:
    from fuzzyda.exams.marking import mark_exam

    seconds = whole_number(options.timeout, "--timeout")
    mark_exam(
        options.EXAM,
        options.SUBMISSIONS,
        options.column,
        options.run_code,
        seconds,
        _say,
    )


def add_commands(commands: "argparse._SubParsersAction[Any]") -> None:
    exam = commands.add_parser(
        "exam",
        help="write a different paper for each student",
        usage=f"{_USAGE} [options]\n       fuzzyda exam --list",
        description="Write a notebook and a printable sheet for each student, a key with worked "
        "solutions, and what fuzzyda mark needs.",
    )
    exam.set_defaults(run=_exam)
    exam.add_argument("CLASS", nargs="?", type=Path, help="CSV with a name column, and maybe an id")
    asked = exam.add_mutually_exclusive_group()
    asked.add_argument(
        "--lectures",
        nargs="+",
        action="extend",
        metavar="N",
        help="their exercises, as in 4 or 1-3",
    )
    asked.add_argument("--kinds", nargs="+", action="extend", metavar="KIND", help="one a question")
    asked.add_argument(
        "--questions", metavar="FILE", type=Path, help="a .py or .ipynb with a list QUESTIONS"
    )
    exam.add_argument("-o", "--output", metavar="DIR", type=Path, help="a new or empty folder")
    exam.add_argument("--name", default="exam", help="the title")
    exam.add_argument(
        "--feedback",
        action=argparse.BooleanOptionalAction,
        default=False,
        help="for homework: papers check their answers, and have hints and solutions",
    )
    exam.add_argument(
        "--secret",
        metavar="FILE",
        type=Path,
        help="key/secret.txt of an earlier exam, to write its papers again",
    )
    exam.add_argument(
        "--pdf", action="store_true", help="also all papers as one PDF and all keys as another"
    )
    exam.add_argument(
        "--columns",
        nargs="+",
        action="extend",
        default=[],
        metavar="ROLE=TITLE",
        help="the class list's own titles for the roles name, first, last and id",
    )
    exam.add_argument("--encoding", metavar="E", help="of a class list that is not Unicode")
    exam.add_argument("--list", action="store_true", help="list the kinds of exercise")

    mark = commands.add_parser(
        "mark",
        help="mark the papers of an exam",
        description="Read the answers that each student's notebook has recorded, and write "
        "grades.csv, feedback and a page on the class into the exam's folder.",
    )
    mark.set_defaults(run=_mark)
    mark.add_argument("EXAM", type=Path, help="the folder that fuzzyda exam wrote")
    mark.add_argument(
        "SUBMISSIONS",
        nargs="?",
        type=Path,
        help="a folder, or the zip from Moodle or Canvas (default: those taken so far)",
    )
    mark.add_argument(
        "--run",
        dest="run_code",
        action="store_true",
        help="execute the papers that have code and no records, with your own rights",
    )
    mark.add_argument(
        "--timeout",
        metavar="SECONDS",
        type=int,
        default=60,
        help="for judging one answer, and with --run for one cell (default: %(default)s)",
    )
    mark.add_argument("--column", metavar="TITLE", help="the class list's column for the marks")
