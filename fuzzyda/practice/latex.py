"""An exercise as LaTeX, for `fz.latex` and for printed exams."""

from collections.abc import Callable

from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import yes_or_no
from fuzzyda.formats.latex.converter import converted
from fuzzyda.formats.latex.things import body
from fuzzyda.practice.checking import Exercise


@body.register
def _exercise(exercise: Exercise, standalone: bool, solution: bool = False) -> str:
    title, problem = exercise._kind.title, exercise._problem
    asked = converted(lambda: m.panel(title, "", problem.statement()))
    return (
        f"{asked}\n{solution_latex(problem.solution)}" if yes_or_no(solution, "solution") else asked
    )


def solution_latex(solution: Callable[[], Html]) -> str:
    return r"\par\medskip\noindent\textit{Solution}\par\nobreak" + converted(solution)
