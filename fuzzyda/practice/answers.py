"""An answer as data: what a form holds, what a paper records, and what marking reads.

The data is JSON, and is one of these:

- None, for no answer;
- a list with the text in each box;
- an editor's draft, as `Draft.as_data` gives it;
- `{"results": […]}`, what a function gave on each input of its form;
- `{"value": …}`, any other value, packed, where the form has no room for it.
"""

from collections.abc import Callable, Iterable, Sized
from contextlib import suppress
from copy import copy
from itertools import chain
from typing import Any

from fuzzyda.automata.automaton import Automaton
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError, counted, quoted
from fuzzyda.practice.defaults import displayed
from fuzzyda.practice.fields import fields_of
from fuzzyda.practice.forms import Anything, Entries, Form, Function, Pairs
from fuzzyda.practice.guard import MOST_STEPS, Endless, call
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.packing import can_be_packed, packed, unpacked
from fuzzyda.practice.problem import Problem
from fuzzyda.practice.showing import paragraph
from fuzzyda.widgets import Editor
from fuzzyda.widgets.draft import Draft

_MOST_STATES = 500
_DOES_NOT_FIT = "It does not fit the form of this question."
_EDITOR_HAS_FAULTS = "The editor has a cell or label that is marked as wrong. Correct it first."


def value_in(answer: Any) -> Any:
    """An answer as a plain value, where it was given in an editor."""
    if not isinstance(answer, Editor):
        return answer
    if answer.has_faults:
        raise InputError(_EDITOR_HAS_FAULTS)
    return None if answer._is_blank else answer.value


def start_of(form: AnAutomaton) -> Automaton:
    """What the editor of a form has at first."""
    if form.start is not None:
        return form.start
    return Automaton.from_edges(form.structure, [], "q1", [], ["q1", "q2"], form.alphabet)


def form_on_paper(problem: Problem) -> Form:
    """A problem's form, or what takes its place where a paper cannot hold it or its answers."""
    if isinstance(problem.form, Function):
        return problem.form
    is_any_value = isinstance(problem.form, Anything)
    if is_any_value and callable(problem.answer) and not can_be_packed(problem.answer):
        return _function_form(problem)
    return problem.form if can_be_packed(problem.form) else Anything()


def _function_form(problem: Problem) -> Function:
    """The inputs are those on which the lecturer's check tries the lecturer's own function."""
    inputs = []

    def watched(*arguments: Any) -> Any:
        inputs.append(tuple(copy(each) for each in arguments))
        return problem.answer(*arguments)

    problem.fault(watched)
    count = max(map(len, inputs), default=1)
    return Function("f", ["x"] if count == 1 else [f"x{n + 1}" for n in range(count)], inputs)


def without_history(data: Any) -> Any:
    if not isinstance(data, dict):
        return data
    return {name: part for name, part in data.items() if name not in ("undo", "redo")}


def answer_in(form: Form, data: Any) -> Any:
    """The answer for `form.read`, or None if there is none. Nothing in the data is ever run."""
    match data:
        case None:
            return None
        case {"value": value}:
            return _small_enough(unpacked(value))
        case {"results": list(results)} if isinstance(form, Function):
            return _replayed(form, results)
        case dict() if isinstance(form, AnAutomaton):
            start = start_of(form)
            if (A := Draft.of(start).from_data(data).automaton()) is None:
                raise InputError(_EDITOR_HAS_FAULTS)
            return None if form.start is None and start == A else A
        case list() if (boxes := fields_of(form).boxes) and len(data) == len(boxes):
            texts = [str(text).strip() for text in data]
            return fields_of(form).answer(texts) if any(texts) or boxes.kind == "tick" else None
    raise InputError(_DOES_NOT_FIT)


