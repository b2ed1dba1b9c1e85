"""A page of feedback for each student, and one on the class."""

from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from statistics import median
from urllib.parse import quote

from fuzzyda.algebra.numbers import Exact
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import counted
from fuzzyda.exams import papers
from fuzzyda.exams.collecting import NOBODY, Notes, write_file
from fuzzyda.exams.folder import Exam
from fuzzyda.exams.questions import Question
from fuzzyda.exams.scoring import Mark
from fuzzyda.exams.tables import Marks, full_marks

_MOST_MISTAKES, _BANDS = 5, 10
_BARS = "no answer", "no points", "under half", "half or more", "full marks"


def write(
    exam: Exam, marked: Mapping[str, list[Mark]], final: Mapping[str, Marks], notes: Notes
) -> None:
    """`marked` has what this run has judged, and `final` the marks after the lecturer's changes."""
    for student in exam.roster:
        if marks := marked.get(student.folder):
            sections = _feedback(exam, marks, final.get(student.folder))
            page = papers.document(f"{exam.title}: feedback", papers.who(student), sections)
            file = exam.folder / "feedback" / f"{student.folder}.html"
            write_file(file, page.encode(errors="replace"))
    count = f"{len(final):,} of {counted(len(exam.roster), 'student')} marked"
    sections = [*_attention(exam, marked, final, notes), *_totals(exam, final)]
    for number, question in enumerate(exam.questions.all() if marked else (), 1):
        sections.append(_question(number, question, [each[number - 1] for each in marked.values()]))
    page = papers.document(f"{exam.title}: the class", count, sections)
    write_file(exam.folder / "class.html", page.encode(errors="replace"))


def _points(marks: Marks | None) -> str:
    total = marks.total if marks else ""
    return (total or "none") if isinstance(total, str) else str(Exact(total))


def _feedback(exam: Exam, marks: list[Mark], final: Marks | None) -> list[Html]:
    sections = [m.tag("p", f"{_points(final)} of {full_marks(exam)} points", class_="total")]
    given = final.points if final and final.points else [mark.points for mark in marks]
    if final and final.total != sum(given):
        sections.append(m.note("Your lecturer has changed the total."))
    for n, (question, mark) in enumerate(zip(exam.questions.all(), marks, strict=True), 1):
        top = papers.heading(n, question.kind.title, f"{Exact(given[n - 1])} of {question.worth}")
        changed = "" if given[n - 1] == mark.points else "Your lecturer has changed these points."
        sections.append(m.tag("section", top, changed and m.note(changed), mark.html))
    return sections


def _totals(exam: Exam, final: Mapping[str, Marks]) -> list[Html]:
    if not (totals := [each.total for each in final.values() if not isinstance(each.total, str)]):
        return []
    full = full_marks(exam)
    bands = Counter(max(0, min(int(each * _BANDS / full), _BANDS - 1)) for each in totals)
    plot = _plot({f"from {100 * n // _BANDS}%": bands[n] for n in range(_BANDS)}, "bands")
    facts = {"Median": median(totals), "Lowest": min(totals), "Highest": max(totals)}
    lines = (m.tag("li", f"{name}: {Exact(each)}") for name, each in facts.items())
    top = m.tag("h2", "The whole paper", m.tag("small", f"{full} points"))
    return [m.tag("section", top, m.tag("div", plot, m.tag("ul", *lines), class_="plotted"))]


def _attention(
    exam: Exam, marked: Mapping[str, list[Mark]], final: Mapping[str, Marks], notes: Notes
) -> list[Html]:
    rows = []
    for student in sorted(exam.roster, key=lambda student: student.folder in final):
        if remarks := " ".join(notes[student.folder]):
            outcome = m.tag("b", "not marked")
            if marks := final.get(student.folder):
                link = f"feedback/{quote(student.folder)}.html" if student.folder in marked else ""
                outcome = m.tag("a", f"{_points(marks)} points", href=link)
            name = m.tag("b", papers.who_exactly(student))
            rows.append(m.tag("li", name, ", ", outcome, ". ", remarks))
    rows += (m.tag("li", note) for note in notes[NOBODY])
    listing = m.tag("ul", *rows, class_="attention")
    return [m.tag("section", m.tag("h2", "To look at"), listing)] if rows else []


def _bar(mark: Mark, points: Fraction) -> str:
    if not (share := mark.points / points):
        return "no answer" if mark.status == "unanswered" else "no points"
    return "full marks" if share == 1 else "under half" if 2 * share < 1 else "half or more"


def _question(number: int, question: Question, marks: Sequence[Mark]) -> Html:
    bars = Counter(_bar(mark, question.points) for mark in marks)
    plot = _plot({name: bars[name] for name in _BARS}, "shares")
    mistakes = Counter(name for mark in marks for name in mark.mistakes)
    lines = [
        m.tag("li", name, " ", m.tag("small", counted(times, "student")))
        for name, times in mistakes.most_common(_MOST_MISTAKES)
    ]
    beside = m.note("No mistake that has a name.")
    if lines:
        beside = m.tag("div", m.tag("b", "Commonest mistakes"), m.tag("ol", *lines))
    mean = float(sum(mark.points for mark in marks) / len(marks))
    top = papers.heading(number, question.kind.title, f"mean ≈ {mean:.1f} of {question.worth}")
    return m.tag("section", top, m.tag("div", plot, beside, class_="plotted"))


def _plot(counts: Mapping[str, int], kind: str) -> Html:
    """A bar for the number of students under each label. The style sheet colours it by `kind`."""
    bars = []
    for label, count in counts.items():
        bar = m.tag("i", style=f"height:{80 * count // max(counts.values())}px")
        bars.append(m.tag("div", m.tag("b", count or ""), bar, m.tag("small", label)))
    return m.tag("figure", *bars, class_=kind, aria_label="Students by their marks")
