"""The input functions of our rules: the files that each job reads."""

from collections.abc import Callable
from importlib.util import find_spec
from pathlib import Path
from typing import TYPE_CHECKING

from netalloc.config.scenarios import SCENARIOS
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.batches import RUNS, Batch
from netalloc.workflow.plan.plan import ARTICLE, CLAIMS_TABLE, Plan, Target
from netalloc.workflow.rules.refusals import never_ignored, not_applicable, stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.rules.staleness import Staleness
from netalloc.workflow.rules.user_rules import own_files, own_outputs, read_by_rules
from netalloc.workflow.store.csv_files import TABLES
from netalloc.workflow.store.inventory import Inventory, State
from netalloc.workflow.store.reasons import why_left_over
from netalloc.workflow.store.removal import a_build_is_running
from netalloc.workflow.store.stored_batches import run_files

if TYPE_CHECKING:
    from snakemake.iocontainers import Wildcards


def _target(plan: Plan, name: str) -> Target:
    if name not in plan.targets:
        stop(f"{plan.folder} has no figure {name}.")
    return plan.targets[name]


def _wanted(inventory: Inventory, plan: Plan) -> list[str]:
    """The figures that have been built, and those that the verdicts or the article need."""
    needs_all = not plan.scenario and inventory.is_built(ARTICLE)
    needs_paper = not plan.scenario or inventory.is_built(plan.claims_table)
    built = inventory.built_figures(plan)
    return [
        name
        for name, target in plan.targets.items()
        if needs_all or name in built or (needs_paper and target.entry.figure.in_paper)
    ]


