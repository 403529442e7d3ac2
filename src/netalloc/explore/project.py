"""List the figures of the project in the working directory, and check the values typed for one of them."""

import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import yaml

from netalloc.config.catalogue import Entry, entries
from netalloc.config.loading import load_config, merge, read_value
from netalloc.config.scenarios import differences, scenario_config
from netalloc.config.schema import Config, ConfigError
from netalloc.config.values import as_assignments, nested
from netalloc.explore.controls import Control, controls_of
from netalloc.explore.drafts import require_quick_draft
from netalloc.measurements.own_code.modules import files_of
from netalloc.util.checksums import file_checksum
from netalloc.util.digests import digest
from netalloc.util.outside import located
from netalloc.util.workflow_files import REFERENCE, TEMPLATE
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.plan import target_in
from netalloc.workflow.plan.project_config import config_files, has_config


class Edit(NamedTuple):
    """A figure with the values that the user has typed."""

    entry: Entry
    config: Config | None  # None while a value is wrong
    problems: dict[str, str]  # a message for each control that has one, by its key
    obstacle: str = ""  # a message on what no typed value has caused, such as a mistake in a study's file


class Offer(NamedTuple):
    """The scenario that keeps an edit, and the text that the page shows of it."""

    name: str
    text: str  # the lines to paste into config.yaml or, once it is kept, the command that builds it
    is_kept: bool  # the config has it already


class Baseline(NamedTuple):
    """The stored figure data that the page shows beside the draft, for comparison."""

    file: Path
    label: str


def _config_files_in_use() -> list[Path]:
    """Return the project's config files, or the shipped config if the folder has no config.yaml."""
    return config_files() if has_config() else [TEMPLATE / "config.yaml"]


def config_version() -> str:
    """Return a digest of the config files, by which the page notices that they were edited."""
    return digest(repr([file.read_bytes() for file in _config_files_in_use() if file.is_file()]))


def files_version(named: Iterable[str]) -> str:
    """Return a digest of the user's files and the modules that they import, so that edits are noticed."""
    versions = []
    for file in map(Path, named):
        try:
            versions += [(str(path), file_checksum(located(path))) for path in files_of(file)]
        except ValueError as mistake:  # mending it changes the message, in whichever module it is
            versions.append((str(mistake), file_checksum(located(file))))
    return digest(repr(versions))


