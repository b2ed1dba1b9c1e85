"""Methods on one automaton, side by side."""

import sys
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import SEMIRING
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.catalogue import METHODS
from fuzzyda.constructions.certificates import Certificate
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import Verdict, equivalent
from fuzzyda.constructions.method import MINIMAL, REVERSED, SAME
from fuzzyda.engine.construction import Construction
from fuzzyda.engine.process import Process, Progress, budgeted, finish, stepwise
from fuzzyda.errors import (
    FuzzydaError,
    InputError,
    LimitExceeded,
    StructureError,
    bad_value,
    chosen,
    counted,
    quoted,
)
from fuzzyda.rich import Notation, Rich, Value

# Many of the methods may be endless at once, and the table should still come in a moment.
_SHARE_OF_WORK = 1 / 5


@dataclass(frozen=True, eq=False)
class Outcome(Value):
    """What one method gave: an `automaton`, or the `error` that says why not.

    For a construction of your own, `verdict` says whether it kept the language, as
    `fz.equivalent(A, automaton)` does. It is None if that could not be decided.
    """

    gives: str
    automaton: Any = None
    error: FuzzydaError | None = None
    verdict: Verdict | None = None

    def _parts(self) -> tuple[Any, ...]:
        return self.gives, self.status, self.note, self.verdict, self.automaton

    @property
    def size(self) -> int | None:
        return None if self.automaton is None else len(self.automaton)

    @property
    def tree(self) -> TransitionTree | None:
        """The method's last transition tree, finished or not."""
        tree = self.automaton.tree if self.automaton else getattr(self.error, "partial", None)
        return tree if isinstance(tree, TransitionTree) else None

    @property
    def certificate(self) -> Certificate | None:
        """The proof that the method never ends, if one was found."""
        return getattr(self.error, "certificate", None)

    @property
    def status(self) -> str:
        """A number of states, "infinite", "not finished at …", "does not apply" or "failed"."""
        if self.automaton is not None:
            return counted(len(self.automaton), "state")
        if not isinstance(self.error, LimitExceeded):
            return "does not apply" if isinstance(self.error, StructureError) else "failed"
        return "infinite" if self.certificate else f"not finished {self.error.how_far}".strip()

    @property
    def is_wrong(self) -> bool:
        """Whether a construction of your own failed, or changed the language."""
        return isinstance(self.error, InputError) or not (self.verdict is None or self.verdict)

    @property
    def note(self) -> str:
        """What the result is, or the gist of the error."""
        if (error := self.error) is None:
            return self.gives
        if self.certificate:
            # The minimal automaton may well be finite, although a tree on the way to it is not.
            if self.gives == MINIMAL and self.certificate.kind != "language":
                return Notation.joined("on the way, ", self.certificate.evidence)
            return self.certificate.evidence
        if not isinstance(error, LimitExceeded):
            return getattr(error, "lack", "") or str(error).replace("\n", " — ")
        if not error.reason:
            return f"{error.what or 'It'} reached {error.bound}"
        return error.reason if error.partial is None else f"{error.what}: {error.reason}"


