"""Copy the figures, the verdicts and, if there is one, the benchmark into the docs. Run by `make gallery`.

The figure data go to the tests, which hold the claims and the docs to them.
"""

import re
from pathlib import Path

from PIL import Image

from netalloc import open_result
from netalloc.paper.batches import DATA
from netalloc.paper.catalogue import EXTENSIONS, PAPER, folders

DOCS, BENCHMARK, TEST_DATA = Path("docs"), Path("results/benchmark"), Path("tests/figures/paper_size")


def fill(page: Path, name: str, text: str) -> None:
    """Replace what stands between <!-- name --> and <!-- /name -->."""
    pattern = re.compile(rf"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.S)
    new, found = pattern.subn(lambda m: f"{m[1]}{text.strip()}\n{m[2]}", page.read_text(encoding="utf-8"))
    if found != 1:
        raise SystemExit(f"{page} must have one block named {name}")
    page.write_text(new, encoding="utf-8")


def copy_picture(source: Path) -> str:
    """With a palette, which makes it a third of the size."""
    target = DOCS / "images" / source.name
    target.parent.mkdir(exist_ok=True)
    Image.open(source).convert("RGB").quantize(255, Image.Quantize.MAXCOVERAGE).save(target, optimize=True)
    return f"images/{source.name}"


def exceptions(table: str) -> str:
    """The rows that are not plainly reproduced, the worst first, without their criteria."""
    rows = [re.split(r"(?<!\\)\|", line)[1:-1] for line in table.splitlines() if "| **" in line]
    kinds = " **not reproduced", " **corrected", " **qualified"
    lines = [f"|{row[0]}|{row[1]}|{row[5]}|" for kind in kinds for row in rows if row[5].startswith(kind)]
    return "\n".join(["| Fig. | the paper says | what we find |", "|---|---|---|", *lines])


def copy_test_data() -> None:
    TEST_DATA.mkdir(exist_ok=True)
    for name in (entry.name for entry in folders() if not entry.figure.many):
        data = open_result(DATA / f"{name}.nc")
        data = data.drop_dims(["bin", "line_capacity_offset"] * (name == "ext_transition"))
        if name != "fig09":  # the only one whose claims read single nodes
            data = data.isel(point=slice(100), missing_dims="ignore")
        packing = {key: {"zlib": True} for key, v in data.data_vars.items() if v.size > 500}
        data.drop_encoding().to_netcdf(TEST_DATA / f"{name}.nc", encoding=packing)


def main() -> None:
    for block, figures in (("paper", PAPER), ("extensions", EXTENSIONS)):
        sections = []
        for name, entry in figures.items():
            picture = copy_picture(Path("figures", f"{entry.stem}.png"))
            sections.append(f"### `figures/{name}`\n\n![{entry.stem}]({picture})\n\n{entry.caption}\n")
        fill(DOCS / "gallery.md", block, "\n".join(sections))
    copy_picture(Path("figures/capacity_laws.png"))
    verdicts = Path("results/claims.md").read_text(encoding="utf-8").split("\n", 2)[2].split("\n<!--")[0]
    fill(DOCS / "verdicts.md", "verdicts", verdicts)
    for page in (Path("README.md"), DOCS / "replication.md"):
        fill(page, "tally", verdicts.splitlines()[0])
    fill(DOCS / "replication.md", "exceptions", exceptions(verdicts))
    copy_test_data()
    if (BENCHMARK / "benchmark.png").exists():
        copy_picture(BENCHMARK / "benchmark.png")
        for table in BENCHMARK.glob("*.md"):
            fill(DOCS / "performance.md", table.stem, table.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
