"""What a problem leaves unsaid: how its givens are shown, and how its answer is read and judged."""

from collections.abc import Callable, Mapping, Set
from numbers import Number
from types import FunctionType
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.automata.words import spelled
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import bad_value, counted
from fuzzyda.practice.forms import (
    AnyText,
    Anything,
    Entries,
    Form,
    ManyWords,
    Numbers,
    OneWord,
    YesOrNo,
)
from fuzzyda.practice.judging import AnAutomaton, language_fault, not_deterministic
from fuzzyda.practice.showing import over, paragraph, shown, stacked, titled
from fuzzyda.practice.table_feedback import language_or_cell_fault, table_fault
from fuzzyda.regular.expression import Regex
from fuzzyda.regular.listing import Words
from fuzzyda.slips import TRANSPOSED, entry_for

Check = Callable[[Any], Any]

_TYPES = (
    "Give a number, True or False, text, a set of words, a list of numbers or of their rows, a "
    "vector, matrix, expression, automaton or tree. For any other, give a check too."
)


def displayed(name: str, thing: Any) -> Html:
    """Any value under a name."""
    if isinstance(thing, Automaton) and not isinstance(thing, Regex):
        return titled(name, thing)
    if isinstance(thing, Structure):
        return paragraph(m.text(f"The weights are in {over(thing)}."))
    # The display of an expression lists words, which may be what is asked for.
    if not isinstance(thing, Regex) and (display := shown(thing)):
        return m.panel(name, "", display)
    if isinstance(thing := without_numpy(thing), bool):
        thing = "yes" if thing else "no"
    elif isinstance(thing, FunctionType):
        thing = f"the function {thing.__name__}"
    elif isinstance(thing, Set):
        thing = "{" + ", ".join(sorted(spelled(str(each)) for each in thing)) + "}"
    text = spelled("") if isinstance(thing, str) and not thing else str(thing)
    return paragraph(m.tag("b", name), ": ", m.shortened(text, 2000))


def _lazy(text: Any, place: str, things: Mapping[str, Any]) -> Callable[[], Html]:
    if not isinstance(text, str):
        raise bad_value(place, text, "Give text.")
    paragraphs = [" ".join(each.split()) for each in text.split("\n\n") if each.strip()]
    return lambda: stacked(*paragraphs, *(displayed(*each) for each in things.items()))


def statement(text: Any, given: Mapping[str, Any]) -> Callable[[], Html]:
    return text if callable(text) else _lazy(text, "The statement", given)


def solution(text: Any, answer: Any, is_unique: bool) -> Callable[[], Html]:
    name = "The answer" if is_unique else "One answer"
    return text if callable(text) else _lazy(text or "", "The solution", {name: answer})


def _is_list_of(kind: Any, value: Any) -> bool:
    is_list = isinstance(value, list | tuple) and len(value) > 0
    return is_list and all(isinstance(each, kind) for each in value)


def _counting(count: int) -> tuple[str, ...]:
    return tuple(str(number) for number in range(1, count + 1))


def form(answer: Any, given: Mapping[str, Any], has_check: bool) -> Form:
    """The way to read an answer like this one. Its letters are those of the givens, if they do."""
    letters = "".join(sorted({x for each in given.values() for x in _letters_of(each)}))
    if isinstance(answer, bool):
        return YesOrNo()
    if isinstance(answer, Number):
        return Numbers(named("rational"))
    if isinstance(answer, str):
        return OneWord(letters) if letters and {*answer} <= {*letters} else AnyText()
    if isinstance(answer, Set | Words) and all(isinstance(word, str) for word in answer):
        if letters and {*"".join(map(str, answer))} <= {*letters}:
            return ManyWords(letters)
        return ManyWords("")
    if isinstance(answer, Matrix):
        rows, columns = (answer.names or _counting(size) for size in answer.shape)
        return Entries(answer.structure, tuple(map(str, columns)), tuple(map(str, rows)))
    if isinstance(answer, Vector):
        return Entries(answer.structure, tuple(map(str, answer.names or _counting(len(answer)))))
    if _is_list_of(Number, answer):
        return Numbers(named("rational"), _counting(len(answer)))
    if _is_list_of(list | tuple, answer) and all(_is_list_of(Number, row) for row in answer):
        return Numbers(named("rational"), _counting(len(answer[0])), _counting(len(answer)))
    if isinstance(answer, Automaton | TransitionTree):
        return _for_an_automaton(answer)
    if not has_check:
        raise bad_value("The answer", answer, _TYPES)
    return Anything()


