"""The explicit NFA format of the Mata library."""

import re
from collections.abc import Hashable, Iterator
from dataclasses import dataclass, field

from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.empty_moves import EMPTY
from fuzzyda.automata.spelling import Spellings
from fuzzyda.errors import quoted
from fuzzyda.formats.source import Listing, Source
from fuzzyda.formats.target import Target, positions
from fuzzyda.formats.text import lines_of

Line = tuple[int, list[str]]
"""The number of a line, and its tokens."""

_HEADERS = "@NFA-explicit", "@NFA"
_TOKEN = re.compile(r'"(?:\\.|[^"\\])*+"(?![^\s#)&|])|#.*|[()&|!]|[^\s#()&|!]+')
_HAS_SIGNS = re.compile('["#()&|!]')
_OPERATORS = "(", ")", "&", "|", "!"
_CONSTANTS = r"\true", r"\false", r"\min", r"\max"
_LISTS = "%Initial", "%Final", "%Epsilon", "%States", "%Alphabet"
_SCHEMES = re.compile(r"%(States|Alphabet|Nodes)-(auto|marked)|%Alphabet-(numbers|chars|utf)")


@dataclass
class _Section:
    """The lines of an automaton. A key may be repeated, and may stand anywhere."""

    keys: dict[str, list[Line]] = field(default_factory=dict)
    edges: list[Line] = field(default_factory=list)

    def names(self, source: Source, key: str) -> list[str]:
        return [_name(source, line, x) for line, tokens in self.keys.get(key, []) for x in tokens]


class _Names:
    """The state or letter that each token stands for."""

    def __init__(self, source: Source, section: _Section) -> None:
        self._source, self._is_marked = source, "%States-marked" in section.keys
        self.states = section.names(source, "%States")
        self._empty = set(section.names(source, "%Epsilon"))
        self._alphabet = dict.fromkeys(section.names(source, "%Alphabet"))
        self.letters = [letter for letter in self._alphabet if letter not in self._empty]
        self._spelled = Spellings(self.states)
        self._known_states: dict[str, Hashable] = {}
        self._known_letters: dict[str, str] = {}

    def state(self, line: int, token: str) -> Hashable:
        if token not in self._known_states:
            name = _name(self._source, line, token)
            if self._is_marked and not name.startswith("q"):
                fault = f"{quoted(name)} is not marked as a state. Start it with q."
                raise self._source.error(line, fault)
            self._known_states[token] = self._spelled(name)
        return self._known_states[token]

    def letter(self, line: int, token: str) -> str:
        if token not in self._known_letters:
            self._known_letters[token] = self._new_letter(line, token)
        return self._known_letters[token]

    def _new_letter(self, line: int, token: str) -> str:
        source, name = self._source, _name(self._source, line, token)
        if name in self._empty:
            return EMPTY
        if name in self._alphabet:
            return name
        if self._alphabet:
            fault = f"the letter {quoted(name)} is not declared. Add it to %Alphabet."
            raise source.error(line, fault)
        if re.fullmatch(r"\[.+\]|\\.+", token):
            remedy = "If it is an interval or an escape, write its letters out. If not, quote it."
            source.notice(line, f"{token} was read as one letter. {remedy}")
        return source.letter_or_empty(line, name)


def read(source: Source) -> Automaton:
    section, listing = _section(source), Listing(source, source.structure or named("boolean"))
    names, one = _Names(source, section), listing.structure.one
    listing.declared = dict.fromkeys(names.letters)
    for name in names.states:
        listing.number(name)
    not_final: set[Hashable] | None = None
    for key, lines in section.keys.items():
        if key in ("%Initial", "%Final"):
            line, (is_negated, tokens) = lines[0][0], _formula(source, key, lines)
            states = [names.state(line, token) for token in tokens]
            if is_negated:
                not_final = set(states)
            else:
                for state in states:
                    listing.end(key[1:].lower(), line, state, one)
    for line, (p, x, q) in section.edges:
        listing.edge(line, (names.state(line, p), names.letter(line, x), names.state(line, q)), one)
    if not_final is not None:
        listing.final = {at: one for at, name in enumerate(listing.states) if name not in not_final}
    _check_bare_constants(source, section)
    if "%Initial" not in section.keys:
        source.lacks_initial_state("Add a line with %Initial.")
    return listing.automaton()


