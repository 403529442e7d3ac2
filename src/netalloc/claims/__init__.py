"""The machinery that judges the paper's claims. The claims themselves are in each figure's `claims.py`.

Read in this order:

- `verdicts`: a claim, its check, and the finding that the check returns.
- `table`: the columns of results/claims.csv, and the tally of its verdicts.
"""
