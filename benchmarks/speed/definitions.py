"""The fuzzy constructions written plainly, as the baselines."""

from fractions import Fraction
from math import lcm


def search(root, child, letters):
    number, states, rows = {root: 0}, [root], []
    for state in states:
        rows.append([])
        for x in letters:
            if (new := child(state, x)) not in number:
                number[new] = len(states)
                states.append(new)
            rows[-1].append(number[new])
    return states, rows


def nerode_on_integers(A):
    """A dictionary of tuples of numerators, with sparse matrices."""
    weights = [*A.initial, *A.final, *(edge[3] for edge in A.edges())]
    one, is_godel = lcm(*(w.denominator for w in weights)), A.structure.name == "godel"
    moves = [[(p, q, int(w * one)) for p, q, w in M.support()] for M in A.transitions.values()]
    final = [int(w * one) for w in A.final]

    def child(vector, edges):
        result = [0] * len(vector)
        for p, q, w in edges:
            v = vector[p]
            term = (v if v < w else w) if is_godel else v + w - one
            if term > result[q]:
                result[q] = term
        return tuple(result)

    states, rows = search(tuple(int(w * one) for w in A.initial), child, moves)
    if is_godel:
        return rows, [max(map(min, v, final)) for v in states], one
    return rows, [max(0, max(map(int.__add__, v, final)) - one) for v in states], one


def _parts(A):
    def exact(vector):
        return tuple(map(Fraction, vector))

    return exact(A.initial), [list(map(exact, M)) for M in A.transitions.values()], exact(A.final)


def _dot(row, column):
    return max(map(min, row, column))


def _included(f, g):
    return min(1 if a <= b else b for a, b in zip(f, g, strict=True))


def _reverse_nerode(deltas, final):
    return search(final, lambda tau, delta: tuple(_dot(row, tau) for row in delta), deltas)


def brzozowski(A):
    """Over the Gödel structure, as are the two below. The second pass only picks entries."""
    initial, deltas, final = _parts(A)
    taus, rows = _reverse_nerode(deltas, final)
    root = tuple(_dot(initial, tau) for tau in taus)
    states, table = search(root, lambda v, x: tuple(v[row[x]] for row in rows), range(len(deltas)))
    return table, [state[0] for state in states]


def by_inclusion(A):
    initial, deltas, final = _parts(A)
    taus, _ = _reverse_nerode(deltas, final)
    columns = list(zip(*taus, strict=True))

    def degrees(vector):
        future = [_dot(vector, tau) for tau in taus]
        return tuple(_included(column, future) for column in columns)

    def child(d, delta):
        return degrees([_dot(d, column) for column in zip(*delta, strict=True)])

    states, table = search(degrees(initial), child, deltas)
    return table, [_dot(d, final) for d in states]


def right_invariant(A):
    _, deltas, final = _parts(A)
    phi = [[_included([b], [a]) for b in final] for a in final]
    while True:
        smaller, columns = phi, list(zip(*phi, strict=True))
        for delta in deltas:
            rows = [[_dot(row, column) for column in columns] for row in delta]
            smaller = [
                [min(old, _included(b, a)) for old, b in zip(line, rows, strict=True)]
                for line, a in zip(smaller, rows, strict=True)
            ]
        if smaller == phi:
            return phi
        phi = smaller
