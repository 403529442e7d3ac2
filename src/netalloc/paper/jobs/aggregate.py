"""Keep `netalloc.paper.jobs.aggregate` working for the job script of projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.aggregate import aggregate

__all__ = ["aggregate"]
