"""Exercises on classes of words and of states: Myhill-Nerode and minimization."""

from collections.abc import Sequence
from itertools import combinations
from typing import Any

from fuzzyda.algebra.structures import named
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.minimization import marking_table, minimize
from fuzzyda.display.markup import Html
from fuzzyda.errors import counted
from fuzzyda.practice.dice import MOST_BY_HAND, Dice
from fuzzyda.practice.forms import Entries, OneWord, Pairs
from fuzzyda.practice.judging import AnAutomaton, run
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import paragraph, said, shown, stacked, traced
from fuzzyda.practice.table_feedback import WrongCell, table_fault
from fuzzyda.regular.expression import Regex, regex
from fuzzyda.regular.myhill_nerode import equivalent_words

_SHAPES = "({}+{})*{}", "{}({}+{})*", "({})*{}({})*", "{}({})*+{}", "(a+b)*{}", "({}+{})*"


def dfa(dice: Dice, states: str) -> DeterministicAutomaton | None:
    """The given D: a complete automaton over a and b, in which every state is reached."""
    successors = [[dice.below(len(states)) for _ in "ab"] for _ in states]
    final = [dice.below(2) for _ in states]
    D = DeterministicAutomaton("boolean", "ab", successors, final, list(states))
    if (own := dice.given("D", D)) is not D:
        dice.needs_structure(own.structure, "boolean")
        return own
    return None if None in D.words or len(set(final)) < 2 else D


def expression(dice: Dice, alphabet: Sequence[str] = "ab") -> Regex | None:
    """The given L: a short expression in which both letters occur, and no word twice."""
    words = [dice.word("ab", 1, 2, 2) for _ in range(3)]
    letters = alphabet[0] + alphabet[-1]
    text = dice.pick(_SHAPES).format(*words).translate(str.maketrans("ab", letters))
    is_varied = len(set(words)) == 3 and set(letters) <= set(text)
    return dice.given("L", regex(text) if is_varied else None)


def _separating_word(dice: Dice) -> Problem | None:
    letters = "".join(dice.fixed["D"].alphabet) if "D" in dice.fixed else "ab"
    x, y = dice.given("x", dice.word(letters, 1, 2)), dice.given("y", dice.word(letters, 2, 3))
    if not (D := dfa(dice, "pqrs")):
        return None
    witness = equivalent_words(D, x, y).witness
    dice.needs(witness is not None, f"No word separates {spelled(x)} and {spelled(y)} there.")
    if len(z := "".join(witness or "")) < 2 and dice.is_fussy:
        return None

    def fault(suffix: str) -> str | None:
        if D(x + suffix) != D(y + suffix):
            return None
        u, v = spelled(x + suffix), spelled(y + suffix)
        return f"It {'accepts' if D(x + suffix) else 'rejects'} both {u} and {v}."

    def outcome(word: str) -> Html:
        return paragraph(run(D, word), ", accepted." if D(word) else ", rejected.")

    beginning = f", and begins with {z[0]}" if z[1:] else ""
    p, q = (D.states[D.after(word)] for word in (x, y))
    both = f"{spelled(x)}·z and {spelled(y)}·z"
    asked = f"Find a word z such that this automaton accepts just one of {both}."
    return Problem(
        lambda: stacked(asked, shown(D)),
        {"D": D, "x": x, "y": y},
        z,
        OneWord(letters),
        fault,
        [
            f"The two words lead to {p} and {q}. Follow both states at once, letter by letter.",
            f"A shortest z has {counted(len(z), 'letter')}{beginning}.",
        ],
        lambda: stacked(f"Take z = {spelled(z)}.", outcome(x + z), outcome(y + z)),
    )


def _with_twins(dice: Dice) -> DeterministicAutomaton | None:
    """An automaton in which some states merge, and some pair takes two letters to separate."""
    if not (D := dfa(dice, "pqrst")):
        return None
    dice.needs(None not in D.words, "No word reaches some of its states. Leave those out.")
    if not dice.is_fussy:
        return D
    if not 3 <= len(minimize(D)) <= 4:
        return None
    table = marking_table(D)
    marks = [table[pair] for pair in combinations(D.states, 2)]
    return D if any(mark and len(mark.word) > 1 for mark in marks) else None


def _marking(dice: Dice) -> Problem | None:
    if not (D := _with_twins(dice)):
        return None
    table, states = marking_table(D), tuple(map(str, D.states))
    dice.needs(states[1:], "Give it at least two states.")
    pairs = list(combinations(states, 2))
    words = {pair: mark.word for pair in pairs if (mark := table[pair])}

    def fault(yours: set[frozenset[str]]) -> str | None:
        # The shortest word first, so that the reason which is given rests on marks that are there.
        for (p, q), word in sorted(words.items(), key=lambda item: len(item[1])):
            if {p, q} not in yours and word:
                return f"A pair is missing. Some letter leads ({p}, {q}) to a pair that you marked."
            if {p, q} not in yours:
                return f"A pair is missing: just one of {p} and {q} is final."
        for p, q in pairs:
            if {p, q} in yours and (p, q) not in words:
                return f"You have marked ({p}, {q}), but no word tells those two apart."
        return None

    return Problem(
        lambda: stacked("Fill in the marking table. Which pairs end up marked?", shown(D)),
        {"D": D},
        list(words),
        Pairs(states),
        fault,
        [
            "First mark each pair of a final state and another.",
            "Then mark a pair if some letter leads it to a marked one, until nothing changes.",
            f"Of the {len(pairs)} pairs, {len(words)} get marked.",
        ],
        lambda: stacked(traced(marking_table, D), shown(table)),
    )


