"""Typeset the article with Typst, in its own fonts and undated, so that equal input gives equal bytes."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from netalloc.claims.table import read_rows
from netalloc.config.loading import load_config
from netalloc.reports.article.facts import answers, facts
from netalloc.reports.article.fonts import needs_system_fonts
from netalloc.storage import open_result
from netalloc.util.atomic import atomic
from netalloc.util.workflow_files import ARTICLE_TEXT
from netalloc.workflow.plan.commit import source_commit
from netalloc.workflow.plan.stamps import CRASHED


def article(config: str, stamp: str, output: str, *results: str) -> None:
    import typst  # an extra

    paths = [Path(file) for file in results]
    data = {path.stem: open_result(path) for path in paths if path.suffix == ".nc"}
    rows = read_rows(next(path for path in paths if path.suffix == ".csv").read_text(encoding="utf-8"))
    findings = answers(data)
    told = facts(load_config([], json.loads(config)), data, rows, source_commit())
    crashed = [name for name, answer in findings.items() if answer["outcome"] == "error"]
    told |= {"findings": findings, "stamp": CRASHED if crashed else stamp}
    is_foreign = needs_system_fonts(told)
    with TemporaryDirectory() as folder, atomic(output) as scratch:
        for path in [*ARTICLE_TEXT.glob("*.*"), *(path for path in paths if path.suffix == ".pdf")]:
            shutil.copyfile(path, Path(folder, path.name))
        Path(folder, "build.json").write_text(json.dumps(told))
        pdf = typst.compile(f"{folder}/article.typ", root=folder, ignore_system_fonts=not is_foreign)
        scratch.write_bytes(pdf)
    if crashed:
        raise RuntimeError(f"these findings crashed: {', '.join(crashed)}. The rest is in {output}.")
