"""The transition tree: the record of a breadth-first search, finished or not."""

from collections import deque
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from fuzzyda.algebra import budget
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.lazy import Integers, Lazy, Weights
from fuzzyda.automata.words import Alphabet, Word, as_word, spelled
from fuzzyda.errors import counted
from fuzzyda.rich import Notation, Value

NOT_COMPUTED = -1

_MOST_PRINTED, _LONG_WORD, _BYTES_OF_A_LETTER = 30, 100, 8


@dataclass(frozen=True)
class Legend:
    """How a construction writes its states and formulas, as `Notation` templates.

    {u} stands for a state's word and {x} for a letter. A construction that works `backwards`
    puts each new letter in front of the word. An `aside` explains a sign of the formulas. If
    there is a `threshold`, the words that weigh worse than that were given zero.
    """

    title: str = "Deterministic automaton"
    state: str = "q_[{u}]"
    root: str = ""
    child: str = ""
    final: str = ""
    backwards: bool = False
    aside: str = ""
    threshold: Weight | None = None

    def write(self, template: str, word: Word, letter: str = "") -> Notation:
        """A template filled in for the state that is reached by reading `word`."""
        return Notation(template, u=self.spelled(word), x=letter)

    def spelled(self, word: Word) -> str:
        return spelled(word[::-1] if self.backwards else word)


@dataclass(frozen=True)
class Node:
    """A node of the tree. A closed one repeats `state`, which an earlier node introduced."""

    word: Word
    state: int
    parent: int | None = None
    letter: str = ""
    closed: bool = False


class TransitionTree(Value):
    """Each state with its successors, final weight and label. Iterate over it for its nodes.

    In the partial tree of a `LimitExceeded`, a successor that was not computed is -1. Where edges
    have weights, `factors` holds them by state and letter.
    """

    def __init__(
        self,
        structure: Structure,
        alphabet: tuple[str, ...],
        successors: Integers,
        final: Weights,
        legend: Legend,
        label: Callable[[int], Any] | None = None,
        names: Sequence[Hashable] | None = None,
        factors: Sequence[Sequence[Weight]] | None = None,
    ) -> None:
        self.structure, self.alphabet, self.legend = structure, Alphabet.of(alphabet), legend
        self.successors, self.final, self.factors = successors, final, factors
        successors.setflags(write=False)
        size = len(successors)
        self.words: Sequence[Word | None] = Lazy(size, self._word)
        self.states: Sequence[Hashable] = names or Lazy(size, self._name)
        self.has_only_reachable = names is None  # Otherwise a state is named after its word.
        self.has_labels = label is not None
        self.labels: Sequence[Any] = Lazy(size, label) if label else self.states
        self._reached_by = {0: (0, 0)}
        self._waiting = deque([0])
        self._recent: dict[int, Any] = {}
        self._last_asked = self._letters_in_a_row = 0

    def _parts(self) -> tuple[Any, ...]:
        names = None if self.has_only_reachable else self.states
        table = self.successors.astype(np.int32).tobytes()
        shown = self.final, names, self.has_labels and self.labels, self.factors
        return self.legend, self.structure, self.alphabet, table, *shown

    def __reduce__(self) -> tuple[Any, ...]:
        label = tuple(self.labels).__getitem__ if self.has_labels else None
        parts = self.structure, self.alphabet, self.successors, self.final, self.legend
        names = None if self.has_only_reachable else self.states
        return TransitionTree, (*parts, label, names, self.factors)

    def __len__(self) -> int:
        """The number of different states."""
        return len(self.successors)

    @property
    def complete(self) -> bool:
        """Whether every state has all its successors. They are computed in order."""
        return not self.successors.size or self.successors.item(-1) != NOT_COMPUTED

    def _word(self, state: int) -> Word | None:
        # The search for first words goes only as far as it is asked, since displays ask for few.
        while state not in self._reached_by and self._waiting:
            for letter, target in enumerate(self.successors[self._waiting[0]].tolist()):
                if target != NOT_COMPUTED and target not in self._reached_by:
                    self._reached_by[target] = self._waiting[0], letter
                    self._waiting.append(target)
            self._waiting.popleft()
        if state not in self._reached_by:
            return None
        # In a listing the parent's word is a recent one, so a deep tree is not climbed again.
        letters, ancestor = [], state
        while ancestor and ancestor not in self._recent:
            ancestor, letter = self._reached_by[ancestor]
            letters.append(letter)
        word: Word = as_word(reversed(letters), self.alphabet)
        word = self._recent[ancestor] + word if ancestor else word
        if len(word) > _LONG_WORD:
            self._remember(state, word)
        return word

    def _remember(self, state: int, word: Word) -> None:
        """Keep a long word for its children. Those of a chain add up to the square of its size."""
        self._recent[state] = word
        if len(self._recent) > _LONG_WORD:
            del self._recent[next(iter(self._recent))]
        earlier = self._letters_in_a_row if state > self._last_asked else 0
        self._last_asked, self._letters_in_a_row = state, earlier + len(word)
        if _BYTES_OF_A_LETTER * self._letters_in_a_row > limits.memory:
            self._letters_in_a_row = 0
            reason = "the states are named after words, and a list of those would fill the memory"
            budget.refuse("memory", reason, "use the numbers in .successors")

    def _name(self, state: int) -> Hashable:
        word = self._word(state)
        assert word is not None, "only a tree with names of its own has unreachable states"
        return self.legend.write(self.legend.state, word)

    def __iter__(self) -> Iterator[Node]:
        """The nodes, level by level."""
        waiting, seen = deque([Node(as_word((), self.alphabet), 0)]), {0}
        yield waiting[0]
        while waiting:
            parent = waiting.popleft()
            for at, target in enumerate(self.successors[parent.state].tolist()):
                if target == NOT_COMPUTED:
                    return
                word: Any = parent.word
                word += as_word([at], self.alphabet)
                node = Node(word, target, parent.state, self.alphabet[at], target in seen)
                if not node.closed:
                    seen.add(target)
                    waiting.append(node)
                yield node

    def name_of(self, node: Node) -> Notation:
        """What the construction calls a node, before it is known to repeat a state."""
        return self.legend.write(self.legend.state, node.word)

    def factor_of(self, node: Node) -> Weight | None:
        """The weight of the edge into a node, if it has one."""
        if self.factors is None or node.parent is None:
            return None
        return self.factors[node.parent][self.alphabet.index(node.letter)]

    def growth(self) -> list[int]:
        """How many states are found by depth 0, by depth 1, and so on down the tree."""
        seen = np.zeros(len(self), bool)
        level, counts = np.array([0]), [0]
        while len(level):
            seen[level] = True
            counts.append(counts[-1] + len(level))
            below = self.successors[level].ravel()
            level = np.unique(below[(below != NOT_COMPUTED) & ~seen[below]])
        return counts[1:]

    def __repr__(self) -> str:
        ending = "" if self.complete else ", unfinished"
        lines = [f"Transition tree, {self.legend.title}: {counted(len(self), 'state')}{ending}"]
        nodes = list(islice(self, _MOST_PRINTED + 1))
        for node in nodes[:_MOST_PRINTED]:
            if node.closed:
                lines.append(f"  {self.name_of(node)} = {self.states[node.state]}, closed")
            else:
                lines.append(
                    f"  {self.name_of(node)} = {self.labels[node.state]}".replace("\n", " ")
                )
        return "\n".join([*lines, "  …"] if len(nodes) > _MOST_PRINTED else lines)
