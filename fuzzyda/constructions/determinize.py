"""The minimal deterministic automaton, by whichever construction gets there first."""

from collections.abc import Callable
from dataclasses import replace

from fuzzyda.algebra.laws import RESIDUATED_LATTICE, SEMIRING
from fuzzyda.automata.automaton import Automaton
from fuzzyda.automata.deterministic import DeterministicAutomaton, why_not_deterministic
from fuzzyda.automata.reshape import is_acyclic, trim, with_letters_merged
from fuzzyda.automata.tree import TransitionTree
from fuzzyda.constructions.brzozowski import SECOND_PASS, brzozowski
from fuzzyda.constructions.method import MINIMAL, Method
from fuzzyda.constructions.minimization import CLASSES, minimize
from fuzzyda.constructions.nerode import nerode
from fuzzyda.constructions.two_in_one import reverse_two_in_one, two_in_one
from fuzzyda.engine.coded import coding_of
from fuzzyda.engine.process import Process, head_start, race, stepwise

Route = Callable[..., DeterministicAutomaton]
Running = Process[DeterministicAutomaton]

_DERIVATIVES = replace(CLASSES, root="", child="", final="")


@Method(source="The route that ends first", gives=MINIMAL, infinite_with=("language",))
def determinize(A: Automaton, *, max_states: int | None = None) -> Process[DeterministicAutomaton]:
    """The minimal deterministic automaton with the language of A.

    Every route that applies takes its turn until one ends: Nerode and then minimization over any
    structure, Brzozowski over a semiring, and where those may be endless, two-in-one in both
    directions. The result is the same whichever wins. State q_u stands for the derivative by u.
    Of more than eight letters, the trees use only one for each different matrix.

    >>> determinize(fz.examples.thesis_4_1).final
    (0, 0.5, 1)
    """

    def as_it_is(method: Route) -> Running:
        return (yield from stepwise(method)(A, max_states=max_states))

    def minimized(method: Route) -> Running:
        D = yield from stepwise(method)(A, max_states=max_states)
        return (yield from stepwise(minimize)(D))

    def reversed_again(method: Route) -> Running:
        D = yield from stepwise(method)(A, max_states=max_states)
        return (yield from SECOND_PASS.run(D, max_states))

    alphabet, (A, columns) = A.alphabet, with_letters_merged(A)
    if why_not_deterministic(A) is None:
        minimal = yield from stepwise(minimize)(A, max_states=max_states)
    else:
        A = trim(A)  # A useless state can make a tree endless.
        is_open = not A.structure.is_locally_finite and coding_of(A).is_open and not is_acyclic(A)
        routes = [minimized(nerode)]
        if A.structure.laws >= SEMIRING:
            routes.append(as_it_is(brzozowski))
        if is_open and A.structure.laws >= RESIDUATED_LATTICE:
            routes += [minimized(two_in_one), reversed_again(reverse_two_in_one)]
        failure = "No route to a deterministic automaton ended."
        # Where it is sure to end, the Nerode construction is seldom beaten.
        minimal = yield from race(routes, failure, 0 if is_open else head_start(A))
    successors = minimal.successors if columns is None else minimal.successors[:, columns]
    tree = TransitionTree(A.structure, alphabet, successors, minimal.tree.final, _DERIVATIVES)
    return DeterministicAutomaton.from_tree(tree)
