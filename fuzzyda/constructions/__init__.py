"""The constructions of chapters 3 to 6 of the thesis, and the interior construction.

Theorems and algorithms are numbered as in Zorana Jančić, *Algorithms for Determinization of
Weighted and Fuzzy Automata*. Each construction is written as a generator of progress, which the
`construction` decorator turns into a plain function.
"""
