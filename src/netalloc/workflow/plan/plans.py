"""The plans of one config: the paper's, and one for each scenario."""

from contextlib import suppress
from pathlib import Path

from netalloc.config.named_files import with_project_paths
from netalloc.config.scenarios import Scenario, check_scenarios, differences, scenario_config, scenario_of
from netalloc.config.schema import Config, ConfigError
from netalloc.workflow.plan.batches import is_batch
from netalloc.workflow.plan.plan import Plan


class Plans:
    """The paper's plan and the scenarios' plans, for one config.

    A file that the config names is looked for in the working directory, and then in the project's folder
    `root`.
    """

    def __init__(self, config: Config, root: Path = Path()) -> None:
        self.config, self._root = with_project_paths(config, root), root
        self.paper = Plan(self.config)
        check_scenarios(self.config)
        self._scenarios: dict[str, Plan] = {}

    def scenario(self, name: str) -> Plan:
        """Return the plan of the named scenario.

        It is made on first use, so unused scenarios cost nothing.
        """
        if name not in self._scenarios:
            config = with_project_paths(scenario_config(self.config, name), self._root)
            try:
                self._scenarios[name] = Plan(config, Scenario(name, differences(config, self.config)))
            except ConfigError as error:
                raise error.under(f"scenarios.{name}") from None
        return self._scenarios[name]

    def all_plans(self) -> list[Plan]:
        """Return the paper's plan and the plan of every scenario."""
        return [self.paper, *map(self.scenario, self.config.scenarios)]

    def in_use(self) -> list[Plan]:
        """Return the paper's plan, and those of the scenarios that have been asked about so far."""
        return [self.paper, *self._scenarios.values()]

    def plan_that_writes(self, path: Path) -> Plan | None:
        """Return the plan that writes this file, or None if none does."""
        if is_batch(path):
            return self.plan_with_folder(path.parent)
        name = scenario_of(path)
        plan = self.scenario(name) if name in self.config.scenarios else self.paper
        return plan if plan.writes(path) else None

    def plan_with_folder(self, folder: Path) -> Plan | None:
        """Return a plan that writes this folder of runs or graphs, or None if none does.

        All plans may have to be searched: runs and graphs are shared, so their paths name no scenario.
        """
        for plan in self.in_use():
            if folder in plan.runs or folder in plan.ensembles:
                return plan
        for name in self.config.scenarios:
            with suppress(ConfigError):  # it is reported to whoever asks for that scenario
                plan = self.scenario(name)
                if folder in plan.runs or folder in plan.ensembles:
                    return plan
        return None
