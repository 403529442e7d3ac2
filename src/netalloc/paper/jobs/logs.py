"""Keep `netalloc.paper.jobs.logs` working for the job script of projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.logs import logged

__all__ = ["logged"]
