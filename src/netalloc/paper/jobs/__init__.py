"""Keep the jobs importable under the names by which projects laid out by netalloc 0.1.0 call them.

`run` and `archive` adapt the old arguments. `aggregate`, `draw`, `claims` and `logs` only pass on a name.
"""
