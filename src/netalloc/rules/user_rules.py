"""Which of the user's own files an archive needs: what their rules are read from, read and have written."""

import ast
import glob
import os
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TypeVar

import snakemake.io

from netalloc.archive.scaffold import INSTALLED, files_under
from netalloc.plan.reasons import why_left_over
from netalloc.rules.conveniences import PLAIN, GivenConfig, UserRule
from netalloc.rules.refusals import stop
from netalloc.rules.session import Session
from netalloc.workflow_files import TEMPLATE

OUTPUT_FOLDERS = "figures", "results"
T = TypeVar("T")


def own_outputs(session: Session) -> list[str]:
    """What the user's rules have written under figures/ and results/."""
    written = {file for rule in _rules(session) for file, _ in _written(rule)}
    return sorted(file for file in written if Path(os.path.relpath(file)).parts[0] in OUTPUT_FOLDERS)


def own_files(session: Session) -> dict[str, str]:
    """Each file to pack, by its name in the archive. One that cannot be packed stops the call."""
    root, inventory, files = session.place.root, session.inventory, {}
    for path, use in _needed(session):
        name = _name_in_project(path, root)
        if name is None:
            stop(
                f"No archive was made: the workflow reads {path} {use}, which lies outside the project. "
                "Move it into the project's folder, and name it by a relative path."
            )
        files[name] = str(path)
    for path in given_config(session).command_line_files:  # their values are in the resolved config as well
        files[_name_in_project(path, root) or f"provenance/config_files/{path.name}"] = str(path)
    for pattern in inventory.plans.config.archive.include:
        files |= _included(pattern, root)
    files |= {os.path.relpath(file): file for file in own_outputs(session)}
    # A pattern or a folder may take in results of ours, and those are packed only if they are current.
    outdated = {*map(str, inventory.outdated())}
    return {name: path for name, path in _without_folders(files) if name not in outdated}


def _without_folders(files: dict[str, str]) -> Iterator[tuple[str, str]]:
    for name, path in files.items():
        if Path(path).is_dir():
            yield from ((str(name / file), str(path / file)) for file in files_under(Path(path), ""))
        else:
            yield name, path


def unfollowed_rules(session: Session) -> list[str]:
    """Those that have run, and whose inputs we cannot list because a function gives them."""
    return [rule.name for rule in _rules(session) if rule.has_input_function and any(_written(rule))]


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
    """The scripts and inputs of the user's rules, each with the rule's name. Outputs give the wildcards."""
    for rule in _rules(session):
        written = [wildcards for _, wildcards in _written(rule)]
        for wildcards in written if only_written else [{}, *written]:
            for pattern in (*rule.sources, *rule.inputs):
                if snakemake.io.get_wildcard_names(pattern) <= wildcards.keys():
                    yield rule.name, Path(snakemake.io.apply_wildcards(pattern, wildcards))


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
    """A Python script needs the modules beside it that it imports, and theirs."""
    found = [script]
    for path in found:  # which grows
        if path.suffix != ".py":
            continue
        try:
            nodes = list(ast.walk(ast.parse(path.read_bytes())))
        except SyntaxError:  # its own job will say so
            continue
        names = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
        names += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module]
        for name in (name.split(".")[0] for name in names):
            beside = script.with_name(f"{name}.py"), script.with_name(name)
            found += [
                each
                for each in beside
                if each not in found and (each.is_file() or (each / "__init__.py").exists())
            ]
    return found


def _name_in_project(path: Path, root: Path) -> str | None:
    """Under `-d`, the archive joins the working directory and the project's folder."""
    for place in Path(os.path.abspath(path)), path.resolve():
        for folder in sorted([Path.cwd(), root], key=lambda each: -len(each.parts)):
            if place.is_relative_to(folder) and place != folder:
                return str(place.relative_to(folder))
    return None


def _included(pattern: str, root: Path) -> dict[str, str]:
    """What one pattern of `archive.include` names. Earlier archives are never packed."""
    if Path(pattern).is_absolute() or ".." in Path(pattern).parts:
        stop(f"Bad config. archive.include: {pattern} leads outside the project; give a path within it.")
    found = {
        os.path.normpath(name): str(folder / name)
        for folder in (root, Path.cwd())
        for name in glob.glob(pattern, root_dir=folder, recursive=True)
        if Path(name).parts[:1] not in [("archives",), ()]
    }
    if not found:
        stop(f"Bad config. archive.include: {pattern} matches no file in the project.")
    return found
