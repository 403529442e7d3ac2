"""For projects laid out by netalloc 0.1.0."""

import json

from netalloc.reports.archive.job import archive as pack

CAVEAT = "The rules of netalloc 0.1.0 made this archive. They pack no file that only added rules need."


def archive(root: str, resolved: str, *results: str) -> None:
    pack(root, resolved, json.dumps({"is_known": False, "caveats": [CAVEAT]}), *results)
