"""Keep `from netalloc.paper.catalogue import …` working in Snakefiles laid out by netalloc 0.1.0."""

from netalloc.config.catalogue import EXTENSIONS, FIGURES, PAPER

__all__ = ["EXTENSIONS", "FIGURES", "PAPER"]
