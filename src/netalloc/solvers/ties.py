"""Keep the old name `Leeway`, which a Solution with friction pickled by release 0.2.0 or 0.3.0 may use."""

from netalloc.solvers.degeneracy import DifferenceConstraints as Leeway

__all__ = ["Leeway"]
