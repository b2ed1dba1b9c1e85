"""The frames of the steps that grow no tree. The type of a step's scene chooses the function."""

from collections.abc import Hashable, Sequence
from functools import reduce, singledispatch
from itertools import accumulate, pairwise
from typing import Any

from fuzzyda.algebra.calculation import Calculation, Rules, Table
from fuzzyda.automata.words import spelled
from fuzzyda.constructions.closure import Squaring
from fuzzyda.constructions.quasi_orders import Round
from fuzzyda.constructions.working import MOST_STATES
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.diagrams import automaton_diagram
from fuzzyda.display.drawing import PICKED_OUT, Drawing
from fuzzyda.display.frames.arithmetic import grid, shower, tabs
from fuzzyda.display.frames.frame import Frame, sentence
from fuzzyda.display.markup import Html
from fuzzyda.display.proofs import mathml, outcome, with_formulas
from fuzzyda.display.text import clipped
from fuzzyda.engine.step import Step
from fuzzyda.errors import counted
from fuzzyda.regular.elimination import Elimination
from fuzzyda.regular.images import Inversion
from fuzzyda.regular.proofs.proof import DISCLAIMER, Evaluation
from fuzzyda.rich import Notation

TOO_LARGE = m.note("This automaton is too large to spell the step out.")


def side_by_side(*parts: object) -> Html:
    return m.tag("div", *parts, class_="fz-part")


@singledispatch
def scene_frame(scene: object, step: Step, work: Html | None, veiled: bool) -> Frame:
    """The frame of a step. `work` is its arithmetic, and a `veiled` frame hides its outcome."""
    told = sentence(
        m.tag("b", m.symbol(step.name)),
        " = ",
        step.formula,
        " = ",
        value(step.structure, step.value),
    )
    return Frame(
        step.phase,
        sentence(told, ": " * bool(step.remark), step.remark, "."),
        [],
        [],
        Html(),
        Html(),
        "fz-plain",
    )


@scene_frame.register
def _round(scene: Round, step: Step, work: Html | None, veiled: bool) -> Frame:
    side = scene.side
    symbol, name = side.symbol, m.tag("b", m.symbol(step.name))
    lines = [
        f"Start from {symbol}_[1] = {side.first}.",
        Notation(f"Let {symbol}_[k+1] = {side.next}.", k="k"),
        "Stop when a round changes nothing.",
    ]
    if scene.family:
        lines, lit = [f"With all the vectors of the tree, let {symbol} = {side.weak}."], [0]
        said = sentence(
            name, " is the greatest relation that leaves every vector of the tree as it is."
        )
    elif step.operand is None:
        ends = "final" if symbol == "φ" else "initial"
        said, lit = sentence(name, f" compares the states by their {ends} degrees alone."), [0]
    elif step.closed:
        said, lit = (
            sentence(name, " equals ", m.symbol(step.same_as), ", so it is the answer."),
            [1, 2],
        )
    else:
        said, lit = sentence("One more letter lowers ", _changes(step), name, "."), [1]
    picture = _before_and_after(step, scene.automaton.states, veiled)
    return Frame(step.phase, said, lines, lit[:1] if veiled else lit, picture, work or Html())


@scene_frame.register
def _squaring(scene: Squaring, step: Step, work: Html | None, veiled: bool) -> Frame:
    lines = [
        "Start from T_[0] = R.",
        "Let T_[k+1] = T_[k] ∨ T_[k] ∘ T_[k].",
        "Stop when a round changes nothing.",
    ]
    name = m.tag("b", m.symbol(step.name))
    said, lit = sentence("Routes twice as long raise ", _changes(step), name, "."), [1]
    if step.closed and not veiled:
        said, lit = sentence(name, " equals ", step.same_as, ", so it is the closure."), [1, 2]
    picture = _before_and_after(step, scene.names, veiled)
    return Frame(step.phase, said, lines, lit, picture, work or Html())


def _changes(step: Step) -> str:
    pairs = zip(step.value, step.operand, strict=True)
    changed = sum(a != b for new, old in pairs for a, b in zip(new, old, strict=True))
    return f"{counted(changed, 'entry', 'entries')}, which gives "


def _before_and_after(step: Step, names: Sequence[Hashable], veiled: bool) -> Html:
    if len(names) > MOST_STATES:
        return TOO_LARGE
    show, before = shower(step.structure), None
    if step.operand is not None:
        before = Table.of(Notation.joined(step.source), step.operand, names)
    grids = [grid(before, show)] if before else []
    grids += [grid(Table.of(step.name, step.value, names), show, changed=before)] * (not veiled)
    return side_by_side(*grids)


