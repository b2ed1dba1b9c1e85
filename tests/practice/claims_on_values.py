"""The sentences of feedback on numbers, vectors, relations and words, each with its check."""

import re
from itertools import product

import fuzzyda as fz
from tests.helpers.definitions import ALGEBRAS, words
from tests.helpers.exercise_markers import MARKERS, plain, rows, taus
from tests.practice import known_mistakes
from tests.practice.claims import claim, number, reached, vector_after, weight, word

ARITHMETIC = known_mistakes.KINDS
PLACE = r"(\w+(?:, \w+)?)"


def is_the_only_mistake(a, name):
    _, known = known_mistakes.mistakes(a.e)
    return {each for each, result in known if list(result) == a.yours} == {name}


@claim(r"(That is the \w+ t-norm)\. This uses the @ one: .*?\.(?: So a → .*?\.)?$", *ARITHMETIC)
def _(a, name, ours):
    is_ours = known_mistakes.T_NORMS[known_mistakes.structure_of(a.e)] == ours
    return is_ours and is_the_only_mistake(a, name)


for sentence in (
    r"(Min and max are swapped|⊕ and ⊗ are swapped|You added the terms)\.",
    r"(Rows and columns are swapped|The factors are swapped|You have left out \w)\.",
    r"(The residuum is reversed): you have b → a where it is a → b\.",
    r"(\w is on the wrong side)\. In v .*? the rows\.",
    r"That is .*?, so you have (stopped halfway)\.",
):
    claim(sentence, *ARITHMETIC)(is_the_only_mistake)


@claim(r"δ is on the wrong side\.", "truncated_vertex")
def _(a):
    return a.yours == list(a.delta @ a.v)


@claim(r"That is the degree to which B is included in A\.")
def _(a):
    return MARKERS[a.e.kind](a.yours[0], A=a.B, B=a.A)


@claim(r"(Some word u has a smaller A\(u\) → B\(u\)|No word gives so little)\.")
def _(a, sentence):
    return (a.yours > a.right) == sentence.startswith("Some")


@claim(rf"The entry for {PLACE} is wrong(?:, and so (?:is one|are #) (more))?\.")
def _(a, place, count, more):
    wrong = [name for name, (yours, right) in a.entries.items() if yours != right]
    return wrong[0] == place and len(wrong) - 1 == int(count or bool(more))


@claim(r"There are (more|fewer)\.(?: One of your classes splits\.| No suffix separates .*?\.)?")
def _(a, more):
    return (a.yours < a.right) == (more == "more")


@claim(r"The @ tree has (more|fewer)\.|Both trees are right, but the table has @ different rows\.")
def _(a, tree, more, of_the_table):
    yours, right = a.entries[tree or "minimal"]
    are_right = tree or a.yours[:2] == a.right[:2]
    return are_right and yours != right and (yours < right) == ((more or of_the_table) == "more")


claim(r"The minimal automaton is never larger than the forward tree\.")(
    lambda a: a.yours[2] > a.yours[0]
)
claim(r"The two trees have changed places\. .*σ\.")(lambda a: a.yours[:2] == a.right[1::-1])
claim(r"The interior construction ends exactly .*?\.")(lambda a: a.yours[2] != min(a.yours[:2]))
claim(r"A method that ends has found .*?\.")(lambda a: any(a.yours[:2]) and not a.yours[3])
claim(r"Both trees are endless\. But how .*\?")(lambda a: a.right[:2] == [0, 0])
claim(r"Those are the three numbers, in .*?\.")(lambda a: sorted(a.yours) == sorted(a.right))
claim(r"Look again at (?:the )?@(?: semantics\.|\. Does .*\?)")(
    lambda a, name: len({*a.entries[name]}) == 2
)


@claim(r"A stretch is never cut short, so @ has done a multiple of #\.")
def _(a, route, cost):
    yours, right = a.entries[route]
    return a.costs[route] == int(cost) and yours % int(cost) and not right % int(cost)


@claim(r"In yours no route has just finished\. The race ends as soon as one does\.")
def _(a):
    return all(w != c * k for w, c, k in zip(a.yours, a.costs, a.stretches, strict=True))


