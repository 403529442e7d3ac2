"""For projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.draw import draw

__all__ = ["draw"]
