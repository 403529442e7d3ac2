"""The files of an archive: the workflow, the source, the results, the user's files and the provenance."""

import platform
from collections.abc import Container, Mapping, Sequence
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

import yaml

from netalloc import __version__
from netalloc.archive import crate
from netalloc.archive.scaffold import INSTALLED, WORKFLOW, files_under
from netalloc.config.loading import load_config
from netalloc.config.named_files import relocated, user_files
from netalloc.config.scenarios import laid_over, scenario_of
from netalloc.config.schema import Config
from netalloc.jobs.csv import indexes_of, tables_of
from netalloc.own_code.modules import files_of
from netalloc.plan.batches import DATA
from netalloc.plan.commit import RECORD, commit
from netalloc.plan.csv_files import is_our_index, record_of
from netalloc.sources import PACKAGE
from netalloc.storage import FORMAT_VERSION, opened
from netalloc.workflow_files import TEMPLATE

Members = dict[str, Path | str]  # a name in the archive → the file that has its content, or its text
RESOLVED = "provenance/config.yaml"
# Packed from a clone only. Elsewhere, files of these names are the user's own.
OF_A_CLONE = (
    *("README.md", "CHANGELOG.md", "CONTRIBUTING.md", "pyproject.toml", "constraints.txt", "Makefile"),
    *("docs", "scripts", "tests", "benchmarks"),
)


class OwnPart(NamedTuple):
    """What the user has added to the workflow, as `netalloc.rules.user_rules` finds it."""

    files: Mapping[str, str] = {}  # a name in the archive → the file
    config_files: Sequence[str] = ()  # those of `configfile:`
    unfollowed: Sequence[str] = ()  # rules whose inputs a function gives
    left_over: Sequence[str] = ()  # results of ours that the config no longer asks for


def contents(root: Path, config: Config, own: OwnPart, results: list[Path]) -> Members:
    members: Members = {name: Path(path) for name, path in own.files.items()}
    members |= _workflow_and_source(root) | _results(results, taken=own.files)
    named, settings = _files_that_the_config_names(config, results)
    members |= named | _provenance(root, settings)
    # The archive's own config must be the one that made its results, overrides included.
    command = "snakemake figures/all"
    later = [Path(file) for file in own.config_files]
    if not _gives([root / "config.yaml", *later], {}, settings):
        members["config.yaml"] = members[RESOLVED]
        if not _gives(later, settings, settings):  # a `configfile:` would undo an override
            command += f" --configfile {RESOLVED}"
    guide = Path(__file__).with_name("guide.md").read_text(encoding="utf-8")
    members["ARCHIVE.md"] = guide.format(version=__version__, format=FORMAT_VERSION, command=command)
    return members | {crate.NAME: crate.description(config.about, members, results)}


def _workflow_and_source(root: Path) -> Members:
    members: Members = {str(file): root / file for file in files_under(root, *WORKFLOW)}
    if root.resolve() == TEMPLATE:
        members |= {str(file): root / file for file in files_under(root, *OF_A_CLONE)}
    else:
        rules = files_under(TEMPLATE, *INSTALLED)
        members |= {f"src/netalloc/template/{file}": TEMPLATE / file for file in rules}
    source = (file for file in files_under(PACKAGE, "") if file.parts[0] != "template")
    return members | {f"src/netalloc/{file}": PACKAGE / file for file in source}


def _results(results: list[Path], taken: Container[str]) -> Members:
    """With the figure data as tables. Each stored file is read whole, so that a damaged one is not packed."""
    members: Members = {str(file): file for file in results}
    data = [file for file in results if file.suffix == ".nc" and file.parent.name == DATA.name]
    members |= {
        str(path): text
        for path, text in indexes_of(data).items()
        if is_our_index(path) or str(path) not in taken
    }
    for file in results:
        if file in data:
            for path, table in tables_of(file).items():
                members[str(record_of(path))] = table.record
                if str(path) not in taken:  # by a table of the user's
                    members[str(path)] = table.text
        elif file.suffix == ".nc":
            with opened(file) as run:
                for variable in run.variables.values():
                    variable[...]
    return members


def _files_that_the_config_names(config: Config, results: list[Path]) -> tuple[Members, dict[str, object]]:
    """Those files, and the config's values once any from outside the project are moved into it."""
    built = sorted({name for name in map(scenario_of, results) if name})
    configs = [config, *(laid_over(config, name) for name in built)]
    members: Members = {}
    moved: dict[Path, Path] = {}
    for k, (section, file) in enumerate(dict.fromkeys(pair for each in configs for pair in user_files(each))):
        if file.is_absolute() or ".." in file.parts:
            moved.setdefault(file, Path("user_files", section, str(k), file.name))
        for each in files_of(file):  # its modules move with it
            is_moved = file in moved and each.is_relative_to(file.parent)
            members[str(moved[file].parent / each.relative_to(file.parent) if is_moved else each)] = each
    return members, relocated(config, moved).with_extras()


def _provenance(root: Path, settings: dict[str, object]) -> Members:
    packages = {
        f"{each.name}=={each.version}\n" for each in metadata.distributions() if each.name != "netalloc"
    }
    members: Members = {
        RESOLVED: yaml.safe_dump(settings, sort_keys=False, default_flow_style=None),
        "provenance/packages.txt": f"# Python {platform.python_version()}\n" + "".join(sorted(packages)),
    }
    if made_from := commit(root) or commit(TEMPLATE):
        members[RECORD] = made_from.record()
    return members


def _gives(files: list[Path], beneath: dict[str, object], settings: dict[str, object]) -> bool:
    """Whether these config files, laid over the values `beneath`, give the settings."""
    try:
        return load_config(files, beneath=beneath).with_extras() == settings
    except ValueError:  # they are complete only with their overrides
        return False
