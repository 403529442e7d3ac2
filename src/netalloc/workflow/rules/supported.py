"""Check the version of Snakemake. This module can be imported under any version, however old."""

import re

import snakemake

from netalloc.util.environment import notify
from netalloc.workflow.rules.refusals import stop

OLDEST, NEWEST = (9, 9), (9, 27)  # as in pyproject.toml, environment.yml and `make test-versions`


def _version() -> tuple[int, ...]:
    """Return Snakemake's major and minor version."""
    return tuple(map(int, re.findall(r"\d+", snakemake.__version__)[:2]))


def require_recent_snakemake() -> None:
    if _version() < OLDEST:
        stop(
            f"netalloc's rules need Snakemake {OLDEST[0]}.{OLDEST[1]} or later, and this is "
            f"{snakemake.__version__}. Run: pip install --upgrade snakemake"
        )


def warn_of_untested_snakemake() -> None:
    if _version() > NEWEST:
        notify(
            f"Snakemake {snakemake.__version__} is newer than {NEWEST[0]}.{NEWEST[1]}, the last one tested."
        )
