"""The config of the project in the working directory, for commands that must not run its Snakefile."""

import re
from collections.abc import Sequence
from pathlib import Path

from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.util.workflow_files import SNAKEFILES
from netalloc.workflow.plan.plans import Plans

_DIRECTIVE = re.compile(r"""^configfile:\s*["']([^"'\n]+)["']\s*(?:#.*)?$""", re.M)


def config_files(project: Path = Path()) -> list[Path]:
    """Return a project's config.yaml, and the files that its Snakefile names literally after `configfile:`.

    A project that names such a file need not have config.yaml.
    """
    snakefiles = [project / name for name in SNAKEFILES if (project / name).is_file()]
    text = snakefiles[0].read_text(encoding="utf-8", errors="replace") if snakefiles else ""
    named, own = [project / name for name in _DIRECTIVE.findall(text)], project / "config.yaml"
    return named if named and not own.exists() else [own, *named]


def has_config(project: Path = Path()) -> bool:
    """Return whether this folder has a config of a project's."""
    return config_files(project)[0].is_file()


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
