"""Typeset the article with Typst, in its own fonts and undated, so that equal input gives equal bytes."""

import json
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from netalloc.claims.table import read_rows
from netalloc.config.loading import load_config
from netalloc.reports.article.facts import answer_questions, build_facts
from netalloc.reports.article.fonts import needs_system_fonts
from netalloc.storage import read_result
from netalloc.util.workflow_files import ARTICLE_TEXT
from netalloc.workflow.plan.commit import source_commit
from netalloc.workflow.plan.stamps import CRASHED
from netalloc.workflow.store.records import Sources, writing


def article(config: str, stamp: str, output: str, *results: str) -> None:
    """Typeset the article as the PDF `output`, from the figure data, pictures and verdicts in `results`.

    `config` is the config as JSON. If the check of a finding crashes, the rest of the article is written,
    without `stamp`, and then the job fails.
    """
    import typst  # an optional dependency

    sources = Sources()
    contents = {path: sources.read(path) for path in map(Path, results)}
    data = {path.stem: read_result(path, contents[path]) for path in contents if path.suffix == ".nc"}
    claims_table = next(path for path in contents if path.suffix == ".csv")
    rows = read_rows(contents[claims_table].decode())
    findings = answer_questions(data)
    facts = build_facts(load_config([], json.loads(config)), data, rows, source_commit())
    crashed = [name for name, answer in findings.items() if answer["outcome"] == "error"]
    record = sources.record(output, CRASHED if crashed else stamp)
    facts |= {"findings": findings, "stamp": record.stamp}
    use_system_fonts = needs_system_fonts(facts)
    with TemporaryDirectory() as folder, writing(record) as scratch:
        for path in ARTICLE_TEXT.glob("*.*"):
            shutil.copyfile(path, Path(folder, path.name))
        for path, content in contents.items():
            if path.suffix == ".pdf":
                Path(folder, path.name).write_bytes(content)
        Path(folder, "build.json").write_text(json.dumps(facts))
        pdf = typst.compile(f"{folder}/article.typ", root=folder, ignore_system_fonts=not use_system_fonts)
        scratch.write_bytes(pdf)
    if crashed:
        raise RuntimeError(f"these findings crashed: {', '.join(crashed)}. The rest is in {output}.")
