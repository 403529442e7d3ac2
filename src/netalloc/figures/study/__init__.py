"""A study: a figure that is described in the config alone. docs/studies.md is its manual."""

from netalloc.config.figure import Figure, Grids
from netalloc.config.schema import Config, ConfigError
from netalloc.figures.study import caption
from netalloc.figures.study.planning import runs
from netalloc.figures.study.settings import Settings

__all__ = ["FIGURE", "Settings", "runs"]
MAX_PANELS = 24


def drawn_runs(s: Settings, config: Config) -> Grids:
    if (panels := len(list(s.panels()))) > MAX_PANELS:
        raise ConfigError(f"show: makes {panels} panels with these lists, and the limit is {MAX_PANELS}")
    return runs(s, config)


FIGURE = Figure(
    Settings,
    drawn_runs,
    caption="Averages over random networks, for each combination of the values listed.",
    subject=caption.subject,
    curves=caption.lines,
    drawn=caption.drawn,
    section="studies",
    many=True,
)
