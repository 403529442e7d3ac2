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
from netalloc.util.sources import HAS_SOURCE, PACKAGE, source_bytes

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
    """Return a short hash of a text.

    The names of stored files and the seeds of samples come from it, so it must never change.
    """
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def code_digest(*modules: str) -> str:
    """Return a hash that changes with the code of these modules, or of any netalloc module they import."""
    if not HAS_SOURCE:
        raise ImportError(
            f"netalloc needs its source as plain files, but was imported from {PACKAGE}. Install it with pip."
        )
    return digest("\0".join(map(_code_that_runs, reachable_modules(*modules))))


def numbers_digest(*modules: str) -> str:
    """Return a hash of the code that decides the numbers which these modules compute."""
    return code_digest(*modules)


def reachable_modules(*modules: str) -> list[str]:
    """Return the given modules and every netalloc module that they can import, directly or not, sorted."""
    found: set[str] = set()
    pending = set(modules)
    while pending:
        found |= pending
        pending = {name for module in pending for name in _imports(module)} - found
    return sorted(found)


def code_only(text: str) -> str:
    """Return Python source without comments, docstrings and blank lines, with each string on one line."""

    def drop_comment_or_flatten_string(token: re.Match[str]) -> str:
        """Replace a matched comment of Python source by nothing, and put a matched string on one line."""
        return "" if token[0].startswith("#") else token[0].replace("\n", "\\n")

    lines = (
        line.rstrip() for line in _COMMENT_OR_STRING.sub(drop_comment_or_flatten_string, text).split("\n")
    )
    return _DOCSTRING.sub(r"\1", "".join(f"{line}\n" for line in lines if line))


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
    for name in re.findall(r"netalloc[\w.]*", " ".join(_IMPORT_BY_NAME.findall(code))):
        named |= _with_lazy_members(name)
    named = {NEW_PATHS.get(name, name) for name in named}
    return frozenset(filter(_source_path, named))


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
