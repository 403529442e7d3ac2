"""Runs and graphs are stored as a folder named after all that made them, with a file for each batch."""

import json
import re
from pathlib import Path
from typing import NamedTuple

from netalloc.ensembles.kinds import Ensemble
from netalloc.measurements.run import Run
from netalloc.util.digests import code_digest, digest

RUNS = Path("results/runs")
GRAPHS = Path("results/graphs")
DATA = Path("results/figure_data")
BATCH_NAME = re.compile(r"(0|[1-9][0-9]*)-([1-9][0-9]*)\.nc")
JOBS = "netalloc.workflow.jobs"
STAMP_OPENING = "netalloc-recipe-"


def stamp(*parts: str) -> str:
    """What an output carries to say what made it. netCDF files keep it in the attribute `recipe`."""
    return STAMP_OPENING + digest("\0".join(parts))


class Batch(NamedTuple):
    """The samples start … stop − 1."""

    folder: Path
    start: int
    stop: int

    @classmethod
    def at(cls, path: str | Path) -> "Batch":
        return cls.named(Path(path).parent, Path(path).stem)

    @classmethod
    def named(cls, folder: Path, samples: str) -> "Batch":
        """`samples` is as in the file's name, such as 0-200."""
        start, stop = samples.split("-")
        return cls(folder, int(start), int(stop))

    @property
    def path(self) -> Path:
        return self.folder / f"{self.start}-{self.stop}.nc"

    @property
    def samples(self) -> range:
        return range(self.start, self.stop)

    @property
    def stamp(self) -> str:
        return stamp(self.folder.name, self.path.name)


def graph_modules(ensemble: Ensemble) -> tuple[str, ...]:
    return type(ensemble).__module__, "netalloc.ensembles.samples"


def graph_folder(seed: int, ensemble: Ensemble) -> Path:
    known = ensemble.parameters
    labels = {"kind": "", "nodes": "N", "connectivity": "c"}
    code = code_digest(*graph_modules(ensemble))
    parts = [f"{label}{known[key]}" for key, label in labels.items() if key in known]
    return GRAPHS / "_".join([*parts, digest(json.dumps([seed, known, code], sort_keys=True))])


def run_modules(run: Run) -> tuple[str, ...]:
    return *run.modules, "netalloc.measurements.batch"


def run_folder(run: Run) -> Path:
    """Readable first, then unique."""
    return RUNS / f"{run.label}_{digest(run.json + code_digest(*run_modules(run)))}"
