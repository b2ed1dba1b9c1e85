"""Remembering what was computed for the last few automata."""

from collections.abc import Callable
from functools import lru_cache, wraps
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def remembered(function: Function) -> Function:
    """A cache for a function of an automaton, which goes by that very object.

    Equality will not do: expressions with different alphabets are equal, and so are automata with
    different positions.
    """

    @lru_cache(8)
    def cached(identity: int, *arguments: Any) -> Any:
        return function(*arguments)

    return cast(Function, wraps(function)(lambda A, *more: cached(id(A), A, *more)))
