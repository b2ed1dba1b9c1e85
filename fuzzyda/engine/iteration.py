"""A relation that is computed by one formula, or round after round until nothing changes."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.arrays import Matrix
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.automata.reshape import depth
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.coding import require_matrices
from fuzzyda.engine.compiling import prepared
from fuzzyda.engine.kernels import ONCE
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Round
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.formulas.sorts import M
from fuzzyda.formulas.syntax import Formula, tau
from fuzzyda.formulas.text import Spelling
from fuzzyda.formulas.working import Instance, Scope
from fuzzyda.rich import Notation

# A small `max_states` is meant for the automaton that follows, and not for the iteration.
_ROUNDS_ALWAYS_ALLOWED = 100


@dataclass(frozen=True)
class Iteration:
    """Relations called `symbol`: the `first`, and each `next` from the one before, as `state`.

    Without `next`, the first is the result. `opening` and `change` say in words what the first
    does, and what a round does to the entries. The first has the number `start`.
    """

    title: str
    symbol: str
    first: Formula
    next: Formula | None = None
    opening: str = ""
    change: str = ""
    start: int = 1

    @property
    def spelling(self) -> Spelling:
        return Spelling(self.symbol + "_[{u}]")

    def run(
        self,
        A: Automaton,
        max_states: int | None,
        until: Callable[[Matrix], object] | None = None,
        **given: Matrix,
    ) -> Process[Matrix]:
        """The last relation, or the first one that `until` marks."""
        a = Coded(A, *given.values())
        coding, trees = a.coding, [node for node in self.first.nodes() if node.tree]
        compiler, scope = yield from prepared(
            a, self.spelling, given, dict.fromkeys(trees), max_states
        )
        most_rounds = max(budget.most_states(max_states, coding.is_open), _ROUNDS_ALWAYS_ALLOWED)

        def steps(k: int, after: Integers, before: Integers | None) -> list[Round]:
            earlier = None if before is None else a.matrix(before)
            return [self.round(scope, k, a.matrix(after), earlier)]

        size, letters, k, relation = len(A), len(A.alphabet), 0, None
        vectors = 1 + sum(map(len, scope.trees.values()))
        try:
            require_matrices((2 + letters) * size**2 * coding.dtype.itemsize, size)
            # A round costs the cube of the states, however few the edges are.
            terms = vectors * size**2 + (rounds := self._fewest_rounds(A)) * letters * size**3
            reason = (
                f"{counted(max(1, rounds), 'round')} or more on {size:,} states is too much work"
            )
            budget.spend(0, max_states, terms // coding.terms_in_a_unit, reason)
            after = compiler.kernel(self.first).apply(ONCE)
            following = compiler.kernel(self.next, M).apply if self.next else None
            for k in count(1):
                spent = work = coding.take_work()
                work += 100 + 500 * letters if k > 1 else 0
                told, status = partial(steps, k, after, relation), (self.title, k, k + 1)
                is_stable = relation is not None and np.array_equal(after, relation)
                relation = after
                yield Progress(work, coding.is_open and bool(following), told, status)
                if not following or is_stable or (until and until(a.matrix(after))):
                    break
                budget.spend(spent, max_states)
                if k == most_rounds:
                    budget.refuse("states")
                after = following(relation)
        except LimitExceeded as error:
            so_far = None if relation is None else a.matrix(relation)
            how_far = f"after {counted(k, 'round')}" if k else ""
            error.stops(self.title, how_far, coding.is_open, so_far)
            raise
        return a.matrix(after)

    def _fewest_rounds(self, A: Automaton) -> int:
        """A round carries what σ or τ says one edge further, and it has to reach every state."""
        if self.next is None:
            return 0
        return max(1, depth(A.reverse() if tau in self.first.nodes() else A))

    @property
    def rules(self) -> tuple[Notation, ...]:
        """The formulas as equations."""
        rules = [Notation.joined(self._name(self.start), " = ", self._written(self.first, ""))]
        if self.next:
            rules.append(Notation.joined(self._name("k+1"), " = ", self._written(self.next, "k")))
        return tuple(rules)

    def round(self, scope: Scope, k: int, value: Matrix, before: Matrix | None) -> Round:
        """The step that gives relation number k."""
        formula = self.next if self.next and before is not None else self.first
        source = None if before is None else self._name(k - 1)
        return Round(
            value.structure,
            self.title,
            self._name(k),
            self._written(formula, k - 1),
            value,
            source=source,
            operand=before,
            same_as=source if before is not None and value == before else None,
            rules=self.rules,
            outcome=self.opening if before is None else self.change,
            arithmetic=(Instance(formula, scope, before, str(k - 1), value=value),),
        )

    def _name(self, k: object) -> Notation:
        return Notation(self.spelling.state if self.next else self.symbol, u=k)

    def _written(self, formula: Formula, k: object) -> Notation:
        return Notation(self.spelling(formula), u=k)