class Inputs:
    def __init__(self, session: Session, staleness: Staleness) -> None:
        self._session, self._staleness = session, staleness

    def trigger(self, *outputs: str) -> Callable[["Wildcards"], str]:
        """The input that reruns a job if one of these outputs is stale. A scenario has them in its folder."""

        @never_ignored
        def of_job(wildcards: "Wildcards") -> str:
            folder = SCENARIOS / wildcards.scenario if wildcards.get("scenario") else Path()
            paths = (folder / output.format(**dict(wildcards.items())) for output in outputs)
            return self._staleness.trigger(filter(self._is_ours_to_make, paths))

        return of_job

    def _is_ours_to_make(self, path: Path) -> bool:
        """A table of the user's may be named like one of ours."""
        if path.parent.name == TABLES.name and self._session.inventory.state(path) == State.FOREIGN:
            return False
        return self._session.plans.of(path) is not None

    @never_ignored
    def graphs(self, wildcards: "Wildcards") -> list[str]:
        """Of one batch of a run: results/graphs/{ensemble}/{samples}.nc."""
        return self._staleness.graph_inputs(Batch.named(RUNS / wildcards.run, wildcards.samples))

    @never_ignored
    def runs(self, wildcards: "Wildcards") -> list[str]:
        """Of one figure: results/runs/{run}/{samples}.nc."""
        plan = self._session.plan_for(wildcards)
        target = _target(plan, wildcards.name)
        return self._staleness.inputs([target.data], run_files(plan, wildcards.name))

    @never_ignored
    def figure_data(self, name: str) -> list[str]:
        """Of one of the paper's pictures: results/figure_data/{name}.nc."""
        target = self._session.plan.targets[name]
        return self._staleness.inputs(target.pictures, [target.data])

    @never_ignored
    def data_of_pictures(self, wildcards: "Wildcards") -> list[str]:
        target = self._drawn(wildcards)
        return self._staleness.inputs(target.pictures, [target.data])

    @never_ignored
    def data_of_extra(self, wildcards: "Wildcards") -> list[str]:
        target = self._drawn(wildcards)
        if self._session.plan_for(wildcards).figure_of(target.picture(wildcards.kind)) is None:
            return not_applicable(f"the style of {target.folder} asks for no {wildcards.kind}")
        return self._staleness.inputs([target.picture(wildcards.kind)], [target.data])

    def _drawn(self, wildcards: "Wildcards") -> Target:
        plan = self._session.plan_for(wildcards)
        return _target(plan, plan.name_of_stem.get(wildcards.stem, wildcards.stem))

    @never_ignored
    def paper_data(self, wildcards: "Wildcards") -> list[str]:
        """The data that the claims are judged by."""
        plan = self._session.plan_for(wildcards)
        data = [plan.targets[name].data for name in plan.names(in_paper=True)]
        return self._staleness.inputs([plan.claims_table, plan.claims_page], data)

    @never_ignored
    def article(self, wildcards: "Wildcards") -> list[str]:
        """Every figure's PDF and data, and the verdicts."""
        plan = self._session.plan
        if not find_spec("typst") and not plan.is_current(ARTICLE):  # said before the long build, not after
            stop(
                'The article needs Typst: run `make article` in a clone, or pip install "netalloc[article]".'
            )
        files = [file for each in plan.targets.values() for file in (*each.pictures[:1], each.data)]
        return self._staleness.inputs([ARTICLE], [*files, CLAIMS_TABLE])

    @never_ignored
    def archived(self, wildcards: "Wildcards") -> list[str]:
        """The paper and whatever else has been built, with their runs."""
        inventory = self._session.inventory
        files = [ARTICLE] if inventory.is_built(ARTICLE) else []
        runs = set()
        read = [path for _, path in read_by_rules(self._session, only_written=True)]
        for plan in inventory.built_plans():
            # A rule of the user's may be about to have a figure built.
            names = list(dict.fromkeys([*_wanted(inventory, plan), *filter(None, map(plan.figure_of, read))]))
            files += plan.figure_files(names)
            if not plan.scenario or inventory.is_built(plan.claims_table):
                files += [plan.claims_table, plan.claims_page]
            runs |= {file for name in names for file in run_files(plan, name)}
        return [str(file) for file in [*files, *sorted(runs)]]

    @never_ignored
    def own_outputs(self, wildcards: "Wildcards") -> list[str]:
        """What the user's rules have written. It is brought up to date, like ours, before it is archived."""
        own_files(self._session)  # a refusal comes before any job
        return own_outputs(self._session)

    @never_ignored
    def built_data(self, wildcards: "Wildcards") -> list[str]:
        """The data of the paper, and of whatever else has been built."""
        inventory = self._session.inventory
        plans = inventory.built_plans()
        return [str(plan.targets[name].data) for plan in plans for name in _wanted(inventory, plan)]

    @never_ignored
    def data_of_table(self, wildcards: "Wildcards") -> list[str]:
        plan = self._session.plan_for(wildcards)
        table = plan.folder / TABLES / f"{wildcards.table}.csv"
        is_foreign = self._session.inventory.state(table) == State.FOREIGN
        name = plan.figure_of(table)
        if name is None or is_foreign or self._session.snakemake.is_made_by_the_user(table):
            return not_applicable(f"{table} is yours, and netalloc does not make it")
        return self._staleness.inputs([table], [plan.targets[name].data])

    @never_ignored
    def refusal(self, wildcards: "Wildcards") -> list[str]:
        """Of a file that is left over."""
        path = Path(wildcards.left_over)
        if self._session.snakemake.is_made_by_the_user(path):
            return not_applicable(f"{path} is yours, and netalloc does not make it")
        stop(why_left_over(path))

    @never_ignored
    def nothing_in_doubt(self, wildcards: "Wildcards") -> list[str]:
        """No file, but a refusal unless `prune` can know which files are in use."""
        if not self._session.snakemake.is_dry_run() and a_build_is_running():
            stop(
                "Nothing was pruned: another build is running here, and may need those files. "
                "If none is, run `snakemake --unlock` first."
            )
        try:
            self._session.kept_plans()
        except ConfigError as error:
            stop(
                "Nothing was pruned: the runs of config.yaml and of every scenario must be kept, and "
                f"it is not known which those are.\n{error}"
            )
        return []
