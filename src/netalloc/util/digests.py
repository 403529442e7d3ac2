"""Digests of source code, which tie stored results and compiled kernels to the code that made them.

The digest of a module covers its code and that of every netalloc module that it can import. Comments,
docstrings and blank lines do not count, so editing them solves nothing again.

The source is searched with patterns, and never imported or parsed. Planning may not import numba, and a
syntax tree would differ between versions of Python and take ten times as long at the start of every job.

A module that imports others by a computed name lists them in a constant `BY_NAME`, so that they count too.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

from netalloc.util.moved import NEW_PATHS
from netalloc.util.sources import HAS_SOURCE, PACKAGE, content

# Strings are matched along with comments, so that a # inside one is left alone.
_COMMENT_OR_STRING = re.compile(
    "|".join(
        [
            r"#.*",
            # A possessive *+ would be plainer, but fails beside a lookahead before Python 3.11.5.
            r'"{3}[^"\\]*(?:(?:\\[\s\S]|"(?!""))[^"\\]*)*"{3}',
            r"'{3}[^'\\]*(?:(?:\\[\s\S]|'(?!''))[^'\\]*)*'{3}",
            r'"(?:[^"\\\n]|\\[\s\S])*"',
            r"'(?:[^'\\\n]|\\[\s\S])*'",
        ]
    )
)
# A string that opens the file, or follows the line that ends a `def` or `class`.
_DOCSTRING = re.compile(r'(\A|^ *(?:def |class |\)).*:\n) *r?""".*"""(?:\n|\Z)', re.M)
_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n)*", re.M)
_FROM_IMPORT = re.compile(r"from\s+(netalloc[\w.]*|\.[\w.]*)\s+import\s*(\([^)]*\)|[^;\n]*)")
_PLAIN_IMPORT = re.compile(r"(?:^|[;:])[ \t]*import\s([^;\n]*netalloc[^;\n]*)", re.M)
_IMPORT_BY_NAME = re.compile(r"^BY_NAME = (?:\([^)]*\)|.*)|import_module\(\s*[\"']netalloc[\w.]*[\"']", re.M)
_LAZY_PACKAGE = re.compile(r"__all__ = \[([^]]*)\]\n__getattr__ = on_first_use\(([^)]*)\)")


def digest(text: str) -> str:
    """A short hash. Names of stored files and the seeds of samples come from it, so it must never change."""
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def code_digest(*modules: str) -> str:
    """A digest that changes with the code of these modules, or of anything that they import."""
    if not HAS_SOURCE:
        raise ImportError(
            f"netalloc needs its source as plain files, but was imported from {PACKAGE}. Install it with pip."
        )
    return digest("\0".join(map(_code_that_runs, imported_by(*modules))))


def imported_by(*modules: str) -> list[str]:
    """The given modules and every netalloc module that they can import, directly or not."""
    found: set[str] = set()
    pending = set(modules)
    while pending:
        found |= pending
        pending = {name for module in pending for name in _imports(module)} - found
    return sorted(found)


def code_only(text: str) -> str:
    """The text without comments, docstrings and blank lines, and with each string on one line."""

    def shortened(token: re.Match[str]) -> str:
        return "" if token[0].startswith("#") else token[0].replace("\n", "\\n")

    lines = (line.rstrip() for line in _COMMENT_OR_STRING.sub(shortened, text).split("\n"))
    return _DOCSTRING.sub(r"\1", "".join(f"{line}\n" for line in lines if line))


@cache
def _path(module: str) -> Path | None:
    """None if there is no such module."""
    place = PACKAGE.joinpath(*module.split(".")[1:])
    return next((path for path in (place / "__init__.py", place.with_suffix(".py")) if path.is_file()), None)


@cache
def _code(module: str) -> str:
    path = _path(module)
    return code_only(content(path).decode("utf-8-sig").replace("\r\n", "\n")) if path else ""


@cache
def _code_that_runs(module: str) -> str:
    """A package's list of public names counts only through the modules that the names in use lead to."""
    return _LAZY_PACKAGE.sub("", _FOR_TYPES_ONLY.sub("", _code(module)))


@cache
def _imports(module: str) -> frozenset[str]:
    """The modules that this one names itself, and its parent, which Python imports first."""
    path, parent = _path(module), module.rpartition(".")[0]
    package = module if path and path.name == "__init__.py" else parent
    code = _FOR_TYPES_ONLY.sub("", _code(module)).replace("\\\n", " ")
    named = {parent} if parent else set()
    for source, members in _FROM_IMPORT.findall(code):
        named |= _brought_by_from(_absolute(source, package), members)
    for statement in _PLAIN_IMPORT.findall(code):
        for name, alias in re.findall(r"(netalloc[\w.]*)( as)?", statement):
            # Without an alias, the statement binds the name `netalloc` itself.
            named |= _with_lazy_members(name) if alias else {name} | _with_lazy_members("netalloc")
    for name in re.findall(r"netalloc[\w.]*", " ".join(_IMPORT_BY_NAME.findall(code))):
        named |= _with_lazy_members(name)
    named = {NEW_PATHS.get(name, name) for name in named}
    return frozenset(filter(_path, named))


def _absolute(source: str, package: str) -> str:
    """The module that `from source import …` means, inside this package."""
    dots = len(source) - len(source.lstrip("."))
    if not dots:
        return source
    return f"{package.rsplit('.', dots - 1)[0]}.{source[dots:]}".rstrip(".")


def _brought_by_from(source: str, members: str) -> set[str]:
    """What `from source import members` may load. Names that are no modules are dropped later."""
    named = _with_lazy_members(source) if "*" in members else {source}
    for member in re.findall(r"(\w+)(?: as \w+)?", members):
        if member in _lazy_homes(source):
            named |= _with_lazy_members(_lazy_homes(source)[member])
        elif member.islower():  # a class is no module, even where the file system ignores case
            named |= _with_lazy_members(f"{source}.{member}")
    return named


@cache
def _lazy_homes(module: str) -> dict[str, str]:
    """The public names that a package imports on first use, each with its module; see `lazy`."""
    listed = _LAZY_PACKAGE.search(_code(module))
    if not listed:
        return {}
    public = re.findall(r"\w+", listed[1])
    homes = dict(re.findall(r'(\w+)="([\w.]+)"', listed[2]))
    return {name: f"{module}.{homes.get(name, name)}" for name in public}


def _with_lazy_members(module: str) -> set[str]:
    """Whoever holds a package can ask it for any of its names, so all their modules count."""
    return {module}.union(*map(_with_lazy_members, _lazy_homes(module).values()))
