"""Deciding whether a language has finitely many weights: by truncation, and by stabilization."""

from collections.abc import Callable
from functools import reduce
from itertools import pairwise, product
from operator import matmul

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.calculation import Table, given_tables
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structures import lattice, named, truncated
from fuzzyda.algebra.truncation import TINY
from fuzzyda.automata import patterns
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.automata.patterns import Pattern
from fuzzyda.automata.reshape import trim
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.minimization import minimize
from fuzzyda.constructions.nerode import NERODE, nerode
from fuzzyda.display.arithmetic import worked
from fuzzyda.display.markup import Html
from fuzzyda.engine.paths import Paths
from fuzzyda.engine.process import finish
from fuzzyda.engine.pumps import Rows
from fuzzyda.engine.stabilization import Kinds, fading_pattern
from fuzzyda.formulas.text import Spelling
from fuzzyda.formulas.working import Instance, Scope
from fuzzyda.practice.dice import Dice
from fuzzyda.practice.forms import EntriesWithNames, WeightOrPattern
from fuzzyda.practice.judging import AnAutomaton
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import over, paragraph, said, shown, stacked, tables, traced
from fuzzyda.practice.table_feedback import language_or_cell_fault, tree_working
from fuzzyda.rich import Notation
from fuzzyda.slips import Task

_PRODUCT, _NAMES = named("product"), ("a", "b", "c")
_BEST_FIRST = ONE, SOME, FADING, ZERO = "one", "some", "fading", "zero"
_OF_KINDS = lattice(pairwise(reversed(_BEST_FIRST)), "kinds")
_MOST_BY_HAND = 6
_PERIOD = 6
"""The sixth power of a 3 by 3 matrix of kinds has e ∘ e = e."""

_FORM = WeightOrPattern(_PRODUCT, "xy")
_EXAMPLE = "y(xᵏy)ᵏ"
_GUESSES = [*map(_FORM.read, ("xᵏ", "yᵏ", "(xy)ᵏ", "(yx)ᵏ", _EXAMPLE))]
"""The patterns that anyone would try first, which must fail."""
_NO_SHORT_PATTERN = "It has infinitely many weights, but no short pattern shows that plainly."
_REPEATED = "xᵏ", "yᵏ", "(xy)ᵏ", "(yx)ᵏ", "(xᵏy)ᵏ", "(yᵏx)ᵏ"
_PATTERNS = [_FORM.read(u + v + w) for v in _REPEATED for u in ("", *"xy") for w in ("", *"xy")]


def _vertex(dice: Dice) -> Problem | None:
    base = dice.structure("product", "product", "tropical")
    dice.needs_structure(base, "product", "tropical")
    if base is _PRODUCT:
        pool = [Exact(k, 10) for k in (4, 5, 6, 8, 10)]
        t = dice.pick([Exact(k, 100) for k in (24, 25, 30, 40)])
    else:
        pool, t = [*map(Exact, range(1, 6))], Exact(5 + dice.below(3))
    structure, zero = truncated(base, t := dice.given("threshold", t)), base.zero
    entries = dice.given("v", dice.shuffled([TINY, *dice.shuffled(pool)[:2]]))
    nu = Vector(structure, entries, _NAMES, "v")
    rows = dice.given("delta", [[dice.pick([*pool, zero, zero]) for _ in _NAMES] for _ in _NAMES])
    delta = Matrix(structure, rows, _NAMES, "delta")
    answer = list(nu @ delta)
    # What comes out for someone who drops tiny, and truncates nothing.
    whole = [[zero if w == TINY else w for w in row] for row in (nu, *rows)]
    exact = list(Vector(base, whole[0]) @ Matrix(base, whole[1:]))
    turns_tiny = any(w == TINY and was != zero for w, was in zip(answer, exact, strict=True))
    is_dull = not turns_tiny or len(set(answer)) < 3 or answer in (nu @ delta.T, nu)
    if dice.is_fussy and is_dull:
        return None
    A = Automaton.of(_NAMES, nu, {"x": delta}, nu)
    task = Task.of(Instance(NERODE.child, Scope(A, Spelling("v")), nu, x="x"))

    def fault(yours: list[Weight]) -> Html | str | None:
        for name, got, due in zip(_NAMES, yours, answer, strict=True):
            if got != TINY and structure.weight(got) == TINY:
                return f"The entry for {name} is not truncated: {got} is worse than {t}."
            if (got, due) == (zero, TINY):
                return f"The entry for {name} is not {base.show(zero)}. Tiny is not zero."
            if (got, due) == (TINY, t):
                return f"The entry for {name} is not tiny. The threshold itself is kept."
        return task.fault(yours)

    worse = "a weight below" if base is _PRODUCT else "a cost above"
    asked = said(
        f"Over {over(base)} truncated at {t}, compute the next vertex, ",
        task.parts[-1].name,
        f". Write tiny for {worse} {t} that is not {base.show(zero)}.",
    )
    rule = f"Tiny ⊗ {base.show(zero)} is {base.show(zero)}, and tiny ⊗ any other weight is tiny."
    return Problem(
        lambda: stacked(paragraph(asked), tables(structure, given_tables(task.parts))),
        {"structure": base, "threshold": t, "v": nu, "delta": delta},
        Vector(structure, answer, _NAMES),
        EntriesWithNames(base, _NAMES, names=(TINY,)),
        fault,
        [f"Take a Nerode step, and then truncate. {rule}", *task.hints()],
        lambda: stacked(f"{rule} A term that is worse than {t} is tiny too.", worked(task.parts)),
    )


