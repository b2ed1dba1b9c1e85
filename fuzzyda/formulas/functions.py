"""A plain function in the place of a formula, for what formulas cannot say."""

import ast
import inspect
import traceback
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from fuzzyda.errors import FormulaError, quoted
from fuzzyda.formulas.sorts import Place

PARAMETERS = {"root": ["A"], "child": ["A", "v", "x"], "final": ["A", "v"]}


@dataclass(frozen=True)
class Function:
    """A function that is the `role` of a construction. It prints as its source."""

    construction: str
    role: str
    function: Callable[..., Any]

    @cached_property
    def given(self) -> dict[str, bool]:
        """Its further parameters, each with whether the caller must give it."""
        wanted = PARAMETERS[self.role]
        try:
            signature = inspect.signature(self.function)
        except ValueError:  # A built-in function may have none.
            return {}
        try:
            taken = signature.bind_partial(*wanted).arguments
        except TypeError:
            raise self.error(f"Give a function of ({', '.join(wanted)}).") from None
        return {
            name: each.default is each.empty
            for name, each in signature.parameters.items()
            if name not in taken and each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
        }

    def written(self, state: str) -> str:
        """The call as a `Notation` template."""
        arguments = {"root": "A", "child": state + ", {x}", "final": state}
        return f"{self.role}({arguments[self.role]})"

    def error(self, fault: str) -> FormulaError:
        return Place(self.construction, self.role, self).error(fault)

    def __call__(self, arguments: tuple[Any, ...], given: Mapping[str, Any]) -> Any:
        options = {name: given[name] for name in self.given if name in given}
        try:
            return self.function(*arguments, **options)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)[1:]
            own = [frame for frame in frames if frame.filename == frames[0].filename]
            is_shown = not own or own[-1].name == "<lambda>"
            line = "" if is_shown else f"\nThat was in line {own[-1].lineno}: {own[-1].line}"
            fault = f"it raised {type(error).__name__}: {error}{line}"
            raise self.fault(arguments, fault) from error

    def fault(self, arguments: tuple[Any, ...], fault: str) -> FormulaError:
        """The error for what went wrong in one call."""
        each = zip(PARAMETERS[self.role][1:], arguments[1:], strict=True)
        where = " and ".join(f"{name} = {quoted(value)}" for name, value in each)
        return self.error(f"For {where or 'this automaton'} {fault}")

    @cached_property
    def _source(self) -> str:
        name = getattr(self.function, "__name__", None) or quoted(self.function)
        try:
            lines, _ = inspect.findsource(self.function)
            nodes = ast.walk(ast.parse("".join(lines)))
        except (OSError, TypeError, SyntaxError):
            return name
        code = self.function.__code__
        parameters = list(code.co_varnames[: code.co_argcount])
        found = [
            ast.unparse(node)
            for node in nodes
            if isinstance(node, ast.Lambda | ast.FunctionDef)
            and node.lineno == code.co_firstlineno
            and [each.arg for each in node.args.args] == parameters
        ]
        return found[0] if len(found) == 1 else name

    def __str__(self) -> str:
        return self._source
