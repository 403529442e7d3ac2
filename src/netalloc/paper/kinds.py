"""Keep `from netalloc.paper.kinds import …` working in users' figure folders."""

from netalloc.config.variable_kinds import (
    DERIVED,
    ERROR,
    EXACT,
    GRID,
    MEAN,
    NODES,
    SINGLE,
    Attributes,
    derived_from,
    on_own_grid,
    scatter_plot,
    single,
    usual_kind,
)

__all__ = [
    "DERIVED",
    "ERROR",
    "EXACT",
    "GRID",
    "MEAN",
    "NODES",
    "SINGLE",
    "Attributes",
    "derived_from",
    "on_own_grid",
    "scatter_plot",
    "single",
    "usual_kind",
]
