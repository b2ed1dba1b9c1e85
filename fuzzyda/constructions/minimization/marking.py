"""The marking algorithm of the Romanian lecture notes, Section 3, whose lines are numbered here."""

from functools import partial

from fuzzyda.engine.marks import MarkingTable, Record, ordered, steps_of
from fuzzyda.engine.partitions import Classes, Reachable
from fuzzyda.engine.process import Process, Progress


def fill(states: Reachable) -> Process[MarkingTable]:
    """Mark every pair of states that some word tells apart, in O(|Σ| |Q|²).

    A pair is looked at once, and waits on at most |Σ| lists, each of which is emptied once.
    """
    states.require_room_for_pairs()
    size, successors = len(states), states.successors.tolist()
    final = states.by_final_weight.tolist()
    record, told = Record(), 0
    marks, lists = record.marks, record.lists  # Line 2: every list starts empty.

    def progress() -> Progress:
        nonlocal told
        times, told = range(told, len(record.steps)), len(record.steps)
        return states.progress(partial(steps_of, states, record, times))

    for q in range(size):
        for p in range(q):
            if final[p] != final[q]:  # Line 1
                record.mark((p, q), 0, None)
        yield progress()
    for q in range(size):
        for pair in ((p, q) for p in range(q) if (p, q) not in marks):  # Line 3
            children = list(map(ordered, successors[pair[0]], successors[q]))
            letter = next((x for x, child in enumerate(children) if child in marks), None)
            if letter is None:  # Line 7: wait on the lists of the children.
                for x, child in enumerate(children):
                    if child[0] != child[1] and child != pair:
                        lists[child].append((len(record.steps), x, pair))
                record.steps.append(pair)
                continue
            record.mark(pair, letter, children[letter])  # Lines 4 and 5
            newly_marked = [pair]
            for cause in newly_marked:  # Line 6
                for _, x, waiter in lists.get(cause, ()):
                    if waiter not in marks:
                        record.mark(waiter, x, cause)
                        newly_marked.append(waiter)
        yield progress()
    return MarkingTable(states, record, len(record.steps))


def marking(states: Reachable) -> Process[Classes]:
    """Each state joins the first one that the table does not tell it from."""
    marks = (yield from fill(states)).record.marks
    return [next(p for p in range(q + 1) if (p, q) not in marks) for q in range(len(states))]
