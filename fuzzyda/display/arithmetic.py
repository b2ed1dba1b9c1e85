"""Arithmetic in full, for a frame or for a worked solution."""

from collections.abc import Sequence

from fuzzyda.algebra.calculation import Account, Calculation, Gathering, Lookup, Part, given_tables
from fuzzyda.algebra.laws import Law
from fuzzyda.display import markup as m
from fuzzyda.display.grids import Pen
from fuzzyda.display.markup import Html
from fuzzyda.rich import MOST_COLUMNS


def spelled_out(part: Calculation, i: int, j: int, pen: Pen) -> Html:
    """All the terms of one entry."""
    structure, show = pen.structure, pen.text
    sign, fold = "→", "∧"
    if part.sign == "⊗":
        sign, fold = "⊗", "∨" if Law.RESIDUATED in structure.laws else "⊕"
    elif part.sign == "÷":
        sign = "−" if structure.one == 0 else "÷"  # Where one is 0, a product is a sum of numbers.
    terms = (f"<span>({show(a)} {sign} {show(b)})</span>" for a, b in part.pairs(i, j))
    return Html(f" {fold} ".join(terms))


def _lines(rows: list[Html], pen: Pen, label: str) -> Html:
    table = pen.table(rows, class_="")
    if not pen.in_frame:
        return table
    return m.tag("div", table, class_="fz-equations", tabindex=0, aria_label=label, role="group")


def _equations(part: Calculation, pen: Pen) -> Html:
    result, rows = part.result, []
    entries = result.entries
    plain = pen.structure.zero if part.sign in "⊗÷" else pen.structure.one
    telling = next((at for at, entry in enumerate(entries) if entry != plain), 0)
    for at, place in enumerate(result.places):
        i, j = divmod(at, len(result.rows[0]))
        total = m.tag("span", " = ", m.tag("b", pen.text(entries[at])))
        head = pen.head(m.join(map(m.symbol, place), ", "))
        equation = pen.cell(spelled_out(part, i, j, pen), total)
        lit = "fz-on" if at == telling else ""
        rows.append(pen.row(head, equation, data_lines=f"{i} {j}", class_=lit))
    label = "An equation for each entry. The up and down keys light its row and column."
    return _lines(rows, pen, label)


def _residua(part: Calculation, pen: Pen) -> Html:
    """For a meet of residua into one column: a column of residua for each entry, and its meet."""
    show, columns = pen.text, range(len(part.result.rows))
    terms = [zip(part.pairs(at, 0), part.terms(at, 0), strict=True) for at in columns]
    rows = [pen.row(pen.head(), *map(pen.head, part.result.row_names or ()))]
    for name, row in zip(part.first.row_names or (), zip(*terms, strict=True), strict=True):
        cells = (pen.cell(show(a), " → ", show(b), " = ", m.tag("b", show(r))) for (a, b), r in row)
        rows.append(pen.row(pen.head(name), *cells))
    meet = pen.row(pen.head("meet"), *map(pen.weight, part.result.entries), class_="fz-total")
    return pen.table([*rows, meet], "residua")


def _by_entry(part: Gathering, pen: Pen) -> Html:
    grids = m.join(map(pen.grid, part.operands), m.tag("span", part.sign, class_="fz-sign"))
    return m.join([grids, m.tag("span", "=", class_="fz-sign"), pen.grid(part.result)])


def _join_of_those_below(part: Gathering, pen: Pen) -> Html:
    assert part.evidence
    futures, bound = part.evidence
    taus = [pen.head(m.join(["∘ ", m.symbol(name)])) for name in futures.column_names or ()]
    rows = [
        pen.row(pen.head(), *taus, pen.head(), *map(pen.head, part.result.column_names or ())),
        pen.row(pen.head(bound.name), *map(pen.weight, bound.entries), class_="fz-bound"),
    ]
    for vector, future, chosen in zip(part.operands, futures.rows, part.chosen or (), strict=True):
        verdict = pen.head("✓ below" if chosen else "✗ not below")
        cells = *map(pen.weight, future), verdict, *map(pen.weight, vector.entries)
        kind = "fz-chosen" if chosen else "fz-dropped"
        rows.append(pen.row(pen.head(vector.name), *cells, class_=kind))
    head = pen.head("the join of those below", span=len(taus) + 2)
    return pen.table(
        [*rows, pen.row(head, *map(pen.weight, part.result.entries), class_="fz-total")]
    )


