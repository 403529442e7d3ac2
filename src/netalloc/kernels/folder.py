"""Where compiled kernels are kept. Planning asks too, so this does not import numba."""

import os
from pathlib import Path

# Releases up to 0.3.0 wrote beside this folder, and may have filed a kernel under the digest of other code.
FOLDER = "kernels-3"


def cache_folder() -> Path:
    """It has a folder for each module with kernels, named after the digest of that module."""
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    return Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "netalloc" / FOLDER
