"""The sentences of feedback on automata and tables, each with its check."""

import re
from itertools import permutations
from operator import ne

import fuzzyda as fz
from tests.helpers.definitions import words
from tests.helpers.exercise_markers import MARKERS, algebra, plain, same_language
from tests.practice.claims import claim, number, reached, vector_after, weight, word
from tests.practice.known_mistakes import wrong_rules

TITLE = "the [A-Za-z -]+?"
VERTEX = r"\w_@ = (?:[^=]*? = )??([({][^=]*?[)}])"


def short_words(a, length=5):
    return words(length, "".join(a.right.alphabet))


def state_pairs(a):
    """The states of yours and of the right automaton that one word reaches, with a first word."""
    waiting, found = [""], {}
    for u in waiting:
        pair = "".join(reached(a.yours, u)), "".join(reached(a.right, u))
        if found.setdefault(pair, u) == u:
            waiting += [u + x for x in a.right.alphabet]
    return found


def with_target(A, p, x, q):
    edges = [(*edge[:2], q, edge[3]) if edge[:2] == (p, x) else edge for edge in A.edges()]
    initial, final = (dict(zip(A.states, each, strict=True)) for each in (A.initial, A.final))
    return fz.Automaton.from_edges(A.structure, edges, initial, final, A.states, A.alphabet)


@claim(r"On @ yours gives # and should give #\.")
def _(a, u, got, due):
    return weight(a.yours, u) == number(got) != number(due) == weight(a.right, u)


@claim(r"Yours (accepts|rejects) @, and should not\.")
def _(a, verb, u):
    return weight(a.yours, u) == (verb == "accepts") != weight(a.right, u)


@claim(r"Your run: (.*?)\.(?= |$)")
def _(a, run):
    letters = "".join(re.findall(r" –(\w)→ ", run))
    for at, stage in enumerate(re.split(r" –\w→ ", run)):
        vector, states = vector_after(a.yours, letters[:at]), reached(a.yours, letters[:at])
        name, _, degree = stage.partition(" with ")
        if stage[0] == "(":
            assert vector == tuple(map(number, stage[1:-1].split(", ")))
        else:
            assert states == [each for each in re.findall(r"\w+", name) if each != "sink"]
            assert not degree or number(degree) in vector
    return True


@claim(r"Yours is right for the words read the other way round\.")
def _(a):
    return all(weight(a.yours, u) == weight(a.right, u[::-1]) for u in short_words(a))


@claim(r"Your weights on short words fit a common slip\. (.*?)\.(?: This uses .*?\.(?= |$))?")
def _(a, name):
    P = plain(a.A.reverse() if a.e.kind == "reverse_nerode" else a.A)
    flipped = {x: tuple(zip(*delta, strict=True)) for x, delta in P.transitions.items()}
    ways = [("δ is on the wrong side", P.algebra, flipped)]
    if a.A.structure.name in ("godel", "lukasiewicz", "product", "boolean"):
        ways += [(each, s, P.transitions) for each, s in wrong_rules(a.A.structure.name)]

    def weigh(u, s, matrices):
        def dot(row, column):
            first, *rest = map(s.mul, row, column)
            for term in rest:
                first = s.add(first, term)
            return first

        v = P.initial
        for x in u:
            v = [dot(v, column) for column in zip(*matrices[x], strict=True)]
        return dot(v, P.final)

    weights = {u: weight(a.yours, u) for u in short_words(a)}
    fitting = {each for each, *way in ways if all(weigh(u, *way) == weights[u] for u in weights)}
    if a.A.structure.name == "boolean":  # There all t-norms are one, and no terms are added.
        fitting &= {"δ is on the wrong side", "Min and max are swapped"}
    return fitting == {name}


@claim("The language is right, but")
def _(a):
    return same_language(plain(a.yours), plain(a.right))


@claim(rf"this is not {TITLE}\.")
def _(a):
    return not MARKERS[a.e.kind](a.yours, **a.e.given)


