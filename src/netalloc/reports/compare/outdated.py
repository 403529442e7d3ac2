"""Find the results in a project's folder that no longer follow its config."""

from contextlib import chdir
from pathlib import Path
from typing import NamedTuple

from netalloc.config.scenarios import SCENARIOS
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import CLAIMS_TABLE
from netalloc.workflow.plan.project_config import has_config, project_plans
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import changed_inputs, why_stale


class Outdated(NamedTuple):
    """Remarks on the results that no longer follow the config, and the files not to compare."""

    remarks: tuple[str, ...] = ()
    left_out: frozenset[Path] = frozenset()  # relative to the compared folder


def find_outdated(folder: Path) -> Outdated:
    """Check the results in a project's or a scenario's folder against the project's present config.

    Stale data get a remark but are still compared, since `--config` or `--configfile` may have made them on
    purpose.
    """
    root, subfolder = folder.resolve(), Path()
    if root.parent.name == SCENARIOS.name:
        root, subfolder = root.parents[1], SCENARIOS / root.name
    if not has_config(root):
        return Outdated()
    with chdir(root):
        try:
            return _outdated_in(Inventory(project_plans()), subfolder)
        except ConfigError as error:
            return Outdated((f"perhaps any figure, since the config has a mistake: {error}",))


def _outdated_in(inventory: Inventory, folder: Path) -> Outdated:
    """Return remarks on the stale or left-over results in a folder, and the files not to compare."""
    remarks, left_out = [], set()
    for path in sorted((folder / DATA).glob("[!.]*.nc")):
        name, state, plan = path.stem, inventory.state(path), inventory.plans.plan_that_writes(path)
        if state == State.LEFT_OVER and plan:
            remarks.append(f"{name} is left over, and not compared: the scenario no longer changes it")
            left_out.add(path.relative_to(folder))
        elif state == State.LEFT_OVER:
            remarks.append(f"{name} is left over: the config no longer has it")
        elif state == State.EDITED:
            remarks.append(f"{name} was edited after netalloc wrote it")
        elif state == State.STALE and plan and changed_inputs(plan, path):
            remarks.append(f"{name} is stale: {why_stale(plan, [path])}")
    if inventory.judges_other_data(folder):
        remarks.append("the verdicts are not compared, since they were drawn from other data")
        left_out.add(CLAIMS_TABLE)
    return Outdated(tuple(remarks), frozenset(left_out))
