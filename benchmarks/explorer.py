"""From an edit of R to the first draft in a running page, against Snakemake's figure after the same edit."""

import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks import browser, edits
from netalloc.config.catalogue import entry
from netalloc.explore.project import menu_title

OUTPUT = Path("results/benchmark/explorer.md")


def first_draft(page: Page, figure: str, factor: float) -> float:
    before, start = browser.draft_picture(page), time.perf_counter()
    browser.type_into(page, f"{figure}.resistance", str(edits.resistance(figure, factor)))
    page.wait_for_function(browser.ANOTHER_PICTURE, arg=before)
    seconds = time.perf_counter() - start
    browser.wait_for_status(page, "Finished")  # so that Snakemake has the cores to itself
    return seconds


def table(project: Path, page: Page) -> list[str]:
    lines = ["| after an edit of R | first draft | `snakemake` | sooner by |", "|---|---|---|---|"]
    gains = []
    for figure in edits.FIGURES:
        browser.choose(page, menu_title(entry(figure)))
        browser.wait_for_status(page, "Draft")
        browser.wait_for_status(page, "Finished")
        times = [
            (first_draft(page, figure, factor), edits.rebuild(project, figure, factor))
            for factor in edits.FACTORS
        ]
        draft, whole = np.mean(times[1:], axis=0)
        gains.append(whole / draft)
        lines.append(f"| `{figure}` | {draft:.2f} s | {whole:.1f} s | {gains[-1]:.1f}× |")
        print(lines[-1], file=sys.stderr, flush=True)
    return [*lines, f"| geometric mean | | | **{np.exp(np.mean(np.log(gains))):.1f}×** |"]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        folder = edits.lay_out(Path(scratch, "project"), None)
        with browser.serving(folder) as server, browser.new_page() as opened:
            opened.goto(server.url)
            browser.wait_for_status(opened, "Finished")
            text = "\n".join(table(folder, opened))
    print(text)
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    OUTPUT.write_text(text + "\n", encoding="utf-8")
