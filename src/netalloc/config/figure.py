"""What a figure's folder declares.

`__init__.py` has `FIGURE`; `data.py` has `aggregate(settings, costs, **runs)`, with one argument for each of
its grids, `VARIABLES`, and perhaps `KINDS` and `further_variables(settings)`; `plot.py` has
`draw(data, settings)`; `claims.py`, if there is one, has `claims`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import product
from typing import Generic

from netalloc.config.schema import Config, S
from netalloc.measurements.run import Run


@dataclass(frozen=True)
class Grid:
    """One run for every combination of the axes, in row-major order."""

    samples: int
    axes: dict[str, list[float | str]]
    runs: list[Run]


Grids = dict[str, Grid]


def grid(samples: int, make: Callable[..., Run], **axes: Sequence[float | str]) -> Grid:
    """`make` takes one value of each axis."""
    listed = {name: list(values) for name, values in axes.items()}
    return Grid(samples, listed, [make(*values) for values in product(*listed.values())])


def varied(samples: int, run: Run, **axes: Sequence[float | str]) -> Grid:
    """The same run with each of these values in its fields."""
    return grid(samples, lambda *values: replace(run, **dict(zip(axes, values, strict=True))), **axes)


def no_runs(settings: object, config: Config) -> Grids:
    return {}


@dataclass(frozen=True)
class Figure(Generic[S]):
    settings: type[S]
    runs: Callable[[S, Config], Grids] = no_runs
    caption: str = ""  # none for a folder that has data but no picture
    title: str = ""  # follows the name in the picture's file name
    in_paper: bool = False  # or else an extension
    full_size: Mapping[str, int] = field(default_factory=dict)  # below these, it is marked as small
    enough: Mapping[str, int] = field(default_factory=dict)  # below these, no verdict is drawn from it
    section: str = ""  # its key in the config, if that is not its name
    many: bool = False  # its section holds named entries, each a target of its own
    reads: tuple[str, ...] = ()  # other figures' sections, or their dotted keys, that its runs follow
    # A variable → the caption's sentence on it. A function gives these if they depend on the settings.
    curves: Mapping[str, str] | Callable[[S], Mapping[str, str]] = field(default_factory=dict)
    # A part of the picture → the variables that it shows, with spaces between; for the index of the tables.
    drawn: Mapping[str, str] | Callable[[S], Mapping[str, str]] = field(default_factory=dict)
    subject: Callable[[S], str] | None = None  # replaces the caption, if that depends on the settings

    def undersized(self, parameters: Mapping[str, int]) -> list[str]:
        """Each size that is below full, as in "samples 4 of 100"."""
        sizes = self.full_size.items()
        return [f"{key} {parameters[key]} of {size}" for key, size in sizes if parameters[key] < size]
