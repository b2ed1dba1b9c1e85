"""The triangular table of the marking algorithm, and its waiting lists."""

from collections.abc import Collection

from fuzzyda.automata.words import abridged, spelled
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.display.text import with_powers
from fuzzyda.engine.marks import MarkingTable, Pair
from fuzzyda.rich import MOST_COLUMNS, html


def triangle(table: MarkingTable, lit: Collection[Pair] = ()) -> Html:
    """A cell for each pair of states. A marked one shows its word, and its reason as a tooltip."""
    shown = range(min(len(table.reachable), MOST_COLUMNS))
    heads = [m.cell(m.symbol(table.reachable.name(state)), head=True) for state in shown]

    def cell(pair: Pair) -> Html:
        style = f"border:{m.RULE};min-width:1.6em;" + (m.LIT if pair in lit else "")
        if (mark := table.mark_at(pair)) is None:
            return m.cell(Html("&nbsp;"), style=style)
        why = "The final weights differ"
        if mark.cause:
            why = "{} leads to ({}, {})".format(mark.letter, *mark.cause)
        word = m.shortened(with_powers(spelled(mark.word)), 8)
        return m.cell(word, style=style + m.tint(m.ACCENT, 0.3 if mark.cause else 0.12), title=why)

    rows = [m.row([heads[q], *(cell((p, q)) for p in range(q))]) for q in shown[1:]]
    return m.table([*rows, m.row([m.cell(), *heads[:-1]])])


def waiting_lists(table: MarkingTable, lit: Collection[Pair] = ()) -> Html:
    """Each list that is not empty. A pair that has been marked is struck out."""
    size, rows = min(len(table.reachable), MOST_COLUMNS), []

    def name(pair: Pair) -> Html:
        style = "text-decoration:line-through;" if table.mark_at(pair) else ""
        if pair in lit:
            style += "font-weight:bold;"
        states = m.join(map(m.symbol, table.names(pair)), ", ")
        return m.tag("span", "(", states, ")", style=style)

    for pair in ((p, q) for q in range(size) for p in range(q)):
        if waiting := table.waiting_at(pair):
            names = abridged(waiting, MOST_COLUMNS, name)
            rows.append(m.row([m.left(name(pair)), m.prose(m.join(names, " "))]))
    return m.table([m.header("pair", "waiting for it"), *rows]) if rows else Html()


def conclusion(table: MarkingTable) -> Html:
    """Which states are equivalent. It is empty until the algorithm has ended."""
    states, record, size = table.reachable, table.record, len(table.reachable)
    is_latest = table == MarkingTable(states, record, len(record.steps))
    if not is_latest or len(set(record.steps)) < size * (size - 1) // 2:
        return Html()
    classes: dict[int, list[Html]] = {}
    for q in range(size):
        first = next((p for p in classes if (p, q) not in record.marks), q)
        classes.setdefault(first, []).append(m.symbol(states.name(q)))
    merged = [m.join(abridged(each, 8, m.text), " ≡ ") for each in classes.values() if each[1:]]
    if not merged:
        return m.text("Every pair is marked, so no two states are equivalent.")
    listed = m.tag("b", m.join(abridged(merged, 8, m.text), "; "))
    return m.join(["Unmarked pairs are equivalent: ", listed, "."])


@html.register
def _table(table: MarkingTable) -> Html:
    size = len(table.reachable)
    if size == 1:
        return m.panel("Marking table", "one reachable state, so no pairs")
    key = "A word in a cell tells its two states apart. "
    key += "An empty cell is an unmarked pair."
    if size > MOST_COLUMNS:
        key += f" Only the first {MOST_COLUMNS} states are shown."
    body = m.beside(triangle(table), waiting_lists(table))
    ending = m.tag("div", found) if (found := conclusion(table)) else ""
    return m.panel("Marking table", f"{size:,} reachable states", body, ending, m.note(key))
