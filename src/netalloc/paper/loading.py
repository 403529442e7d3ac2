"""Keep `from netalloc.paper.loading import …` working in Snakefiles laid out by netalloc 0.1.0."""

from netalloc.config.loading import ConfigError, load_config

__all__ = ["ConfigError", "load_config"]
