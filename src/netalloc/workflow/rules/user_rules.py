"""Which of the user's own files an archive needs: what their rules are read from, read and have written."""

import glob
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple, TypeVar

import snakemake.io

from netalloc.measurements.own_code.modules import files_of
from netalloc.util.workflow_files import TEMPLATE
from netalloc.workflow.folders import opened_folders
from netalloc.workflow.rules.conveniences import PLAIN, GivenConfig, UserRule
from netalloc.workflow.rules.refusals import stop
from netalloc.workflow.rules.session import Session
from netalloc.workflow.scaffold import INSTALLED
from netalloc.workflow.store.reasons import in_brief, why_left_over

OUTPUT_FOLDERS = "figures", "results"
T = TypeVar("T")


class OwnFiles(NamedTuple):
    files: dict[str, str]  # a name in the archive → the file
    outputs: list[str]  # the files and folders among them that the user's rules can write again
    caveats: list[str]  # sentences on what is, or may be, left out


def own_outputs(session: Session) -> list[str]:
    """What the user's rules have written under figures/ and results/."""
    written = {file for rule in _rules(session) for file, _ in _written(rule)}
    return sorted(file for file in written if Path(os.path.relpath(file)).parts[0] in OUTPUT_FOLDERS)


def own_files(session: Session) -> OwnFiles:
    """One that cannot be packed stops the call."""
    root, inventory, needed = session.place.root, session.inventory, {}
    for path, use in _needed(session):
        name = _name_in_project(path, root)
        if name is None:
            stop(
                f"No archive was made: the workflow reads {path} {use}, which lies outside the project. "
                "Move it into the project's folder, and name it by a relative path."
            )
        needed[name] = path
    for path in given_config(session).command_line_files:  # their values are in the resolved config as well
        needed[_name_in_project(path, root) or f"provenance/config_files/{path.name}"] = path
    outputs = {os.path.relpath(file): Path(file) for file in own_outputs(session)}
    patterns = inventory.plans.config.archive.include
    included = {name: path for pattern in patterns for name, path in _included(pattern, root).items()}
    files, skipped = opened_folders(needed | outputs, with_hidden=True)
    more, more_skipped = opened_folders(included, with_hidden=False)
    # A pattern or a folder may take in results of ours, and those are packed only if they are current.
    outdated = {*map(str, inventory.outdated())}
    packed = {name: str(path) for name, path in (more | files).items() if name not in outdated}
    left_out = sorted({*skipped, *more_skipped} - packed.keys())
    # A file that the config names is taken as given, even if a rule's pattern matches it.
    remade = [name for name in outputs if name not in more]
    return OwnFiles(packed, remade, [*_caveats(session, left_out, packed)])


def _caveats(session: Session, skipped: list[str], packed: dict[str, str]) -> Iterator[str]:
    for rule in _rules(session):
        if rule.has_input_function and any(_written(rule)):
            yield (
                f"The rule {rule.name} has an input function. Any files that it finds by listing a folder "
                "are missing, unless archive.include names them."
            )
    if skipped:
        yield f"Not packed, being hidden or a link that leads nowhere or back: {', '.join(skipped)}."
    written = sorted({os.path.relpath(file) for rule in _rules(session) for file, _ in _written(rule)})
    elsewhere = [
        Path(file) for file in written if Path(file).parts[0] not in OUTPUT_FOLDERS and file not in packed
    ]
    if elsewhere:
        yield f"Not packed, being written by a rule outside figures/ and results/: {in_brief(elsewhere)}."


def _rules(session: Session) -> list[UserRule]:
    """As a module, netalloc packs itself, and not the workflow that loads it."""
    return [] if session.place.in_module else _known(session.snakemake.user_rules())


def given_config(session: Session) -> GivenConfig:
    return _known(session.snakemake.given_config())


def _known(answer: T | None) -> T:
    if answer is None:
        stop(
            "No archive was made: Snakemake does not tell which rules and config files are yours, so it "
            f"could be incomplete. Use a version that netalloc was tested with, and do not set {PLAIN}."
        )
    return answer


def _written(rule: UserRule) -> Iterator[tuple[str, dict[str, str]]]:
    """Each of its outputs that exists, with the wildcards that give it."""
    for pattern in rule.outputs:
        if not snakemake.io.get_wildcard_names(pattern):
            if os.path.exists(pattern):
                yield pattern, {}
            continue
        found = snakemake.io.glob_wildcards(pattern)._asdict()
        for values in zip(*found.values(), strict=True):
            wildcards = dict(zip(found, values, strict=True))
            if not Path(file := snakemake.io.apply_wildcards(pattern, wildcards)).name.startswith("."):
                yield file, wildcards


