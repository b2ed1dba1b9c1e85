"""Reading a regular expression in the spelling of textbooks."""

import re
from dataclasses import dataclass, field
from functools import cache

from fuzzyda.algebra.limits import limits
from fuzzyda.automata.spelling import warn
from fuzzyda.errors import InputError, quoted
from fuzzyda.regular import terms
from fuzzyda.regular.terms import Sign, Term

_TOKEN = re.compile(r"\\\{(?:\\.|[^\\}])++\}|\\.|\^\s*[+*∗]|\S", re.DOTALL)
_TWO_CONVENTIONS = (
    "Textbooks write + for union, and programming languages write it for “one or more”. Here it is "
    "always union: write a + b or a | b for either of the two, and a⁺ or a^+ for one or more."
)
_IN_PLACE_OF = {
    "?": "For an optional a, write (a + ε).",
    ".": "Write ab or a·b for concatenation, and (a + b) for any letter.",
    "∩": "Use fz.intersection on two expressions.",
    "¬": "Use fz.complement on an expression.",
    "Σ": "Write the alphabet out, as in (a + b).",
    "Ø": "The empty language is ∅.",
    "^": "It can only be followed by + or *.",
} | dict.fromkeys("[]{}", "Group with ( and ), and write (a + b) for a choice of letters.")
_MEANT_OTHERWISE = {
    r"[<⟨][^<⟨>⟩]+[>⟩]": "An expression has no weights, and a long letter is written \\{if}.",
    r"\d[,/]\d": "An expression has no weights, and a choice is written 0 + 1.",
    r",": "For a choice, write a + b.",
    r"&": _IN_PLACE_OF["∩"],
    r"[~!]": "The empty word is ε, and fz.complement gives a complement.",
    r"[ø⌀]": _IN_PLACE_OF["Ø"],
    r"\b(eps|epsilon|lambda)\b": "The empty word is ε.",
    r".[\u0300-\u036f]": "Its accent is a letter of its own. Type the two as one character.",
}


@dataclass
class _Group:
    """What has been read since an opening bracket."""

    opened_at: int
    choices: list[Term] = field(default_factory=list)
    factors: list[Term] = field(default_factory=list)

    def end_choice(self) -> None:
        self.choices.append(Term(Sign.CONCATENATION, *self.factors))
        self.factors = []


def parse(text: str) -> Term:
    """The syntax tree of an expression."""
    if len(text) > (most := 20 * limits.characters):
        raise InputError(
            f"The expression has {len(text):,} characters, and the limit is {most:,}. "
            "Shorten it, or raise fz.limits.characters."
        )
    groups = [_Group(0)]
    first_union: dict[str, int] = {}
    operator, operator_at = "", 0  # The last sign, if it still waits for what comes after it.
    operand = cache(_operand)

    def error(at: int, fault: str, remedy: str) -> InputError:
        return InputError(f"{fault} at column {at + 1}. {remedy}\n{_pointing_at(text, at)}")

    def need_operand_before(token: str, at: int) -> None:
        if operator == "+":
            raise error(operator_at, "Nothing follows the +", _TWO_CONVENTIONS)
        if operator:
            raise error(operator_at, f"Nothing follows the {operator}", "Add a letter, or ε.")
        if not groups[-1].factors:
            place = f"before the {token}" if token else "to read"
            raise error(at, f"There is nothing {place}", "Add a letter, or ε for the empty word.")

    for match in _TOKEN.finditer(text):
        token, at, group = match[0], match.start(), groups[-1]
        if term := operand(token):
            group.factors.append(term)
            operator = ""
        elif token == "(":
            groups.append(_Group(at))
            operator = ""
        elif token == ")":
            if len(groups) == 1:
                raise error(at, "No bracket is open for the )", "Remove it, or add a (.")
            need_operand_before(token, at)
            groups.pop().end_choice()
            groups[-1].factors.append(Term(Sign.UNION, *group.choices))
        elif token in terms.UNIONS + terms.DOTS:
            need_operand_before(token, at)
            operator, operator_at = token, at
            if token in terms.UNIONS:
                group.end_choice()
                first_union.setdefault(token, at)
            if "+" in first_union and "|" in first_union:
                raise error(first_union["+"], "A + is used along with |", _TWO_CONVENTIONS)
        elif token in terms.STARS + "⁺" or (token[0] == "^" and len(token) > 1):
            need_operand_before(token, at)
            kind = Sign.STAR if token[-1] in terms.STARS else Sign.PLUS
            group.factors[-1] = Term(kind, group.factors[-1])
        else:
            raise error(at, f"{token} has no meaning", _remedy_for(token))
    if len(groups) > 1:
        raise error(groups[-1].opened_at, "The ( is never closed", "Add a ).")
    need_operand_before("", len(text))
    groups[0].end_choice()
    return Term(Sign.UNION, *groups[0].choices)


def warn_of_signs(text: str) -> None:
    """Warn of what was read as letters, but has a meaning in another notation."""
    bare = _TOKEN.sub(lambda token: " " * len(token[0]) if token[0][0] == "\\" else token[0], text)
    for form, remedy in _MEANT_OTHERWISE.items():
        if found := re.search(form, bare):
            typed = text[found.start() : found.end()]
            warn(
                f"{quoted(typed)} at column {found.start() + 1} was read as plain letters. "
                f"{remedy} To keep the letters, give alphabet."
            )
            return


def _operand(token: str) -> Term | None:
    if token in terms.EMPTY_WORDS + "∅":
        return terms.NOTHING if token == "∅" else terms.EMPTY_WORD
    if token[0] != "\\":
        return None if token[0] in terms.SIGNS else terms.letter_term(token)
    if len(token) > 2:
        return terms.letter_term(re.sub(r"\\(.)", r"\1", token[2:-1], flags=re.DOTALL))
    return None if re.fullmatch(r"\\[A-Za-z0-9{]?", token) else terms.letter_term(token[1])


def _remedy_for(token: str) -> str:
    if token[0] == "\\":
        return "A backslash makes a sign a letter, as in \\*, or holds a long one, as in \\{if}."
    as_letter = terms.letter_term(token)
    return f"{_IN_PLACE_OF.get(token, 'Write a power out in full.')} As a letter it is {as_letter}"


def _pointing_at(text: str, at: int) -> str:
    start, end = max(0, at - 30), at + 30
    before = ("  …" if start > 0 else "  ") + text[start:at]
    line = before + text[at:end] + ("…" if end < len(text) else "")
    return re.sub(r"\s", " ", line) + "\n" + " " * len(before) + "^"
