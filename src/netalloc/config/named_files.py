"""Find and relocate the user's files that a config names, such as the link table of a study."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from netalloc.config.catalogue import entries
from netalloc.config.loading import load_config
from netalloc.config.schema import Config
from netalloc.util.outside import located, packed_path


def user_files(config: Config) -> Iterator[tuple[str, Path]]:
    """Yield (section, path) for each of the user's files that a section of `config` names."""
    for entry in entries(config):
        for name in entry.settings_in(config).user_files():
            yield entry.section, Path(name)


def relocated(config: Config, places: Mapping[Path, Path]) -> Config:
    """Return `config` with each path that is a key of `places` replaced by its new place."""
    if not places:
        return config

    def moved(value: object) -> object:
        """Return a config value with the new paths put in, at any depth and in names like mine.py:gini."""
        if isinstance(value, dict):
            return {key: moved(item) for key, item in value.items()}
        if isinstance(value, list):
            return [moved(item) for item in value]
        if not isinstance(value, str):
            return value
        file, colon, function = value.rpartition(":") if ".py:" in value else (value, "", "")
        return f"{places[Path(file)]}{colon}{function}" if Path(file) in places else value

    values = config.with_extras()
    sections = {section for section, _ in user_files(config)}
    if "scenarios" in values:
        sections.add("scenarios")
    return load_config([], values | {section: moved(values[section]) for section in sections})


def with_project_paths(config: Config, root: Path) -> Config:
    """Return `config` with its files looked for in the project `root`, if not in the working directory.

    The two folders differ under Snakemake's `-d`.
    """
    moved = {}
    for _, file in user_files(config):
        in_project = [path for path in (root / packed_path(file), root / file) if path.exists()]
        if in_project and not located(file).exists():
            moved[file] = in_project[0]
    return relocated(config, moved)
