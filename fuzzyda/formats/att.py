"""AT&T text, as OpenFst prints it: `source target label [weight]`, and `state [weight]`."""

import re
from collections.abc import Callable

from fuzzyda.algebra.laws import SEMIRING
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import InputError, option, quoted
from fuzzyda.formats.source import Listing, Source
from fuzzyda.formats.target import Target, positions
from fuzzyda.formats.text import is_number, lines_of, split_lines
from fuzzyda.regular.empty_moves import EMPTY

EMPTY_LABELS = "<eps>", "<epsilon>", "ε", "@0@", "@_EPSILON_SYMBOL_@"
_WEIGHTS, _OUTPUTS = option("columns", "acceptor"), option("columns", "transducer")
_EMPTY, _LITERAL = option("labels", "empty"), option("labels", "literal")
LAYOUTS = "acceptor", "transducer"

Lines = list[tuple[int, list[str]]]


def read(source: Source) -> Automaton:
    lines, structure = list(split_lines(source.text)), source.structure or named("tropical")
    for line, text in enumerate(lines_of(source.text), 1):
        if re.match(r"\d+\t\d+\t([^\S\t]+(\t|$)|\t+\S)", text):
            raise source.error(line, "the label is blank. Give it a name, such as <space>.")
    for line, fields in lines:
        states = fields[:2] if len(fields) > 2 else fields[:1]
        if len(fields) > 5 or not all(map(is_number, states)):
            raise source.error(
                line,
                f"this is {quoted(' '.join(fields))}. AT&T text has `source target label "
                "[weight]` or `state [weight]`, and its states are numbers.",
            )
    arcs = [(line, fields) for line, fields in lines if len(fields) > 2]
    layout = source.columns or _layout(source, structure, arcs)
    width = 4 if layout == "transducer" else 3
    listing = Listing(source, structure, adds_up=structure.laws >= SEMIRING)
    letter = _letters(source, arcs)
    numbers = {int(fields[0]) for _, fields in lines} | {int(fields[1]) for _, fields in arcs}
    for number in sorted(numbers):
        listing.number(number)
    if lines:
        line, fields = lines[0]
        listing.end("initial", line, int(fields[0]), structure.one)
    for line, fields in lines:
        if len(fields) <= 2:
            listing.end("final", line, int(fields[0]), listing.weight(line, "".join(fields[1:])))
            continue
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
        edge = int(fields[0]), letter(fields[2]), int(fields[1])
        listing.edge(line, edge, listing.weight(line, "".join(fields[width:])))
    return listing.automaton()


def _layout(source: Source, structure: Structure, arcs: Lines) -> str:
    """Whether a fourth field is a weight or an output label, if the whole file leaves no doubt."""
    widths = {len(fields) for _, fields in arcs}
    if widths != {4}:
        return "transducer" if 5 in widths else "acceptor"
    try:
        for text in {fields[3] for _, fields in arcs}:
            structure.read(text)
    except InputError:
        # A weight with a slip in it should be reported as that, and not as a transducer.
        has_weights = any(fields[3][-1].isdigit() and fields[2] != fields[3] for _, fields in arcs)
        return "acceptor" if has_weights else "transducer"
    if any(fields[2] != fields[3] for _, fields in arcs):
        if all(is_number(fields[2]) and is_number(fields[3]) for _, fields in arcs):
            source.notice(
                arcs[0][0],
                "the fourth fields were read as weights. If they are output labels, this is a "
                "transducer, which cannot be read. To confirm weights, give " + _WEIGHTS + ".",
            )
        return "acceptor"
    raise source.error(
        arcs[0][0],
        f"the fourth field, {quoted(arcs[0][1][3])}, could be a weight or an output label, as on "
        "every other line. Give " + _WEIGHTS + " for weights, or " + _OUTPUTS + ".",
    )


def _letters(source: Source, arcs: Lines) -> Callable[[str], str]:
    """The letter of each label. With a symbol table, the labels are all symbols or all ids."""
    labels = {fields[2]: line for line, fields in reversed(arcs)}
    meaning = dict.fromkeys(EMPTY_LABELS, EMPTY)
    if source.symbols:
        ids = {}
        for line, fields in split_lines(source.symbols.text, comments=False):
            if len(fields) != 2 or not is_number(fields[1]):
                raise source.symbols.error(line, "a symbol table has `symbol id` on each line.")
            ids[fields[0]] = int(fields[1])
        by_symbol = {
            symbol: meaning.get(symbol, symbol) if ids[symbol] else EMPTY for symbol in ids
        }
        by_id = {str(ids[symbol]): letter for symbol, letter in by_symbol.items()}
        meaning = by_id if labels.keys() - ids and all(map(is_number, labels)) else by_symbol
        if unknown := labels.keys() - meaning:
            label = min(unknown, key=labels.__getitem__)
            fault = f"{quoted(label)} is not in {source.symbols.name}. Add it there."
            raise source.error(labels[label], fault)
    elif "empty" in source.labels:
        meaning["0"] = EMPTY
    elif "0" in labels and not source.labels and all(map(is_number, labels)):
        source.notice(
            labels["0"],
            "the label 0 was read as a letter, but OpenFst takes it for the empty word. "
            "Give " + _EMPTY + " to do so too, or " + _LITERAL + " to keep it.",
        )
    return lambda label: meaning.get(label, label)


def write(A: Automaton, target: Target) -> bytes:
    structure, one, zero = A.structure, A.structure.one, A.structure.zero
    for letter in target.texts(A.alphabet, "letter"):
        if letter in EMPTY_LABELS or letter.split() != [letter]:
            raise target.refusal(f"the letter {quoted(letter)}", "Rename it")
    target.drop_state_names(A)
    target.note_structure(structure, "tropical")
    arcs, starts, final = positions(A), sorted(A.initial.support()), dict(A.final.support())
    if [weight for _, weight in starts] == [one]:
        start = starts[0][0]
    elif structure.laws >= SEMIRING:
        start = len(A)
        arcs += [(start, EMPTY_LABELS[0], state, weight) for state, weight in starts]
    else:
        raise target.refusal(f"initial weights over {structure.name}")
    # Weight zero names a letter or a state that would otherwise be missing.
    used = {letter for _, letter, _, _ in arcs}
    arcs += [(start, letter, start, zero) for letter in A.alphabet if letter not in used]
    seen = {p for p, *_ in arcs} | ({q for _, _, q, _ in arcs} - {start})
    final = {state: zero for state in (*range(len(A)), start) if state not in seen} | final
    is_numbered = all(type(name) is int and is_number(str(name)) for name in A.states)
    numbers: list[int] = list(A.states) if is_numbered else list(range(len(A)))  # type: ignore[arg-type]
    numbers.append(max(numbers) + 1)
    # Four fields that read both ways are avoided by repeating the label.
    is_unclear = all(w != one and (is_number(x) or x == target.decimal(w)) for _, x, _, w in arcs)
    rows = [(p, [numbers[q], x, x] if is_unclear else [numbers[q], x], w) for p, x, q, w in arcs]
    rows += [(state, [], weight) for state, weight in final.items()]
    rows.sort(key=lambda row: (row[0] != start, row[0]))
    lines = ([numbers[p], *rest, *([] if w == one else [target.decimal(w)])] for p, rest, w in rows)
    return "".join("\t".join(map(str, line)) + "\n" for line in lines).encode()