@claim(r"Route @ does (less|more) than #\.")
def _(a, route, less, done):
    yours, right = a.entries[route]
    return right != yours == int(done) and (right < yours) == (less == "less")


@claim(r"You have missed # states?\.")
def _(a, count):
    return int(count) == sum(pair == (0, 1) for pair in a.entries.values())


claim(r"The entry for @ does not tend to 0\.")(lambda a, q: a.entries[q] == (1, 0))
claim(r"The entry for @ is too high\.")(lambda a, q: a.entries[q][0] > a.entries[q][1])
claim(r"The entry for @ is not (?:0|∞)\.")(lambda a, q: a.entries[q][1] == "tiny")
claim(r"The entry for @ is not tiny\.")(lambda a, q: a.entries[q] == ("tiny", a.threshold))
claim(r"No word from @ is as cheap as #, with its final weight\.")(
    lambda a, q, cost: number(cost) == a.entries[q][0] < a.entries[q][1]
)
claim(r"State @ is final, but it is cheaper to go on .*?\.")(
    lambda a, q: a.entries[q][1] < a.A.final[q] == a.entries[q][0]
)
claim(r"That is not normalized: its (least|greatest) entry should be #\.")(
    lambda a, which, one: (min if which == "least" else max)(a.yours) != number(one)
)
claim(rf"The entry for {PLACE} is not of kind some, so it cannot change\.")(
    lambda a, at: a.entries[at][0] != a.entries[at][1] == a.e.given["e"][*at.split(", ")] != "some"
)
claim(rf"The entry for {PLACE} does not fade\.")(lambda a, at: a.entries[at][1] == "some")
claim(rf"The entry for {PLACE} does not stay some\.")(lambda a, at: a.entries[at][1] == "fading")
claim(rf"The entry for {PLACE} is not (one|zero)\.")(lambda a, at, kind: a.entries[at][1] != kind)


def relation(a):
    return tuple(tuple(a.yours[at : at + 3]) for at in (0, 3, 6))


def side(a, formula):
    """The entries of a side of an inequality, such as φ ∘ δ_x, with your relation in it."""
    s = ALGEBRAS[a.e.answer.structure.name]
    known = dict.fromkeys("φψT", relation(a))
    if "R" in a.e.given:
        known["R"] = rows(a.R)
    else:
        P = plain(a.A)
        known |= {f"δ_{x}": delta for x, delta in P.transitions.items()} | {"σ": (P.initial,)}
        for name in re.findall(r"τ(?:_\w+)?", formula):
            known[name] = tuple((w,) for w in vector_after(a.A.reverse(), name[:1:-1]))
    first, *second = (known[name] for name in formula.split(" ∘ "))
    return [w for row in (s.compose(first, *second) if second else first) for w in row]


@claim(rf"It breaks (.*?) ≤ (.*?): at \({PLACE}\) that says # ≤ #\.")
def _(a, low, high, place, left, right):
    names = list(a.e.answer.names)
    at = sum(names.index(q) * 3**k for k, q in enumerate(reversed(place.split(", "))))
    return side(a, low)[at] == number(left) > number(right) == side(a, high)[at]


def holds(a, *inequalities):
    pairs = (zip(side(a, low), side(a, high), strict=True) for low, high in inequalities)
    return all(low <= high for each in pairs for low, high in each)


@claim(r"That is transitive and contains R, but a smaller relation does too\.")
def _(a):
    return holds(a, ("R", "T"), ("T ∘ T", "T")) and a.yours != a.right


@claim(r"That is (.*?) invariant, but it is not the greatest\.")
def _(a, which):
    s, R = ALGEBRAS[a.A.structure.name], relation(a)
    is_invariant = {
        "weakly right": lambda: all(s.below(s.times_column(R, t), t) for t in taus(plain(a.A))),
        "right": lambda: holds(a, ("φ ∘ τ", "τ"), *((f"φ ∘ δ_{x}", f"δ_{x} ∘ φ") for x in "xy")),
        "left": lambda: holds(a, ("σ ∘ ψ", "σ"), *((f"δ_{x} ∘ ψ", f"ψ ∘ δ_{x}") for x in "xy")),
    }[which]
    return is_invariant() and holds(a, ("φ ∘ φ", "φ")) and s.below(a.yours, a.right)


