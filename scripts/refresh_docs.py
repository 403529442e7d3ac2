"""Copy the figures, the verdicts and, if there is one, the benchmark into the docs. Run by `make gallery`."""

import re
from pathlib import Path

from PIL import Image

from netalloc.paper.catalogue import EXTENSIONS, PAPER

DOCS, BENCHMARK = Path("docs"), Path("results/benchmark")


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


def main() -> None:
    for block, figures in (("paper", PAPER), ("extensions", EXTENSIONS)):
        sections = []
        for name, entry in figures.items():
            picture = copy_picture(Path("figures", f"{entry.stem}.png"))
            sections.append(f"### `figures/{name}`\n\n![{entry.stem}]({picture})\n\n{entry.caption}\n")
        fill(DOCS / "gallery.md", block, "\n".join(sections))
    verdicts = Path("results/claims.md").read_text(encoding="utf-8").split("\n", 2)[2]
    fill(DOCS / "replication.md", "verdicts", verdicts)
    fill(Path("README.md"), "verdicts", verdicts.splitlines()[0])
    if (BENCHMARK / "benchmark.png").exists():
        copy_picture(BENCHMARK / "benchmark.png")
        for table in BENCHMARK.glob("*.md"):
            fill(DOCS / "performance.md", table.stem, table.read_text(encoding="utf-8"))


if __name__ == "__main__":
    main()
