"""The tests, in folders that mirror the package.

Each folder is a package under `tests`, so that two folders may hold files of the same name, and
`tests/automata` does not hide the `automata` of automata-lib.
"""
