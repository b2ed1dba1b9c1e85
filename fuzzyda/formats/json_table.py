"""A construction's result in JSON, with the rule that names its states in place of the names."""

import re
from collections.abc import Callable
from typing import Any

from fuzzyda.algebra.arrays import as_list
from fuzzyda.algebra.laws import Weight
from fuzzyda.algebra.limits import limits
from fuzzyda.algebra.structure import Structure
from fuzzyda.automata.deterministic import DeterministicAutomaton
from fuzzyda.automata.tree import Legend, TransitionTree
from fuzzyda.errors import InputError, bad_value
from fuzzyda.formats.target import has_long_names

KEYS = "names", "backwards", "rows"

# Any other pair of braces would be a field for `str.format`, which can look inside objects.
_RULE = re.compile(r"[^{}]{,100}\{u\}[^{}]{,100}")


def suits(D: DeterministicAutomaton) -> bool:
    """Whether the states are named after words, and those are too long to list."""
    has_rule = D.tree.has_only_reachable and _RULE.fullmatch(D.tree.legend.state)
    return bool(has_rule) and has_long_names(D)


def to_keys(D: DeterministicAutomaton, written: Callable[[Weight], Any]) -> dict[str, Any]:
    finals = map(written, D.tree.final)
    rows = [[*row, final] for row, final in zip(D.successors.tolist(), finals, strict=True)]
    return {"names": D.tree.legend.state, "backwards": D.tree.legend.backwards, "rows": rows}


def from_keys(
    document: dict[str, Any],
    structure: Structure,
    alphabet: tuple[str, ...],
    weight: Callable[[Any, str], Weight],
) -> DeterministicAutomaton:
    rule, backwards, typed = (document[key] for key in KEYS)
    if not isinstance(rule, str) or not _RULE.fullmatch(rule):
        raise bad_value('"names"', rule, 'Give text with {u} for the word, such as "q_[{u}]".')
    if not isinstance(backwards, bool):
        raise bad_value('"backwards"', backwards, "Give true or false.")
    successors, final = [], []
    for at, row in enumerate(as_list(typed, "rows")):
        if not isinstance(row, list) or len(row) != len(alphabet) + 1:
            remedy = "Give a state's number for each letter, and then a final weight."
            raise bad_value(f"rows[{at}]", row, remedy)
        successors.append(row[:-1])
        final.append(weight(row[-1], f"rows[{at}]"))
    if len(successors) * len(alphabet) > limits.file_edges:
        raise InputError(f"there are over {limits.file_edges:,} edges. Raise fz.limits.file_edges.")
    D = DeterministicAutomaton(structure, alphabet, successors, final)
    if D.tree.growth()[-1] < len(D):
        raise InputError("rows has a state that no word reaches, and so has no name. Remove it.")
    legend = Legend(state=rule, backwards=backwards)
    return DeterministicAutomaton.from_tree(
        TransitionTree(structure, alphabet, D.successors, D.tree.final, legend)
    )
