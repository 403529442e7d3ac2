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
from functools import cache
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType

from netalloc.measurements.own_code.user_paths import is_the_users


class Surroundings:
    """What the code in one file of the user's sees of the process, from one call to the next."""

    def __init__(self, own_folders: Sequence[Path]) -> None:
        """Start from the caller's surroundings, without what the caller has taken from `own_folders`.

        These are the folders of the file and of the project. They are searched after the libraries.
        """
        self.working_folder = os.getcwd()  # where each call starts
        self._own_folders = tuple(folder.resolve() for folder in own_folders)
        elsewhere = [entry for entry in sys.path if not _lies_in(os.path.abspath(entry), self._own_folders)]
        self._search_path = [*elsewhere, *map(str, self._own_folders)]
        self._modules: dict[str, ModuleType] = {}  # those of the user's that this file has loaded
        # A notebook may hold another module of the same name, or an old version of the same one.
        self._hidden = [
            name
            for name, module in sys.modules.copy().items()
            if not name.startswith("__")
            and any(_lies_in(each, self._own_folders) for each in _sources_of(module))
        ]
        self._numba_folder = Path(tempfile.gettempdir(), f"netalloc-numba-{secrets.token_hex(8)}")
        invalidate_caches()  # Python remembers what was in each folder of the search path

    @contextmanager
    def entered(self) -> Iterator[None]:
        """Put these surroundings in place for as long as the block lasts."""
        with chdir(self.working_folder), self._own_search_path(), self._own_modules(), self._no_caches():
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
        for name in self._hidden:
            sys.modules.pop(name, None)
        sys.modules.update(self._modules)
        try:
            yield
        finally:
            not_the_callers = {
                name for name, module in sys.modules.copy().items() if callers.get(name) is not module
            }
            # A further part of a package that the caller has loaded belongs to the caller.
            own = [
                name
                for name in not_the_callers
                if name.partition(".")[0] in not_the_callers and self._is_own(name)
            ]
            self._modules = {name: sys.modules.pop(name) for name in own}
            sys.modules.update({name: callers[name] for name in [*own, *self._hidden] if name in callers})

    def _is_own(self, name: str) -> bool:
        """Return whether the loaded module of this name is the user's, and no library."""
        if name in self._modules:
            return True
        return any(is_the_users(Path(each), self._own_folders) for each in _sources_of(sys.modules[name]))

    @contextmanager
    def _no_caches(self) -> Iterator[None]:
        """Keep Python from writing bytecode, and have numba's `cache=True` use a folder that lasts one call.

        Python misses an edit that keeps a file's size and comes within a second. numba notices only an edit
        of the function's own file, so it would go on with old helpers and data.
        """
        from numba.core import config  # late, since planning must not import numba

        numba_settings = vars(config)
        callers = sys.dont_write_bytecode, numba_settings["CACHE_DIR"]
        sys.dont_write_bytecode, numba_settings["CACHE_DIR"] = True, str(self._numba_folder)
        try:
            yield
        finally:
            sys.dont_write_bytecode, numba_settings["CACHE_DIR"] = callers
            shutil.rmtree(self._numba_folder, ignore_errors=True)


def _sources_of(module: ModuleType) -> list[str]:
    """Return the absolute path of a module's Python file, or the folders of a package without __init__.py.

    A compiled module has none. It may not survive a second import, so it is never put aside.
    """
    attributes = getattr(module, "__dict__", {})
    if file := attributes.get("__file__"):
        return [os.path.abspath(file)] if str(file).endswith(".py") else []
    try:
        return [os.path.abspath(folder) for folder in attributes.get("__path__") or ()]
    except (KeyError, TypeError):  # its parent is not loaded, or a library has put something else here
        return []


@cache
def _lies_in(path: str, own_folders: tuple[Path, ...]) -> bool:
    """Return whether an absolute path lies in one of the user's folders, and in no library there."""
    return any(map(Path(path).is_relative_to, own_folders)) and is_the_users(Path(path), own_folders)