class Project:
    """The config and figures of the project in the working directory, as they are when this is created.

    Raises ConfigError if the config has a mistake.
    """

    def __init__(self) -> None:
        self.config = load_config(_config_files_in_use())
        self.figures = {entry.name: entry for entry in entries(self.config) if entry.caption}

    def controls(self, name: str) -> list[Control]:
        """Return the page's controls for the figure of this name."""
        return controls_of(self.figures[name], self.config)

    def user_files(self, name: str, typed: Mapping[str, str]) -> list[str]:
        """Return the user's files that a figure names. The typed values count, unless one is wrong."""
        entry, config = self.figures[name], self.config
        with suppress(ValueError):
            config = self._valid_config(entry, self._known(name, typed))
        return list(entry.settings_in(config).user_files())

    def _known(self, name: str, typed: Mapping[str, str]) -> dict[str, str]:
        """Return those typed values for which a figure has a control. An edit of the config may drop some."""
        keys = {control.key for control in self.controls(name)}
        return {key: text for key, text in typed.items() if key in keys}

    def edit(self, name: str, typed: Mapping[str, str]) -> Edit:
        """Apply the typed values to a figure, and return the new config or else what is wrong.

        `typed` holds the text of each control that was touched, by its key, the latest last.
        """
        entry, typed = self.figures[name], self._known(name, typed)
        try:
            return Edit(entry, self._drawable_config(entry, typed), {})
        except ValueError as error:
            failure = str(error)
        failure_of_project = self._failure(entry, {})

        def own_failure(values: Mapping[str, str]) -> str:
            """Return why these values fail, unless the project fails in the same way without them."""
            found = self._failure(entry, values)
            return "" if _without_numbers(found) == _without_numbers(failure_of_project) else found

        problems = _problems(typed, own_failure)
        return Edit(entry, None, problems, "" if problems else failure)

    def _failure(self, entry: Entry, typed: Mapping[str, str]) -> str:
        """Return why the page cannot draw a figure with these typed values, or "" if it can."""
        try:
            self._drawable_config(entry, typed)
        except ValueError as error:
            return str(error)
        return ""

    def _valid_config(self, entry: Entry, typed: Mapping[str, str]) -> Config:
        """Return the config with the typed values. Raises ValueError if a key cannot take its value."""
        config = self._config_with({key: self._parse_value(key, text) for key, text in typed.items()})
        self._require_known_functions(entry, config)
        return config

    def _drawable_config(self, entry: Entry, typed: Mapping[str, str]) -> Config:
        """Return the config with the typed values. Raises ValueError if the page cannot draw it."""
        config = self._valid_config(entry, typed)
        target_in(config, entry)  # planning the runs finds further mistakes
        require_quick_draft(config, entry)
        return config

    def _config_with(self, values: Mapping[str, object]) -> Config:
        """Return the project's config with these values, by dotted key, laid over it."""
        return load_config([], merge(self.config.model_dump(), nested(values)))

    def _parse_value(self, key: str, text: str) -> object:
        """Return the value that a control's text stands for, without repeats if its key allows none.

        Two sliders of a list may meet, and then stand for one value.
        """
        value = read_value(key, text)
        if not isinstance(value, list):
            return value
        distinct = [item for k, item in enumerate(value) if item not in value[:k]]
        if distinct != value:
            try:
                self._config_with({key: value})
            except ConfigError as error:
                return distinct if key in error.keys else value
        return value

    def _require_known_functions(self, entry: Entry, config: Config) -> None:
        """Raise ConfigError if the edited figure names a user's function that the project's config does not.

        What is typed into a page must not choose code to run.
        """
        named: set[str] = set()
        for figure in self.figures.values():
            named.update(figure.settings_in(self.config).own_functions())
        for name in entry.settings_in(config).own_functions():
            if name not in named:
                raise ConfigError(
                    f"This page runs only the functions that config.yaml names, and not {name}."
                )

    def _changes(self, edit: Edit) -> dict[str, object]:
        """Return the values in which an edit differs from the project's config, by dotted key."""
        return differences(edit.config, self.config) if edit.config else {}

    def changes_in_words(self, edit: Edit) -> str:
        """Return what an edit changes as text, such as "fig03.bandwidth = 0.7, seed = 3"."""
        return ", ".join(as_assignments(self._changes(edit)))

    def offer(self, edit: Edit) -> Offer | None:
        """Return the config's scenario that makes just this edit, or else a new one. No change gives None."""
        changes = self._changes(edit)
        if not changes:
            return None
        for name in self.config.scenarios:
            with suppress(ConfigError):  # its values clash with the config's, so it cannot be this edit
                if differences(scenario_config(self.config, name), self.config) == changes:
                    return Offer(name, _build_command(name, edit.entry), is_kept=True)
        taken = {name.lower() for name in self.config.scenarios}
        number = 1
        while f"edit{number}" in taken:
            number += 1
        name = f"edit{number}"
        lines = yaml.safe_dump(
            {"scenarios": {name: nested(changes)}}, default_flow_style=None, sort_keys=False
        )
        return Offer(name, f"{lines}# {_build_command(name, edit.entry)}", is_kept=False)

    def baseline(self, name: str) -> Baseline | None:
        """Find the data to show beside a figure's draft: the shipped reference, or else the last build."""
        # Where the paper states no value, as for Figs. 2 and 7, the usual one is ours.
        for folder, label in (REFERENCE, "At netalloc's usual values"), (Path(), "As last built"):
            if (file := folder / DATA / f"{name}.nc").exists():
                return Baseline(file, label)
        return None


def _without_numbers(message: str) -> str:
    """Return a message without its numbers, so that "would take 40 s" and "would take 55 s" are equal."""
    return re.sub(r"\d[\d.,]*", "", message)


def _problems(typed: Mapping[str, str], failure: Callable[[Mapping[str, str]], str]) -> dict[str, str]:
    """Return a message for each typed value that cannot be accepted, by its key. `failure` gives it, or "".

    Values are accepted one by one, in rounds until a round accepts none. A value may need a later one, as an
    odd N needs an even c.
    """
    accepted: dict[str, str] = {}
    while True:
        problems, count = {}, len(accepted)
        for key in [key for key in typed if key not in accepted]:
            if message := failure(accepted | {key: typed[key]}):
                problems[key] = message
            else:
                accepted[key] = typed[key]
        if len(accepted) == count:
            return problems


def _build_command(scenario: str, entry: Entry) -> str:
    """Return the line of shell that builds one figure of a scenario."""
    return f"snakemake scenarios/{scenario}/figures/{entry.name}\n"


def menu_title(entry: Entry) -> str:
    """Return a figure's title in the page's menu, such as "Fig. 2: bottleneck" or "Extension: hubs"."""
    if entry.number:
        return f"Fig. {entry.number}: {entry.figure.title.replace('_', ' ')}"
    kind = "Study" if entry.figure.many else "Extension"
    return f"{kind}: {entry.name.removeprefix('ext_')}"
