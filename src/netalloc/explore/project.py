"""The figures of the project in the working directory, and an edit of one of them."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import xarray as xr
import yaml

from netalloc.compare.builds import REFERENCE
from netalloc.config.catalogue import Entry, entries
from netalloc.config.loading import load_config, merge, read_value
from netalloc.config.scenarios import differences
from netalloc.config.schema import Config, ConfigError
from netalloc.config.values import nested
from netalloc.explore.controls import Control, controls
from netalloc.explore.drafts import require_quick_draft
from netalloc.plan.batches import DATA
from netalloc.plan.plan import target_in
from netalloc.storage import open_result
from netalloc.workflow_files import TEMPLATE


class Edit(NamedTuple):
    """A figure with the values that the user has typed."""

    entry: Entry
    config: Config | None  # None while a value is wrong
    problems: dict[str, str]  # a message for each control that has one, by its key

    @property
    def caption(self) -> str:
        if self.config is None:
            return self.entry.caption
        return self.entry.caption_for(self.entry.settings_in(self.config))


class Project:
    def __init__(self) -> None:
        own = Path("config.yaml")
        self.config = load_config([own if own.exists() else TEMPLATE / own])
        self._shipped = load_config([])
        self.figures = {entry.name: entry for entry in entries(self.config) if entry.caption}

    def controls(self, name: str) -> list[Control]:
        return controls(self.figures[name], self.config, self._shipped)

    def edit(self, name: str, typed: Mapping[str, str]) -> Edit:
        """`typed` holds the text of each control that was touched, by its key, the latest last."""
        entry, values = self.figures[name], {}
        for key, text in typed.items():
            try:
                values[key] = read_value(key, text)
            except ConfigError as error:
                return Edit(entry, None, {key: str(error)})
        try:
            config = load_config([], merge(self.config.model_dump(), nested(values)))
            self._require_named(entry, config)
            target_in(config, entry)
            require_quick_draft(config, entry)
        except ConfigError as error:
            # A message about several keys together goes to the control that was touched last.
            latest = next(reversed([*typed]), self.controls(name)[0].key)
            lines = str(error).splitlines()
            return Edit(
                entry, None, {key if (key := line.split(":")[0]) in typed else latest: line for line in lines}
            )
        return Edit(entry, config, {})

    def _require_named(self, entry: Entry, config: Config) -> None:
        """What is typed into a page must not choose code to run."""
        named = {
            name for each in self.figures.values() for name in each.settings_in(self.config).own_functions()
        }
        for name in entry.settings_in(config).own_functions():
            if name not in named:
                raise ConfigError(
                    f"This page runs only the functions that config.yaml names, and not {name}."
                )

    def scenario(self, edit: Edit) -> str:
        """The lines for config.yaml that keep this edit; none if it changes nothing."""
        changes = nested(differences(edit.config, self.config)) if edit.config else {}
        if not changes:
            return ""
        taken = {name.lower() for name in self.config.scenarios}
        name = next(name for k in range(1, len(taken) + 2) if (name := f"edit{k}") not in taken)
        body = yaml.safe_dump({"scenarios": {name: changes}}, default_flow_style=None, sort_keys=False)
        return f"{body}# snakemake scenarios/{name}/figures/{edit.entry.name}\n"

    def baseline(self, name: str) -> tuple[xr.Dataset, str] | None:
        """The data that stand beside the draft, and what they are."""
        shipped = "At the paper's values" if self.figures[name].figure.in_paper else "At the shipped values"
        for folder, label in (REFERENCE, shipped), (Path(), "As last built"):
            if (file := folder / DATA / f"{name}.nc").exists():
                return open_result(file), label
        return None


def title(entry: Entry) -> str:
    """For the list of figures."""
    if entry.number:
        return f"Fig. {entry.number}: {entry.figure.title.replace('_', ' ')}"
    return f"{'Study' if entry.figure.many else 'Extension'}: {re.sub('^ext_', '', entry.name)}"
