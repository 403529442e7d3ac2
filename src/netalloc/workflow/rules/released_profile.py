"""Projects laid out by netalloc 0.2.0 and 0.3.0 have a default profile that sets `force-use-threads`."""

import sys
from pathlib import Path

RELEASED_LINES = """\
# Rules only hand their jobs to worker processes, which needs no second Snakemake.
force-use-threads: true
"""


def forces_threads_for_us(project: Path) -> bool:
    """Whether our lines alone force threads. We no longer need them, and they harm the user's rules."""
    profile = project / "profiles/default/config.yaml"
    if "--force-use-threads" in sys.argv or not profile.is_file():
        return False
    return RELEASED_LINES in profile.read_text(encoding="utf-8", errors="replace")
