"""Digests of source code, which tie stored results and compiled kernels to the code that made them.

The digest of a module covers its code and that of every netalloc module that it can import. Comments,
docstrings and blank lines do not count, so editing them solves nothing again. Runs and graphs are named by
`numbers_digest`, which also leaves out the words of error messages and descriptions.

The source is searched with patterns, and never imported or parsed. Planning may not import numba, and a
syntax tree would differ between versions of Python and take ten times as long at the start of every job.

A module that imports others by a computed name lists them in a constant `BY_NAME`, so that they count too.
There, "netalloc.package.*" stands for every module of a package.
"""

import hashlib
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

from netalloc.util.code_text import code_only, without_words
from netalloc.util.moved import NEW_PATHS
from netalloc.util.sources import HAS_SOURCE, PACKAGE, source_bytes

_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n)*", re.M)
_FROM_IMPORT = re.compile(r"from\s+(netalloc[\w.]*|\.[\w.]*)\s+import\s*(\([^)]*\)|[^;\n]*)")
_PLAIN_IMPORT = re.compile(r"(?:^|[;:])[ \t]*import\s([^;\n]*netalloc[^;\n]*)", re.M)
_IMPORT_BY_NAME = re.compile(r"^BY_NAME = (?:\([^)]*\)|.*)|import_module\(\s*[\"']netalloc[\w.]*[\"']", re.M)
_LAZY_PACKAGE = re.compile(r"__all__ = \[([^]]*)\]\n__getattr__ = on_first_use\(([^)]*)\)")


def digest(text: str) -> str:
    """Return a short hash of a text.

    The names of stored files and the seeds of samples come from it, so it must never change.
    """
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def code_digest(*modules: str) -> str:
    """Return a hash that changes with the code of these modules, or of any netalloc module they import."""
    return _digest_of_modules(modules, _code_that_runs)


@cache
def numbers_digest(*modules: str) -> str:
    """Return a hash of the code that decides the numbers which these modules compute.

    It is `code_digest` without the text of error messages and warnings, the descriptions in `VARIABLES`, and
    an ensemble's `title`. So no code may decide a stored number from one of those.
    """
    return _digest_of_modules(modules, _code_without_words)


def _digest_of_modules(modules: tuple[str, ...], code_of: Callable[[str], str]) -> str:
    """Return a hash of what `code_of` gives for these modules, and for all that they can import."""
    if not HAS_SOURCE:
        raise ImportError(
            f"netalloc needs its source as plain files, but was imported from {PACKAGE}. Install it with pip."
        )
    return digest("\0".join(map(code_of, reachable_modules(*modules))))


def reachable_modules(*modules: str) -> list[str]:
    """Return the given modules and every netalloc module that they can import, directly or not, sorted."""
    found: set[str] = set()
    pending = set(modules)
    while pending:
        found |= pending
        pending = {name for module in pending for name in _imports(module)} - found
    return sorted(found)


@cache
def _source_path(module: str) -> Path | None:
    """Return the source file of a netalloc module or package, or None if there is no such module."""
    place = PACKAGE.joinpath(*module.split(".")[1:])
    return next((path for path in (place / "__init__.py", place.with_suffix(".py")) if path.is_file()), None)


@cache
def _code(module: str) -> str:
    """Return a netalloc module's source without comments and docstrings, or "" if it does not exist."""
    path = _source_path(module)
    if path is None:
        return ""
    return code_only(source_bytes(path).decode("utf-8-sig").replace("\r\n", "\n"))


@cache
def _code_that_runs(module: str) -> str:
    """Return the part of a module's code that its digest covers.

    Imports for type checking are left out. So is a package's list of lazy public names, which counts only
    through the modules that the names in use lead to.
    """
    return _LAZY_PACKAGE.sub("", _FOR_TYPES_ONLY.sub("", _code(module)))


@cache
def _code_without_words(module: str) -> str:
    """Return the part of a module's code that `numbers_digest` covers."""
    return without_words(_code_that_runs(module))


@cache
def _imports(module: str) -> frozenset[str]:
    """Return the netalloc modules that a module imports itself, and its parent, which Python loads first."""
    path, parent = _source_path(module), module.rpartition(".")[0]
    package = module if path and path.name == "__init__.py" else parent
    code = _FOR_TYPES_ONLY.sub("", _code(module)).replace("\\\n", " ")
    named = {parent} if parent else set()
    for source, members in _FROM_IMPORT.findall(code):
        named |= _modules_of_from_import(_absolute_module(source, package), members)
    for statement in _PLAIN_IMPORT.findall(code):
        for name, alias in re.findall(r"(netalloc[\w.]*)( as)?", statement):
            if alias:
                named |= _with_lazy_members(name)
            else:  # the statement binds the name `netalloc` itself
                named |= {name} | _with_lazy_members("netalloc")
    for name in re.findall(r"netalloc[\w.*]*", " ".join(_IMPORT_BY_NAME.findall(code))):
        named |= _modules_in(name.removesuffix(".*")) if name.endswith(".*") else _with_lazy_members(name)
    named = {NEW_PATHS.get(name, name) for name in named}
    return frozenset(filter(_source_path, named))


def _modules_in(package: str) -> set[str]:
    """Return the names of the modules that lie directly in a netalloc package."""
    folder = PACKAGE.joinpath(*package.split(".")[1:])
    return {f"{package}.{path.stem}" for path in folder.glob("[!_.]*.py")}


def _absolute_module(source: str, package: str) -> str:
    """Return the full name of the module that `from source import …` means inside `package`."""
    dots = len(source) - len(source.lstrip("."))
    if not dots:
        return source
    return f"{package.rsplit('.', dots - 1)[0]}.{source[dots:]}".rstrip(".")


def _modules_of_from_import(source: str, members: str) -> set[str]:
    """Return the names of the modules that `from source import members` may load.

    Some may be no modules at all; the caller drops those.
    """
    named = _with_lazy_members(source) if "*" in members else {source}
    for member in re.findall(r"(\w+)(?: as \w+)?", members):
        if member in _lazy_homes(source):
            named |= _with_lazy_members(_lazy_homes(source)[member])
        elif member.islower():  # a class is no module, even where the file system ignores case
            named |= _with_lazy_members(f"{source}.{member}")
    return named


@cache
def _lazy_homes(module: str) -> dict[str, str]:
    """Map each public name that a package imports on first use to the module that defines it; see `lazy`."""
    listed = _LAZY_PACKAGE.search(_code(module))
    if not listed:
        return {}
    public = re.findall(r"\w+", listed[1])
    homes = dict(re.findall(r'(\w+)="([\w.]+)"', listed[2]))
    return {name: f"{module}.{homes.get(name, name)}" for name in public}


def _with_lazy_members(module: str) -> set[str]:
    """Return a module's name, and those of all the modules that its lazy public names can load.

    Whoever holds a package can ask it for any of its names, so all their modules count.
    """
    modules = {module}
    for home in _lazy_homes(module).values():
        modules |= _with_lazy_members(home)
    return modules
