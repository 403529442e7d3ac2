"""The files of the user's that a config names, such as the link table of a study."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from netalloc.config.catalogue import entries
from netalloc.config.loading import load_config
from netalloc.config.schema import Config


def user_files(config: Config) -> Iterator[tuple[str, Path]]:
    """Each with the section that names it."""
    for entry in entries(config):
        yield from ((entry.section, Path(name)) for name in entry.settings_in(config).user_files())


def relocated(config: Config, places: Mapping[Path, Path]) -> Config:
    """The same config, with each of these files in its new place."""
    if not places:
        return config

    def moved(value: object) -> object:
        if isinstance(value, dict):
            return {key: moved(item) for key, item in value.items()}
        if isinstance(value, list):
            return [moved(item) for item in value]
        if not isinstance(value, str):
            return value
        file, colon, function = value.rpartition(":") if ".py:" in value else (value, "", "")
        return f"{places[Path(file)]}{colon}{function}" if Path(file) in places else value

    values = config.with_extras()
    sections = {section for section, _ in user_files(config)} | ({"scenarios"} & values.keys())
    return load_config([], values | {section: moved(values[section]) for section in sections})


def with_project_paths(config: Config, root: Path) -> Config:
    """A file that is not in the working directory, as under `-d`, is looked for in the project."""
    named = (file for _, file in user_files(config))
    moved = {file: root / file for file in named if not file.exists() and (root / file).exists()}
    return relocated(config, moved)
