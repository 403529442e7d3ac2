"""The plans of one call of Snakemake: the paper's, and one for each scenario that is asked about.

A Snakefile sees this as `session`. Rules ask it which plan a file belongs to. A mistake in the config ends
the call here, with one line.
"""

import copy
from collections.abc import Iterator, MutableMapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from netalloc.config.loading import merge
from netalloc.config.schema import Config, ConfigError
from netalloc.workflow.plan.plan import Plan
from netalloc.workflow.plan.plans import Plans
from netalloc.workflow.rules import config_sources
from netalloc.workflow.rules.conveniences import Conveniences, Place
from netalloc.workflow.rules.refusals import stop
from netalloc.workflow.store.inventory import Inventory
from netalloc.workflow.store.running import BuildMark

if TYPE_CHECKING:
    from snakemake.iocontainers import Wildcards


@contextmanager
def _stopping_at_mistakes() -> Iterator[None]:
    """Turn a mistake in the config into the end of the call, with its message alone."""
    try:
        yield
    except ConfigError as error:
        stop(f"Bad config. {error}")


class Session:
    """The config and the plans of one call of Snakemake.

    `config` is Snakemake's own dictionary, which the user's Snakefile can read and change.
    """

    def __init__(self, snakemake: Conveniences, place: Place, config: MutableMapping[str, object]) -> None:
        self.snakemake, self.place, self._config = snakemake, place, config
        self._set_by_user = config_sources.copy_without_own(config)  # without the defaults that we fill in
        self.build_mark = BuildMark()
        self._make_plan()

    @property
    def plans(self) -> Plans:
        """The plans of the paper and its scenarios.

        They are made again if the Snakefile has changed the config in a line below our rules.
        """
        if edits := config_sources.changed_keys(self._config, self._config_when_planned):
            rules_before = _what_rules_exist_for(self._plans.paper)
            self._set_by_user = merge(self._set_by_user, edits)
            self._make_plan()
            if _what_rules_exist_for(self._plans.paper) != rules_before:
                stop(
                    "Bad config. To add or drop a study, a scenario, a picture format or the headings, "
                    "put `configfile:` above netalloc's rules."
                )
        return self._plans

    @property
    def plan(self) -> Plan:
        """The plan of the paper, without any scenario."""
        return self.plans.paper

    @property
    def inventory(self) -> Inventory:
        """The list of which files on the disk are ours, and which of them are current."""
        return Inventory(self.plans)

    @property
    def own(self) -> object:
        """The config's section `own`, with whatever the command line and the Snakefile have set in it."""
        return self._config.get("own", self.plan.config.own)

    def _make_plan(self) -> None:
        """Check the config as it is now, and make the plans from it."""
        with _stopping_at_mistakes():
            self._plans = Plans(
                config_sources.resolve(self.snakemake, self.place, self._set_by_user), self.place.root
            )
        if not self.place.in_module:  # a module may share its `config` with the outer workflow
            self._fill_in_config(self._plans.config)
        self._config_when_planned = config_sources.copy_without_own(self._config)

    def _fill_in_config(self, resolved: Config) -> None:
        """Write every checked value into Snakemake's `config`, so that the user's rules also see defaults."""
        own = {"own": copy.deepcopy(resolved.own)}
        if "own" in self._config:
            own = merge(own, {"own": self._config["own"]})
        self._config.update(resolved.model_dump() | own)

    def scenario_plan(self, name: str) -> Plan:
        """Return the plan of the named scenario, or stop the call if its config is wrong."""
        with _stopping_at_mistakes():
            return self.plans.scenario(name)

    def plan_for(self, wildcards: "Wildcards") -> Plan:
        """Return the plan of the scenario that a job's wildcards name, or else the paper's."""
        scenario = wildcards.get("scenario")
        return self.scenario_plan(scenario) if scenario else self.plan

    def plan_of_batches(self, folder: Path) -> Plan:
        """Return the plan that writes this folder of runs or graphs.

        If there is none, FileNotFoundError tells Snakemake that our rule does not apply.
        """
        if plan := self.plans.plan_with_folder(folder):
            return plan
        if self.snakemake.is_spawned():
            stop(
                "netalloc: the config or the code was edited after this job was submitted, and no longer "
                f"asks for {folder}. Run the build again."
            )
        raise FileNotFoundError(f"{folder} is not made by this config and this source code")

    def is_current(self, path: Path) -> bool:
        """Return whether an output is as its job wrote it, from today's settings, code and files."""
        return self.inventory.is_current(path)

    def kept_plans(self) -> list[Plan]:
        """Return the plans whose files `prune` must keep, or raise ConfigError if one cannot be made.

        They are this call's, and those of the project's own config files. Otherwise a call with the quick
        preset would delete a full build.
        """
        configs = config_sources.without_command_line(self.snakemake, self.place, self._set_by_user)
        others = (Plans(config, self.place.root) for config in configs if config != self.plans.config)
        return [plan for plans in (self.plans, *others) for plan in plans.all_plans()]


def _what_rules_exist_for(plan: Plan) -> tuple[set[str], ...]:
    """Return the figures, scenarios and picture formats that decide which rules there are.

    Rules are defined once, while the Snakefile is read, so these must not change later.
    """
    return set(plan.targets), set(plan.config.scenarios), set(plan.config.style.extras)
