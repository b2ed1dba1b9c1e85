"""The graph of an automaton that runs twice on one word, whose vertices are pairs of states."""

from collections import defaultdict
from itertools import product

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.graphs import components
from fuzzyda.engine.paths import Letters, Paths, ReachedBy, States, word_back_from
from fuzzyda.engine.process import Process, Progress
from fuzzyda.errors import LimitExceeded, counted

TITLE = "The pairs of states"

_BYTES_OF_AN_EDGE, _BYTES_OF_A_PAIR = 120, 600


class Square:
    """The `pairs` that words lead to, in the order of their first words."""

    def __init__(self, A: Automaton, max_states: int | None) -> None:
        self._automaton, self._paths, self._max_states = A, Paths(A), max_states
        self._rows = [matrix.supports() for matrix in A.transitions.values()]
        self._moves: dict[States, list[tuple[int, States]]] = {}
        self.pairs: ReachedBy = {}

    def word_to(self, pair: States) -> Letters:
        return word_back_from(pair, self.pairs)

    def grow(self) -> Process[None]:
        starts = sorted(p for p, _ in self._automaton.initial.support())
        most, edges = budget.most_states(self._max_states, is_open=False), 0
        self._require_room(len(starts) ** 2, 0, most)
        self.pairs = dict.fromkeys(product(starts, repeat=2))
        for pair in (waiting := list(self.pairs)):
            edges += sum(
                len(rows.get(pair[0], ())) * len(rows.get(pair[1], ())) for rows in self._rows
            )
            self._require_room(len(waiting), edges, most)
            self._moves[pair] = list(self._paths.moves(pair))
            for x, target in self._moves[pair]:
                if target not in self.pairs:
                    self.pairs[target] = pair, x
                    waiting.append(target)
            status = TITLE, len(self._moves), len(waiting)
            yield Progress(10 + 5 * len(self._moves[pair]), status=status)

    def _require_room(self, pairs: int, edges: int, most: int) -> None:
        try:
            if pairs > most:
                budget.refuse("states")
            budget.grow_to(self, _BYTES_OF_A_PAIR * pairs + _BYTES_OF_AN_EDGE * edges)
            budget.spend(0, self._max_states, 20 * pairs + 10 * edges)
        except LimitExceeded as error:
            raise error.stops(TITLE, f"at {counted(pairs, 'pair')}", False, None) from None

    def parts(self) -> list[list[States]]:
        """The sets of pairs that lie on a cycle with each other. Equal states come last in each."""
        number = {pair: at for at, pair in enumerate(self.pairs)}
        graph = [[number[target] for _, target in self._moves[pair]] for pair in self.pairs]
        parts: defaultdict[int, list[States]] = defaultdict(list)
        for pair, component in zip(self.pairs, components(graph), strict=True):
            parts[component].append(pair)
        return [sorted(part, key=lambda pair: pair[0] == pair[1]) for part in parts.values()]

    def uneven_cycles(self, part: list[States]) -> Process[list[Letters]]:
        """Words of cycles at the first pair of a part, on one of which the paths differ in weight.

        There are none if the ratio of the two weights is the same along all ways to a pair.
        """
        s, root, inside = self._automaton.structure, part[0], set(part)
        if root[0] == root[1]:
            return []
        ratios: dict[States, tuple[Weight, Weight]] = {root: (s.one, s.one)}
        reached_by: ReachedBy = {root: None}
        for pair in (waiting := [root]):
            moves = [(x, target) for x, target in self._moves[pair] if target in inside]
            for x, target in moves:
                ratio = self._after(ratios[pair], pair, x, target)
                if target not in ratios:
                    ratios[target], reached_by[target] = ratio, (pair, x)
                    waiting.append(target)
                elif ratio != ratios[target]:
                    ways = (
                        (*word_back_from(pair, reached_by), x),
                        word_back_from(target, reached_by),
                    )
                    back = yield from self._paths.word([target], [root], inside.__contains__)
                    return sorted((way + (back or ()) for way in ways), key=len)
            yield Progress(200 * len(moves))
        return []

    def _after(
        self, ratio: tuple[Weight, Weight], pair: States, x: int, target: States
    ) -> tuple[Weight, Weight]:
        s, rows = self._automaton.structure, self._rows[x]
        a, b = (s.mul(w, rows[p][q]) for w, p, q in zip(ratio, pair, target, strict=True))
        factor = s.add(a, b)
        return s.divide(a, factor), s.divide(b, factor)
