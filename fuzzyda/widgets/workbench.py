"""An editor, every method's size, and a stepper, all on one automaton."""

import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import ipywidgets

from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.comparison import Comparison, Outcome, by_name, comparing, with_given
from fuzzyda.constructions.catalogue import METHODS
from fuzzyda.constructions.nerode import nerode
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.display.reports import headline
from fuzzyda.engine.trace import steps
from fuzzyda.errors import FuzzydaError, chosen, whole_number
from fuzzyda.widgets.base import Panel
from fuzzyda.widgets.composite import Composite
from fuzzyda.widgets.editor import Editor
from fuzzyda.widgets.errand import Errand
from fuzzyda.widgets.running_cell import running_cell
from fuzzyda.widgets.saved_work import SavedWork
from fuzzyda.widgets.stepper import Stepper

# An endless iteration over the product structure is slow long before it has many rounds.
_MOST_DIGITS = 30
_WORK_FOR_A_STATE = 40_000
_LONGEST_NOTE = 200


class Workbench(Composite):
    """Change a degree, and see the size of each method's result and the steps of the chosen one.

    A method that passes `max_states` is reported as not ended, so that an edit is answered at once.
    The cards follow as their methods end, and the next edit cancels those that have not.
    The parts are `editor`, `method` and `stepper`, and `comparison` is the current table.
    `methods` and what is given are as for `compare`. A `method` of your own is put first.

    >>> Workbench(fz.examples.thesis_4_1).comparison["brzozowski"].size
    3
    """

    _instead_of_a_copy = Editor._instead_of_a_copy

    def __init__(
        self,
        A: Automaton | None = None,
        method: str | Callable[..., Any] | None = None,
        max_states: int = 50,
        *,
        methods: Any = None,
        **given: Any,
    ) -> None:
        name, self._methods = _offered(method, methods, given)
        self._max_states = whole_number(max_states, "max_states")
        self.editor, self._sizes = Editor(A), Panel()
        self._saved_method = SavedWork.of_this_cell(name, [*self._methods])
        name = self._saved_method.work if self._saved_method.work in [*self._methods] else name
        self.method = ipywidgets.Dropdown(
            options=[*self._methods], value=name, description="Method", layout={"max_width": "98%"}
        )
        self._stepper = Stepper(
            nerode, self.editor.value, most_steps=2 * self._max_states, max_states=1
        )
        self._comparison: Comparison | None = None
        self._errand = Errand()
        super().__init__([self.editor, self._sizes, self.method, self._stepper])
        self._edited()
        self._errand.finish()
        self.editor.observe(self._edited, "value")
        self.editor.observe(self._mark_if_outdated, "_view")
        self._mark_if_outdated()
        self.method.observe(self._restart, "value")
        self.method.observe(self._save_method, "value")

    @property
    def value(self) -> Automaton:
        return self.editor.value

    @property
    def stepper(self) -> Stepper:
        self._errand.finish()
        return self._stepper

    @property
    def comparison(self) -> Comparison:
        self._errand.finish()
        if self._comparison is None or self._comparison.automaton is not self.value:
            self._edited()  # The work was interrupted.
            self._errand.finish()
        assert self._comparison is not None
        return self._comparison

    def _save_method(self, change: Any) -> None:
        if not running_cell():  # It was chosen in the page, and not by code.
            self._saved_method.refresh()
            self._saved_method.save(change.new)

    def _mark_if_outdated(self, change: Any = None) -> None:
        """While a cell is wrong, the results belong to an automaton that is no longer shown."""
        self._sizes._is_outdated = self._stepper._is_outdated = self.editor.has_faults

    def _edited(self, change: Any = None) -> None:
        self._errand.start(self._catching_up())

    def _catching_up(self) -> Iterator[None]:
        """Redraw the stepper, and then each card as its method ends."""
        before, outcomes, shown = self._comparison, dict[str, Outcome](), -1
        process = comparing(self.value, self._methods, None, outcomes)
        # Passing `max_states` itself would lift the limit on work.
        most, work = self._max_states, self._max_states * _WORK_FOR_A_STATE
        while True:
            if before is not None and len(outcomes) > shown:
                self._show(None, outcomes, before)
            if shown < 0:
                self._restart()
            shown = len(outcomes)
            yield
            try:
                with limits.changed(digits=_MOST_DIGITS, states=most, open_states=most, work=work):
                    next(process)
            except StopIteration as end:
                now = self._comparison = end.value
                self._show(now, now, before or now)
                return

    def _show(
        self, whole: Comparison | None, now: Mapping[str, Outcome], before: Comparison
    ) -> None:
        faint = "" if whole else "fz-stale"
        self.editor._verdict = m.tag("div", headline(whole or before), class_=faint)
        self._sizes.value = _sizes(whole, now, before)

    def _restart(self, change: Any = None) -> None:
        method = self._methods[self.method.value]
        try:
            with limits.changed(digits=_MOST_DIGITS):
                self._stepper._load(steps(method, self.value, max_states=self._max_states))
        except FuzzydaError as error:
            self._stepper._refuse(error)
        if change:
            self._stepper.go("first")

    def _without_kernel(self) -> str:
        return f"{self.value._repr_html_()}{self.comparison._repr_html_()}"


def _offered(method: Any, methods: Any, given: dict[str, Any]) -> tuple[str, dict[str, Any]]:
    """The name of the method to start with, and all methods by name."""
    offered = by_name(methods)
    if method is None:
        method = "nerode" if methods is None else next(iter(offered))
    if not isinstance(method, str):
        [name] = by_name([method])
        if offered.get(name) is not method:
            offered = {name: method} | {key: each for key, each in offered.items() if key != name}
        method = name
    return chosen(method, "method", offered), with_given(offered, given)


def _sizes(whole: Comparison | None, now: Mapping[str, Outcome], before: Comparison) -> Html:
    """The comparison in few lines, with what the last edit changed. What is to come is faint."""
    cards = []
    for name, outcome in {**before, **now}.items():
        lines = [m.tag("div", name), m.tag("b", outcome.status)]
        kinds = [] if name in now else ["fz-stale"]
        if outcome.status != before[name].status:
            lines.append(m.text(f" (was {before[name].size or before[name].status})"))
            kinds.append("fz-changed")
        if outcome.is_wrong:
            kinds.append("fz-wrong")
        is_explained = outcome.error and not getattr(outcome.error, "how_far", "")
        is_own = outcome.automaton is not None and (name not in METHODS or outcome.is_wrong)
        if outcome.certificate or is_explained or is_own:
            lines.append(m.tag("small", _note(outcome.note)))
        cards.append(m.tag("div", *lines, class_=" ".join(kinds), title=outcome.note))
    return m.tag("div", *cards, class_="fz-cards", aria_busy="" if whole else "true")


def _note(note: str) -> Html:
    """A note for a card. One that is very long ends after a word, and the tooltip has the rest."""
    if len(note) > _LONGEST_NOTE:
        return m.text(textwrap.shorten(note, _LONGEST_NOTE, placeholder=" …"))
    return m.symbol(note, _LONGEST_NOTE)
