"""Jobs as they were submitted. A cluster job reads its ticket, not a config that may have changed."""

import json
from collections.abc import Mapping
from pathlib import Path

from netalloc.atomic import atomic
from netalloc.paper.schedule import Job
from netalloc.sources import digest


def _ticket(output: str) -> Path:
    return Path(".snakemake/netalloc/tickets", digest(output))


def write_tickets(jobs: Mapping[str, Job]) -> None:
    for output, job in jobs.items():
        with atomic(_ticket(output)) as scratch:
            scratch.write_text(json.dumps(job), encoding="utf-8")


class Submitted:
    """In place of the Schedule, inside a cluster job."""

    def job(self, output: str) -> Job:
        return Job(*json.loads(_ticket(output).read_text(encoding="utf-8")))

    def batch_inputs(self, output: str) -> list[str]:
        return []
