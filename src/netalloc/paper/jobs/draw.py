"""Keep `netalloc.paper.jobs.draw` working for the job script of projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.draw import draw

__all__ = ["draw"]