claim(r"A quasi-order is reflexive, so .*?\.")(lambda a: a.yours[::4] != [1, 1, 1])
claim(r"No entry is too high, but that is not the greatest\.")(
    lambda a: all(yours <= right for yours, right in a.entries.values())
)


@claim(r"That is only where the rounds start\.")
def _(a):
    P, is_left = plain(a.A), a.e.kind == "left_invariant"
    pairs = product(P.initial if is_left else P.final, repeat=2)
    return a.yours == [P.algebra.implies(*pair[:: 1 if is_left else -1]) for pair in pairs]


@claim(r"You have stopped too early\.", "greatest_simulation")
def _(a):
    return all(yours >= right for yours, right in a.entries.values())


@claim(r"The entry for @, @ is too high: \w+ (?:is final|goes on @ to @)(?: with degree #)?, .*\.")
def _(a, p, q, x, target, degree):
    yours, right = a.entries[f"{p}, {q}"]
    found = a.A.transitions[x][p, target] if x else a.A.final[p]
    return yours > right and found == number(degree or "1")


@claim(r"Your row for σ_@ gives \((.*?)\)\. It should give σ_@ ∘ δ_@\.")
def _(a, u, shown, parent, x):
    alpha, beta = (a.entries[f"σ_{u}, {name}"][0] for name in "αβ")
    first, second, due = (a.A.derivative(v).initial for v in ("", "x", u))
    got = [alpha * v + beta * w for v, w in zip(first, second, strict=True)]
    return list(due) != got == [*map(number, shown.split(", "))] and word(parent) + x == u


@claim(r"(?:The coefficients for σ_@ are swapped|Those are entries of σ_@)\. .*\.$")
def _(a, swapped, copied):
    yours, right = zip(*(a.entries[f"σ_{swapped or copied}, {n}"] for n in "αβ"), strict=True)
    return yours == (right[::-1] if swapped else a.A.derivative(copied).initial[:2])


@claim(r"That row gives σ_yx\. .*\.$")
def _(a):
    first, second, due = (a.A.derivative(v).initial for v in ("", "x", "yx"))
    return [a.yours[4] * v + a.yours[5] * w for v, w in zip(first, second, strict=True)] == [*due]


claim(r"Both give @ the degree #\.")(
    lambda a, u, w: word(u) == a.yours and weight(a.A, u) == weight(a.B, u) == number(w)
)


@claim(r"It (accepts|rejects) both @ and @\.")
def _(a, verb, u, v):
    are_those = (u, v) == (a.x + a.yours, a.y + a.yours)
    return are_those and weight(a.D, u) == weight(a.D, v) == (verb == "accepts")


@claim(r"A pair is missing(?:: just one of @ and @ is final|\. Some letter leads \(@, @\) .*?)\.")
def _(a, *states):
    p, q = filter(None, states)
    moves = {edge[:2]: edge[2] for edge in a.D.edges()}
    leads_to_a_mark = any({moves[p, x], moves[q, x]} in a.yours for x in "ab")
    return {p, q} not in a.yours and (
        a.D.final[p] != a.D.final[q] if states[0] else leads_to_a_mark
    )


claim(r"You have marked \(@, @\), but no word tells those two apart\.")(
    lambda a, p, q: {p, q} in a.yours - a.right
)
claim(r"States @ and @ have different final weights\.")(
    lambda a, p, q: {p, q} in a.yours and a.A.final[p] != a.A.final[q]
)
claim(r"If @ goes with @, and \w with @, then .*? too\.")(
    lambda a, p, q, r: {p, q} in a.yours and {q, r} in a.yours and {p, r} not in a.yours
)
claim(r"None of your pairs is wrong, but more states can merge\.")(lambda a: a.yours < a.right)
claim(r"You have compared single edges\. .*?\.")(lambda a: a.yours < a.right)
claim(r"You have stopped too early\.", "bisimulation_classes")(lambda a: a.yours > a.right)


@claim(r"On @ the sum into \{(.*?)\} is # from @, and # from @\.")
def _(a, x, members, first, p, second, q):
    total = min if a.A.structure.name == "tropical" else sum
    sums = [total(a.A.transitions[x][r, t] for t in members.split(", ")) for r in (p, q)]
    return sums == [number(first), number(second)] and {p, q} in a.yours - a.right