def _may_fade(A: Automaton) -> bool:
    """Whether A is not deterministic, has no idle state, and has a cycle that weighs below 1."""
    if not why_not_deterministic(A) or len(trim(A)) < len(A):
        return False
    return any(weight < 1 for *_, weight in Paths(A).edges_on_cycles())


def _at(A: Automaton, t: Weight) -> Automaton:
    return A.over(truncated(A.structure, t))


def _first_word(D: DeterministicAutomaton, weight: Weight) -> str:
    return "".join(D.words[list(D.final).index(weight)] or "")


def _cut(dice: Dice) -> Problem | None:
    A = dice.given("A", dice.automaton(_PRODUCT, 2, 1))
    dice.needs_structure(A.structure, "product")
    t = dice.given("threshold", min((edge[3] for edge in A.edges()), default=Exact(1)) ** 2)
    if dice.is_fussy and not _may_fade(A):
        return None
    tree = nerode(_at(A, t), max_states=dice.most(_MOST_BY_HAND))
    dice.needs(TINY in tree.final, f"No word weighs between 0 and {t}. Give a higher threshold.")
    final = [0 if weight == TINY else weight for weight in tree.final]
    D = minimize(whole := DeterministicAutomaton(_PRODUCT, A.alphabet, tree.successors, final))
    is_dull = len(D) < 4 or len({x for p, x, q, _ in D.edges() if p != q}) < 2
    if dice.is_fussy and (is_dull or t not in final):
        return None
    kept, lost = _first_word(tree, t) if t in final else None, _first_word(tree, TINY)
    working = tree_working(nerode, _at(A, t))

    def fault(yours: Automaton) -> Html | str | None:
        if reason := why_not_deterministic(yours):
            return f"Yours is not crisp-deterministic: {reason}."
        is_minimized = len(yours) <= len(D) < len(tree)
        model, steps = (D, None) if is_minimized else (whole, working)
        if not (found := language_or_cell_fault(yours, model, steps)):
            return None
        if kept is not None and not yours(kept):
            rule = f"Yours gives {spelled(kept)} the weight 0. A weight of exactly {t} is kept. "
        elif yours(lost) == A(lost):
            rule = f"Yours gives {spelled(lost)} its true weight, {A(lost)}. That is below {t}. "
        else:
            return found
        return said(rule, found)

    asked = (
        f"Over the product structure, cut this automaton at {t}. Build a crisp-deterministic one "
        f"in which each word of weight {t} or more keeps its weight, and every other weighs 0."
    )
    return Problem(
        lambda: stacked(asked, shown(A)),
        {"A": A, "threshold": t},
        D,
        AnAutomaton.by_table(_PRODUCT, "".join(A.alphabet)),
        fault,
        [
            f"Grow the Nerode tree, and write tiny for each entry strictly between 0 and {t}. "
            "In the end, read a final weight tiny as 0.",
            f"The word {spelled(lost)} weighs {A(lost)}, so its state has the final weight tiny.",
            f"The tree has {len(tree)} states. You need not minimize it.",
        ],
        lambda: stacked(
            f"Grow the Nerode tree over the structure truncated at {t}.",
            traced(nerode, _at(A, t)),
            "Read the final weight tiny as 0, and that is an answer."
            + (f" It can be minimized to {len(D)} states." if len(D) < len(tree) else ""),
        ),
    )


def _sharp(e: Matrix) -> Matrix:
    """e♯ = e ∘ loops ∘ e, where the loops are the diagonal of e with some turned into fading."""
    loops = [[e[p, q] if p == q else ZERO for q in range(3)] for p in range(3)]
    faded = [[FADING if kind == SOME else kind for kind in row] for row in loops]
    sharp: Matrix = e @ Matrix(_OF_KINDS, faded, e.names) @ e
    return sharp


def _grids(matrices: dict[str, Matrix]) -> Html:
    return tables(
        _OF_KINDS, (Table.of(Notation(name), m, m.names or _NAMES) for name, m in matrices.items())
    )


