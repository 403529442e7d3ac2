"""Every output has a stamp, the digest of the settings and code that made it.

The output is stale if its record has another stamp than today's. Most formats also hold it in their metadata.
"""

from collections.abc import Iterable

from netalloc import __version__
from netalloc.config.catalogue import HOME, Entry, folders
from netalloc.util.digests import code_digest
from netalloc.util.sources import PACKAGE
from netalloc.util.workflow_files import ARTICLE_TEXT
from netalloc.workflow.plan.batches import stamp
from netalloc.workflow.plan.commit import source_commit

# Jobs lie above planning, so they are named here and never imported.
JOBS = "netalloc.workflow.jobs"
TYPESET = "netalloc.reports.article.job"
# An output in which a check crashed gets this stamp, so that it never passes as current.
CRASHED = stamp("crashed")


def data_modules(entry: Entry) -> tuple[str, ...]:
    """Return the modules whose code, with all that they import, decides a figure's data."""
    return f"{JOBS}.aggregate", entry.module("data")


def data_stamp(entry: Entry, job: str) -> str:
    """Return the stamp of a figure's data, from its settings and runs (`job`) and the aggregating code."""
    return stamp(job, code_digest(*data_modules(entry)))


def picture_modules(entry: Entry) -> tuple[str, ...]:
    """Return the modules whose code, with all that they import, decides a figure's picture."""
    return f"{JOBS}.draw", f"{HOME}.page", entry.module("plot")


def picture_stamp(entry: Entry, data: str, style: str) -> str:
    """Return the stamp of a figure's pictures, from its data's stamp, the style and the drawing code."""
    return stamp(data, style, code_digest(*picture_modules(entry)))


def table_stamp(data: str) -> str:
    """Return the stamp of a figure's CSV tables, from its data's stamp and the code that writes them."""
    return stamp(data, code_digest(f"{JOBS}.csv"))


def figures_with_claims() -> list[Entry]:
    """Return the paper's figures whose folders have claims to judge."""
    in_paper = (entry for entry in folders() if entry.figure.in_paper)
    return [entry for entry in in_paper if (PACKAGE / "figures" / entry.folder / "claims.py").exists()]


def claims_modules() -> tuple[str, ...]:
    """Return the modules whose code, with all that they import, decides the verdicts."""
    listed = (f"{HOME}.{entry.folder}" for entry in folders())
    return f"{JOBS}.claims", *listed, *(entry.module("claims") for entry in figures_with_claims())


def claims_stamp(data: Iterable[str]) -> str:
    """Return the stamp of the verdicts, from the stamps of the judged data and the judging code."""
    return stamp(*sorted(data), code_digest(*claims_modules()))


def article_stamp(config: str, shown: Iterable[str]) -> str:
    """Return the stamp of the article, from its config, text, code and commit.

    `shown` are the stamps of its pictures and data.
    """
    text = (path.read_text(encoding="utf-8") for path in sorted(ARTICLE_TEXT.glob("[!.]*.*")))
    code = code_digest(TYPESET, *claims_modules())
    return stamp(config, __version__, repr(source_commit()), code, *shown, *text)
