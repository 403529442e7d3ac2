"""Make an archive installable: write its pyproject.toml, and pin the packages that it needs."""

import json
import platform
import re
import sys
import tomllib
from collections import deque
from collections.abc import Iterable, Iterator
from importlib import metadata
from importlib.util import find_spec
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from netalloc.util.workflow_files import TEMPLATE

_DIRECT_URL = "direct_url.json"  # where an installer records a source that is no index (PEP 610)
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
    of all those. A package that came from no index gets a comment in place of a pin, since a stranger may own
    its name there.
    """
    comments, pins = [f"# Python {platform.python_version()}\n"], []
    for name, package in _needed_packages(optional, user_files).items():
        if origin := _origin_outside_index(package):
            comments.append(f"# Not pinned: {name} {package.version}, which was installed from {origin}.\n")
        else:
            pins.append(f"{name}=={package.version}\n")
    return "".join(comments + pins)


def unpinned_packages(optional: Iterable[str], user_files: Iterable[Path]) -> list[str]:
    """Return a caveat for the archive on each needed package that `pinned_requirements` cannot pin."""
    caveats = []
    for name, package in _needed_packages(optional, user_files).items():
        if origin := _origin_outside_index(package):
            caveats.append(
                f"The package {name} {package.version} is not pinned, since it was installed from {origin}. "
                "Install it from its source before the pinned packages; on an index, its name may be a "
                "stranger's."
            )
    return caveats


def _needed_packages(optional: Iterable[str], user_files: Iterable[Path]) -> dict[str, metadata.Distribution]:
    """Return the installed packages that an archive needs, by name and in the order of their names."""
    dependencies = _shipped_pyproject()["project"]["dependencies"]
    assert isinstance(dependencies, list)
    imported = {module for file in user_files for module in _modules_imported_by(file)}
    wanted = [*dependencies, *optional, *_providers_of(imported)]
    packages = _with_dependencies([Requirement(text) for text in wanted])
    return {name: packages[name] for name in sorted(packages)}


def _providers_of(modules: set[str]) -> list[str]:
    """Return the names of the installed packages that provide these top-level modules."""
    if not modules:
        return []
    listed = metadata.packages_distributions()
    names = [name for module in modules for name in listed.get(module, [])]
    # An editable install need not list its modules, so they are known by the folder that they lie in.
    editable = _editable_packages()
    for module in modules - listed.keys() - sys.stdlib_module_names:
        for place in _places_of(module):
            owners = [editable[folder] for folder in (place, *place.parents) if folder in editable]
            names += owners[:1]  # the innermost, if one project lies inside another
    return names


def _editable_packages() -> dict[Path, str]:
    """Return the name of each package that is installed as editable, by the folder of its project."""
    names = {}
    for package in metadata.distributions():
        try:
            record = json.loads(package.read_text(_DIRECT_URL) or "{}")
            if record["dir_info"]["editable"]:
                names[Path(url2pathname(urlsplit(record["url"]).path)).resolve()] = package.name
        except (KeyError, TypeError, ValueError):  # it is not editable, or its record is damaged
            continue
    return names


def _places_of(module: str) -> list[Path]:
    """Return the file or the folders from which a top-level module would be imported, without running it."""
    try:
        spec = find_spec(module)
    except (ImportError, ValueError):  # `__main__`, for one, may have no spec
        return []
    if spec is None:
        return []
    places = [spec.origin] if spec.origin and spec.has_location else spec.submodule_search_locations or []
    return [Path(place).resolve() for place in places]


def _origin_outside_index(package: metadata.Distribution) -> str:
    """Return in words where a package was installed from, such as "a local folder", or "" if from an index.

    The words hold no address, since a URL may have a password or a token in any of its parts.
    """
    if (package.read_text("INSTALLER") or "").strip() == "conda":
        return ""  # its record names the folder in which conda's channel built it
    record = package.read_text(_DIRECT_URL)
    if record is None:
        # `setup.py develop` writes no such record, and leaves an egg-info in the project's own folder.
        is_egg_info = package.read_text("METADATA") is None
        is_in_site = Path(str(package.locate_file(""))).name in ("site-packages", "dist-packages")
        return "a local folder" if is_egg_info and not is_in_site else ""
    try:
        fields = json.loads(record)
        if "vcs_info" in fields:
            return "a version-control repository"
        if "dir_info" in fields:
            return "a local folder"
        return "a local file" if fields["url"].startswith("file:") else "a URL"
    except (AttributeError, KeyError, TypeError, ValueError):  # the record is damaged
        return "an unknown place"


def _modules_imported_by(file: Path) -> Iterator[str]:
    """Yield the top-level modules that a script, notebook or Snakefile imports. Other files give none."""
    if file.suffix in _CODE_SUFFIXES or file.name == "Snakefile":
        for source, names in _IMPORT.findall(file.read_text(encoding="utf-8", errors="replace")):
            if source:  # from a.b import c
                yield source
            else:  # import a.b, c
                yield from re.findall(r"(?:^|,)\s*(\w+)", names)


def _with_dependencies(wanted: list[Requirement]) -> dict[str, metadata.Distribution]:
    """Return each wanted package as it is installed, and all that it depends on, by name.

    netalloc itself, and packages that are not installed, are left out.
    """
    packages: dict[str, metadata.Distribution] = {}
    seen: set[tuple[str, str]] = set()  # (package, extra), where "" is the package without extras
    pending = deque(wanted)
    while pending:
        requirement = pending.popleft()
        name = canonicalize_name(requirement.name)
        installed = next(iter(metadata.distributions(name=name)), None)
        if installed is None or name == "netalloc":
            continue
        packages[name] = installed
        for extra in "", *requirement.extras:
            if (name, extra) not in seen:
                seen.add((name, extra))
                for dependency in map(Requirement, installed.requires or []):
                    if not dependency.marker or dependency.marker.evaluate({"extra": extra}):
                        pending.append(dependency)
    return packages
