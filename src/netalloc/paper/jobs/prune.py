"""Delete the graphs and runs that a config does not use. Files of other names stay."""

import json
import re

from netalloc.paper.batches import BATCH_NAME, GRAPHS, RUNS
from netalloc.paper.jobs.logs import say
from netalloc.paper.loading import load_config
from netalloc.paper.plan import Plan
from netalloc.paper.schedule import Schedule


def prune(resolved: str) -> None:
    plan = Plan(load_config([], json.loads(resolved)))
    runs, schedule = [batch for name in plan.targets for batch in plan.batches(name)], Schedule(plan)
    used = {batch.path for run in runs for batch in (run, *schedule.graphs_of(run))}
    sizes = []
    for folder in (*RUNS.glob("*/"), *GRAPHS.glob("*/")):
        if re.fullmatch(r".*_[0-9a-f]{16}", folder.name) and not folder.is_symlink():
            for path in folder.iterdir():
                if path not in used and (BATCH_NAME.fullmatch(path.name) or path.match(".*.partial")):
                    sizes.append(path.stat().st_size)
                    path.unlink()
            if not any(folder.iterdir()):
                folder.rmdir()
    say(
        f"Deleted {len(sizes)} files of graphs and runs that this config does not use; freed "
        f"{sum(sizes) / 1e6:.1f} MB."
    )
