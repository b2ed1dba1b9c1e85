"""The frames of the four minimizers."""

from fuzzyda.automata.partition import Block, Partition
from fuzzyda.constructions.minimization.hopcroft import PHASE as HOPCROFT
from fuzzyda.constructions.minimization.moore import PHASE as MOORE
from fuzzyda.constructions.minimization.revuz import PHASE as REVUZ
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.diagrams import MOST_STATES, automaton_diagram
from fuzzyda.display.frames.frame import Frame, sentence
from fuzzyda.display.frames.kinds import TOO_LARGE, frame_of, side_by_side
from fuzzyda.display.grids import Pen
from fuzzyda.display.marking import conclusion, triangle, waiting_lists
from fuzzyda.display.markup import Html
from fuzzyda.engine.marks import Marking
from fuzzyda.engine.partitions import Grouping

_OUTLINE = [
    "Leave out the states that no word reaches.",
    "Find the classes of states that no word tells apart.",
    "Merge each class into one state.",
]
_ALGORITHMS = {
    MOORE: [
        "Let ≡_[0] group the states by final weight.",
        "Keep two states together in ≡_[k+1] if they, and their successors on each letter, are "
        "together in ≡_[k].",
        "Stop when a round changes nothing.",
    ],
    HOPCROFT: [
        "Group the states by final weight. All blocks but the largest wait.",
        "Take a waiting block S, and each letter x.",
        "Split every block from which x leads both into S and elsewhere. The smaller half waits.",
    ],
    REVUZ: [
        "States that lead to no final state form one class.",
        "Take the others by height: their longest path to a final state.",
        "Within a height, group by final weight and the successors' classes.",
    ],
}
_MARKING = [
    "Mark each pair whose final weights differ.",
    "Look at each other pair, row by row.",
    "If a letter leads it to a marked pair, mark it.",
    "Then mark all that wait for it, and so on.",
    "If not, it waits for the pairs that letters lead it to.",
]


def _grouped(step: Grouping, blocks: list[Block]) -> Html:
    """A column for each state, block by block, with its successors and the blocks they are in."""
    D, pen = step.states.automaton, Pen(step.structure, in_frame=True)
    number = {state: n for n, block in enumerate(blocks, 1) for state in block.members.tolist()}
    firsts = {block.members.item(0) for block in blocks if block}

    def line(title: object, cells: list[Html], kind: str = "") -> Html:
        kinds = (f"fz-first {kind}".strip() if state in firsts else kind for state in number)
        row = (m.tag("td", cell, class_=each) for cell, each in zip(cells, kinds, strict=True))
        return pen.row(pen.head(title), *row)

    def target(state: int) -> Html:
        block = m.tag("small", f" in {number[state]}") if state in number else ""
        return m.join([m.symbol(D.states[state]), block])

    heads = (pen.head(f"block {n}", span=len(block)) for n, block in enumerate(blocks, 1))
    names = [m.tag("b", m.symbol(D.states[q])) for q in number]
    rows = [pen.row(pen.head(), *heads), line("state", names)]
    for x, letter in enumerate(D.alphabet[:8]):
        targets = [target(D.successors.item(q, x)) for q in number]
        kind = "fz-lit" if letter == step.letter else ""
        rows.append(line(sentence("on ", m.symbol(letter)), targets, kind))
    return pen.table([*rows, line("final", [pen.text(D.tree.final[q]) for q in number])])


@frame_of.register
def _classes(step: Grouping, work: Html, asking: bool) -> Frame:
    D, remark = step.states.automaton, sentence(step.remark)
    if step.closed:
        remark = sentence("the same as ", m.symbol(step.same_as), ", so these are the classes")
    found = m.tag("b", m.symbol(step.name)), " = ", value(step.structure, step.value)
    said, lines = sentence(*found, ": ", remark, "."), _ALGORITHMS.get(step.phase, _OUTLINE)
    if len(D) > MOST_STATES:
        return Frame(step.phase, said, lines, [step.line], TOO_LARGE, Html())
    blocks, lit = [step.value], step.states.unreachable.tolist()
    if isinstance(step.value, Partition):
        blocks, lit = list(step.value), []
    if step.phase == "Merging":
        lit = [q for block in blocks if len(block) > 1 for q in block.members.tolist()]
    picture = side_by_side(automaton_diagram(D, [(q, None) for q in lit])[0].image())
    work = side_by_side(_grouped(step, blocks))
    return Frame(step.phase, said, lines, [step.line], picture, work)


@frame_of.register
def _marking(step: Marking, work: Html, asking: bool) -> Frame:
    table, before, (p, q) = step.table, step.table.earlier(), step.operand
    states, pen = table.reachable, Pen(step.structure, in_frame=True)
    D, lit = states.automaton, [] if asking else [(states.members.item(s), None) for s in (p, q)]
    diagram = automaton_diagram(D, lit)[0].image() if len(D) <= MOST_STATES else TOO_LARGE
    if asking:
        picture = side_by_side(triangle(before), waiting_lists(before))
        return Frame(step.phase, Html(), _MARKING, [], picture, side_by_side(diagram))

    def row(title: object, first: object, second: object, verdict: str, is_lit: bool) -> Html:
        kind = "fz-lit" if is_lit else ""
        cells = (m.tag("td", cell, class_=kind) for cell in (first, second, verdict))
        return pen.row(pen.head(title), *cells)

    differ, ours, theirs = step.line == 0, pen.text(states.final(p)), pen.text(states.final(q))
    rows = [pen.row(pen.head(), *map(pen.head, table.names((p, q))))]
    rows.append(row("final", ours, theirs, "differ" if differ else "equal", differ))
    for x, letter in enumerate(() if differ else D.alphabet[:8]):
        r, s = states.successors[[p, q], x].tolist()
        marked = "marked" if before.mark_at((min(r, s), max(r, s))) else "not marked"
        title, verdict = sentence("on ", m.symbol(letter)), "one state" if r == s else marked
        targets = m.symbol(states.name(r)), m.symbol(states.name(s))
        rows.append(row(title, *targets, verdict, letter == step.letter))
    name = m.tag("b", m.symbol(step.name))
    said = sentence(name, ": " if step.line == 4 else " is ", step.remark, ".")
    if found := conclusion(table):
        said = sentence(said, " The table is complete. ", found)
    picture = side_by_side(triangle(table, [(p, q)]), waiting_lists(table, [(p, q)]))
    work = side_by_side(pen.table(rows), diagram)
    return Frame(step.phase, said, _MARKING, [step.line], picture, work)
