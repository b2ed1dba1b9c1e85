"""The random automata of `fz.examples`."""

import fuzzyda as fz


def test_random_automata_follow_their_seed():
    first, again, other = (fz.examples.random_automaton(seed=seed) for seed in (1, 1, 2))
    assert first == again != other
    assert all(len(fz.examples.random_automaton(name, 3)) == 3 for name in fz.structures.NAMES)
