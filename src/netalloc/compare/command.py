"""What `netalloc compare` does."""

from pathlib import Path

from netalloc.atomic import atomic
from netalloc.compare.builds import REFERENCE, read_build
from netalloc.compare.report import compare, screen


def builds_agree(a: Path, b: Path | None, out: Path | None) -> bool:
    if out and (out.suffix.lower() not in (".html", ".htm") or out.is_dir()):
        raise ValueError(f"--out {out}: give the name of a page, such as comparison.html")
    report = compare(read_build(a), read_build(b or REFERENCE))
    print(screen(report))
    if out:
        from netalloc.compare.page import page  # matplotlib is slow to import

        with atomic(out) as scratch:
            scratch.write_text(page(report), encoding="utf-8")
        print(f"Wrote {out}")
    return not report.differing
