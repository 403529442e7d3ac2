"""The tables in results/csv/. A CSV file has no metadata, so a hidden record holds its stamp and label."""

import hashlib
from pathlib import Path

from netalloc.workflow.store import file_checks
from netalloc.workflow.store.labels import Label

TABLES = Path("results/csv")
RECORDS = ".records"
INDEX, INDEX_MARK = "README.md", "\n<!-- "
RELEASED_LIST = ".written"  # netalloc 0.4.0 kept only the names of its tables, in this file


def record_of(table: Path) -> Path:
    """Return the path of the hidden file that holds a table's stamp and label."""
    return table.parent / RECORDS / f"{table.stem}.txt"


def content_digest(content: bytes) -> str:
    """Return the SHA-256 checksum of a file's bytes."""
    return hashlib.sha256(content).hexdigest()


def matches_checksum(table: Path, label: Label | None) -> bool:
    """Return whether a table has the checksum that this label records."""
    return label is not None and table.is_file() and label.table == content_digest(table.read_bytes())


def is_our_index(page: Path) -> bool:
    """Return whether the tables' README.md is one that netalloc wrote at this path, and is unedited."""
    label = file_checks.label_of(page)
    if label is None or label.path != str(page) or page.is_symlink():
        return False
    text, _, last = page.read_bytes().rpartition(INDEX_MARK.encode())
    return label.table == content_digest(text) and last == f"{label.text} -->\n".encode()


def is_our_table(table: Path) -> bool:
    """Return whether a CSV table is exactly as netalloc wrote it. One that the user has edited is theirs."""
    if label := file_checks.label_of(record_of(table)):
        return matches_checksum(table, label)
    listing = table.with_name(RELEASED_LIST)
    return (
        listing.is_file()
        and table.is_file()
        and table.name in listing.read_text(encoding="utf-8", errors="replace").splitlines()
        and table.stat().st_mtime <= listing.stat().st_mtime  # the list was written last
    )
