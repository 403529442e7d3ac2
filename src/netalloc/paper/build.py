"""What the Snakefile of a project laid out by netalloc 0.1.0 asks.

Those rules tell Snakemake what is stale through the time stamps of small recipe files.
"""

import json
import os
import time
from functools import partial
from pathlib import Path

from netalloc.config.schema import Config
from netalloc.workflow.plan import budget
from netalloc.workflow.plan.batches import RUNS, Batch
from netalloc.workflow.plan.plan import CLAIMS_PAGE, Plan
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.status import inquiry
from netalloc.workflow.status.report import answer
from netalloc.workflow.store.inventory import Inventory

RECIPES = Path("results/recipes")


class Build(Plan):
    def __init__(self, config: Config) -> None:
        super().__init__(config)
        self.data_jobs = {name: json.loads(self.data_job(name)) for name in self.targets}

    def run_seconds(self, run: str, start: str, stop: str) -> float:
        return self.seconds(Batch(RUNS / run, int(start), int(stop)).path)

    def run_needs(self, run: str, start: str, stop: str) -> budget.Needs:
        return self.needs(Batch(RUNS / run, int(start), int(stop)))

    def run_job(self, run: str) -> str:
        return self.runs[RUNS / run].json

    def built_extensions(self) -> list[str]:
        drawn = (name for name in self.names(in_paper=False) if not self.targets[name].entry.figure.many)
        return [name for name in drawn if self.targets[name].data.exists()]

    def write_recipes(self) -> None:
        """Date each recipe after its outputs if they are stale, and long before them if not."""
        if inquiry.is_asked():
            plans = Plans(self.config)
            inquiry.answer_at_exit(partial(answer, Inventory(plans), plans.every))
            return
        outputs = {"claims": [CLAIMS_PAGE]}
        for name, target in self.targets.items():
            outputs |= {f"{name}.data": [target.data], f"{name}.plot": target.pictures}
        RECIPES.mkdir(parents=True, exist_ok=True)
        for name, paths in outputs.items():
            (RECIPES / name).write_text(
                "The date of this file tells Snakemake whether its outputs are stale.\n"
            )
            dates = [path.stat().st_mtime + 1e-3 for path in paths if path.exists()]
            date = max([time.time() - 1, *dates]) if not all(map(self.is_current, paths)) else 86400
            os.utime(RECIPES / name, (date, date))
