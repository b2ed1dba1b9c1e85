"""An automaton while it is being edited, when some of its cells may be wrong."""

import re
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count
from string import ascii_letters
from typing import Any

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.positions import read_point
from fuzzyda.display.diagrams import is_placed
from fuzzyda.errors import InputError, quoted
from fuzzyda.formats.json_values import from_json, structure_from_json, structure_to_json, to_json
from fuzzyda.widgets.labels import read_label
from fuzzyda.widgets.pasting import block_of, unquoted

MOST_STATES, MOST_LETTERS = 40, 12
INITIAL, FINAL = -2, -1

Address = tuple[int, int, int]
"""A grid, a row and a column. The grid is `INITIAL`, `FINAL` or the number of a letter."""


def read_cell(structure: Structure, text: str) -> Weight:
    """The weight that is typed in a cell. An empty cell is zero."""
    return structure.read(unquoted(text), "This") if text.strip() else structure.zero


@dataclass(frozen=True)
class Cell:
    """What was typed, and its weight or the reason why it has none."""

    text: str
    weight: Weight = None
    fault: str = ""

    @staticmethod
    def of(structure: Structure, weight: Weight) -> "Cell":
        return Cell(structure.show(weight), weight)

    @staticmethod
    def typed(structure: Structure, text: str) -> "Cell":
        try:
            return Cell.of(structure, read_cell(structure, text))
        except InputError as error:
            return Cell(text, fault=str(error))

    @staticmethod
    def in_label(structure: Structure, text: str | None) -> "Cell":
        """What follows the slash. A diagram puts a fraction in brackets, and so may the user."""
        if text is None:
            return Cell.of(structure, structure.one)
        cell = Cell.typed(structure, text)
        is_bracketed = cell.fault and re.fullmatch(r"\(.+\)", text)
        return Cell.typed(structure, text[1:-1]) if is_bracketed else cell


