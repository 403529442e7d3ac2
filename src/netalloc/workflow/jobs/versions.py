"""The versions that a stored batch records, since numpy does not promise its random streams."""

import json
import platform
from functools import cache
from importlib import import_module


@cache
def versions() -> str:
    packages = {name: import_module(name).__version__ for name in ("numpy", "scipy", "numba", "llvmlite")}
    return json.dumps({"python": platform.python_version()} | packages)
