"""Make an archive installable: write its pyproject.toml, and pin the packages that it needs."""

import json
import platform
import re
import tomllib
from collections import deque
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from netalloc.util.workflow_files import TEMPLATE

_CODE_SUFFIXES = ".py", ".smk", ".ipynb"
# A Snakefile is no Python, and a notebook has its lines in quotes, so neither can be parsed.
_IMPORT = re.compile(r'^[ \t"]*(?:from[ \t]+(\w+)[\w.]*[ \t]+import\b|import[ \t]+([\w., \t]+))', re.M)


def _shipped_pyproject() -> dict[str, dict[str, object]]:
    """Return netalloc's own pyproject.toml, parsed."""
    return tomllib.loads((TEMPLATE / "pyproject.toml").read_text(encoding="utf-8"))


def pyproject_text(template_files: Iterable[str]) -> str:
    """Return an archive's pyproject.toml, which is netalloc's own without its authors, README and tools.

    `template_files` lie outside src/, yet belong in the wheel.
    """
    shipped = _shipped_pyproject()
    project = dict(shipped["project"])
    project.pop("authors", None)
    project.pop("readme", None)
    tables = {
        "build-system": shipped["build-system"],
        "project": {key: value for key, value in project.items() if not isinstance(value, dict)},
        **{f"project.{key}": value for key, value in project.items() if isinstance(value, dict)},
        "tool.hatch.build": {"ignore-vcs": True},  # of a repository that the archive is unpacked in
        "tool.hatch.build.targets.wheel.force-include": {
            name: f"netalloc/template/{name}" for name in template_files
        },
    }
    # Strings, their lists and booleans are written alike in JSON and TOML.
    sections = []
    for name, table in tables.items():
        lines = [f"{json.dumps(key)} = {json.dumps(value)}\n" for key, value in table.items()]
        sections.append(f"[{name}]\n" + "".join(lines))
    return "\n".join(sections)


def pinned_requirements(optional: Iterable[str], user_files: Iterable[Path]) -> str:
    """Return a requirements file that pins every package that an archive needs to its installed version.

    These are netalloc's dependencies, the `optional` packages, what `user_files` import, and the dependencies
    of all those.
    """
    dependencies = _shipped_pyproject()["project"]["dependencies"]
    assert isinstance(dependencies, list)
    imported = {module for file in user_files for module in _modules_imported_by(file)}
    providers = metadata.packages_distributions() if imported else {}
    wanted = [*dependencies, *optional]
    for module in imported:
        wanted += providers.get(module, [])
    versions = _installed_versions([Requirement(text) for text in wanted])
    lines = [f"{name}=={version}\n" for name, version in sorted(versions.items())]
    return f"# Python {platform.python_version()}\n" + "".join(lines)


def _modules_imported_by(file: Path) -> Iterator[str]:
    """Yield the top-level modules that a script, notebook or Snakefile imports. Other files give none."""
    if file.suffix in _CODE_SUFFIXES or file.name == "Snakefile":
        for source, names in _IMPORT.findall(file.read_text(encoding="utf-8", errors="replace")):
            if source:  # from a.b import c
                yield source
            else:  # import a.b, c
                yield from re.findall(r"(?:^|,)\s*(\w+)", names)


def _installed_versions(wanted: list[Requirement]) -> dict[str, str]:
    """Return the installed version of each wanted package and of all that it depends on, by name.

    netalloc itself, and packages that are not installed, are left out.
    """
    versions: dict[str, str] = {}
    seen: set[tuple[str, str]] = set()  # (package, extra), where "" is the package without extras
    pending = deque(wanted)
    while pending:
        requirement = pending.popleft()
        name = canonicalize_name(requirement.name)
        installed = next(iter(metadata.distributions(name=name)), None)
        if installed is None or name == "netalloc":
            continue
        versions[name] = installed.version
        for extra in "", *requirement.extras:
            if (name, extra) not in seen:
                seen.add((name, extra))
                for dependency in map(Requirement, installed.requires or []):
                    if not dependency.marker or dependency.marker.evaluate({"extra": extra}):
                        pending.append(dependency)
    return versions
