"""Copy the figures, the verdicts, the article and any benchmark into the docs. Run by `make gallery`.

The figure data become the reference of `netalloc compare`, to which the tests hold the claims and the docs.
"""

import json
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

import yaml
from PIL import Image

import netalloc
from netalloc.claims.table import Row, read_rows
from netalloc.config.catalogue import EXTENSIONS, PAPER, figure_number, folders
from netalloc.storage import open_result
from netalloc.util.workflow_files import ARTICLE_TEXT, REFERENCE
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import ARTICLE, CLAIMS_PAGE, CLAIMS_TABLE
from scripts.blocks import fill, table

DOCS, BENCHMARK = Path("docs"), Path("results/benchmark")
STUDIES = "capacity_laws", "shortage_costs"


def copy_picture(source: Path) -> str:
    """Copy a picture into the docs, with a palette that makes it a third of the size, and return its link."""
    target = DOCS / "images" / source.name
    target.parent.mkdir(exist_ok=True)
    Image.open(source).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)
    return f"images/{source.name}"


def exceptions(rows: list[Row]) -> str:
    """Return a table of the claims that are not plainly reproduced, the worst first."""
    lines = [
        [str(figure_number(row["figure"])), row["claim"], f"**{verdict}**: {row['note']}"]
        for verdict in ("not reproduced", "corrected", "qualified")
        for row in rows
        if row["verdict"] == verdict
    ]
    return table([["Fig.", "the paper says", "what we find"], *lines])


def copy_reference() -> None:
    shutil.rmtree(REFERENCE / DATA, ignore_errors=True)
    (REFERENCE / DATA).mkdir(parents=True)
    names = [*(entry.name for entry in folders() if not entry.figure.many), *STUDIES]
    for file in [CLAIMS_TABLE, *(DATA / f"{name}.nc" for name in names)]:
        shutil.copyfile(file, REFERENCE / file)


def write_quick_preset() -> None:
    """Snakemake reads a `--configfile` itself, so the preset cannot refer to the scenario."""
    values = yaml.safe_load(Path("config.yaml").read_text(encoding="utf-8"))["scenarios"]["quick"]
    Path("workflow/presets/quick.yaml").write_text(
        "# The same rules at a fraction of the size, for a first look:\n"
        "#   snakemake figures/all --configfile workflow/presets/quick.yaml\n"
        "# `make gallery` writes this file from the scenario `quick` in config.yaml.\n"
        + yaml.safe_dump(json.loads(json.dumps(values)), sort_keys=False, default_flow_style=None, width=110),
        encoding="utf-8",
    )


def draw_examples() -> None:
    """Draw the pictures of the manual's worked examples, which the shipped config does not have."""
    data = {"tutorial": netalloc.figure_data("fig03", bandwidth=0.5, progress=False)}
    for name in "studies.md", "own-functions.md":
        page = (DOCS / name).read_text(encoding="utf-8")
        for block in re.findall(r"```yaml\n(studies:.*?)```", page, re.S):
            ((study, keys),) = yaml.safe_load(block)["studies"].items()
            data[study] = netalloc.study(**keys, progress=False)
    with TemporaryDirectory() as folder:
        for name, each in data.items():
            file = Path(folder, f"{name}.png")
            netalloc.plot(each).savefig(file)
            copy_picture(file)


def main() -> None:
    for block, figures in (("paper", PAPER), ("extensions", EXTENSIONS)):
        sections = []
        for name, entry in figures.items():
            picture = copy_picture(Path("figures", f"{entry.stem}.png"))
            caption = entry.caption_of(open_result(DATA / f"{name}.nc"))
            sections.append(f"### `figures/{name}`\n\n![{entry.stem}]({picture})\n\n{caption}\n")
        fill(DOCS / "gallery.md", block, "\n".join(sections))
    for name in STUDIES:
        copy_picture(Path(f"figures/{name}.png"))
    draw_examples()
    verdicts = CLAIMS_PAGE.read_text(encoding="utf-8").split("\n", 2)[2].split("\n<!--")[0]
    fill(DOCS / "verdicts.md", "verdicts", verdicts)
    for page in (Path("README.md"), DOCS / "replication.md"):
        fill(page, "tally", verdicts.splitlines()[0])
    fill(
        DOCS / "replication.md", "exceptions", exceptions(read_rows(CLAIMS_TABLE.read_text(encoding="utf-8")))
    )
    for name, rows in yaml.safe_load((ARTICLE_TEXT / "tables.yaml").read_text(encoding="utf-8")).items():
        fill(DOCS / ("verdicts.md" if name == "criteria" else "replication.md"), name, table(rows))
    shutil.copyfile(ARTICLE, DOCS / ARTICLE.name)
    copy_reference()
    write_quick_preset()
    if (BENCHMARK / "benchmark.png").exists():
        copy_picture(BENCHMARK / "benchmark.png")
    for file in BENCHMARK.glob("*.md"):
        fill(DOCS / "performance.md", file.stem, file.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
