"""The figures of the project in the working directory, and an edit of one of them."""

import re
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import yaml

from netalloc.config.catalogue import Entry, entries
from netalloc.config.loading import load_config, merge, read_value
from netalloc.config.scenarios import differences
from netalloc.config.schema import Config, ConfigError
from netalloc.config.values import nested, stated
from netalloc.explore.controls import Control, controls
from netalloc.explore.drafts import require_quick_draft
from netalloc.util.digests import digest
from netalloc.util.workflow_files import REFERENCE, TEMPLATE
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import target_in
from netalloc.workflow.plan.project_config import config_files


class Edit(NamedTuple):
    """A figure with the values that the user has typed."""

    entry: Entry
    config: Config | None  # None while a value is wrong
    problems: dict[str, str]  # a message for each control that has one, by its key


class Baseline(NamedTuple):
    """The data that stand beside the draft."""

    file: Path
    label: str


def _files() -> list[Path]:
    return config_files() if Path("config.yaml").exists() else [TEMPLATE / "config.yaml"]


def config_version() -> str:
    """It changes when the config does."""
    return digest(repr([file.read_bytes() for file in _files() if file.is_file()]))


class Project:
    """By the config as it is now. Raises ConfigError."""

    def __init__(self) -> None:
        self.config = load_config(_files())
        self.figures = {entry.name: entry for entry in entries(self.config) if entry.caption}

    def controls(self, name: str) -> list[Control]:
        return controls(self.figures[name], self.config)

    def edit(self, name: str, typed: Mapping[str, str]) -> Edit:
        """`typed` holds the text of each control that was touched, by its key, the latest last."""
        entry, keys = self.figures[name], [control.key for control in self.controls(name)]
        typed = {key: text for key, text in typed.items() if key in keys}  # the config may have lost some
        try:
            return Edit(entry, self._with(entry, typed), {})
        except ValueError as error:
            return Edit(entry, None, self._problems(entry, typed) or {keys[0]: str(error)})

    def _problems(self, entry: Entry, typed: Mapping[str, str]) -> dict[str, str]:
        """Accept one value after another. A value may need a later one, as an odd N needs an even c."""
        accepted: dict[str, str] = {}
        while True:
            problems, count = {}, len(accepted)
            for key in [key for key in typed if key not in accepted]:
                try:
                    self._with(entry, accepted | {key: typed[key]})
                    accepted[key] = typed[key]
                except ValueError as error:
                    problems[key] = str(error)
            if len(accepted) == count:
                return problems

    def _with(self, entry: Entry, typed: Mapping[str, str]) -> Config:
        config = self._laid_over({key: self._value(key, text) for key, text in typed.items()})
        self._require_named(entry, config)
        target_in(config, entry)
        require_quick_draft(config, entry)
        return config

    def _laid_over(self, values: Mapping[str, object]) -> Config:
        return load_config([], merge(self.config.model_dump(), nested(values)))

    def _value(self, key: str, text: str) -> object:
        """Two sliders may meet. Where a list takes each value only once, they then stand for one."""
        value = read_value(key, text)
        if not isinstance(value, list):
            return value
        once = [each for k, each in enumerate(value) if each not in value[:k]]
        if once != value:
            try:
                self._laid_over({key: value})
            except ConfigError as error:
                return once if key in error.keys else value
        return value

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

    def _changes(self, edit: Edit) -> dict[str, object]:
        return differences(edit.config, self.config) if edit.config else {}

    def changes_in_words(self, edit: Edit) -> str:
        return ", ".join(stated(self._changes(edit)))

    def scenario(self, edit: Edit) -> str:
        """The lines for config.yaml that keep this edit; none if it changes nothing."""
        changes = nested(self._changes(edit))
        if not changes:
            return ""
        taken = {name.lower() for name in self.config.scenarios}
        name = next(name for k in range(1, len(taken) + 2) if (name := f"edit{k}") not in taken)
        body = yaml.safe_dump({"scenarios": {name: changes}}, default_flow_style=None, sort_keys=False)
        return f"{body}# snakemake scenarios/{name}/figures/{edit.entry.name}\n"

    def baseline(self, name: str) -> Baseline | None:
        # Where the paper states no value, as for Figs. 2 and 7, the usual one is ours.
        for folder, label in (REFERENCE, "At netalloc's usual values"), (Path(), "As last built"):
            if (file := folder / DATA / f"{name}.nc").exists():
                return Baseline(file, label)
        return None


def title(entry: Entry) -> str:
    """For the list of figures."""
    if entry.number:
        return f"Fig. {entry.number}: {entry.figure.title.replace('_', ' ')}"
    return f"{'Study' if entry.figure.many else 'Extension'}: {re.sub('^ext_', '', entry.name)}"
