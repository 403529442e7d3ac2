"""Keep `netalloc.paper.jobs.claims` working for the job script of projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.claims import claims

__all__ = ["claims"]
