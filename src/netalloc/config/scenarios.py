"""A scenario is a named edit of the config. It builds into scenarios/NAME/, and shares the paper's runs."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from netalloc.config.loading import load_config, merge
from netalloc.config.schema import Config, ConfigError, require_plain_name
from netalloc.config.values import flat

SCENARIOS = Path("scenarios")


class Scenario(NamedTuple):
    name: str
    changes: dict[str, object]  # the values that differ from the config's, by their dotted keys

    @property
    def folder(self) -> Path:
        return SCENARIOS / self.name


def scenario_of(path: Path) -> str | None:
    """The name of the scenario that this file belongs to."""
    return path.parts[1] if len(path.parts) > 1 and path.parts[0] == SCENARIOS.name else None


def scenarios_of(paths: Iterable[Path]) -> list[str]:
    return sorted({name for name in map(scenario_of, paths) if name})


def check_scenarios(config: Config) -> None:
    """Refuse a wrong name, key or value in any of them.

    Values that only clash with the rest of the config are refused when the scenario is built. Otherwise a
    scenario that nobody asks for could forbid an edit of the paper's parameters.
    """
    taken: set[str] = set()
    base = config.model_dump()
    for name, edits in config.scenarios.items():
        require_plain_name(f"scenarios.{name}", name, taken)
        taken.add(name.lower())
        if forbidden := {"scenarios", "own", "about", "archive"} & edits.keys():
            raise ConfigError(f"scenarios.{name}.{min(forbidden)}: a scenario cannot set this")
        try:
            load_config([], merge(base, edits))
        except ConfigError as error:
            if error.keys:
                raise error.under(f"scenarios.{name}") from None


def laid_over(config: Config, name: str) -> Config:
    """The config of this scenario."""
    try:
        return load_config([], merge(config.model_dump(), config.scenarios[name]))
    except ConfigError as error:
        raise error.under(f"scenarios.{name}") from None


def differences(config: Config, base: Config) -> dict[str, object]:
    before = flat(base.model_dump())
    return {key: value for key, value in flat(config.model_dump()).items() if before.get(key) != value}
