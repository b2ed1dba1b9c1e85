"""Exercises on images and preimages, of words and of languages."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from fuzzyda.automata.words import spelled
from fuzzyda.constructions.determinize import determinize
from fuzzyda.constructions.equivalence import equivalent
from fuzzyda.display.markup import Html
from fuzzyda.practice.defaults import words_fault
from fuzzyda.practice.dice import MOST_BY_HAND, Dice
from fuzzyda.practice.forms import ManyWords, Mapped, OneWord
from fuzzyda.practice.judging import MOST_COMPARED, AnAutomaton, language_fault
from fuzzyda.practice.kinds.classes import dfa, expression
from fuzzyda.practice.problem import HARD, STANDARD, WARM_UP, Kind, Problem
from fuzzyda.practice.showing import paragraph, shown, stacked, traced
from fuzzyda.practice.table_feedback import WrongCell, language_or_cell_fault
from fuzzyda.regular.listing import Words, first_words
from fuzzyda.regular.morphisms import Morphism, Substitution
from fuzzyda.rich import MOST_COLUMNS

_ANY = 'Answer with an expression in quotes, such as `"(a+b)*a"`, or with an automaton.'
_MOST_CHOICES = 6


def _morphism(dice: Dice, domain: Sequence[str], *lengths: int) -> Morphism | None:
    """A morphism to words over a and b, or over the letters of a given automaton."""
    letters = dice.fixed["D"].alphabet if "D" in dice.fixed else "ab"
    domain = dice.fixed["L"].alphabet if "L" in dice.fixed else domain
    words = [dice.word(letters, *lengths) for _ in domain]
    is_varied = len(set(words)) == len(words) and set("".join(words)) == set(letters)
    h = Morphism(dict(zip(domain, words, strict=True)))
    return h if is_varied or not dice.is_fussy else None


def _given_morphism(dice: Dice, domain: str, *lengths: int) -> Morphism | None:
    h = dice.given("h", _morphism(dice, domain, *lengths))
    dice.needs(not h or h.codomain, "It erases every letter.")
    return h


def _defined(h: Morphism) -> str:
    return ", ".join(f"h({x}) = {spelled(h[x])}" for x in h.domain)


def _word_image(dice: Dice) -> Problem | None:
    h = _given_morphism(dice, "xyz", 0, 1, 2, 3)
    word = dice.given("word", dice.word(h.domain if h else "xyz", 4, 5))
    dice.needs(word, "Give a word with a letter.")
    if not h or (dice.is_fussy and len(set(word)) < 3):
        return None
    answer = "".join(h(word))

    def fault(yours: str) -> str | None:
        for end in range(1, len(word) + 1):
            if not yours.startswith("".join(h(word[:end]))):
                return f"It goes wrong at the image of letter {end}, which is {word[end - 1]}."
        return None if yours == answer else "It begins well, and goes on for too long."

    return Problem(
        lambda: paragraph(f"Let {_defined(h)}. Compute h({word})."),
        {"h": h, "word": word},
        answer,
        OneWord("".join(h.codomain)),
        fault,
        ["Replace each letter by its word, in order.", f"The result has {len(answer)} letters."],
        lambda: paragraph(
            f"h({word}) = {' · '.join(spelled(h[x]) for x in word)} = {spelled(answer)}."
        ),
    )


def _are_sets(sets: Any) -> bool:
    """Whether each of some single letters has a list of words."""
    if not isinstance(sets, Mapping) or not all(isinstance(x, str) and len(x) == 1 for x in sets):
        return False
    are_lists = all(isinstance(words, list | tuple) and words for words in sets.values())
    return bool(sets) and are_lists and all(isinstance(u, str) for u in chain(*sets.values()))


def _substituted(dice: Dice) -> Problem | None:
    sets = {x: sorted({dice.word("ab", 0, 1, 1, 2, 2) for _ in range(2)}) for x in "xy"}
    dice.needs(_are_sets(sets := dice.given("sets", sets)), 'Give {"x": ["a", "ab"], "y": […]}.')
    two = str.maketrans("xy", min(sets) + max(sets))
    word = dice.given("word", dice.pick(["xyx", "xxy", "yxx"]).translate(two))
    dice.needs(0 < len(word) <= _MOST_CHOICES, f"Give a word of 1 to {_MOST_CHOICES} letters.")
    sigma = Substitution({x: set(words) for x, words in sets.items()})
    answer = list(sigma(word))
    dice.needs(len(answer) <= MOST_BY_HAND, f"That gives {len(answer):,} words, too many to list.")
    # Of the eight choices, some must give the same word.
    if dice.is_fussy and (not 5 <= len(answer) <= 7 or set("".join(answer)) != {"a", "b"}):
        return None
    product = " · ".join(str(Words(sets[x])) for x in word)
    defined = " and ".join(f"σ({x}) = {Words(words)}" for x, words in sets.items())
    asked = f"Let {defined}. List σ({word})."
    return Problem(
        lambda: paragraph(asked),
        {"sets": sets, "word": word},
        answer,
        ManyWords("".join(sigma.codomain)),
        lambda yours: words_fault(yours, answer, lambda u: f"No choices give {spelled(u)}."),
        ["Each occurrence of a letter makes its own choice.", f"There are {len(answer)} words."],
        lambda: paragraph(f"σ({word}) = {product} = {Words(answer)}."),
    )


def _word_preimage(dice: Dice) -> Problem | None:
    if not (h := _given_morphism(dice, "xyz", 1, 2, 2, 3)):
        return None
    dice.needs(all(map(h, h.domain)), "It erases a letter, so there is no end to the preimages.")
    word = dice.given("word", "".join(h(dice.word(h.domain, 3, 4))))
    answer = list(first_words(h.preimage(word), dice.most(5) + 1))
    dice.needs(0 < len(answer) <= dice.most(5), f"Give a word with 1 to {MOST_BY_HAND} preimages.")
    if dice.is_fussy and len(answer) < 3:
        return None
    lines = [f"{' · '.join(spelled(h[x]) for x in u)} comes from {spelled(u)}." for u in answer]
    return Problem(
        lambda: paragraph(f"Let {_defined(h)}. List all words u with h(u) = {spelled(word)}."),
        {"h": h, "word": word},
        answer,
        ManyWords("".join(h.domain)),
        lambda yours: words_fault(yours, answer, lambda u: f"h({spelled(u)}) is {spelled(h(u))}."),
        ["Cut the word into images of letters, in every way.", f"There are {len(answer)} ways."],
        lambda: stacked(*lines),
    )


def _image(dice: Dice) -> Problem | None:
    h = _given_morphism(dice, "xy", 0, 1, 2, 2, 3)
    if not (r := expression(dice, h.domain if h else "xy")) or not h:
        return None
    answer = h.image(r)
    if dice.is_fussy and len(determinize(answer)) < 3:
        return None
    return Problem(
        lambda: paragraph(f"Let {_defined(h)}, and L = `{r.text}`. Describe h(L)."),
        {"h": h, "L": r},
        answer,
        AnAutomaton(answer.structure, "".join(h.codomain), _ANY, takes_expressions=True),
        lambda yours: language_fault(yours, answer),
        ["A morphism passes through union, concatenation and star.", "Mind the brackets."],
        lambda: paragraph(f"Put each letter's word in its place in the expression: `{answer}`."),
    )


def _preimage(dice: Dice) -> Problem | None:
    h, D = _given_morphism(dice, "xy", 2, 2, 3), dfa(dice, "pqrs")
    if not h or not D:
        return None
    dice.needs({*h.codomain} <= {*D.alphabet}, "The words of h have a letter that D lacks.")
    answer, x = h.preimage(D), h.domain[0]
    if dice.is_fussy and len(determinize(answer)) < 3:
        return None

    def working(cell: WrongCell) -> Html:
        if cell.letter is None:
            return Html()
        word, source = h[cell.letter], answer.states[cell.state]
        start = D.index(source)
        path = "".join(
            f" –{a}→ {D.states[D.after(word[:at], start)]}" for at, a in enumerate(word, 1)
        )
        image = f"h({cell.letter}) = {spelled(word)}"
        stands = f" stands for {source} of the given automaton, where {image} takes "
        return paragraph("Your state ", cell.name, f"{stands}{source}{path}.")

    asked = f"Let {_defined(h)}, and let this automaton accept L. Build an automaton for h⁻¹(L)."
    return Problem(
        lambda: stacked(asked, shown(D)),
        {"h": h, "D": D},
        answer,
        replace(AnAutomaton.by_table(D.structure, "".join(h.domain)), takes_expressions=True),
        lambda yours: language_or_cell_fault(yours, answer, working),
        [
            "Keep the states, and let a letter go where its whole image goes.",
            f"From {D.states[0]}, the letter {x} goes to {D.states[D.after(h[x])]}.",
        ],
        lambda: traced(h.preimage, D),
    )


def _find_morphism(dice: Dice) -> Problem | None:
    h, r = _morphism(dice, "xy", 1, 2, 2), expression(dice, "xy")
    if not h or not r:
        return None
    D, x = determinize(h.image(r)), h.domain[0]
    if len(D) > MOST_COLUMNS or (dice.is_fussy and not 3 <= len(D) <= 5):
        return None
    dice.needs(first_words(r, 1), "It has no word.")
    shortest = [spelled(first_words(language, 1)[0]) for language in (r, D)]
    if dice.is_fussy and (len(h(h.domain)) < 3 or spelled("") in shortest):
        return None
    form = AnAutomaton(D.structure, "ab", _ANY, takes_expressions=True)

    def fault(yours: Morphism) -> str | None:
        word = equivalent(form.read(yours.image(r)), D, max_states=MOST_COMPARED).witness
        if word is None:
            return None
        if D(word):
            return f"The automaton accepts {spelled(word)}, which is not in your h(L)."
        return f"The automaton rejects {spelled(word)}, which is in your h(L)."

    asked = f"Let L = `{r.text}`. Find a morphism h such that this automaton accepts h(L)."
    return Problem(
        lambda: stacked(asked, shown(D)),
        {"L": r, "D": D},
        h,
        Mapped("".join(h.domain), "ab"),
        fault,
        [
            "Compare the shortest words of the two languages, and then their loops.",
            "A shortest word of L is {}, and one of h(L) is {}.".format(*shortest),
            f"One answer has h({x}) = {h[x]}.",
        ],
        lambda: paragraph(
            f"Take {_defined(h)}. Then h(L) = `{h.image(r)}`, as the automaton has it."
        ),
    )


KINDS = [
    Kind("word_image", 9, WARM_UP, "The image of a word", _word_image),
    Kind("substitution", 9, WARM_UP, "A substitution on a word", _substituted),
    Kind("word_preimage", 9, STANDARD, "The preimage of a word", _word_preimage),
    Kind("image", 9, STANDARD, "The image of a language", _image),
    Kind("preimage", 9, STANDARD, "The preimage of a language", _preimage),
    Kind("find_morphism", 9, HARD, "Find the morphism", _find_morphism),
]
