"""The constructions that take any automaton, and two automata on which they do not end."""

import fuzzyda as fz

CONSTRUCTIONS = [
    fz.nerode,
    fz.reduced_nerode,
    fz.myhill,
    fz.reverse_nerode,
    fz.brzozowski,
    fz.two_in_one,
    fz.reverse_two_in_one,
    fz.by_inclusion,
    fz.by_interior,
    fz.determinize,
]
ENDLESS = fz.examples.thesis_3_1
HALVING = fz.Automaton("product", [1], {"x": [[0.5]], "y": [["1/3"]]}, [1])
