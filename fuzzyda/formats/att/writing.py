"""Writing for `fstcompile --acceptor --isymbols=TABLE`: the automaton, and its table."""

from functools import cache
from itertools import count

from fuzzyda.algebra.laws import SEMIRING, Weight
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.errors import quoted
from fuzzyda.formats.att.labels import EMPTY_LABELS
from fuzzyda.formats.att.reading import INFINITY, is_weight
from fuzzyda.formats.source import STRUCTURE_TAG
from fuzzyda.formats.target import Target, positions
from fuzzyda.formats.text import is_number


def write_symbols(A: Automaton, target: Target) -> bytes:
    letters = _letters(A, target) + _tags(A, target)
    # No id is also a letter, so a reader can tell that the labels are symbols.
    taken = set(letters)
    ids = (number for number in count(1) if str(number) not in taken)
    rows = [(EMPTY_LABELS[0], 0), *zip(letters, ids, strict=False)]
    return "".join(f"{symbol}\t{number}\n" for symbol, number in rows).encode()


def _letters(A: Automaton, target: Target) -> list[str]:
    letters = target.texts(A.alphabet, "letter")
    for letter in letters:
        if letter in EMPTY_LABELS or letter.split() != [letter] or STRUCTURE_TAG.search(letter):
            raise target.refusal(f"the letter {quoted(letter)}", "Rename it")
    return letters


def _tags(A: Automaton, target: Target) -> list[str]:
    """A label that names the structure, unless tropical weights give the same language."""
    is_tropical = A.structure in map(named, ["boolean", "tropical", "min-plus"])
    return [] if is_tropical else [target.structure_tag(A.structure)]


def write(A: Automaton, target: Target) -> bytes:
    structure, one, zero = A.structure, A.structure.one, A.structure.zero
    letters = _letters(A, target)
    target.drop_state_names(A)
    if not (tags := _tags(A, target)):
        target.note_structure(structure, "tropical")
    arcs, starts, final = positions(A), sorted(A.initial.support()), dict(A.final.support())
    if [weight for _, weight in starts] == [one]:
        start = starts[0][0]
    elif structure.laws >= SEMIRING:
        start = len(A)
        arcs += [(start, EMPTY_LABELS[0], state, weight) for state, weight in starts]
    else:
        raise target.refusal(f"initial weights over {structure.name}")
    # Weight zero names a state or a letter that would otherwise be missing. Such a letter stands
    # on a state that nothing reaches, since other programs may give the weight another meaning.
    seen = {p for p, *_ in arcs} | ({q for _, _, q, _ in arcs} - {start})
    final = {state: zero for state in (*range(len(A)), start) if state not in seen} | final
    used, spare = {letter for _, letter, _, _ in arcs}, len(A) + 1
    arcs += [(spare, letter, spare, zero) for letter in letters if letter not in used]
    numbers = _numbers(A)

    @cache
    def written(weight: Weight) -> str:
        if weight == one:
            return ""
        if weight == zero and not is_weight(structure, INFINITY):
            return INFINITY
        return target.decimal(weight)

    moves = [(p, numbers[q], letter, written(weight)) for p, letter, q, weight in arcs]
    # A weight that could be an output label on every line gets a spelling that could not.
    if all(w == x or (is_number(w) and is_number(x)) for _, _, x, w in moves):
        moves = [(p, q, x, _respelled(w)) for p, q, x, w in moves]
    rows = [(p, f"{numbers[p]}\t{q}\t{x}\t{w}") for p, q, x, w in moves]
    rows += [(state, f"{numbers[state]}\t{written(weight)}") for state, weight in final.items()]
    # The format has no comments, so the tag is a loop on the state that nothing reaches.
    rows += [(spare, f"{numbers[spare]}\t{numbers[spare]}\t{tag}") for tag in tags]
    rows.sort(key=lambda row: (row[0] != start, row[0]))
    return "".join(f"{line.rstrip()}\n" for _, line in rows).encode()


def _numbers(A: Automaton) -> list[int]:
    """A number for each state, its name if all are numbers, and two more for new states."""
    numbers = [name for name in A.states if type(name) is int and is_number(str(name))]
    if len(numbers) < len(A):
        numbers = list(range(len(A)))
    return [*numbers, max(numbers) + 1, max(numbers) + 2]


def _respelled(number: str) -> str:
    if INFINITY in number:
        return number.lower()
    return number + ("0" if "." in number else ".0")
