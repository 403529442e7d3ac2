"""Which files and values make up the config of one call of Snakemake."""

import base64
import json
import os
import zlib
from collections.abc import Mapping
from pathlib import Path

import yaml

from netalloc.paper import budget
from netalloc.paper.config import Config
from netalloc.paper.internals import Internals
from netalloc.paper.loading import load_config, merge

# A cluster job reads the Snakefile anew. It takes the config from here, not from files that may have changed.
RESOLVED = "NETALLOC_RESOLVED_CONFIG"


def project_files(snakemake: Internals) -> list[Path]:
    """The config files that count whatever the command line says, the weakest first."""
    own, here = snakemake.root / "config.yaml", Path("config.yaml")
    if snakemake.in_module:  # the others belong to the workflow that loads it
        return [own]
    elsewhere = [here] if here.exists() and here.resolve().parent != snakemake.root else []
    return [own, *elsewhere, *snakemake.directive_files()]


def resolve(snakemake: Internals, config: Mapping[str, object]) -> Config:
    """`config` is Snakemake's own, which also holds what `--config`, a module or the Snakefile has set."""
    if snakemake.plans_anew and RESOLVED in os.environ:
        return load_config([], json.loads(zlib.decompress(base64.b64decode(os.environ[RESOLVED]))))
    files, given = project_files(snakemake), snakemake.command_line_files()
    if snakemake.has_own_config:
        return load_config(files, config)
    values = snakemake.command_line_values()
    if not snakemake.in_module:
        from_files: dict[str, object] = {}
        for file in [*snakemake.directive_files(), *given]:
            from_files = merge(from_files, yaml.safe_load(file.read_bytes()) or {})
        values = merge(values, _changed(config, from_files))
    return load_config([*files, *given], values)


def hand_on(config: Config) -> None:
    """To the jobs of a cluster, whose nodes have another memory than the one that was checked."""
    limit = config.memory_limit_gb or budget.machine_memory() / 1e9
    text = json.dumps(config.model_dump() | {"memory_limit_gb": limit})
    os.environ[RESOLVED] = base64.b64encode(zlib.compress(text.encode())).decode()


def _changed(now: Mapping[str, object], before: Mapping[str, object]) -> dict[str, object]:
    changed = {}
    for key, value in now.items():
        earlier = before.get(key, ...)
        if value != earlier:
            nested = isinstance(value, Mapping) and isinstance(earlier, Mapping)
            changed[key] = _changed(value, earlier) if nested else value  # type: ignore[arg-type]
    return changed
