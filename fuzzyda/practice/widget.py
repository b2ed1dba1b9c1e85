"""A form for those who would rather click than type Python."""

from collections.abc import Callable, Mapping
from typing import Any

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError
from fuzzyda.practice.answers import read_data, start_of
from fuzzyda.practice.defaults import shaped
from fuzzyda.practice.fields import fields_of
from fuzzyda.practice.forms import Entries, Form
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.showing import Feedback, Note, feedback
from fuzzyda.widgets import Editor
from fuzzyda.widgets.base import Live, Panel, script
from fuzzyda.widgets.composite import Composite
from fuzzyda.widgets.draft import Draft
from fuzzyda.widgets.saved_work import SavedWork


class AnswerForm(Composite):
    """A statement and a place for the answer, which is kept in `saved`.

    It has a button to `check` the answer, if that is given, and one for each of the `helpers`.
    """

    _instead_of_a_copy = "Copy the exercise, and call its form()."

    def __init__(
        self,
        statement: Html,
        form: Form,
        saved: SavedWork,
        check: Callable[[Any], Feedback] | None,
        helpers: Mapping[str, Callable[[], Note]],
        is_solved: bool = False,
        is_on_paper: bool = False,
    ) -> None:
        self._statement, self._form, self._saved = statement, form, saved
        answer = _Answer(form, saved, check, helpers, is_solved)
        parts = [answer.editor, answer] if answer.editor else [answer]
        for part in parts:
            part._works_in_one_view = is_on_paper
        super().__init__([Panel(value=m.join([statement, m.panel("Your answer", "")])), *parts])

    @property
    def value(self) -> Any:
        """The answer that is in the form, or None if there is none that can be read."""
        status, answer = read_data(self._form, self._saved.work)
        if status or not isinstance(self._form, Entries):
            return None if status else answer
        return shaped(self._form.read(answer), None, self._form)

    def _without_kernel(self) -> str:
        return self._statement


class _AnswerEditor(Editor):
    """An editor whose work belongs to an exercise, and not to the cell that shows it."""

    def __init__(self, form: AnAutomaton, saved: SavedWork) -> None:
        self._saved = saved
        super().__init__(start_of(form))

    def _saved_work(self, start: Draft) -> SavedWork:
        return self._saved


class _Answer(Live):
    """The boxes, the buttons and the replies. An automaton is given in an `editor` instead."""

    _esm = script("form.js", package="fuzzyda.practice")

    def __init__(
        self,
        form: Form,
        saved: SavedWork,
        check: Callable[[Any], Feedback] | None,
        helpers: Mapping[str, Callable[[], Note]],
        is_solved: bool,
    ) -> None:
        super().__init__()
        self._form, self._check, self._helpers, self._is_solved = form, check, helpers, is_solved
        self._fields = fields_of(form)
        self.editor = _AnswerEditor(form, saved) if isinstance(form, AnAutomaton) else None
        self._answer, self._saved = saved, saved if self._fields.boxes else None
        self._verdict: Feedback | None = None
        self._help: dict[str, Html] = {}
        self._work, self._loaded = saved.work, 0
        saved.observers.append(self._follow_saved_work)
        self._show()

    def _follow_saved_work(self) -> None:
        if (work := self._answer.work) is not self._work:
            if read_data(self._form, work) != read_data(self._form, self._work):
                self._verdict = None  # It stays if a state has only been moved.
            self._work, self._loaded = work, self._loaded + 1
        self._show()

    @property
    def _texts(self) -> list[str]:
        count = len(self._fields.boxes or ())
        fits = isinstance(self._work, list) and len(self._work) == count
        return [*map(str, self._work)] if fits else [""] * count

    def _act(self, action: str, *details: Any) -> None:
        if action in self._helpers:
            self._help[action] = self._helpers[action]().html
        elif action == "paste":
            self._paste(*details)
        elif details[0] != self._texts:
            [self._work], self._verdict = details, None
            self._answer.save(self._work)
        if action == "check" and self._check:
            status, answer = read_data(self._form, self._work)
            self._verdict = feedback(status, answer) if status else self._check(answer)
            self._is_solved = self._is_solved or self._verdict.correct
        self._show()

    def _paste(self, at: int, text: str) -> None:
        assert self._fields.boxes
        assert isinstance(self._form, Entries)
        try:
            self.send({"pasted": self._fields.boxes.pasted(self._form.structure, at, text)})
        except InputError as error:
            self._verdict = feedback("unreadable", m.text(error))

    def _show(self) -> None:
        boxes, verdict = self._fields.boxes, self._verdict
        actions = ["Check"] if self._check and (boxes or self.editor) else []
        self._present(
            boxes=boxes.view() if boxes else None,
            how=self._fields.how,
            texts=self._texts,
            loaded=self._loaded,
            actions=[*actions, *map(str.capitalize, self._helpers)],
            solved=self._is_solved and not (verdict and verdict.correct),
            verdict="" if verdict is None else verdict.html,
            help=m.join(self._help.get(name, "") for name in self._helpers),
        )
