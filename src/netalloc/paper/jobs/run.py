"""For projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.solve import solve


def run(job: str, start: str, stop: str, output: str) -> None:
    solve(job, output, "no")
