"""The weighted automaton, which is fuzzy over a lattice and classical over the Booleans."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from functools import cache, cached_property
from types import MappingProxyType
from typing import Any, Self

from fuzzyda.algebra.arrays import Matrix, Vector, as_list
from fuzzyda.algebra.frames import as_plain_row, labels_of
from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata import operators
from fuzzyda.automata import semantics as meanings
from fuzzyda.automata.bulk import in_bulk
from fuzzyda.automata.edge_arrays import EdgeArrays
from fuzzyda.automata.edges import assembled, read_edges, read_states, state_position
from fuzzyda.automata.empty_moves import without_empty_moves
from fuzzyda.automata.positions import Point, Positions, read_point
from fuzzyda.automata.words import (
    Alphabet,
    AssumedAlphabet,
    Word,
    abridged,
    check_no_new_letter,
    has_long_letters,
    letters_of,
    read_alphabet,
    read_word,
)
from fuzzyda.errors import bad_value, counted, listed, quoted
from fuzzyda.rich import Rich

Conversion = Callable[[Weight], Weight]

_MOST_LETTERS_PRINTED = 6


class Automaton(Rich):
    """An initial vector σ, a transition matrix δₓ for each letter x, and a final vector τ.

    An automaton never changes. Call it on a word for that word's weight. States are named
    a1, a2, … unless `states` names them, and letters keep the order of `transitions`. A matrix
    is a list of rows, a NumPy array, a SymPy matrix or a pandas frame, whose labels name states.

    `A | B`, `A & B` and `~A` are `union`, `intersection` and `complement`. `word in A` says that
    its weight is not zero.

    >>> A = Automaton("product", initial=[1, 0], final=[0, 1],
    ...               transitions={"x": [[0.5, 0.6], [0, 0]]})
    >>> A("xx"), A.states
    (0.3, ('a1', 'a2'))
    """

    structure: Structure
    alphabet: tuple[str, ...]
    states: Sequence[Hashable]
    initial: Vector
    transitions: Mapping[str, Matrix]
    final: Vector
    _places: Positions = MappingProxyType({})

    def __init__(
        self,
        structure: str | Structure,
        initial: Any,
        transitions: Mapping[str, Any],
        final: Any,
        states: Iterable[Hashable] | None = None,
        *,
        positions: Mapping[Any, Any] | None = None,
    ) -> None:
        structure = named(structure)
        if not isinstance(transitions, Mapping):
            raise bad_value("transitions", transitions, 'Give each letter its matrix: {"x": rows}.')
        if states is None:
            states = next(filter(None, map(labels_of, [*transitions.values(), initial])), None)
        wanted = "a list with a weight for each state"
        weights = as_list(as_plain_row(initial, None, "initial"), "initial", wanted)
        names = read_states(states, len(weights))
        alphabet = read_alphabet(list(transitions), "transitions")
        self._hold(
            names,
            Vector(
                structure, weights if isinstance(initial, Iterator) else initial, names, "initial"
            ),
            {
                letter: Matrix(structure, rows, names, f"transitions[{quoted(letter)}]")
                for letter, rows in zip(alphabet, transitions.values(), strict=True)
            },
            Vector(structure, final, names, "final"),
        )
        if positions is not None:
            vars(self)["_places"] = self.with_positions(positions)._places

    def _hold(
        self,
        states: Sequence[Hashable],
        initial: Vector,
        moves: Mapping[str, Matrix],
        final: Vector,
    ) -> None:
        vars(self).update(
            structure=initial.structure,
            alphabet=Alphabet(moves),
            states=states,
            initial=initial,
            transitions=moves if isinstance(moves, EdgeArrays) else MappingProxyType(dict(moves)),
            final=final,
        )

    @staticmethod
    def of(
        states: Sequence[Hashable],
        initial: Vector,
        transitions: Mapping[str, Matrix],
        final: Vector,
    ) -> "Automaton":
        """An automaton from parts that are known to be valid and to fit together."""
        self = object.__new__(Automaton)
        self._hold(states, initial, transitions, final)
        return self

    @staticmethod
    def from_edges(
        structure: str | Structure,
        edges: Iterable[Sequence[Any]],
        initial: Any,
        final: Any,
        states: Iterable[Hashable] | None = None,
        alphabet: Iterable[str] | None = None,
        *,
        positions: Mapping[Any, Any] | None = None,
    ) -> "Automaton":
        """An automaton from its edges (source, letter, target, weight); the weight may be left out.

        `initial` and `final` map states to weights, or name the states of weight one. Unless
        they are given, states come in order of appearance, initial ones first, and letters sorted.

        The letter "" is an empty move, and so are "ε" and "λ" unless `alphabet` lists them. Such
        moves are summed up and removed at once, which needs a semiring in which their cycles have
        a sum. `edges` may be a pandas frame with the columns from, letter, to and weight.

        >>> edges = [("p", "x", "q", 0.5)]
        >>> A = Automaton.from_edges("godel", edges, initial="p", final={"q": "1/3"})
        >>> A("x")
        1/3
        """
        structure = named(structure)
        if not (parts := in_bulk(structure, edges, initial, final, states, alphabet, widest=4)):
            moves = read_edges(structure, edges)
            parts = without_empty_moves(
                assembled(structure, moves, initial, final, states, alphabet)
            )
        return Automaton.of(*parts).with_positions(positions)

    @property
    def positions(self) -> Mapping[Hashable, Point]:
        """The (x, y) at which each state is drawn, if that was given. Equality ignores it."""
        return MappingProxyType(self._places)

    def with_positions(self, positions: Mapping[Any, Any] | None) -> Self:
        """The same automaton, drawn with its states at these (x, y), or with None by Graphviz.

        x goes right and y down, as in JFLAP, and a state is 36 wide. States may be left out.

        >>> fz.examples.thesis_4_1.with_positions({"a1": (0, 0), "a2": (120, 0)}).positions["a2"]
        (120.0, 0.0)
        """
        if not isinstance(positions, Mapping | None):
            raise bad_value("positions", positions, 'Give each state its place: {"p": (0, 0)}.')
        if not positions and not self._places:
            return self
        points = {}
        for state, point in (positions or {}).items():
            at = state_position(self._numbers, state, "A state in positions")
            points[at] = read_point(point, f"positions[{quoted(state)}]")
        placed = object.__new__(type(self))
        places = {self.states[at]: points[at] for at in sorted(points)}
        vars(placed).update(vars(self), _places=places)
        return placed

    def placed_like(self, other: "Automaton") -> Self:
        # For a result that keeps some states of the other automaton, under their names.
        kept = {state: point for state, point in other._places.items() if state in self._numbers}
        return self.with_positions(kept).assuming_alphabet(other.assumes_alphabet)

    @property
    def assumes_alphabet(self) -> bool:
        # Whether it comes from a complement for which no alphabet was given.
        return isinstance(self.alphabet, AssumedAlphabet)

    def assuming_alphabet(self, is_assumed: bool) -> Self:
        if is_assumed == self.assumes_alphabet:
            return self
        marked, kind = object.__new__(type(self)), AssumedAlphabet if is_assumed else Alphabet
        vars(marked).update(vars(self), alphabet=kind(self.alphabet))
        return marked

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError(f"An automaton never changes. Build a new one with the new {name}.")

    def __delattr__(self, name: str) -> None:
        raise AttributeError(f"An automaton never changes, so it keeps its {name}.")

    def __deepcopy__(self, memo: object) -> "Automaton":
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        return Automaton.of, (self.states, self.initial, dict(self.transitions), self.final)

    def __reduce_ex__(self, protocol: Any) -> tuple[Any, ...]:
        state = {"alphabet": self.alphabet, "_places": dict(self._places)}
        return *self.__reduce__(), state if self._places or self.assumes_alphabet else None

    def __len__(self) -> int:
        return len(self.states)

    def __contains__(self, word: Word) -> bool:
        is_misread = isinstance(word, str) and has_long_letters(self.alphabet)
        if not is_misread and not {*letters_of(word, self.alphabet)} <= {*self.alphabet}:
            check_no_new_letter(self.alphabet, letters_of(word, self.alphabet))
            return False
        return bool(self(word) != self.structure.zero)

    def __or__(self, other: "Automaton") -> Any:
        return operators.either(self, other)

    def __and__(self, other: "Automaton") -> Any:
        return operators.both(self, other)

    def __invert__(self) -> Any:
        return operators.opposite(self)

    def __call__(self, word: Word, semantics: str = "initial") -> Weight:
        """The weight of a word. The "initial", "transition" and "run" semantics are equal over a
        semiring, and may differ without the distributive laws.
        """
        meaning = meanings.named(semantics)
        if self.structure.laws >= SEMIRING:
            meaning = meanings.initial_algebra
        return meaning(self.initial, self._matrices(word), self.final)

    def _matrices(self, word: Word) -> list[Matrix]:
        return [self.transitions[self.alphabet[at]] for at in read_word(word, self.alphabet)]

    @cached_property
    def _numbers(self) -> dict[Hashable, int]:
        return {state: at for at, state in enumerate(self.states)}

    def index(self, state: Hashable) -> int:
        """The position of the state with a given name."""
        return state_position(self._numbers, state, "The state")

    def edges(self) -> Iterable[tuple[Hashable, str, Hashable, Weight]]:
        """Every transition whose weight is not zero, in the form that `from_edges` takes."""
        names = tuple(self.states)
        for letter, matrix in self.transitions.items():
            yield from ((names[p], letter, names[q], weight) for p, q, weight in matrix.support())

    def reverse(self) -> "Automaton":
        """The automaton with every arrow turned round, and σ and τ exchanged.

        Over a commutative semiring it gives each word the weight of that word read backwards.
        """
        turned = {letter: matrix.T for letter, matrix in self.transitions.items()}
        return Automaton.of(self.states, self.final, turned, self.initial).placed_like(self)

    def over(self, structure: str | Structure, convert: Conversion | None = None) -> "Automaton":
        """The same states and edges, with their weights in another structure.

        Zero and one keep their roles, so a classical automaton goes into any structure. Every
        other weight keeps its value, or goes through `convert`, and must be a weight there too.

        >>> fz.examples.thesis_4_1.over("godel")("xx"), fz.regex("a*").over("tropical")("aa")
        (1, 0)
        """
        old, new = self.structure, named(structure)
        if new is old and convert is None:
            return self
        carried = self.reweighted(new, lambda weight: carried_over(weight, old, new, convert))
        return carried.placed_like(self)

    def reweighted(self, structure: Structure, convert: Conversion) -> "Automaton":
        # `convert` takes zero to zero and one to one, and its results are known to be valid.
        names, size, convert = self.states, len(self), cache(convert)

        def vector(old: Vector) -> Vector:
            return Vector.of(structure, size, ((p, convert(w)) for p, w in old.support()), names)

        def matrix(old: Matrix) -> Matrix:
            entries = ((p, q, convert(w)) for p, q, w in old.support())
            return Matrix.of(structure, old.shape, entries, names)

        matrices = {letter: matrix(old) for letter, old in self.transitions.items()}
        return Automaton.of(names, vector(self.initial), matrices, vector(self.final))

    def right_language(self, state: Hashable) -> "Automaton":
        """The automaton for the words that lead from a state to the end."""
        return self._between(self._only(state), self.final)

    def left_language(self, state: Hashable) -> "Automaton":
        """The automaton for the words that lead from the start to a state."""
        return self._between(self.initial, self._only(state))

    def _between(self, initial: Vector, final: Vector) -> "Automaton":
        return Automaton.of(self.states, initial, self.transitions, final).placed_like(self)

    def _only(self, state: Hashable) -> Vector:
        entry = self.index(state), self.structure.one
        return Vector.of(self.structure, len(self), [entry], self.states)

    def derivative(self, word: Word, side: str = "left") -> "Automaton":
        """For a word v, the automaton of u ↦ A(vu), or with `side="right"` of u ↦ A(uv).

        >>> A = fz.examples.thesis_4_1
        >>> A.derivative("x")("x") == A("xx")
        True
        """
        initial, final = self.initial, self.final
        if side == "left":
            for matrix in self._matrices(word):
                initial = initial @ matrix
        elif side == "right":
            self.structure.require(SEMIRING, "A right derivative", "The left one always exists.")
            for matrix in reversed(self._matrices(word)):
                final = matrix @ final
        else:
            raise bad_value("side", side, 'Give "left" or "right".')
        return self._between(initial, final)

    def __eq__(self, other: object) -> bool:
        """Whether two automata have the same parts. To compare languages, use `equivalent`."""
        if not isinstance(other, Automaton):
            return NotImplemented
        parts = "structure", "alphabet", "initial", "final", "transitions", "states"
        return self is other or all(getattr(self, part) == getattr(other, part) for part in parts)

    def __hash__(self) -> int:
        return hash((self.structure, self.alphabet, len(self)))

    def summary(self) -> str:
        """The structure, the number of states and the letters, in a line."""
        letters = f"{counted(len(self.alphabet), 'letter')} ({listed(self.alphabet, 6)})"
        return f"{self.structure.name}, {counted(len(self), 'state')}, {letters}"

    def __repr__(self) -> str:
        def matrix(letter: str) -> str:
            lead = f"δ_{letter} = "
            return lead + repr(self.transitions[letter]).replace("\n", "\n" + " " * len(lead))

        lines = [f"Automaton: {self.summary()}", f"states: {listed(self.states)}"]
        matrices = abridged(self.alphabet, _MOST_LETTERS_PRINTED, matrix)
        return "\n".join([*lines, f"σ = {self.initial!r}", *matrices, f"τ = {self.final!r}"])


def carried_over(
    weight: Weight, old: Structure, new: Structure, convert: Conversion | None
) -> Weight:
    """A weight of one structure as a weight of another."""
    if weight in (old.zero, old.one):
        return new.zero if weight == old.zero else new.one
    if convert is not None:
        if not callable(convert):
            raise bad_value("convert", convert, "Give a function of a weight.")
        return new.weight(convert(weight), f"The result of convert({old.show(weight)})")
    if (converted := new.weight(weight, "A weight of the automaton")) == new.zero:
        remedy = f"That is the zero of {new.name}, so its edge would be lost. Change it."
        raise bad_value("A weight of the automaton", weight, remedy)
    return converted


def an_automaton(value: object, place: str = "A") -> Automaton:
    """An argument that must be an automaton, checked."""
    if not isinstance(value, Automaton):
        raise bad_value(place, value, "Give an automaton, such as fz.Automaton(…).")
    return value
