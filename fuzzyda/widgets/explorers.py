"""Two small explorers for chapter 1."""

from typing import Any

import ipywidgets

from fuzzyda.algebra.arrays import Matrix, same_structure
from fuzzyda.algebra.calculation import Calculation, Rules, Table
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.numbers import Exact
from fuzzyda.algebra.structure import Structure
from fuzzyda.algebra.structures import named
from fuzzyda.automata.automaton import Automaton
from fuzzyda.display import arithmetic
from fuzzyda.display import markup as m
from fuzzyda.display.grids import Pen, grid
from fuzzyda.display.markup import Html
from fuzzyda.errors import bad_value
from fuzzyda.rich import Notation
from fuzzyda.widgets.base import Panel
from fuzzyda.widgets.composite import Composite
from fuzzyda.widgets.draft import Draft
from fuzzyda.widgets.editor import Editor

_DEGREES = [Exact(k, 20) for k in range(21)]
_T_NORMS = {"godel": "Gödel", "product": "Product", "lukasiewicz": "Łukasiewicz"}


class TNorm(Composite):
    """Sliders for a and b, and in each fuzzy structure the curve c ↦ a ⊗ c against the height b.

    The residuum a → b is the last c at which the curve is not above b.
    """

    def __init__(self, a: Weight = 0.7, b: Weight = 0.4) -> None:
        start = {"a": named("godel").weight(a, "a"), "b": named("godel").weight(b, "b")}
        options = [(str(degree), degree) for degree in sorted({*_DEGREES, *start.values()})]
        self.a, self.b = (
            ipywidgets.SelectionSlider(options=options, value=degree, description=name)
            for name, degree in start.items()
        )
        self._curves = Panel(value=self._without_kernel())
        sliders = ipywidgets.HBox([self.a, self.b], layout={"flex_flow": "row wrap"})
        super().__init__([sliders, self._curves])
        for slider in self.a, self.b:
            slider.observe(
                lambda _: setattr(self._curves, "value", self._without_kernel()), "value"
            )

    def _without_kernel(self) -> str:
        a, b = self.a.value, self.b.value
        curves = m.beside(*(_curve(named(name), title, a, b) for name, title in _T_NORMS.items()))
        key = m.note(
            f"The curve is c ↦ {a} ⊗ c. The residuum is the largest c at which it is not above {b}."
        )
        return m.panel("", "", curves, key)


def _curve(structure: Structure, title: str, a: Weight, b: Weight) -> Html:
    def x(c: Weight) -> str:
        return f"{24 + 140 * float(c):.1f}"

    def y(height: Weight) -> str:
        return f"{148 - 140 * float(height):.1f}"

    def text(content: str, left: object, top: object) -> Html:
        return m.tag("text", content, x=left, y=top, fill="currentColor", text_anchor="middle")

    residuum = structure.residuum(a, b)
    points = " ".join(f"{x(c)},{y(structure.mul(a, c))}" for c in sorted({0, a, 1 - a, 1}))
    grey, end = f"rgb({m.GREY})", y(structure.mul(a, residuum))
    shapes = [
        m.tag("rect", x=x(0), y=y(1), width=140, height=140, fill="none", stroke=grey),
        m.tag("path", d=f"M{x(0)} {y(b)}H{x(1)}", stroke=grey, stroke_dasharray="4 3"),
        m.tag("polyline", points=points, fill="none", stroke=f"rgb({m.ACCENT})", stroke_width=2.5),
        m.tag("path", d=f"M{x(residuum)} {end}V{y(0)}", stroke="#d9730d", stroke_width=2),
        m.tag("circle", cx=x(residuum), cy=end, r=4, fill="#d9730d"),
        text("b", 14, float(y(b)) + 4),
        text("0", x(0), 161),
        text("1", x(1), 161),
        text("a → b", x(residuum), 174),
    ]
    label = f"{title}: the curve of {a} ⊗ c, which is at most {b} up to c = {residuum}"
    plot = m.tag("svg", *shapes, width=186, height=180, font_size=12, role="img", aria_label=label)
    sums = (f"{a} ⊗ {b} = {structure.mul(a, b)}", f"{a} → {b} = {residuum}")
    lines = (m.tag("div", line, style="margin-left:24px;") for line in (m.tag("b", title), *sums))
    return m.join([*lines, plot])


class Composition(Editor):
    """Two fuzzy relations on one set to edit, with every entry of R ∘ S and S ∘ R worked out.

    `relations` is the current pair.
    """

    _instead_of_a_copy = "Copy its relations."

    def __init__(self, R: Matrix, S: Matrix) -> None:
        for name, relation in ("R", R), ("S", S):
            if not isinstance(relation, Matrix) or relation.shape != (len(R), len(R)):
                raise bad_value(name, relation, "Give two square fz.Matrix of one size.")
        same_structure(R.structure, S.structure)
        nothing = [R.structure.zero] * len(R)
        super().__init__(Automaton(R.structure, nothing, {"R": R, "S": S}, nothing, R.names))

    @property
    def relations(self) -> tuple[Matrix, Matrix]:
        return self.value.transitions["R"], self.value.transitions["S"]

    def _placed(self, draft: Draft) -> Draft:
        return draft

    def _grids(self, draft: Draft) -> list[int]:
        return [0, 1]

    def _beside(self, A: Automaton) -> dict[str, Any]:
        R, S = (
            Table.of(Notation(name), matrix, A.states) for name, matrix in A.transitions.items()
        )
        parts = [
            Calculation(Rules.of(A.structure), Notation(f"{p.name} ∘ {q.name}"), p, q)
            for p, q in ((R, S), (S, R))
        ]
        results = (Pen(A.structure, in_frame=True).grid(part.result) for part in parts)
        worked = m.tag("div", arithmetic.tabs(parts, 0), style="flex-basis:100%;")
        return {"picture": m.join([m.tag("div", *results, class_="fz-part"), Html("<br>"), worked])}

    def _without_kernel(self) -> str:
        (R, S), names = self.relations, self.value.states
        shown = {"R": R, "S": S, "R ∘ S": R @ S, "S ∘ R": S @ R}
        return m.beside(
            *(grid(R.structure, each, name, names, names) for name, each in shown.items())
        )