@dataclass(frozen=True)
class Draft:
    """Each edit gives a new draft, so to undo is to go back to one. Absent cells are zero.

    `unread` has the labels of arrows that could not be put into cells. The `places` of the states
    go into the automaton once it `is_drawn`, and not while it has only been typed.
    """

    structure: Structure
    states: tuple[Hashable, ...]
    letters: tuple[str, ...]
    cells: Mapping[Address, Cell]
    unread: Mapping[tuple[int, int], Cell] = field(default_factory=dict)
    places: Mapping[int, complex] = field(default_factory=dict)
    is_drawn: bool = False

    @staticmethod
    def of(A: Automaton) -> "Draft":
        if len(A) > MOST_STATES or len(A.alphabet) > MOST_LETTERS:
            raise InputError(
                f"The editor holds {MOST_STATES} states and {MOST_LETTERS} letters, and this "
                f"automaton has {len(A):,} and {len(A.alphabet):,}. Edit it in code instead."
            )
        weights = {(INITIAL, 0, at): weight for at, weight in A.initial.support()}
        weights |= {(FINAL, at, 0): weight for at, weight in A.final.support()}
        for x, matrix in enumerate(A.transitions.values()):
            weights |= {(x, p, q): weight for p, q, weight in matrix.support()}
        cells = {address: Cell.of(A.structure, weight) for address, weight in weights.items()}
        places = {A.index(state): complex(*point) for state, point in A.positions.items()}
        places = places if is_placed(A) else {}
        return Draft(A.structure, tuple(A.states), A.alphabet, cells, {}, places, bool(places))

    def as_data(self) -> dict[str, Any]:
        """What the page shows, wrong cells too, as JSON."""
        return {
            "structure": _structure_as_data(self.structure),
            "states": list(map(_name_as_data, self.states)),
            "letters": list(self.letters),
            "cells": [[*address, cell.text] for address, cell in self.cells.items()],
            "unread": [[*ends, cell.text] for ends, cell in self.unread.items()],
            "places": [[point.real, point.imag] for _, point in sorted(self.places.items())],
            "is_drawn": self.is_drawn,
        }

    def from_data(self, data: Any) -> "Draft":
        """The draft that `as_data` described. This one supplies what JSON cannot hold: a structure
        that is given by code, with its weights, and names that are any objects.
        """
        try:
            is_same = data["structure"] == _structure_as_data(self.structure)
            structure = self.structure if is_same else structure_from_json(data["structure"])
            names = {repr(_name_as_data(state)): state for state in self.states}
            states = [names.get(repr(each), from_json(each, "A name")) for each in data["states"]]
            empty = Draft.of(Automaton.from_edges(structure, [], [], [], states, data["letters"]))
            known = {cell.text: cell for cell in self.cells.values() if is_same}
            cells = {}
            for grid, row, column, text in data["cells"]:
                height, width = empty.shape(grid)
                is_inside = row in range(height) and column in range(width)
                if is_inside and grid in range(INITIAL, len(empty.letters)):
                    if text not in known:
                        known[text] = Cell.typed(structure, text)
                    cells[grid, row, column] = known[text]
            draft = replace(empty, cells=cells)
            for p, q, text in data.get("unread", ())[: len(states) ** 2]:
                draft = draft.labelled(p, q, text)
            for at, (x, y) in enumerate(data.get("places", ())):
                draft = draft.moved(at, x, y)
            return replace(draft, is_drawn=bool(data.get("is_drawn", draft.is_drawn)))
        except InputError:
            raise
        except (AttributeError, LookupError, TypeError, ValueError):
            raise InputError("This is not what an editor saves.") from None

    def positions(self) -> dict[Hashable, tuple[float, float]]:
        places = sorted(self.places.items()) if self.is_drawn else []
        return {self.states[at]: (point.real, point.imag) for at, point in places}

    def automaton(self) -> Automaton | None:
        """The automaton, unless a cell or a label is wrong."""
        if self.unread or any(cell.fault for cell in self.cells.values()):
            return None
        builder = Builder(self.structure, self.states)
        for (grid, row, column), cell in sorted(self.cells.items()):
            if grid == INITIAL:
                builder.initial[column] = cell.weight
            elif grid == FINAL:
                builder.final[row] = cell.weight
            else:
                builder.move(row, self.letters[grid], column, cell.weight)
        return Automaton.of(*builder.parts(self.letters)).with_positions(self.positions())

    def shape(self, grid: int) -> tuple[int, int]:
        return 1 if grid == INITIAL else len(self.states), 1 if grid == FINAL else len(self.states)

    def filled(self, grid: int, row: int, column: int, text: str) -> "Draft":
        """With a cell typed at a place, or a block pasted there: a text with a tab or line break.

        States are added if it needs them.
        """
        block = block_of(self.structure, text) if re.search(r"[\t\r\n]", text) else [[text]]
        height, width = len(block), max(map(len, block))
        if grid in (INITIAL, FINAL):
            if min(height, width) > 1:
                raise InputError(
                    f"That is {height} × {width} cells. Paste one row or one column here."
                )
            texts = list(chain(*block))
            block = [texts] if grid == INITIAL else [[each] for each in texts]
        needed, draft = max(row + len(block), column + max(map(len, block))), self
        while len(draft.states) < needed:
            draft = draft.with_state()
        typed = {
            (grid, row + i, column + j): Cell.typed(self.structure, each)
            for i, line in enumerate(block)
            for j, each in enumerate(line)
        }
        retyped = {(p, q) for grid, p, q in typed if grid >= 0}
        unread = {ends: cell for ends, cell in self.unread.items() if ends not in retyped}
        return replace(draft, cells={**self.cells, **typed}, unread=unread)

    def labelled(self, p: int, q: int, text: str) -> "Draft":
        """With the label of an arrow typed in. New letters are added, and no text removes it."""
        self._require_states(p, q)
        unread = {ends: cell for ends, cell in self.unread.items() if ends != (p, q)}
        try:
            moves = dict(read_label(text, self.letters))
            letters = tuple(dict.fromkeys([*self.letters, *moves]))
            if len(letters) > MOST_LETTERS:
                raise InputError(f"The editor holds at most {MOST_LETTERS} letters.")
        except InputError as error:
            return replace(self, unread=unread | {(p, q): Cell(text, fault=str(error))})
        cells = {at: cell for at, cell in self.cells.items() if at[0] < 0 or at[1:] != (p, q)}
        for letter, weight in moves.items():
            cells[letters.index(letter), p, q] = Cell.in_label(self.structure, weight)
        return replace(self, letters=letters, cells=cells, unread=unread)

    def arrow_name(self, p: int, q: int) -> str:
        source, target = self.states[p], self.states[q]
        return f"Loop at {source}" if p == q else f"Arrow from {source} to {target}"

    def moved(self, at: int, x: float, y: float) -> "Draft":
        self._require_states(at)
        point = complex(*read_point((x, y), "The position"))
        return replace(self, places={**self.places, at: point}, is_drawn=True)

    def _require_states(self, *numbers: int) -> None:
        if not all(number in range(len(self.states)) for number in numbers):
            raise InputError("That state has been removed meanwhile.")

    def with_state(self, *point: float) -> "Draft":
        if len(self.states) == MOST_STATES:
            raise InputError(f"The editor holds at most {MOST_STATES} states.")
        taken = set(map(str, self.states))
        new = next(name for name in _names_after(self.states) if str(name) not in taken)
        larger = replace(self, states=(*self.states, new))
        return larger.moved(len(self.states), *point) if point else larger

    def with_letter(self) -> "Draft":
        if len(self.letters) == MOST_LETTERS:
            raise InputError(f"The editor holds at most {MOST_LETTERS} letters.")
        names: Any = "abcdefghijklm" if "a" in self.letters else "xyzwvutsrqpon"
        if self.letters and self.letters[-1][-1].isdigit():
            names = _names_after(self.letters)
        new = next(letter for letter in names if letter not in self.letters)
        return replace(self, letters=(*self.letters, new))

    def without_state(self, at: int) -> "Draft":
        if len(self.states) == 1:
            raise InputError("An automaton needs a state, so the last one stays.")
        cells = {
            (g, i - 1 if i > at else i, j - 1 if j > at else j): cell
            for (g, i, j), cell in self.cells.items()
            if (i != at or g == INITIAL) and (j != at or g == FINAL)
        }
        number = {old: old - 1 if old > at else old for old in range(len(self.states)) if old != at}
        return replace(
            self,
            states=self.states[:at] + self.states[at + 1 :],
            cells=cells,
            unread={
                (number[p], number[q]): c for (p, q), c in self.unread.items() if at not in (p, q)
            },
            places={number[old]: point for old, point in self.places.items() if old != at},
        )

    def without_letter(self, at: int) -> "Draft":
        cells = {
            (g - 1 if g > at else g, i, j): cell
            for (g, i, j), cell in self.cells.items()
            if g != at
        }
        return replace(self, letters=self.letters[:at] + self.letters[at + 1 :], cells=cells)

    def with_state_named(self, at: int, name: str) -> "Draft":
        return replace(self, states=_renamed(self.states, at, name, "state"))

    def with_letter_named(self, at: int, name: str) -> "Draft":
        return replace(self, letters=_renamed(self.letters, at, name, "letter"))

    def over(self, structure: Structure) -> "Draft":
        """In another structure. Zero and one become its own, so the diagram keeps its arrows."""
        neutral = {self.structure.zero: structure.zero, self.structure.one: structure.one}
        cells = {
            address: Cell.of(structure, neutral[cell.weight])
            if not cell.fault and cell.weight in neutral
            else Cell.typed(structure, cell.text)
            for address, cell in self.cells.items()
        }
        return replace(self, structure=structure, cells=cells)


