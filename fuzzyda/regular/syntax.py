"""Reading a regular expression in the spelling of textbooks."""

import re
from dataclasses import dataclass, field
from functools import cache

from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.errors import InputError, bad_value, quoted
from fuzzyda.regular import terms
from fuzzyda.regular.terms import Sign, Term

_TOKEN = re.compile(r"\\\{(?:\\.|[^\\}])++\}|\\.|\^\s*[+*∗]|\S", re.DOTALL)
_WEIGHT = r"[<⟨](?:\\.|[^\\<>⟨⟩])*+[>⟩]"
_WEIGHTED_TOKEN = re.compile(rf"{_WEIGHT}|\{{[+*]\}}|{_TOKEN.pattern}", re.DOTALL)
_OF_VCSN = {"\\e": "ε", "\\z": "∅", ".": "·", "{+}": "⁺", "{*}": "*"}
_FOR_WEIGHTS = 'For weights, give a structure, as in structure="product".'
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
    r"[<⟨][^<⟨>⟩]+[>⟩]": _FOR_WEIGHTS + " A long letter is written \\{if}.",
    r"\d[,/]\d": "A weight is written <1/2> and needs a structure. A choice is written 0 + 1.",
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

    def closed(self) -> Term:
        term = Term(Sign.UNION, *self.choices)
        is_weight = term.kind is Sign.WEIGHT  # In brackets it is an operand of its own.
        return Term(Sign.CONCATENATION, term, terms.EMPTY_WORD) if is_weight else term

    def repeat(self, kind: Sign) -> None:
        """Put a star or a plus on the last operand, together with the weights that follow it."""
        start = len(self.factors) - 1
        while start and self.factors[start].kind is Sign.WEIGHT:
            start -= 1
        self.factors[start:] = [Term(kind, Term(Sign.CONCATENATION, *self.factors[start:]))]


def parse(text: str, structure: Structure | None = None) -> Term:
    """The syntax tree of an expression. Given a structure, it may have weights."""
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

    def weight(token: str, at: int) -> Term:
        assert structure
        if len(token) == 1:
            remedy = f"Write a weight as <{structure.show(structure.one)}>, and the letter as "
            raise error(at, f"The {token} has no partner", remedy + "\\" + token)
        typed = re.sub(r"\\(.)", r"\1", token[1:-1].strip(), flags=re.DOTALL)
        try:
            value = structure.read(typed, f"The weight at column {at + 1}")
        except InputError as fault:
            raise InputError(f"{fault}\n{_pointing_at(text, at)}") from None
        return weight_term(structure, value)

    for match in (_WEIGHTED_TOKEN if structure else _TOKEN).finditer(text):
        token, at, group = match[0], match.start(), groups[-1]
        token = _OF_VCSN.get(token, token) if structure else token
        is_weight = structure and token[0] in terms.BRACKETS
        if term := weight(token, at) if is_weight else operand(token):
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
            groups[-1].factors.append(group.closed())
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
            group.repeat(Sign.STAR if token[-1] in terms.STARS else Sign.PLUS)
        elif re.match(r"[^<>]*>", text[at:]) and re.search(r"<[^<>]*$", text[:at]):
            raise error(at, f"{token} has no meaning", f"{_FOR_WEIGHTS} {_remedy_for(token)}")
        else:
            raise error(at, f"{token} has no meaning", _remedy_for(token))
    if len(groups) > 1:
        raise error(groups[-1].opened_at, "The ( is never closed", "Add a ).")
    need_operand_before("", len(text))
    groups[0].end_choice()
    return Term(Sign.UNION, *groups[0].choices)


def weight_term(structure: Structure, weight: Weight) -> Term:
    """The term that gives the empty word a weight."""
    if structure is named("boolean"):
        return terms.EMPTY_WORD if weight == structure.one else terms.NOTHING
    text = structure.show(weight)
    if text != text.strip() or not structure.reads_back(weight):
        remedy = "It would not be read back. Give the structure a show= and a read= that agree."
        raise bad_value("A weight of the expression", weight, remedy)
    return Term(Sign.WEIGHT, letter=text)


def check_signs(text: str, has_weights: bool) -> None:
    """Refuse what could be read as letters, but has a meaning in another notation."""
    tokens, skipped = (_WEIGHTED_TOKEN, "\\<⟨") if has_weights else (_TOKEN, "\\")
    bare = tokens.sub(lambda each: " " * len(each[0]) if each[0][0] in skipped else each[0], text)
    for form, remedy in _MEANT_OTHERWISE.items():
        if found := re.search(form, bare):
            typed = text[found.start() : found.end()]
            raise InputError(
                f"{quoted(typed)} at column {found.start() + 1} may not be meant as plain letters. "
                f"{remedy} For letters, list them in alphabet=.\n"
                + _pointing_at(text, found.start())
            )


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
