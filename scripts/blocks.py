"""Write the generated parts of the manual: Markdown tables, between two comments that name them."""

import re
from pathlib import Path


def filled(page: Path, text: str, name: str, content: str) -> str:
    """Return a page's `text` with `content` between <!-- name --> and <!-- /name -->."""
    pattern = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.S)
    new, found = pattern.subn(lambda m: f"{m[1]}{content.strip()}\n{m[2]}", text)
    if found != 1:
        raise SystemExit(f"{page} must have one block named {name}")
    return new


def fill(page: Path, name: str, content: str) -> None:
    """Replace the block of this name in a page."""
    page.write_text(filled(page, page.read_text(encoding="utf-8"), name, content), encoding="utf-8")


def table(rows: list[list[str]]) -> str:
    """Return a Markdown table whose header is the first row."""
    header, *lines = ("| " + " | ".join(cell.replace("|", "\\|") for cell in row) + " |" for row in rows)
    return "\n".join([header, "|---" * len(rows[0]) + "|", *lines])