def _needed(session: Session) -> Iterator[tuple[Path, str]]:
    """The files without which the unpacked project would not build, each with what it is used as."""
    if session.place.in_module:
        return
    for name in _known(session.snakemake.snakefiles()):
        if "://" not in name and not _is_installed(Path(name)):
            yield Path(name), "as rules"
    yield from ((path, "as a config file") for path in given_config(session).directive_files)
    yield from ((path, "as a module") for path in _imported_from(session.place.root))
    inventory = session.inventory
    orphans = inventory.orphans()
    for rule, path in read_by_rules(session):
        if not path.exists() or session.snakemake.is_made_by_the_user(path):
            continue
        if path in orphans:
            stop(f"No archive was made because of the rule {rule}. {why_left_over(path)}")
        if not inventory.owns(path):
            yield from ((each, f"in the rule {rule}") for each in _with_its_imports(path))


def read_by_rules(session: Session, only_written: bool = False) -> Iterator[tuple[str, Path]]:
    """The scripts and inputs of the user's rules, each with the rule's name.

    Outputs that exist give the wildcards, also to the rules before theirs, whose outputs may be gone.
    """
    rules = _rules(session)
    jobs = [(rule, wildcards, [rule.name]) for rule in rules for _, wildcards in _written(rule)]
    jobs += [] if only_written else [(rule, {}, [rule.name]) for rule in rules]
    seen = set()
    for rule, wildcards, chain in jobs:  # which grows
        for pattern in (*rule.sources, *rule.inputs):
            if not snakemake.io.get_wildcard_names(pattern) <= wildcards.keys():
                continue
            file = snakemake.io.apply_wildcards(pattern, wildcards)
            if (rule.name, file) not in seen:
                seen.add((rule.name, file))
                yield rule.name, Path(file)
                # No rule comes twice in a chain: one like {x}.gz → {x} would lengthen a name for ever.
                jobs += [
                    (maker, match.groupdict(), [*chain, maker.name])
                    for maker in rules
                    for output in maker.outputs
                    if maker.name not in chain
                    and (match := re.match(snakemake.io.regex_from_filepattern(output), file))
                ]


def _is_installed(path: Path) -> bool:
    """Whether it is one of netalloc's own rules, which every archive has."""
    return any(path.resolve().is_relative_to(TEMPLATE / name) for name in INSTALLED)


def _imported_from(root: Path) -> Iterator[Path]:
    """The project's own Python modules that the Snakefile has imported."""
    for name, module in list(sys.modules.items()):
        file = Path(getattr(module, "__dict__", {}).get("__file__") or "/")
        is_library = "site-packages" in file.parts or any(
            map(file.is_relative_to, (sys.prefix, sys.base_prefix))
        )
        if (
            file.suffix == ".py"
            and file.is_relative_to(root)
            and not is_library
            and name.split(".")[0] != "netalloc"
        ):
            yield file


def _with_its_imports(script: Path) -> list[Path]:
    """A Python script needs the user's modules that it imports. A package may read any of its own files."""
    try:
        files = files_of(script)
    except ValueError:  # its own job will say what is wrong with it
        return [script]
    return [script, *(file.parent if file.name == "__init__.py" else file for file in files[1:])]


def _name_in_project(path: Path, root: Path) -> str | None:
    """Under `-d`, the archive joins the working directory and the project's folder."""
    for place in Path(os.path.abspath(path)), path.resolve():
        for folder in sorted([Path.cwd(), root], key=lambda each: -len(each.parts)):
            if place.is_relative_to(folder) and place != folder:
                return str(place.relative_to(folder))
    return None


def _included(pattern: str, root: Path) -> dict[str, Path]:
    """What one pattern of `archive.include` names. Earlier archives are never packed."""
    if Path(pattern).is_absolute() or ".." in Path(pattern).parts:
        stop(f"Bad config. archive.include: {pattern} leads outside the project; give a path within it.")
    found = {
        os.path.normpath(name): folder / name
        for folder in (root, Path.cwd())
        for name in glob.glob(pattern, root_dir=folder, recursive=True)
        if Path(name).parts[:1] not in [("archives",), ()]
    }
    if not found:
        stop(f"Bad config. archive.include: {pattern} matches no file in the project.")
    return found
