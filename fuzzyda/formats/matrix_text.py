"""The text that the thesis's programs read: n and m, then σ, τ and m matrices of n rows."""

from fuzzyda.algebra.arrays import Matrix, Vector
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.edges import read_states
from fuzzyda.errors import counted, option, quoted
from fuzzyda.formats.source import Listing, Source
from fuzzyda.formats.target import Target
from fuzzyda.formats.text import is_number, split_lines


def _letters(count: int) -> tuple[str, ...]:
    return tuple("xyz"[:count] if count <= 3 else (f"x{at + 1}" for at in range(count)))


def is_header(fields: list[str]) -> bool:
    return len(fields) == 2 and all(map(is_number, fields)) and int(fields[0]) > 0


def read(source: Source) -> Automaton:
    (first, header), *rows = list(split_lines(source.text)) or [(1, [])]
    if not is_header(header):
        raise source.error(
            first, f"this is {quoted(' '.join(header))}. Give the numbers of states and letters."
        )
    size, letters = map(int, header)
    # Nothing is built from the declared sizes until the file has shown that many numbers.
    if len(rows) != 2 + size * letters:
        raise source.error(
            first,
            f"{counted(size, 'state')} and {counted(letters, 'letter')} need "
            f"{2 + size * letters:,} lines of weights, and there are {len(rows):,}. Correct one "
            "of the two. If this is AT&T text, give " + option("format", "att") + ".",
        )
    for line, fields in rows:
        if len(fields) != size:
            raise source.error(
                line,
                f"it has {counted(len(fields), 'weight')}. Give {size:,}, with spaces between.",
            )
    source.structure = source.tagged_structure()
    structure = source.structure_for((line, text) for line, fields in rows for text in fields)
    weight, names = Listing(source, structure).weight, read_states(None, size)
    initial, final, *vectors = (
        Vector.of(structure, size, enumerate(weight(line, text) for text in fields), names)
        for line, fields in rows
    )
    blank = Matrix.of(structure, (size, size), (), names)
    matrices = {
        letter: blank.with_rows(vectors[at * size : (at + 1) * size], size)
        for at, letter in enumerate(_letters(letters))
    }
    return Automaton.of(names, initial, matrices, final)


def write(A: Automaton, target: Target) -> bytes:
    if 2 * len(A) ** 2 * len(A.alphabet) > limits.file_bytes:
        raise target.refusal(f"{len(A):,} states in {limits.file_bytes:,} bytes")
    target.drop_letter_names(A, _letters(len(A.alphabet)))
    target.drop_state_names(A)
    rows = [A.initial, A.final, *(row for matrix in A.transitions.values() for row in matrix)]
    lines = [f"{len(A)} {len(A.alphabet)}", *(" ".join(map(target.decimal, row)) for row in rows)]
    if A.structure is named("boolean") or any({*line.split()} - {"0", "1"} for line in lines[1:]):
        target.note_structure(A.structure, "boolean")
    else:  # Weights that are all 0 or 1 would be read as Boolean.
        lines.append(f"# {target.structure_tag(A.structure)}")
    return "".join(f"{line}\n" for line in lines).encode()