def _letters_of(thing: Any) -> list[str]:
    letters = [x for name in ("alphabet", "domain", "codomain") for x in getattr(thing, name, ())]
    return [x for x in letters if len(x) == 1]


def _for_an_automaton(A: Automaton | TransitionTree) -> AnAutomaton:
    if any(len(letter) > 1 for letter in A.alphabet):
        raise bad_value("The answer's alphabet", tuple(A.alphabet), "Give single characters.")
    letters = "".join(A.alphabet)
    if isinstance(A, DeterministicAutomaton | TransitionTree):
        return AnAutomaton.by_table(A.structure, letters)
    if isinstance(A, Regex):
        how = "Answer with an expression in quotes, or with an automaton."
        return AnAutomaton(A.structure, letters, how, takes_expressions=True)
    return AnAutomaton(A.structure, letters, "Answer with an `fz.Automaton`.")


def check(answer: Any, form: Form, own: Check | None) -> Check:
    """The check for what a form reads. The user's `own` gets that in the shape of their answer."""
    if own:
        # None is what a failed `re.fullmatch` gives, and so must not count as right.
        return lambda yours: own(shaped(yours, answer, form)) or False
    _require_no_noise(answer)
    if isinstance(form, AnAutomaton):
        return lambda yours: _automaton_fault(yours, answer)
    due = form.read(set(answer) if isinstance(answer, Words) else answer)
    if isinstance(form, Entries):
        return lambda yours: _entries_fault(yours, due, form)
    if isinstance(form, ManyWords):
        return lambda yours: words_fault(yours, due, lambda u: f"{spelled(u)} does not belong.")
    if isinstance(form, AnyText):
        return lambda yours: yours.casefold() == due.casefold()
    return lambda yours: yours == due


def _require_no_noise(answer: Any) -> None:
    if isinstance(answer, list | tuple):
        for each in answer:
            _require_no_noise(each)
    elif isinstance(answer, float) and answer != float(f"{answer:.13g}"):
        remedy = "Floats have rounded it, so no exact answer equals it. Compute with Fraction."
        raise bad_value("The answer", answer, remedy)


def without_numpy(thing: Any) -> Any:
    """A NumPy array or number as the lists and numbers that it holds."""
    return thing.tolist() if isinstance(thing, np.ndarray | np.generic) else thing


def shaped(yours: Any, like: Any, form: Form) -> Any:
    if not isinstance(form, Entries):
        return yours
    if not form.columns:
        return yours[0]
    width = len(form.columns)
    rows = [yours[at : at + width] for at in range(0, len(yours), width)] if form.rows else yours
    return type(like)(like.structure, rows, like.names) if hasattr(like, "structure") else rows


def _entries_fault(yours: list[Any], due: list[Any], form: Entries) -> Html | bool:
    wrong = [place for place, a, b in zip(form.places, yours, due, strict=True) if a != b]
    if not wrong or not form.columns:
        return not wrong
    width = len(form.columns)
    if yours == [entry for at in range(width) for entry in due[at::width]]:
        return TRANSPOSED
    others = "is one other entry" if len(wrong) == 2 else f"are {len(wrong) - 1} other entries"
    more = f", and so {others}" if wrong[1:] else ""
    return m.join([entry_for(wrong[0]), f" is wrong{more}."])


def words_fault(yours: set[str], wanted: Any, extra: Callable[[str], str]) -> str | None:
    """What is wrong with a set of words. `extra` says why one does not belong."""
    if others := sorted(yours - set(wanted)):
        return extra(others[0])
    missing = len(wanted) - len(yours)
    return f"All of those are right. Find {missing} more." if missing else None


def _automaton_fault(yours: Automaton, answer: Automaton | TransitionTree) -> Html | str | None:
    if isinstance(answer, TransitionTree):
        return table_fault(yours, DeterministicAutomaton.from_tree(answer), "the tree")
    if not isinstance(answer, DeterministicAutomaton):
        return language_fault(yours, answer)
    if fault := language_or_cell_fault(yours, answer):
        return fault
    if reason := why_not_deterministic(yours):
        return not_deterministic(reason)
    if len(yours) > len(answer):
        return f"The language is right, but it can be done with {counted(len(answer), 'state')}."
    return None
