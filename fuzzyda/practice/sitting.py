"""A student's side of an exam paper. Papers import `on_paper`, so that name is kept for good."""

from itertools import chain
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import display, publish_display_data

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import InputError
from fuzzyda.practice import records
from fuzzyda.practice.answers import data_for, read_data, shown_answer, value_in, without_history
from fuzzyda.practice.checking import Exercise, reading
from fuzzyda.practice.records import MIME_TYPE, Record
from fuzzyda.practice.sealing import QuestionContent, content_of, decoded
from fuzzyda.practice.showing import Feedback, Note, feedback, plain
from fuzzyda.practice.widget import AnswerForm
from fuzzyda.store import digest
from fuzzyda.widgets.running_cell import running_cell
from fuzzyda.widgets.saved_work import SavedWork

_NO_HELP = Note(m.callout(m.GREY, "This question has no hints and no solution."))
_NOT_RECORDED = " It is not recorded, and any earlier answer stays."
_GIVEN_BEFORE = (
    "You changed your answer after this cell gave it, and the later answer stays. "
    "To go back to this one, run this cell once more."
)


def on_paper(question: Exercise | str) -> "PaperQuestion":
    """An exercise, or the text that a paper has in its place, as a question of an exam."""
    return PaperQuestion(decoded(question) if isinstance(question, str) else content_of(question))


class PaperQuestion:
    """A statement, a form, and the record of the last answer, which the notebook's file holds."""

    def __init__(self, question: QuestionContent) -> None:
        self._question, self._exercise, self.given = question, question.exercise, question.given
        cell = running_cell()
        self._paper = question.paper or digest(cell and cell.paper)
        self._key = f"paper:{self._paper}/{question.number}"
        if cell:
            records.copy_to_store(self._paper, cell.notebook)
        self._saved = SavedWork(self._key if cell else None)
        self._checks = SavedWork(f"{self._key}/checks" if cell else None)
        self._not_run_again = dict(self._checks.work or {})
        self._run, self._given_before = "", list[str]()
        self._saved.observers.append(lambda: self._show_record(update=True))

    def check(self, answer: Any = ..., *more: Any) -> Feedback:
        """Record an answer, as if it were entered in the form."""
        answer, form = (answer, *more) if more else answer, self._question.form
        status, message = reading(form, answer)
        try:
            data = None if status else data_for(form, answer)
        except InputError as error:
            status, message = "unreadable", m.text(error)
        if status == "unreadable":
            return feedback(status, m.join([message, _NOT_RECORDED]))
        if data is None:
            return feedback("unanswered", m.text("This cell gives none, so it changes nothing."))
        self._saved.refresh()
        is_repeated = self._was_given_before(data)
        is_replaced = is_repeated and data != without_history(self._saved.work)
        if not is_repeated:
            self._saved.save(data)
        self._show_record()
        if is_replaced:
            return feedback("replaced", m.text(_GIVEN_BEFORE))
        return self._verdict(value_in(answer))

    def _was_given_before(self, data: Any) -> bool:
        """Run All gives the answer in each cell again. That must not replace a later answer."""
        if not (cell := running_cell()):
            return False
        self._checks.refresh()
        checks, answer = self._checks.work or {}, digest(data)
        if cell.run != self._run:
            # Those of the other cells count too, since this one may be a merger of several.
            is_new_cell = cell.id not in checks
            others = chain(*self._not_run_again.values()) if is_new_cell else ()
            self._given_before = [*others, *self._not_run_again.pop(cell.id, ())]
            self._run, checks = cell.run, checks | {cell.id: [digest(cell.code)]}
        self._checks.save(checks | {cell.id: [*checks[cell.id], answer]})
        return answer in self._given_before

    def _verdict(self, answer: Any) -> Feedback:
        if self._exercise:
            return feedback(*self._exercise._judge(answer))
        return feedback("noted", m.text("It is judged when the paper is marked."))

    def hint(self) -> Note:
        return self._exercise.hint() if self._exercise else _NO_HELP

    def solution(self) -> Note:
        return self._exercise.solution() if self._exercise else _NO_HELP

    def form(self) -> "PaperQuestion":
        """The question itself, since it is shown with its form."""
        return self

    def __getattr__(self, name: str) -> Any:
        if name not in ("answer", "kind", "seed"):
            raise AttributeError(name)
        if not self._exercise:
            raise AttributeError(f"This question is sealed, so the paper does not hold its {name}.")
        return getattr(self._exercise, name)

    def _record_output(self) -> dict[str, str]:
        """One output holds the record and shows it, so the two cannot differ."""
        answer, time = without_history(self._saved.work), self._saved.version.time
        record = Record(self._question.number, self._key, time, answer, self._checks.work or {})
        html = _as_recorded(self._question, answer)._repr_html_()
        return {MIME_TYPE: str(record), "text/html": html, "text/plain": plain(html)}

    def _show_record(self, update: bool = False) -> None:
        """All outputs that show this record have one id, so an update changes them together."""
        if hasattr(get_ipython(), "kernel"):
            display(self._record_output(), raw=True, display_id=self._key, update=update)  # type: ignore[no-untyped-call]

    def _ipython_display_(self) -> None:
        buttons = {"hint": self.hint, "solution": self.solution} if self._exercise else {}
        check, form = self._verdict if self._exercise else None, self._question.form
        if self._question.number == 1 and running_cell():
            # Run All clears every output, and stops at a cell that fails. So that no answer below
            # that cell is lost, the first question has a copy of them all, which shows nothing.
            copies = "\n".join(map(str, records.in_store(self._paper)))
            publish_display_data({MIME_TYPE: copies, "text/html": ""})  # type: ignore[no-untyped-call]
        widget = AnswerForm(Html(), form, self._saved, check, buttons, is_on_paper=True)
        display(Note(self._question.statement), widget)  # type: ignore[no-untyped-call]
        self._show_record()

    def __repr__(self) -> str:
        return plain(self._question.statement)


def _as_recorded(question: QuestionContent, answer: Any) -> Note:
    name = f"question {question.number}" if isinstance(question.number, int) else "this question"
    status, reason = read_data(question.form, answer)
    if status == "unanswered":
        return Note(m.callout(m.GREY, f"No answer is recorded for {name}."))
    if status:
        title = m.tag("b", f"The answer to {name} cannot be read yet, so it earns nothing.")
        return Note(m.callout(m.BAD, title, " ", reason))
    title = m.tag("b", f"Recorded for {name}")
    return Note(m.callout(m.ACCENT, title, shown_answer(question.form, answer)))