def _stabilizing(dice: Dice) -> Problem | None:
    pool = ONE, SOME, SOME, FADING, ZERO, ZERO
    root = Matrix(_OF_KINDS, [[dice.pick(pool) for _ in _NAMES] for _ in _NAMES], _NAMES)
    e = dice.given("e", reduce(matmul, [root] * _PERIOD))
    dice.needs(e.structure is _OF_KINDS, "Give rows of the words one, some, fading and zero.")
    dice.needs(e.names == _NAMES and e @ e == e, "Give a 3 by 3 matrix with e ∘ e = e.")
    sharp, places = _sharp(e), list(product(_NAMES, _NAMES))
    stays = [at for at in places if sharp[at] == SOME]
    fades = [at for at in places if sharp[at] != e[at]]
    if dice.is_fussy and (not stays or all(p == q for p, q in fades)):
        return None

    def fault(yours: list[Weight]) -> str | None:
        for (p, q), got in zip(places, yours, strict=True):
            if got == sharp[p, q]:
                continue
            if e[p, q] != SOME:
                return f"The entry for {p}, {q} is not of kind some, so it cannot change."
            if got == FADING:
                return f"The entry for {p}, {q} does not fade. Where can a path wait at no cost?"
            if got == SOME:
                return f"The entry for {p}, {q} does not stay some. Which loops can its paths use?"
            return f"The entry for {p}, {q} is not {got}. Some stays some, or turns into fading."
        return None

    def reason(p: str, q: str) -> str:
        for r in _NAMES:
            if e[r, r] == ONE and {e[p, r], e[r, q]} <= {ONE, SOME}:
                how = f"a path of kinds one and some passes {r}, which has a loop of kind one"
                return f"The entry for {p}, {q} stays some: {how}."
        how = f"no path of kinds one and some from {p} to {q} passes a loop of kind one"
        return f"The entry for {p}, {q} fades: {how}."

    asked = (
        "This matrix of kinds has e ∘ e = e. Compute e♯, the kinds of k rounds of e as k grows. "
        "From best to worst, the kinds are one, some, fading and zero."
    )
    rule = (
        "The entry e♯(p, q) is the best, over all r, of the worst of e(p, r), loop(r) and e(r, q). "
        "Here loop(r) is e(r, r), with some turned into fading. "
        "So only the entries of kind some can change."
    )
    return Problem(
        lambda: stacked(asked, _grids({"e": e})),
        {"e": e},
        sharp,
        EntriesWithNames(_OF_KINDS, _NAMES, _NAMES, _BEST_FIRST),
        fault,
        [rule, *(reason(*at) for at in stays[:1]), f"There are {len(fades)} entries that change."],
        lambda: stacked(
            rule, *(reason(*at) for at in places if e[at] == SOME), _grids({"e♯": sharp})
        ),
    )


def _kinds_of(kinds: Kinds, pattern: Pattern, rest: int = 0) -> Rows:
    """The kinds of any pattern, as k grows through the numbers with this rest modulo the period."""

    def times(first: Rows, second: Rows) -> Rows:
        return tuple(map(kinds.times(second).__getitem__, first))

    def of(part: "int | Pattern") -> Rows:
        if isinstance(part, int):
            return kinds.letters[part]
        e = _kinds_of(kinds, part, rest)
        sharp = kinds.sharp(reduce(times, [e] * _PERIOD))
        assert sharp
        return reduce(times, [e] * rest, sharp)

    return reduce(times, map(of, pattern), kinds.unit)


def _fades(kinds: Kinds, pattern: Pattern, rest: int = 0) -> bool:
    return kinds.fades(_kinds_of(kinds, pattern, rest)[0])  # Only the first state is initial.


def _decision(A: Automaton, answer: Weight, hint: str, working: Callable[[], Html]) -> Problem:
    def fault(yours: Weight | Pattern) -> str | None:
        if isinstance(yours, tuple):
            kinds = Kinds(A)
            if any(_fades(kinds, yours, rest) for rest in range(_PERIOD)):
                return None
            rows = (kinds.decoded(_kinds_of(kinds, yours, rest))[0] for rest in range(_PERIOD))
            kind = _OF_KINDS.sum(row[q] for row in rows for q, _ in A.final.support())
            if kind == ZERO:
                return "For large k no path accepts those words. They weigh 0, which is not fading."
            return (
                f"With m for the kinds of your pattern, σ ∘ m ∘ τ is {kind}, and not fading. "
                "The best path counts, and it can wait on a cycle of ones."
            )
        if yours == 0:
            return "The weight 0 does not count. If the others tend to 0, show that by a pattern."
        if isinstance(answer, str) or answer < yours:
            return f"At {yours} a word is still tiny. Is there a threshold at which none is?"
        if yours < answer:
            return f"No word is tiny at {yours}, but none weighs so little."
        return None

    asked = (
        "Over the product structure, does this automaton give its words finitely many weights? "
        "If so, give the least of them that is not 0. If not, give a pattern whose words take "
        f"infinitely many, in a form such as {_EXAMPLE}."
    )
    both = (
        "Take turns. Truncate at 1, and while a word is tiny, move the threshold to its weight. "
        "And seek words on which every accepting path goes k times round a cycle that weighs "
        "below 1."
    )
    size = "infinitely" if isinstance(answer, str) else "finitely"
    hints = [both, f"There are {size} many weights.", hint]
    return Problem(lambda: stacked(asked, shown(A)), {"A": A}, answer, _FORM, fault, hints, working)


