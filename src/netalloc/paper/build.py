"""Keep `from netalloc.paper.build import Build` working in Snakefiles laid out by netalloc 0.1.0.

Their rules tell Snakemake what is stale through the time stamps of small recipe files.
"""

import json
import os
import time
from functools import partial

from netalloc.config.schema import Config
from netalloc.util.environment import notify
from netalloc.workflow.plan import budget
from netalloc.workflow.plan.batches import RUNS, Batch
from netalloc.workflow.plan.plan import CLAIMS_PAGE, CLAIMS_TABLE, Plan
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.status import inquiry
from netalloc.workflow.status.report import compose_status
from netalloc.workflow.store.inventory import Inventory
from netalloc.workflow.store.removal import ON_COPIES, keep_copy_if_in_doubt
from netalloc.workflow.store.unrecorded import RECIPES

_LONG_AGO = 86400.0  # 2 January 1970, as a time stamp


class Build(Plan):
    """A config's plan, with the further methods that the rules of netalloc 0.1.0 call."""

    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self.data_jobs = {name: json.loads(self.data_job(name)) for name in self.targets}

    def run_seconds(self, run: str, start: str, stop: str) -> float:
        """Return a guess of the seconds that the samples start … stop − 1 of the named run take."""
        return self.seconds(Batch(RUNS / run, int(start), int(stop)).path)

    def run_needs(self, run: str, start: str, stop: str) -> budget.Needs:
        """Return the memory and time to reserve for the samples start … stop − 1 of the named run."""
        return self.needs(Batch(RUNS / run, int(start), int(stop)))

    def run_job(self, run: str) -> str:
        """Return the parameters, as JSON, of the run whose folder has the name `run`."""
        return self.runs[RUNS / run].json

    def built_extensions(self) -> list[str]:
        """Return the names of the figures beyond the paper whose data exist, studies aside."""
        drawn = (name for name in self.names(in_paper=False) if not self.targets[name].entry.figure.many)
        return [name for name in drawn if self.targets[name].data.exists()]

    def write_recipes(self) -> None:
        """Write the recipe files whose dates tell Snakemake which outputs are stale.

        Each is dated after its outputs if they are stale, and long before them if not. If `netalloc status`
        is asking, this arranges the answer and writes no recipe.
        """
        inventory = Inventory(Plans(self.config))
        if inquiry.is_asked():
            inquiry.answer_at_exit(partial(compose_status, inventory, inventory.plans.all_plans))
            return
        outputs = {"claims": [CLAIMS_TABLE, CLAIMS_PAGE]}
        for name, target in self.targets.items():
            outputs |= {f"{name}.data": [target.data], f"{name}.plot": target.pictures}
        # These rules cannot refuse to replace a file, so one that was edited gets a copy too.
        copied = [keep_copy_if_in_doubt(path) for paths in outputs.values() for path in paths]
        if any(copied):
            notify(ON_COPIES)
        RECIPES.mkdir(parents=True, exist_ok=True)
        for name, paths in outputs.items():
            (RECIPES / name).write_text(
                "The date of this file tells Snakemake whether its outputs are stale.\n"
            )
            if all(map(inventory.is_current, paths)):
                date = _LONG_AGO
            else:
                after_outputs = [path.stat().st_mtime + 1e-3 for path in paths if path.exists()]
                date = max([time.time() - 1, *after_outputs])
            os.utime(RECIPES / name, (date, date))
