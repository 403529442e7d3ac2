"""What makes an archive installable: its pyproject.toml, and the versions of the packages that it needs."""

import json
import platform
import re
import tomllib
from collections.abc import Iterable, Iterator
from importlib import metadata
from pathlib import Path

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from netalloc.util.workflow_files import TEMPLATE

_CODE = ".py", ".smk", ".ipynb"
# A Snakefile is no Python, and a notebook has its lines in quotes, so neither can be parsed.
_IMPORT = re.compile(r'^[ \t"]*(?:from[ \t]+(\w+)[\w.]*[ \t]+import\b|import[ \t]+([\w., \t]+))', re.M)


def _shipped() -> dict[str, dict[str, object]]:
    return tomllib.loads((TEMPLATE / "pyproject.toml").read_text(encoding="utf-8"))


def pyproject(template_files: Iterable[str]) -> str:
    """netalloc's own, without its README and tools. `template_files` lie outside src/, yet belong to it."""
    shipped = _shipped()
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
    return "\n".join(
        f"[{name}]\n" + "".join(f"{json.dumps(key)} = {json.dumps(value)}\n" for key, value in table.items())
        for name, table in tables.items()
    )


def pins(optional: Iterable[str], user_files: Iterable[Path]) -> str:
    """The installed versions of our dependencies, these others and the user's imports, and all of theirs."""
    dependencies = _shipped()["project"]["dependencies"]
    assert isinstance(dependencies, list)
    imported = {module for file in user_files for module in _imported_by(file)}
    providers = metadata.packages_distributions() if imported else {}
    wanted = [*dependencies, *optional, *(name for each in imported for name in providers.get(each, []))]
    versions = _with_their_dependencies([*map(Requirement, wanted)])
    lines = [f"{name}=={version}\n" for name, version in sorted(versions.items())]
    return f"# Python {platform.python_version()}\n" + "".join(lines)


def _imported_by(file: Path) -> Iterator[str]:
    if file.suffix in _CODE or file.name == "Snakefile":
        for source, names in _IMPORT.findall(file.read_text(encoding="utf-8", errors="replace")):
            yield from [source] if source else re.findall(r"(?:^|,)\s*(\w+)", names)


def _with_their_dependencies(wanted: list[Requirement]) -> dict[str, str]:
    versions: dict[str, str] = {}
    seen: set[tuple[str, str]] = set()
    for requirement in wanted:  # which grows
        name = canonicalize_name(requirement.name)
        installed = next(iter(metadata.distributions(name=name)), None)
        if installed is None or name == "netalloc":
            continue
        versions[name] = installed.version
        for extra in "", *requirement.extras:
            if (name, extra) not in seen:
                seen.add((name, extra))
                needs = map(Requirement, installed.requires or [])
                wanted += [
                    each for each in needs if not each.marker or each.marker.evaluate({"extra": extra})
                ]
    return versions
