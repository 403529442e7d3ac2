"""What a run records on one sample, one module a kind of run.

Planning imports these modules, so they import numba and SciPy only where they use them.
"""
