"""The frames of the four minimizers."""

from fuzzyda.automata.partition import Block, Partition
from fuzzyda.constructions.minimization.hopcroft import PHASE as HOPCROFT
from fuzzyda.constructions.minimization.marking import MarkingTable
from fuzzyda.constructions.minimization.moore import PHASE as MOORE
from fuzzyda.constructions.minimization.refinement import Reachable
from fuzzyda.constructions.minimization.revuz import PHASE as REVUZ
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value, weight_text
from fuzzyda.display.diagrams import MOST_STATES, automaton_diagram
from fuzzyda.display.frames.frame import Frame, sentence
from fuzzyda.display.frames.scenes import TOO_LARGE, scene_frame, side_by_side
from fuzzyda.display.marking import triangle, waiting_lists
from fuzzyda.display.markup import Html
from fuzzyda.engine.step import Step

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


def _grouped(states: Reachable, blocks: list[Block], letter: str | None) -> Html:
    """A column for each state, block by block, with its successors and the blocks they are in."""
    D = states.automaton
    members = [
        (state, at == 0) for block in blocks for at, state in enumerate(block.members.tolist())
    ]
    number = {state: n for n, block in enumerate(blocks, 1) for state in block.members.tolist()}

    def line(title: object, cells: list[Html], lit: bool = False) -> Html:
        each = zip(cells, members, strict=True)
        row = (
            m.tag("td", cell, class_="fz-first" * first + " fz-lit" * lit)
            for cell, (_, first) in each
        )
        return m.tag("tr", m.tag("th", title), *row)

    def target(state: int) -> Html:
        return m.join(
            [
                m.symbol(D.states[state]),
                m.tag("small", f" in {number[state]}") if state in number else "",
            ]
        )

    heads = (m.tag("th", f"block {n}", colspan=len(block)) for n, block in enumerate(blocks, 1))
    rows = [
        m.tag("tr", m.tag("th"), *heads),
        line("state", [m.tag("b", m.symbol(D.states[q])) for q, _ in members]),
    ]
    for x, name in enumerate(D.alphabet[:8]):
        rows.append(
            line(
                sentence("on ", m.symbol(name)),
                [target(D.successors.item(q, x)) for q, _ in members],
                name == letter,
            )
        )
    rows.append(line("final", [weight_text(D.structure, D.tree.final[q]) for q, _ in members]))
    return m.tag("table", *rows, class_="fz-grid")


@scene_frame.register
def _classes(states: Reachable, step: Step, work: Html | None, veiled: bool) -> Frame:
    D, found = (
        states.automaton,
        sentence(m.tag("b", m.symbol(step.name)), " = ", value(step.structure, step.value)),
    )
    remark = (
        sentence("the same as ", m.symbol(step.same_as), ", so these are the classes")
        if step.closed
        else sentence(step.remark)
    )
    said, lines = sentence(found, ": ", remark, "."), _ALGORITHMS.get(step.phase, _OUTLINE)
    if len(D) > MOST_STATES:
        return Frame(step.phase, said, lines, [step.line], TOO_LARGE, Html())
    is_partition = isinstance(step.value, Partition)
    blocks = list(step.value) if is_partition else [step.value]
    together = [q for block in blocks if len(block) > 1 for q in block.members.tolist()]
    lit = (
        together if step.phase == "Merging" else [] if is_partition else states.unreachable.tolist()
    )
    picture = side_by_side(automaton_diagram(D, [(q, None) for q in lit])[0].image())
    return Frame(
        step.phase,
        said,
        lines,
        [step.line],
        picture,
        side_by_side(_grouped(states, blocks, step.letter)),
    )


@scene_frame.register
def _marking(table: MarkingTable, step: Step, work: Html | None, veiled: bool) -> Frame:
    states, (p, q) = table.reachable, step.operand
    D, before = states.automaton, table.earlier()
    small = len(D) <= MOST_STATES
    lit = [(states.members.item(state), None) for state in (p, q) if not veiled]
    diagram = automaton_diagram(D, lit)[0].image() if small else TOO_LARGE
    if veiled:
        picture = side_by_side(triangle(before), waiting_lists(before))
        return Frame(step.phase, Html(), _MARKING, [], picture, side_by_side(diagram))

    def row(title: object, first: object, second: object, verdict: str, is_lit: bool) -> Html:
        cells = (m.tag("td", cell, class_="fz-lit" * is_lit) for cell in (first, second, verdict))
        return m.tag("tr", m.tag("th", title), *cells)

    ours, theirs = (weight_text(D.structure, states.final(state)) for state in (p, q))
    rows = [
        m.tag("tr", m.tag("th"), *(m.tag("th", m.symbol(name)) for name in table.names((p, q))))
    ]
    rows.append(row("final", ours, theirs, "differ" if step.line == 0 else "equal", step.line == 0))
    for x, letter in enumerate(D.alphabet[: 8 * bool(step.line)]):
        r, s = states.successors[[p, q], x].tolist()
        verdict = (
            "one state"
            if r == s
            else "marked"
            if before.mark_at((min(r, s), max(r, s)))
            else "not marked"
        )
        targets = m.symbol(states.name(r)), m.symbol(states.name(s))
        rows.append(
            row(sentence("on ", m.symbol(letter)), *targets, verdict, letter == step.letter)
        )
    said = sentence(
        m.tag("b", m.symbol(step.name)), ": " if step.line == 4 else " is ", step.remark, "."
    )
    picture = side_by_side(triangle(table, [(p, q)]), waiting_lists(table, [(p, q)]))
    work = side_by_side(m.tag("table", *rows, class_="fz-grid"), diagram)
    return Frame(step.phase, said, _MARKING, [step.line], picture, work)
