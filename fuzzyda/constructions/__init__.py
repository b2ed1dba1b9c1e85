"""The constructions of chapters 3 to 6 of the thesis, and the interior construction.

Theorems, algorithms and formulas are numbered as in Zorana Jančić, *Algorithms for Determinization
of Weighted and Fuzzy Automata*. Where a file departs from its page, `docs/corrections.md` says why.

A file declares the formulas of a tree, in the notation of `fuzzyda.formulas`, and then the function
that users call. That is a process, so that it can also be stepped through or raced: read
`yield from` as "run this".
"""
