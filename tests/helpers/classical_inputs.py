"""Random expressions, each in the library's spelling and in Python's, and random tables."""

from hypothesis import strategies as st

import fuzzyda as fz
from tests.helpers.definitions import words

ATOMS = [("a", "a"), ("b", "b")] * 3 + [("ε", ""), ("λ", ""), ("∅", "(?!)")]


def expressions(most_atoms=6):
    def combined(parts):
        def binary(first, second, signs):
            return f"({first[0]}{signs[0]}{second[0]})", f"(?:{first[1]}{signs[1]}{second[1]})"

        def repeated(part, signs):
            return f"{part[0]}{signs[0]}", f"(?:(?:{part[1]}){signs[1]})"

        joints = st.sampled_from([("+", "|"), (" ∪ ", "|"), ("", ""), ("·", "")])
        loops = st.sampled_from([("*", "*"), ("^*", "*"), ("⁺", "+"), ("^+", "+")])
        return st.builds(binary, parts, parts, joints) | st.builds(repeated, parts, loops)

    return st.recursive(st.sampled_from(ATOMS), combined, max_leaves=most_atoms)


@st.composite
def tables(draw, structure="boolean", finals=(0, 1), most_states=6, acyclic=False):
    """Deterministic automata over a and b, which may have unreachable states."""
    size = draw(st.integers(1, most_states))
    rows = [
        [draw(st.integers(min(p + 1, size - 1) if acyclic else 0, size - 1)) for _ in "ab"]
        for p in range(size)
    ]
    final = [draw(st.sampled_from(finals)) for _ in rows]
    final[-1] *= not acyclic
    return fz.DeterministicAutomaton(structure, "ab", rows, final)


def run(D, state, word):
    """The final weight after a word from a numbered state."""
    for letter in word:
        state = D.successors[state][D.alphabet.index(letter)]
    return D.final[state]


WORDS = words(5, "ab")  # Enough to reach, and to separate, any of six states.
any_tables = tables() | tables("godel", (0, 0.5, 1))


def future(D, state):
    return [run(D, state, word) for word in WORDS]
