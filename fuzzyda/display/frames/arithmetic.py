"""Arithmetic in full: the operands as grids, and an equation for each entry of the result."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache

from fuzzyda.algebra.calculation import Calculation, Gathering, Table
from fuzzyda.algebra.laws import Law, Weight
from fuzzyda.algebra.structure import Structure
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import weight_text
from fuzzyda.display.markup import Html

Show = Callable[[Weight], Html]


def shower(structure: Structure) -> Show:
    return cache(lambda weight: weight_text(structure, weight))


def _sum_sign(structure: Structure) -> str:
    return "∨" if Law.RESIDUATED in structure.laws else "⊕"


def _head(name: object) -> Html:
    return m.tag("th", m.symbol(name))


def _cells(show: Show, weights: Iterable[Weight]) -> Html:
    return Html("".join(f"<td>{show(weight)}</td>" for weight in weights))


def grid(table: Table, show: Show, lines: str = "", changed: Table | None = None) -> Html:
    """A table under its name. The script lights its `lines`, which are "rows" or "columns"."""
    corner = [m.tag("th")] * (table.row_names is not None)
    heads = map(_head, table.column_names) if table.column_names else [m.tag("th", Html("&nbsp;"))]
    rows = []
    for at, row in enumerate(table.rows):
        cells = _cells(show, row)
        if changed:
            each = zip(row, changed.rows[at], strict=True)
            cells = m.join(
                m.tag("td", show(new), class_="fz-lit" * (new != old)) for new, old in each
            )
        rows.append(m.tag("tr", *[_head(table.row_names[at])] if table.row_names else (), cells))
    parts = m.tag("caption", m.symbol(table.name)), m.tag("thead", m.tag("tr", *corner, *heads))
    return m.tag("table", *parts, m.tag("tbody", *rows), class_="fz-grid", data_lines=lines)


def spelled_out(part: Calculation, i: int, j: int, show: Show | None = None) -> Html:
    """All the terms of one entry."""
    show, structure = show or shower(part.rules.structure), part.rules.structure
    sign, fold = ("⊗", _sum_sign(structure)) if part.sign == "⊗" else ("→", "∧")
    if part.sign == "÷":
        sign = "−" if structure.name == "tropical" else "÷"
    terms = (f"<span>({show(a)} {sign} {show(b)})</span>" for a, b in part.pairs(i, j))
    return Html(f" {fold} ".join(terms))


def _equations(part: Calculation, show: Show) -> Html:
    result, structure = part.result, part.rules.structure
    places = [(i, j) for i, row in enumerate(result.rows) for j in range(len(row))]
    plain = structure.zero if part.sign in "⊗÷" else structure.one
    telling = next(((i, j) for i, j in places if result.rows[i][j] != plain), places[0])
    rows = []
    for i, j in places:
        names = [ns[at] for ns, at in ((result.row_names, i), (result.column_names, j)) if ns]
        equation = m.tag(
            "td",
            spelled_out(part, i, j, show),
            m.tag("span", " = ", m.tag("b", show(result.rows[i][j]))),
        )
        head = m.tag("th", m.join(map(m.symbol, names), ", "))
        rows.append(
            m.tag("tr", head, equation, data_lines=f"{i} {j}", class_="fz-on" * ((i, j) == telling))
        )
    label = "An equation for each entry. The up and down keys light its row and column."
    return m.tag(
        "div",
        m.tag("table", *rows),
        class_="fz-equations",
        tabindex=0,
        aria_label=label,
        role="group",
    )


def _residua(part: Calculation, show: Show) -> Html:
    """For a meet of residua into one column: a column of residua for each entry, and its meet."""
    columns = range(len(part.result.rows))
    terms = [zip(part.pairs(at, 0), part.terms(at, 0), strict=True) for at in columns]
    rows = []
    for name, row in zip(part.first.row_names or (), zip(*terms, strict=True), strict=True):
        cells = (
            m.tag("td", show(a), " → ", show(b), " = ", m.tag("b", show(r))) for (a, b), r in row
        )
        rows.append(m.tag("tr", _head(name), *cells))
    meet = m.tag("tr", m.tag("th", "meet"), _cells(show, part.result.entries), class_="fz-total")
    top = m.tag("tr", m.tag("th"), *map(_head, part.result.row_names or ()))
    return m.tag("table", m.tag("caption", "residua"), top, *rows, meet, class_="fz-grid")


def _calculation(part: Calculation, show: Show) -> Html:
    operands = [grid(part.first, show, part.lines[0]), grid(part.second, show, part.lines[1])]
    is_inclusion = part.sign == "→" and part.result.column_names is None
    return m.join([*operands, (_residua if is_inclusion else _equations)(part, show)])


def _gathering(part: Gathering, show: Show) -> Html:
    if not part.evidence or not part.chosen:
        signs = [*["∨" if part.is_join else "∧"] * (len(part.parts) - 1), "=", ""]
        both = zip([*part.parts, part.result], signs, strict=True)
        return m.join(m.join([grid(t, show), m.tag("span", s, class_="fz-sign")]) for t, s in both)
    futures, bound = part.evidence
    states, taus = part.result.column_names or (), futures.column_names or ()
    top = m.tag(
        "tr",
        m.tag("th"),
        *(m.tag("th", "∘ ", m.symbol(t)) for t in taus),
        m.tag("th"),
        *map(_head, states),
    )
    rows = [m.tag("tr", _head(bound.name), _cells(show, bound.entries), class_="fz-bound")]
    for vector, future, chosen in zip(part.parts, futures.rows, part.chosen, strict=True):
        verdict = m.tag("th", "✓ below" if chosen else "✗ not below")
        cells = _head(vector.name), _cells(show, future), verdict, _cells(show, vector.entries)
        rows.append(m.tag("tr", *cells, class_="fz-chosen" if chosen else "fz-dropped"))
    join = (
        m.tag("th", "the join of those below", colspan=len(taus) + 2),
        _cells(show, part.result.entries),
    )
    return m.tag("table", top, *rows, m.tag("tr", *join, class_="fz-total"), class_="fz-grid")


def tabs(parts: Sequence[Calculation | Gathering], current: int) -> Html:
    """The parts of a step's arithmetic, of which the script shows one at a time."""
    show = shower(parts[0].rules.structure)
    buttons, panels = [], []
    for at, part in enumerate(parts):
        pressed = str(at == current).lower()
        buttons.append(m.tag("button", m.symbol(part.name), type="button", aria_pressed=pressed))
        body = _gathering(part, show) if isinstance(part, Gathering) else _calculation(part, show)
        panels.append(m.tag("div", body, class_="fz-part", hidden="hidden" * (at != current)))
    return m.join([m.tag("div", *buttons, class_="fz-tabs"), *panels])


def given_tables(parts: Sequence[Calculation | Gathering]) -> list[Table]:
    """What a reader needs in order to do the arithmetic, and none of its results."""
    computed, given = set(), dict[str, Table]()
    for part in parts:
        tables = part.parts if isinstance(part, Gathering) else (part.first, part.second)
        if isinstance(part, Calculation) and part.sign == "÷":
            tables = tables[:1]  # Finding the factor is part of the task.
        given |= {table.name: table for table in tables if table.name not in computed}
        computed.add(part.name)
    return list(given.values())


def operands(parts: Sequence[Calculation | Gathering]) -> Html:
    show = shower(parts[0].rules.structure)
    return m.tag("div", *(grid(table, show) for table in given_tables(parts)), class_="fz-part")