@claim(r"(?:the automaton|Yours) is not (?:crisp-)?deterministic: state '@' has (.*?) on '@'\.")
def _(a, p, fault, x):
    weights = [edge[3] for edge in a.yours.edges() if edge[:2] == (p, x)]
    return len(weights) > 1 if fault == "two transitions" else {*weights} - {1}


@claim(r"no word reaches @\.")
def _(a, p):
    return p not in {yours for yours, _ in state_pairs(a)}


@claim(rf"states @ and @ can merge: they are one in {TITLE}\.")
def _(a, p, q):
    images = [{right for yours, right in state_pairs(a) if yours == each} for each in (p, q)]
    return p != q and images[0] == images[1] and len(images[0]) == 1


@claim(r"you have merged too much\.")
def _(a):
    yours, right = zip(*state_pairs(a), strict=True)
    return len(set(yours)) < len(set(right)) == len(right)


@claim(r"The transition from @ on @ is wrong\. It should lead to @\.")
def _(a, p, x, q):
    a.cell = p, x
    assert (p, x, q) not in [edge[:3] for edge in a.yours.edges()]
    if MARKERS[a.e.kind](with_target(a.yours, p, x, q), **a.e.given):
        return True
    # Otherwise the first words of p and q must be joined by that letter in the right automaton.
    first = {yours: u for (yours, _), u in reversed(state_pairs(a).items())}
    return reached(a.right, first[p] + x) == reached(a.right, first[q])


@claim(
    r"The transition from @ on @ is wrong\. In yours, @ and @ both lead to @\. "
    rf"In {TITLE} they lead to different states\."
)
def _(a, p, x, u, v, q):
    a.cell = p, x
    in_yours = reached(a.yours, u) == reached(a.yours, v) == [q] and reached(a.yours, u[:-1]) == [p]
    return in_yours and u[-1] == x and reached(a.right, u) != reached(a.right, v)


@claim(r"The transition from @ on @ is wrong\. It should lead to a sink, from .*? weighs #\.")
def _(a, p, x, zero):
    a.cell = p, x
    u = next(u for (yours, _), u in state_pairs(a).items() if yours == p)
    return {weight(a.right, u + x + v) for v in short_words(a, 3)} == {number(zero)}


@claim(r"The transition from @ on @ is (?:wrong|missing)\. Its weight should be #\.")
def _(a, p, x, due):
    a.cell = p, x
    [source, *_] = [right for yours, right in state_pairs(a) if yours == p]
    [got], [right] = (
        [edge[3] for edge in A.edges() if edge[:2] == (state, x)]
        for A, state in ((a.yours, p), (a.right, source))
    )
    return got != right == number(due)


@claim(r"The transition from @ on @ is missing\. (?:It should lead to \w+|.* needs a state)\.")
def _(a, p, x):
    a.cell = p, x
    return (p, x) not in [edge[:2] for edge in a.yours.edges()]


@claim(r"The final weight of @ is wrong\. The word @ ends there, so it should be #\.")
def _(a, p, u, due):
    [state] = reached(a.right, u)
    return reached(a.yours, u) == [p] and a.yours.final[p] != a.right.final[state] == number(due)


def is_vertex(a, u, shown):
    """Whether a word's vertex is as shown. The reverse tree names a vertex from right to left."""
    u = word(u)[::-1] if a.e.kind == "reverse_nerode" else word(u)
    if a.e.kind == "cut_at_threshold":
        vector = ["tiny" if 0 < w < a.threshold else w for w in vector_after(a.A, u)]
        return u, vector == [*map(number, shown[1:-1].split(", "))]
    [state] = reached(a.e.answer, u)
    label = a.e.answer.labels[a.e.answer.index(state)]
    if a.e.kind == "nerode":
        assert tuple(label) == vector_after(a.A, u)
    return u, str(label).replace("'", "") == shown


@claim(rf"Your state @ stands for {VERTEX}\.")
def _(a, p, name, shown):
    a.source, is_right = is_vertex(a, name, shown)
    return is_right and reached(a.yours, a.source) == [p]


@claim(rf"Its child is {VERTEX}(?:, which is \w_@)?\.")
def _(a, name, shown, same):
    u, is_right = is_vertex(a, name, shown)
    return is_right and u == a.source + a.cell[1] and (not same or is_vertex(a, same, shown)[1])


