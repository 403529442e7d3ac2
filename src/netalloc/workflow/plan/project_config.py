"""The config of the project in the working directory, for commands that must not run its Snakefile."""

import re
from collections.abc import Sequence
from pathlib import Path

from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.plans import Plans

_DIRECTIVE = re.compile(r"""^configfile:\s*["']([^"'\n]+)["']\s*(?:#.*)?$""", re.M)


def config_files() -> list[Path]:
    """Return config.yaml, and the files that the Snakefile names literally after `configfile:`."""
    snakefile = Path("Snakefile")
    text = snakefile.read_text(encoding="utf-8", errors="replace") if snakefile.is_file() else ""
    return [*map(Path, ["config.yaml", *_DIRECTIVE.findall(text)])]


def project_plans(further: Sequence[Path] = ()) -> Plans:
    """Return the plans of this project, with further config files laid over its own, or raise ConfigError."""
    return Plans(load_config([*config_files(), *further]))


def plans_or_shipped(further: Sequence[Path]) -> Plans:
    """Return this project's plans, or those of the shipped values if its config has a mistake.

    That is enough to tell which files are ours. It misses only studies and scenarios of older releases.
    """
    try:
        return project_plans(further)
    except ConfigError:
        return Plans(load_config([]))
