"""`fz.compare` gives each method's size, or the reason why it has none."""

import fuzzyda as fz
from tests.helpers.constructions import ENDLESS


def test_compare_tells_sizes_and_reasons(limits):
    limits.open_states = 50
    sizes = {name: outcome.size for name, outcome in fz.compare(fz.examples.thesis_5_1).items()}
    assert [sizes[name] for name in ("nerode", "two_in_one", "two_in_one_weak")] == [7, 5, 3]
    table = fz.compare(ENDLESS)
    assert (table["nerode"].status, table["nerode"].tree.growth()[:3]) == ("infinite", [1, 2, 3])
    assert table["by_inclusion"].status == "does not apply"
    assert table["by_inclusion"].note == "needs a residuated lattice, and viterbi has no residuum"


def test_compare_also_cuts_short_a_method_that_is_sure_to_end(limits):
    limits.work = 2_000
    A = fz.examples.random_automaton("godel", 5, "xyz")
    assert fz.compare(A)["myhill"].status.startswith("not finished at")
    assert fz.compare(A, max_states=10**6)["myhill"].size == len(fz.myhill(A))
