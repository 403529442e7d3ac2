"""The config of the project in the working directory, for commands that must not run its Snakefile."""

import re
from collections.abc import Sequence
from pathlib import Path

from netalloc.config.loading import load_config
from netalloc.config.schema import ConfigError
from netalloc.workflow.plan.plans import Plans

_DIRECTIVE = re.compile(r"""^configfile:\s*["']([^"'\n]+)["']\s*(?:#.*)?$""", re.M)


def config_files() -> list[Path]:
    """config.yaml, and the files that the Snakefile names in plain words."""
    snakefile = Path("Snakefile")
    text = snakefile.read_text(encoding="utf-8", errors="replace") if snakefile.is_file() else ""
    return [*map(Path, ["config.yaml", *_DIRECTIVE.findall(text)])]


def project_plans(further: Sequence[Path] = ()) -> Plans:
    """Raises ConfigError."""
    return Plans(load_config([*config_files(), *further]))


def plans_or_shipped(further: Sequence[Path]) -> Plans:
    """Enough to tell which files are ours. Without the config, we only miss older studies and scenarios."""
    try:
        return project_plans(further)
    except ConfigError:
        return Plans(load_config([]))
