"""What a config asks for: its targets, their runs, and the stamps their outputs must carry."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from netalloc.measurements.run import Run
from netalloc.paper import budget, stamps
from netalloc.paper.batches import DATA, RUNS, Batch, cover, stored
from netalloc.paper.catalogue import Entry, folders
from netalloc.paper.config import Config, ConfigError, Section
from netalloc.paper.figure import Grids

CLAIMS_TABLE, CLAIMS_PAGE = Path("results/claims.csv"), Path("results/claims.md")
LONGEST_YEARS = 10


class Target(NamedTuple):
    entry: Entry
    settings: Section
    grids: Grids

    @property
    def data(self) -> Path:
        return DATA / f"{self.entry.name}.nc"

    @property
    def pictures(self) -> list[Path]:
        return [Path(f"figures/{self.entry.stem}.{kind}") for kind in ("pdf", "png") if self.entry.caption]

    @property
    def runs(self) -> Iterator[tuple[Run, int]]:
        """Each with its number of samples."""
        return ((run, grid.samples) for grid in self.grids.values() for run in grid.runs)

    @property
    def stacked_bytes(self) -> float:
        return sum(run.stored_bytes() * samples for run, samples in self.runs)


def target(entry: Entry, settings: Section, config: Config) -> Target:
    """Refused at once if it cannot be built."""
    key = f"{entry.section}.{entry.name}" if entry.figure.many else entry.section
    try:
        found = Target(entry, settings, entry.figure.runs(settings, config))
    except ConfigError as error:
        raise ConfigError(f"{key}.{error}") from None
    solving = (
        run.working_bytes() + run.stored_bytes() * min(n, budget.batch_size(run)) for run, n in found.runs
    )
    peak = budget.BASE_BYTES + max(found.stacked_bytes, *solving, 0)
    limit = config.memory_limit_gb or budget.machine_memory() / 1e9
    if peak > limit * 1e9:
        raise ConfigError(
            f"{key}: needs about {peak / 1e9:,.1f} GB of memory in one job, but the limit is {limit:,.1f} "
            "GB. Lower its nodes, connectivity or samples; for a cluster with more, set memory_limit_gb."
        )
    if (years := sum(run.seconds() * samples for run, samples in found.runs) / 3.15e7) > LONGEST_YEARS:
        raise ConfigError(
            f"{key}: would take about {years:,.0f} years on one core. Lower its nodes or samples."
        )
    return found


def data_job(target: Target, config: Config) -> str:
    """All that the aggregation is told, as JSON."""
    grids = {
        label: {"samples": grid.samples, "axes": list(grid.axes.items()), "runs": [r.name for r in grid.runs]}
        for label, grid in target.grids.items()
    }
    job = {
        "name": target.entry.name,
        "folder": target.entry.folder,
        "parameters": target.settings.model_dump(),
    }
    return json.dumps(job | {"seed": config.seed, "costs": config.costs.model_dump(), "grids": grids})


class Plan:
    def __init__(self, config: Config) -> None:
        self.config, self.style = config, config.style.model_dump_json()
        self.targets: dict[str, Target] = {}
        taken = {"all", "extensions", *(name for e in folders() for name in (e.name, e.stem, e.section))}
        for entry in folders():
            section = getattr(config, entry.section)
            for name, settings in (section if entry.figure.many else {entry.name: section}).items():
                if entry.figure.many and (name.lower() in taken or not re.fullmatch(r"\w[\w-]*", name, re.A)):
                    cause = "is taken" if name.lower() in taken else "may hold only letters, digits, _ and -"
                    raise ConfigError(f"{entry.section}.{name}: this name {cause}")
                taken.add(name.lower())
                self.targets[name] = target(entry._replace(name=name), settings, config)
        self.runs = {run.name: run for each in self.targets.values() for run, _ in each.runs}
        self.stored = {name: stored(RUNS / name) for name in self.runs}
        self._known = {name: list(batches) for name, batches in self.stored.items()}

    def names(self, in_paper: bool) -> list[str]:
        return [name for name, each in self.targets.items() if each.entry.figure.in_paper == in_paper]

    def batches(self, name: str) -> list[Batch]:
        """Of all its runs. A batch planned for one target is known to the next, so that none overlap."""
        batches = []
        for run, samples in self.targets[name].runs:
            known = self._known[run.name]
            batches += (found := cover(RUNS / run.name, known, range(samples), budget.batch_size(run)))
            known += [batch for batch in found if batch not in known]
        return list(dict.fromkeys(batches))

    def data_job(self, name: str) -> str:
        return data_job(self.targets[name], self.config)

    def data_needs(self, name: str) -> budget.Needs:
        return budget.needs(self.targets[name].stacked_bytes, self.targets[name].stacked_bytes / 1e8)

    def stale(self) -> set[Path]:
        """The figure data, pictures and claims that are missing, or were made by something else."""
        wanted = {}
        for name, each in self.targets.items():
            wanted[each.data] = stamps.data_stamp(each.entry, self.data_job(name))
            for picture in each.pictures:
                wanted[picture] = stamps.picture_stamp(each.entry, wanted[each.data], self.style)
        judged = (wanted[self.targets[name].data] for name in self.names(in_paper=True))
        wanted[CLAIMS_PAGE] = stamps.claims_stamp(judged, CLAIMS_TABLE)
        stale = {path for path, stamp in wanted.items() if not stamps.carries(path, stamp)}
        return stale | {CLAIMS_TABLE} if CLAIMS_PAGE in stale else stale