claim(r"No choices give @\.")(lambda a, u: word(u) in a.yours - a.right)
claim(r"h\(@\) is @\.")(lambda a, u, v: "".join(a.h[x] for x in word(u)) == word(v) != a.word)
claim(r"All of those are right\. Find # more\.")(
    lambda a, count: a.yours < a.right and len(a.right - a.yours) == int(count)
)
claim(r"It begins well, and goes on for too long\.")(lambda a: a.yours.startswith(a.right))


@claim(r"It goes wrong at the image of letter #, which is @\.")
def _(a, at, x):
    before, with_it = ("".join(a.h[y] for y in a.word[: int(at) - k]) for k in (1, 0))
    return a.word[int(at) - 1] == x and a.yours.startswith(before) > a.yours.startswith(with_it)


@claim(r"Line @ does not follow from .* by the reason that it gives\.")
def _(a, label):
    at = a.yours.index(label)
    return a.yours[:at] == a.right[:at] and a.right[at] != label


claim(r"Reason @ does not justify line #\.")(
    lambda a, label, line: a.yours[int(line) - 1] == label != a.right[int(line) - 1]
)


@claim(r"For v = \((.*?)\)(?: and x = '@')? yours gives \((.*?)\) and should give \((.*?)\)\.")
def _(a, v, x, got, due):
    v, got, due = ([*map(number, each.split(", "))] for each in (v, got, due))
    known = a.e.given | {"v": fz.Vector(a.A.structure, v, a.A.states), "x": x}
    arguments = [known[name] for name in a.e._problem.form.parameters]
    return [*a.answer(*arguments)] == got != due == [*a.e.answer(*arguments)]


claim(r"With v empty, these are all one word\.")(lambda a: not a.yours[1])


@claim(r"For k = 0 to 4 your words weigh (.*?)\. (For large k|Those that are not 0) .*\.$")
def _(a, shown, ending):
    u, v, w = a.yours
    weights = [weight(a.A, u + v * k + w) for k in range(24)]
    are_constant = weights[12:18] == weights[18:]
    is_true = any(weights[12:]) != (ending == "For large k") and are_constant
    return is_true and weights[:5] == [*map(number, shown.split(", "))]


@claim(r"(?:For large k no path accepts|With m for the kinds .*? is (one|some|zero)).*\.$")
def _(a, kind):
    def weigh(k):
        def spelled(pattern):
            return "".join("xy"[p] if isinstance(p, int) else spelled(p) * k for p in pattern)

        return a.A(spelled(a.yours))

    best = max(map(weigh, range(4, 10)))
    return kind == (None if best == 0 else "one" if best == 1 else "some")


claim(r"The weight 0 does not count\. .*\.$")(lambda a: a.yours == 0)
claim(r"At # a word is still tiny\.")(
    lambda a, t: isinstance(a.right, tuple) or a.right < number(t)
)
claim(r"No word is tiny at #, but none weighs so little\.")(
    lambda a, t: not any(0 < weight(a.A, u) <= number(t) for u in words(5, "xy"))
)


@claim(r"Your u leads (?:nowhere|(?:only )?to (.*?))(?:\. It must|, but (.*?)\.)(?:.*\.$)?")
def _(a, states, but):
    u, v = a.yours
    starts = reached(a.A, u)
    loops = {}
    for q in starts:
        B = fz.Automaton.from_edges("tropical", a.A.edges(), q, q, a.A.states, a.A.alphabet)
        if weight(B, v) != number("∞"):
            loops[q] = weight(B, v)
    if re.findall(r"\b\w\b", states or "") != starts:
        return False
    if but and (cost := re.search(r"costs (\d+)", but)):
        return len(loops) > 1 and {*loops.values()} == {int(cost[1])}
    return re.findall(r"only at (\w)", but) == [*loops] if but else len(starts) < 2


claim(r"The empty word costs 0 at every state\. .*\.$")(lambda a: not a.yours[1])
claim(r"Your words are swapped: .*\.$")(lambda a: MARKERS["twins"](a.yours[::-1], **a.e.given))