def _minimal(wanted: DeterministicAutomaton, yours: Any) -> Any:
    def working(cell: WrongCell) -> Html:
        if cell.letter is None:
            return Html()
        u = "".join(wanted.words[cell.state] or "")
        lead = said(f"The word {spelled(u)} leads to ", cell.name, ", so this transition is for ")
        word = u + cell.letter
        if cell.target is None or cell.target == len(wanted):
            first = "".join(wanted.words[wanted.after(word)] or "")
            same = "" if first == word else f" No suffix separates {word} from {spelled(first)}."
            return paragraph(lead, f"{word}.{same}")
        other = "".join(wanted.words[cell.target] or "")
        z = "".join(equivalent_words(wanted, word, other).witness or "")
        inside, outside = sorted([word + z, other + z], key=wanted, reverse=True)
        return paragraph(
            lead,
            f"{word}. The suffix {spelled(z)} separates {word} from {spelled(other)}: "
            f"{spelled(inside)} is in the language, and {spelled(outside)} is not.",
        )

    return table_fault(yours, wanted, "the minimal automaton", working=working)


def _minimize(dice: Dice) -> Problem | None:
    if not (D := _with_twins(dice)):
        return None
    M = minimize(D, "moore")
    return Problem(
        lambda: stacked("Build the minimal automaton with the language of this one.", shown(D)),
        {"D": D},
        M,
        AnAutomaton.by_table(D.structure, "".join(D.alphabet)),
        lambda yours: _minimal(M, yours),
        [
            "Start with two classes, final and not. Split a class whose successors disagree.",
            f"It has {len(M)} states.",
            f"One class is {max(M.labels, key=len)}.",
        ],
        lambda: traced(minimize, D, "moore"),
    )


def _classes_of(dice: Dice) -> tuple[Regex, DeterministicAutomaton, list[str]] | None:
    """An expression, its minimal automaton, and hints that name more and more of its classes."""
    if not (r := expression(dice)):
        return None
    M = determinize(r)
    dice.needs(len(M) <= MOST_BY_HAND, f"It has {len(M):,} classes, too many to find by hand.")
    if dice.is_fussy and not 3 <= len(M) <= 5:
        return None
    words = [spelled(word or "") for word in M.words]
    hints = [
        "Ask of each short word which suffixes complete it. Words with none form a class too.",
        f"To begin with, {', '.join(words[:-1][:3])} are in different classes.",
    ]
    return r, M, hints if len(M) > 2 else hints[:1]


def _solved(M: DeterministicAutomaton) -> Any:
    classes = ", ".join(f"[{spelled(word or '')}]" for word in M.words)
    return stacked(f"There are {len(M)} classes: {classes}.", shown(M), shown(marking_table(M)))


def _index(dice: Dice) -> Problem | None:
    if not (found := _classes_of(dice)):
        return None
    r, M, hints = found
    letters = " and ".join(r.alphabet)

    def fault(yours: list[int]) -> str | None:
        if yours[0] > len(M):
            return "There are fewer. No suffix separates some two of your classes."
        return "There are more. One of your classes splits." if yours[0] < len(M) else None

    return Problem(
        lambda: paragraph(f"Let L = `{r.text}`, over {letters}. How many classes has ≡_[L]?"),
        {"L": r},
        len(M),
        Entries(named("natural")),
        fault,
        hints,
        lambda: _solved(M),
    )


def _from_expression(dice: Dice) -> Problem | None:
    if not (found := _classes_of(dice)):
        return None
    r, M, hints = found
    return Problem(
        lambda: paragraph(f"Build the minimal deterministic automaton for `{r.text}`."),
        {"L": r},
        M,
        AnAutomaton.by_table(M.structure, "".join(M.alphabet)),
        lambda yours: _minimal(M, yours),
        [*hints, f"With every transition drawn, it has {len(M)} states."],
        lambda: _solved(M),
    )


KINDS = [
    Kind("separating_word", 8, WARM_UP, "A separating word", _separating_word),
    Kind("marking_table", 8, STANDARD, "The marking table", _marking),
    Kind("minimize", 8, STANDARD, "Minimize an automaton", _minimize),
    Kind("index", 8, HARD, "Count the classes", _index),
    Kind("minimal_dfa", 8, HARD, "A minimal automaton from an expression", _from_expression),
]
