"""Run `netalloc compare`: read two builds, compare them and print the report."""

from pathlib import Path

from netalloc.reports.compare.builds import REFERENCE, read_build
from netalloc.reports.compare.report import compare, terminal_text
from netalloc.util.atomic import atomic


def builds_agree(a: Path, b: Path | None, out: Path | None) -> bool:
    """Compare two builds, print the report, and return whether no figure differs.

    Without `b`, the second build is the shipped reference. `out` is an HTML page to write as well.
    """
    if out and (out.suffix.lower() not in (".html", ".htm") or out.is_dir()):
        raise ValueError(f"--out {out}: give the name of a page, such as comparison.html")
    report = compare(read_build(a), read_build(b or REFERENCE))
    print(terminal_text(report))
    if out:
        from netalloc.reports.compare.html_report import html_page  # matplotlib is slow to import

        with atomic(out) as scratch:
            scratch.write_text(html_page(report), encoding="utf-8")
        print(f"Wrote {out}")
    return not report.differing
