"""Reading the lines of AT&T text, whose weights were most likely written as tropical ones."""

import re

from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, option, quoted
from fuzzyda.formats.att.labels import letters_for
from fuzzyda.formats.source import STRUCTURE_TAG, Listing, Source
from fuzzyda.formats.text import is_number, lines_of, split_lines

LAYOUTS = "acceptor", "transducer"
INFINITY = "Infinity"
"""How OpenFst writes its zero. Its one is 0."""

_WEIGHTS, _OUTPUTS = option("columns", "acceptor"), option("columns", "transducer")
_INFINITE = re.compile(r"(?i)inf(inity)?")
_NO_COST = re.compile(r"-?0(\.0*)?")
_NEGATIVE = re.compile(r"-[0.]*[1-9][\d.e+-]*")

Lines = list[tuple[int, list[str]]]


def read(source: Source) -> Automaton:
    source.structure = source.tagged_structure()
    lines, structure = _lines(source), source.structure or named("tropical")
    arcs = [(line, fields) for line, fields in lines if len(fields) > 2]
    layout = source.columns or _layout(source, source.structure or named("min-plus"), arcs)
    width = 4 if layout == "transducer" else 3
    labels: dict[str, int] = {}
    for line, fields in arcs:
        _check_arc(source, line, fields, layout, width)
        labels.setdefault(fields[2], line)
    letters = letters_for(source, labels, layout == "transducer")
    listing = Listing(source, structure, adds_up=structure.laws >= SEMIRING)
    weights = _weights(listing, lines, width)
    # A loop of weight zero names its letter and nothing else, unless it is the first line.
    numbers = {int(fields[0]) for _, fields in lines[:1]}
    for line, fields in lines:
        states = [int(state) for state in _states(fields)]
        if states[:1] != states[1:] or weights[line] != structure.zero:
            numbers.update(states)
    for number in sorted(numbers):
        listing.number(number)
    for line, fields in lines[:1]:
        listing.end("initial", line, int(fields[0]), structure.one)
    for line, fields in lines:
        state = int(fields[0])
        if len(fields) <= 2:
            listing.end("final", line, state, weights[line])
        elif state in numbers:
            listing.edge(line, (state, letters[fields[2]], int(fields[1])), weights[line])
        else:
            listing.moves.setdefault(letters[fields[2]], {})
    return listing.automaton()


def _states(fields: list[str]) -> list[str]:
    return fields[:2] if len(fields) > 2 else fields[:1]


def _lines(source: Source) -> Lines:
    for line, text in enumerate(lines_of(source.text), 1):
        if re.match(r"\d+\t\d+\t([^\S\t]+(\t|$)|\t+\S)", text):
            raise source.error(line, "the label is blank. Give it a name, such as <space>.")
    lines = list(split_lines(source.text))
    for line, fields in lines:
        if fields == ["--"]:
            raise source.error(line, "a second automaton starts here. Give each a file.")
        if len(fields) > 5 or not all(map(is_number, _states(fields))):
            raise source.error(
                line,
                f"this is {quoted(' '.join(fields))}. AT&T text has `source target label "
                "[weight]` or `state [weight]`, and its states are numbers.",
            )
    return [(line, fields) for line, fields in lines if not STRUCTURE_TAG.fullmatch(fields[-1])]


def _layout(source: Source, structure: Structure, arcs: Lines) -> str:
    """Whether a fourth field is a weight or an output label, if the whole file leaves no doubt."""
    widths = {len(fields) for _, fields in arcs}
    if widths != {4}:
        return "transducer" if 5 in widths else "acceptor"
    fourths = {fields[3] for _, fields in arcs}
    if not all(_INFINITE.fullmatch(text) or is_weight(structure, text) for text in fourths):
        # A weight with a slip in it should be reported as that, and not as a transducer.
        has_weights = any(fields[3][-1].isdigit() and fields[2] != fields[3] for _, fields in arcs)
        return "acceptor" if has_weights else "transducer"
    are_ids = all(is_number(fields[2]) and is_number(fields[3]) for _, fields in arcs)
    if not are_ids and any(fields[2] != fields[3] for _, fields in arcs):
        return "acceptor"
    raise source.error(
        arcs[0][0],
        f"the fourth field, {quoted(arcs[0][1][3])}, could be a weight or an output label, as on "
        "every other line. Give " + _WEIGHTS + " for weights, or " + _OUTPUTS + ".",
    )


def is_weight(structure: Structure, text: str) -> bool:
    try:
        structure.read(text)
    except InputError:
        return False
    return True


def _check_arc(source: Source, line: int, fields: list[str], layout: str, width: int) -> None:
    if len(fields) - width not in (0, 1):
        raise source.error(
            line, f"it has {len(fields)} fields. In this {layout}, give {width} or {width + 1}."
        )
    if fields[2] != fields[width - 1]:
        raise source.error(
            line,
            f"this is a transducer, which turns {quoted(fields[2])} into {quoted(fields[3])}. "
            "Only automata can be read: keep one side with fstproject.",
        )


def _weights(listing: Listing, lines: Lines, width: int) -> dict[int, Weight]:
    """The weight on each line."""
    source, structure = listing.source, listing.structure
    texts = {line: "".join(f[width:] if len(f) > 2 else f[1:]) for line, f in lines}
    first_lines: dict[str, int] = {}
    for line, text in texts.items():
        first_lines.setdefault(text, line)
    infinite = filter(_INFINITE.fullmatch, first_lines)
    meaning = {text: structure.zero for text in infinite if not is_weight(structure, text)}
    zeros = [text for text in first_lines if _NO_COST.fullmatch(text)]
    if zeros and structure.zero == 0:
        has_no_costs = first_lines.keys() <= {*zeros, *meaning}
        # Only loops and a bare 0 is how release 0.1 wrote an automaton with no edge.
        is_edgeless = zeros == ["0"] and all(len(set(_states(f))) == 1 for _, f in lines)
        if has_no_costs and not is_edgeless:
            meaning |= dict.fromkeys(zeros, structure.one)
        elif not is_weight(structure, INFINITY):
            # A bare 0 on a loop or a state is how release 0.1 wrote zero.
            for line, fields in lines:
                if texts[line] in zeros and (texts[line] != "0" or len(set(_states(fields))) > 1):
                    raise source.error(
                        line,
                        f"the weight {texts[line]} is the zero of {structure.name}, but 0 is "
                        f"OpenFst's one. For one, leave it out, and for zero write {INFINITY}.",
                    )
            remark = f"the weight 0 was read as the zero of {structure.name}, not as OpenFst's one."
            source.notice(first_lines["0"], remark)
    for text, line in first_lines.items():
        if re.fullmatch(r"\d+,\d+", text):
            fault = f"to OpenFst, {text} is a pair of weights. Write one number, with a point."
            raise source.error(line, fault)
        if not source.structure and _NEGATIVE.fullmatch(text):
            fault = f"the weight is {quoted(text)}, and tropical weights are not negative. Give "
            raise source.error(line, fault + option("structure", "min-plus") + ".")
        if text not in meaning:
            meaning[text] = listing.weight(line, text)
    return {line: meaning[text] for line, text in texts.items()}
