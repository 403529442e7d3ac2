"""An article in which a check crashed fails the build, and never passes as current."""

from pathlib import Path

import pytest

from netalloc.reports.article.job import article
from netalloc.util.workflow_files import REFERENCE


def test_a_crashed_finding_fails_the_job_and_withholds_the_stamp(tmp_path, monkeypatch):
    typst = pytest.importorskip("typst")
    # In place of a PDF, the output holds all that Typst would be told.
    monkeypatch.setattr(typst, "compile", lambda text, root, **options: Path(root, "build.json").read_bytes())
    monkeypatch.setattr("netalloc.reports.article.job.needs_system_fonts", lambda told: False)
    output = tmp_path / "article.pdf"
    results = [str(REFERENCE / "results" / name) for name in ("claims.csv", "figure_data/ext_hubs.nc")]
    article("{}", "the-stamp-of-today", str(output), *results)
    assert b"the-stamp-of-today" in output.read_bytes()

    monkeypatch.setattr("netalloc.reports.article.question.need", lambda *_: 1 / 0)
    with pytest.raises(RuntimeError, match="these findings crashed"):
        article("{}", "the-stamp-of-today", str(output), *results)
    assert b"the-stamp-of-today" not in output.read_bytes()
