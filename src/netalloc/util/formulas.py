"""Keep a spreadsheet from running the text in a CSV file as a formula."""

import re

FORMULA_SIGNS = "=", "+", "-", "@"
_SIGNED_NUMBER = re.compile(r"[-+][\d.,]+(?:[eE][-+]?\d+)?")


def as_inert_text(cell: str) -> str:
    """Return a cell with an apostrophe in front if a spreadsheet would otherwise run it as a formula."""
    is_formula = cell.startswith(FORMULA_SIGNS) and not _SIGNED_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