def data_for(form: Form, answer: Any) -> Any:
    """An answer that was given in Python, as if it had been entered in the form."""
    read = form.read(answer := value_in(answer))
    if isinstance(form, Function):
        return _results(form, read)
    with suppress(FuzzydaError):
        if isinstance(form, AnAutomaton):
            is_drawn = isinstance(answer, Automaton) and answer.positions
            data: Any = Draft.of(
                read.with_positions(answer.positions) if is_drawn else read
            ).as_data()
        else:
            data = fields_of(form).texts(read)
        if (again := answer_in(form, data)) is not None and form.read(again) == read:
            return data
    is_normalized = isinstance(form, AnAutomaton | Entries | Pairs)
    return {"value": packed(_small_enough(read) if is_normalized else answer)}


def _small_enough(value: Any) -> Any:
    if isinstance(value, Automaton) and len(value) > _MOST_STATES:
        raise InputError(f"It has {len(value):,} states. Give one with at most {_MOST_STATES}.")
    return value


def _results(form: Function, function: Callable[..., Any]) -> Any:
    results: list[list[Any]] = []
    for arguments in form.inputs:
        try:
            if (result := call(function, arguments)) is ...:
                return None
            results.append(_packed_result(result))
        except NotImplementedError:
            return None
        except Endless:
            return {"results": [*results, ["endless"]]}
        except (Exception, SystemExit) as error:
            results.append(["error", type(error).__name__, str(error)[:200]])
    return {"results": results} if results else None


def _packed_result(result: Any) -> list[Any]:
    try:
        return packed(result)
    except InputError:
        if isinstance(result, Iterable) and isinstance(result, Sized):  # Such as a range.
            return packed(list(result))
        raise


def _replayed(form: Function, results: list[Any]) -> Callable[..., Any]:
    """A function that only looks up what the student's function gave."""
    last = 0

    def function(*arguments: Any) -> Any:
        nonlocal last
        for at in chain(range(last, len(form.inputs)), range(last)):
            if tuple(form.inputs[at]) == arguments:
                last = at
                match results[at] if at < len(results) else ["endless"]:
                    case ["endless"]:
                        raise Endless
                    case ["error", str(name), str(message)]:
                        raise type(name, (Exception,), {})(message)
                return unpacked(results[at])
        raise LookupError(f"the paper did not try the function on {quoted(arguments)}")

    return function


def read_data(form: Form, data: Any) -> tuple[str, Any]:
    """No status and the answer in some data, or a status and what is wrong with the data."""
    try:
        if (answer := answer_in(form, data)) is None:
            return "unanswered", Html()
        form.read(answer)
    except FuzzydaError as error:
        return "unreadable", m.text(error)
    except (ArithmeticError, AttributeError, LookupError, RecursionError, TypeError, ValueError):
        return "unreadable", m.text(_DOES_NOT_FIT)
    return "", answer


def shown_answer(form: Form, data: Any) -> Html:
    """The answer in some data as it is read. Texts that cannot be read are shown as typed."""
    status, answer = read_data(form, data)
    if status:
        is_typed = status == "unreadable" and isinstance(data, list)
        return displayed("You typed", " | ".join(map(str, data))) if is_typed else Html()
    read = form.read(answer)
    if isinstance(form, Function):
        return _shown_results(form, answer)
    if isinstance(form, Pairs):
        read = ", ".join(sorted(f"({', '.join(sorted(pair))})" for pair in read)) or "no pairs"
    elif isinstance(data, list) and (boxes := (fields := fields_of(form)).boxes):
        if boxes.columns:
            return m.panel("Your answer", "", m.beside(boxes.as_table(fields.texts(read))))
        [read] = fields.texts(read)
    return displayed("Your answer", read)


def _shown_results(form: Function, function: Callable[..., Any]) -> Html:
    tried, results = f"Your function was tried on {counted(len(form.inputs), 'input')}.", []
    try:
        for arguments in form.inputs:
            results.append(function(*arguments))
    except Endless:
        ending = f"On one it was stopped after {MOST_STEPS:,} steps. Does it loop?"
    except Exception as error:
        ending = f"On one it raises {type(error).__name__}: {error}"
    else:
        ending = f"Its results begin with {', '.join(map(quoted, results[:3]))}."
    return paragraph(m.text(f"{tried} {ending}"))
