"""Give each of the user's files a working directory, a search path and loaded modules of its own.

Two files may share a process: in a notebook, or in a study that names both. So these three are put in place
for each call of a file's function, and the caller's are put back afterwards.
"""

import os
import secrets
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import chdir, contextmanager
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType

from netalloc.measurements.own_code.user_paths import is_the_users


class Surroundings:
    """What the code in one file of the user's sees of the process, from one call to the next."""

    def __init__(self, own_folders: Sequence[Path]) -> None:
        """Start from the caller's surroundings, and add `own_folders` to the end of the search path."""
        self.working_folder = os.getcwd()  # where each call starts
        self._own_folders = [folder.resolve() for folder in own_folders]
        self._search_path = [*sys.path, *map(str, self._own_folders)]
        self._modules: dict[str, ModuleType] = {}  # those of the user's that this file has loaded
        self._numba_folder = Path(tempfile.gettempdir(), f"netalloc-numba-{secrets.token_hex(8)}")
        invalidate_caches()  # Python remembers what was in each folder of the search path

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Put these surroundings in place for as long as the block lasts."""
        with chdir(self.working_folder), self._own_search_path(), self._own_modules(), self._no_numba_cache():
            yield

    @contextmanager
    def _own_search_path(self) -> Iterator[None]:
        """Use this file's `sys.path` within the block, and remember what it adds."""
        callers = sys.path[:]
        sys.path[:] = dict.fromkeys([*self._search_path, *callers])
        try:
            yield
        finally:
            self._search_path = sys.path[:]
            sys.path[:] = callers

    @contextmanager
    def _own_modules(self) -> Iterator[None]:
        """Have this file's modules in `sys.modules` within the block only. Libraries stay loaded for all."""
        callers = sys.modules.copy()
        sys.modules.update(self._modules)
        try:
            yield
        finally:
            added = (sys.modules.keys() - callers.keys()) | (sys.modules.keys() & self._modules.keys())
            # A further part of a package that the caller has loaded belongs to the caller.
            own = [name for name in added if name.partition(".")[0] in added and self._is_own_source(name)]
            self._modules = {name: sys.modules.pop(name) for name in own}
            sys.modules.update({name: callers[name] for name in own if name in callers})

    def _is_own_source(self, name: str) -> bool:
        """Return whether a loaded module is a Python file of the user's, or a folder of such files.

        A compiled module does not count, since it may not survive a second import.
        """
        if name in self._modules:
            return True
        attributes = getattr(sys.modules[name], "__dict__", {})
        if file := attributes.get("__file__"):
            places = [file] if str(file).endswith(".py") else []
        else:
            places = attributes.get("__path__", [])
        return any(is_the_users(Path(os.path.abspath(place)), self._own_folders) for place in places)

    @contextmanager
    def _no_numba_cache(self) -> Iterator[None]:
        """Have numba write the cache of a `cache=True` function to a folder that lasts for one call.

        numba notices only an edit of the function's own file, so it would go on with old helpers and data.
        """
        from numba.core import config  # late, since planning must not import numba

        callers, config.CACHE_DIR = config.CACHE_DIR, str(self._numba_folder)  # type: ignore[attr-defined]
        try:
            yield
        finally:
            config.CACHE_DIR = callers  # type: ignore[attr-defined]
            shutil.rmtree(self._numba_folder, ignore_errors=True)
