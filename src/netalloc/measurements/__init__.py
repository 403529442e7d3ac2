"""What a run records on one sample, one module a kind of run.

Planning imports these modules, so they import compiled code only where they use it.
"""