class Comparison(Rich, Mapping[str, Outcome]):
    """The `Outcome` of each method, by name. `language` is that of `determinize`."""

    def __init__(
        self, automaton: Automaton, outcomes: dict[str, Outcome], language: Outcome
    ) -> None:
        self.automaton, self._outcomes, self.language = automaton, outcomes, language

    @property
    def headline(self) -> str:
        """Whether the language has a finite crisp-deterministic automaton, in a sentence."""
        outcome, lead = self.language, "The language has"
        if outcome.automaton is not None:
            weights = counted(len(outcome.automaton.tree.final.values), "weight")
            return f"{lead} {weights}, and its minimal automaton has {outcome.status}."
        if proof := outcome.certificate:
            return f"{lead} no finite crisp-deterministic automaton: {proof.evidence}"
        if getattr(outcome.error, "may_be_endless", True):
            return f"It is undecided whether the language has a finite automaton. {outcome.note}."
        return f"{lead} a finite crisp-deterministic automaton, of unknown size. {outcome.note}."

    def __getitem__(self, method: str) -> Outcome:
        return self._outcomes[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    def __repr__(self) -> str:
        names = 2 + max(map(len, self))
        width = 2 + max(len(each.status) for each in self.values())
        lines = (f"{name:<{names}}{e.status:<{width}}{e.note}" for name, e in self.items())
        return "\n".join([self.headline, f"Methods on {self.automaton.summary()}", *lines])


def compare(
    A: Automaton, *, methods: Any = None, max_states: int | None = None, **given: Any
) -> Comparison:
    """Run methods on A: how many states each gives, or why it gives none.

    The first line says whether the language has a finite crisp-deterministic automaton at all.

    `methods` lists functions such as `fz.nerode`, their names, or constructions of your own, which
    get what they need of `given`. A dict names them. The default is all that are built in.
    The language of your own is checked, with a witness if it is not that of A.

    A method is "infinite" only with a proof, and otherwise "not finished".
    Without `max_states`, a method that may be endless gets a fifth of the usual limit on work, and
    one that is sure to end is stopped at that limit too.

    >>> table = compare(fz.examples.thesis_4_1)
    >>> table["nerode"].status, table["brzozowski"].size
    ('infinite', 3)
    """
    budget.most_states(max_states, is_open=True)  # It refuses a bad number.
    A, named = an_automaton(A), with_given(by_name(methods), given)
    # Each method has a share of work of its own, and their results share the memory.
    return finish(budgeted(comparing(A, named, max_states, {}), sys.maxsize))


def comparing(
    A: Automaton, methods: Mapping[str, Any], max_states: int | None, outcomes: dict[str, Outcome]
) -> Process[Comparison]:
    """The comparison as a process, which puts each of the `outcomes` there as it comes."""
    for name, method in methods.items():
        outcomes[name] = yield from _outcome(A, method, max_states)
        yield Progress(0)
    minimal = (each for each in outcomes.values() if each.gives == MINIMAL and each.automaton)
    language = next(minimal, None) or (yield from _outcome(A, determinize, max_states))
    return Comparison(A, outcomes, language)


def _unbound(method: Any) -> Any:
    """A method without the arguments that `functools.partial` has fixed."""
    return _unbound(method.func) if isinstance(method, partial) else method


def by_name(methods: Any) -> dict[str, Callable[..., Any]]:
    """What `compare` takes as `methods`, checked and named."""
    if methods is None:
        return METHODS
    if isinstance(methods, str) or callable(methods):
        methods = [methods]
    if not isinstance(methods, Mapping | list | tuple) or not methods:
        raise bad_value("methods", methods, "Give a list, such as [Mine, fz.brzozowski].")
    pairs = methods.items() if isinstance(methods, Mapping) else [("", each) for each in methods]
    named: dict[str, Callable[..., Any]] = {}
    for name, method in pairs:
        if isinstance(method, str):
            method = METHODS[chosen(method, "A method", METHODS)]
        if isinstance(own := _unbound(method), Construction):
            name = str(name) or own.name
        elif hasattr(own, "method") and own.method.gives:
            name = str(name) or own.__name__
        else:
            remedy = "Give an fz.Construction, or a method that determinizes, such as fz.nerode."
            raise bad_value("A method", getattr(own, "__name__", own), remedy)
        if name in named:
            raise InputError(f"Two methods are called {quoted(name)}. Name them in a dict.")
        named[name] = method
    return named


def with_given(methods: Mapping[str, Any], given: Mapping[str, Any]) -> dict[str, Any]:
    """The methods, with what each construction of your own takes of `given` filled in."""
    filled, unused = dict(methods), set(given)
    for name, method in methods.items():
        if taken := given.keys() & getattr(_unbound(method), "given", ()):
            filled[name] = partial(method, **{key: given[key] for key in taken})
            unused -= taken
    if unused:
        raise InputError(f"No construction of your own takes {min(unused)}=. Leave it out.")
    return filled


def _outcome(A: Automaton, method: Callable[..., Any], max_states: int | None) -> Process[Outcome]:
    own = _unbound(method)
    gives = "" if isinstance(own, Construction) else own.method.gives
    if gives and own.method.semantics and not A.structure.laws >= SEMIRING:
        gives = f"{own.method.semantics} semantics"
    try:
        D = yield from _within_limits(method, A, max_states=max_states)
    except FuzzydaError as error:
        if gives and isinstance(error, InputError):
            raise
        getattr(error, "certificate", None)  # It is sought now, under the limits that hold now.
        return Outcome(gives, error=error.with_traceback(None))
    return Outcome(gives, D) if gives else (yield from _verified(A, D, own.backwards))


def _within_limits(
    method: Callable[..., Any], *automata: Automaton, max_states: int | None
) -> Process[Any]:
    process = stepwise(method)(*automata, max_states=max_states)
    return budgeted(process, max_states, _SHARE_OF_WORK)


def _verified(A: Automaton, D: Automaton, backwards: bool) -> Process[Outcome]:
    """The outcome of a construction whose language is not taken on trust."""
    try:
        verdict = yield from _within_limits(
            equivalent, A, D.reverse() if backwards else D, max_states=None
        )
    except LimitExceeded:
        return Outcome("language not confirmed: the check reached a limit", D)
    if verdict:
        return Outcome(REVERSED if backwards else SAME, D, verdict=verdict)
    word = spelled(verdict.witness[::-1] if backwards else verdict.witness)
    due, got = map(A.structure.show, verdict.weights)
    return Outcome(f"wrong language: {word} weighs {got}, and should weigh {due}", D, None, verdict)
