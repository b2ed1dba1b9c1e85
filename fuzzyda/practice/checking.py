"""An exercise as the learner meets it: a statement, feedback, hints and a solution."""

import copyreg
from collections.abc import Mapping
from dataclasses import astuple
from functools import cached_property
from hashlib import sha256
from typing import Any

from fuzzyda import store
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError, LimitExceeded, quoted, suggestion, whole_number
from fuzzyda.practice.answers import value_in
from fuzzyda.practice.forms import Form, OneWord
from fuzzyda.practice.kinds import KINDS
from fuzzyda.practice.problem import Kind, Maker
from fuzzyda.practice.showing import Feedback, Note, feedback, plain, said
from fuzzyda.practice.widget import AnswerForm
from fuzzyda.widgets.saved_work import SavedWork


def kind_named(name: object) -> Kind:
    key = str(name).strip().lower().replace("-", "_").replace(" ", "_")
    if key not in KINDS:
        raise InputError(
            f"There is no kind of exercise called {quoted(name)}.{suggestion(key, KINDS)} "
            "They are listed in fz.practice.KINDS, and by fuzzyda exam --list."
        )
    return KINDS[key]


def _reduced(kind: Kind) -> tuple[Any, ...]:
    """For pickle. The library's kinds go by name, since what makes their problems is code."""
    return (kind_named, (kind.name,)) if KINDS.get(kind.name) == kind else (Kind, astuple(kind))


copyreg.pickle(Kind, _reduced)


def kind_of(kind: object) -> Kind:
    """One of the library's by its name, or a function of the user's."""
    if isinstance(kind, Kind):
        return kind
    return Kind.of(kind) if callable(kind) else kind_named(getattr(kind, "name", kind))


def exercise(kind: str | Maker, seed: int = 0, **given: Any) -> "Exercise":
    """An exercise of one of the `KINDS`, or of your own: a function from `Dice` to a `Problem`.

    Each seed gives its own, the same on every machine. Any other argument takes the place of the
    exercise's `given` of that name. One that does not suit the kind is refused, with the reason.

    >>> exercise("nerode_size", A=fz.examples.thesis_3_2).answer
    5
    """
    return Exercise(kind_of(kind), whole_number(seed, "seed", least=0), given)


def reading(form: Form, answer: Any) -> tuple[str, Any]:
    """No status and what a form reads in an answer, or a status and what to tell the learner."""
    is_blank = isinstance(answer, str) and not answer.strip() and not isinstance(form, OneWord)
    if answer is ... or answer is None or is_blank:
        return "unanswered", said("Put yours in place of `...`, and run the cell again.")
    try:
        if (value := value_in(answer)) is None:
            return "unanswered", said("Nothing is drawn in the editor.")
        return "", form.read(value)
    except (FuzzydaError, TypeError, ValueError) as error:
        reason = str(error) if isinstance(error, FuzzydaError) else f"This is {quoted(answer)}."
        return "unreadable", said(m.text(reason), " ", form.how)


class Exercise:
    """A problem that a notebook shows as its statement. `exercise` makes one."""

    def __init__(
        self, kind: Kind, seed: int, replaced: Mapping[str, Any] | None = None, skip: int = 0
    ) -> None:
        self._kind, self._hints_given = kind, 0
        self._problem, self._skip = kind.problem(seed, replaced, skip)
        self._replaced = {name: self._problem.given[name] for name in replaced or ()}
        self.kind, self.seed = kind.name, seed
        self.given = dict(self._problem.given)
        """The things that the statement speaks of, by name."""
        self.answer = self._problem.answer
        """One right answer."""
        if replaced or not self._is_ours:
            status, message = self._judge(self.answer)
            if status != "right":
                raise InputError(
                    f"This {self.kind} exercise does not accept its own answer, "
                    f"{quoted(self.answer)}. {plain(message) or 'A check must return True for it.'}"
                )

    @property
    def _is_ours(self) -> bool:
        return KINDS.get(self.kind) == self._kind

    @cached_property
    def _key(self) -> str:
        """Its name in the progress file. One that is not the course's has a name of its own."""
        if self._is_ours and not self._replaced:
            return store.key_of(self.kind, self.seed)
        digest = sha256(plain(self._problem.statement()).encode(errors="replace")).hexdigest()
        return store.key_of(f"own:{self.kind}:{digest[:8]}", self.seed)

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        """Whether an answer is right, and if not, why. No answer makes it raise an error."""
        status, message = self._judge((answer, *more) if more else answer)
        events = {"right": ["tries", "solved"], "wrong": ["tries"]}.get(status, [])
        return feedback(status, message, store.count_events(self._key, *events))

    def _judge(self, answer: Any) -> tuple[str, Html]:
        status, read = reading(self._problem.form, answer)
        if status:
            return status, read
        try:
            fault = self._problem.fault(read)
        except NotImplementedError:
            return "unanswered", said("Your function returns nothing so far.")
        except LimitExceeded:
            return "unreadable", m.text("It is too large to check. A small answer exists.")
        if fault is None:
            return "right", Html()
        return "wrong", said(fault)

    def hint(self) -> Note:
        """The hints so far, and one more with each call."""
        hints = self._problem.hints
        if not hints:
            return Note(m.callout(m.GREY, "This exercise has no hints."))
        self._hints_given = min(self._hints_given + 1, len(hints))
        lines = [
            m.tag("div", m.tag("b", f"Hint {number} of {len(hints)}. "), said(hint))
            for number, hint in enumerate(hints[: self._hints_given], 1)
        ]
        notice = store.count_events(self._key, "hints")
        return Note(m.join([m.callout(m.ACCENT, *lines), notice]))

    def solution(self) -> Note:
        """The answer, worked out."""
        notice = store.count_events(self._key, "solutions")
        return Note(m.panel("Solution", self._kind.title, self._problem.solution(), notice))

    def form(self) -> AnswerForm:
        """The statement with boxes or an editor for the answer, and buttons to check it."""
        is_solved = bool(store.read()[0]["exercises"].get(self._key, {}).get("solved"))
        saved, helpers = SavedWork(self._key), {"hint": self.hint, "solution": self.solution}
        form = self._problem.form
        return AnswerForm(self._statement(), form, saved, self.check, helpers, is_solved)

    def _statement(self, *ending: Html) -> Html:
        return m.panel(self._kind.title, self._kind.level, self._problem.statement(), *ending)

    def _repr_html_(self) -> str:
        return self._statement(m.note(said(self._problem.form.how)))

    def __repr__(self) -> str:
        return plain(self._repr_html_())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Exercise) and self._parts() == other._parts()

    def _parts(self) -> tuple[Kind, int, dict[str, Any]]:
        return self._kind, self.seed, self._replaced

    def __hash__(self) -> int:
        return hash((self.kind, self.seed))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), self._parts(), {"_hints_given": self._hints_given}
