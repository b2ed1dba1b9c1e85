"""Two automata that read one word in step."""

from fuzzyda.algebra import budget
from fuzzyda.algebra.limits import limits
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import Builder
from fuzzyda.automata.reshape import trim


def in_step(A: Automaton, B: Automaton) -> Automaton:
    """The useful pairs of states, with the products of the weights. A and B share their letters."""
    mul, builder = A.structure.mul, Builder(A.structure)
    pairs: list[tuple[int, int]] = []
    numbers: dict[tuple[int, int], int] = {}

    def number(p: int, q: int) -> int:
        if (p, q) not in numbers:
            numbers[p, q] = builder.number((A.states[p], B.states[q]))
            pairs.append((p, q))
        return numbers[p, q]

    def require_room(edges: int) -> None:
        if edges > limits.edges:
            budget.refuse("edges", f"the product has over {limits.edges:,} edges")

    require_room(edges := len([*A.initial.support()]) * len([*B.initial.support()]))
    for p, a in A.initial.support():
        for q, b in B.initial.support():
            builder.initial[number(p, q)] = mul(a, b)
    if not pairs:
        number(0, 0)  # An automaton has at least one state.
    rows = [(x, A.transitions[x].supports(), B.transitions[x].supports()) for x in A.alphabet]
    finals_of_a, finals_of_b = dict(A.final.support()), dict(B.final.support())
    for source, (p, q) in enumerate(pairs):
        if p in finals_of_a and q in finals_of_b:
            builder.final[source] = mul(finals_of_a[p], finals_of_b[q])
        for letter, ours, theirs in rows:
            if p in ours and q in theirs:
                require_room(edges := edges + len(ours[p]) * len(theirs[q]))
                for r, a in ours[p].items():
                    for s, b in theirs[q].items():
                        builder.move(source, letter, number(r, s), mul(a, b))
    return trim(Automaton.of(*builder.parts(A.alphabet)))
