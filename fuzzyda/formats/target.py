"""What every writer starts from, and the checks that keep it from losing anything."""

import re
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field
from decimal import Decimal, localcontext
from fractions import Fraction

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import NAMES, named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, option, quoted
from fuzzyda.regular.expression import Regex
from fuzzyda.rich import Notation

_RENAME = "To let it number them, give " + option("rename", True)
_CONTROLS = re.compile("[\0-\x08\x0a-\x1f\x7f-\x9f\ud800-\udfff\ufeff\ufffe\uffff]")


def is_built_in(structure: Structure) -> bool:
    """Whether its name alone gives this structure when the file is read."""
    return structure.name in NAMES and structure is named(structure.name)


@dataclass
class Target:
    """The `title` of a format, the options of `save`, and the `notices` that its writer leaves."""

    title: str
    rename: bool = False
    notices: list[str] = field(default_factory=list)

    def refusal(self, what: str, remedy: str = "") -> InputError:
        remedy = remedy + ", or save" if remedy else "Save"
        return InputError(f"{self.title} cannot hold {what}. " + remedy + " it as .json.")

    def require_boolean(self, A: Automaton) -> None:
        if A.structure is not named("boolean"):
            raise self.refusal(f"weights, and this automaton is over {A.structure.name}")

    def note_structure(self, structure: Structure, assumed: str) -> None:
        if structure is not named(assumed):
            self.notices.append(
                f"{self.title} does not record the structure, {structure.name}. Name it when you "
                "read the file."
            )

    def structure_tag(self, structure: Structure) -> str:
        """A word that names the structure, for a format that has no place for it."""
        return f"<structure:{structure.name if is_built_in(structure) else 'own'}>"

    def texts(self, names: Iterable[Hashable], kind: str, controls: str = "") -> list[str]:
        """Names as text, all different, and with no control character but some `controls`."""
        texts: dict[str, Hashable] = {}
        for name in names:
            if (text := str(name)) in texts:
                both = f"both {quoted(texts[text])} and {quoted(name)}, which are the same as text"
                raise self.refusal(both, "Rename one")
            if set(_CONTROLS.findall(text)).difference(controls):
                raise self.refusal(f"the control character in the {kind} {quoted(name)}")
            texts[text] = name
        return list(texts)

    def drop_state_names(self, A: Automaton) -> None:
        """Refuse names that say more than a number would, unless the user lets them go."""
        if self.rename:
            return
        for name in A.states:
            if not isinstance(name, Notation) and not re.fullmatch(r"[aq]?\d+|sink", str(name)):
                raise self.refusal(f"names of states, such as {quoted(name)}", _RENAME)

    def drop_letter_names(self, A: Automaton, numbered: tuple[str, ...]) -> None:
        for ours, theirs in zip(A.alphabet, numbered, strict=True):
            if ours != theirs and not self.rename:
                lost = f"names of letters: {quoted(ours)} would come back as {quoted(theirs)}"
                raise self.refusal(lost, _RENAME)

    def weight(self, structure: Structure, weight: Weight) -> str:
        """A weight as text that reads back as that weight."""
        text = structure.show(weight)
        if text != text.strip() or _CONTROLS.search(text) or not structure.reads_back(weight):
            raise self.refusal(f"the weight {quoted(weight)}, which would not be read back")
        return text

    def decimal(self, weight: Weight) -> str:
        """A weight as a number that other programs can read."""
        if isinstance(weight, float):
            return "Infinity" if weight > 0 else "-Infinity"
        if isinstance(weight, Fraction | int):
            top, bottom = weight.numerator, weight.denominator
            if not pow(10, bottom.bit_length(), bottom):
                with localcontext(prec=top.bit_length() + bottom.bit_length() + 1):
                    return f"{Decimal(top) / bottom:f}"
        raise self.refusal(f"the weight {quoted(weight)}, which is no decimal number")


def has_long_names(A: Automaton) -> bool:
    """Whether a construction's names would dwarf the rest of a file.

    It names each state after a word, so the names of a long cycle grow with its square.
    """
    if isinstance(A, Regex):
        return False
    room = max(1_000_000, 100 * len(A))
    for name in A.states:
        if not isinstance(name, Notation):
            return False
        room -= len(name)
        if room < 0:
            return True
    return False


def numbered(A: Automaton) -> Automaton:
    return Automaton.of([f"q{at}" for at in range(len(A))], A.initial, A.transitions, A.final)


def positions(A: Automaton) -> list[tuple[int, str, int, Weight]]:
    """The edges between numbered states, by source, then letter, then target."""
    matrices = enumerate(A.transitions.values())
    edges = sorted((p, x, q, w) for x, matrix in matrices for p, q, w in matrix.support())
    return [(p, A.alphabet[x], q, weight) for p, x, q, weight in edges]
