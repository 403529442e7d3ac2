"""Tell the user's files from those of Python, its libraries and the system."""

import sys
from collections.abc import Sequence
from pathlib import Path

from netalloc.kernels.folder import cache_folder
from netalloc.util.sources import PACKAGE

_SYSTEM_FOLDERS = "/dev", "/etc", "/lib", "/proc", "/run", "/sys", "/usr", "/System", "/Library"
_LIBRARY_ENDINGS = "site-packages", "dist-packages", ".dist-info", ".egg-info"  # of a folder's name


def is_the_users(path: Path, own_folders: Sequence[Path]) -> bool:
    """Return whether an absolute path may be a file of the user's, and not of a library or the system.

    `own_folders` are the resolved folders of the project and of the user's functions.
    """
    if any(part.endswith(_LIBRARY_ENDINGS) for part in path.parts):
        return False
    installed = Path(sys.prefix), Path(sys.base_prefix), PACKAGE, cache_folder().parent
    for folder in installed:
        holds_the_project = any(own.is_relative_to(folder) for own in own_folders)
        if path.is_relative_to(folder) and not holds_the_project:
            return False
    if any(path.is_relative_to(folder) for folder in own_folders):
        return True
    is_hidden = any(part.startswith(".") for part in path.parts)  # such as ~/.cache and ~/.config
    return not is_hidden and not any(map(path.is_relative_to, _SYSTEM_FOLDERS))
