"""Homomorphisms between deterministic automata."""

from hypothesis import given

import fuzzyda as fz
from tests.helpers.definitions import plain_automata, words


@given(plain_automata("godel"))
def test_a_homomorphism_follows_every_word(plain):
    D, M = fz.nerode(plain.automaton), fz.brzozowski(plain.automaton)
    image = fz.homomorphism(D, M)
    assert all(image[D.states[D.after(word)]] == M.states[M.after(word)] for word in words(4))
    assert (fz.isomorphism(D, M) is not None) == (len(D) == len(M))
    assert (fz.homomorphism(M, D) is not None) == (len(D) == len(M))


def test_a_homomorphism_respects_final_weights():
    D, E = (fz.DeterministicAutomaton("godel", "x", [[0]], [weight]) for weight in (1, 0.5))
    assert fz.homomorphism(D, E) is None
