"""How long builds take on all cores: from nothing, and after an edit.

python -m benchmarks.edits [COMMIT] also builds that commit from nothing, turn by turn with the working tree.
"""

import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from netalloc.workflow.scaffold import WORKFLOW

FIGURES = "fig01", "fig03", "fig04", "fig10", "fig11"
FACTORS = 1.01, 1.02, 1.03  # each gives new runs; the first draws the graphs and compiles, and does not count
TURNS = 2  # of each build from nothing; the better one counts
TEN_BANDWIDTHS = [0.05, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 1.5, 2]
STUDY = {"nodes": 10_000, "connectivity": 30, "mean_capacity": -1, "samples": 50}
OUTPUT = Path("results/benchmark/edits.md")


def resistance(figure: str, factor: float) -> float | list[float]:
    return [0.1 * factor, factor, 2 * factor] if figure == "fig10" else 0.1 * factor


def timed(project: Path, target: str, **sections: object) -> float:
    """The project has a kernel cache of its own."""
    command = [sys.executable, "-m", "snakemake", target]
    if sections:
        command += ["--config", *(f"{name}={json.dumps(keys)}" for name, keys in sections.items())]
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    environment["NUMBA_CACHE_DIR"] = str(project / "kernels")
    start = time.perf_counter()
    subprocess.run(command, cwd=project, env=environment, check=True, capture_output=True)
    return time.perf_counter() - start


def rebuild(project: Path, figure: str, factor: float) -> float:
    return timed(project, f"figures/{figure}", **{figure: {"resistance": resistance(figure, factor)}})


def lay_out(folder: Path, commit: str | None) -> Path:
    folder.mkdir()
    if commit:
        tree = subprocess.run(["git", "archive", commit], check=True, capture_output=True).stdout
        subprocess.run(["tar", "x"], input=tree, cwd=folder, check=True)
        return folder
    for name in (*WORKFLOW, "src"):
        (shutil.copytree if Path(name).is_dir() else shutil.copy)(name, folder / name)
    return folder


def from_nothing(scratch: Path, commits: list[str | None]) -> list[float]:
    times = [
        [timed(lay_out(scratch / f"{turn}-{k}", commit), "figures/all") for k, commit in enumerate(commits)]
        for turn in range(TURNS)
    ]
    return np.min(times, axis=0).tolist()


def after_edits(built: Path) -> Iterator[str]:
    """In a project that has the paper, its graphs and its kernels."""
    yield f"| nothing to do | {timed(built, 'figures/all'):.1f} s |"
    sweeps = {
        "Fig. 1 at ten bandwidths": lambda values: timed(
            built, "figures/fig01", fig01={"resistance": 0.101, "bandwidth": values}
        ),
        "a study at ten total bandwidths": lambda values: timed(
            built, "figures/mine", studies={"mine": STUDY | {"total_bandwidth": [1 + w for w in values]}}
        ),
    }
    for name, build in sweeps.items():
        ten = build(TEN_BANDWIDTHS)
        yield f"| {name} | {ten:.1f} s |"
        # The widest links take the most sweeps.
        for place, value in ("among", 0.5), ("beyond", 3):
            more = build([*TEN_BANDWIDTHS, value])
            yield f"| and one more {place} them | {more:.1f} s, or {100 * more / ten:.0f} % |"
    shutil.rmtree(built / "results")
    yield f"| `figures/all` from nothing but compiled kernels | {timed(built, 'figures/all'):.0f} s |"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        ours, *theirs = from_nothing(Path(folder), [None, *sys.argv[1:2]])
        lines = ["| build | time |", "|---|---|", f"| `figures/all` from nothing | {ours:.0f} s |"]
        text = "\n".join([*lines, *after_edits(Path(folder, "0-0"))])
    print(text)
    for seconds in theirs:
        print(
            f"From nothing, {sys.argv[1]} takes {seconds:.0f} s, which is {seconds / ours:.2f} times as long."
        )
    OUTPUT.parent.mkdir(parents=True, exist_ok=True)
    OUTPUT.write_text(text + "\n", encoding="utf-8")