@claim(rf"Your transition leads to {VERTEX}\.")
def _(a, name, shown):
    u, is_right = is_vertex(a, name, shown)
    [target] = reached(a.yours, a.source + a.cell[1])
    if not is_right or reached(a.yours, u) == [target]:
        return is_right
    # The first word of that state may itself take the wrong transition.
    repairs = (with_target(a.yours, *a.cell, q) for q in a.yours.states)
    return any(reached(B, u) == [target] and MARKERS[a.e.kind](B, **a.e.given) for B in repairs)


@claim(r"The word @ leads to @, so this transition is for @\.")
def _(a, u, p, longer):
    return reached(a.yours, u) == [p] and longer == word(u) + a.cell[1]


@claim(r"No suffix separates @ from @\.")
def _(a, u, v):
    return all(weight(a.right, u + z) == weight(a.right, v + z) for z in short_words(a, 4))


@claim(r"The suffix @ separates @ from @: @ is in the language, and @ is not\.")
def _(a, z, u, v, inside, outside):
    are_those = {word(inside), word(outside)} == {word(u + z), word(v + z)}
    return are_those and weight(a.right, inside) and not weight(a.right, outside)


@claim(r"Your state @ stands for @ of the given automaton, where h\(@\) = @ takes (.*?)\.")
def _(a, p, source, x, image, path):
    states, edges = re.split(r" –\w→ ", path), [edge[:3] for edge in a.D.edges()]
    are_edges = all(edge in edges for edge in zip(states, image, states[1:], strict=False))
    is_whole = len(states) == len(image) + 1 and states[0] == source
    return are_edges and is_whole and a.h[x] == image and (p, source) in state_pairs(a)


@claim(r"Yours gives @ the weight 0\. A weight of exactly # is kept\.")
def _(a, u, t):
    return weight(a.yours, u) == 0 and weight(a.A, u) == number(t) == a.threshold


@claim(r"Yours gives @ its true weight, #\. That is below #\.")
def _(a, u, w, t):
    return weight(a.yours, u) == weight(a.A, u) == number(w) < number(t) == a.threshold


@claim(r"You have changed # weights, and may change only one\.")
def _(a, count):
    def listed(P, order):
        ends = [vector[p] for vector in (P.initial, P.final) for p in order]
        return ends + [P.transitions[x][p][q] for x in "xy" for p in order for q in order]

    given, orders = listed(plain(a.A), range(3)), permutations(range(3))
    return number(count) == min(sum(map(ne, given, listed(plain(a.yours), o))) for o in orders)


def size(title, A):
    methods = {
        "Nerode": fz.nerode,
        "forward": fz.nerode,
        "backward": fz.reverse_nerode,
        "reduced Nerode": fz.reduced_nerode,
        "Brzozowski": fz.brzozowski,
        "two-in-one": fz.two_in_one,
        "automaton by degrees of language inclusion": fz.by_inclusion,
        "interior": fz.by_interior,
    }
    return len(methods[title](A))


@claim(r"For yours, the (.*?)(?: automaton)? has # states?, and (?:not #|it should have more)\.")
def _(a, title, found, due):
    is_wrong = number(found) != number(due) == a.size if due else number(found) <= a.size
    return size(title, a.yours) == number(found) and is_wrong


@claim(r"Your @ tree has # states? and your @ tree has #\. That should be at least #\.")
def _(a, winner, small, loser, large, least):
    sizes = size(winner, a.yours), size(loser, a.yours)
    return sizes == (int(small), int(large)) and sizes[1] < int(least) == sizes[0] + a.lead


@claim(r"Yours gives every word the degree #\.")
def _(a, degree):
    return {weight(a.yours, u) for u in short_words(a)} == {number(degree)}


@claim(r"The automaton (accepts|rejects) @, which is (?:not )?in your h\(L\)\.")
def _(a, verb, u):
    one = algebra(a.D.structure).one
    return (weight(a.D, u) == one) == (verb == "accepts") != weight(a.yours.image(a.L), u)
