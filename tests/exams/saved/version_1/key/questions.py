import fuzzyda as fz


def pair(dice):
    """Twice and three times"""
    n = 100 + dice.below(900)
    return fz.practice.Problem("Give 2n and 3n.", {"n": n}, [2 * n, 3 * n])


def adder(dice):
    """A function"""
    n = 1 + dice.below(9)

    def check(f):
        return all(f(k) == k + n for k in range(5))

    return fz.practice.Problem("Give k ↦ k + n, for k < 5.", {"n": n}, lambda k: k + n, check=check)


QUESTIONS = [*["t_norm"] * 8, (pair, 2), (adder, 1)]
