"""Fingerprints of source code, which tie stored results and compiled kernels to the code that made them."""

import hashlib
import re
from functools import cache
from pathlib import Path

PACKAGE = Path(__file__).parent
_IMPORT = re.compile(r"^\s*(?:from (netalloc[\w.]*) import (\([^)]*\)|.*)|import (netalloc[\w.]*))", re.M)


def _path(module: str) -> Path:
    return PACKAGE.joinpath(*module.split(".")[1:]).with_suffix(".py")


@cache
def _read(module: str) -> tuple[str, frozenset[str]]:
    text = _path(module).read_text(encoding="utf-8")
    named = set()
    for parent, members, plain in _IMPORT.findall(text):
        named |= {parent, plain, *(f"{parent}.{member}" for member in re.findall(r"\w+", members))}
    return text, frozenset(name for name in named if "." in name and _path(name).is_file())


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
    """A digest that changes when any of these modules, or anything they import, is edited."""
    return digest("\0".join(_read(module)[0] for module in imported_by(*modules)))