def _finite(dice: Dice, A: Automaton) -> Problem | None:
    t, rounds = Exact(1), list[str]()
    while TINY in (tree := nerode(_at(A, t), max_states=dice.most(_MOST_BY_HAND))).final:
        word = _first_word(tree, TINY)
        rounds.append(f"Truncated at {t}, the word {spelled(word)} is tiny. It weighs {A(word)}.")
        t = A(word)
    if dice.is_fussy and (len(rounds) < 2 or not any(TINY in label for label in tree.labels)):
        return None
    dice.needs(any(tree.final), "It gives every word the weight 0.")

    def working() -> Html:
        return stacked(
            *rounds,
            f"Truncated at {t}, the tree is this.",
            traced(nerode, _at(A, t)),
            f"No final weight is tiny, so there are finitely many. Apart from 0, the least is {t}.",
        )

    return _decision(A, t, (rounds or ["Truncated at 1, no word is tiny."])[0], working)


def _infinite(dice: Dice, A: Automaton) -> Problem | None:
    kinds = Kinds(A)
    if dice.is_fussy and any(_fades(kinds, guess) for guess in _GUESSES):
        return None
    pattern = next((each for each in _PATTERNS if _fades(kinds, each)), None)
    dice.needs(pattern, _NO_SHORT_PATTERN)
    assert pattern
    parts = {part: _kinds_of(kinds, part) for part in patterns.repeated_parts(pattern)}
    dice.needs(all(map(kinds.sharp, parts.values())), _NO_SHORT_PATTERN)
    answer = patterns.written(pattern, "xy")

    def working() -> Html:
        blocks: list[Html | str] = [f"There are infinitely many. One pattern of many is {answer}."]
        for part, rows in parts.items():
            once, repeated = (patterns.written(each, "xy") for each in (part, (part,)))
            e = kinds.decoded(rows)
            blocks.append(f"The kinds e of {once} have e ∘ e = e, so those of {repeated} are e♯.")
            blocks.append(_grids({"e": e, "e♯": _sharp(e)}))
        return stacked(
            *blocks,
            "With m for the kinds of the whole pattern, σ ∘ m ∘ τ is fading. "
            "So the weights of its words are never 0, and tend to 0.",
            _grids({"m": kinds.decoded(_kinds_of(kinds, pattern))}),
        )

    inmost = patterns.written(next(iter(parts)), "xy")
    return _decision(A, answer, f"Begin with the kinds e of {inmost}, and find e♯.", working)


def _deciding(dice: Dice) -> Problem | None:
    degrees: list[Weight] = dice.degrees(_PRODUCT, 2)
    edges = {(dice.pick(_NAMES), x, dice.pick(_NAMES)): dice.pick(degrees) for x in "xyxy"}
    # Few random automata have finitely many weights, unless they have some cycles of ones.
    for p, x in product("bc", "xy"):
        if dice.below(4):
            edges[p, x, dice.pick("bc")] = 1
    final = {q: dice.pick([0, 1, degrees[0]]) for q in _NAMES}
    weighted = [(*edge, weight) for edge, weight in edges.items()]
    A = dice.given("A", Automaton.from_edges(_PRODUCT, weighted, "a", final, _NAMES, "xy"))
    dice.needs_structure(A.structure, "product")
    is_like_ours = A.alphabet == ("x", "y") and A.initial == [1, 0, 0]
    dice.needs(is_like_ours, "Give it the letters x and y, three states, and σ = (1, 0, 0).")
    if dice.is_fussy and not _may_fade(A):
        return None
    return _finite(dice, A) if finish(fading_pattern(A)) is None else _infinite(dice, A)


KINDS = [
    Kind("truncated_vertex", 11, WARM_UP, "The next truncated vertex", _vertex),
    Kind("stabilization", 11, STANDARD, "Stabilize a matrix of kinds", _stabilizing),
    Kind("cut_at_threshold", 11, HARD, "Cut at a threshold", _cut),
    Kind("finite_or_not", 11, HARD, "Finitely many weights, or not?", _deciding),
]
