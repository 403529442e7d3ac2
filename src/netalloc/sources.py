"""Fingerprints of source code, which tie stored results and compiled kernels to the code that made them.

Comments, docstrings and blank lines do not count. Patterns find them: a syntax tree would differ between
versions of Python, and take ten times as long at the start of every job.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
_TOKEN = re.compile(
    r'''#.*|"""(?:[^"\\]+|\\[\s\S]|"(?!""))*+"""|\'\'\'(?:[^'\\]+|\\[\s\S]|'(?!''))*+\'\'\''''
    r"""|"(?:[^"\\\n]|\\[\s\S])*"|'(?:[^'\\\n]|\\[\s\S])*'"""
)
_DOCSTRING = re.compile(r'(\A|^ *(?:def |class |\)).*:\n) *r?""".*"""(?:\n|\Z)', re.M)
_FOR_TYPES_ONLY = re.compile(r"^if TYPE_CHECKING:\n(?: .*\n)*", re.M)
_IMPORT = re.compile(r"^ *(?:from (netalloc[\w.]*|\.[\w.]*) import (\([^)]*\)|.*)|import (netalloc.*))", re.M)


def code_only(text: str) -> str:
    """The text without comments, docstrings and blank lines, and with each string on one line."""
    text = _TOKEN.sub(lambda token: "" if token[0][0] == "#" else token[0].replace("\n", "\\n"), text)
    lines = (line.rstrip() for line in text.split("\n"))
    return _DOCSTRING.sub(r"\1", "".join(f"{line}\n" for line in lines if line))


@cache
def _path(module: str) -> Path:
    place = PACKAGE.joinpath(*module.split(".")[1:])
    return place / "__init__.py" if (place / "__init__.py").is_file() else place.with_suffix(".py")


@cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    path = _path(module)
    code = code_only(path.read_text(encoding="utf-8-sig"))
    folder = ["netalloc", *path.parent.relative_to(PACKAGE).parts]
    named = set()
    for parent, members, plain in _IMPORT.findall(_FOR_TYPES_ONLY.sub("", code)):
        named |= set(re.findall(r"netalloc[\w.]*", plain))
        if dots := len(parent) - len(parent.lstrip(".")):
            parent = ".".join([*folder[: len(folder) + 1 - dots], parent[dots:]]).rstrip(".")
        for member in re.findall(r"(\w+)(?: as \w+)?", members):
            named.add(_home(parent, member))
    return code, frozenset(name for name in named if _path(name).is_file())


def _home(parent: str, member: str) -> str:
    """The module that `from parent import member` reads, which a package may import on first use."""
    if _path(parent).name != "__init__.py":
        return parent
    if member.islower() and _path(f"{parent}.{member}").is_file():
        return f"{parent}.{member}"
    lazy = re.search(rf'\b{member}="([\w.]+)"', _path(parent).read_text(encoding="utf-8-sig"))
    return f"{parent}.{lazy[1]}" if lazy and _path(f"{parent}.{lazy[1]}").is_file() else parent


def imported_by(*modules: str) -> list[str]:
    """The given modules and every netalloc module they import, directly or not."""
    found: set[str] = set()
    pending = set(modules)
    while pending:
        found |= pending
        pending = {name for module in pending for name in _read(module)[1]} - found
    return sorted(found)


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def fingerprint(*modules: str) -> str:
    """A digest that changes with the code of these modules, or of anything they import."""
    return digest("\0".join(_read(module)[0] for module in imported_by(*modules)))
