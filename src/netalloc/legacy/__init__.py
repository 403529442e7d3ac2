"""What only projects laid out by netalloc 0.1.0 need. They have rules of their own, which call this.

`paper/build.py` and `paper/jobs/run.py` keep the names under which those rules import it.
"""
