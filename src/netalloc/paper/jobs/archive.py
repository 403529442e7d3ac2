"""Keep `netalloc.paper.jobs.archive` working for the job script of projects laid out by netalloc 0.1.0."""

import json

from netalloc.reports.archive.job import archive as pack

CAVEAT = "The rules of netalloc 0.1.0 made this archive. They pack no file that only added rules need."


def archive(root: str, resolved: str, *results: str) -> None:
    """Pack a project's archive for the rules of netalloc 0.1.0, with a caveat on what it lacks."""
    pack(root, resolved, json.dumps({"is_known": False, "caveats": [CAVEAT]}), *results)
