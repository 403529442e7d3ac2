"""Keep `netalloc.paper.jobs.run` working for the job script of projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.solve import solve


def run(job: str, start: str, stop: str, output: str) -> None:
    """Measure a run on one batch, taking the arguments that the rules of netalloc 0.1.0 pass.

    `job` is the run as JSON. `start` and `stop` go unused, since the name of `output` holds them too.
    """
    solve(job, output, "no")
