"""List how a config departs from the shipped values, which are the paper's wherever it states one."""

from netalloc.config.loading import load_config
from netalloc.config.schema import Config
from netalloc.config.values import as_config_text, flat

# These change none of the paper's numbers.
_NO_EDIT = ("studies.", "style.", "about.", "archive.", "memory_limit_gb")


def edits(config: Config) -> list[str]:
    """Return "key = value (usually …)" for each edited setting that can change the paper's numbers."""
    settings = flat(config.model_dump())
    usual = flat(load_config([]).model_dump())
    return [
        f"{key} = {as_config_text(value)} (usually {as_config_text(usual.get(key))})"
        for key, value in settings.items()
        if value != usual.get(key) and not key.startswith(_NO_EDIT)
    ]
