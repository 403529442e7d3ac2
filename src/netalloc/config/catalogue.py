"""The figures, found by listing the folders of `netalloc.figures`."""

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
    """The paper's number for a figure named like fig04."""
    digits = name.removeprefix("fig")
    return int(digits) if digits.isdigit() else None


class Entry(NamedTuple):
    """A target of the workflow."""

    name: str
    folder: str
    figure: Figure[Any]

    @property
    def stem(self) -> str:
        return f"{self.name}_{self.figure.title}" if self.figure.title else self.name

    @property
    def caption(self) -> str:
        return self.figure.caption

    def caption_for(self, settings: Section) -> str:
        """What is true of the figure before it is known which theories apply."""
        return self.figure.subject(settings) if self.figure.subject else self.caption

    def caption_of(self, data: "xr.Dataset") -> str:
        """The whole caption. It names only the curves that these data have."""
        settings = self.figure.settings.model_validate(json.loads(data.attrs["parameters"]))
        curves = self.figure.curves(settings) if callable(self.figure.curves) else self.figure.curves
        drawn = dict.fromkeys(sentence for variable, sentence in curves.items() if variable in data)
        return " ".join([self.caption_for(settings), *drawn])

    @property
    def section(self) -> str:
        return self.figure.section or self.folder

    @property
    def number(self) -> int | None:
        """In the paper."""
        return figure_number(self.folder) if self.figure.in_paper else None

    @property
    def key(self) -> str:
        """Of its settings in the config."""
        return f"{self.section}.{self.name}" if self.figure.many else self.section

    def settings_in(self, config: Config) -> Section:
        section = getattr(config, self.section)
        settings: Section = section[self.name] if self.figure.many else section
        return settings

    def module(self, part: str) -> str:
        return f"{HOME}.{self.folder}.{part}"


def entry(folder: str, name: str = "") -> Entry:
    return Entry(name or folder, folder, import_module(f"{HOME}.{folder}").FIGURE)


@cache
def folders() -> list[Entry]:
    """The paper's first. A folder whose name Python cannot import, such as `fig03 copy`, is no figure."""
    names = sorted(path.parent.name for path in PACKAGE.glob("figures/*/__init__.py"))
    found = [entry(name) for name in names if name.isidentifier()]
    return sorted(found, key=lambda e: (not e.figure.in_paper, not e.caption))


def entries(config: Config) -> list[Entry]:
    """One for each folder, and for each study of this config."""
    return [
        entry._replace(name=name)
        for entry in folders()
        for name in (getattr(config, entry.section) if entry.figure.many else [entry.name])
    ]


def __getattr__(name: str) -> dict[str, Entry]:
    """PAPER, EXTENSIONS and FIGURES, which are both. A job that needs one figure imports only that one."""
    kinds = {"PAPER": [True], "EXTENSIONS": [False], "FIGURES": [True, False]}
    if name not in kinds:
        raise AttributeError(name)
    return {
        e.name: e for e in folders() if e.caption and not e.figure.many and e.figure.in_paper in kinds[name]
    }
