"""Find the figures by listing the folders of `netalloc.figures`."""

import json
from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Any, NamedTuple

from netalloc.config.figure import Figure
from netalloc.config.schema import Config, Section
from netalloc.util.sources import PACKAGE

if TYPE_CHECKING:
    import xarray as xr

HOME = "netalloc.figures"


def figure_number(name: str) -> int | None:
    """Return the number in a figure's name, as 4 of fig04, or None if the name has another form."""
    digits = name.removeprefix("fig")
    return int(digits) if digits.isdigit() else None


class Entry(NamedTuple):
    """A figure or study that the workflow can build: its name, its folder and what the folder declares."""

    name: str
    folder: str
    figure: Figure[Any]

    @property
    def stem(self) -> str:
        """The picture's file name without its suffix: the figure's name, and its title if it has one."""
        return f"{self.name}_{self.figure.title}" if self.figure.title else self.name

    @property
    def caption(self) -> str:
        """The figure's fixed caption, which is empty if it has no picture."""
        return self.figure.caption

    def fixed_caption(self, settings: Section) -> str:
        """Return the part of the caption that holds for these settings, whichever theories apply."""
        return self.figure.subject(settings) if self.figure.subject else self.caption

    def caption_of(self, data: "xr.Dataset") -> str:
        """Return the whole caption of this figure data, which names only the curves that the data have."""
        settings = self.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
        curves = self.figure.curves(settings) if callable(self.figure.curves) else self.figure.curves
        drawn = dict.fromkeys(sentence for variable, sentence in curves.items() if variable in data)
        return " ".join([self.fixed_caption(settings), *drawn])

    @property
    def section(self) -> str:
        """The top-level key of the config that holds this figure's settings, such as fig03 or studies."""
        return self.figure.section or self.folder

    @property
    def number(self) -> int | None:
        """The figure's number in the paper, or None if it is not one of the paper's."""
        return figure_number(self.folder) if self.figure.in_paper else None

    @property
    def key(self) -> str:
        """The dotted key of this figure's own settings in the config, such as fig03 or studies.NAME."""
        return f"{self.section}.{self.name}" if self.figure.many else self.section

    def settings_in(self, config: Config) -> Section:
        """Return this figure's or study's own settings from `config`."""
        section = getattr(config, self.section)
        settings: Section = section[self.name] if self.figure.many else section
        return settings

    def module(self, part: str) -> str:
        """Return the import name of a module in the figure's folder, such as its "data" or "plot"."""
        return f"{HOME}.{self.folder}.{part}"


def entry(folder: str, name: str = "") -> Entry:
    """Import a figure's folder and return its entry, called `name` or else after the folder."""
    return Entry(name or folder, folder, import_module(f"{HOME}.{folder}").FIGURE)


@cache
def folders() -> list[Entry]:
    """Return an entry for each figure folder, the paper's first.

    A folder whose name Python cannot import, such as `fig03 copy`, is no figure.
    """
    names = sorted(path.parent.name for path in PACKAGE.glob("figures/*/__init__.py"))
    unsorted = [entry(name) for name in names if name.isidentifier()]
    return sorted(unsorted, key=lambda e: (not e.figure.in_paper, not e.caption))


def entries(config: Config) -> list[Entry]:
    """Return an entry for all that `config` can build: each figure folder, and each of its studies."""
    targets: list[Entry] = []
    for folder in folders():
        names = getattr(config, folder.section) if folder.figure.many else [folder.name]
        targets += [folder._replace(name=name) for name in names]
    return targets


def __getattr__(name: str) -> dict[str, Entry]:
    """Return PAPER, EXTENSIONS or FIGURES (both together): the entries that have a picture, by name.

    They are made on demand, so that a job that needs one figure imports only that one.
    """
    kinds = {"PAPER": [True], "EXTENSIONS": [False], "FIGURES": [True, False]}
    if name not in kinds:
        raise AttributeError(name)
    return {
        e.name: e for e in folders() if e.caption and not e.figure.many and e.figure.in_paper in kinds[name]
    }
