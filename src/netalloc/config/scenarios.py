"""Check and apply scenarios, the named edits of the config, and list how two configs differ.

A scenario builds into scenarios/NAME/, and shares the paper's runs.
"""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from netalloc.config.loading import load_config, merge
from netalloc.config.schema import Config, ConfigError, require_plain_name
from netalloc.config.values import as_config_text, flat

SCENARIOS = Path("scenarios")
# These change none of the paper's numbers.
_NO_EDIT = ("studies.", "style.", "about.", "archive.", "memory_limit_gb")


class Scenario(NamedTuple):
    """A named edit of the config, with the values that it changes."""

    name: str
    changes: dict[str, object]  # the values that differ from the config's, by their dotted keys

    @property
    def folder(self) -> Path:
        """The folder that the scenario builds into, relative to the project."""
        return SCENARIOS / self.name


def scenario_of(path: Path) -> str | None:
    """Return the name of the scenario whose folder holds `path`, or None if the path lies in none."""
    return path.parts[1] if len(path.parts) > 1 and path.parts[0] == SCENARIOS.name else None


def scenarios_of(paths: Iterable[Path]) -> list[str]:
    """Return the sorted names of the scenarios whose folders hold any of `paths`."""
    return sorted({name for name in map(scenario_of, paths) if name})


def check_scenarios(config: Config) -> None:
    """Raise ConfigError for a wrong name, key or value in any scenario of `config`.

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


def scenario_config(config: Config, name: str) -> Config:
    """Return the config of the scenario `name`: `config` with that scenario's edits applied and checked."""
    try:
        return load_config([], merge(config.model_dump(), config.scenarios[name]))
    except ConfigError as error:
        raise error.under(f"scenarios.{name}") from None


def differences(config: Config, base: Config) -> dict[str, object]:
    """Return the values of `config` that differ from those of `base`, by their dotted keys."""
    before = flat(base.model_dump())
    return {key: value for key, value in flat(config.model_dump()).items() if before.get(key) != value}


def changes_from_shipped(config: Config) -> dict[str, object]:
    """Return the edited settings that can change the numbers of the paper or an extension, by dotted key."""
    changes = differences(config, load_config([]))
    return {key: value for key, value in changes.items() if not key.startswith(_NO_EDIT)}


def describe_changes(changes: Mapping[str, object], before: Config, word: str) -> dict[str, str]:
    """Return a text such as "seed = 2 (usually 1)" for each change, by its key.

    `word` introduces the value in `before`. A key that is new has no brackets.
    """
    values = flat(before.model_dump())
    texts = {}
    for key, value in changes.items():
        earlier = f" ({word} {as_config_text(values[key])})" if key in values else ""
        texts[key] = f"{key} = {as_config_text(value)}{earlier}"
    return texts


def edits_from_shipped(config: Config) -> list[str]:
    """Return "key = value (usually …)" for each edited setting that can change the paper's numbers."""
    return list(describe_changes(changes_from_shipped(config), load_config([]), "usually").values())
