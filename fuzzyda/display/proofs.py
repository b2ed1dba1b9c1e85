"""Displays of a proof, alone or tried on an instance."""

from collections.abc import Callable, Sequence
from html import escape

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import listed
from fuzzyda.regular.proofs.proof import DISCLAIMER, Check, Evaluation, Line, Proof
from fuzzyda.rich import html

Typesetter = Callable[[str], Html]


def for_mathjax(tex: str) -> Html:
    return Html(f"${escape(tex)}$")


def with_formulas(prose: str, typeset: Typesetter = for_mathjax) -> Html:
    """An author's text, in which dollar signs enclose TeX."""
    return m.join(typeset(part) if at % 2 else part for at, part in enumerate(prose.split("$")))


def outcome(check: Check) -> Html:
    """Whether a line holds, and a case with both its sides."""
    sign = "–" if not check.count else "✓" if check.holds else "✗"
    verdict = m.tag("div", m.tag("b", sign), " ", check.outcome, style="font-size:12px;" + m.FAINT)
    return m.join([verdict, m.symbol(check.example, 60)])


def _lines(lines: Sequence[Line], checks: Sequence[Check]) -> Html:
    rows = [m.header("", "claim", "why", *["on this instance"] * bool(checks))]
    for at, line in enumerate(lines):
        if line.heading:
            rows.append(m.row([m.cell(), m.prose(m.tag("b", line.heading), colspan=3)]))
        cells = [m.cell(at + 1, head=True), m.left(for_mathjax(line.claim))]
        cells.append(m.prose(with_formulas(line.reason), style="min-width:14em;"))
        for check in checks[at : at + 1]:
            tint = m.tint(m.GOOD if check.holds else m.BAD, 0.12) * bool(check.count)
            cells.append(m.prose(outcome(check), style=tint + "min-width:14em;"))
        rows.append(m.row(cells, f"border-bottom:1px solid rgba({m.GREY},0.2);"))
    return m.beside(m.table(rows))


def _statement(proof: Proof) -> Html:
    return m.tag("div", with_formulas(proof.statement), style="max-width:60em;margin-bottom:8px;")


@html.register
def _proof(proof: Proof) -> Html:
    return m.panel(proof.title, "", _statement(proof), _lines(proof, ()))


@html.register
def _evaluation(tried: Evaluation) -> Html:
    if tried.holds:
        said = m.callout(m.GOOD, m.tag("b", "No line fails here. "), DISCLAIMER)
    else:
        which = f"Line{'s' * (len(tried.failures) > 1)} {listed(tried.failures)}"
        verb = "fail" if len(tried.failures) > 1 else "fails"
        said = m.callout(
            m.BAD, m.tag("b", f"{which} {verb} here. "), "One instance refutes a claim."
        )
    body = _statement(tried.proof), _lines(tried.proof, tried.checks), said
    return m.panel(tried.proof.title, "", *body)
