"""Regular expressions in JFLAP's spelling, both ways."""

import re
from xml.etree.ElementTree import Element

from fuzzyda.algebra.structures import named
from fuzzyda.automata.words import EMPTY_WORDS
from fuzzyda.errors import InputError, listed, option, quoted
from fuzzyda.formats.jflap.document import line_of
from fuzzyda.formats.source import Source
from fuzzyda.regular import terms
from fuzzyda.regular.expression import Regex, within_limit
from fuzzyda.regular.syntax import parse
from fuzzyda.regular.terms import EMPTY_WORD, NOTHING, Sign, Term, letter_term

SIGNS = {"+": "+", "*": "*", "(": "(", ")": ")", "!": "ε", "ø": "∅"}
HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<structure>\n'

_LITERAL = option("labels", "literal")
# Release 0.1 wrote the empty word as !, so a λ in exactly its layout is a letter.
_FIRST_RELEASE = re.compile(
    re.escape(HEAD.encode())
    + b"\t<type>re</type>\n\t<expression>[^<]*</expression>\n</structure>\n"
)


def read_expression(source: Source, element: Element | None, alphabet: list[str]) -> Regex:
    if element is None or not element.text:
        raise source.error(None, "the expression is empty. Write ! for the empty word.")
    if source.structure not in (None, named("boolean")):
        raise source.error(None, "an expression has no weights. Leave the structure out.")
    text, line = element.text.strip("\r\n\t"), line_of(element)
    if long_letters := [letter for letter in alphabet if len(letter) > 1]:
        fault = f"the expression has the long symbol {quoted(long_letters[0])}. Use fz.regex."
        raise source.error(line, fault)
    # JFLAP 8 stores its alphabet, and what is not in it is a sign.
    signs = SIGNS | dict.fromkeys(EMPTY_WORDS, "ε") | {"∅": "∅"}
    if element.tag == "exp":
        signs = {sign: meaning for sign, meaning in signs.items() if sign not in alphabet}
    else:
        signs = _signs_of_version_7(source, line, text)
    spelling = {sign: signs.get(sign) or str(letter_term(sign)) for sign in set(text)}
    try:
        term = parse("".join(map(spelling.__getitem__, text)))
    except InputError as error:
        raise source.error(line, str(error)) from None
    return Regex(term, dict.fromkeys([*alphabet, *sorted(term.letters())]))


def _signs_of_version_7(source: Source, line: int, text: str) -> dict[str, str]:
    signs = dict(SIGNS)
    is_ours = _FIRST_RELEASE.fullmatch(source.content.replace(b"\r\n", b"\n"))
    for letter in sorted(set(EMPTY_WORDS).intersection(text)):
        if is_ours or "literal" in source.labels:
            if not source.letter_or_empty(line, letter):
                signs[letter] = "ε"
            continue
        signs[letter] = "ε"
        if letter != "λ" and "empty" not in source.labels:
            remark = f"{letter} was read as the empty word, for which JFLAP has λ by default. "
            source.notice(line, remark + "For a letter, give " + _LITERAL + ".")
    others = sorted(set(text).intersection(terms.SIGNS + " ,").difference(SIGNS, EMPTY_WORDS))
    if others and not source.labels:
        source.notice(
            line,
            f"as in JFLAP, whose signs are + * ( ) and !, these were read as letters: "
            f"{listed(others)}. To confirm that, give " + _LITERAL + ".",
        )
    return signs


def without_neutral_parts(whole: Term) -> Term:
    """The same language, with ε only as a choice or the whole, and ∅ only as the whole.

    JFLAP refuses the empty word beside another factor, and has no sign for the empty language.
    """
    new: dict[Term, Term] = {}
    for term in whole.subterms():
        parts = [new[part] for part in term.parts]
        if term.kind is Sign.UNION:
            new[term] = Term(term.kind, *(part for part in parts if part is not NOTHING))
        elif NOTHING in parts:
            new[term] = EMPTY_WORD if term.kind is Sign.STAR else NOTHING
        elif term.kind is Sign.CONCATENATION:
            new[term] = Term(term.kind, *(part for part in parts if part is not EMPTY_WORD))
        elif parts == [EMPTY_WORD]:
            new[term] = EMPTY_WORD
        else:
            new[term] = Term(term.kind, *parts, letter=term.letter)
    return new[whole]


def obstacle_in(term: Term) -> str:
    """What JFLAP would misread in an expression that has no neutral parts, if anything."""
    if term is NOTHING:
        return "the empty language"
    for letter in sorted(term.letters()):
        # To JFLAP, [ opens a range, and a character beyond 16 bits is two.
        if letter in (*EMPTY_WORDS, "[") or ord(letter) > 0xFFFF:
            return f"the letter {quoted(letter)}"
    return ""


def expression_text(whole: Term) -> str:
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
            Sign.EMPTY_WORD: "!",
            Sign.LETTER: term.letter,
            Sign.UNION: "+".join(parts),
            Sign.CONCATENATION: "".join(parts),
            Sign.STAR: "".join(parts) + "*",
            Sign.PLUS: "".join(parts * 2) + "*",
        }[term.kind]
        within_limit(len(texts[term]))
    return texts[whole]
