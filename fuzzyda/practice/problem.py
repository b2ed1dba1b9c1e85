"""A problem, and a kind of exercise: a function that makes problems from the dice."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from fuzzyda.automata.automaton import Automaton
from fuzzyda.display.markup import Html
from fuzzyda.errors import FuzzydaError, InputError, LimitExceeded, bad_value, listed
from fuzzyda.practice import defaults
from fuzzyda.practice.dice import Dice, Unsuitable
from fuzzyda.practice.forms import Form
from fuzzyda.practice.givens import read_givens

LEVELS = WARM_UP, STANDARD, HARD = "warm-up", "standard", "hard"

_MOST_THROWS, _THROWS_WITH_GIVENS, _THROWS_WITH_AN_AUTOMATON = 5000, 400, 30

Text = str | Callable[[], Html]
"""Markup is made on demand, since diagrams are slow to draw."""


class Problem:
    """A `statement`, the things that are `given` in it by name, and one right `answer`.

    The givens are shown under the statement, in which `_[…]` is a subscript and backquotes mark
    code. The type of the answer chooses how a learner's is read and judged. A `check` of your own
    gets what was read, and returns True if it is right, or else False or a text that says why not.

    >>> def halves(dice):
    ...     A = dice.automaton("product")
    ...     return Problem("What does xy weigh?", {"A": A}, A("xy"))
    >>> e = fz.practice.exercise(halves, seed=2)
    >>> e.check(e.given["A"]("xy")).correct
    True
    """

    def __init__(
        self,
        statement: Text,
        given: Mapping[str, Any],
        answer: Any,
        form: Form | None = None,
        check: Callable[[Any], Any] | None = None,
        hints: Sequence[Html | str] = (),
        solution: Text | None = None,
    ) -> None:
        if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
            raise bad_value("given", given, 'Give each thing its name: {"A": A}.')
        if not (check is None or callable(check)):
            raise bad_value("check", check, "Give a function of the learner's answer.")
        answer = defaults.without_numpy(answer)
        self.given, self.answer = given, answer
        self.text = statement if isinstance(statement, str) else ""
        self.statement = defaults.statement(statement, given)
        self.form = form or defaults.form(answer, given, has_check=check is not None)
        self.has_one_answer = check is None or form is not None
        self._check = check if check and form else defaults.check(answer, self.form, check)
        self.hints = [hints] if isinstance(hints, str) else list(hints)
        self.solution = defaults.solution(solution, answer, is_unique=check is None)

    def fault(self, answer: Any) -> Html | str | None:
        # What is wrong with what the form has read. A check that brings its form passes with None.
        outcome = self._check(answer)
        if isinstance(outcome, str):
            return outcome
        return None if outcome is None or outcome else Html()


Maker = Callable[[Dice], Problem | None]
"""Makes a problem from one throw of the dice, or None if that one is trivial or too large."""


@dataclass(frozen=True)
class Kind:
    """A kind of exercise, with the `chapter` that teaches it and its `level` of difficulty."""

    name: str
    chapter: int
    level: str
    title: str
    make: Maker = field(repr=False)

    @staticmethod
    def of(make: Maker) -> "Kind":
        """The kind of a user's function. Its title is the first line of the docstring."""
        name = getattr(getattr(make, "func", make), "__name__", "").strip("<>_") or "question"
        title = (getattr(make, "__doc__", None) or "").strip().partition("\n")[0].removesuffix(".")
        if not title or isinstance(make, partial):
            title = name.replace("_", " ").capitalize()
        return Kind(name, 0, "", title, make)

    def problem(
        self, seed: int, given: Mapping[str, Any] | None = None, skip: int = 0
    ) -> tuple[Problem, int]:
        """The problem of a seed, with some of its givens replaced, and how many draws went to the
        throws that gave no problem. To `skip` so many gives the same problem sooner.
        """
        dice = Dice(self.name, seed, skip=skip)
        problem, start = self._thrown(dice, _MOST_THROWS)
        if not isinstance(problem, Problem):
            reason = f" {problem}" if problem else ""
            raise FuzzydaError(
                f"The seed {seed} gives no {self.name} exercise.{reason} Try another."
            )
        if not given:
            return problem, start
        fixed = read_givens(self.name, given, problem.given, dice.asked_for)
        try:
            return self._with_givens(seed, start, fixed), start
        except FuzzydaError as error:
            names = " and ".join(fixed)
            refusal = InputError(f"There is no {self.name} exercise with that {names}. {error}")
            refusal.place = names
            raise refusal from None

    def _with_givens(self, seed: int, start: int, fixed: Mapping[str, Any]) -> Problem:
        """Go on from the seed's own throw, so that what is not replaced stays, if it can."""
        has_automaton = any(isinstance(each, Automaton) for each in fixed.values())
        for is_fussy in True, False:
            dice = Dice(self.name, seed, fixed, start)
            dice.is_fussy = is_fussy
            throws = _THROWS_WITH_AN_AUTOMATON if has_automaton else _THROWS_WITH_GIVENS
            problem, _ = self._thrown(dice, throws, stops_at_a_limit=has_automaton)
            if isinstance(problem, Problem):
                if ignored := [name for name in fixed if problem.given[name] != fixed[name]]:
                    raise InputError(f"The others do not fit {listed(ignored)}. Leave that out.")
                return problem
        if isinstance(problem, LimitExceeded):
            raise InputError(_too_large(problem))
        if isinstance(problem, FuzzydaError):
            raise problem
        raise InputError("Nothing that can be drawn goes with it. Give the rest too.")

    def _thrown(
        self, dice: Dice, throws: int, stops_at_a_limit: bool = False
    ) -> tuple[Problem | FuzzydaError | None, int]:
        """The first problem, or why the last throw gave none, and the draws before that throw."""
        outcome: Any = None
        for _ in range(throws):
            start = dice.draws
            try:
                outcome = self.make(dice)
            except (LimitExceeded, Unsuitable) as error:
                outcome = error  # Its text is slow to make, so that waits.
                if stops_at_a_limit and isinstance(error, LimitExceeded):
                    break
            if not isinstance(outcome, Problem | FuzzydaError | None):
                remedy = "Return fz.practice.Problem(statement, given, answer), or None."
                raise bad_value(f"What {self.name} returns", outcome, remedy)
            if isinstance(outcome, Problem):
                break
        return outcome, start


def _too_large(error: LimitExceeded) -> str:
    if error.certificate:
        return f"{error.certificate}\nGive one on which the construction ends."
    stopped = " ".join(filter(None, [error.what or "The work", "is not finished", error.how_far]))
    return f"{stopped}, which is too much to do by hand. Give a smaller one."
