"""Runs and graphs are stored as a folder named after all that made them, with a file for each batch."""

import json
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from netalloc.ensembles.kinds import Ensemble
from netalloc.paper.stamps import carries, stamp
from netalloc.sources import digest, fingerprint

RUNS, GRAPHS, DATA = Path("results/runs"), Path("results/graphs"), Path("results/figure_data")
BATCH_NAME = re.compile(r"(0|[1-9][0-9]*)-([1-9][0-9]*)\.nc")


class Batch(NamedTuple):
    """The samples start … stop − 1."""

    folder: Path
    start: int
    stop: int

    @property
    def path(self) -> Path:
        return self.folder / f"{self.start}-{self.stop}.nc"

    @property
    def samples(self) -> range:
        return range(self.start, self.stop)

    @property
    def stamp(self) -> str:
        return stamp(self.folder.name, self.path.name)


def graph_folder(seed: int, ensemble: Ensemble) -> Path:
    known, labels = ensemble.parameters, {"kind": "", "nodes": "N", "connectivity": "c"}
    code = fingerprint(ensemble.home, "netalloc.ensembles.samples")
    parts = [f"{label}{known[key]}" for key, label in labels.items() if key in known]
    return GRAPHS / "_".join([*parts, digest(json.dumps([seed, known, code], sort_keys=True))])


def stored(folder: Path) -> list[Batch]:
    """The files that are what their names say."""
    names = (BATCH_NAME.fullmatch(path.name) for path in folder.glob("*.nc"))
    batches = (Batch(folder, int(name[1]), int(name[2])) for name in names if name)
    return sorted(batch for batch in batches if carries(batch.path, batch.stamp))


def cover(folder: Path, known: Iterable[Batch], samples: range, size: int) -> list[Batch]:
    """Batches that hold these samples: known ones, and new ones of at most this size for the gaps."""
    known, batches, done = list(known), [], samples.start
    while done < samples.stop:
        usable = [batch for batch in known if done in batch.samples]
        later = [batch.start for batch in known if batch.start > done]
        new = Batch(folder, done, min(samples.stop, (done // size + 1) * size, *later))
        batches.append(max(usable, key=lambda batch: batch.stop, default=new))
        done = batches[-1].stop
    return batches
