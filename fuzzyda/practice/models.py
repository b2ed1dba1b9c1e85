"""A formula as a learner would write it in Python: the model answer of a programming exercise."""

from fuzzyda.formulas.syntax import Formula, over_states

_NAMES = {"state": "v", "delta": "A.transitions[x]", "sigma": "A.initial", "tau": "A.final"}

_MEET = """\
    moved, implies = {}, A.structure.residuum
    degrees = [min(implies(tau[a], moved @ tau) for tau in taus) for a in range(len(A))]
    return fz.Vector(A.structure, degrees)"""

_JOIN = """\
    join = fz.Vector(v.structure, [0] * len(v))
    for sigma in sigmas:
        if all(sigma @ tau <= {} @ tau for tau in taus):
            join = join | sigma
    return join"""


def _expression(formula: Formula) -> str:
    return repr(
        formula.changed(lambda node: Formula(_NAMES[node.sign]) if node.sign in _NAMES else node)
    )


def python(name: str, parameters: list[str], formula: Formula) -> str:
    """A function that computes a formula. Earlier trees' states are in `sigmas` and `taus`."""
    body = f"    return {_expression(formula)}"
    if (over := over_states(formula)) and over[1]:
        body = (_MEET if formula.sign == "meet" else _JOIN).format(_expression(over[1]))
    return f"def {name}({', '.join(parameters)}):\n{body}\n"
