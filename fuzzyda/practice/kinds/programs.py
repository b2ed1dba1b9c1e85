"""Write a step of an algorithm in Python. It is tried on every input of a stated, finite kind."""

from itertools import product
from types import SimpleNamespace
from typing import Any

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.numbers import Exact
from fuzzyda.automata.automaton import Automaton
from fuzzyda.constructions.inclusion import INCLUSION
from fuzzyda.constructions.interior import INTERIOR, interior
from fuzzyda.constructions.nerode import NERODE, nerode
from fuzzyda.constructions.reverse_nerode import REVERSE_NERODE, reverse_nerode
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.engine.construction import Construction
from fuzzyda.errors import quoted
from fuzzyda.formulas.syntax import Formula, state
from fuzzyda.practice.dice import T_NORMS, Dice
from fuzzyda.practice.forms import Entries, Function
from fuzzyda.practice.guard import MOST_STEPS, Endless, call
from fuzzyda.practice.models import python
from fuzzyda.practice.problem import HARD, STANDARD, Kind, Maker, Problem
from fuzzyda.practice.showing import over, shown, stacked
from fuzzyda.rich import Notation

_QUARTERS = [Exact(k, 4) for k in range(5)]
_MODELS = SimpleNamespace()  # Pickle finds a function by its name.


def _fault(yours: Any, model: Any, A: Automaton, cases: list[dict[str, Any]]) -> Html | None:
    form = Entries(A.structure, A.states)
    for case in cases:
        where = " and ".join(
            f"{name} = {quoted(each)}" for name, each in case.items() if name in "vx"
        )
        try:
            result = call(yours, case.values())
        except Endless:
            return m.text(f"For {where} it was stopped after {MOST_STEPS:,} steps. Does it loop?")
        except NotImplementedError:
            raise
        except (Exception, SystemExit) as error:
            return m.text(f"For {where} it raises {type(error).__name__}: {error}")
        if (result is ... or result is None) and case is cases[0]:
            raise NotImplementedError
        try:
            got, due = Vector(A.structure, form.read(result)), model(*case.values())
        except (TypeError, ValueError) as error:
            return m.text(f"For {where} it does not give a vector of degrees. {error}")
        if got != due:
            return m.text(f"For {where} yours gives {got} and should give {due}.")
    return None


def _writing(name: str, signature: str, formula: Formula, asked: str, *hints: str) -> Maker:
    parameters = signature.split()
    source, defined = python(name, parameters, formula), dict[str, Any]()
    exec(source, {"fz": SimpleNamespace(Vector=Vector)}, defined)  # What is shown is what is run.
    model = vars(_MODELS)[name] = defined[name]
    model.__module__, model.__qualname__ = __name__, f"_MODELS.{name}"

    def make(dice: Dice) -> Problem | None:
        structure = dice.structure("godel", "lukasiewicz")
        x, y, ends = (
            [[dice.pick([0, *_QUARTERS]) for _ in "abc"] for _ in "abc"] for _ in range(3)
        )
        A = dice.given("A", Automaton(structure, ends[0], {"x": x, "y": y}, ends[1]))
        dice.needs_structure(structure := A.structure, *T_NORMS)
        dice.needs(len(A) <= 4, "Every vector of quarters is tried, so give it at most 4 states.")
        known: dict[str, Any] = {"A": A}
        for key, family in ("taus", reverse_nerode), ("sigmas", nerode):
            if key in parameters:
                known[key] = list(family(A, max_states=dice.most(7)).labels)
                if dice.is_fussy and len(known[key]) < 4:
                    return None
        vectors = [Vector(structure, v, A.states) for v in product(_QUARTERS, repeat=len(A))]
        letters = A.alphabet if "x" in parameters else ["x"]
        inputs = [known | {"v": v, "x": x} for v in reversed(vectors) for x in letters]
        cases = [{name: each[name] for name in parameters} for each in inputs]
        if dice.is_fussy and len({model(*case.values()) for case in cases[::7]}) < 4:
            return None
        each_letter = ", and both letters" if len(letters) == 2 else ", and every letter"
        domain = (
            f"It is tried with this automaton over {over(structure)}, on every `fz.Vector` v whose "
            f"entries are multiples of 0.25{each_letter if letters[1:] else ''}"
        )
        return Problem(
            lambda: stacked(
                f"Write `{name}({', '.join(parameters)})`. {asked}",
                f"{domain}.",
                shown(A),
            ),
            known,
            model,
            Function(name, parameters, [tuple(case.values()) for case in cases]),
            lambda yours: _fault(yours, model, A, cases),
            hints,
            lambda: m.beside(m.tag("pre", source)),
        )

    return make


def _child(tree: Construction) -> Notation:
    return Notation.joined(tree.equations()[1], ".")


_TAUS = "The list `taus` has all the vectors of the reverse Nerode automaton."
_PARTS = "The matrix of a letter is `A.transitions[x]`, and `@` composes."
_CHILD = "It returns the child on the letter x of the {} vertex v."

_NERODE = _writing(
    "nerode_child", "A v x", NERODE.child, _CHILD.format("Nerode"), _PARTS, _child(NERODE)
)
_REVERSE = _writing(
    "reverse_child",
    "A v x",
    REVERSE_NERODE.child,
    _CHILD.format("reverse Nerode"),
    _PARTS,
    _child(REVERSE_NERODE),
)
_INCLUSION = _writing(
    "inclusion_child",
    "A taus v x",
    INCLUSION.child,
    f"If v is d_[u], it returns d_[ux]. {_TAUS}",
    _child(INCLUSION),
    "Take the meet for each entry. The residuum is `A.structure.residuum`, and the meet is `min`.",
)
_INTERIOR = _writing(
    "interior",
    "sigmas taus v",
    interior(state),
    f"It returns int(v). The list `sigmas` has all the vectors of the Nerode automaton. {_TAUS}",
    Notation(f"{INTERIOR.legend.aside}."),
    "`|` joins two vectors. The join of none is the zero vector.",
)

KINDS = [
    Kind("write_nerode", 3, STANDARD, "Write the Nerode step", _NERODE),
    Kind("write_reverse", 4, STANDARD, "Write the reverse Nerode step", _REVERSE),
    Kind("write_inclusion", 6, HARD, "Write the step by inclusion", _INCLUSION),
    Kind("write_interior", 7, HARD, "Write the interior", _INTERIOR),
]
