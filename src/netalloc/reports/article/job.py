"""Typeset the article with Typst, in its own fonts and undated, so that equal input gives equal bytes."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from netalloc.claims.table import read_rows
from netalloc.config.loading import load_config
from netalloc.reports.article.facts import answer_questions, build_facts
from netalloc.reports.article.fonts import needs_system_fonts
from netalloc.storage import open_result
from netalloc.util.atomic import atomic
from netalloc.util.workflow_files import ARTICLE_TEXT
from netalloc.workflow.plan.commit import source_commit
from netalloc.workflow.plan.stamps import CRASHED


def article(config: str, stamp: str, output: str, *results: str) -> None:
    """Typeset the article as the PDF `output`, from the figure data, pictures and verdicts in `results`.

    `config` is the config as JSON. If the check of a finding crashes, the rest of the article is written,
    without `stamp`, and then the job fails.
    """
    import typst  # an optional dependency

    paths = [Path(file) for file in results]
    data = {path.stem: open_result(path) for path in paths if path.suffix == ".nc"}
    claims_table = next(path for path in paths if path.suffix == ".csv")
    rows = read_rows(claims_table.read_text(encoding="utf-8"))
    findings = answer_questions(data)
    facts = build_facts(load_config([], json.loads(config)), data, rows, source_commit())
    crashed = [name for name, answer in findings.items() if answer["outcome"] == "error"]
    facts |= {"findings": findings, "stamp": CRASHED if crashed else stamp}
    use_system_fonts = needs_system_fonts(facts)
    with TemporaryDirectory() as folder, atomic(output) as scratch:
        pictures = [path for path in paths if path.suffix == ".pdf"]
        for path in [*ARTICLE_TEXT.glob("*.*"), *pictures]:
            shutil.copyfile(path, Path(folder, path.name))
        Path(folder, "build.json").write_text(json.dumps(facts))
        pdf = typst.compile(f"{folder}/article.typ", root=folder, ignore_system_fonts=not use_system_fonts)
        scratch.write_bytes(pdf)
    if crashed:
        raise RuntimeError(f"these findings crashed: {', '.join(crashed)}. The rest is in {output}.")
