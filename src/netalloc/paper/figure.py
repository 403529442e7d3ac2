"""Keep `from netalloc.paper.figure import …` working in users' figure folders."""

from netalloc.config.figure import Figure, Grid, Grids, grid, no_runs, varied

__all__ = ["Figure", "Grid", "Grids", "grid", "no_runs", "varied"]
