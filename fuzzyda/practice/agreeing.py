"""Trying a learner's function beside a model, on some inputs."""

import dis
from collections.abc import Callable, Iterable
from copy import deepcopy
from types import CodeType
from typing import Any

import numpy as np

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError, counted, quoted
from fuzzyda.practice.defaults import displayed, without_numpy
from fuzzyda.practice.guard import MOST_STEPS, Endless, limited
from fuzzyda.practice.judging import language_fault
from fuzzyda.practice.showing import Feedback, feedback, said
from fuzzyda.practice.table_feedback import table_fault

_INDEXING = "BINARY_SUBSCR", "STORE_SUBSCR", "DELETE_SUBSCR", "COPY"
"""The instructions that can follow an index. COPY does in `array[..., i] += 1`."""


def agrees(yours: Callable[..., Any], model: Callable[..., Any], inputs: Iterable[Any]) -> Feedback:
    """Whether a function gives what a model does on some inputs, and if not, where it fails.

    A tuple is several arguments. Automata must have the same language, and deterministic ones the
    same states too, up to their names. A function that still has a blank, `...`, is no answer yet.
    In an index, such as `array[..., i]`, that is not a blank.

    >>> from fuzzyda.formulas import delta, sigma, state, tau
    >>> mine = fz.Construction("Mine", root=sigma, child=state @ delta, final=state @ tau)
    >>> agrees(mine, fz.nerode, [fz.examples.thesis_5_1, fz.examples.thesis_5_2])
    ✓ Right. It passes on the 2 inputs that were tried.
    """
    cases = [each if isinstance(each, tuple) else (each,) for each in inputs]
    if not cases:
        raise InputError(
            "There are no inputs. Give a list of what the function should be tried on."
        )
    if _has_blanks(getattr(yours, "__code__", None)):
        return feedback("unanswered", said("Fill in each `...`, and run the cell again."))
    for case in cases:
        if fault := _fault(yours, model(*_copied(case)), case):
            shown = (displayed("It was given", each) for each in case)
            return feedback("wrong", m.text(fault), m.join(shown))
    tried = counted(len(cases), "input that was", "inputs that were")
    return feedback("right", m.text(f"It passes on the {tried} tried."))


def _has_blanks(code: CodeType | None) -> bool:
    """It reads the bytecode, since the source of a function is not always at hand."""
    if code is None:
        return False
    instructions = list(dis.get_instructions(code))
    for at, each in enumerate(instructions):
        constants = each.argval if isinstance(each.argval, tuple) else [each.argval]
        if any(part is ... for part in constants) and _is_blank(instructions[at + 1 :]):
            return True
    return any(_has_blanks(each) for each in code.co_consts if isinstance(each, CodeType))


def _is_blank(following: list[dis.Instruction]) -> bool:
    """Whether the `...` on top of the stack is used for anything but an index or an `is`."""
    above, resume_at = 0, 0
    for each in following:
        if each.offset < resume_at or each.opname in ("EXTENDED_ARG", "NOP", "NOT_TAKEN"):
            continue
        if not above and (each.opname in (*_INDEXING, "IS_OP") or each.argrepr == "[]"):
            return False
        if each.opname == "JUMP_FORWARD":  # Over the other branch of a conditional expression.
            resume_at = each.argval
            continue
        above += dis.stack_effect(each.opcode, each.arg, jump=False)
        # An instruction that only takes a value away has not used the one under that.
        if above < 0 or (above == 0 and "POP" not in each.opname):
            if each.opname != "BUILD_TUPLE":
                return True
            above = 0  # The tuple now stands for it.
    return True


def _copied(case: tuple[Any, ...]) -> list[Any]:
    """The arguments, with a copy of each that a function could change."""
    return [deepcopy(a) if isinstance(a, list | dict | set | np.ndarray) else a for a in case]


def _with_lists_for_arrays(result: Any) -> Any:
    if type(result) in (list, tuple):
        return type(result)(map(_with_lists_for_arrays, result))
    return without_numpy(result)


def _fault(yours: Callable[..., Any], due: Any, case: tuple[Any, ...]) -> Html | str | None:
    arguments = _copied(case)
    try:
        with limited():
            got = yours(*arguments)
        if isinstance(due, DeterministicAutomaton) and isinstance(got, Automaton):
            return table_fault(got, due, "the right automaton")
        if isinstance(due, Automaton) and isinstance(got, Automaton):
            return language_fault(got, due)
        if isinstance(due, Vector | Matrix):
            got = type(due)(due.structure, got, due.names)
    except Endless:
        return f"It was stopped after {MOST_STEPS:,} steps. Does it loop?"
    except Exception as error:
        name = "" if isinstance(error, FuzzydaError) else f"It raises {type(error).__name__}: "
        return f"{name}{error}"
    got, due = map(_with_lists_for_arrays, (got, due))
    return None if got == due else f"Yours gives {quoted(got)}, and should give {quoted(due)}."
