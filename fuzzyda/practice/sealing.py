"""A question as one line of text for a paper's cell, with no answer in it if it is sealed."""

import json
import zlib
from base64 import b64decode, b64encode
from dataclasses import dataclass, replace
from typing import Any

from fuzzyda import store
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError
from fuzzyda.practice.answers import form_on_paper
from fuzzyda.practice.checking import Exercise, kind_named
from fuzzyda.practice.forms import Form
from fuzzyda.practice.packing import can_be_packed, packed, packed_by_name, unpacked

VERSION = 2


@dataclass(frozen=True)
class QuestionContent:
    """What a paper holds of a question. A sealed one has no `exercise` to judge an answer with.

    `paper` tells one student's paper from another's. Version 1 has none, and may have no number.
    """

    statement: Html
    given: dict[str, Any]
    form: Form
    exercise: Exercise | None
    number: int | str
    paper: str = ""


def content_of(exercise: Exercise) -> QuestionContent:
    form, name = form_on_paper(exercise._problem), store.key_of(exercise.kind, exercise.seed)
    return QuestionContent(exercise._statement(), exercise.given, form, exercise, name)


def encoded(exercise: Exercise, number: int, paper: str, gives_feedback: bool) -> str:
    """Only the course's kinds can give feedback, since a student's machine has only those."""
    content: dict[str, Any] = {"version": VERSION, "number": number, "paper": paper}
    if gives_feedback and exercise._is_ours and can_be_packed(exercise._replaced):
        content |= {"kind": exercise.kind, "seed": exercise.seed}
        content["given"] = packed_by_name(exercise._replaced)
    else:
        content |= {"statement": exercise._statement(), "given": packed_by_name(exercise.given)}
        content["form"] = packed(form_on_paper(exercise._problem))
    return b64encode(zlib.compress(json.dumps(content).encode())).decode()


def decoded(text: str) -> QuestionContent:
    try:
        content = json.loads(zlib.decompress(b64decode(text)))
    except (ValueError, zlib.error):
        raise InputError("This cell has been changed. Take it from a fresh copy.") from None
    if content["version"] > VERSION:
        raise InputError("This paper was written by a newer release. Upgrade fuzzyda.")
    given = {name: unpacked(each) for name, each in content["given"].items()}
    if "statement" in content:
        statement, form = Html(content["statement"]), unpacked(content["form"])
        question = QuestionContent(statement, given, form, None, content["number"])
    else:
        question = content_of(Exercise(kind_named(content["kind"]), content["seed"], given))
    number = content.get("number", question.number)
    return replace(question, number=number, paper=content.get("paper", ""))
