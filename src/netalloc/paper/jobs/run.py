"""`solve`, as the rules of a project laid out by netalloc 0.1.0 call it."""

from netalloc.paper.jobs.solve import solve


def run(job: str, start: str, stop: str, output: str) -> None:
    solve(f"[[{job}, {start}, {stop}]]")
