"""Make Snakemake judge our files by their content, and not by their dates.

Every job has one further input, the trigger. While the job's outputs carry today's stamp, all its inputs are
`ancient`, so no date can make it run. Once an output is stale, the trigger is written anew and dated after
it, and Snakemake runs the job by its ordinary rule.
"""

import os
import secrets
import time
from collections.abc import Iterable
from functools import cached_property
from pathlib import Path

from snakemake.io import ancient
from snakemake.logging import logger

from netalloc.config.scenarios import scenario_of
from netalloc.workflow.plan.batches import DATA, GRAPHS, RUNS, Batch
from netalloc.workflow.plan.plan import ARTICLE, Plan
from netalloc.workflow.rules.refusals import not_applicable, stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.status.report import stale_line
from netalloc.workflow.workers.handover import TRIGGER


def _stage(path: Path) -> int:
    """Data goes one way, to higher stages."""
    stages = GRAPHS, RUNS, DATA
    if scenario_of(path):
        path = Path(*path.parts[2:])
    own = (k for k, folder in enumerate(stages) if path.is_relative_to(folder))
    return next(own, len(stages) + (path == ARTICLE))


def _write_trigger() -> None:
    """With new content, since Snakemake overlooks a newer input whose checksum is the same."""
    TRIGGER.parent.mkdir(parents=True, exist_ok=True)
    TRIGGER.write_text(
        f"A job whose output is stale runs because this file is newer. {secrets.token_hex(8)}\n"
    )


def _date_trigger_after(output: Path) -> None:
    """The output may be dated in the future; the job then dates the trigger back."""
    written = max(output.lstat().st_mtime, output.stat().st_mtime)
    for step in 1e-3, 2:  # some file systems keep only every other second
        if TRIGGER.stat().st_mtime <= written:
            os.utime(TRIGGER, (time.time(), written + step))


class Staleness:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.found: dict[Path, str] = {}  # the stale files that this call has come across, and what it said
        self._wanted_graphs: dict[Plan, set[Path]] = {}

    def trigger(self, outputs: Iterable[Path]) -> str:
        """The input that makes a job run if one of these outputs is stale."""
        stale = [path for path in outputs if path.exists() and not self._session.is_current(path)]
        if (stale and not self.found) or not TRIGGER.exists():
            _write_trigger()
        for path in stale:
            self._report(path)
            _date_trigger_after(path)
        return str(TRIGGER) if stale else ancient(str(TRIGGER))

    def _report(self, path: Path) -> None:
        inventory = self._session.inventory
        if path in self.found:
            return
        if not inventory.may_replace(path):
            stop(f"A build would replace {path}, which is not as netalloc wrote it. Move it away first.")
        if (line := stale_line(inventory, path)) not in self.found.values():
            logger.info(line)
        self.found[path] = line

    @cached_property
    def _first_forced_stage(self) -> int:
        return min(map(_stage, self._session.snakemake.forced_outputs() or ()), default=_stage(ARTICLE))

    def inputs(self, outputs: list[Path], files: Iterable[Path]) -> list[str]:
        """A job's other inputs. They are `ancient` while it is current, unless they are about to be made."""
        is_current = self._session.is_current
        follows_a_forced_job = self._first_forced_stage < _stage(outputs[0])
        if follows_a_forced_job or not all(map(is_current, outputs)):
            return [str(file) for file in files]
        return [ancient(str(file)) if is_current(file) else str(file) for file in files]

    def graph_inputs(self, batch: Batch) -> list[str]:
        """Snakemake would rerun every job that reads a deleted file which it makes again."""
        plan = self._session.plan_of(batch.folder)
        graphs = [graph.path for graph in plan.graphs_of(batch)]
        will_be_made = any(not path.exists() and self._is_wanted(path) for path in graphs)
        if will_be_made and self._first_forced_stage > _stage(RUNS) and plan.is_current(batch.path):
            return not_applicable(f"{batch.path} needs no graphs")
        return self.inputs([batch.path], graphs)

    def _is_wanted(self, graphs: Path) -> bool:
        """Whether a batch that has yet to be solved reads this file."""
        for plan in self._session.plans.in_use():
            if plan not in self._wanted_graphs:
                inventory = self._session.inventory
                unsolved = (batch for name in plan.targets for batch in inventory.unsolved(plan, name))
                self._wanted_graphs[plan] = {
                    graph.path for batch in unsolved for graph in plan.graphs_of(batch)
                }
        return any(graphs in wanted for wanted in self._wanted_graphs.values())
