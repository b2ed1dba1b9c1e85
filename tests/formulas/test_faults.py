"""A construction that is at fault gets an error with its formula and the place."""

import pytest

import fuzzyda as fz
from fuzzyda.formulas import delta, given, meet, norm, sigma, state, states_of, tau

A, TROPICAL = fz.examples.thesis_4_1, fz.examples.random_automaton("tropical", 3)
R, phi = fz.right_invariant(A), given("phi")
NERODE = {"root": sigma, "child": state @ delta, "final": state @ tau}
COUNTING = {"root": lambda A: 0, "child": lambda A, v, x: min(v + 1, 3), "final": lambda A, v: 1}


@pytest.mark.parametrize(
    ("place", "formula", "shown", "fault"),
    [
        ("child", state @ None, "state @ None", "None is not a formula"),
        ("child", state @ R, "state @ <Matrix>", 'given\\("name"\\)'),
        ("child", R @ state, "<Matrix> @ state", "is not a formula"),
        ("child", state * delta, "state * delta", "Write @ to compose"),
        ("child", state @ tau @ delta, "state @ tau @ delta", "state @ tau is a weight"),
        ("child", state | delta, "state | delta", "state is a vector, and delta is a matrix"),
        ("child", delta, "delta", "That is a matrix, and the root is a vector"),
        ("child", norm(state @ delta), "sigma", "norm goes round the whole of both"),
        ("child", state & states_of(fz.nerode), "state & σ_v", "σ_v stands alone"),
        ("root", state, "state", "Start from sigma or tau"),
        ("root", sigma @ delta, "sigma @ delta", "No letter is read there"),
        ("root", sigma @ tau, "sigma @ tau", "That is a weight"),
        ("root", "sigma", "'sigma'", "Give a formula, or a function of \\(A\\)"),
        ("final", state, "state", "Make it a weight"),
    ],
)
def test_an_ill_formed_formula_is_refused_when_it_is_declared(place, formula, shown, fault):
    with pytest.raises(fz.FormulaError, match=fault) as caught:
        fz.Construction("Mine", **NERODE | {place: formula})
    place = "root" if shown == "sigma" else place
    assert (caught.value.place, caught.value.formula) == (place, shown)
    assert f"In 'Mine', {place} is: {shown}\n" in str(caught.value)


@pytest.mark.parametrize("run", [lambda C, *a, **k: C(*a, **k), fz.steps, fz.widgets.Stepper])
def test_what_is_given_is_checked(run):
    C = fz.Construction("Mine", **NERODE | {"child": state @ delta @ phi})
    with pytest.raises(fz.FormulaError, match="child is: state @ delta @ phi\nphi was not given"):
        run(C, A)
    with pytest.raises(fz.InputError, match=r"takes no psi=\. Did you mean 'phi'"):
        run(C, A, psi=R)
    with pytest.raises(fz.InputError, match="phi has the size 1 × 1"):
        run(C, A, phi=[[1]])
    with pytest.raises(fz.FormulaError, match="That is a weight, and the root is a vector"):
        run(C, A, phi=[1, 1, 1])


def test_an_operation_that_the_structure_lacks_is_shown_in_its_formula():
    C = fz.Construction("Mine", **NERODE | {"child": (tau >> state) @ delta})
    said = (
        r"child is: \(tau >> state\) @ delta\nThere tau >> state needs .* tropical has no residuum"
    )
    with pytest.raises(fz.StructureError, match=said):
        C(TROPICAL)
    with pytest.raises(fz.StructureError, match=r"There norm\(state @ delta\) needs a division"):
        fz.Construction("Mine", norm(sigma), norm(state @ delta), state @ tau)(
            fz.examples.interior_2
        )
    with pytest.raises(fz.StructureError, match="There meet"):
        fz.Construction("Mine", sigma @ meet(delta), state, state @ tau)(
            fz.Automaton("natural", [1], {}, [1])
        )


def dividing(A, v, x):
    below = 2 - v
    return v + 1 + 0 // below


@pytest.mark.parametrize(
    ("place", "function", "fault"),
    [
        ("child", dividing, "v = 2 and x = 'x' it raised ZeroDivisionError.*\n.*0 // below"),
        ("child", lambda A, v, x: [v], r"\[v\]\n.* returned \[0\], which is not hashable"),
        ("child", lambda A, v, x: None, "returned None"),
        ("child", lambda v, x: v, r"Give a function of \(A, v, x\)"),
        ("child", lambda A, v, x, k: v, "k was not given"),
        ("root", lambda A: {}, "not hashable"),
        (
            "final",
            lambda A, v: 7,
            "lambda A, v: 7\nFor v = 0 its result is 7, which is not a weight",
        ),
        ("final", state @ tau, "The state is 0, and a formula needs an fz.Vector"),
    ],
)
def test_a_function_at_fault_is_shown_with_its_arguments(place, function, fault):
    with pytest.raises(fz.FormulaError, match=fault) as caught:
        fz.Construction("Mine", **COUNTING | {place: function})(A)
    assert caught.value.place == place


def test_the_steps_before_a_fault_are_kept():
    trace = fz.steps(fz.Construction("Mine", **COUNTING | {"child": dividing}), A)
    steps, error = trace.first(10)
    assert [step.value for step in steps] == [0, 1, 2]
    assert isinstance(error.__cause__, ZeroDivisionError)
    assert "ZeroDivisionError" in trace._repr_html_()
    assert "ZeroDivisionError" in trace.to_html()
