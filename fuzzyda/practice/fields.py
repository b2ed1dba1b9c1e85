"""For each form of answer, the boxes to type it in, and the answer that they then hold."""

from ast import literal_eval
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import singledispatch
from typing import Any

from fuzzyda.automata.patterns import written
from fuzzyda.automata.words import spelled
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError, bad_value
from fuzzyda.practice.forms import (
    Anything,
    Arrangement,
    Entries,
    Form,
    Function,
    ManyWords,
    Mapped,
    NamedWords,
    OneWord,
    Pairs,
    WeightOrPattern,
    YesOrNo,
)
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.showing import said
from fuzzyda.widgets.boxes import Boxes
from fuzzyda.widgets.pasting import unquoted

_EMPTY_BOX = m.text("An empty box is the empty word.")
_LONGEST_LITERAL = 10_000


@dataclass(frozen=True)
class Fields:
    """Some `boxes`, `how` to fill them in, and the `answer` that their texts make.

    In the other direction, `texts` fills them with what the form has read.
    """

    boxes: Boxes | None = None
    how: Html = Html()  # noqa: RUF009  It is a string.
    answer: Callable[[list[str]], Any] = list
    texts: Callable[[Any], list[str]] = list


@singledispatch
def fields_of(form: Form) -> Fields:
    """For a form that has no boxes of its own, one line."""
    return _one_line("")


def _one_line(how: str, text: Callable[[Any], str] = str) -> Fields:
    boxes = Boxes("line", [["Your answer"]])
    return Fields(boxes, said(how), lambda texts: texts[0], lambda read: [text(read)])


@fields_of.register
def _automaton(form: AnAutomaton) -> Fields:
    return Fields()


@fields_of.register
def _one_word(form: OneWord) -> Fields:
    return _one_line(f"Write one word. The empty word is {spelled('')}.", spelled)


@fields_of.register
def _many_words(form: ManyWords) -> Fields:
    how = f"Write the words in any order, with spaces or commas. The empty word is {spelled('')}."
    return _one_line(
        f"{how} For no words, write {{}}.",
        lambda words: ", ".join(map(spelled, sorted(words))) or "{}",
    )


@fields_of.register
def _yes_or_no(form: YesOrNo) -> Fields:
    return _one_line("Write yes or no.", lambda read: "yes" if read else "no")


@fields_of.register
def _anything(form: Anything) -> Fields:
    how = 'Write a value such as `7`, `"text"`, `[1, 2]` or `{"p": 1}`. '
    fields = _one_line(how + "For any other value, call `.check(value)` in a cell.", repr)
    return replace(fields, answer=_literal)


def _literal(texts: list[str]) -> Any:
    [text] = texts
    with suppress(MemoryError, RecursionError, SyntaxError, TypeError, ValueError):
        if len(text) <= _LONGEST_LITERAL:
            return literal_eval(text)
    raise bad_value("This", text, "Give a number, text in quotes, or a list, set or dictionary.")


@fields_of.register
def _arrangement(form: Arrangement) -> Fields:
    return _one_line("Write the letters in their order, such as BAC…")


@fields_of.register
def _weight_or_pattern(form: WeightOrPattern) -> Fields:
    def text(read: Any) -> str:
        return written(read, form.alphabet) if type(read) is tuple else form.structure.show(read)

    return _one_line("Write a number, or a pattern such as y(x^k y)^k.", text)


@fields_of.register
def _entries(form: Entries) -> Fields:
    def answer(texts: list[str]) -> list[str]:
        for place, text in zip(form.places, texts, strict=True):
            if not text:
                raise InputError(f"The entry for {', '.join(map(str, place))} is still empty.")
        return [*map(unquoted, texts)]

    def texts(read: list[Any]) -> list[str]:
        return [each if isinstance(each, str) else form.structure.show(each) for each in read]

    return Fields(Boxes.for_weights(form.rows, form.columns), answer=answer, texts=texts)


@fields_of.register
def _pairs(form: Pairs) -> Fields:
    rows = [[(p, q) for p in form.states[:at]] for at, q in enumerate(form.states) if at]
    pairs = [pair for row in rows for pair in row]

    def answer(texts: list[str]) -> list[tuple[str, str]]:
        return [pair for pair, tick in zip(pairs, texts, strict=True) if tick]

    labels = [[f"Pair {p}, {q}" for p, q in row] for row in rows]
    boxes = Boxes("tick", labels, form.states[:-1], form.states[1:])
    return Fields(boxes, Html(), answer, lambda read: ["✓" * ({*pair} in read) for pair in pairs])


@fields_of.register
def _mapped(form: Mapped) -> Fields:
    names = [f"h({letter})" for letter in form.domain]
    boxes = Boxes("word", [names], names, placeholder=spelled(""))
    return Fields(
        boxes,
        _EMPTY_BOX,
        lambda texts: dict(zip(form.domain, texts, strict=True)),
        lambda h: [spelled(h[letter]) for letter in form.domain],
    )


@fields_of.register
def _named_words(form: NamedWords) -> Fields:
    boxes = Boxes("word", [[*form.names]], form.names, placeholder=spelled(""))
    return Fields(boxes, _EMPTY_BOX, texts=lambda words: [*map(spelled, words)])


@fields_of.register
def _function(form: Function) -> Fields:
    return Fields(how=said(form.how, " Write it in a cell, and give it to `.check`."))
