"""The minimal deterministic automaton, by whichever route gets there first, or a proof of none."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from typing import Any

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, SEMIRING, Weight
from fuzzyda.algebra.structures import cut
from fuzzyda.algebra.truncation import can_be_truncated, read_threshold, require_truncation
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.automata.reshape import (
    is_acyclic,
    is_deterministic_backwards,
    trim,
    with_letters_merged,
)
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.constructions.brzozowski import SECOND_PASS, brzozowski
from fuzzyda.constructions.certificates import Certificate
from fuzzyda.constructions.infinity import infinite_language
from fuzzyda.constructions.method import MINIMAL, Method
from fuzzyda.constructions.minimization import CLASSES, minimize
from fuzzyda.constructions.nerode import NERODE, nerode
from fuzzyda.constructions.truncation import by_truncation
from fuzzyda.constructions.two_in_one import reverse_two_in_one, two_in_one
from fuzzyda.engine.coded import coding_of
from fuzzyda.engine.process import (
    GIVES_UP,
    Entrant,
    Process,
    budgeted,
    head_start,
    race,
    relayed,
    stepwise,
)
from fuzzyda.errors import LimitExceeded, option

Route = Callable[..., DeterministicAutomaton]
Running = Process[DeterministicAutomaton]

_DERIVATIVES = replace(CLASSES, root="", child="", final="")
_SMALL_TREE = 2500
_SOON = 60_000
"""The work within which nearly every tree ends, if it ends and the automaton is small."""


@Method(
    source="The route that ends first",
    gives=MINIMAL,
    infinite_with=lambda threshold=None: ("language",) if threshold is None else (),
)
def determinize(
    A: Automaton, *, threshold: Any = None, max_states: int | None = None
) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton with the language of A.

    Over the product, Viterbi, tropical, arctic and natural structures there may be no finite one.
    Then `LimitExceeded` is raised with a `certificate`, whose words prove that. Without one, a
    limit was reached first.

    With a `threshold`, each word of that weight or better keeps its weight, and every other gets
    zero. That automaton always exists, and has the `.threshold`. It needs a division, as the
    product, Viterbi and tropical structures have.

    Every route that applies takes its turn until one ends: Nerode, Brzozowski, and where those may
    be endless, two-in-one and truncation in both directions, and the search for a proof.
    The result is the same whichever wins. State q_u stands for the derivative by u.
    Of more than eight letters, the trees use only one for each different matrix.

    >>> determinize(fz.examples.thesis_4_1).final
    (0, 0.5, 1)
    >>> determinize(fz.examples.thesis_3_1, threshold=0.01).final
    (1, 0.1, 0.01, 0)
    """
    earlier = getattr(A, "threshold", None)
    if threshold is None:
        return _minimal(A, earlier, max_states)
    instead = "Leave it out, or use product, viterbi or tropical weights."
    A.structure.require_division(option("threshold"), instead)
    require_truncation(A.structure, option("threshold"), instead)
    threshold = read_threshold(A.structure, threshold)
    return _cut(
        A, threshold if earlier is None else A.structure.add(threshold, earlier), max_states
    )


def _cut(A: Automaton, threshold: Weight, max_states: int | None) -> Running:
    over = cut(A.structure, threshold)
    try:
        D = yield from _minimal(A.reweighted(over, over.weight), threshold, max_states)
    except LimitExceeded as error:
        error.instead = "give a " + option("threshold") + " that keeps fewer words"
        raise
    return D.reweighted(A.structure, lambda weight: weight)


def _minimal(A: Automaton, threshold: Weight | None, max_states: int | None) -> Running:
    merged, columns = with_letters_merged(A)
    if why_not_deterministic(merged) is None:
        minimal = yield from stepwise(minimize)(merged, max_states=max_states)
    elif is_deterministic_backwards(useful := trim(merged)):  # A useless state can fade.
        # No two states accept one word, so different vectors σ_u have different languages.
        minimal = yield from NERODE.run(useful, max_states)
    else:
        minimal = yield from _raced(A, useful, max_states)
    successors = minimal.successors if columns is None else minimal.successors[:, columns]
    tree = TransitionTree(A.structure, A.alphabet, successors, minimal.tree.final, _DERIVATIVES)
    return DeterministicAutomaton.from_tree(tree).with_threshold(threshold)


def _raced(whole: Automaton, A: Automaton, max_states: int | None) -> Running:
    structure = A.structure
    is_finite = structure.is_locally_finite or not coding_of(A).is_open or is_acyclic(A)

    def as_it_is(method: Route) -> Running:
        return (yield from stepwise(method)(A, max_states=max_states))

    def reversed_again(method: Route, of: Callable[[], Automaton] = lambda: A) -> Running:
        D = yield from stepwise(method)(of(), max_states=max_states)
        return (yield from SECOND_PASS.run(D, max_states))

    def proof() -> Process[Any]:
        nonlocal is_finite
        try:  # It holds no states, so `max_states` lifts no limit of it.
            found = yield from budgeted(infinite_language(whole), None)
        except LimitExceeded as error:
            return error if error.limit == "characters" else GIVES_UP
        is_finite = found is None
        return found or GIVES_UP

    def truncation(route: Running) -> Running:
        """Until the language is known to have finitely many weights, it is an open search."""
        process = relayed(route, lambda each: [each._replace(is_open=not is_finite)])
        return relayed(budgeted(process, max_states), lambda each: [each._replace(is_open=False)])

    def nerode_tree() -> Running:
        try:
            return (yield from as_it_is(nerode))
        except LimitExceeded as error:
            stops.append(error)
            raise

    stops: list[LimitExceeded] = []
    first, speaker = nerode_tree(), 0
    entrants = [Entrant(first)]
    if structure.laws >= SEMIRING:
        # Where it is sure to end, the Nerode construction is seldom beaten.
        delay = (head_start(A), 32, _SMALL_TREE) if is_finite else ()
        entrants.append(Entrant(as_it_is(brzozowski), *delay))
    if not is_finite and structure.laws >= RESIDUATED_LATTICE:
        entrants += map(Entrant, [as_it_is(two_in_one), reversed_again(reverse_two_in_one)])
    if not is_finite and can_be_truncated(structure):
        truncations = reversed_again(by_truncation, A.reverse), as_it_is(by_truncation)
        entrants += [
            Entrant(proof(), _SOON),
            *(Entrant(truncation(each), _SOON, 3) for each in truncations),
        ]
        speaker = -1
    try:
        found = yield from race(entrants, "No route to a deterministic automaton ended.", speaker)
    except LimitExceeded as error:
        if speaker and is_finite:
            error.context = (
                "The language has finitely many weights, but its automaton was not reached."
            )
        error.may_be_endless, error.partial = not is_finite, _stop_of(first, stops).partial
        raise
    if isinstance(found, DeterministicAutomaton):
        is_minimal = found.tree.legend == SECOND_PASS.legend
        return found if is_minimal else (yield from stepwise(minimize)(found))
    if not isinstance(found, Certificate):
        raise found
    stop = _stop_of(first, stops)
    if not stop.limit:
        stop = LimitExceeded("No finite automaton has this language.", partial=stop.partial)
    stop.certificate = found
    raise stop


def _stop_of(tree: Running, stops: list[LimitExceeded]) -> LimitExceeded:
    """The error that has what a tree has built. One that is still growing is stopped for it."""
    with suppress(LimitExceeded):
        tree.throw(LimitExceeded())
    return stops[0] if stops else LimitExceeded()