def _looked_up(part: Lookup, pen: Pen, with_result: bool = True) -> Html:
    """A column for each state, in as many tables as that takes."""
    names, letter = part.vector.column_names or (), m.symbol(part.letter)
    tables = []
    for start in range(0, len(names), MOST_COLUMNS):
        some = slice(start, start + MOST_COLUMNS)
        successors = (pen.cell(m.symbol(names[at])) for at in part.successors[some])
        rows = [
            pen.row(pen.head(), *map(pen.head, names[some])),
            pen.row(pen.head(part.vector.name), *map(pen.weight, part.vector.entries[some])),
            pen.row(pen.head(m.join(["on ", letter])), *successors),
        ]
        if with_result:
            found = map(pen.weight, part.result.entries[some])
            rows.append(pen.row(pen.head(part.name), *found, class_="fz-total"))
        tables.append(pen.table(rows))
    rule = "Each state takes the entry of the state that ", letter, " leads it to."
    return m.tag("div", m.tag("p", *rule), *tables, class_="fz-lookup")


def _working(part: Part, pen: Pen) -> Html:
    if isinstance(part, Lookup):
        return _looked_up(part, pen)
    if isinstance(part, Gathering):
        return _join_of_those_below(part, pen) if part.evidence else _by_entry(part, pen)
    if isinstance(part, Account):
        rows = [pen.row(pen.head(head), pen.cell(m.symbol(text, 400))) for head, text in part.lines]
        return _lines(rows, pen, "The working")
    is_inclusion = part.sign == "→" and part.first.row_names and not part.result.column_names
    return _residua(part, pen) if is_inclusion else _equations(part, pen)


def _with_operands(part: Part, pen: Pen) -> Html:
    grids = [*map(pen.grid, part.operands)] if isinstance(part, Account) else []
    if isinstance(part, Calculation):
        grids = [pen.grid(part.first, part.lines[0]), pen.grid(part.second, part.lines[1])]
    return m.join([*grids, _working(part, pen)])


def tabs(parts: Sequence[Part], current: int) -> Html:
    """The parts of a step's arithmetic, of which the script shows one at a time."""
    pen, buttons, panels = Pen(parts[0].rules.structure, in_frame=True), [], []
    for at, part in enumerate(parts):
        pressed, hidden = ("true", "") if at == current else ("false", "hidden")
        buttons.append(
            m.tag("button", m.symbol(part.name, 60), type="button", aria_pressed=pressed)
        )
        panels.append(m.tag("div", _with_operands(part, pen), class_="fz-part", hidden=hidden))
    return m.join([m.tag("div", *buttons, class_="fz-tabs"), *panels])


def operands(parts: Sequence[Part]) -> Html:
    """What a reader needs in order to do the arithmetic of a step."""
    pen = Pen(parts[0].rules.structure, in_frame=True)
    if isinstance(parts[0], Lookup):
        return m.tag("div", _looked_up(parts[0], pen, with_result=False), class_="fz-part")
    return m.tag("div", *map(pen.grid, given_tables(parts)), class_="fz-part")


def worked(parts: Sequence[Part]) -> Html:
    """Every term of every entry, one part under another."""
    pen, blocks = Pen(parts[0].rules.structure), []
    for part in parts:
        blocks += [m.tag("div", m.tag("b", m.symbol(part.name, 60))), m.beside(_working(part, pen))]
    return m.join(blocks)
