"""The worked examples and the cross-check cases, where the files with their results are at hand."""

import json

import pytest

import fuzzyda as fz
from tests.helpers.paths import SHARED

FOLDER = SHARED / "cases"
if not FOLDER.is_dir():
    pytest.skip("the case files in ../shared/cases are not here", allow_module_level=True)

EXAMPLES = json.loads((FOLDER / "examples.json").read_text("utf-8"))
CASES = EXAMPLES + json.loads((FOLDER / "cross-check.json").read_text("utf-8"))

COMPOSITE = {
    "weakly_right_invariant": lambda A, **limit: fz.right_invariant(A, weak=True, **limit),
    "weakly_left_invariant": lambda A, **limit: fz.left_invariant(A, weak=True, **limit),
    "two_in_one_weak": lambda A, **limit: fz.two_in_one(
        A, fz.right_invariant(A, weak=True, **limit), **limit
    ),
    "children_of_two_in_one": lambda A, **limit: fz.children(fz.two_in_one(A, **limit)),
}


def automaton(case):
    return fz.Automaton(case["structure"], case["initial"], case["transitions"], case["final"])


@pytest.mark.parametrize(
    ("case", "method"),
    [
        pytest.param(c, method, id=f"{c['name']}: {method}")
        for c in CASES
        for method in c["results"]
    ],
)
def test_result_is_reproduced(case, method):
    run, expected = COMPOSITE.get(method) or getattr(fz, method), case["results"][method]
    A = automaton(case)
    if expected is None:
        with pytest.raises(fz.LimitExceeded):
            run(A, max_states=200)
    elif isinstance(expected, list):
        assert run(A) == expected
    else:
        D = run(A)
        found = {"successors": D.successors.tolist(), "final": D.final, "labels": D.labels}
        assert {part: found[part] for part in expected} == expected


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["name"])
def test_weights_are_reproduced(case):
    A = automaton(case)
    for semantics, weights in case["weights"].items():
        for word, weight in weights.items():
            assert A(word, semantics=semantics) == A.structure.weight(weight)


@pytest.mark.parametrize("case", EXAMPLES, ids=lambda case: case["name"])
def test_example_is_in_the_library(case):
    name = case["name"].removesuffix(" and 5.6").replace(" paper", "")
    assert getattr(fz.examples, name.replace(" ", "_").replace(".", "_")) == automaton(case)


def test_the_reduced_nerode_child_is_written_as_formula_3_5():
    assert "θ_ux = (η_u^x ∘ δ_x₁, …, η_u^x ∘ δ_xₘ, η_u^x ∘ τ)" in repr(fz.reduced_nerode.tree)
