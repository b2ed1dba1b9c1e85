"""What every reader starts from and ends with: a file with its options, and a list of edges."""

import re
from collections.abc import Hashable, Iterable, Set
from dataclasses import dataclass, field
from functools import cached_property

from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import NAMES, named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder, RepeatedEdge
from fuzzyda.automata.empty_moves import EMPTY, without_empty_moves
from fuzzyda.automata.spelling import looks_empty, twin_letters
from fuzzyda.errors import InputError, option, quoted
from fuzzyda.formats.text import decoded

DEEPEST = 50
"""How far the lists of JSON and the elements of XML may be nested."""
STRUCTURE_TAG = re.compile(r"<structure:([\w-]+)>")

_EMPTY_OR_LETTER = "For the empty word, give " + option("labels", "empty")
_EMPTY_OR_LETTER += ", and for a letter, " + option("labels", "literal") + "."


class MissingStructure(InputError):
    """A file has graded weights, and nothing says how to compute with them."""


@dataclass
class Source:
    """The content of a file, the options of `load`, and the `notices` that its reader leaves."""

    name: str
    content: bytes
    encoding: str | None = None
    structure: Structure | None = None
    labels: Set[str] = frozenset()
    columns: str | None = None
    symbols: "Source | None" = None
    is_for_editor: bool = False
    """Whether the automaton goes to the editor, in which a missing initial state can be chosen."""
    notices: list[str] = field(default_factory=list)
    empty_moves: int = 0
    """How many were removed on reading."""

    @cached_property
    def text(self) -> str:
        return decoded(self.content, self.name, self.encoding)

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

    def lacks_initial_state(self, remedy: str) -> None:
        if not self.is_for_editor:
            raise self.error(None, f"there is no initial state. {remedy}")
        self.notice(None, "there is no initial state. Choose one.")

    def note_override(self, stored: str) -> None:
        if self.structure and self.structure.name != stored:
            self.notice(None, f"it is over {stored}, and was read over {self.structure.name}.")

    def tagged_structure(self) -> Structure | None:
        """The given structure, or else the one in a tag that `Target.structure_tag` made."""
        if not (tag := STRUCTURE_TAG.search(self.text)):
            return self.structure
        if tag[1] in NAMES:
            self.note_override(tag[1])
        elif not self.structure:
            fault = "its structure is not built in. Build it, and pass it to fz.load."
            raise self.error(None, fault, MissingStructure)
        return self.structure or named(tag[1])

    def letter_or_empty(self, line: int, label: str, is_a_letter_to_its_tool: bool = True) -> str:
        """What the format takes for a letter, unless `labels` says that it is the empty word."""
        if looks_empty(label) and "empty" in self.labels:
            return EMPTY
        if looks_empty(label) and not self.labels:
            if not is_a_letter_to_its_tool:
                raise self.empty_or_letter(line, label)
            self.notice(line, f"{quoted(label)} was read as a letter. " + _EMPTY_OR_LETTER)
        return label

    def empty_or_letter(self, line: int, label: str) -> InputError:
        fault = f"the label {quoted(label)} could be a letter or the empty word. "
        return self.error(line, fault + _EMPTY_OR_LETTER)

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


class Listing(Builder):
    """An automaton as a file lists it. States come in order of appearance, and letters sorted,
    after any that were declared.
    """

    def __init__(self, source: Source, structure: Structure, adds_up: bool = False) -> None:
        super().__init__(structure, adds_up=adds_up)
        self.source = source
        self.declared: dict[str, None] = {}
        self._weights: dict[str, Weight] = {}
        self._edges_left = limits.file_edges

    def weight(self, line: int | None, text: str) -> Weight:
        """The weight that some text stands for. No text stands for one."""
        if text not in self._weights:
            place = f"{self.source.place(line)}: the weight"
            self._weights[text] = self.structure.read(text, place) if text else self.structure.one
        return self._weights[text]

    def end(self, kind: str, line: int | None, state: Hashable, weight: Weight) -> None:
        """Make a state "initial" or "final"."""
        ends = self.initial if kind == "initial" else self.final
        if ends.setdefault(self.number(state), weight) != weight:
            raise self.source.error(
                line, f"{quoted(state)} is {kind} already, with another weight. Keep one of them."
            )

    def edge(self, line: int | None, edge: tuple[Hashable, str, Hashable], weight: Weight) -> None:
        """An edge between named states."""
        self._edges_left -= 1
        if self._edges_left < 0:
            fault = f"there are over {limits.file_edges:,} edges. Raise fz.limits.file_edges."
            raise self.source.error(line, fault)
        try:
            self.move(self.number(edge[0]), edge[1], self.number(edge[2]), weight)
        except RepeatedEdge:
            fault = f"the edge {quoted(edge)} is repeated"
            remedy = "Give it once, with the weight it should have."
            raise self.source.error(line, f"{fault}. {remedy}") from None

    def automaton(self) -> Automaton:
        """The automaton, with all its states and without empty moves."""
        if not self.states:
            raise self.source.error(None, "there are no states. An automaton needs one.")
        if twins := next(twin_letters(x for x in self.moves if x not in self.declared), ""):
            self.source.notice(None, f"{twins} They were read as two letters.")
        if EMPTY in self.moves:
            self.source.empty_moves = len(self.moves[EMPTY])
            purpose = f"Removing the empty moves of {self.source.name}"
            self.structure.require(SEMIRING, purpose, "Let every edge read a letter.")
        parts = self.parts(self.declared | dict.fromkeys(sorted(self.moves)))
        return Automaton.of(*without_empty_moves(parts))
