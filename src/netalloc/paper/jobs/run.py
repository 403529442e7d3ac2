"""For projects laid out by netalloc 0.1.0 only; see `netalloc.legacy`."""

from netalloc.paper.jobs.solve import solve


def run(job: str, start: str, stop: str, output: str) -> None:
    solve(job, output)
