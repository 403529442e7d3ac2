"""The format of results/claims.csv, the table of verdicts, and the summaries that reports make of it."""

import csv
import io
import re
from collections import Counter

from netalloc.util.text import listed_in_words

COLUMNS = (
    *("id", "figure", "claim", "expected", "measured", "uncertainty", "verdict", "kind"),
    *("source", "criterion", "note"),
)
VERDICTS = "reproduced", "corrected", "qualified", "not reproduced", "inconclusive", "error"
KINDS = "simulation", "identity", "addition"
PREFACE = """\
Each row gives the least favourable point, with its standard error. A qualified row may give the case that
holds, and its note the case that does not. Sections and equations are the paper's. A test of n points allows
z standard errors, with z from Student's t at 0.001/n. The error of a difference is the sum of the errors,
which is safe however they are correlated; only for simulation against the recursion do we use Welch's rule.
Only the paper's own statements are tallied. Several of them are one result, or follow from each other by
symmetry. An identity is a theorem, a built example, or follows from the algorithm or from another row: it
checks the code, and is no evidence for the paper. An addition is our own statement.
"""
Row = dict[str, str]


def read_rows(text: str) -> list[Row]:
    """Parse the text of claims.csv into one dictionary per claim, keyed by column."""
    return list(csv.DictReader(io.StringIO(text)))


def count_verdicts(rows: list[Row], kind: str) -> dict[str, int]:
    """Return how often each verdict was given to the claims of one kind, the best verdict first.

    Verdicts that were never given are left out.
    """
    given = Counter(row["verdict"] for row in rows if row["kind"] == kind)
    return {verdict: given[verdict] for verdict in VERDICTS if given[verdict]}


def is_too_small(row: Row) -> bool:
    """Return whether a claim is inconclusive because the build has too few samples or nodes."""
    return row["verdict"] == "inconclusive" and bool(
        re.match(r"needs (\d+|more) (samples|nodes)", row["note"])
    )


def tally(rows: list[Row]) -> str:
    """Return a short paragraph that counts the verdicts in the table and names any check that crashed."""
    statements = [row for row in rows if row["kind"] == "simulation"]
    further = [row for row in rows if row["kind"] != "simulation"]
    too_small = sum(map(is_too_small, statements))
    text = ""
    if too_small:
        which = "the paper" if too_small > len(statements) / 2 else f"{too_small} of the paper's statements"
        text = f"This build is too small to judge {which}. "
    outcomes = [_outcome(verdict, count) for verdict, count in count_verdicts(rows, "simulation").items()]
    text += (
        f"Of the paper's {len(statements)} statements, {listed_in_words(outcomes or ['none was judged'])}."
    )
    if further:
        text += f" {_tally_of_further_checks(further)}"
    crashed = [row["id"] for row in rows if row["verdict"] == "error"]
    if crashed:
        text += f" These checks CRASHED, which is a bug and no result: {', '.join(crashed)}."
        text += " The tracebacks are in claims.log, under logs/."
    return text


def _outcome(verdict: str, count: int) -> str:
    """Return a clause on how many statements have one verdict, as in "7 hold with a qualification"."""
    are, hold = ("is", "holds") if count == 1 else ("are", "hold")
    clauses = {
        "corrected": f"{hold} once a misprint is corrected",
        "qualified": f"{hold} with a qualification",
        "error": "could not be checked",
    }
    return f"{count} {clauses.get(verdict, f'{are} {verdict}')}"


def _tally_of_further_checks(rows: list[Row]) -> str:
    """Return a sentence that counts the verdicts on identities and additions, which are our own checks."""
    given = Counter(row["verdict"] for row in rows)
    if given["reproduced"] == len(rows):
        return f"All {len(rows)} further checks of our own pass."
    words = {
        "reproduced": "passed",
        "not reproduced": "failed",
        "inconclusive": "remained inconclusive",
        "error": "crashed",
    }
    counts = [f"{given[verdict]} {words.get(verdict, verdict)}" for verdict in VERDICTS if given[verdict]]
    return f"Of {len(rows)} further checks of our own, {listed_in_words(counts)}."


def format_measured(row: Row) -> str:
    """Format a claim's measured value and its error as in "0.123 ± 0.004", or as "" if it has no value."""
    if not row["measured"]:
        return ""
    error = float(row["uncertainty"] or 0)
    measured = float(row["measured"])
    if not error > 0:
        return f"{measured:.3g}"
    if error < 1e-6:  # rounding errors, which would need a long row of zeros
        return f"{measured:.3g} ± {error:.1g}"
    # Both end at the first digit of the error.
    decimals = max(-int(f"{error:.0e}".partition("e")[2]), 0)
    return f"{measured:z.{decimals}f} ± {error:.{decimals}f}"
