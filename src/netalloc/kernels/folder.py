"""Say where compiled kernels are kept, without importing numba, since planning asks too."""

import os
from pathlib import Path

# Releases up to 0.3.0 wrote beside this folder, and may have filed a kernel under the digest of other code.
FOLDER = "kernels-3"


def cache_folder() -> Path:
    """Return the folder of the kernel cache, under NUMBA_CACHE_DIR or else the user's cache folder.

    It has a subfolder for each module with kernels, named after the digest of that module.
    """
    home = Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache"))
    return Path(os.environ.get("NUMBA_CACHE_DIR") or home) / "netalloc" / FOLDER
