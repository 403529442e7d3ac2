"""The versions that a stored batch records, since numpy does not promise its random streams."""

import json
import platform
import sys


def versions() -> str:
    packages = [name for name in ("numpy", "scipy", "numba", "llvmlite") if name in sys.modules]
    return json.dumps(
        {"python": platform.python_version()} | {n: sys.modules[n].__version__ for n in packages}
    )
