"""Every output carries a stamp, the digest of what made it. It is stale if that is not today's.

The stamp is plain text in the file's metadata, so checking it needs no library and no time stamp.
"""

from collections.abc import Iterable
from pathlib import Path

from netalloc import __version__
from netalloc.config.catalogue import HOME, Entry, folders
from netalloc.util.digests import code_digest
from netalloc.util.sources import PACKAGE
from netalloc.util.workflow_files import ARTICLE_TEXT
from netalloc.workflow.plan.batches import JOBS, stamp
from netalloc.workflow.plan.commit import source_commit

TYPESET = "netalloc.reports.article.job"  # a job of a higher layer, so it is named and never imported
CRASHED = stamp("crashed")  # of an output in which a check crashed, so that it never passes as current


def data_modules(entry: Entry) -> tuple[str, ...]:
    return f"{JOBS}.aggregate", entry.module("data")


def data_stamp(entry: Entry, job: str) -> str:
    return stamp(job, code_digest(*data_modules(entry)))


def picture_modules(entry: Entry) -> tuple[str, ...]:
    return f"{JOBS}.draw", f"{HOME}.page", entry.module("plot")


def picture_stamp(entry: Entry, data: str, style: str) -> str:
    return stamp(data, style, code_digest(*picture_modules(entry)))


def table_stamp(data: str) -> str:
    return stamp(data, code_digest(f"{JOBS}.csv"))


def claimants() -> list[Entry]:
    return [
        e for e in folders() if e.figure.in_paper and (PACKAGE / "figures" / e.folder / "claims.py").exists()
    ]


def claims_modules() -> tuple[str, ...]:
    listed = (f"{HOME}.{entry.folder}" for entry in folders())
    return f"{JOBS}.claims", *listed, *(entry.module("claims") for entry in claimants())


def claims_stamp(data: Iterable[str], table: Path) -> str:
    """A CSV file has no metadata, so the page's stamp covers the table too."""
    return stamp(
        *sorted(data), code_digest(*claims_modules()), table.read_bytes().hex() if table.is_file() else ""
    )


def article_stamp(config: str, shown: Iterable[str]) -> str:
    """`shown` are the stamps of its pictures and data."""
    text = (path.read_text(encoding="utf-8") for path in sorted(ARTICLE_TEXT.glob("[!.]*.*")))
    code = code_digest(TYPESET, *claims_modules())
    return stamp(config, __version__, repr(source_commit()), code, *shown, *text)