def _structure_as_data(structure: Structure) -> Any:
    try:
        return structure_to_json(structure)
    except InputError:
        return structure.name


def _name_as_data(name: Hashable) -> Any:
    try:
        return to_json(name, "the name")
    except InputError:
        return str(name)


def _names_after(names: Sequence[Hashable]) -> Iterator[Hashable]:
    """Names that go on from the last one that counts: q3 after q2, 3 after 2, and r after q."""
    for name in reversed(names):
        if type(name) is int:
            yield from count(name + 1)
        elif numbered := re.fullmatch(r"(.*?)([0-9]{1,6})", str(name)):
            stem, figures = numbered.groups()
            yield from (f"{stem}{number:0{len(figures)}}" for number in count(int(figures) + 1))
    if len(last := str(names[-1])) == 1 and last in ascii_letters:
        later = ascii_letters.partition(last)[2]
        yield from (letter for letter in later if letter.islower() == last.islower())
    yield from (f"q{number}" for number in count(len(names) + 1))


def _renamed(names: tuple[Any, ...], at: int, typed: str, kind: str) -> tuple[Any, ...]:
    name = typed.strip()
    if name == str(names[at]):
        return names
    if not name:
        raise InputError(f"A {kind} needs a name, so {quoted(names[at])} keeps its own.")
    if name in map(str, names):
        raise InputError(f"There is a {kind} {quoted(name)} already. Choose another name.")
    return (*names[:at], name, *names[at + 1 :])
