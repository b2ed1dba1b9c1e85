"""Maps between deterministic automata that respect the start, the letters and the final weights."""

from collections.abc import Hashable, Iterable
from typing import Any

from fuzzyda.algebra.arrays import same_structure
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, as_deterministic
from fuzzyda.automata.words import read_word
from fuzzyda.errors import InputError, listed, quoted
from fuzzyda.rich import Rich


class Correspondence(Rich, dict[Any, Any]):
    """A dictionary that a notebook shows as arrows."""

    def __init__(self, pairs: Iterable[tuple[Any, Any]], title: str) -> None:
        super().__init__(pairs)
        self.title = title

    def name(self, member: Hashable) -> Hashable:
        """What to call a key or a value."""
        return member


def homomorphism(D: Automaton, E: Automaton) -> Correspondence | None:
    """The homomorphism from D to E as a map of state names, or None if there is none.

    Every state of D must be reachable. The map is then forced: the state that a word reaches in D
    goes to the state that it reaches in E.

    >>> A = fz.examples.thesis_3_2
    >>> homomorphism(fz.nerode(A), fz.minimize(fz.nerode(A)))
    {'σ_ε': 'q_ε', 'σ_x': 'q_x', 'σ_xx': 'q_xx', 'σ_xxx': 'q_xx', 'σ_xxxx': 'q_xx'}
    """
    D, E = as_deterministic(D), as_deterministic(E, "E")
    if (image := forced_map(D, E)) is None:
        return None
    pairs = ((D.states[p], E.states[q]) for p, q in sorted(image.items()))
    return Correspondence(pairs, "Homomorphism")


def isomorphism(D: Automaton, E: Automaton) -> Correspondence | None:
    """The one-to-one homomorphism from D onto E, or None if they differ in more than names."""
    D, E = as_deterministic(D), as_deterministic(E, "E")
    found = homomorphism(D, E)
    if found and len(set(found.values())) == len(D) == len(E):
        return Correspondence(found.items(), "Isomorphism")
    return None


def forced_map(D: DeterministicAutomaton, E: DeterministicAutomaton) -> dict[int, int] | None:
    """The homomorphism as a map of state numbers."""
    same_structure(D.structure, E.structure)
    if set(D.alphabet) != set(E.alphabet):
        raise InputError(
            f"D has the letters {listed(D.alphabet)} and E has {listed(E.alphabet)}. "
            "Give both the same alphabet."
        )
    ours = D.successors.tolist()
    theirs = E.successors[:, read_word(D.alphabet, E.alphabet)].tolist()
    image, reached = {0: 0}, [0]
    for state in reached:
        if D.tree.final[state] != E.tree.final[image[state]]:
            return None
        for target, wanted in zip(ours[state], theirs[image[state]], strict=True):
            if target not in image:
                reached.append(target)
            if image.setdefault(target, wanted) != wanted:
                return None
    if len(image) < len(D):
        lost = next(D.states[at] for at in range(len(D)) if at not in image)
        raise InputError(
            f"No word reaches the state {quoted(lost)} of D, so nothing fixes its image. "
            "Use fz.nerode(D), which keeps the reachable states."
        )
    return image