@scene_frame.register
def _inversion(scene: Inversion, step: Step, work: Html | None, veiled: bool) -> Frame:
    A: Any = scene.automaton
    word, letter = scene.words[step.letter or ""], m.symbol(step.letter)
    image = m.shortened(spelled(word), 40)
    lines = [
        "Keep the states, the start and the final weights.",
        "For each letter a, let δ′_[a] = δ_[h(a)].",
    ]
    if scene.state is None:
        said = sentence("The letter ", letter, " gets the matrix of its image, ", image, ".")
        if len(A) > MOST_STATES or len(word) > MOST_STATES:
            return Frame(step.phase, said, lines, [1], TOO_LARGE, Html())
        parts: list[Calculation] = []

        def times(first: Table, second: Table) -> Table:
            name = Notation.joined(first.name, " ∘ ", second.name)
            parts.append(Calculation(Rules.of(A.structure), name, first, second))
            return parts[-1].result

        if factors := [
            Table.of(Notation("δ_[{x}]", x=x), A.transitions[x], A.states) for x in word
        ]:
            reduce(times, factors)
        picture = side_by_side(grid(Table.of(step.name, step.value, A.states), shower(A.structure)))
        return Frame(
            step.phase, said, lines, [1], picture, tabs(parts, len(parts) - 1) if parts else Html()
        )

    lines[1:] = [
        "For each state q and letter a, follow the word h(a) from q.",
        "Where it ends is δ′(q, a).",
    ]
    path = list(accumulate(word, lambda state, x: A.after([x], state), initial=scene.state))
    source, target = m.symbol(step.source), m.tag("b", m.symbol(step.value))
    said = sentence(
        "The image of ", letter, " is ", image, ", which leads from ", source, " to ", target, "."
    )
    rows = [
        m.tag(
            "tr",
            m.tag("th"),
            *(
                m.tag("th", m.symbol(x), " ↦ ", m.shortened(spelled(w), 12))
                for x, w in scene.words.items()
            ),
        )
    ]
    now = scene.state, list(scene.words).index(step.letter or "")
    for q in range(max(0, scene.state - 5), min(len(A), max(6, scene.state + 1))):
        cells = [
            m.tag(
                "td",
                m.symbol(A.states[A.after(list(w), q)])
                if (q, x) < now or ((q, x) == now and not veiled)
                else "?" * ((q, x) == now),
                class_="fz-lit" * ((q, x) == now),
            )
            for x, w in enumerate(scene.words.values())
        ]
        rows.append(m.tag("tr", m.tag("th", m.symbol(A.states[q])), *cells))
    table = m.tag("table", m.tag("caption", "δ′"), *rows, class_="fz-grid")
    hops = [
        sentence(" –", m.symbol(x), "→ ", m.symbol(A.states[q]))
        for x, q in zip(word[:20], path[1:], strict=False)
    ]
    run = m.tag("p", source, *hops, " …" * (len(word) > 20)) if word and not veiled else ""
    drawing, _ = automaton_diagram(
        A, [(scene.state, None)] if veiled else [*pairwise(path), (path[-1], None)]
    )
    return Frame(
        step.phase, said, lines, [1, 2], side_by_side(drawing.image()), side_by_side(table, run)
    )


@scene_frame.register
def _elimination(scene: Elimination, step: Step, work: Html | None, veiled: bool) -> Frame:
    lines = [
        "Add a start and an end, with arrows ε.",
        "Take the state k that adds the least text.",
        "Give each arrow from p to q the paths through k: R(p, k)R(k, k)*R(k, q).",
        "Remove k. The last arrow is the answer.",
    ]
    picture = TOO_LARGE
    if len(scene.arrows) <= 3 * MOST_STATES:
        drawing = Drawing("The states that are left", nodesep="0.3", ranksep="0.35")
        for state in sorted({end for arrow in scene.arrows for end in arrow[:2]}):
            drawing.node(f"s{state}", scene.names[state], margin="0.03", width="0.5")
        for p, q, term in scene.arrows:
            drawing.edge(
                f"s{p}",
                f"s{q}",
                clipped(str(term), 24),
                **PICKED_OUT if (p, q) == scene.changed else {},
            )
        picture = side_by_side(drawing.image())
    result = m.tag("b", value(step.structure, step.value))
    said = sentence("As ", step.remark, ", the arrow ", step.name, " takes over its paths.")
    return Frame(
        step.phase,
        said,
        lines,
        [2],
        picture,
        side_by_side(m.tag("p", sentence(step.name, " = ", step.formula, " = ", result))),
    )


@scene_frame.register
def _proof(scene: Evaluation, step: Step, work: Html | None, veiled: bool) -> Frame:
    proof, check = scene.proof, scene.checks[-1]
    heading = next((line.heading for line in proof[step.line :: -1] if line.heading), "")
    said = sentence(m.tag("b", f"Line {step.line + 1}. "), with_formulas(check.line.reason, mathml))
    statement = m.tag("p", with_formulas(proof.statement, mathml))
    claim = m.tag("div", mathml(check.line.claim), class_="fz-claim")
    tried = m.tag("div", outcome(check), class_="fz-holds" if check.holds else "fz-fails")
    work = m.join([m.tag("div", heading, class_="fz-title"), claim, tried, m.note(DISCLAIMER)])
    claims = [mathml(line.claim) for line in proof]
    return Frame(proof.title, said, claims, [step.line], statement, work, "fz-proof")
