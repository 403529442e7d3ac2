"""The files of an archive: the workflow, the source, the results, the user's files and the provenance."""

from collections.abc import Container, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import yaml

from netalloc.config.loading import load_config
from netalloc.config.named_files import relocated, user_files
from netalloc.config.scenarios import laid_over, scenarios_of
from netalloc.config.schema import Config
from netalloc.measurements.own_code.modules import files_of
from netalloc.reports.archive import crate, front_pages, packages, summary
from netalloc.reports.archive.checksums import SUMS, is_as_unpacked
from netalloc.storage import opened
from netalloc.util.sources import PACKAGE
from netalloc.util.workflow_files import TEMPLATE
from netalloc.workflow.jobs.csv import indexes_of, tables_of
from netalloc.workflow.plan.batches import DATA
from netalloc.workflow.plan.commit import RECORD, commit
from netalloc.workflow.plan.plan import ARTICLE
from netalloc.workflow.scaffold import WORKFLOW, files_under
from netalloc.workflow.store.csv_files import is_our_index, record_of

Members = dict[str, Path | str]  # a name in the archive → the file that has its content, or its text
RESOLVED, PINS, PYPROJECT = "provenance/config.yaml", "provenance/packages.txt", "pyproject.toml"
# Packed from a clone only. Elsewhere, files of these names are the user's own. Its README and docs stay
# behind, since they show netalloc's shipped results, which a reader would take for this build's.
OF_A_CLONE = "CHANGELOG.md", "Makefile", "constraints.txt", "scripts"
# Written anew for each archive.
OUR_NAMES = front_pages.FRONT_PAGE, front_pages.GUIDE, crate.NAME, SUMS, PYPROJECT, RESOLVED, PINS, RECORD


class OwnPart(NamedTuple):
    """What the user has added to the workflow, as `netalloc.workflow.rules.user_rules` finds it."""

    files: Mapping[str, str] = {}  # a name in the archive → the file
    outputs: Sequence[str] = ()  # those of the files that their rules have written, and can write again
    snakefile: str = "Snakefile"
    is_known: bool = True  # the rules of netalloc 0.1.0 tell nothing of it
    config_files: Sequence[str] = ()  # those of `configfile:`
    caveats: Sequence[str] = ()  # sentences on what is, or may be, left out
    left_over: Sequence[str] = ()  # results of ours that the config no longer asks for


class Contents(NamedTuple):
    members: Members
    sources: Members  # those that no rule makes
    arguments: list[str]  # with which Snakemake makes the others
    caveats: list[str]


def contents(root: Path, config: Config, own: OwnPart, results: list[Path]) -> Contents:
    theirs, moves = _out_of_our_way(own.files, root)
    named, settings = _files_that_the_config_names(config, results)
    sources = theirs | _workflow_and_source(root) | named
    sources[RESOLVED] = yaml.safe_dump(settings, sort_keys=False, default_flow_style=None)
    options = [] if own.snakefile == "Snakefile" else ["--snakefile", own.snakefile]
    # The archive's own config must be the one that made its results, overrides included.
    later = [Path(file) for file in own.config_files]
    if not _gives([root / "config.yaml", *later], {}, settings):
        sources["config.yaml"] = sources[RESOLVED]
        if not _gives(later, settings, settings):  # a `configfile:` would undo an override
            options += ["--configfile", RESOLVED]

    made = _results(results, taken=own.files)
    members = sources | made
    builds = summary.builds(config, results, packed=members)
    user_code = [file for file in (theirs | named).values() if isinstance(file, Path)]
    members[PINS] = packages.pins(_optional_packages(builds, results), user_code)
    if made_from := commit(root) or commit(TEMPLATE):
        members[RECORD] = made_from.record()
    arguments = [*_targets(builds, results), *own.outputs, *options]
    caveats = [*own.caveats, *moves]
    members |= front_pages.pages(
        config.about, made_from, builds, ARTICLE in results, own.outputs, arguments, caveats
    )
    members[crate.NAME] = crate.description(config.about, members, builds)
    outputs = {*made, *own.outputs}
    folders = tuple(f"{output}/" for output in own.outputs)
    sources = {
        name: file for name, file in sources.items() if name not in outputs and not name.startswith(folders)
    }
    return Contents(members, sources, arguments, caveats)


def _out_of_our_way(files: Mapping[str, str], root: Path) -> tuple[Members, list[str]]:
    """The user's files, and a sentence on each that had to take another name."""
    members: Members = {name: Path(path) for name, path in files.items() if name not in OUR_NAMES}
    moves = []
    for name in (name for name in OUR_NAMES if name in files):
        path = Path(files[name])
        if not is_as_unpacked(root, name) and path.resolve() != TEMPLATE / PYPROJECT:
            members[f"user_files/{name}"] = path
            moves.append(f"The project's own {name} is packed as user_files/{name}.")
    return members, moves


def _workflow_and_source(root: Path) -> Members:
    members: Members = {str(file): root / file for file in files_under(root, *WORKFLOW)}
    if root.resolve() == TEMPLATE:
        members |= {str(file): root / file for file in files_under(root, *OF_A_CLONE)}
        members[PYPROJECT] = packages.pyproject(
            [name for name in (*WORKFLOW, PYPROJECT) if (root / name).exists()]
        )
    else:
        template = files_under(TEMPLATE, *WORKFLOW, PYPROJECT)
        members |= {f"src/netalloc/template/{file}": TEMPLATE / file for file in template}
        members[PYPROJECT] = packages.pyproject([])
    source = (file for file in files_under(PACKAGE, "") if file.parts[0] != "template")
    return members | {f"src/netalloc/{file}": PACKAGE / file for file in source}


def _targets(builds: list[summary.Build], results: list[Path]) -> list[str]:
    """The few names that stand for all our results."""
    further = [
        figure.pictures.get("pdf", figure.data)
        for build in builds
        for figure in build.figures
        if build.scenario or not figure.is_in_paper
    ]
    verdicts = [build.verdicts.table for build in builds if build.scenario and build.verdicts]
    return ["figures/all", *map(str, [*further, *verdicts]), *[str(ARTICLE)] * (ARTICLE in results)]


def _optional_packages(builds: list[summary.Build], results: list[Path]) -> list[str]:
    has_topologies = any(figure.name == "ext_topologies" for build in builds for figure in build.figures)
    return ["topohub"] * has_topologies + ["typst"] * (ARTICLE in results)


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
    configs = [config, *(laid_over(config, name) for name in scenarios_of(results))]
    members: Members = {}
    moved: dict[Path, Path] = {}
    for k, (section, file) in enumerate(dict.fromkeys(pair for each in configs for pair in user_files(each))):
        if file.is_absolute() or ".." in file.parts:
            moved.setdefault(file, Path("user_files", section, str(k), file.name))
        for each in files_of(file):  # its modules move with it
            is_moved = file in moved and each.is_relative_to(file.parent)
            members[str(moved[file].parent / each.relative_to(file.parent) if is_moved else each)] = each
    return members, relocated(config, moved).with_extras()


def _gives(files: list[Path], beneath: dict[str, object], settings: dict[str, object]) -> bool:
    """Whether these config files, laid over the values `beneath`, give the settings."""
    try:
        return load_config(files, beneath=beneath).with_extras() == settings
    except ValueError:  # they are complete only with their overrides
        return False
