"""Writing for JFLAP 7."""

import math
from collections.abc import Iterable, Iterator
from html import escape

from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import unused_name
from fuzzyda.errors import quoted
from fuzzyda.formats.jflap.reading import SIGNS
from fuzzyda.formats.target import Target, positions
from fuzzyda.regular.expression import Regex, within_limit
from fuzzyda.regular.terms import Sign, Term


def write(A: Automaton, target: Target) -> bytes:
    target.require_boolean(A)
    is_expression = isinstance(A, Regex)
    used = A.term.letters() if isinstance(A, Regex) else {x for _, x, _, _ in positions(A)}
    for letter in target.texts(A.alphabet, "letter", "" if is_expression else "\r\n"):
        if len(letter) > 1:
            raise target.refusal(f"the letter {quoted(letter)}, which it would read as a word")
        if is_expression and letter in [*SIGNS, "\t"]:
            raise target.refusal(f"the letter {quoted(letter)} in an expression")
        if letter not in used:
            raise target.refusal(f"the letter {quoted(letter)}, which nothing reads")
    if isinstance(A, Regex):
        body: Iterable[str] = ["<type>re</type>", _tag("expression", _expression(A.term))]
    else:
        inside = (f"\t{line}" for line in _states_and_edges(A, target))
        body = ["<type>fa</type>", "<automaton>", *inside, "</automaton>"]
    head = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<structure>\n'
    return (head + "".join(f"\t{line}\n" for line in body) + "</structure>\n").encode()


def _escaped(text: str) -> str:
    return escape(text).translate({code: f"&#{code};" for code in b"\t\n\r"})


def _tag(name: str, text: object) -> str:
    return f"<{name}>{_escaped(str(text))}</{name}>"


def _states_and_edges(A: Automaton, target: Target) -> Iterator[str]:
    names = target.texts(A.states, "state", "\r\n")
    for name in names:
        if not name.strip():
            raise target.refusal(f"the blank name {quoted(name)}", "Rename that state")
    edges = [edge[:3] for edge in positions(A)]
    starts, final = [at for at, _ in A.initial.support()], dict(A.final.support())
    if len(starts) != 1:  # JFLAP has room for exactly one.
        edges += [(len(A), "", start) for start in sorted(starts)]
        starts, names = [len(A)], [*names, unused_name("start", names)]
    radius = max(100, 22 * len(names))
    for at, name in enumerate(names):
        angle = 2 * math.pi * (at - starts[0]) / len(names)
        x, y = (round(80 + radius * (1 - turn(angle)), 1) for turn in (math.cos, math.sin))
        roles = ("<initial/>" if at in starts else "") + ("<final/>" if at in final else "")
        place = _tag("x", x) + _tag("y", y)
        yield f'<state id="{at}" name="{_escaped(name)}">{place}{roles}</state>'
    for p, letter, q in edges:
        label = "[[-[]" if letter == "[" else letter  # JFLAP takes every [ for a range.
        yield f"<transition>{_tag('from', p)}{_tag('to', q)}{_tag('read', label)}</transition>"


def _expression(whole: Term) -> str:
    texts: dict[Term, str] = {}
    for term in whole.subterms():
        is_loop = term.kind in (Sign.STAR, Sign.PLUS)
        parts = [
            f"({texts[part]})"
            if part.kind is Sign.UNION or (is_loop and part.parts)
            else texts[part]
            for part in term.parts
        ]
        texts[term] = {
            Sign.NOTHING: "ø",
            Sign.EMPTY_WORD: "!",
            Sign.LETTER: term.letter,
            Sign.UNION: "+".join(parts),
            Sign.CONCATENATION: "".join(parts),
            Sign.STAR: "".join(parts) + "*",
            Sign.PLUS: "".join(parts * 2) + "*",
        }[term.kind]
        within_limit(len(texts[term]))
    return texts[whole]
