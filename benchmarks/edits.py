"""How long one figure takes after an edit of R, with stored graphs and compiled kernels, on all cores.

python -m benchmarks.edits [COMMIT] times that commit too, turn by turn with the working tree.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from netalloc.archive.scaffold import WORKFLOW

FIGURES = "fig01", "fig03", "fig04", "fig10", "fig11"
FACTORS = 1.01, 1.02, 1.03  # each gives new runs; the first draws the graphs and compiles, and does not count
OUTPUT = Path("results/benchmark/edits.md")


def resistance(figure: str, factor: float) -> float | list[float]:
    return [0.1 * factor, factor, 2 * factor] if figure == "fig10" else 0.1 * factor


def rebuild(project: Path, figure: str, factor: float) -> float:
    command = [
        sys.executable,
        "-m",
        "snakemake",
        f"figures/{figure}",
        "--config",
        f"{figure}={{resistance: {resistance(figure, factor)}}}",
    ]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    start = time.perf_counter()
    subprocess.run(command, cwd=project, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def lay_out(folder: Path, commit: str | None) -> Path:
    folder.mkdir()
    if commit:
        tree = subprocess.run(["git", "archive", commit], check=True, capture_output=True).stdout
        subprocess.run(["tar", "x"], input=tree, cwd=folder, check=True)
        return folder
    for name in (*WORKFLOW, "src"):
        (shutil.copytree if Path(name).is_dir() else shutil.copy)(name, folder / name)
    return folder


def table(projects: dict[str, Path]) -> list[str]:
    compared = len(projects) > 1
    lines = [f"| after an edit of R | {' | '.join(projects)} |" + " speed-up |" * compared]
    lines.append("|---" * (1 + len(projects) + compared) + "|")
    gains = []
    for figure in FIGURES:
        times = [[rebuild(project, figure, factor) for project in projects.values()] for factor in FACTORS]
        best = np.min(times[1:], axis=0)
        gains.append(best[-1] / best[0])
        cells = [f"{seconds:.1f} s" for seconds in best] + [f"{gains[-1]:.2f}×"] * compared
        lines.append(f"| `figures/{figure}` | {' | '.join(cells)} |")
    if compared:
        lines.append(f"| geometric mean | | | **{np.exp(np.mean(np.log(gains))):.2f}×** |")
    return lines


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        commits = {"this version": None} | {commit: commit for commit in sys.argv[1:2]}
        text = "\n".join(
            table({name: lay_out(Path(scratch, str(k)), c) for k, (name, c) in enumerate(commits.items())})
        )
    print(text)
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    OUTPUT.write_text(text + "\n", encoding="utf-8")
