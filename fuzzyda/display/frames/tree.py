"""A transition tree that grows step by step, and the frames of a construction that grows one."""

from dataclasses import dataclass
from html import escape
from typing import Any

from fuzzyda.algebra.arrays import Matrix
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import Legend
from fuzzyda.automata.words import abridged
from fuzzyda.display import markup as m
from fuzzyda.display.algebra import value
from fuzzyda.display.automata import state_table
from fuzzyda.display.diagrams import MOST_STATES, automaton_diagram
from fuzzyda.display.frames.frame import Frame, sentence
from fuzzyda.display.grids import weight_text
from fuzzyda.display.markup import Html
from fuzzyda.display.text import Pieces, clipped, one_line, pieces
from fuzzyda.engine.step import Vertex
from fuzzyda.errors import counted
from fuzzyda.rich import Notation

_HEIGHT, _PITCH, _GAP, _MARGIN = 35, 40, 36, 6
_MOST_DRAWN, _LONGEST_LABEL = 120, 34


@dataclass(frozen=True)
class _Box:
    step: Vertex
    parent: "_Box | None"
    lines: tuple[Pieces, Pieces]
    depth: int
    x: int
    y: int
    width: int


class GrowingTree:
    """Levels are columns, filled from the top.

    A level is complete before the next one starts. So a vertex's place depends only on the
    vertices before it, and it never has to move.
    """

    def __init__(self) -> None:
        self.vertices: list[_Box] = []
        self._states: list[_Box] = []
        self._right_edge = 0

    def add(self, step: Vertex) -> None:
        parent = None if step.parent is None else self._states[step.parent]
        below = Notation.joined("= ", step.same_as) if step.closed else _label(step.value)
        lines = pieces(step.name, 10), pieces(below, 10)
        longest = max(sum(6 * len(text) for _, text in line) for line in lines)
        depth, x, y = 0, _MARGIN, _MARGIN
        if parent:
            depth, last = parent.depth + 1, self.vertices[-1]
            x, y = (
                (last.x, last.y + _PITCH) if last.depth == depth else (self._right_edge + _GAP, y)
            )
        vertex = _Box(step, parent, lines, depth, x, y, max(44, longest * 17 // 16 + 10))
        self._right_edge = max(self._right_edge, x + vertex.width)
        self.vertices.append(vertex)
        if not step.closed:
            self._states.append(vertex)

    def svg(self, count: int, lit: bool = True) -> Html:
        """The first vertices, with the last of them lit."""
        recent = self.vertices[max(0, count - _MOST_DRAWN) : count]
        parents = {id(v.parent): v.parent for v in recent if v.parent}
        drawn = list((parents | {id(v): v for v in recent}).values())
        current = recent[-1] if lit else None
        twin = self._states[current.step.state] if current and current.step.closed else None
        shapes = [_edge(v.parent, v, v is current) for v in recent if v.parent]
        for v in drawn:
            kinds = {"fz-closed": v.step.closed, "fz-current": v is current, "fz-twin": v is twin}
            box = m.tag("rect", x=v.x, y=v.y, width=v.width, height=_HEIGHT, rx=7)
            middle = v.x + v.width // 2
            heights = (12, 27) if v.lines[1] and any(t for _, t in v.lines[1]) else (21,)
            texts = (
                _text(line, middle, v.y + dy) for line, dy in zip(v.lines, heights, strict=False)
            )
            shapes.append(m.tag("g", box, *texts, class_=" ".join(k for k in kinds if kinds[k])))
        width = max(v.x + v.width for v in drawn) + _MARGIN
        height = max(v.y for v in drawn) + _HEIGHT + _MARGIN
        label = f"The transition tree, with {counted(count, 'vertex', 'vertices')} so far"
        size: dict[str, Any] = {
            "width": width,
            "height": height,
            "viewBox": f"0 0 {width} {height}",
            "style": f"--width:{width}px;",
        }
        return m.tag("svg", *shapes, **size, class_="fz-tree", role="img", aria_label=label)


def _label(state: object) -> Notation:
    if isinstance(state, Notation):
        return state
    if isinstance(state, tuple) and any(isinstance(part, Notation) for part in state[:6]):
        return Notation.joined("(", Notation.listed(abridged(state, 6, Notation.joined)), ")")
    if isinstance(state, Matrix | None):
        return Notation("")
    text = one_line(state)
    whole_entries = text[: _LONGEST_LABEL - 2].rpartition(", ")[0]
    if len(text) > _LONGEST_LABEL and whole_entries and text[-1] in ")}":
        text = f"{whole_entries}, …{text[-1]}"
    return Notation.joined(clipped(text, _LONGEST_LABEL))


def is_drawn_whole(state: object) -> bool:
    """Whether the tree shows all there is to a state."""
    label = _label(state)
    return bool(label) and "…" not in label


def _edge(parent: _Box, child: _Box, lit: bool) -> Html:
    x1, y1 = parent.x + parent.width, parent.y + _HEIGHT // 2
    x2, y2 = child.x, child.y + _HEIGHT // 2
    bend = x2 - _GAP
    path = f"M{x1} {y1}H{bend}C{bend + 14} {y1} {bend + 4} {y2} {bend + 20} {y2}H{x2}"
    step = child.step
    labels = [m.tag("text", clipped(step.letter or "", 4), x=x2 - 3, y=y2 - 4, class_="fz-letter")]
    if step.factor is not None:
        factor = clipped(step.structure.show(step.factor), 5)
        labels.append(m.tag("text", factor, x=x2 - 2, y=y2 + 12, class_="fz-letter fz-script"))
    return m.tag("g", m.tag("path", d=path), *labels, class_="fz-taken" if lit else "")


def _text(line: Pieces, x: int, y: int) -> Html:
    spans, level = [], 0
    for mark, text in line:
        wanted = {"": 0, "_": 3, "^": -4}[mark]
        # Within SVG only a tspan may hold text, so this cannot use `markup.text`.
        kind = "fz-script" if mark else ""
        spans.append(m.tag("tspan", Html(escape(text)), dy=wanted - level, class_=kind))
        level = wanted if text else level
    return m.tag("text", *spans, x=x, y=y)


def _algorithm(legend: Legend) -> list[str]:
    def formula(word: str, template: str) -> Html:
        name, right = legend.write(legend.state, word), legend.write(template, word[:1], "x")
        return m.tag("span", m.symbol(name), " = ", m.symbol(right, 200), class_="fz-formula")

    aside = Notation(f", where {legend.aside}" if legend.aside else "")
    final = m.tag("span", m.symbol(legend.write(legend.final, "ux"), 200), class_="fz-formula")
    return [
        sentence("Start from the root, ", formula("", legend.root), m.symbol(aside, 200)),
        sentence("For each open leaf and each letter x, compute ", formula("ux", legend.child)),
        Notation("If that is known, close the leaf."),
        sentence("If it is new, it is a state, of final weight ", final),
        Notation("When no leaf is open, glue each closed one to the state that it equals."),
    ]


def tree_frame(step: Vertex, tree: GrowingTree, count: int, work: Html, asking: bool) -> Frame:
    """The frame of the step that adds vertex number `count`. When `asking`, it lacks that one."""
    name, structure = m.tag("b", m.symbol(step.name)), step.structure
    shown = "" if isinstance(step.value, Matrix) else sentence(" = ", value(structure, step.value))
    final, factor = weight_text(structure, step.final), Html()
    if step.factor is not None:
        factor = sentence(", with the factor ", weight_text(structure, step.factor), ",")
    if step.letter is None:
        start, end, lit = sentence("The tree starts", factor, " from "), ", of final weight ", [0]
    else:
        leads = " leads", factor, " from ", m.symbol(step.source), " to "
        start = sentence("The letter ", m.symbol(step.letter), *leads)
        end, lit = ", a new state of final weight ", [1, 3]
    said = sentence(start, name, shown, end, final, ".")
    if step.closed:
        end = sentence(", which is ", m.symbol(step.same_as), " again, so the leaf is closed.")
        said, lit = sentence(start, name, shown, end), [1, 2]
    if not work:
        A, table = step.scope.automaton, Html()
        if isinstance(A, DeterministicAutomaton) and len(A) <= MOST_STATES:
            table = state_table(A.tree, range(len(A)))
        rule = m.tag("p", name, " = ", m.symbol(step.formula, 200), "" if asking else shown)
        work = m.tag("div", table, rule, class_="fz-part")
    if asking:
        count, lit = count - 1, [1 if step.letter else 0]
    picture = tree.svg(count, lit=not asking) if count else Html()
    return Frame(step.phase, said, _algorithm(step.legend), lit, picture, work)


def glue_frame(step: Vertex, tree: GrowingTree) -> Frame:
    """The frame after the last step of a tree, which turns it into a graph."""
    D = step.glued
    assert D is not None
    drawing, drawn = automaton_diagram(D)
    part = m.note(f"The diagram shows {drawn} of the {len(D):,} states.") if drawn < len(D) else ""
    text = "No leaf is open. Gluing each closed leaf to its equal gives an automaton with "
    said = sentence(text, m.tag("b", counted(len(D), "state")), ".")
    work = m.tag("div", drawing.image(), part, class_="fz-part")
    picture = tree.svg(len(tree.vertices), lit=False)
    return Frame(step.phase, said, _algorithm(step.legend), [4], picture, work, "fz-finished")
