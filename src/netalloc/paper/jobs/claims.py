"""For projects laid out by netalloc 0.1.0."""

from netalloc.workflow.jobs.claims import claims

__all__ = ["claims"]
