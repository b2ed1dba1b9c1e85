"""Displays of weights, vectors, matrices, structures and their laws."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any

from fuzzyda.algebra.arrays import Matrix, Names, Vector
from fuzzyda.algebra.laws import Law, LawReport, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.partition import MOST_NAMES_SHOWN, Block, Partition
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.regular.expression import Regex
from fuzzyda.rich import html

MOST_COLUMNS = 12


def degree(structure: Structure, weight: Weight) -> float:
    """How strongly to shade a weight, from 0 to 1. Only degrees of truth have a scale."""
    if weight == structure.zero:
        return 0
    has_scale = (structure.zero, structure.one) == (0, 1) and Law.INTEGRAL in structure.laws
    return 0.15 + 0.85 * float(weight) if has_scale and isinstance(weight, Fraction) else 0.45


def weight_text(structure: Structure, weight: Weight) -> Html:
    return m.shortened(structure.show(weight), 18)


def weight_cell(structure: Structure, weight: Weight, style: str = "") -> Html:
    """A weight in a cell shaded by its degree. Zeros fade, so that the rest stands out."""
    strength = degree(structure, weight)
    shown = weight_text(structure, weight)
    if not strength:
        return m.cell(m.tag("span", shown, style="opacity:0.5;"), style=style)
    return m.cell(shown, style=m.tint(m.ACCENT, 0.45 * strength) + style)


def grid(
    structure: Structure,
    rows: Sequence[Sequence[Weight]],
    title: object = "",
    row_names: Names = None,
    column_names: Names = None,
) -> Html:
    """The top left corner of some rows of weights, under their headers."""
    height, width = min(len(rows), MOST_COLUMNS), len(rows[0]) if rows else 0
    cut = width > MOST_COLUMNS
    border = f"border:{m.RULE};"
    side = bool(title) or row_names is not None
    lines = []
    if column_names is not None or title:
        names = column_names[:MOST_COLUMNS] if column_names else [Html("&nbsp;")]
        heads = [m.cell(n if isinstance(n, Html) else m.symbol(n), head=True) for n in names]
        lines.append(m.row([m.cell(m.tag("b", title))] * side + heads))
    for at in range(height):
        head = m.cell(m.symbol(row_names[at]) if row_names else "", head=True)
        cells = [weight_cell(structure, weight, border) for weight in rows[at][:MOST_COLUMNS]]
        lines.append(m.row([head] * side + cells + [m.cell("⋯")] * cut))
    if len(rows) > height:
        lines.append(m.row([m.cell()] * side + [m.cell("⋮")] * min(width, MOST_COLUMNS)))
    return m.table(lines)


def value(structure: Structure, shown: Any) -> Html:
    """Any label or result of a step, small enough for a table cell."""
    if isinstance(shown, Vector):
        return _enclosed("()", shown, lambda weight: weight_text(structure, weight))
    if isinstance(shown, Matrix):
        return m.tag(
            "div", grid(structure, shown), style="display:inline-block;vertical-align:middle;"
        )
    if isinstance(shown, Block):
        return _enclosed("{}", shown, m.symbol)
    if isinstance(shown, Partition):
        return _enclosed(("", ""), shown, lambda block: value(structure, block), " ")
    if isinstance(shown, tuple):
        return _enclosed("()", shown, lambda part: value(structure, part))
    if isinstance(shown, Regex | dict):
        return m.shortened(repr(shown), 120)
    if shown is None:
        return Html()
    return (
        m.symbol(shown) if isinstance(shown, str) and shown else _weight_or_name(structure, shown)
    )


def _weight_or_name(structure: Structure, shown: Any) -> Html:
    could_be_weight = type(shown) in (type(structure.zero), type(structure.one))
    return weight_text(structure, shown) if could_be_weight else m.symbol(shown)


def _enclosed(
    brackets: Sequence[str],
    members: Sequence[Any],
    show: Callable[[Any], Html],
    between: str = ", ",
) -> Html:
    rest = [f"… {len(members) - MOST_NAMES_SHOWN:,} more"] * (len(members) > MOST_NAMES_SHOWN)
    inside = m.join([*map(show, members[:MOST_NAMES_SHOWN]), *rest], between)
    return m.join([brackets[0], inside, brackets[1]])


@html.register
def _vector(vector: Vector) -> Html:
    part = m.note(f"The first {MOST_COLUMNS} of {len(vector):,} entries.")
    shown = grid(vector.structure, [vector], column_names=vector.names)
    return m.panel("", "", m.beside(shown), *[part] * (len(vector) > MOST_COLUMNS))


@html.register
def _matrix(matrix: Matrix) -> Html:
    part = m.note("The top left corner of {:,} × {:,} entries.".format(*matrix.shape))
    shown = grid(matrix.structure, matrix, "", matrix.names, matrix.names)
    return m.panel("", "", m.beside(shown), *[part] * (max(matrix.shape) > MOST_COLUMNS))


@html.register
def _structure(structure: Structure) -> Html:
    show = structure.show
    facts = [("weights", structure.carrier)] * bool(structure.carrier)
    facts += zip(("a ⊕ b", "a ⊗ b", "a → b"), structure.formulas, strict=False)
    facts += [("zero, one", f"{show(structure.zero)}, {show(structure.one)}")]
    facts += [("laws", ", ".join(law for law in Law if law in structure.laws) or "no further ones")]
    rows = (m.row([m.left(name, head=True), m.prose(fact)]) for name, fact in facts)
    operations = {"⊕": structure.add, "⊗": structure.mul}
    if Law.RESIDUATED in structure.laws:
        operations["→"] = structure.residuum
    elements = structure.elements or ()
    names, corner = [show(element) for element in elements], elements[: MOST_COLUMNS + 1]
    tables = [
        grid(structure, [[operation(a, b) for b in corner] for a in corner], sign, names, names)
        for sign, operation in operations.items()
        if elements
    ]
    part = m.note(f"The tables show {MOST_COLUMNS} of the {len(elements)} elements.")
    body = [m.beside(m.table(rows)), m.beside(*tables), *[part] * (len(elements) > MOST_COLUMNS)]
    return m.panel(structure.name, f"a {structure.kind}", *body)


@html.register
def _laws(report: LawReport) -> Html:
    tints = {True: m.tint(m.GOOD, 0.14), False: m.tint(m.BAD, 0.16), None: ""}
    rows = [
        m.row([m.left(c.name), m.left(c.formula), m.prose(str(c), style=tints[c.holds])])
        for c in report.checks
    ]
    return m.panel(
        "Laws", report.structure, m.table([m.header("law", "for all a, b, c", ""), *rows])
    )
