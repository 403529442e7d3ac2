"""Measure a figure's runs in this process, on the same samples as the workflow, and keep them in memory."""

from collections import defaultdict
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from threading import Event

import xarray as xr

from netalloc.config.schema import Config
from netalloc.ensembles.kinds import Ensemble
from netalloc.ensembles.samples import Sample, draw_sample
from netalloc.kernels.threads import thread_count
from netalloc.measurements.record import Record, stacked
from netalloc.measurements.run import Run
from netalloc.storage import Variable, as_opened
from netalloc.workflow.jobs.gather import Variables, figure_result, stack
from netalloc.workflow.plan.plan import Target, data_job

DrawSample = Callable[[int, Ensemble, int], Sample]  # from the seed, the ensemble and the index


class Stopped(Exception):
    """The caller no longer wants the result."""


class Sampler:
    """It remembers what it has measured, so asking for more samples measures only the new ones."""

    def __init__(self, draw: DrawSample = draw_sample) -> None:
        self._draw = draw
        self._records: dict[tuple[Run, int], Record] = {}

    def figure_data(
        self,
        target: Target,
        config: Config,
        stop: Event | None = None,
        on_sample: Callable[[Run], object] = lambda run: None,
    ) -> xr.Dataset:
        """What the workflow would store. Raises `Stopped` soon after `stop` is set."""
        self._measure(target, stop or Event(), on_sample)
        grids = {
            label: stack(grid.axes, [self._variables(run, grid.samples) for run in grid.runs])
            for label, grid in target.grids.items()
        }
        return as_opened(*figure_result(target.entry, data_job(target, config), grids))

    def _measure(self, target: Target, stop: Event, on_sample: Callable[[Run], object]) -> None:
        # Runs on the same graph go to one thread, which draws it once.
        tasks: dict[tuple[object, int], dict[Run, None]] = defaultdict(dict)
        for run, samples in target.runs:
            for index in range(samples):
                if (run, index) not in self._records:
                    tasks[(run.seed, run.graphs) if run.graphs else run, index][run] = None
        failed = Event()

        def measure(runs: list[Run], index: int) -> None:
            draw = cache(partial(self._draw, runs[0].seed, runs[0].graphs, index))  # type: ignore[arg-type]
            for run in runs:
                if stop.is_set() or failed.is_set():
                    return
                self._records[run, index] = run.measure(index, draw)
                on_sample(run)

        with ThreadPoolExecutor(thread_count()) as pool:
            try:
                for done in [pool.submit(measure, list(runs), index) for (_, index), runs in tasks.items()]:
                    done.result()
            finally:
                failed.set()  # after an error or Ctrl-C, the other tasks end at once
        if stop.is_set():
            raise Stopped

    def _variables(self, run: Run, samples: int) -> Variables:
        record = stacked("sample", range(samples), [self._records[run, index] for index in range(samples)])
        described = run.descriptions()
        return {name: Variable(*entry, described[name]) for name, entry in record.items()}

    def has_all(self, target: Target) -> bool:
        return all((run, index) in self._records for run, samples in target.runs for index in range(samples))

    def following(self, target: Target) -> "Sampler":
        """A sampler that knows only this target's runs, so that memory does not grow from edit to edit."""
        runs = {run for run, _ in target.runs}
        sampler = Sampler(self._draw)
        sampler._records = {key: record for key, record in list(self._records.items()) if key[0] in runs}
        return sampler
