"""Runs and graphs are stored as a folder named after all that made them, with a file for each batch."""

import json
import os
import re
from pathlib import Path
from typing import NamedTuple

from netalloc.ensembles.kinds import Ensemble
from netalloc.measurements.run import Run
from netalloc.util.digests import digest, numbers_digest

RUNS = Path("results/runs")
GRAPHS = Path("results/graphs")
DATA = Path("results/figure_data")
BATCH_NAME = re.compile(r"(0|[1-9][0-9]*)-([1-9][0-9]*)\.nc")
STAMP_OPENING = "netalloc-recipe-"


def stamp(*parts: str) -> str:
    """Return the stamp of an output that is made from these parts: a prefix, and their digest.

    netCDF files keep it in the attribute `recipe`.
    """
    return STAMP_OPENING + digest("\0".join(parts))


def is_batch(path: Path) -> bool:
    """Return whether this path lies in a folder of runs or graphs."""
    return path.parts[:-2] in (RUNS.parts, GRAPHS.parts)


class Batch(NamedTuple):
    """The samples start … stop − 1 of a run or an ensemble, which one job writes into one file."""

    folder: Path
    start: int
    stop: int

    @classmethod
    def from_path(cls, path: str | Path) -> "Batch":
        """Return the batch that is stored at this path."""
        return cls.from_name(Path(path).parent, Path(path).stem)

    @classmethod
    def from_name(cls, folder: Path, samples: str) -> "Batch":
        """Return a folder's batch from its samples as the file's name gives them, such as 0-200."""
        start, stop = samples.split("-")
        return cls(folder, int(start), int(stop))

    @property
    def path(self) -> Path:
        """The path of the batch's file, such as 0-200.nc in its folder."""
        return self.folder / f"{self.start}-{self.stop}.nc"

    @property
    def samples(self) -> range:
        """The indices of the batch's samples."""
        return range(self.start, self.stop)

    @property
    def stamp(self) -> str:
        """The stamp that this batch's file must carry.

        It follows from the path, which holds all its digests.
        """
        return stamp(self.folder.name, self.path.name)


def graph_modules(ensemble: Ensemble) -> tuple[str, ...]:
    """Return the modules whose code, with all that they import, decides an ensemble's stored graphs."""
    return type(ensemble).__module__, "netalloc.ensembles.samples"


def graph_folder(seed: int, ensemble: Ensemble) -> Path:
    """Return the folder of an ensemble's graphs, named by its size and a digest of all that decides them."""
    parameters = ensemble.parameters
    labels = {"kind": "", "nodes": "N", "connectivity": "c"}
    code = numbers_digest(*graph_modules(ensemble))
    parts = [f"{label}{parameters[key]}" for key, label in labels.items() if key in parameters]
    return GRAPHS / "_".join([*parts, digest(json.dumps([seed, parameters, code], sort_keys=True))])


def run_modules(run: Run) -> tuple[str, ...]:
    """Return the modules whose code, with all that they import, decides a run's stored numbers."""
    return *run.modules, "netalloc.measurements.batch"


def run_folder(run: Run) -> Path:
    """Return the folder of a run's batches, named by a readable label and a digest of parameters and code."""
    return RUNS / f"{_folder_opening(run)}{digest(run.json + numbers_digest(*run_modules(run)))}"


def _folder_opening(run: Run) -> str:
    """Return how the name of a run's folder begins: with its label and, for a sweep, a digest of all else.

    So runs that differ only in their sweep can find each other by name, without opening any file.
    """
    if not run.pointwise_key:
        return f"{run.label}_"
    all_else = json.dumps(run.parameters | {run.pointwise_key: []}, sort_keys=True)
    return f"{run.label}_{digest(all_else)[:8]}_"


def folders_of_other_sweeps(run: Run) -> list[Path]:
    """Return the stored folders that are named as those of this run with any sweep, if it has a sweep."""
    if not run.pointwise_key or not RUNS.is_dir():
        return []
    opening = _folder_opening(run)
    return [RUNS / name for name in os.listdir(RUNS) if name.startswith(opening)]
