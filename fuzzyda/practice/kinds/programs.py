"""Write a step of an algorithm in Python. It is tried on every input of a stated, finite kind."""

import inspect
from collections.abc import Callable, Iterator
from itertools import islice, product
from typing import Any

from fuzzyda.algebra.arrays import Vector
from fuzzyda.algebra.numbers import Exact
from fuzzyda.automata.automaton import Automaton
from fuzzyda.constructions.nerode import nerode
from fuzzyda.constructions.reverse_nerode import reverse_nerode
from fuzzyda.display import markup as m
from fuzzyda.display.markup import Html
from fuzzyda.errors import quoted
from fuzzyda.practice import models
from fuzzyda.practice.forms import Entries, Function
from fuzzyda.practice.guard import MOST_STEPS, Endless, limited
from fuzzyda.practice.problem import HARD, STANDARD, Dice, Kind, Maker, Problem
from fuzzyda.practice.showing import over, shown, stacked

_QUARTERS = [Exact(k, 4) for k in range(5)]


def _fault(yours: Any, model: Any, A: Automaton, cases: list[dict[str, Any]]) -> Html | None:
    form = Entries(A.structure, A.states)
    for case in cases:
        where = " and ".join(
            f"{name} = {quoted(each)}" for name, each in case.items() if name in "vx"
        )
        try:
            with limited():
                result = yours(*(list(c) if type(c) is list else c for c in case.values()))
                result = list(islice(result, 100)) if isinstance(result, Iterator) else result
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


def _as_a_learner_writes(model: Callable[..., Any]) -> str:
    body = inspect.getsource(model).partition("\n")[2].replace(": Vector", "")
    top = f"def {model.__name__}({', '.join(inspect.signature(model).parameters)}):"
    return f"{top}\n{body.replace('Vector(', 'fz.Vector(')}"


def _writing(model: Callable[..., Any], asked: str, *hints: str) -> Maker:
    parameters = list(inspect.signature(model).parameters)

    def make(dice: Dice) -> Problem | None:
        structure = dice.structure("godel", "lukasiewicz")
        x, y, ends = (
            [[dice.pick([0, *_QUARTERS]) for _ in "abc"] for _ in "abc"] for _ in range(3)
        )
        A = Automaton(structure, ends[0], {"x": x, "y": y}, ends[1])
        known: dict[str, Any] = {"A": A}
        for name, family in ("taus", reverse_nerode), ("sigmas", nerode):
            if name in parameters:
                known[name] = list(family(A, max_states=7).labels)
                if len(known[name]) < 4:
                    return None
        vectors = [Vector(structure, v, A.states) for v in product(_QUARTERS, repeat=3)]
        inputs = [
            known | {"v": v, "x": x}
            for v in reversed(vectors)
            for x in "xy"[: 1 + ("x" in parameters)]
        ]
        cases = [{name: each[name] for name in parameters} for each in inputs]
        if len({model(*case.values()) for case in cases[::7]}) < 4:
            return None
        domain = (
            f"It is tried with this automaton over {over(structure)}, on every `fz.Vector` v whose "
            "entries are multiples of 0.25" + ", and both letters." * ("x" in parameters)
        ).rstrip(".")
        source = m.tag("pre", _as_a_learner_writes(model))
        return Problem(
            lambda: stacked(
                f"Write `{model.__name__}({', '.join(parameters)})`. {asked}",
                f"{domain}.",
                shown(A),
            ),
            known,
            model,
            Function(model.__name__, parameters),
            lambda yours: _fault(yours, model, A, cases),
            hints,
            lambda: m.beside(source),
        )

    return make


_TAUS = "The list `taus` has all the vectors τ_[w]."
_PARTS = "The matrix of a letter is `A.transitions[x]`, and `@` composes."

KINDS = [
    Kind(
        "write_nerode",
        3,
        STANDARD,
        "Write the Nerode step",
        _writing(
            models.nerode_child,
            "It returns the child on the letter x of the Nerode vertex v.",
            _PARTS,
            "σ_[ux] = σ_[u] ∘ δ_[x].",
        ),
    ),
    Kind(
        "write_reverse",
        4,
        STANDARD,
        "Write the reverse Nerode step",
        _writing(
            models.reverse_child,
            "It returns the child on the letter x of the reverse Nerode vertex v.",
            _PARTS,
            "τ_[xu] = δ_[x] ∘ τ_[u].",
        ),
    ),
    Kind(
        "write_inclusion",
        6,
        HARD,
        "Write the step by inclusion",
        _writing(
            models.inclusion_child,
            f"If v is d_[u], it returns d_[ux]. {_TAUS}",
            "d_[ux](a) = ⋀_[w] τ_[w](a) → d_[u] ∘ δ_[x] ∘ τ_[w].",
            "The residuum is `A.structure.residuum`, and the meet is `min`.",
        ),
    ),
    Kind(
        "write_interior",
        7,
        HARD,
        "Write the interior",
        _writing(
            models.interior,
            f"It returns int(v). The list `sigmas` has all the vectors σ_[u]. {_TAUS}",
            "Join those σ_[u] that have σ_[u] ∘ τ_[w] ≤ v ∘ τ_[w] for every w.",
            "`|` joins two vectors. The join of none is the zero vector.",
        ),
    ),
]
