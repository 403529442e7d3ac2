"""Find out which files a user's functions read, by watching them through Python's audit hook.

A hook can never be removed, so only a job installs it, and never a notebook. It does not see what compiled
code or another program opens; a study names those files under `files`.
"""

import os
import sys
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import invalidate_caches
from pathlib import Path
from types import ModuleType

from netalloc.kernels.folder import cache_folder
from netalloc.measurements.own_code.function import OwnFunction, call_start_times
from netalloc.measurements.own_code.importer import imported
from netalloc.measurements.own_code.modules import files_of
from netalloc.util.checksums import file_checksum
from netalloc.util.outside import located
from netalloc.util.sources import PACKAGE

_SYSTEM_FOLDERS = "/dev", "/etc", "/lib", "/proc", "/run", "/sys", "/usr", "/System", "/Library"
_LIBRARY_ENDINGS = "site-packages", "dist-packages", ".dist-info", ".egg-info"  # of a folder's name
_NUMBA_CACHE_SUFFIXES = ".nbi", ".nbc"
_WRITING = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
_CLOCK_TICK = 0.01  # seconds by which a file's date may lag behind the time


class Watch:
    """The user's files that the functions of one job have read, each with its checksum at that moment."""

    def __init__(self, functions: Sequence[OwnFunction], read_before: Mapping[str, str]) -> None:
        self._read = dict(read_before)
        self._opened: set[Path] = set()
        self._written: set[Path] = set()
        self.must_unload_modules = False  # once the job has ended, since they may keep what they have read
        self._project = Path.cwd()
        self._folders = [Path(), *(located(function.file).parent for function in functions)]
        self._real_folders = [folder.resolve() for folder in self._folders]
        # These are part of the run's name, where comments do not count.
        self._code = {located(file).resolve() for function in functions for file in files_of(function.file)}
        for function in functions:
            self._read.update(function.files)

    def files(self) -> dict[str, str]:
        """Return the checksum of each file that was read, or raise RuntimeError if one has changed since.

        Files that the functions have also written are their own scratch or cache, and are left out.
        """
        read = {}
        for name, checksum in sorted(self._read.items()):
            path = Path(os.path.normpath(self._project / located(Path(name))))
            if path in self._written:
                continue
            if file_checksum(path) == checksum:
                read[name] = checksum
            elif located(Path(name)) != Path(name) and file_checksum(self._project / name) == checksum:
                raise RuntimeError(
                    f"your function reads {name}, which differs from this project's copy of it. "
                    f"Have the function read {located(Path(name))}, or delete that copy"
                )
            else:
                raise RuntimeError(f"{name} was edited during the build; run the same command again")
        return read

    def is_the_users(self, path: Path) -> bool:
        """Return whether an absolute path may be a file of the user's, and not of a library or the system."""
        if any(part.endswith(_LIBRARY_ENDINGS) for part in path.parts):
            return False
        installed = Path(sys.prefix), Path(sys.base_prefix), PACKAGE, cache_folder().parent
        for folder in installed:
            holds_the_project = any(own.is_relative_to(folder) for own in self._real_folders)
            if path.is_relative_to(folder) and not holds_the_project:
                return False
        if any(path.is_relative_to(folder) for folder in self._real_folders):
            return True
        is_hidden = any(part.startswith(".") for part in path.parts)  # such as ~/.cache and ~/.config
        return not is_hidden and not any(map(path.is_relative_to, _SYSTEM_FOLDERS))

    def note(self, given: str, is_written: bool) -> None:
        """Take note that a user's function opens, renames or deletes the file at the path `given`.

        For the bytecode of a user's module this raises OSError, upon which Python reads the source instead.
        """
        path = Path(os.path.abspath(given))
        if not self.is_the_users(path) or path.suffix in _NUMBA_CACHE_SUFFIXES:
            return
        if path.parent.name == "__pycache__":
            if path.suffix == ".pyc" and not is_written:
                self.must_unload_modules = True
                raise OSError("netalloc has Python read the source instead, so that it sees that file")
            return
        if is_written:
            self._written.add(path)
        elif path not in self._opened and path.resolve() not in self._code and self._is_an_input(path):
            self.must_unload_modules = True
            self._opened.add(path)  # first, since taking the checksum opens the file too
            self._read.setdefault(self._name_of(given, path), file_checksum(path))

    def _is_an_input(self, path: Path) -> bool:
        """Return whether a file that is being opened for reading was there before the present call.

        We go by the date of its last change, and take a younger file for one that compiled code or another
        program has written for this call. A missing file counts if it is in the project, since the function
        may act otherwise once it exists.
        """
        if not path.exists():
            return path.is_relative_to(self._project)
        is_new = call_start_times[0] - _CLOCK_TICK < path.stat().st_ctime <= time.time()
        return path.is_file() and not is_new

    def _name_of(self, given: str, path: Path) -> str:
        """Return the name under which to record a file. It is relative where it can be, so copies work."""
        if not os.path.isabs(given) or Path(given).is_relative_to(self._project):
            return os.path.relpath(path, self._project)
        for folder, real_folder in zip(self._folders, self._real_folders, strict=True):
            if path.is_relative_to(real_folder):
                return str(folder / path.relative_to(real_folder))
        return str(path)


_watches: list[Watch] = []  # that of the running job, if it has a user's function


def _on_event(event: str, arguments: tuple[object, ...]) -> None:
    """Pass the events that concern a file to the running job's watch, while a user's function is called."""
    if not _watches or not call_start_times:
        return
    if event == "open":
        flags = arguments[2]
        paths, is_written = arguments[:1], isinstance(flags, int) and bool(flags & _WRITING)
    elif event in ("os.rename", "os.remove"):
        paths, is_written = arguments[:2], True
    else:
        return
    for path in paths:
        if isinstance(path, str | bytes | os.PathLike):  # and no file descriptor
            _watches[-1].note(os.fsdecode(path), is_written)


@cache
def _install_hook() -> None:
    sys.addaudithook(_on_event)


@contextmanager
def watching(functions: Sequence[OwnFunction], read_before: Mapping[str, str]) -> Iterator[Watch]:
    """Watch which files these functions read within the block, and yield the `Watch` that lists them.

    `read_before` has the checksums of the files behind any results that the job reuses.
    """
    watch = Watch(functions, read_before)
    if not functions:
        yield watch
        return
    _install_hook()
    modules_before, search_path = set(sys.modules), list(sys.path)
    _watches.append(watch)
    try:
        yield watch
    finally:
        _watches.pop()
        if watch.must_unload_modules:
            # The worker's next job must be seen to read these files too.
            imported.cache_clear()
            new = {name: module for name, module in sys.modules.items() if name not in modules_before}
            for name in [name for name, module in new.items() if _is_users_module(module, watch)]:
                del sys.modules[name]
            sys.path[:] = search_path
            invalidate_caches()


def _is_users_module(module: ModuleType, watch: Watch) -> bool:
    """Return whether a module, or a package without __init__.py, was loaded from the user's files."""
    attributes = getattr(module, "__dict__", {})
    places = [attributes["__file__"]] if attributes.get("__file__") else attributes.get("__path__", [])
    return any(watch.is_the_users(Path(os.path.abspath(place))) for place in places)