def _lines(text: str) -> Iterator[Line]:
    """The tokens of each line. A backslash at its end joins it to the next that has any."""
    tokens: list[str] = []
    first = 0
    for number, line in enumerate(map(str.rstrip, lines_of(text)), 1):
        body = line.removesuffix("\\")
        found = _TOKEN.findall(body) if _HAS_SIGNS.search(body) else body.split()
        if found and found[-1][0] == "#":
            found.pop()
        if found and not tokens:
            first = number
        tokens += found
        if found and body == line:
            yield first, tokens
            tokens = []
    if tokens:
        yield first, tokens


def _section(source: Source) -> _Section:
    lines, section = _lines(source.text), _Section()
    line, header = next(lines, (1, [""]))
    if len(header) > 1 or header[0] not in _HEADERS:
        raise source.error(
            line, f"this is {quoted(' '.join(header))}. Only {_HEADERS[0]} can be read."
        )
    for line, tokens in lines:
        key = tokens[0].removesuffix("-enum")
        if key[:1] not in ("%", "@") and len(tokens) > 2 and tokens[2:-1] in ([], ["&"]):
            section.edges.append((line, [*tokens[:2], tokens[-1]]))
        elif key in _LISTS or _SCHEMES.fullmatch(" ".join(tokens)):
            section.keys.setdefault(key, []).append((line, tokens[1:]))
        else:
            raise source.error(
                line,
                f"this is {quoted(' '.join(tokens))}. Give `source letter target`, %Initial, "
                "%Final or %Alphabet, for a single automaton. Put quotes round a name that has "
                "any of ( ) & | ! #.",
            )
    return section


def _name(source: Source, line: int, token: str) -> str:
    """The name that a token stands for, if it is one."""
    if token[0] == token[-1] == '"' and len(token) > 1:
        return re.sub(r'\\(["\\])', r"\1", token[1:-1])
    if token in _OPERATORS + _CONSTANTS or re.search('["@%]', token):
        raise source.error(
            line,
            f"{token} stands in the place of a name, and has a meaning of its own in Mata, which "
            'cannot be read here. If it is a name, put quotes round it, and write \\" for a quote.',
        )
    return token


def _formula(source: Source, key: str, lines: list[Line]) -> tuple[bool, list[str]]:
    """Some states, and whether the formula means all the others. Mata builds no other kind."""
    line, tokens = lines[0][0], [token for _, each in lines for token in each]
    if any("," in token and token[0] != '"' for token in tokens):
        raise source.error(line, f"{key} has a comma. Put spaces between its states.")
    # The shape has an s for each state. Brackets round the whole or a single part change nothing.
    is_state = [token not in _OPERATORS and token[0] != "\\" for token in tokens]
    shape = "".join("s" if plain else token for token, plain in zip(tokens, is_state, strict=True))
    shape = re.sub(r"^\(([^()]*)\)$", r"\1", re.sub(r"\((!?s)\)", r"\1", shape))
    states = [token for token, plain in zip(tokens, is_state, strict=True) if plain]
    if re.fullmatch(r"s*|s(\|s)+|\\false", shape):
        return False, states
    if key == "%Final" and re.fullmatch(r"!s(&!s)*|\\true", shape):
        return True, states
    raise source.error(
        line, f"{key} has a formula, {quoted(' '.join(tokens))}. List its states instead."
    )


def _check_bare_constants(source: Source, section: _Section) -> None:
    """Older files spell \\true without its backslash."""
    for key in "%Initial", "%Final":
        for line, tokens in section.keys.get(key, []):
            for word in {"true", "false"}.intersection(tokens):
                others = [*section.edges, *section.keys.get("%States", [])]
                if not any(word in each for _, each in others):
                    fault = f"{word} stands in no edge. Write \\{word}, or for a state, quote it."
                    raise source.error(line, fault)


def _token(text: str) -> str:
    if re.fullmatch(r"[\w.'-]+", text):
        return text
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def write(A: Automaton, target: Target) -> bytes:
    target.require_boolean(A)
    names = list(map(_token, target.texts(A.states, "state")))
    letters = {letter: _token(letter) for letter in target.texts(A.alphabet, "letter")}
    for text in *map(str, A.states), *A.alphabet:
        if text in _OPERATORS + _CONSTANTS or text.startswith(("&", "|", "!")):
            target.notices.append(
                f"Mata's own parser may take {quoted(text)} for a formula, even in quotes. To use "
                "the file there, rename that."
            )
            break
    lines = [[_HEADERS[0]], ["%Alphabet-enum", *letters.values()], ["%States-enum", *names]]
    for key, vector in ("%Initial", A.initial), ("%Final", A.final):
        lines.append([key, *(names[at] for at, _ in sorted(vector.support()))])
    lines += [[names[p], letters[x], names[q]] for p, x, q, _ in positions(A)]
    return "".join(" ".join(line) + "\n" for line in lines).encode()
