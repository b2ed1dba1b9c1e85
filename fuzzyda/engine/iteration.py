"""A relation that is computed by one formula, or round after round until nothing changes."""

from dataclasses import dataclass
from functools import partial
from itertools import count

import numpy as np

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.lazy import Integers
from fuzzyda.engine.coded import Coded
from fuzzyda.engine.coding import require_memory
from fuzzyda.engine.compiling import prepared
from fuzzyda.engine.kernels import ONCE
from fuzzyda.engine.process import Process, Progress
from fuzzyda.engine.step import Round
from fuzzyda.errors import LimitExceeded, counted
from fuzzyda.formulas.sorts import M
from fuzzyda.formulas.syntax import Formula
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

    def run(self, A: Automaton, max_states: int | None) -> Process[Matrix]:
        a = Coded(A)
        coding, trees = a.coding, [node for node in self.first.nodes() if node.tree]
        compiler, scope = yield from prepared(
            a, self.spelling, {}, dict.fromkeys(trees), max_states
        )
        most_rounds = max(limits.most_states(max_states, coding.is_open), _ROUNDS_ALWAYS_ALLOWED)

        def steps(k: int, after: Integers, before: Integers | None) -> list[Round]:
            earlier = None if before is None else a.matrix(before)
            return [self.round(scope, k, a.matrix(after), earlier)]

        # A relation costs the square of the states and a round their cube, however few the edges
        # are. So each is held to the limit on work even if it is sure to end, and paid in advance.
        size, letters = len(A), len(A.alphabet)
        vectors = 1 + sum(map(len, scope.trees.values()))
        price, k, relation = vectors * size**2 // coding.terms_in_a_unit, 0, None
        try:
            yield Progress(price, True)
            require_memory((2 + letters) * size**2 * coding.dtype.itemsize, size)
            after = compiler.kernel(self.first).apply(ONCE)
            following = compiler.kernel(self.next, M).apply if self.next else None
            for k in count(1):
                work = max(0, 100 + 500 * letters + coding.take_work() - price)
                yield Progress(
                    work, True, partial(steps, k, after, relation), (self.title, k, k + 1)
                )
                if not following or (relation is not None and np.array_equal(after, relation)):
                    break
                relation, price = after, letters * size**3 // coding.terms_in_a_unit
                if k == most_rounds:
                    raise LimitExceeded(limit="states")
                yield Progress(price, True)
                after = following(relation)
        except LimitExceeded as error:
            so_far = None if relation is None else a.matrix(relation)
            raise error.stops(
                self.title, f"after {counted(k, 'round')}", coding.is_open, so_far
            ) from None
        return a.matrix(after)

    def round(self, scope: Scope, k: int, value: Matrix, before: Matrix | None) -> Round:
        """The step that gives relation number k."""
        formula = self.next if self.next and before is not None else self.first
        source = None if before is None else self._name(k - 1)
        rules = [Notation.joined(self._name(self.start), " = ", self._written(self.first, ""))]
        if self.next:
            rules.append(Notation.joined(self._name("k+1"), " = ", self._written(self.next, "k")))
        return Round(
            value.structure,
            self.title,
            self._name(k),
            self._written(formula, k - 1),
            value,
            source=source,
            operand=before,
            same_as=source if before is not None and value == before else None,
            rules=tuple(rules),
            outcome=self.opening if before is None else self.change,
            arithmetic=(Instance(formula, scope, before, str(k - 1), value=value),),
        )

    def _name(self, k: object) -> Notation:
        return Notation(self.spelling.state if self.next else self.symbol, u=k)

    def _written(self, formula: Formula, k: object) -> Notation:
        return Notation(self.spelling(formula), u=k)
