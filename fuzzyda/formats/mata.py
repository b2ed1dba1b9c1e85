"""The explicit NFA format of the Mata library."""

import re
from collections.abc import Iterator

from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import quoted
from fuzzyda.formats.source import Listing, Source
from fuzzyda.formats.target import Target, positions
from fuzzyda.formats.text import lines_of
from fuzzyda.regular.empty_moves import EMPTY

_HEADERS = "@NFA-explicit", "@NFA"
_TOKEN = re.compile(r'"(?:\\.|[^"\\])*+"|#.*|\S+')
_AUTOMATIC = "%Alphabet-auto", "%Alphabet-numbers", "%Alphabet-chars", "%States-auto"


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The tokens of each line. A backslash at its end joins it to the next."""
    tokens: list[str] = []
    for number, line in enumerate([*lines_of(text), ""], 1):
        tokens += _TOKEN.findall(line) if '"' in line or "#" in line else line.split()
        if tokens and tokens[-1][0] == "#":
            tokens.pop()
        if tokens and tokens[-1] == "\\" and line:
            tokens.pop()
        elif tokens:
            yield number, tokens
            tokens = []


def _unquoted(token: str) -> str:
    is_quoted = token[0] == '"' and token[-1] == '"' and len(token) > 1
    return re.sub(r"\\(.)", r"\1", token[1:-1]) if is_quoted else token


def read(source: Source) -> Automaton:
    lines = _lines(source.text)
    line, header = next(lines, (1, [""]))
    if len(header) > 1 or header[0] not in _HEADERS:
        raise source.error(
            line, f"this is {quoted(' '.join(header))}. Only {_HEADERS[0]} can be read."
        )
    listing = Listing(source, source.structure or named("boolean"))
    one, edges, empty, has_start = listing.structure.one, [], set(), False
    for line, tokens in lines:
        key, names = tokens[0], list(map(_unquoted, tokens))
        if key in ("%Initial", "%Final"):
            if any(token[0] in "!&|(" for token in tokens):
                raise source.error(line, f"{key} has a formula. List its states instead.")
            if any("," in token and token[0] != '"' for token in tokens):
                raise source.error(line, f"{key} has a comma. Put spaces between its states.")
            has_start |= key == "%Initial"
            for name in names[1:]:
                listing.end(key[1:].lower(), line, name, one)
        elif key in ("%States", "%States-enum"):
            for name in names[1:]:
                listing.number(name)
        elif key in ("%Alphabet", "%Alphabet-enum"):
            listing.declared |= dict.fromkeys(names[1:])
        elif key == "%Epsilon":
            empty.update(names[1:])
        elif key[0] not in "%@" and len(tokens) == 3:
            edges.append((line, names))
        elif key not in _AUTOMATIC:
            raise source.error(
                line,
                f"this is {quoted(' '.join(tokens))}. Give `source letter target`, %Initial, "
                "%Final or %Alphabet, for a single automaton.",
            )
    for line, (p, x, q) in edges:
        if listing.declared and x not in listing.declared and x not in empty:
            raise source.error(
                line, f"the letter {quoted(x)} is not declared. Add it to %Alphabet."
            )
        listing.edge(line, (p, EMPTY if x in empty else x, q), one)
    if not has_start:
        raise source.error(None, "there is no initial state. Add a line with %Initial.")
    listing.declared = {letter: None for letter in listing.declared if letter not in empty}
    return listing.automaton()


def _token(text: str) -> str:
    if re.fullmatch(r"[\w.'-]+", text):
        return text
    return '"' + re.sub(r'(["\\])', r"\\\1", text) + '"'


def write(A: Automaton, target: Target) -> bytes:
    target.require_boolean(A)
    names = list(map(_token, target.texts(A.states, "state")))
    letters = {letter: _token(letter) for letter in target.texts(A.alphabet, "letter")}
    lines = [[_HEADERS[0]], ["%Alphabet-enum", *letters.values()], ["%States-enum", *names]]
    for key, vector in ("%Initial", A.initial), ("%Final", A.final):
        lines.append([key, *(names[at] for at, _ in sorted(vector.support()))])
    lines += [[names[p], letters[x], names[q]] for p, x, q, _ in positions(A)]
    return "".join(" ".join(line) + "\n" for line in lines).encode()
