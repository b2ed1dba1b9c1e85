"""Every method on one automaton, side by side."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from fuzzyda.algebra.laws import SEMIRING
from fuzzyda.automata.automaton import Automaton, an_automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.constructions.brzozowski import brzozowski
from fuzzyda.constructions.certificates import Certificate
from fuzzyda.constructions.endless import WAYS_OUT, infinite_with
from fuzzyda.constructions.factorization import Factored, by_factorization
from fuzzyda.constructions.inclusion import by_inclusion
from fuzzyda.constructions.interior import by_interior
from fuzzyda.constructions.nerode import myhill, nerode, reduced_nerode
from fuzzyda.constructions.quasi_orders import right_invariant
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.constructions.runs import run_automaton
from fuzzyda.constructions.subsets import fuzzy_subsets
from fuzzyda.constructions.two_in_one import children, reverse_two_in_one, two_in_one
from fuzzyda.engine.process import Process, construction, finish, stepwise, watched
from fuzzyda.errors import LimitExceeded, StructureError, counted
from fuzzyda.rich import Notation, Rich

# Many of the methods may be endless at once, and the table should still come in a moment.
_SHARE_OF_WORK = 1 / 5

SAME, MINIMAL, REVERSED = "same language", "same language, minimal", "reversed language"


@construction
@infinite_with("language", "reverse_nerode")
def _two_in_one_weak(
    A: Automaton, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    phi = yield from stepwise(right_invariant)(A, weak=True, max_states=max_states)
    return (yield from stepwise(two_in_one)(A, phi, max_states=max_states))


@construction
@infinite_with("language")
def _children_of_two_in_one(
    A: Automaton, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    D = yield from stepwise(two_in_one)(A, max_states=max_states)
    return (yield from stepwise(children)(D))


METHODS: dict[str, tuple[Callable[..., DeterministicAutomaton | Factored], str]] = {
    "fuzzy_subsets": (fuzzy_subsets, SAME),
    "nerode": (nerode, SAME),
    "reduced_nerode": (reduced_nerode, SAME),
    "myhill": (myhill, SAME),
    "run_automaton": (run_automaton, SAME),
    "two_in_one": (two_in_one, SAME),
    "two_in_one_weak": (_two_in_one_weak, SAME),
    "children_of_two_in_one": (_children_of_two_in_one, SAME),
    "brzozowski": (brzozowski, MINIMAL),
    "by_inclusion": (by_inclusion, MINIMAL),
    "by_interior": (by_interior, MINIMAL),
    "by_factorization": (by_factorization, "same language, weights on the edges"),
    "reverse_nerode": (reverse_nerode, REVERSED),
    "reverse_two_in_one": (reverse_two_in_one, REVERSED),
}
_WITHOUT_DISTRIBUTIVITY = {"myhill": "transition semantics", "run_automaton": "run semantics"}

WAYS_OUT.update({f"fz.{m.__name__}": m for m in (nerode, brzozowski, two_in_one, by_factorization)})
WAYS_OUT["fz.by_factorization with fz.right_invariant"] = lambda A: by_factorization(
    A, right_invariant(A)
)


@dataclass(frozen=True)
class Outcome:
    """What one method gave: an `automaton`, or the `error` that says why not."""

    gives: str
    automaton: DeterministicAutomaton | Factored | None = None
    error: LimitExceeded | StructureError | None = None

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
        """A number of states, "infinite", "not finished at N states" or "does not apply"."""
        if self.automaton is not None:
            return counted(len(self.automaton), "state")
        if not isinstance(self.error, LimitExceeded):
            return "does not apply"
        return "infinite" if self.certificate else f"not finished {self.error.how_far}".strip()

    @property
    def note(self) -> str:
        """What the result is, or the gist of the error."""
        if self.error is None:
            return self.gives
        if self.certificate:
            # The minimal automaton may well be finite, although a tree on the way to it is not.
            is_on_the_way = self.gives == MINIMAL and self.certificate.kind != "language"
            return Notation.joined("on the way, " * is_on_the_way, self.certificate.evidence)
        if isinstance(error := self.error, StructureError):
            return error.lack
        if not error.reason:
            return f"{error.what or 'It'} reached {error.bound}"
        return error.reason if error.partial is None else f"{error.what}: {error.reason}"


class Comparison(Rich, Mapping[str, Outcome]):
    """The `Outcome` of each method, by name."""

    def __init__(self, automaton: Automaton, outcomes: dict[str, Outcome]) -> None:
        self.automaton, self._outcomes = automaton, outcomes

    def __getitem__(self, method: str) -> Outcome:
        return self._outcomes[method]

    def __iter__(self) -> Iterator[str]:
        return iter(self._outcomes)

    def __len__(self) -> int:
        return len(self._outcomes)

    def __repr__(self) -> str:
        width = 2 + max(len(each.status) for each in self.values())
        lines = (f"{name:<24}{each.status:<{width}}{each.note}" for name, each in self.items())
        return "\n".join([f"Methods on {self.automaton.summary()}", *lines])


def compare(A: Automaton, *, max_states: int | None = None) -> Comparison:
    """Run every method on A: how many states it gives, or why it gives none.

    A method is "infinite" only with a proof, and otherwise "not finished".
    Without `max_states`, a method that may be endless gets a fifth of the usual limit on work, and
    one that is sure to end is stopped at that limit too.

    >>> table = compare(fz.examples.thesis_4_1)
    >>> table["nerode"].status, table["brzozowski"].size
    ('infinite', 3)
    """
    outcomes = {}
    for name, (method, gives) in METHODS.items():
        if not an_automaton(A).structure.laws >= SEMIRING:
            gives = _WITHOUT_DISTRIBUTIVITY.get(name, gives)
        try:
            process = watched(
                stepwise(method)(A, max_states=max_states), max_states, _SHARE_OF_WORK
            )
            outcomes[name] = Outcome(gives, finish(process))
        except (LimitExceeded, StructureError) as error:
            outcomes[name] = Outcome(gives, error=error.with_traceback(None))
    return Comparison(A, outcomes)
