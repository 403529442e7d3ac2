"""Which files and values make up the config of one call of Snakemake."""

import copy
import os
import secrets
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

import yaml

from netalloc.config.loading import load_config, merge
from netalloc.config.schema import Config, ConfigError
from netalloc.workflow.plan import budget
from netalloc.workflow.rules.conveniences import Conveniences, GivenConfig, Place
from netalloc.workflow.workers.handover import SCRATCH

# A spawned job reads the Snakefile anew. It takes the config from the file that this variable names, and not
# from files that may have changed.
RESOLVED = "NETALLOC_RESOLVED_CONFIG"


def _project_files(place: Place, given: GivenConfig) -> list[Path]:
    """Return the project's config files, which apply whatever the command line says. The weakest is first."""
    own, here = place.root / "config.yaml", Path("config.yaml")
    if place.in_module:  # the others belong to the workflow that loads it
        return [own]
    elsewhere = [here] if here.exists() and here.resolve().parent != place.root else []
    has_other_config = bool(given.directive_files) or place.snakefile.startswith("workflow/")
    first = [] if has_other_config and not own.exists() else [own]
    return [*first, *elsewhere, *given.directive_files]


def resolve(snakemake: Conveniences, place: Place, config: Mapping[str, object]) -> Config:
    """Return the checked config of this call, from the project's files, the Snakefile and the command line.

    `config` is what Snakemake has made of all but config.yaml, and is enough by itself. If Snakemake also
    tells which files it came from, we read them again, more strictly.
    """
    if snakemake.is_spawned() and (fixed := Path(os.environ.get(RESOLVED, ""))).is_file():
        return load_config([], yaml.safe_load(fixed.read_bytes()))
    given = snakemake.given_config()
    if given is None or (place.in_module and snakemake.module_has_own_config()):
        return load_config(_project_files(place, GivenConfig()), copy_without_own(config))
    values = merge(dict(given.command_line_values), _set_in_snakefile(place, given, config))
    return load_config([*_project_files(place, given), *given.command_line_files], copy_without_own(values))


def without_command_line(snakemake: Conveniences, place: Place, config: Mapping[str, object]) -> list[Config]:
    """Return the configs that the project gives when the command line sets nothing.

    They are config.yaml alone, then with each further file, and last with the Snakefile's own values.
    """
    given = snakemake.given_config()
    if given is None:
        raise ConfigError("Snakemake does not tell which values of the config came from the command line.")
    files = _project_files(place, given)
    configs = [load_config(files[:count]) for count in range(1, len(files) + 1)] or [load_config([])]
    values = _set_in_snakefile(place, given, config)
    return [*configs, load_config(files, copy_without_own(values))] if values else configs


def _set_in_snakefile(place: Place, given: GivenConfig, config: Mapping[str, object]) -> dict[str, object]:
    """Return the values that the Snakefile assigns in Python, as in `config["seed"] = 2`."""
    if place.in_module:
        return {}
    read: dict[str, object] = {}
    for file in [*given.directive_files, *given.command_line_files]:
        read = merge(read, yaml.safe_load(file.read_bytes()) or {})
    return changed_keys(config, merge(read, given.command_line_values))


@contextmanager
def fixed_for_jobs(snakemake: Conveniences, config: Config) -> Iterator[None]:
    """Store the config in a file while a build lasts, so that cluster jobs do not see later edits.

    An environment variable names the file, since the config itself may be too long for one. Under
    --immediate-submit the file stays, since the jobs start after the build has ended.
    """
    # A job checks the plan against the memory limit again, and must not use its own node's memory for that.
    limit = config.memory_limit_gb or budget.machine_memory() / 1e9
    path = SCRATCH.absolute() / f"config-{secrets.token_hex(8)}.yaml"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(yaml.safe_dump(config.with_extras() | {"memory_limit_gb": limit}, sort_keys=False))
    earlier, os.environ[RESOLVED] = os.environ.get(RESOLVED), str(path)
    try:
        snakemake.pass_to_jobs(RESOLVED)
        yield
    finally:
        if not snakemake.submits_at_once():
            path.unlink(missing_ok=True)
        if earlier is None:
            del os.environ[RESOLVED]
        else:
            os.environ[RESOLVED] = earlier


def copy_without_own(config: Mapping[str, object]) -> dict[str, object]:
    """Return a deep copy of a config without its section `own`, which may hold any object."""
    return copy.deepcopy({key: value for key, value in config.items() if key != "own"})


def changed_keys(now: Mapping[str, object], before: Mapping[str, object]) -> dict[str, object]:
    """Return the keys of a config that are new or have another value than before, leaving out `own`."""
    return _changed_entries({key: value for key, value in now.items() if key != "own"}, before)


def _changed_entries(now: Mapping[str, object], before: Mapping[str, object]) -> dict[str, object]:
    """Return the entries of a nested mapping that are new or have another value than before."""
    changes: dict[str, object] = {}
    for key, value in now.items():
        earlier = before.get(key, ...)  # not None, which is a value
        if value == earlier:
            continue
        if isinstance(value, Mapping) and isinstance(earlier, Mapping):
            if inner := _changed_entries(value, earlier):
                changes[key] = inner
        else:
            changes[key] = value
    return changes
