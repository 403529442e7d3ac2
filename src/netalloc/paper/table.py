"""The table of verdicts, results/claims.csv, for whoever writes or reads it."""

import csv
import io
from collections import Counter

COLUMNS = (
    *("id", "figure", "claim", "expected", "measured", "uncertainty", "verdict", "kind"),
    *("source", "criterion", "note"),
)
VERDICTS = "reproduced", "corrected", "qualified", "not reproduced", "inconclusive"
KINDS = "simulation", "identity", "addition"
PREFACE = """\
Each row gives the least favourable point, with its standard error. A test of n points allows z standard
errors, with z from Student's t at 0.001/n, and the error of a difference is the sum of the errors; both
hold however the points are correlated. Only the paper's own independent claims are tallied. An identity is a
theorem, a built example, or follows from the algorithm or from another row: it checks the code, and is no
evidence for the paper. An addition is our statement, not the paper's.
"""
Row = dict[str, str]


def read_rows(text: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(text)))


def tally(rows: list[Row]) -> str:
    own, identities, additions = (Counter(r["verdict"] for r in rows if r["kind"] == kind) for kind in KINDS)
    listed = ", ".join(f"{own[verdict]} {verdict}" for verdict in VERDICTS if own[verdict])
    return (
        f"Of the paper's {own.total()} independent claims: {listed}. Not counted: "
        f"{identities['reproduced']} of {identities.total()} identities and "
        f"{additions['reproduced']} of {additions.total()} additions of ours hold."
    )


def shown(row: Row) -> str:
    """The measured value with its error, for a reader."""
    if not row["measured"]:
        return ""
    error = float(row["uncertainty"] or 0)
    return f"{float(row['measured']):.3g}" + (f" ± {error:.1g}" if error > 0 else "")
