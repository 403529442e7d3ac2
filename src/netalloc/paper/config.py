"""Keep `from netalloc.paper.config import …` working in users' figure folders."""

from netalloc.config.schema import (
    About,
    Archive,
    Colour,
    Common,
    Config,
    ConfigError,
    CostSection,
    Section,
    Style,
    require_plain_name,
)

__all__ = [
    "About",
    "Archive",
    "Colour",
    "Common",
    "Config",
    "ConfigError",
    "CostSection",
    "Section",
    "Style",
    "require_plain_name",
]
