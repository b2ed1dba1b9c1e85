"""What every reader starts from and ends with: a file with its options, and a list of edges."""

from collections.abc import Hashable, Iterable, Set
from dataclasses import dataclass, field
from itertools import chain

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, option, quoted
from fuzzyda.regular.empty_moves import EMPTY, without_empty_moves

DEEPEST = 50
"""How far the lists of JSON and the elements of XML may be nested."""


class MissingStructure(InputError):
    """A file has graded weights, and nothing says how to compute with them."""


@dataclass
class Source:
    """The text of a file, the options of `load`, and the `notices` that its reader leaves."""

    name: str
    text: str
    is_marked: bool = False
    """Whether the file says that it is Unicode."""
    structure: Structure | None = None
    labels: Set[str] = frozenset()
    columns: str | None = None
    symbols: "Source | None" = None
    notices: list[str] = field(default_factory=list)

    def place(self, line: int | None) -> str:
        return f"{self.name}, line {line}" if line else self.name

    def error(
        self, line: int | None, fault: str, kind: type[InputError] = InputError
    ) -> InputError:
        error = kind(f"{self.place(line)}: " + fault)
        error.file, error.line = self.name, line
        return error

    def notice(self, line: int | None, remark: str) -> None:
        self.notices.append(f"{self.place(line)}: " + remark)

    def note_override(self, stored: str) -> None:
        if self.structure and self.structure.name != stored:
            self.notice(None, f"it is over {stored}, and was read over {self.structure.name}.")

    def structure_for(self, weights: Iterable[tuple[int, str]]) -> Structure:
        """The given structure, or the Booleans if the weights on some lines are all 0 or 1."""
        if self.structure:
            return self.structure
        boolean, crisp = named("boolean"), {""}
        for line, text in weights:
            try:
                if text not in crisp:
                    boolean.weight(text)
                    crisp.add(text)
            except InputError:
                fault = (
                    f"the weight {quoted(text)} is not 0 or 1, and the file does not say how "
                    "weights combine. Give a structure, as in " + option("structure", "godel") + "."
                )
                raise self.error(line, fault, MissingStructure) from None
        return boolean


class Listing:
    """An automaton as a file lists it. States come in order of appearance, and letters sorted,
    after any that were declared.
    """

    def __init__(self, source: Source, structure: Structure) -> None:
        self.source, self.structure = source, structure
        self.states: dict[Hashable, int] = {}
        self.declared: dict[str, None] = {}
        self._ends: dict[str, dict[int, Weight]] = {"initial": {}, "final": {}}
        self._moves: dict[str, dict[tuple[int, int], Weight]] = {}
        self._weights: dict[str, Weight] = {}
        self._edges_left = limits.file_edges

    def state(self, name: Hashable) -> int:
        return self.states.setdefault(name, len(self.states))

    def weight(self, line: int | None, text: str) -> Weight:
        """The weight that some text stands for. No text stands for one."""
        if text not in self._weights:
            place = f"{self.source.place(line)}: the weight"
            self._weights[text] = self.structure.read(text, place) if text else self.structure.one
        return self._weights[text]

    def end(self, kind: str, line: int | None, state: Hashable, weight: Weight) -> None:
        """Make a state "initial" or "final"."""
        if self._ends[kind].setdefault(self.state(state), weight) != weight:
            raise self.source.error(
                line, f"{quoted(state)} is {kind} already, with another weight. Keep one of them."
            )

    def edge(
        self,
        line: int | None,
        edge: tuple[Hashable, str, Hashable],
        weight: Weight,
        adds_up: bool = False,
    ) -> None:
        """An edge. A second one beside it is added if the format `adds_up`, and else a mistake."""
        self._edges_left -= 1
        if self._edges_left < 0:
            raise self.source.error(
                line,
                f"there are over {limits.file_edges:,} edges. Raise fz.limits.file_edges.",
            )
        moves = self._moves.setdefault(edge[1], {})
        key = self.state(edge[0]), self.state(edge[2])
        if key in moves:
            total = self.structure.add(moves[key], weight)
            if not (adds_up and self.structure.laws >= SEMIRING) and not (
                moves[key] == weight == total
            ):
                raise self.source.error(
                    line,
                    f"the edge {quoted(edge)} is repeated. Give it once, with the weight it "
                    "should have.",
                )
            weight = total
        moves[key] = weight

    def automaton(self) -> Automaton:
        """The automaton, with all its states and without empty moves."""
        structure, names, size = self.structure, tuple(self.states), len(self.states)
        if not names:
            raise self.source.error(None, "there are no states. An automaton needs one.")
        matrices = {}
        for letter in dict.fromkeys(chain(self.declared, sorted(self._moves))):
            entries = ((p, q, weight) for (p, q), weight in self._moves.get(letter, {}).items())
            matrices[letter] = Matrix.of(structure, (size, size), entries, names)
        initial, final = (Vector.of(structure, size, e.items(), names) for e in self._ends.values())
        A = Automaton.of(names, initial, matrices, final)
        if EMPTY not in matrices:
            return A
        purpose = f"Removing the empty moves of {self.source.name}"
        structure.require(SEMIRING, purpose, "Let every edge read a letter.")
        return without_empty_moves(A)
