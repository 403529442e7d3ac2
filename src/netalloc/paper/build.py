"""What the Snakefile asks: which files a config needs, and what each job is to do.

A run is stored under a digest of its spec and of the code that solves it, so a run that exists is
never stale, whatever its time stamp. Figures have fixed names instead. Each has a small recipe file,
rewritten whenever the digest of its inputs changes, which tells Snakemake to make it again.
"""

import json
import math
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

from netalloc.paper import budget
from netalloc.paper.catalogue import EXTENSIONS, FIGURES
from netalloc.paper.config import Config
from netalloc.paper.loading import ConfigError
from netalloc.paper.naming import Spec, batches, run_code, run_name
from netalloc.paper.plan import Plan
from netalloc.sources import digest, fingerprint

RUNS, RECIPES, DATA = Path("results/runs"), Path("results/recipes"), Path("results/figure_data")


class Needs(NamedTuple):
    mem_mb: int
    runtime: int  # minutes


def _needs(memory: float, seconds: float) -> Needs:
    """With room for a slower machine and a first compilation."""
    return Needs(math.ceil(1.5 * memory / 1e6), 10 + math.ceil(10 * seconds / 60))


class Build:
    def __init__(self, config: Config) -> None:
        self.config = config
        self.specs: dict[str, Spec] = {}
        self.data_jobs: dict[str, dict[str, Any]] = {}
        self._data_bytes: dict[str, float] = {}
        plan = Plan(config)
        for name in [*FIGURES, "evidence"]:
            self._add(name, getattr(plan, name)())

    def _add(self, name: str, grids: dict[str, Any]) -> None:
        key = "claims" if name == "evidence" else name
        job = {"name": name, "parameters": getattr(self.config, key).model_dump(), "seed": self.config.seed}
        job |= {"costs": self.config.costs.model_dump(), "grids": {}}
        stacked = peak = budget.BASE_BYTES
        for label, grid in grids.items():
            specs = [spec | {"code": run_code(spec)} for spec in grid.specs]
            names = [run_name(spec) for spec in specs]
            self.specs |= zip(names, specs, strict=True)
            job["grids"][label] = {"samples": grid.samples, "axes": list(grid.axes.items()), "runs": names}
            for spec in specs:
                stacked += budget.stored_bytes(spec, grid.samples)
                peak = max(
                    peak, stacked, budget.memory_bytes(spec, min(grid.samples, budget.batch_size(spec)))
                )
        limit = self.config.memory_limit_gb or budget.machine_memory() / 1e9
        if peak > limit * 1e9:
            raise ConfigError(
                f"{key}: needs about {peak / 1e9:,.1f} GB of memory in one job, "
                f"but the limit is {limit:,.1f} GB. Lower its nodes, connectivity or samples; "
                "for a cluster with more, set memory_limit_gb."
            )
        self.data_jobs[name], self._data_bytes[name] = job, stacked

    def run_files(self, name: str) -> list[str]:
        files = [
            str(file)
            for grid in self.data_jobs[name]["grids"].values()
            for run in grid["runs"]
            for file in batches(RUNS / run, grid["samples"], budget.batch_size(self.specs[run]))
        ]
        return list(dict.fromkeys(files))

    def run_seconds(self, run: str, start: str, stop: str) -> float:
        return (int(stop) - int(start)) * budget.seconds_per_sample(self.specs[run])

    def run_needs(self, run: str, start: str, stop: str) -> Needs:
        memory = budget.memory_bytes(self.specs[run], int(stop) - int(start))
        return _needs(memory, self.run_seconds(run, start, stop))

    def data_needs(self, name: str) -> Needs:
        return _needs(self._data_bytes[name], self._data_bytes[name] / 1e8)

    def data_job(self, name: str) -> str:
        return json.dumps(self.data_jobs[name])

    def run_job(self, run: str) -> str:
        return json.dumps(self.specs[run], sort_keys=True)

    @cached_property
    def style(self) -> str:
        return self.config.style.model_dump_json()

    def built_extensions(self) -> list[str]:
        return [name for name in EXTENSIONS if (DATA / f"{name}.nc").exists()]

    def write_recipes(self) -> None:
        jobs = "netalloc.paper.jobs"
        recipes = {"claims": fingerprint(f"{jobs}.claims")}
        for name in self.data_jobs:
            code = fingerprint(f"{jobs}.aggregate", f"netalloc.paper.data.{name}")
            recipes[f"{name}.data"] = self.data_job(name) + code
        for name in FIGURES:
            recipes[f"{name}.plot"] = self.style + fingerprint(f"{jobs}.draw", f"netalloc.paper.plots.{name}")
        RECIPES.mkdir(parents=True, exist_ok=True)
        for name, recipe in recipes.items():
            path = RECIPES / name
            if not path.exists() or path.read_text() != digest(recipe):
                path.write_text(digest(recipe))
